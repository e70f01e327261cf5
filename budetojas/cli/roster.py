"""Commands that keep the roster of officers."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.cli.pins import PIN_HELP, Pin, new_pin_from, pin_from
from budetojas.cli.runner import Output, command, open_post

if TYPE_CHECKING:
    from budetojas.post.roster_file import Change, Member

Name = Annotated[str, Argument(metavar="OFFICER", help="Name and surname, as on the blanks.")]
NewPin = Annotated[str | None, Option("--pin", metavar="PIN", help=f"4 to 12 digits. {PIN_HELP}")]
Forgotten = Annotated[
    bool,
    Option("--forgotten", help="Without the present PIN. That name's next take-over is irregular."),
]


@command("roster list")
def list_officers() -> Output:
    """List the officers, and who has a PIN."""
    from budetojas.post.roster import member_words, roster_of, untold_lines

    with open_post() as post:
        roster = roster_of(post)
    lines = [*map(member_words, roster.officers)] or [_("The roster is empty.")]
    return Output(
        [{"name": each.name, "pin": bool(each.pin)} for each in roster.officers],
        "\n".join([*lines, *untold_lines(roster)]),
    )


@command("roster add")
def add(name: Name, pin: NewPin = None) -> Output:
    """Add an officer, with or without a PIN."""
    from budetojas.post import roster

    with open_post() as post:
        name = roster.read_new_name(post, name)
        new = new_pin_from(pin, _("New PIN (just Enter for none)"))
        return _changed(roster.add(post, name, new))


@command("roster pin")
def change_pin(
    name: Name,
    pin: NewPin = None,
    none: Annotated[bool, Option("--none", help="Leaves the officer with no PIN.")] = False,
    old_pin: Annotated[str | None, Option(metavar="PIN", help="The present PIN.")] = None,
    forgotten: Forgotten = False,
) -> Output:
    """Give an officer a new PIN, or none."""
    from budetojas.post import roster

    with open_post() as post:
        old = _present_pin(roster.member_of(post, name), old_pin, forgotten)
        new = "" if none and pin is None else new_pin_from(pin, _("New PIN"))
        if bool(new) == none:
            raise BadInput(_("Give either the new PIN, with --pin, or --none."))
        return _changed(roster.set_pin(post, name, new, old, forgotten=forgotten))


@command("roster remove")
def remove(name: Name, pin: Pin = None, forgotten: Forgotten = False) -> Output:
    """Take an officer off the roster."""
    from budetojas.post import roster

    with open_post() as post:
        old = _present_pin(roster.member_of(post, name), pin, forgotten)
        return _changed(roster.remove(post, name, old, forgotten=forgotten))


@command("roster reset")
def reset() -> Output:
    """Start anew when the roster cannot be read. The faulty file is kept."""
    from budetojas.post import roster

    with open_post() as post:
        return _changed(roster.reset(post))


def _present_pin(member: "Member", flag: str | None, forgotten: bool) -> str:
    from budetojas.post.roster import is_forced

    if not member.pin or (forgotten and flag is None):
        return ""
    pin = pin_from(flag, _("The present PIN of {name}", name=member.name))
    is_forced(member, pin, forgotten=forgotten)  # refuses before a new PIN is typed in vain
    return pin


def _changed(change: "Change") -> Output:
    from budetojas.post.roster import change_words

    data = {"change": change.kind, "name": change.name or None, "forced": change.forced}
    return Output(data, f"{change_words(change)}. {_('The next handover lists it.')}")
