"""Taking over duty."""

from budetojas.basics.language import speaking
from budetojas.basics.user_input import read_words
from budetojas.paper.pdf.fonts import check_printable
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.traffic.events import Entry, Shift
from budetojas.traffic.handover import handover


def read_officer(text: str) -> str:
    """A name that can be printed on a blank."""
    name = read_words(text)
    check_printable([name])
    return name


def take_over(post: Post, officer: str, remarks: Remarks = NO_REMARKS) -> Entry:
    """Enters the new officer, with everything that was handed over."""
    officer = read_officer(officer)
    with post.writing():
        with speaking("lt"):
            accepted = tuple(handover(post.scene()))
        shift = Shift(relieved=post.state.officer, accepted=accepted)
        return post.enter(shift, remarks, officer=officer)
