"""The simulated line on a clock of the test's own, with its entries carried without a hub."""

from contextlib import closing

import pytest

from budetojas.line.demo.officer import Officer as Simulated
from budetojas.line.demo.simulation import BOOKS, MINUTE, OWN, Simulation
from budetojas.post.home import Home
from budetojas.post.line.offers import accept, decline, offers
from budetojas.post.recording.amendments import cancel, strike
from budetojas.post.recording.movements import track_change
from budetojas.traffic.events import Movement
from tests.officer import Officer


def joined(folder, clock):
    for book in BOOKS:
        invitation = Home(folder / book).invitation
        invitation.parent.mkdir(parents=True)
        invitation.touch()
    return closing(Simulation(folder, clock, seed=1))


@pytest.fixture
def line(tmp_path, clock):
    """With no history and no trains but those that the test sends."""
    with joined(tmp_path, clock) as simulation:
        simulation.take_over()
        simulation.go_live(starts=())
        yield simulation


def run(line, clock, minutes, step=4):
    for _step in range(0, minutes, step):
        clock.now += step * MINUTE
        line.work()
        line.settle()


def accept_all(line):
    post = line.posts[OWN]
    line.settle()
    while waiting := offers(post):
        accept(post, waiting[0].id)
        line.settle()


def arrivals(line, station):
    events = (entry.event for entry in line.posts[station].journal.after(0))
    return [each.train for each in events if isinstance(each, Movement) and each.came]


def assert_all_is_well(line):
    for name, post in line.posts.items():
        assert post.scene().alarms() == [], name
        assert [entry for entry in post.journal.after(0) if entry.irregular] == [], name


def test_it_opens_with_a_train_to_send_and_a_request_and_trains_run_from_end_to_end(
    tmp_path, clock
):
    with joined(tmp_path, clock) as line:
        assert list(line.history())[-1] == 1
        line.go_live()
        own = line.posts[OWN]
        run(line, clock, 1, step=1)
        assert [(offer.station, offer.train) for offer in offers(own)] == [("Kazlų Rūda", "9601")]
        assert own.state.track_of("2204")
        Officer(own).depart("2204", "Vinčai", own.state.track_of("2204"))

        line.officers[OWN] = Simulated(own, line.posts)
        line.officers[OWN].fast_from = clock()
        for _round in range(5):
            run(line, clock, 64, step=16)
            assert_all_is_well(line)
        assert {"2204", "9604"} <= set(arrivals(line, "Kaunas"))
        assert {"2205", "9601"} <= set(arrivals(line, "Šeštokai"))
        kinds = {e.event.kind for post in line.posts.values() for e in post.journal.after(0)}
        assert {"read-back", "crossing", "heard", "authority"} <= kinds
        assert "declined" not in kinds


def test_a_neighbour_consents_again_after_a_cancelled_authority_and_takes_the_train(line, clock):
    own = Officer(line.posts[OWN])
    for attempt in range(2):
        own.phone("ask", "802", "Kazlų Rūda", gauge=1435)
        accept_all(line)
        paper = own.issue("802", "Kazlų Rūda", "5 EU").entries[0]
        if attempt == 0:
            cancel(own.post, paper.id, "klaida", given_up=True)
            accept_all(line)
    own.depart("802", "Kazlų Rūda", "5 EU")
    own.phone("departed", "802", "Kazlų Rūda", gauge=1435)
    run(line, clock, 32)
    accept_all(line)
    assert arrivals(line, "Vinčai") == arrivals(line, "Kazlų Rūda") == ["802"]
    assert list(own.post.state.claims()) == []
    assert_all_is_well(line)


def test_a_neighbour_keeps_off_a_closed_section_and_follows_it_into_telephone_working(line, clock):
    own, there = Officer(line.posts[OWN]), line.posts["Vinčai"]
    own.working("Vinčai", "closed")
    line.settle()
    there.record(track_change(there.book.track("2"), "2301"))
    run(line, clock, 8)
    assert offers(own.post) == []
    own.working("Vinčai", "normal", order="8")
    own.working("Vinčai", "telephone", order="9")
    accept_all(line)
    own.phone("consent", "2301", "Vinčai")
    accept_all(line)
    own.arrive("2301", "Vinčai", "3")
    own.phone("arrived", "2301", "Vinčai")
    accept_all(line)
    assert list(there.state.claims()) == []
    assert_all_is_well(line)


def test_a_declined_request_is_made_again_and_a_struck_departure_is_struck_there_too(line, clock):
    own, there = Officer(line.posts[OWN]), line.posts["Šeštokai"]
    there.record(track_change(there.book.track("V EU"), "802"))
    line.settle()
    decline(own.post, offers(own.post)[0].id, "užimta")
    run(line, clock, 48, step=24)
    assert [offer.train for offer in offers(own.post)] == ["802"]

    departure = own.depart("2302", "Vinčai", "3").entry
    line.settle()
    assert list(line.posts["Vinčai"].state.claims())
    strike(own.post, departure.id, "neišvyko")
    line.settle()
    run(line, clock, 16, step=16)
    assert arrivals(line, "Vinčai") == []
    assert_all_is_well(line)


def test_trains_sent_one_after_another_all_get_through(line, clock):
    own = Officer(line.posts[OWN])
    for train in ("2301", "2303", "2305"):
        own.depart(train, "Kalvarija", "3")
        run(line, clock, 32, step=8)
        accept_all(line)
    run(line, clock, 24, step=8)
    assert arrivals(line, "Šeštokai") == ["2301", "2303", "2305"]
    assert_all_is_well(line)


def test_a_train_that_turns_back_never_passes_the_listener_and_frees_the_section(line, clock):
    own = Officer(line.posts[OWN])
    own.phone("ask-returning", "802", "Kazlų Rūda", gauge=1435, km="15")
    accept_all(line)
    fields = {"km": "15", "until": "05:00", "purpose": "darbai"}
    own.issue("802", "Kazlų Rūda", "5 EU", run="returning", fields=fields)
    own.depart("802", "Kazlų Rūda", "5 EU")
    own.phone("departed", "802", "Kazlų Rūda", gauge=1435)
    run(line, clock, 48, step=16)
    own.arrive("802", "Kazlų Rūda", "5 EU")
    own.phone("returned", "802", "Kazlų Rūda", gauge=1435)
    run(line, clock, 96, step=32)
    assert arrivals(line, "Vinčai") == []
    assert [claim for post in line.posts.values() for claim in post.state.claims()] == []
    assert [alarm for post in line.posts.values() for alarm in post.scene().alarms()] == []
