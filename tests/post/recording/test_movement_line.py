"""The typed line at real stations, with their two gauges and their names of tracks."""

from itertools import permutations, product

import pytest

from budetojas.basics.errors import BadInput
from budetojas.basics.language import speaking
from budetojas.post.recording.movement_line import read_line, write_line
from budetojas.post.recording.movements import movement
from budetojas.traffic.events import Entry

STATIONS = ["mokomoji", "sestokai", "kalvarija", "marijampole", "vincai"]
STATIONS += ["kazlu-ruda", "mauruciai", "jiesia", "kaunas"]


@pytest.fixture
def post(open_post):
    return open_post("kalvarija")


@pytest.mark.parametrize("gauge", [1520, 1435])
@pytest.mark.parametrize("place", ["ses {}", "Šeštokai {}", "sestokai {} mm", "Šeštokai ({} mm)"])
def test_the_gauge_may_follow_the_neighbour_as_the_error_writes_it(post, place, gauge):
    event, _remarks = read_line(post, f"2342 coming from {place.format(gauge)}")
    assert (event.way.neighbour, event.way.gauge) == ("Šeštokai", gauge)


def test_the_journal_tells_the_gauge_of_a_train_that_it_knows(post):
    with pytest.raises(BadInput, match="gauge"):
        read_line(post, "2341 reached ses")
    post.record(*read_line(post, "2341 to ses 3"))
    assert read_line(post, "2341 reached ses")[0].way.gauge == 1520


def test_a_gauge_that_the_track_does_not_have_is_refused(post):
    with pytest.raises(BadInput, match="not 1435 mm"):
        read_line(post, "2342 from ses 1435 3")


@pytest.mark.parametrize("station", STATIONS)
def test_word_from_every_section_can_be_written_back_for_a_correction(open_post, station):
    post = open_post(station)
    for number, section in enumerate(post.book.sections, 2340):
        event, remarks = read_line(post, f"{number} coming from {section.to} {section.gauge}")
        entry = post.enter(event, remarks)
        assert (event.way.neighbour, event.way.gauge) == (section.to, section.gauge)
        assert read_line(post, write_line(post.book, entry), entry.id)[0] == event


@pytest.mark.parametrize("tongue", ["lt", "en"])
@pytest.mark.parametrize("station", STATIONS)
def test_every_movement_that_the_desk_writes_is_read_back_the_same(open_post, station, tongue):
    """A track may be called I, which is also the word for "to" without its diacritic."""
    post = open_post(station)
    for track in post.book.tracks:
        ends = [None, *(each for each in post.book.sections if each.gauge == track.gauge)]
        for (came, went), wagons in product(permutations(ends, 2), (None, 48)):
            moved = movement(post, "2341", track, came=came, went=went, wagons=wagons)
            entry = Entry.model_construct(at=post.clock(), event=moved, note="")
            with speaking(tongue):
                line = write_line(post.book, entry)
                bare = line.rpartition(" ")[0]
                assert read_line(post, line)[0] == read_line(post, bare)[0] == moved, line
