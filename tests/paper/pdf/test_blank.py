from dataclasses import replace
from io import BytesIO

import pdfplumber
import pytest
from pdfminer.pdftypes import resolve1

from budetojas.basics.errors import BadInput
from budetojas.blanks.form import find_form
from budetojas.paper.pdf import blank_layout, typeset
from budetojas.paper.pdf.blank import CANCELLED, COPY, blank_pdf, check_fits
from tests.paper.pdf.blank_inspection import faults, read
from tests.paper.pdf.blank_samples import CONDITION, FORMS, WARNING, filled, patterns

MM = 72 / 25.4
SLIPS = ["E-20", "E-20R", "E-20L"]


def one_copy(blank, *arguments):
    return read(blank_pdf([blank.model_copy(update={"copies": 1})], *arguments))


def with_rows(name, rows):
    return filled(name).model_copy(update={"rows": tuple(rows)})


@pytest.mark.parametrize("name", FORMS)
def test_an_empty_form_is_one_clean_page(name):
    blank = find_form(name).empty()
    [page] = one_copy(blank)
    assert faults([page], blank) == []
    assert page.written == ""


@pytest.mark.parametrize("name", FORMS)
def test_every_strike_pattern_is_one_clean_page(name):
    for words in patterns(find_form(name)):
        blank = filled(name, words)
        [page] = one_copy(blank)
        assert faults([page], blank) == [], words


@pytest.mark.parametrize("name", FORMS)
def test_every_strike_pattern_takes_the_longest_values(name):
    check_fits(filled(name, longest=True))
    for words in patterns(find_form(name)):
        blank = filled(name, words, longest=True)
        pages = one_copy(blank, "A5", (COPY, CANCELLED))
        assert faults(pages, blank) == [], words
        for page in pages:
            assert "KOPIJA·PANAIKINTA·MOKOMASIS" in page.text
            assert "1435mmpločiovėžė" in page.text
            assert min(each.size for each in page.letters) >= 5.5  # the captions
            assert (
                min(each.size for each in page.letters if each.filled and each.text.islower())
                >= 7.5
            )


@pytest.mark.parametrize(("size", "millimetres"), [("A5", (148, 210)), ("A4", (210, 297))])
def test_paper_sizes(size, millimetres):
    blank = filled("E-22R", longest=True)
    pages = one_copy(blank, size)
    assert faults(pages, blank) == []
    for page in pages:
        assert (page.width / MM, page.height / MM) == pytest.approx(millimetres, abs=0.1)
        assert max(letter.right for letter in page.letters) > 0.9 * page.width


def test_every_font_is_embedded():
    with pdfplumber.open(BytesIO(blank_pdf([filled("E-20R"), filled("E-14L")]))) as document:
        resources = [resolve1(page.page_obj.resources["Font"]) for page in document.pages]
        fonts = [resolve1(font) for each in resources for font in each.values()]
        assert len({font["BaseFont"].name.split("+")[1] for font in fonts}) == 3
        assert all("FontFile2" in resolve1(font["FontDescriptor"]) for font in fonts)


@pytest.mark.parametrize("text", ["A&B", "<II>", "<strike>40</strike>", "[a|b] {km:7}", "(\\)"])
def test_markup_stays_text(text):
    slip = filled("E-20", officer=text).model_copy(
        update={"rows": (("", "", "", "", text),), "head_notes": (text,)}
    )
    [page] = one_copy(slip)
    assert page.written.count(text.replace(" ", "")) == 3
    assert not page.strikes


def test_a_stub_that_cannot_share_a_page_gets_its_own():
    stub, sheet = one_copy(filled("E-22R", longest=True))
    assert "LEIDIMOŠAKNELĖ" in stub.text and "РАЗРЕШЕНИЕ" not in stub.text
    assert "РАЗРЕШЕНИЕ" in sheet.text and "ŠAKNELĖ" not in sheet.text


def test_the_certificate_comes_in_two_copies():
    first, second, permit = read(blank_pdf([filled("E-21"), filled("E-13")]))
    assert "TRAUKINIŲEISMOPAŽYMA" in first.text
    assert first.text == second.text
    assert "FormaE-13" in permit.text


def test_the_certificates_headings_are_in_tiers():
    [page] = one_copy(filled("E-21"))

    def first_letter(words):
        return page.letters[page.text.index(words)]

    train, time, hour = map(first_letter, ("TraukinioĮrašas", "išvykimolaikas", "val.min.1234"))
    assert train.baseline > time.baseline > hour.baseline
    assert first_letter("numeris").left < train.left < time.left


@pytest.mark.parametrize("name", [*SLIPS, "E-21"])
def test_an_empty_table_has_rows_to_write_in(name):
    [page] = one_copy(find_form(name).empty())
    edge = min(x0 for x0, _y0, x1, _y1 in page.rules if x0 == x1)
    heights = [y1 - y0 for x0, y0, x1, y1 in page.rules if x0 == x1 == edge]
    assert min(heights[-5:]) >= 7 * MM


def test_a_filled_table_with_no_rows_leaves_no_room_to_add_any():
    [page] = one_copy(with_rows("E-21", ()))
    assert "1234––––Informacija" in page.text


@pytest.mark.parametrize("name", ["E-20", "E-20R"])
def test_200_warnings_paginate(name):
    rows = [(f"{km}+000", *WARNING[1:4], f"Darbai Nr. {km};") for km in range(200)]
    pages = one_copy(with_rows(name, rows))
    assert [fault for page in pages for fault in page.faults()] == []
    assert ["ŠAKNELĖ" in page.text for page in pages] == [True] + [False] * (len(pages) - 1)
    body = ""
    for number, page in enumerate(pages, 1):
        assert f"{number}/{len(pages)}Galiojanuo" in page.text
        heading, rest = page.text.split("12345", 1)
        assert "2341Kilometrai" in heading
        whole_rows, signature = rest.split("Stotiesbudėtojas")
        assert whole_rows.endswith(";") and "OnaŽukauskienė" in signature
        body += whole_rows
    assert body == "".join(map("".join, rows)).replace(" ", "")


@pytest.mark.parametrize("name", SLIPS)
def test_a_long_condition_stays_whole_on_one_sheet(name):
    blank = with_rows(name, [WARNING, (*WARNING[:4], CONDITION), WARNING])
    pages = one_copy(blank)
    assert [fault for page in pages for fault in page.faults()] == []
    assert sum(CONDITION.replace(" ", "") in page.written for page in pages) == 1


def test_a_stub_alone_on_its_page_is_not_counted_as_a_sheet():
    stub, sheet = one_copy(with_rows("E-20R", [(*WARNING[:4], CONDITION)]))
    assert "Lapas" not in stub.text
    assert "Lapas/Лист1/1" in sheet.text


def test_kilometres_break_at_the_dash():
    [page] = one_copy(with_rows("E-20", [("156+536–157+100", *WARNING[1:])]))
    at = page.text.index("156+536–157+100")
    baselines = [letter.baseline for letter in page.letters[at : at + 15]]
    assert len(set(baselines[:8])) == len(set(baselines[8:])) == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: filled("E-13", officer="Ona 漢"), "U\\+6F22"),
        (lambda: with_rows("E-20", [(*WARNING[:4], "漢")]), "U\\+6F22"),
        (lambda: filled("E-22", purpose="labai ilgai " * 600), "does not fit on E-22"),
        (lambda: with_rows("E-20", [WARNING, (*WARNING[:4], CONDITION * 4)]), "does not fit"),
    ],
)
def test_what_cannot_be_printed_is_refused(make, message):
    with pytest.raises(BadInput, match=message):
        check_fits(make())


class TestTheInspectionFinds:
    @pytest.fixture(autouse=True)
    def type_set_afresh(self):
        typeset.rows.cache_clear()
        yield
        typeset.rows.cache_clear()

    def found(self, printed, due=None):
        return " ".join(faults(one_copy(printed), due or printed))

    def test_a_missing_glyph(self):
        assert "no glyph" in self.found(filled("E-13", officer="漢"))

    def test_rows_that_overlap(self, monkeypatch):
        monkeypatch.setattr(typeset.Row, "height", 8)
        assert "overlaps" in self.found(filled("E-22"))

    def test_text_off_the_page(self, monkeypatch):
        monkeypatch.setattr(blank_layout, "_DEPTH", 2000)
        assert "leaves the page" in self.found(filled("E-22R", longest=True))

    def test_text_that_runs_out_of_its_cell(self, monkeypatch):
        monkeypatch.setattr("budetojas.paper.pdf.blank_table.wrapped", lambda text, *_: [text])
        assert "a rule runs through" in self.found(filled("E-20"))

    def test_the_wrong_words_struck(self):
        known, unknown = (filled("E-17", {"previous": each}) for each in ("known", "unknown"))
        assert "the strikes cross" in self.found(known, unknown)

    def test_a_strike_that_stops_short(self, monkeypatch):
        exact = typeset._strikes
        monkeypatch.setattr(typeset, "_strikes", lambda row: [(a, b - 1) for a, b in exact(row)])
        assert "wrongly struck" in self.found(filled("E-15"))

    def test_a_value_cut_off(self, monkeypatch):
        whole = typeset._gap
        monkeypatch.setattr(
            typeset, "_gap", lambda *gap: [replace(box, text=box.text[:9]) for box in whole(*gap)]
        )
        assert "is lost" in self.found(filled("E-13"))
