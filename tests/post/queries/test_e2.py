"""The E-2 page and the other registers, with their corrections."""

from datetime import date, timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.output.print_entries import print_register, reprint
from budetojas.post.post import Remarks
from budetojas.post.queries.journal_pages import day_register, e2_page, train_register
from budetojas.post.recording import amendments
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.working import dispatcher_order
from tests.officer import pdf_text

TODAY = date(2026, 12, 20)


def trains(post, day=TODAY):
    return [row for row in e2_page(post, day) if row.track]


def test_a_visit_is_one_row_with_the_ten_columns(post, officer, clock):
    officer.hear("left", "2341", "Beržynė")
    clock.advance(minutes=9)
    officer.arrive("2341", "Beržynė", wagons=52, mass=3200)
    officer.issue("2341", "Ąžuolynė", exit_signal="failed")
    clock.advance(minutes=6)
    officer.depart("2341", "Ąžuolynė", note="vėluoja")
    clock.advance(minutes=12)
    officer.hear("reached", "2341")
    (row,) = trains(post)
    assert row.cells()[1:9] == ["2341", "03:00", "03:09", "2", "03:15", "03:27", "52", "3200"]
    assert row.cells()[9] == "Beržynė → Ąžuolynė; E-15 Nr. 1; vėluoja"


def test_a_train_over_midnight_stays_on_the_day_that_it_left(post, officer, clock):
    clock.advance(hours=20, minutes=55)
    officer.depart("2341", "Ąžuolynė")
    clock.advance(minutes=10)
    officer.hear("reached", "2341")
    assert trains(post)[0].cells()[5:7] == ["23:55", "00:05"]
    assert trains(post, TODAY + timedelta(days=1)) == []


def test_a_corrected_entry_shows_struck_beside_its_correction(post, officer, clock):
    wrong = officer.arrive("2431", "Beržynė").entry
    officer.arrive("2343", "Beržynė", "3")
    clock.advance(minutes=20)
    right = wrong.event.model_copy(update={"train": "2341"})
    amendments.correct(post, wrong.id, right, Remarks(reason="typo"))
    rows = trains(post)
    assert [(r.train, r.struck, r.cells()[3]) for r in rows] == [
        ("2431", True, "03:00"),
        ("2341", False, "03:00"),
        ("2343", False, "03:00"),
    ]
    assert "corrected 2026-12-20 03:20 Vardenė Pavardenė" in rows[1].cells()[9]
    assert post.state.tracks["2"] == ["2341"]
    assert post.entry(wrong.id) == wrong


def test_a_correction_takes_effect_in_the_place_of_what_it_corrects(post, officer):
    wrong = officer.arrive("2341", "Beržynė", "3").entry
    officer.depart("2341", "Ąžuolynė")
    amendments.correct(
        post, wrong.id, wrong.event.model_copy(update={"track": "2"}), Remarks(reason="typo")
    )
    assert post.state.track_of("2341") is None


def test_an_entry_is_corrected_once_and_with_a_reason(post, officer):
    entry = officer.arrive("2341", "Beržynė").entry
    with pytest.raises(BadInput, match="empty"):
        amendments.strike(post, entry.id, " ")
    amendments.strike(post, entry.id, "never came")
    with pytest.raises(BadInput, match="already"):
        amendments.strike(post, entry.id, "again")


def test_a_train_is_found_on_any_day(post, officer, clock):
    officer.arrive("2341", "Beržynė")
    officer.arrive("2343", "Beržynė", "3")
    clock.advance(days=3)
    officer.move("2341", "Beržynė", "Ąžuolynė")
    assert [row.cells[:2] for row in train_register(post, "2341").rows] == [
        ("2026-12-20", "2341"),
        ("2026-12-23", "2341"),
    ]


def test_each_register_lists_its_own(post, officer):
    post.record(dispatcher_order("41", "Praleisti 2341"))
    officer.working("Eglynė", "telephone", order="42")
    officer.issue("2341", "Ąžuolynė", exit_signal="failed", by="radio-order")
    asked = officer.phone("ask", "2342", "Eglynė")
    amendments.read_back(post, asked.id, "Kaimynas")
    amendments.strike(post, asked.id, "wrong train")

    def rows(name):
        return day_register(post, name, TODAY).rows

    assert [row.cells[1] for row in rows("orders")] == ["41", "42", "12"]
    assert "Leidžiu traukinio Nr. 2341" in rows("radio-orders")[0].cells[3]
    (gram,) = rows("telephonograms")
    assert gram.struck
    assert gram.cells[3].endswith("read back: Kaimynas; VOID: wrong train")


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        ("A&B <strike>40</strike> kelias <II>", "A&B <strike>40</strike> kelias <II>"),
        ("gerai 🚂", "gerai [U+1F682]"),
        ("eilutė\n" * 250 + "galas", "galas"),
    ],
)
def test_a_remark_stays_text_on_paper_however_long(post, officer, note, printed):
    officer.arrive("2341", "Beržynė", note=note)
    text = " ".join(pdf_text(print_register(post, "e2", TODAY)).split())
    assert printed in text
    assert "Traukinių eismo žurnalas E-2" in text


def test_a_handover_lists_what_is_open_and_prints(post, officer):
    officer.working("Eglynė", "closed", order="9")
    officer.arrive("3402", "Liepynė", "3")
    officer.issue("8301", "Ąžuolynė", run="returning")
    entry = take_over(post, "Vardenis Pavardenis")
    text = pdf_text(reprint(post, entry.id))
    for words in (
        "Eglynė: eismas nutrauktas, įsakymas Nr. 9",
        "3 kelyje stovi 3402",
        "Galioja: ",
        "įteikta traukinio Nr. 8301 mašinistui",
        "Vardenė Pavardenė",
        "Vardenis Pavardenis",
    ):
        assert words in text
    assert post.state.officer == "Vardenis Pavardenis"
