"""Brings the hub's copy of a post's journal to `verify`, `doctor` and `restore`.

They must work without the hub, so this much needs neither a sound invitation nor the extra.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from budetojas.basics.clock import Clock, system_clock
from budetojas.basics.errors import BadInput, Fault
from budetojas.basics.language import _
from budetojas.basics.no_line import not_installed
from budetojas.line.invitation import Invitation, invitation_of, read_invitation
from budetojas.line.leaving import forget_hub
from budetojas.post.archive import restoring
from budetojas.post.home import Home

if TYPE_CHECKING:
    from budetojas.line.own_copy import OwnCopy


@dataclass(frozen=True)
class _OutOfReach:
    """A copy that cannot even be asked for."""

    name: str
    station: str
    cause: str
    was_refused: bool = False

    def length(self) -> NoReturn:
        raise Fault(self.cause)

    def read(self, first: int, last: int) -> NoReturn:
        raise Fault(self.cause)

    def last_pulse(self) -> NoReturn:
        raise Fault(self.cause)


@contextmanager
def copy_at_hub(
    home: Home, invitation: Invitation | None = None
) -> Iterator["OwnCopy | _OutOfReach"]:
    """By the post's own invitation, unless another is given."""
    try:
        invitation = invitation or invitation_of(home)
        from budetojas.line.own_copy import OwnCopy
    except BadInput as error:
        cause = str(error)
    except ModuleNotFoundError:
        cause = not_installed()
    else:
        with closing(OwnCopy(invitation)) as copy:
            yield copy
        return
    yield _OutOfReach(_("the hub"), invitation.station if invitation else "", cause)


def restore(
    home: Home,
    source: Path | None,
    invitation_file: Path | None = None,
    *,
    exports: Path | None = None,
    set_aside: bool = False,
    clock: Clock = system_clock,
) -> restoring.Restored:
    """Reads the hub as one more source, or as the only one, and leaves the post joined.

    Nothing is sent, so a trial in another home does not disturb a post that still works.
    """
    invitation = read_invitation(invitation_file) if invitation_file else None
    if invitation and invitation.viewer:
        raise BadInput(_("This invitation is a viewer's. Use it with `budetojas line watch`."))
    with copy_at_hub(home, invitation) as hub:
        done = restoring.restore(
            home, source, exports=exports, set_aside=set_aside, clock=clock, hub=hub
        )
    if invitation and not hub.was_refused:
        _join(home, invitation)
    return replace(done, is_joined=home.is_joined)


def _join(home: Home, invitation: Invitation) -> None:
    with suppress(BadInput):
        if invitation_of(home).hub_key != invitation.hub_key:
            forget_hub(home)
    invitation.save(home.invitation)
