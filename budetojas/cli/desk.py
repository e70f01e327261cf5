"""Commands that open the desk or set up a post."""

from typing import Annotated

from typer import Argument, Context, Exit, Option

from budetojas.basics.language import _
from budetojas.cli.runner import (
    Output,
    command,
    find_home,
    invocation,
)
from budetojas.tui.launch import launch
from budetojas.tui.mode import Mode


@command("")
def desk(
    context: Context,
    version: Annotated[bool, Option("--version", help="Print the version.")] = False,
) -> Output | None:
    """The desk of a railway station duty officer. With no command, the desk opens."""
    if version:
        from importlib.metadata import version as version_of

        return Output({"version": version_of("budetojas")}, version_of("budetojas"))
    if context.invoked_subcommand is None:
        _open_desk("post")
    return None


@command("demo")
def demo() -> None:
    """Open the desk on a throwaway post in mid-shift."""
    _open_desk("demo")


@command("drill")
def drill() -> None:
    """Open the desk in practice mode, on a throwaway post."""
    _open_desk("drill")


@command("init")
def init(
    station: Annotated[str, Argument(help="A shipped name, such as mokomoji, or a file.")],
) -> Output:
    """Set up a post from a station book."""
    from budetojas.post.post import Post
    from budetojas.station.book_files import book_text

    with Post.set_up(find_home(), book_text(station)) as post:
        book, home = post.book, post.home
    lines = [_("{station} is set up in {path}.", station=book.name, path=home.path)]
    if book.has_examples:
        lines.append(_("Some of its values are examples. The desk asks for the real ones."))
    return Output({"station": book.name, "home": str(home.path)}, "\n".join(lines))


def _open_desk(mode: Mode) -> None:
    raise Exit(launch(find_home(), mode, invocation.language))
