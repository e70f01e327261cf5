"""Any number of made-up stations in a row, on a double line with automatic block."""

from budetojas.basics.clock import system_clock
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.traffic.events import MainTrack, Movement, NeighbourReport
from tests.officer import OFFICER

_STATION = """
name = "Stotis {number}"
genitive = "Stoties {number}"
handed_by = ["stoties budėtojas"]
tracks = [{{ name = "1", gauge = 1520 }}, {{ name = "2", gauge = 1520 }}]
"""
_SECTION = """
[[sections]]
to = "Stotis {number}"
genitive = "Stoties {number}"
gauge = 1520
line = "double"
main_tracks = {main_tracks}
block = "automatic"
leaving = "{leaving}"
running_time = 5
key_token = false
"""


def set_up(folder, number, clock=system_clock):
    """Station `number`, with an officer on duty. Even trains run towards the higher numbers."""
    book = _STATION.format(number=number)
    book += _SECTION.format(number=number - 1, main_tracks=["I", "II"], leaving="odd")
    book += _SECTION.format(number=number + 1, main_tracks=["II", "I"], leaving="even")
    post = Post.set_up(Home(folder / str(number)), book, clock)
    take_over(post, OFFICER)
    return post


def ways(post, train):
    """The main tracks on which it comes and goes."""
    came, went = post.book.sections[:: -1 if int(train) % 2 else 1]
    return MainTrack.of(came, came.road(outward=False)), MainTrack.of(went, went.road(outward=True))


def left(post, train):
    return NeighbourReport(kind="left", train=train, way=ways(post, train)[0])


def passes(post, train):
    came, went = ways(post, train)
    return Movement(kind="pass", train=train, track=str(1 + int(train) % 2), came=came, went=went)


def reached(post, train):
    return NeighbourReport(kind="reached", train=train, way=ways(post, train)[1])
