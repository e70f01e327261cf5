"""Commands for a post's link with its hub."""

from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.cli.runner import Output, command, find_home, open_post

if TYPE_CHECKING:
    from budetojas.line.joining import Synced


def require_extra() -> None:
    if not (find_spec("nats") and find_spec("cryptography")):
        raise Fault(_('The line is not installed. In the checkout, run `pip install ".[line]"`.'))


@command("line join")
def join(file: Annotated[Path, Argument(help="The invitation, from `line invite`.")]) -> Output:
    """Join this post to a line."""
    require_extra()
    from budetojas.line import joining

    with open_post() as post:
        synced = joining.join(post, file)
        text = _("{station} is joined to the line.", station=post.book.name)
        return _synced(synced, text, 0)


@command("line sync")
def sync() -> Output:
    """Make one exchange with the hub, for a post whose desk is closed."""
    require_extra()
    from budetojas.line import joining

    with open_post() as post:
        synced = joining.sync(post)
        return _synced(synced, "", Fault.exit_status if synced.fault else 0)


@command("line leave")
def leave() -> Output:
    """Take this post off the line, and delete its invitation."""
    from budetojas.line import leaving

    was_joined = leaving.leave(find_home())
    text = (
        _("The post has left the line.") if was_joined else _("This post is not joined to a line.")
    )
    return Output({"joined": False}, text)


def _synced(synced: "Synced", heading: str, status: int) -> Output:
    counts = _(
        "Entries sent: {sent}. Entries read: {read}.", sent=synced.published, read=synced.read
    )
    data = {"joined": True, "published": synced.published, "read": synced.read}
    return Output(data, "\n".join(filter(None, (heading, synced.fault, counts))), status)
