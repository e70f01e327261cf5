"""A neighbour's entry comes as an offer. What restricts binds; what permits needs the officer."""

from contextlib import closing
from itertools import product

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.line import news_keeper, offers
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Remarks
from budetojas.post.recording import amendments, trains
from budetojas.post.recording.movements import movement, renumbering
from budetojas.traffic.e2 import page
from budetojas.traffic.events import TrackChange
from budetojas.traffic.handover import handover
from tests.officer import clauses

JIESIA, KAUNAS, KALVARIJA, SESTOKAI = "Jiesia", "Kaunas", "Kalvarija", "Šeštokai"
EU = {"gauge": 1435}


def narrow_track(officer):
    return next(track.name for track in officer.post.book.tracks if track.gauge == 1435)


@pytest.fixture
def block(line):
    """A single line with semi-automatic block. Even trains leave Šeštokai."""
    return line("sestokai", "kalvarija")


@pytest.fixture
def phone(line):
    """1435 mm, which is worked by telephone (320/E 1.4). Even trains leave Jiesia."""
    return line("jiesia", "kaunas")


def consent_to(train, asker, giver):
    asker.phone("ask", train, giver.post.book.name, **EU)
    giver.accept()
    giver.phone("consent", train, asker.post.book.name, **EU)
    return asker.accept()


def send(officer, train, to):
    issued = officer.issue(train, to, narrow_track(officer))
    officer.depart(train, to, narrow_track(officer))
    return issued


def permit(officer, train, to, track="2"):
    return officer.issue(train, to, track, exit_signal="head-past-clear")


def test_a_train_by_telephone_needs_no_word_typed_twice(phone):
    jiesia, kaunas = phone
    consent = consent_to("2342", jiesia, kaunas)
    given = kaunas.post.entry(consent.source.entry)
    assert (consent.source.station, given.event.message) == (KAUNAS, "consent")
    assert consent.source.hash == kaunas.post.journal.hash_of(given.id)
    assert (consent.event.number, consent.event.sent) == (given.event.number, False)
    send(jiesia, "2342", KAUNAS)
    left = jiesia.post.clock()
    jiesia.clock.advance(minutes=2)
    jiesia.phone("departed", "2342", KAUNAS, **EU)
    assert kaunas.accept().at == left
    kaunas.arrive("2342", JIESIA, narrow_track(kaunas))
    assert jiesia.offers() == []  # only the telephonogram frees the section (TNN 18.4.1)
    kaunas.phone("arrived", "2342", JIESIA, **EU)
    jiesia.accept()
    for officer in phone:
        assert (officer.trains(), officer.offers(), officer.alarms()) == ([], [], [])


def test_no_offer_is_a_ground(phone):
    jiesia, kaunas = phone
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.accept()
    kaunas.phone("consent", "2342", JIESIA, **EU)
    assert len(jiesia.offers()) == 1
    jiesia.refused(send, jiesia, "2342", KAUNAS)


def test_a_departure_that_was_never_telephoned_binds_and_its_telephonogram_may_follow(phone):
    jiesia, kaunas = phone
    consent_to("2342", jiesia, kaunas)
    send(jiesia, "2342", KAUNAS)
    assert kaunas.accept().event.kind == "left"
    assert any("2342 departed" in duty for duty in kaunas.duties())
    jiesia.phone("departed", "2342", KAUNAS, **EU)
    assert not kaunas.accept().irregular
    assert (kaunas.trains(), kaunas.offers()) == ([("2342", "moving", False)], [])
    kaunas.arrive("2342", JIESIA, narrow_track(kaunas))
    assert [row.train for row in page(kaunas.post.journal.after(0)) if row.train] == ["2342"]


@pytest.mark.parametrize("word", ["departure", "closed", "telephone", "no-communications"])
def test_what_restricts_binds_until_it_is_answered(block, word):
    sestokai, kalvarija = block
    if word == "departure":
        sestokai.depart("2342", KALVARIJA)
    else:
        sestokai.working(KALVARIJA, word)
    kalvarija.sync()
    assert "TNN 18.3.2" in clauses(kalvarija.refused(permit, kalvarija, "2341", SESTOKAI))
    kalvarija.refused(kalvarija.depart, "2341", SESTOKAI)
    permit(kalvarija, "2344", "Marijampolė", "3")  # another section is not its concern
    kalvarija.decline()
    permit(kalvarija, "2341", SESTOKAI)


def test_an_offer_is_answered_once_and_declining_takes_a_reason(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    (offer,) = kalvarija.offers()
    with pytest.raises(BadInput):
        offers.decline(kalvarija.post, offer.id, " ")
    offers.accept(kalvarija.post, offer.id)
    with pytest.raises(BadInput, match="No offer"):
        offers.accept(kalvarija.post, offer.id)


@pytest.mark.parametrize("typed_first", [True, False])
def test_word_that_was_typed_is_matched(block, typed_first):
    sestokai, kalvarija = block
    deeds = [
        lambda: kalvarija.hear("left", "2342", SESTOKAI, 1520),
        lambda: sestokai.depart("2342", KALVARIJA),
    ]
    for deed in deeds if typed_first else deeds[::-1]:
        deed()
        assert sestokai.alarms() == kalvarija.alarms() == []
    assert kalvarija.offers() == sestokai.offers() == []


def test_a_second_run_under_one_number_is_offered_again(block):
    sestokai, kalvarija = block
    for _run in range(2):
        sestokai.depart("2342", KALVARIJA)
        assert kalvarija.accept().event.kind == "left"
        kalvarija.clock.advance(minutes=15)
        kalvarija.arrive("2342", SESTOKAI, reason="it ran again")
        assert sestokai.accept().event.kind == "reached"
        sestokai.post.record(TrackChange(track="2", holds="2342"))
        kalvarija.post.record(TrackChange(track="II"))
        sestokai.clock.advance(minutes=15)
    assert sestokai.alarms() == kalvarija.alarms() == []


def test_the_trains_own_arrival_overtakes_word_of_its_departure(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.sync().arrive("2342", SESTOKAI)
    assert kalvarija.offers() == []


def test_a_false_arrival_at_the_other_end_does_not_release_the_section(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    sestokai.hear("reached", "2342")
    assert [offer.binds for offer in kalvarija.offers()] == [True]


def test_a_train_that_is_not_complete_is_not_offered_as_arrived(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.arrive("2342", SESTOKAI)
    assert len(sestokai.offers()) == 1
    trains.check(kalvarija.post, "2342", is_complete=False)
    assert sestokai.offers() == []  # TNN 18.2.10
    trains.check(kalvarija.post, "2342", is_complete=True)
    assert len(sestokai.offers()) == 1


def test_a_closure_and_its_end_go_track_by_track(line):
    jiesia, kaunas = line("jiesia", "kaunas")
    jiesia.working(KAUNAS, "closed", "45", road="II", gauge=1520)
    closure = kaunas.accept().event
    assert ([way.road for way in closure.ways], closure.order) == (["II"], "45")
    assert jiesia.offers() == []
    kaunas.working(JIESIA, "normal", "46", road="II", gauge=1520)
    assert kaunas.offers() == []
    assert [offer.binds for offer in jiesia.offers()] == [False]
    assert any(road.working == "closed" for road in jiesia.post.state.roads.values())
    jiesia.accept()
    kaunas.working(JIESIA, "closed", "45", road="II", gauge=1520)
    assert [offer.binds for offer in jiesia.offers()] == [True]


def test_word_that_still_stands_outlives_a_week_and_the_rest_does_not(block):
    sestokai, kalvarija = block
    sestokai.depart("2340", KALVARIJA)
    sestokai.hear("reached", "2340")
    sestokai.depart("2342", KALVARIJA)
    sestokai.working(KALVARIJA, "closed")
    sestokai.clock.advance(days=7)
    assert [(offer.train, offer.binds) for offer in kalvarija.offers()] == [
        ("2342", True),
        ("", True),
    ]
    offers.accept(kalvarija.post, kalvarija.offers()[0].id)
    kalvarija.decline()
    sestokai.clock.advance(days=7)
    assert kalvarija.offers() == []


def test_a_correction_is_one_offer(block):
    sestokai, kalvarija = block
    wrong = sestokai.depart("2324", KALVARIJA).entry
    heard = kalvarija.accept()
    book = sestokai.post.book
    right = movement(sestokai.post, "2342", book.track("2"), went=book.section(KALVARIJA))
    amendments.correct(sestokai.post, wrong.id, right, Remarks(reason="a slip"))
    kalvarija.accept()
    assert kalvarija.trains() == [("2342", "moving", False)]
    assert [entry.event.kind for entry in kalvarija.post.journal.about(heard.id)] == ["strike"]
    assert kalvarija.offers() == sestokai.alarms() == kalvarija.alarms() == []


def test_a_struck_closure_is_withdrawn_and_does_not_echo(block):
    sestokai, kalvarija = block
    closure = sestokai.working(KALVARIJA, "closed").entry
    kalvarija.accept()
    amendments.strike(sestokai.post, closure.id, "the wrong section")
    assert sestokai.offers() == []
    assert kalvarija.accept().event.kind == "strike"
    permit(kalvarija, "2341", SESTOKAI)


def test_a_voided_consent_binds_and_alarms_if_it_was_used(phone):
    jiesia, kaunas = phone
    heard = consent_to("2342", jiesia, kaunas)
    paper = jiesia.issue("2342", KAUNAS, narrow_track(jiesia)).entries[0]
    amendments.strike(kaunas.post, heard.source.entry, "no track", agreed=True)
    assert jiesia.alarms() and kaunas.alarms()
    jiesia.refused(jiesia.depart, "2342", KAUNAS, narrow_track(jiesia))
    jiesia.refused(jiesia.accept)
    amendments.cancel(jiesia.post, paper.id, "no consent", given_up=True)
    jiesia.accept()
    assert jiesia.trains() == jiesia.alarms() == kaunas.alarms() == kaunas.offers() == []


def test_a_cancellation_frees_the_consent_only_once_the_paper_is_given_up(phone):
    jiesia, kaunas = phone
    consent_to("2342", jiesia, kaunas)
    paper = jiesia.issue("2342", KAUNAS, narrow_track(jiesia)).entries[0]
    amendments.cancel(jiesia.post, paper.id, "no driver")
    assert kaunas.accept().event.kind == "noted"
    assert kaunas.trains() == [("2342", "consented", False)]
    amendments.give_up(jiesia.post, paper.id)
    kaunas.accept()
    jiesia.accept()
    for officer in phone:
        assert (officer.trains(), officer.offers(), officer.alarms()) == ([], [], [])


def test_a_cancellation_voids_the_consent_of_a_train_that_has_a_new_number(phone):
    jiesia, kaunas = phone
    consent_to("2342", jiesia, kaunas)
    paper = jiesia.issue("2342", KAUNAS, narrow_track(jiesia)).entries[0]
    jiesia.post.record(renumbering("2342", "2344"))
    amendments.cancel(jiesia.post, paper.id, "it bears the old number", given_up=True)
    kaunas.accept_all()
    jiesia.accept_all()
    assert jiesia.trains() == kaunas.trains() == []


def test_a_declined_request_is_told_to_the_one_who_asked(phone):
    jiesia, kaunas = phone
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.decline("no track is free")
    assert "no track is free" in jiesia.texts()[0]
    jiesia.accept()
    assert jiesia.offers() == kaunas.offers() == jiesia.alarms() == []


def test_a_new_number_is_offered_and_then_matched(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    sestokai.post.record(renumbering("2342", "2344"))
    kalvarija.accept()
    kalvarija.arrive("2344", SESTOKAI)
    sestokai.accept()
    assert sestokai.trains() == sestokai.alarms() == kalvarija.alarms() == []


def test_kalvarija_listens_and_registers_no_telephonogram(line):
    """320/E 2.1.2 and 2.1.3."""
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    sestokai.phone("ask", "2342", "Marijampolė", **EU)
    assert kalvarija.accept().event.kind == "noted"
    marijampole.accept()
    marijampole.phone("consent", "2342", SESTOKAI, **EU)
    heard = kalvarija.accept().event
    assert (heard.kind, heard.way.neighbour) == ("heard", SESTOKAI)
    sestokai.accept()
    send(sestokai, "2342", "Marijampolė")
    sestokai.phone("departed", "2342", "Marijampolė", **EU)
    assert kalvarija.accept().event.kind == "left"
    marijampole.accept()
    kalvarija.move("2342", SESTOKAI, "Marijampolė", narrow_track(kalvarija))
    assert sestokai.offers() == marijampole.offers() == []
    marijampole.arrive("2342", SESTOKAI, narrow_track(marijampole))
    marijampole.phone("arrived", "2342", SESTOKAI, **EU)
    assert kalvarija.accept().event.kind == "reached"
    assert kalvarija.post.journal.of_kinds(("telephonogram",)) == []
    assert kalvarija.trains() == kalvarija.alarms() == []


def movements_objected_to(officer):
    """Of every arrival and departure that the 1520 mm tracks allow."""
    post, found = officer.post, set()
    tracks = [track for track in post.book.tracks if track.gauge == 1520]
    for section in (each for each in post.book.sections if each.gauge == 1520):
        for track, end in product(tracks, ("came", "went")):
            if post.review(movement(post, "2344", track, **{end: section})).objections:
                found.add((section.to, track.name, end))
    return found


def test_waiting_word_bars_every_movement_at_a_crossing_that_it_would_bar_if_accepted(line):
    """320/E 2.3.4 at Kalvarija, and 2.3.2 at Jiesia."""
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    jiesia, kaunas = line("jiesia", "kaunas")
    consent_to("6901", kaunas, jiesia)
    free = {officer: movements_objected_to(officer) for officer in (kalvarija, jiesia)}
    consent_to("6902", sestokai, marijampole)
    send(kaunas, "6901", JIESIA)
    kaunas.phone("departed", "6901", JIESIA, **EU)
    for officer in free:
        officer.sync()
        waiting = movements_objected_to(officer)
        officer.accept_all()
        assert waiting == movements_objected_to(officer)
    assert ("Marijampolė", "3", "went") in movements_objected_to(kalvarija) - free[kalvarija]
    assert ("Rokai", "IV", "came") in movements_objected_to(jiesia) - free[jiesia]


def test_a_block_post_and_its_station_hear_each_other(line):
    mokomoji, uosine = line("mokomoji", "uosine")
    mokomoji.depart("2342", "Klevynė")
    assert uosine.accept().event.kind == "left"
    uosine.move("2342", "Mokomoji", "Klevynė", uosine.post.book.tracks[-1].name)
    assert mokomoji.accept().event.kind == "post-passed"
    assert mokomoji.offers() == uosine.offers() == []


def test_an_unreadable_inbox_is_named_and_never_counted_as_empty(block):
    _sestokai, kalvarija = block
    kalvarija.post.home.inbox.write_bytes(b"x" * 4096)
    assert any("cannot be used" in duty for duty in kalvarija.duties())


def test_a_request_that_was_accepted_is_not_typed_in_again(phone):
    jiesia, kaunas = phone
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.accept()
    kaunas.refused(kaunas.phone, "ask", "2342", JIESIA, received=1, **EU)


def test_a_telephonogram_is_still_offered_after_its_train_has_come(phone):
    jiesia, kaunas = phone
    consent_to("2342", jiesia, kaunas)
    send(jiesia, "2342", KAUNAS)
    jiesia.phone("departed", "2342", KAUNAS, **EU)
    kaunas.clock.advance(minutes=9)
    kaunas.arrive("2342", JIESIA, narrow_track(kaunas))
    assert [offer.binds for offer in kaunas.offers()] == [False]
    assert not kaunas.accept().irregular
    assert kaunas.trains() == kaunas.offers() == kaunas.alarms() == []


def test_entries_that_are_read_late_take_their_place(block):
    sestokai, kalvarija = block
    sestokai.working(KALVARIJA, "closed", "5")
    sestokai.clock.advance(minutes=1)
    sestokai.working(KALVARIJA, "normal", "6")
    sestokai.working(KALVARIJA, "closed", "7")
    journal, post = sestokai.post.journal, kalvarija.post
    with closing(Inbox(post.home.inbox)) as inbox:
        for entry in reversed(journal.after(0)):
            copy = entry, *journal.sealed([entry.id])[entry.id]
            inbox.take(post.book, SESTOKAI, [copy], "", post.clock())
    assert kalvarija.accept().event.order == "7"


def test_a_cancellation_that_was_accepted_never_voids_a_later_consent(phone):
    jiesia, kaunas = phone
    consent_to("2342", jiesia, kaunas)
    paper = jiesia.issue("2342", KAUNAS, narrow_track(jiesia)).entries[0]
    amendments.cancel(jiesia.post, paper.id, "no driver", given_up=True)
    kaunas.accept()
    kaunas.phone("consent", "2342", JIESIA, **EU)
    assert kaunas.offers() == []


@pytest.mark.parametrize("run", ["returning", "banker-returning"])
def test_what_goes_back_under_block_holds_the_section_until_it_has(block, run):
    sestokai, kalvarija = block
    sestokai.issue("2342", KALVARIJA, run=run, key_token="yes", fields={"km": "50"})
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    if run == "banker-returning":
        kalvarija.arrive("2342", SESTOKAI)
        sestokai.accept()
    kalvarija.refused(permit, kalvarija, "2341", SESTOKAI, "3")
    sestokai.arrive("2342", KALVARIJA)
    assert not kalvarija.accept().irregular
    assert kalvarija.trains() == kalvarija.alarms() == sestokai.alarms() == []


@pytest.mark.parametrize("is_in", [False, True])
@pytest.mark.parametrize("who", [0, 1])
def test_a_bankers_return_is_offered_whatever_its_train_is_now_called(block, who, is_in):
    sestokai, kalvarija = block
    sestokai.issue("2342", KALVARIJA, run="banker-returning", key_token="yes", fields={"km": "50"})
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    deeds = [
        lambda: block[who].post.record(renumbering("2342", "2344"), Remarks(reason="ordered")),
        lambda: kalvarija.arrive(kalvarija.trains()[0][0], SESTOKAI),
    ]
    for deed in deeds[:: -1 if is_in else 1]:
        deed()
        sestokai.accept_all()
        kalvarija.accept_all()
    sestokai.arrive(sestokai.trains()[0][0], KALVARIJA)
    assert not kalvarija.accept().irregular
    kalvarija.clock.advance(minutes=6)
    assert kalvarija.trains() == kalvarija.alarms() == sestokai.alarms() == []


@pytest.mark.parametrize("has_come", [False, True])
def test_a_banker_is_offered_though_its_train_was_typed(block, has_come):
    sestokai, kalvarija = block
    sestokai.issue("2342", KALVARIJA, run="banker-returning", key_token="yes", fields={"km": "50"})
    sestokai.depart("2342", KALVARIJA)
    kalvarija.hear("left", "2342", SESTOKAI, 1520)
    if has_come:
        kalvarija.clock.advance(minutes=15)
        kalvarija.arrive("2342", SESTOKAI)
    assert [offer.binds for offer in kalvarija.offers()] == [True]
    assert not kalvarija.accept().irregular
    bankers = [claim.is_banker for _road, claim in kalvarija.post.state.claims()]
    assert bankers == ([True] if has_come else [False, True])
    kalvarija.clock.advance(minutes=6)
    assert kalvarija.offers() == kalvarija.alarms() == sestokai.alarms() == []


def test_the_inbox_keeps_of_old_word_only_what_still_stands(block):
    sestokai, kalvarija = block
    sestokai.working(KALVARIJA, "closed", "5")
    with sestokai.post.writing():
        for train in range(2000, 2300, 2):
            sestokai.depart(str(train), KALVARIJA, reason="it went")
            sestokai.hear("reached", str(train))
        sestokai.depart("2342", KALVARIJA, reason="it went")
    sestokai.clock.advance(days=2)
    assert [offer.train for offer in kalvarija.offers()] == ["", "2342"]
    with closing(Inbox(kalvarija.post.home.inbox)) as inbox:
        assert len(inbox.after(0)) == 2


def test_the_next_officer_is_told_of_word_that_waits(block):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    assert any("2342 departed" in line for line in handover(kalvarija.sync().post.scene()))


def test_a_listener_is_offered_the_new_number_of_a_train_that_is_consented_to(line):
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    consent_to("2342", sestokai, marijampole)
    kalvarija.accept()
    sestokai.post.record(renumbering("2342", "2344"))
    send(sestokai, "2344", "Marijampolė")
    assert kalvarija.alarms() == []
    kalvarija.accept_all()
    assert kalvarija.trains() == [("2344", "moving", False)]


def test_a_comparison_that_fails_is_named_and_stops_no_work(block, monkeypatch):
    sestokai, kalvarija = block
    sestokai.depart("2342", KALVARIJA)
    monkeypatch.setattr(news_keeper, "compare", lambda *arguments: 1 / 0)
    assert any("cannot be compared" in duty for duty in kalvarija.sync().duties())
    kalvarija.hear("left", "2342", SESTOKAI, 1520)


def test_a_listener_is_offered_a_departure_under_the_number_that_it_has(line):
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    consent_to("2342", sestokai, marijampole)
    kalvarija.accept_all()
    marijampole.post.record(renumbering("2342", "2344"))
    kalvarija.accept_all()
    send(sestokai, "2342", "Marijampolė")
    assert kalvarija.alarms() == [] and kalvarija.accept().train == "2344"


def test_a_new_number_follows_its_train_into_the_next_section(line):
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    sestokai.depart("2342", KALVARIJA)
    kalvarija.accept()
    kalvarija.move("2342", SESTOKAI, "Marijampolė", "3")
    marijampole.accept()
    sestokai.post.record(renumbering("2342", "2344"))
    kalvarija.accept()
    marijampole.accept()
    assert marijampole.trains() == [("2344", "moving", False)]


@pytest.mark.parametrize("is_typed", [False, True])
@pytest.mark.parametrize("goes_beyond", [False, True])
def test_a_listener_follows_a_works_train_out_and_back(line, goes_beyond, is_typed):
    every = sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    sestokai.working("Marijampolė", "closed", **EU)
    fields = {"km": "30", "purpose": "works", "locomotive": "X"}
    sestokai.issue("8002", "Marijampolė", "V EU", errand="works", fields=fields)
    sestokai.depart("8002", "Marijampolė", "V EU")
    marijampole.accept_all()
    kalvarija.accept_all()
    beyond = "Marijampolė" if goes_beyond else None
    kalvarija.move("8002", SESTOKAI, beyond, "I EU")
    assert kalvarija.alarms() == []
    kalvarija.move("8002", beyond, SESTOKAI, "I EU")
    sestokai.arrive("8002", "Marijampolė", "V EU")
    kalvarija.hear("reached", "8002", SESTOKAI, 1435) if is_typed else kalvarija.accept()
    marijampole.accept_all()
    kalvarija.clock.advance(minutes=6)
    assert [(each.offers(), each.alarms(), each.trains()) for each in every] == [([], [], [])] * 3


@pytest.mark.parametrize("fate", ["accepted", "typed", "declined"])
def test_with_the_link_cut_a_new_consent_is_not_taken_for_the_void_one(phone, fate):
    jiesia, kaunas = phone
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.accept()
    given = kaunas.phone("consent", "2342", JIESIA, **EU)
    heard = jiesia.decline() if fate == "declined" else jiesia.accept()
    if fate != "declined":
        amendments.strike(kaunas.post, given.id, "too early", agreed=True)
    if fate == "typed":
        amendments.strike(jiesia.post, heard.id, "too early", agreed=True)
    jiesia.accept_all()
    jiesia.is_cut = True
    jiesia.clock.advance(minutes=40)
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    jiesia.phone("consent", "2342", KAUNAS, received=2, **EU)
    assert jiesia.offers() == jiesia.alarms() == []
    send(jiesia, "2342", KAUNAS)


def test_a_request_outlives_the_correction_of_an_earlier_order(phone):
    jiesia, kaunas = phone
    jiesia.working(KAUNAS, "closed", "5", **EU)
    kaunas.accept()
    reopening = jiesia.working(KAUNAS, "normal", "6", **EU).entry
    jiesia.phone("ask", "2342", KAUNAS, **EU)
    kaunas.accept_all()
    amendments.correct_order(jiesia.post, reopening.id, "7", "misheard")
    assert kaunas.accept().event.order == "7"
    kaunas.phone("consent", "2342", JIESIA, **EU)
    assert kaunas.alarms() == jiesia.alarms() == []


@pytest.mark.parametrize("is_typed", [False, True])
def test_a_listener_that_enters_a_pass_late_still_has_word_of_the_arrival(line, is_typed):
    sestokai, kalvarija, marijampole = line("sestokai", "kalvarija", "marijampole")
    consent_to("2342", sestokai, marijampole)
    send(sestokai, "2342", "Marijampolė")
    kalvarija.accept_all()
    marijampole.accept_all()
    marijampole.clock.advance(minutes=25)
    marijampole.arrive("2342", SESTOKAI, narrow_track(marijampole))
    marijampole.clock.advance(minutes=3)
    kalvarija.move("2342", SESTOKAI, "Marijampolė", "I EU")
    kalvarija.clock.advance(minutes=12)
    kalvarija.hear("reached", "2342", "Marijampolė", 1435) if is_typed else kalvarija.accept()
    kalvarija.clock.advance(minutes=6)
    assert kalvarija.offers() == kalvarija.alarms() == kalvarija.trains() == []
