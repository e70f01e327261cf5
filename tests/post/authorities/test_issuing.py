"""From a request to entered blanks. The sentences are those of 323/EV 24, 27 and 30."""

from dataclasses import replace

import pytest

from budetojas.basics.errors import BadInput
from budetojas.blanks.form import find_form
from budetojas.post.authorities.issuing import issue
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.home import Home
from budetojas.post.output.print_entries import print_issued, reprint
from budetojas.post.post import Post
from budetojas.post.recording import amendments
from budetojas.rules.advice import advise
from budetojas.station.book_files import book_text
from tests.officer import Officer, clauses, pdf_text
from tests.situations import situations


def test_e15_for_a_failed_exit_signal(officer):
    entry = officer.issue("2341", "Ąžuolynė", exit_signal="failed").entries[0]
    assert (
        "1. Leidžiu traukinio Nr. 2341 mašinistui važiuoti iš 2 kelio pro draudžiamąjį "
        "išleidžiamojo šviesoforo signalą ne didesniu kaip 20 km/val. greičiu, pasiruošusiam tuoj "
        "pat sustoti pasitaikius kliūčiai kelyje, ir I keliu važiuoti iki pirmojo tarpstočio "
        "šviesoforo, o toliau – pagal automatinės blokuotės signalus.\n"
    ) in entry.event.blank.text
    assert "2026 m. gruodžio 20 d. Nr. 1" in entry.event.blank.text
    assert "pagal leidžiamąjį" not in entry.event.blank.text
    assert entry.event.facts["exit_signal"] == "failed"
    assert len(entry.event.grounds) == 3
    assert entry.event.handed_by == "stoties budėtojas"


@pytest.mark.parametrize(
    ("section", "facts", "words"),
    [
        ("Eglynė", {"exit_signal": "reverted"}, "iki Eglynės stoties įleidžiamojo šviesoforo."),
        (
            "Klevynė",
            {"exit_signal": "reverted"},
            "II keliu važiuoti iki Uosinės blokposto tarpstočio",
        ),
        (
            "Eglynė",
            {"move": "pass-route-signal"},
            "2 keliu važiuoti iki Mokomosios stoties išleidžiamojo",
        ),
        (
            "Eglynė",
            {"exit_signal": "group-faulty"},
            "pagal leidžiamąjį bendrojo šviesoforo signalą.",
        ),
        (
            "Ąžuolynė",
            {"exit_signal": "failed", "first_block": "unknown"},
            "Nėra žinoma, ar pirmasis užstočio ruožas laisvas.",
        ),
    ],
)
def test_the_situation_fills_the_blank(officer, section, facts, words):
    assert words in officer.blank("2342", section, **facts).text


def test_a_track_with_no_exit_signal_needs_no_fact(officer):
    assert officer.blank("2341", "Ąžuolynė", "5").form == "E-15"


def test_a_block_post_issues_its_own_e14(open_post):
    officer = Officer(open_post("uosine"))
    blank = officer.blank("8302", "Klevynė", "II", run="returning", fields={"km": "15"})
    assert (
        "tarpstočio šviesoforo signalą ir II keliu važiuoti iki 15 km ir grįžti atgal."
        in blank.text
    )


def test_a_train_and_its_banker_each_get_their_own(officer):
    officer.working("Ąžuolynė", "telephone")
    officer.get_consent("2341", "Ąžuolynė", banker="returning")
    facts = {"exit_signal": "failed", "run": "banker-returning", "key_token": "no"}
    entries = officer.issue("2341", "Ąžuolynė", fields={"km": "104+500"}, **facts).entries
    train, banker = (entry.event.blank for entry in entries)
    assert (train.number, banker.number) == (1, 2)
    assert "iki įleidžiamojo Ąžuolynės stoties šviesoforo.\nKelio blokuotė neveikia." in train.text
    assert "2341 stumtuvo mašinistui" in banker.text
    assert "važiuoti iki 104,5 km ir grįžti atgal." in banker.text


def test_each_form_is_numbered_without_gaps_or_repeats(officer, post):
    first = officer.issue("2342", "Beržynė", exit_signal="failed").entries[0]
    amendments.cancel(post, first.id, "wrong track", given_up=True)
    officer.refused(issue, post, officer.request("2344", "Beržynė", exit_signal="failed"))
    blanks = [
        officer.blank("2344", "Beržynė", exit_signal="failed"),
        officer.blank("2346", "Eglynė", exit_signal="reverted"),
        officer.blank("2347", "Ąžuolynė", exit_signal="failed", by="radio-order"),
    ]
    officer.depart("2344", "Beržynė")
    blanks.append(officer.blank("2350", "Beržynė", exit_signal="failed"))
    assert [(b.form, b.number) for b in blanks] == [
        ("E-15", 2),
        ("E-14", 1),
        ("radio-order", 1),
        ("E-15", 3),
    ]


def test_a_radio_order_names_the_train_track_signal_limit_and_officer(officer):
    text = officer.blank("2342", "Eglynė", exit_signal="reverted", by="radio-order").text
    for words in (
        "Nr. 2342",
        "iš 2 kelio",
        "draudžiamąjį",
        "iki Eglynės stoties",
        "Pavardenė",
        "03 val. 00",
    ):
        assert words in text


def test_a_radio_order_only_where_the_table_offers_it(officer):
    officer.get_consent("2341", "Pušynė")
    refusal = officer.refused(officer.issue, "2341", "Pušynė", by="radio-order")
    assert "E-13" in str(refusal)


def test_a_missing_ground_is_named(officer, post):
    request = officer.request("2341", "Ąžuolynė", exit_signal="failed")
    request = replace(request, grounds={"block-section-free": "yes", "direction-locked": "No"})
    assert officer.refused(issue, post, request).missing_grounds == (
        "stop-signal-order",
        "direction-locked",
    )


@pytest.mark.parametrize(
    ("section", "track", "facts"),
    [
        ("Ąžuolynė", "2", {"block": "semi-automatic"}),
        ("Ąžuolynė", "2", {"exit_signal": "absent"}),
        ("Ąžuolynė", "5", {"exit_signal": "clear"}),
        ("Ąžuolynė", "2", {"wrong_track": "yes"}),
        ("Ąžuolynė", "2", {"working": "telephone"}),
        ("Liepynė", "2", {"run": "returning", "key_token": "yes"}),
    ],
)
def test_a_fact_that_contradicts_the_book_or_the_journal_is_refused(officer, section, track, facts):
    assert "is not so here" in str(officer.refused(officer.issue, "2341", section, track, **facts))


def test_where_no_rule_applies_the_officer_is_sent_to_the_dispatcher(officer):
    refusal = officer.refused(
        officer.issue, "2341", "Ąžuolynė", exit_signal="cancelled-for-opposing"
    )
    assert "Ask the dispatcher" in str(refusal)


def test_only_those_in_the_book_hand_a_permit_over(officer, post):
    request = replace(
        officer.request("2342", "Beržynė", exit_signal="failed"),
        grounds={"block-section-free": "yes"},
    )
    assert clauses(officer.refused(issue, post, replace(request, handed_by="keleivis"))) == [
        "323/EV 7"
    ]
    assert (
        issue(post, replace(request, handed_by="IESMININKAS")).entries[0].event.handed_by
        == "iešmininkas"
    )


def test_nobody_on_duty_issues_nothing(tmp_path, clock):
    with Post.set_up(Home(tmp_path / "new"), book_text("mokomoji"), clock) as post:
        officer = Officer(post)
        assert clauses(officer.refused(officer.issue, "2341", "Ąžuolynė", "5")) == ["TNN 18.1.2"]
        slip = SlipOrNotice(post.book.section("Beržynė"), "2342")
        assert clauses(officer.refused(send, post, slip)) == ["TNN 18.1.2"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [({}, "--field km="), ({"km": "17"}, "0 to 16"), ({"kn": "1"}, "no field")],
)
def test_a_bad_or_missing_field_enters_nothing(officer, post, fields, message):
    officer.phone("ask-returning", "8301", "Pušynė")
    officer.phone("consent", "8301", "Pušynė", received=1)
    head = post.journal.head()
    with pytest.raises(BadInput, match=message):
        officer.issue("8301", "Pušynė", run="returning", fields=fields)
    assert post.journal.head() == head


def test_a_copy_says_the_same_is_marked_and_is_logged(officer, post, clock):
    entry = officer.issue("2341", "Ąžuolynė", exit_signal="failed").entries[0]
    original = pdf_text(print_issued(post, entry))
    clock.advance(days=40)
    copy = pdf_text(reprint(post, entry.id))
    assert "KOPIJA" not in original
    assert copy.replace("KOPIJA · ", "") == original != copy
    assert [e.event.kind for e in post.journal.about(entry.id)] == ["reprint"]
    amendments.cancel(post, entry.id, "not needed")
    assert "PANAIKINTA" in pdf_text(reprint(post, entry.id))


def test_every_paper_that_a_rule_prescribes_can_be_worded():
    unsaid, papers = set(), 0
    for facts in situations():
        advice = advise({"block": "automatic", "line": "single"} | facts)
        for paper in (paper for parts in advice.authorities for paper in advice.papers(parts)):
            words = {**paper.words, "previous": "known", "line": advice.facts["line"]}
            unsaid |= {(paper.form, choice) for choice in find_form(paper.form).cannot_say(words)}
            papers += 1
    assert papers > 1000
    assert unsaid == set()


@pytest.mark.parametrize("denial", ["no", "NE", "0", "nėra", "not free"])
def test_a_ground_that_says_no_is_not_established(officer, post, denial):
    request = officer.request("2342", "Beržynė", exit_signal="failed")
    denied = replace(request, grounds={"block-section-free": denial})
    assert officer.refused(issue, post, denied).missing_grounds == ("block-section-free",)
