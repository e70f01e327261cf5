"""Taking over duty. Nothing about the roster or a PIN stops it: it is only marked irregular."""

from dataclasses import dataclass

from budetojas.basics.language import N_, _, speaking
from budetojas.basics.user_input import fold, read_text, read_words
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.post.roster import PIN, note_told, roster_of, untold_lines
from budetojas.post.roster_file import EMPTY, Roster, UnreadRoster
from budetojas.traffic.events import Entry, Shift
from budetojas.traffic.handover import handover


@dataclass(frozen=True)
class Standing:
    """What the roster makes of someone who takes over. Its texts are still to be translated."""

    officer: str  # as the roster spells it
    doubt: str = ""  # why the take-over is irregular
    proof: str = ""
    is_known: bool = True  # it gave all that the roster now asks for


def read_officer(text: str) -> str:
    """A name that can be printed on a blank."""
    name = read_words(text)
    check_printable([name])
    return name


def roster_at_hand(post: Post) -> tuple[Roster, str]:
    """The roster or, with an empty one, why it cannot be read."""
    try:
        return roster_of(post), ""
    except UnreadRoster as fault:
        return EMPTY, str(fault)


def asks_pin(post: Post, officer: str) -> bool:
    member = roster_at_hand(post)[0].find(officer)
    return bool(member and member.pin)


def to_accept(post: Post) -> list[str]:
    return [*handover(post.scene()), *untold_lines(roster_at_hand(post)[0])]


def standing(post: Post, officer: str, pin: str = "") -> Standing:
    roster, fault = roster_at_hand(post)
    member = roster.find(officer)
    name = member.name if member else officer
    if fault:
        doubt = N_("the roster (roster.json) cannot be read, so no PIN was checked")
    elif member is None and roster.uses_pins:
        doubt = N_("the officer is not on the roster")
    elif member and member.pin and not pin.strip():
        doubt = N_("the officer's PIN was not given")
    elif member and member.pin and not member.pin.fits(pin):
        doubt = N_("a wrong PIN was given")
    elif fold(name) in roster.doubted:
        return Standing(name, N_("the officer's PIN was changed or removed without the old one"))
    elif member and member.pin:
        return Standing(name, proof=N_("the right one was given"))
    else:
        return Standing(name, proof=N_("this officer has none") if roster.uses_pins else "")
    return Standing(name, doubt, is_known=False)


def take_over(post: Post, officer: str, remarks: Remarks = NO_REMARKS, pin: str = "") -> Entry:
    """Enters the new officer, with everything that was handed over."""
    officer = read_officer(officer)
    with post.writing():
        roster, found = roster_at_hand(post)[0], standing(post, officer, pin)
        with speaking("lt"):
            accepted = [*to_accept(post), *([f"{PIN}: {_(found.proof)}"] if found.proof else [])]
            doubt = _(found.doubt)
        entry = post.enter(
            Shift(relieved=post.state.officer, accepted=tuple(accepted)),
            remarks,
            officer=found.officer,
            against=(PIN,) if doubt else (),
            reason="; ".join(filter(None, (doubt, read_text(remarks.reason)))),
        )
    cleared = found.officer if found.is_known and found.doubt else ""
    if roster.untold or cleared:
        note_told(post, roster.untold, cleared)
    return entry
