"""Refuse an authority, never a fact."""

import pytest

from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.traffic.duties import Reported, duties
from tests.officer import clauses


def reminded(result):
    return [reminder.clause for reminder in result.reminders]


def test_no_e13_without_the_order_and_the_consent_whatever_is_ticked(officer):
    refusal = officer.refused(officer.issue, "2342", "Eglynė", exit_signal="failed")
    assert refusal.missing_grounds == ("telephone-order", "consent")
    officer.working("Eglynė", "telephone", order="45")
    assert officer.refused(officer.issue, "2342", "Eglynė").missing_grounds == ("consent",)
    officer.get_consent("2342", "Eglynė")
    grounds = officer.issue("2342", "Eglynė").entries[0].event.grounds
    assert [ground.reference for ground in grounds] == ["45", "Nr. 1"]


def test_telephone_working_entered_without_an_order_grounds_no_e13(officer):
    assert clauses(officer.refused(officer.working, "Liepynė", "telephone", order="")) == [
        "TNN 18.1.1"
    ]
    assert officer.working("Liepynė", "telephone", order="", reason="no dispatcher").entry.irregular
    assert officer.refused(officer.issue, "2341", "Liepynė").missing_grounds == ("telephone-order",)


def test_a_consent_is_for_that_very_train_and_serves_once(officer, post):
    officer.get_consent("2341", "Pušynė")
    assert "consent" in officer.refused(officer.issue, "2343", "Pušynė").missing_grounds
    entry = officer.issue("2341", "Pušynė").entries[0]
    amendments.cancel(post, entry.id, "spoilt blank", given_up=True)
    officer.issue("2341", "Pušynė")  # no train has used it
    officer.depart("2341", "Pušynė")
    officer.phone("arrived", "2341", "Pušynė", received=2)
    assert officer.refused(officer.issue, "2341", "Pušynė").missing_grounds == ("consent",)


def test_the_right_track_needs_the_previous_trains_arrival_and_no_consent(officer):
    officer.working("Liepynė", "telephone")
    officer.issue("2341", "Liepynė")
    officer.depart("2341", "Liepynė")
    assert officer.refused(officer.issue, "2343", "Liepynė").missing_grounds == (
        "previous-arrived",
    )
    officer.arrive("2342", "Liepynė", "3")  # the other track is its own affair
    officer.phone("arrived", "2341", "Liepynė", received=4)
    assert officer.blank("2343", "Liepynė").form == "E-13"


def test_the_wrong_track_is_worked_as_a_single_line_and_says_so(officer):
    officer.working("Liepynė", "closed", road="I")
    officer.working("Liepynė", "telephone", road="II")
    assert (
        "consent"
        in officer.refused(officer.issue, "2341", "Liepynė", wrong_track="yes").missing_grounds
    )
    assert (
        "netaisyklinguoju II keliu"
        in officer.get_consent("2341", "Liepynė", wrong_track=True).event.text
    )
    blank = officer.blank("2341", "Liepynė", wrong_track="yes")
    assert blank.head_notes == ("Netaisyklinguoju keliu.", "I keliu eismas nutrauktas.")
    assert "ir II keliu važiuoti" in blank.text


@pytest.mark.parametrize("stage", ["promised", "authorised", "moving"])
def test_a_held_section_takes_no_asking_consent_or_authority_either_way(officer, stage):
    officer.phone("ask", "2344", "Pušynė", received=3)
    officer.get_consent("2341", "Pušynė")
    if stage != "promised":
        officer.issue("2341", "Pušynė")
    if stage == "moving":
        officer.depart("2341", "Pušynė")
    for refusal in (
        officer.refused(officer.phone, "ask", "2343", "Pušynė"),
        officer.refused(officer.phone, "ask", "2343", "Pušynė", reason="I insist"),
        officer.refused(officer.phone, "consent", "2344", "Pušynė"),
        officer.refused(officer.issue, "2343", "Pušynė"),
    ):
        assert "TNN 18.3.2" in clauses(refusal)
        assert "2341" in str(refusal)


def test_semi_automatic_block_takes_one_train_at_a_time(officer):
    officer.depart("2342", "Eglynė")
    officer.refused(officer.issue, "2344", "Eglynė", exit_signal="reverted")
    officer.refused(officer.depart, "2344", "Eglynė")
    officer.hear("reached", "2342")
    assert officer.blank("2344", "Eglynė", exit_signal="reverted").form == "E-14"


def test_automatic_block_lets_trains_follow_but_never_oppose(officer):
    officer.depart("2341", "Ąžuolynė")
    assert officer.blank("2343", "Ąžuolynė", exit_signal="failed").form == "E-15"
    officer.hear("left", "2342", "Rytinė")
    assert "2342" in str(officer.refused(officer.issue, "2344", "Rytinė", exit_signal="failed"))


def test_what_really_happened_is_recorded_with_a_reason_as_irregular(officer, post):
    officer.depart("2342", "Eglynė")
    entry = officer.depart("2344", "Eglynė", reason="ran the signal").entry
    assert (entry.irregular, entry.against) == (True, ("TNN 18.3.2",))
    assert len(list(post.state.claims())) == 2
    assert not officer.arrive("2341", "Beržynė", "3", reason="not needed").entry.irregular


@pytest.mark.parametrize(("section", "track"), [("Pušynė", "2"), ("Ąžuolynė", "5")])
def test_a_departure_that_no_signal_can_allow_needs_its_authority(officer, section, track):
    assert clauses(officer.refused(officer.depart, "2341", section, track)) == ["TNN 18.3.3"]


def test_a_returning_train_holds_the_section_and_the_key_until_it_is_back(officer, post):
    officer.issue("8301", "Ąžuolynė", run="returning")
    officer.depart("8301", "Ąžuolynė")
    assert [claim.key_token for _road, claim in post.state.claims()] == [True]
    officer.refused(officer.depart, "2341", "Ąžuolynė")
    officer.refused(officer.hear, "reached", "8301")
    officer.arrive("8301", "Ąžuolynė", "3")
    assert not officer.depart("2341", "Ąžuolynė").entry.irregular


def test_a_returning_banker_holds_the_section_after_its_train_has_arrived(officer):
    officer.issue("2342", "Eglynė", run="banker-returning")
    officer.depart("2342", "Eglynė")
    officer.hear("reached", "2342")
    assert "banker of 2342" in str(officer.refused(officer.depart, "2344", "Eglynė"))
    assert officer.arrive("2342", "Eglynė", "3").entry.event.banker
    assert not officer.depart("2344", "Eglynė").entry.irregular


def test_a_cancelled_authority_holds_the_section_until_it_is_given_up(officer, post):
    entry = officer.issue("2342", "Eglynė", exit_signal="reverted").entries[0]
    amendments.cancel(post, entry.id, "locomotive failed")
    assert "given up" in str(
        officer.refused(officer.issue, "2344", "Eglynė", exit_signal="reverted")
    )
    amendments.give_up(post, entry.id)
    assert officer.blank("2344", "Eglynė", exit_signal="reverted").number == 2


def test_one_means_of_working_at_a_time(officer):
    assert clauses(officer.refused(officer.phone, "ask", "2342", "Eglynė")) == ["TNN 18.4.1"]
    officer.working("Eglynė", "telephone")
    officer.get_consent("2342", "Eglynė")
    assert officer.blank("2342", "Eglynė", exit_signal="reverted").form == "E-13"
    officer.depart("2342", "Eglynė")
    assert clauses(officer.refused(officer.working, "Eglynė", "normal")) == ["TNN 18.4.1"]
    officer.phone("arrived", "2342", "Eglynė", received=2)
    assert not officer.working("Eglynė", "normal").entry.irregular


def test_a_block_authority_must_be_used_or_cancelled_before_the_telephone_takes_over(officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    assert clauses(officer.refused(officer.working, "Ąžuolynė", "telephone")) == ["TNN 18.4.1"]


def test_nothing_ordinary_goes_onto_a_closed_section(officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    officer.working("Ąžuolynė", "closed")
    assert clauses(officer.refused(officer.depart, "2341", "Ąžuolynė")) == ["TNN 18.4.1"]
    assert "323/EV 18.1" in clauses(
        officer.refused(officer.issue, "2343", "Ąžuolynė", exit_signal="failed")
    )
    assert "323/EV 18.1" in clauses(officer.refused(officer.depart, "2343", "Ąžuolynė"))


def test_a_driver_holds_one_departure_authority(officer):
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    assert "already holds" in str(
        officer.refused(officer.issue, "2341", "Liepynė", exit_signal="reverted")
    )
    assert "from track 2" in str(officer.refused(officer.depart, "2341", "Ąžuolynė", "3"))


def test_the_reminders(officer):
    assert reminded(officer.arrive("2341", "Beržynė")) == ["TNN 18.2.4"]
    assert "TNN 18.2.1" in reminded(officer.arrive("2343", "Beržynė"))
    assert "TNN 15.4" in reminded(officer.arrive("2344", "Beržynė", "3"))
    assert reminded(officer.depart("17", "Ąžuolynė", "1", train_kind="passenger")) == ["TNN 18.3.2"]
    assert "TNN 18.3.6" in reminded(officer.depart("2341", "Ąžuolynė", train_kind="freight"))
    assert "TNN 18.3.6" not in reminded(officer.depart("2343", "Ąžuolynė", train_kind="freight"))


def test_reports_stay_until_they_are_made(officer, post, clock):
    officer.arrive("2341", "Beržynė")
    clock.advance(days=1)
    assert officer.duties() == ["Tell Beržynė's officer and the dispatcher: 2341 arrived at 03:00"]
    (duty,) = duties(post.scene())
    assert isinstance(duty.step, Reported)
    post.record(duty.step)
    assert officer.duties() == []


def test_a_train_past_its_running_time_is_overdue(officer, clock):
    officer.depart("2341", "Ąžuolynė")
    clock.advance(minutes=12)
    assert not any("OVERDUE" in duty for duty in officer.duties())
    clock.advance(minutes=1)
    assert officer.duties()[0].startswith("OVERDUE: 2341")


def test_the_state_survives_restart_midnight_and_corrections(officer, post, clock):
    officer.working("Eglynė", "telephone")
    officer.get_consent("2342", "Eglynė")
    wrong = officer.depart("2341", "Liepynė").entry
    amendments.strike(post, wrong.id, "it has not left")
    clock.advance(days=1)
    with Post(post.home, clock) as restarted:
        held = [(road.way.neighbour, c.train, c.stage) for road, c in restarted.state.claims()]
    assert held == [("Eglynė", "2342", "consented")]


def test_a_likely_typing_slip_is_queried(officer, clock):
    def said(result):
        return " ".join(reminder.message for reminder in result.reminders)

    officer.arrive("2343", "Beržynė")
    assert "holds 2343, not 2341" in said(officer.issue("2341", "Ąžuolynė", exit_signal="failed"))
    assert "stands on track 2" in str(officer.refused(officer.arrive, "2343", "Beržynė", "3"))
    early = officer.depart("2343", "Liepynė", "2", at=clock().replace(hour=0))
    assert "before the last movement" in said(early)


def test_a_bankers_return_is_reported_as_the_bankers(officer):
    officer.issue("2342", "Eglynė", run="banker-returning")
    officer.depart("2342", "Eglynė")
    officer.arrive("2342", "Eglynė")
    assert any("the banker of 2342 returned" in duty for duty in officer.duties())
