"""Rinkinys table 4.2 at a post: lost communications, closures, reception and light vehicles."""

from dataclasses import replace
from datetime import date

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.authorities import slips_and_notices
from budetojas.post.authorities.issuing import draft
from budetojas.post.queries.journal_pages import e2_page
from tests.officer import clauses

A = {"notice": "A"}
WORKS = {"purpose": "works", "locomotive": "TEM2-3078", "km": "7"}


def forms(issued):
    return [entry.event.blank.form for entry in issued.entries]


def receive_notice(post, section, letter, train="", next_train=""):
    return post.record(
        slips_and_notices.received_notice(post.book.section(section), letter, train, next_train)
    )


def send_c(post, section):
    return slips_and_notices.send(post, slips_and_notices.SlipOrNotice(post.book.section(section)))


@pytest.fixture
def silent(officer):
    for section in ("Ąžuolynė", "Beržynė", "Eglynė"):
        officer.working(section, "no-communications", order="")
    return officer


def test_the_odd_direction_starts_with_e17_and_a_notice(silent):
    permit, notice = (
        entry.event.blank for entry in silent.issue("2341", "Ąžuolynė", fields=A).entries
    )
    assert (permit.form, notice.form) == ("E-17", "E-16")
    assert "\nnežinoma, kad anksčiau išvykęs traukinys atvyko į gretimą stotį." in permit.text
    assert "iki Ąžuolynės stoties įleidžiamojo šviesoforo" in permit.text
    assert "Išleidžiu jums traukinį Nr. 2341" in notice.text  # it has not left yet
    assert "vienkeliame Mokomosios–Ąžuolynės tarpstotyje" in notice.text


def test_e17_knows_of_the_last_train_once_the_journal_has_word_of_it(officer):
    officer.depart("2341", "Ąžuolynė")
    officer.hear("reached", "2341")
    officer.working("Ąžuolynė", "no-communications", order="")
    assert "Yra žinoma, kad" in officer.blank("2343", "Ąžuolynė", fields=A).text


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("Eglynė", "Mokomosios–Eglynės tarpstotyje turi važiuoti"),
        ("Liepynė", "Mokomosios–Liepynės tarpstočio I keliu turi važiuoti"),
    ],
)
def test_e21_names_its_section_and_invents_no_end(officer, section, words):
    issued = officer.issue("12", section, move="light-vehicle")
    assert f"iki val. min. {words}" in issued.entries[0].event.blank.text
    assert issued.entries[0].event.until is None
    assert "323/EV 17" in [reminder.clause for reminder in issued.reminders]


def test_the_even_direction_waits_for_a_notice(silent, post):
    assert clauses(silent.refused(silent.issue, "2342", "Eglynė", fields=A)) == ["Rinkinys 4.2/1"]
    silent.refused(send_c, post, "Eglynė")
    receive_notice(post, "Eglynė", "C")
    assert forms(silent.issue("2342", "Eglynė", fields=A)) == ["E-17", "E-16"]


def test_after_notice_a_the_neighbour_sends_next(silent, post, clock):
    silent.issue("2341", "Ąžuolynė", fields=A)
    silent.refused(silent.issue, "2343", "Ąžuolynė", fields=A)
    silent.depart("2341", "Ąžuolynė")
    clock.advance(hours=1)
    silent.refused(silent.issue, "2343", "Ąžuolynė", fields=A)
    silent.refused(receive_notice, post, "Ąžuolynė", "A", "2342")  # its train has not come
    silent.arrive("2342", "Ąžuolynė", "3")
    receive_notice(post, "Ąžuolynė", "B", "2342", "2344")
    silent.refused(silent.issue, "2343", "Ąžuolynė", fields=A)
    silent.arrive("2344", "Ąžuolynė", "4")
    receive_notice(post, "Ąžuolynė", "A", "2344")
    assert "Yra žinoma," in silent.blank("2343", "Ąžuolynė", fields=A).text


def test_after_notice_b_the_next_follows_at_the_interval(silent, clock):
    b = {"notice": "B", "next_train": "2343", "next_time": "03:20"}
    assert (
        "03:20 išleisiu traukinį Nr. 2343"
        in silent.issue("2341", "Ąžuolynė", fields=b).entries[1].event.blank.text
    )
    silent.depart("2341", "Ąžuolynė")
    clock.advance(minutes=14, seconds=59)
    assert silent.refused(silent.issue, "2343", "Ąžuolynė", fields=A).missing_grounds == (
        "interval-passed",
    )
    clock.advance(seconds=1)
    assert "nežinoma, kad" in silent.blank("2343", "Ąžuolynė", fields=A).text


def test_notice_c_gives_the_turn_away(silent, post):
    assert "Laukiu traukinio" in send_c(post, "Ąžuolynė").entries[0].event.blank.text
    silent.refused(silent.issue, "2341", "Ąžuolynė", fields=A)


def test_a_double_line_spaces_trains_by_the_running_time_and_three_minutes(silent, clock):
    assert forms(silent.issue("2342", "Beržynė")) == ["E-17"]
    silent.depart("2342", "Beržynė")
    clock.advance(minutes=10, seconds=30)
    assert "Next train towards Beržynė: from 03:12:00 (1 min 30 s left)" in silent.duties()
    assert "03:12:00" in str(silent.refused(silent.issue, "2344", "Beržynė"))
    clock.advance(seconds=90)
    assert "nežinoma" in silent.blank("2344", "Beržynė").text


def test_a_works_train_gets_e22_and_the_section_stays_closed_until_it_is_back(officer):
    officer.working("Eglynė", "closed")
    text = officer.blank("8302", "Eglynė", run="returning", fields=WORKS).text
    for words in (
        "lokomotyvu Nr. TEM2-3078",
        "tarpstotį Mokomoji–Eglynė I keliu iki 7 km",
        "kelio darbams",
    ):
        assert words in text
    officer.depart("8302", "Eglynė")
    assert "8302" in str(officer.refused(officer.working, "Eglynė", "normal"))
    officer.arrive("8302", "Eglynė")
    assert not officer.working("Eglynė", "normal").entry.irregular


def test_help_for_a_parted_train_whose_place_is_unknown_gets_e20_as_well(officer):
    officer.depart("2342", "Eglynė")
    officer.working("Eglynė", "closed")
    fields = WORKS | {"purpose": "fetch", "stalled": "2342"}
    issued = officer.issue("4302", "Eglynė", errand="assisting-place-unknown", fields=fields)
    permit, slip = (entry.event.blank for entry in issued.entries)
    assert "į Mokomosios stotį išvežti traukinio Nr. 2342 trūkusią sąstato dalį" in permit.text
    assert slip.form == "E-20"
    assert "buvimo vieta nežinoma" in slip.text
    assert not officer.depart("4302", "Eglynė").entry.irregular


@pytest.mark.parametrize(("radio", "form"), [("yes", "radio-order"), ("no", "E-22")])
def test_pushing_back_needs_e22_only_without_contact(officer, post, radio, form):
    officer.depart("2342", "Eglynė")
    blank = officer.blank(
        "2342", "Eglynė", move="push-back", radio=radio, fields={"locomotive": "ER20"}
    )
    assert blank.form == form
    assert "iki Mokomosios stoties įleidžiamojo šviesoforo" in blank.text
    officer.arrive("2342", "Eglynė")
    assert (list(post.state.claims()), post.state.authorities) == ([], {})


def test_no_pushing_back_onto_a_following_train(officer):
    officer.depart("2341", "Ąžuolynė")
    officer.depart("2343", "Ąžuolynė")
    assert clauses(officer.refused(officer.issue, "2341", "Ąžuolynė", move="push-back")) == [
        "TNN 18.7.5"
    ]


@pytest.mark.parametrize(
    ("by", "form"), [("paper", "written-permit"), ("radio-order", "radio-order")]
)
def test_reception_past_a_signal_at_stop(officer, post, by, form):
    blank = officer.blank("2341", "Beržynė", "3", move="receive", by=by)
    assert blank.form == form
    for words in (
        "Nr. 2341",
        "į 3 kelią",
        "draudžiamąjį įleidžiamojo",
        "20 km/val.",
        "maršrutas parengtas",
    ):
        assert words in blank.text
    officer.arrive("2341", "Beržynė", "3")
    assert post.state.authorities == {}


def test_the_calling_on_signal_needs_no_paper(officer):
    authority = officer.issue("2341", "Beržynė", move="receive", by="signal").entries[0].event
    assert (authority.parts, authority.blank) == (("calling-on",), None)


def test_a_light_vehicle_gets_e21_in_two_copies_with_the_trains_due(officer, post):
    officer.hear("left", "2341", "Eglynė")
    fields = {"until": "04:30", "trains": "2342 03:40"}
    blank = officer.blank("12", "Eglynė", move="light-vehicle", fields=fields)
    assert (blank.form, blank.copies) == ("E-21", 2)
    assert [row[:3] for row in blank.rows] == [("2341", "03", "00"), ("2342", "03", "40")]
    assert (
        "03:00 E-21 Nr. 1: 12 → Eglynė, until 04:30"
        in e2_page(post, date(2026, 12, 20))[-1].cells()[9]
    )
    officer.arrive("2341", "Eglynė")
    assert "323/EV 14.5" in [r.clause for r in officer.depart("2342", "Eglynė", "3").reminders]


def test_no_light_vehicle_on_automatic_block(officer):
    assert clauses(officer.refused(officer.issue, "12", "Ąžuolynė", move="light-vehicle")) == [
        "TNN 18.8.4"
    ]


@pytest.mark.parametrize(
    ("stops", "papers"), [("no", ["E-13", "E-21"]), ("yes", ["E-13", "E-21", "E-20"])]
)
def test_a_trolley_run_as_a_train(officer, stops, papers):
    officer.get_consent("8861", "Pušynė")
    assert (
        forms(
            officer.issue(
                "8861", "Pušynė", move="trolley-as-train", stops=stops, fields={"km": "4"}
            )
        )
        == papers
    )


def test_the_variant_follows_the_border_or_the_officers_choice(officer, post):
    def form(section, variant=None, **facts):
        request = replace(officer.request("2342", section, **facts), variant=variant)
        return draft(post, request).blanks[0]

    russian = form("Rytinė", exit_signal="failed")
    assert russian.form == "E-15R"
    assert "Мокомойи" in [run.text for run in russian.runs()]
    assert form("Vakarinė", exit_signal="reverted").form == "E-14L"
    assert form("Vakarinė", move="pass-route-signal").form == "E-14"
    assert form("Rytinė", "lithuanian", exit_signal="failed").form == "E-15"
    assert form("Eglynė", "russian", exit_signal="reverted").form == "E-14R"
    with pytest.raises(BadInput, match="There is no E-15L"):
        form("Beržynė", "polish", exit_signal="failed")
