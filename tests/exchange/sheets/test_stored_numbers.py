import pytest

from budetojas.exchange.sheets.sheet import Unreadable
from budetojas.exchange.sheets.stored_numbers import (
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    iso_text,
    number_text,
    read_format,
)


@pytest.mark.parametrize(
    ("code", "kind", "decimals"),
    [
        ("General", "number", 0),
        ('#,##0.000 "km";[Red]-0.0', "number", 3),
        (r"0.0#\ \k\m", "number", 1),
        ("0.00E+00", "number", 0),
        ('0 "%"', "number", 0),
        ("0.0%", "percent", 0),
        (r"[$-x-sysdate]dddd\,\ mmmm\ dd\,\ yyyy", "date", 0),
        ('YYYY "metais" MM DD;@', "date", 0),
        ("yyyy-mm-dd hh:mm", "moment", 0),
        ("h:mm AM/PM", "time", 0),
        ("[HH]:MM", "duration", 0),
    ],
)
def test_format_codes(code, kind, decimals):
    assert read_format(code) == (kind, decimals)


def test_days_count_from_the_workbooks_epoch():
    day = NumberFormat("date")
    assert number_text(46376, day, EPOCH_1900) == "2026-12-20"
    assert number_text(46376 - 1462, day, EPOCH_1904) == "2026-12-20"
    assert number_text(40, day, EPOCH_1900) == "1900-02-09"
    assert isinstance(number_text(1e9, day, EPOCH_1900), Unreadable)


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("2026-12-20", "2026-12-20"),
        ("2026-12-20T08:00:00Z", "2026-12-20 08:00:00"),
        ("08:05:00", "08:05:00"),
        ("P1DT01H30M00S", "25:30:00"),
    ],
)
def test_iso_values_without_a_format(stored, text):
    assert iso_text(stored, NumberFormat(), EPOCH_1900) == text
