"""Second authorities, repeated entries, lapses, and what each refusal tells the officer to do."""

import copy

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.authorities import slips_and_notices
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.post.recording.movements import renumbering, route
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.station.book_files import book_text
from budetojas.traffic.events import TrackChange
from tests.officer import Officer, clauses

NOTICE_A = {"notice": "A"}
NOTICE_B = {"notice": "B", "next_train": "2343", "next_time": "03:20"}
WORKS = {"purpose": "works", "locomotive": "TEM2-3078", "km": "7"}


def reminded(result, clause):
    return [reminder.message for reminder in result.reminders if reminder.clause == clause]


def in_sections(post):
    return [(claim.train, claim.stage) for _road, claim in post.state.claims()]


def send_c(post, section):
    return slips_and_notices.send(post, slips_and_notices.SlipOrNotice(post.book.section(section)))


def receive_c(post, section):
    return post.record(slips_and_notices.received_notice(post.book.section(section), "C", "", ""))


def light_vehicle(officer, until):
    return officer.issue("12", "Eglynė", move="light-vehicle", fields={"until": until})


# Who may give an authority, and to whom


def test_the_guards_object_even_to_a_slip_while_nobody_is_on_duty(post, tmp_path, clock):
    (slip,) = slips_and_notices.draft(
        post, slips_and_notices.SlipOrNotice(post.book.section("Beržynė"), "2342")
    ).authorities
    with Post.set_up(Home(tmp_path / "unmanned"), book_text("mokomoji"), clock) as unmanned:
        assert clauses(unmanned.review(slip)) == ["TNN 18.1.2"]


def test_a_permit_that_cannot_be_printed_is_not_entered(officer, post):
    officer.working("Eglynė", "closed")
    before = post.journal.head()
    with pytest.raises(BadInput, match="font"):
        officer.issue("8302", "Eglynė", run="returning", fields=WORKS | {"locomotive": "注意"})
    assert post.journal.head() == before


def test_a_train_that_has_left_gets_no_permit_to_leave(officer):
    officer.depart("2341", "Ąžuolynė")
    refusal = officer.refused(officer.issue, "2341", "Ąžuolynė", exit_signal="failed")
    assert clauses(refusal) == ["TNN 18.3.2"]


def test_a_train_stopped_past_the_signal_gets_an_e15_and_stays_in_the_section(officer, post):
    """323/EV 13.7."""
    officer.issue("2341", "Ąžuolynė", exit_signal="unseen")
    officer.depart("2341", "Ąžuolynė")
    officer.issue("2341", "Ąžuolynė", exit_signal="stopped-past")
    assert in_sections(post) == [("2341", "moving")]
    officer.hear("reached", "2341")
    assert post.state.authorities == {}


def test_a_driver_with_a_permit_to_leave_gets_none_to_shunt_out_elsewhere(officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    refusal = officer.refused(officer.issue, "2341", "Beržynė", move="shunt-out")
    assert "Rinkinys 2.4" in clauses(refusal)


def test_a_permit_still_stands_once_the_driver_has_confirmed_it(officer, post):
    (permit,) = officer.issue("2341", "Ąžuolynė", by="dictation", exit_signal="failed").entries
    amendments.confirm_receipt(post, permit.id)
    refusal = officer.refused(officer.issue, "2341", "Liepynė", exit_signal="reverted")
    assert clauses(refusal) == ["Rinkinys 2.4"]


@pytest.mark.parametrize(
    ("track", "told"), [("3", []), ("2", ["By the journal, 2341 stands on track 3."])]
)
def test_a_permit_from_another_track_than_the_trains_is_queried(officer, track, told):
    officer.arrive("2341", "Beržynė", "3")
    issued = officer.issue("2341", "Ąžuolynė", track, exit_signal="failed")
    assert reminded(issued, "Rinkinys 2.4") == told


def test_a_train_ahead_does_not_keep_the_last_one_from_pushing_back(officer):
    officer.depart("2341", "Ąžuolynė")
    officer.depart("2343", "Ąžuolynė")
    assert officer.blank("2343", "Ąžuolynė", move="push-back").form == "radio-order"


def test_a_light_vehicle_gets_a_new_certificate_only_when_the_old_one_ends(officer, clock):
    light_vehicle(officer, "03:30")
    clock.advance(minutes=29)
    assert clauses(officer.refused(light_vehicle, officer, "05:00")) == ["Rinkinys 2.4"]
    clock.advance(minutes=1)
    (certificate,) = light_vehicle(officer, "05:00").entries
    assert list(officer.post.state.authorities) == [certificate.id]


# Movements


def test_a_departure_against_the_numbering_is_queried(officer):
    """TNN 15.4. Odd trains leave for Ąžuolynė."""
    assert reminded(officer.depart("2341", "Ąžuolynė"), "TNN 15.4") == []
    (query,) = reminded(officer.depart("2342", "Ąžuolynė"), "TNN 15.4")
    assert "2342 is even" in query


def test_a_departure_entered_twice_meets_an_objection_and_leaves_one_train(officer, post):
    officer.depart("2341", "Ąžuolynė")
    assert clauses(officer.refused(officer.depart, "2341", "Ąžuolynė")) == ["TNN 18.3.13"]
    officer.depart("2341", "Ąžuolynė", reason="I insist")
    assert in_sections(post) == [("2341", "moving")]


def test_a_train_entered_as_a_passenger_train_is_one_whatever_its_number(officer):
    """TNN 18.3.6."""
    officer.depart("2341", "Ąžuolynė", train_kind="passenger")
    (told,) = reminded(officer.depart("2343", "Ąžuolynė"), "TNN 18.3.6")
    assert "2341" in told


def test_the_dispatcher_must_agree_to_a_departure_unless_communications_are_lost(officer):
    """TNN 18.3.3."""
    (usual,) = reminded(officer.issue("2341", "Ąžuolynė"), "TNN 18.3.2")
    officer.working("Beržynė", "no-communications", order="")
    (cut_off,) = reminded(officer.issue("2342", "Beržynė"), "TNN 18.3.2")
    assert "dispatcher" in usual.lower()
    assert "dispatcher" not in cut_off.lower()


def test_word_of_a_train_coming_against_ours_is_refused(officer):
    officer.depart("2341", "Ąžuolynė")
    assert clauses(officer.refused(officer.hear, "left", "2342", "Ąžuolynė")) == ["TNN 18.3.2"]


def test_help_may_come_from_the_other_end_of_a_closed_section(officer):
    """323/EV 18.1."""
    officer.depart("2341", "Ąžuolynė")
    officer.working("Ąžuolynė", "closed")
    assert not officer.hear("left", "4302", "Ąžuolynė").entry.irregular


def test_a_train_shunted_to_another_track_frees_the_first_and_holds_the_second(officer, post):
    """TNN 18.2.1."""
    officer.arrive("2341", "Beržynė", "2")
    post.record(TrackChange(track="3", holds="2341"))
    assert reminded(officer.arrive("2343", "Beržynė", "2"), "TNN 18.2.1") == []
    assert reminded(officer.arrive("2345", "Beržynė", "3"), "TNN 18.2.1") == ["Track 3 holds 2341."]


def test_the_key_token_is_out_with_the_returning_banker_and_not_with_its_train(officer, post):
    """Rinkinys 4.1/3.12."""
    officer.issue("2342", "Eglynė", run="banker-returning")
    officer.depart("2342", "Eglynė")
    assert [claim.is_banker for _road, claim in post.state.claims() if claim.key_token] == [True]


def test_no_route_is_set_for_a_departure_that_the_other_gauge_bans(open_post):
    officer = Officer(open_post("Marijampolė"))
    officer.phone("ask", "802", "Šeštokai", received=1, gauge=1435)
    officer.phone("consent", "802", "Šeštokai", gauge=1435)
    to_kalvarija = route("2001", *officer.post.book.route("Kalvarija", "2"))
    assert clauses(officer.refused(officer.post.record, to_kalvarija)) == ["320/E 2.3.3"]


def test_a_refusal_says_what_frees_the_section_at_each_stage(officer, post):
    def refusal():
        return str(officer.refused(officer.phone, "ask", "2343", "Pušynė"))

    officer.get_consent("2341", "Pušynė")
    assert "void the consent" in refusal()
    (permit,) = officer.issue("2341", "Pušynė").entries
    assert f"cancel entry {permit.id}." in refusal()
    amendments.cancel(post, permit.id, "wrong track")
    assert f"given up entry {permit.id}." in refusal()
    amendments.give_up(post, permit.id)
    officer.get_consent("2341", "Pušynė")
    officer.issue("2341", "Pušynė")
    officer.depart("2341", "Pušynė")
    assert "word that it has arrived" in refusal()


def test_a_refusal_for_a_train_on_its_way_here_says_to_record_its_arrival(officer):
    officer.hear("left", "2342", "Ąžuolynė")
    assert "record its arrival" in str(officer.refused(officer.depart, "2341", "Ąžuolynė"))


# Telephonograms


def test_nobody_asks_to_send_a_train_along_the_right_track(officer):
    officer.working("Liepynė", "telephone")
    assert clauses(officer.refused(officer.phone, "ask", "2341", "Liepynė")) == ["TNN 18.3.1"]


@pytest.mark.parametrize(
    ("ask", "train", "asked", "answered", "reminders"),
    [
        ("ask", "2342", 1, None, ["TNN 18.1.6"]),
        ("ask-returning", "2342", 1, None, []),
        ("ask", "2341", None, 1, []),
    ],
)
def test_a_track_is_promised_only_to_a_train_that_is_to_arrive_here(
    post, ask, train, asked, answered, reminders
):
    section = post.book.section("Pušynė")
    register(post, PhoneCall(ask, train, section, asked))
    consent = register(post, PhoneCall("consent", train, section, answered))
    assert [reminder.clause for reminder in consent.reminders] == reminders


def test_a_returning_banker_first_named_at_departure_holds_the_section(officer):
    officer.phone("ask", "2342", "Pušynė", received=1)
    officer.phone("consent", "2342", "Pušynė")
    officer.phone("departed", "2342", "Pušynė", received=2, banker="returning")
    officer.arrive("2342", "Pušynė")
    assert "banker of 2342" in str(officer.refused(officer.phone, "ask", "2341", "Pušynė"))


# Changes of working, and written notices


def test_a_section_is_not_reopened_while_an_unused_e22_is_out(officer):
    officer.working("Eglynė", "closed")
    officer.issue("8302", "Eglynė", run="returning", fields=WORKS)
    assert clauses(officer.refused(officer.working, "Eglynė", "normal")) == ["Rinkinys 4.2/3"]


def test_no_notice_is_sent_or_taken_while_communications_work(officer, post):
    assert clauses(officer.refused(send_c, post, "Ąžuolynė")) == ["323/EV 10"]
    assert clauses(officer.refused(receive_c, post, "Eglynė")) == ["323/EV 10"]


def test_notice_c_invites_no_train_against_one_of_ours(officer, post):
    officer.working("Ąžuolynė", "no-communications", order="")
    officer.issue("2341", "Ąžuolynė", fields=NOTICE_B)
    officer.depart("2341", "Ąžuolynė")
    refusal = officer.refused(send_c, post, "Ąžuolynė")
    assert clauses(refusal) == ["Rinkinys 4.2/1"]
    assert "2341" in str(refusal)


def test_each_loss_of_communications_starts_again_with_the_odd_direction(officer, post):
    officer.working("Eglynė", "no-communications", order="")
    receive_c(post, "Eglynė")
    officer.working("Eglynė", "normal", order="")
    officer.working("Eglynė", "no-communications", order="")
    refusal = officer.refused(officer.issue, "2342", "Eglynė", fields=NOTICE_A)
    assert clauses(refusal) == ["Rinkinys 4.2/1"]


def test_a_departure_is_not_entered_again_with_its_own_time_unless_it_was_struck(officer, clock):
    then = clock()
    officer.depart("2342", "Eglynė")
    clock.advance(minutes=30)
    officer.hear("reached", "2342")
    assert "entered already" in str(officer.refused(officer.depart, "2342", "Eglynė", at=then))
    amendments.strike(officer.post, 3, "a slip")
    amendments.strike(officer.post, 2, "a slip")
    assert not officer.depart("2342", "Eglynė", at=then).entry.irregular


def test_a_renumbering_that_is_only_tried_changes_nothing(post, officer):
    officer.arrive("2341", "Beržynė", "3")
    before = copy.deepcopy(post.state)
    post.scene().after(renumbering("2341", "2343"))
    assert post.state == before
