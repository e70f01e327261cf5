"""Commands that open the desk or set up a post."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Exit, Option

from budetojas.basics.language import _
from budetojas.cli.link import require_extra
from budetojas.cli.runner import (
    Output,
    command,
    find_home,
    invocation,
)
from budetojas.tui.launch import launch, launch_line_demo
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
def demo(
    line: Annotated[
        bool, Option("--line", help="On the line Šeštokai–Kaunas, with simulated neighbours.")
    ] = False,
) -> None:
    """Open the desk on a throwaway post in mid-shift."""
    if line:
        require_extra()
        raise Exit(launch_line_demo(invocation.language))
    _open_desk("demo")


@command("drill")
def drill() -> None:
    """Open the desk in practice mode, on a throwaway post."""
    _open_desk("drill")


@command("init")
def init(
    station: Annotated[
        str,
        Argument(help="A shipped name, such as mokomoji, or a file. With --rinf, any station."),
    ],
    rinf: Annotated[
        Path | None,
        Option(metavar="FILE", help="The infrastructure register (RINF), as XML or a zip of it."),
    ] = None,
) -> Output:
    """Set up a post from a station book, or from the infrastructure register."""
    from budetojas.post.post import Post
    from budetojas.post.station.from_register import set_up_from_register
    from budetojas.station.book_files import book_text

    if rinf:
        post, notes = set_up_from_register(find_home(), station, rinf)
    else:
        post, notes = Post.set_up(find_home(), book_text(station)), []
    with post:
        book, home = post.book, post.home
    lines = [_("{station} is set up in {path}.", station=book.name, path=home.path), *notes]
    if book.has_examples:
        lines.append(_("Some of its values are examples. The desk asks for the real ones."))
    data = {"station": book.name, "home": str(home.path)} | ({"notes": notes} if rinf else {})
    return Output(data, "\n".join(lines))


def _open_desk(mode: Mode) -> None:
    raise Exit(launch(find_home(), mode, invocation.language))
