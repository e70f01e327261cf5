from datetime import UTC, datetime

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.tables.cells import (
    read_end,
    read_kilometre,
    read_speed,
    read_start,
    read_yes,
)


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


@pytest.mark.parametrize(
    "text",
    ["56+536", "56 + 536", "56,536", "56.536", "56,5360", "km 56+536", "56 km 536 m", "5,6536E+01"],
)
def test_kilometre_spellings(text):
    assert read_kilometre(text) == 56.536


@pytest.mark.parametrize("text", ["", "56+5", "56+53", "56-57", "-5", "56,5361", "1,234.5", "nan"])
def test_doubtful_kilometres_are_refused(text):
    with pytest.raises(BadInput, match="not a kilometre"):
        read_kilometre(text)


@pytest.mark.parametrize(
    ("text", "speed"),
    [
        *((text, 40) for text in ("40", "40,0", "40.00", "40 km/h", "40KM/VAL.", "40\xa0km/h")),
        ("5", 5),
        ("200", 200),
        *((text, None) for text in ("", " ", "-", "–", "—")),
    ],
)
def test_speeds(text, speed):
    assert read_speed(text) == speed


@pytest.mark.parametrize("text", ["0", "4", "201", "-40", "40,5", "40/60", "40 mph", "lėtai"])
def test_bad_speeds(text):
    with pytest.raises(BadInput, match="from 5 to 200"):
        read_speed(text)


@pytest.mark.parametrize(
    "text",
    [
        "2026-12-20T08:00",
        "2026-12-20 08:00:00",
        "2026-12-20T08:00:00.000+02:00",
        "2026-12-20 08:00 +0200",
        "2026-12-20T06:00Z",
        "2026-12-20 06:00 UTC",
        "2026-12-20T01:00-05:00",
        "2026.12.20 08:00",
        "2026/12/20 8:00",
        "2026 12 20 08:00",
        "2026–12–20, 8.00 val.",
        "20.12.2026 8.00",
        "20/12/2026 08:00",
        "12/20/2026 8:00 AM",
        "2026 m. gruodžio 20 d. 8 val.",
        "2026 M. GRUODZIO MĖN. 20 D. 8 VAL. 00 MIN.",
        "20 Dec 2026 08:00",
        "December 20, 2026 8 am",
    ],
)
def test_spellings_of_one_moment(text):
    assert read_start(text) == read_end(text) == utc(2026, 12, 20, 6)


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2026-07-01 08:00", utc(2026, 7, 1, 5)),
        ("2026-12-31 24:00", utc(2026, 12, 31, 22)),
        ("2026-12-20 00:00", utc(2026, 12, 19, 22)),
        ("2026-12-20 12:30 AM", utc(2026, 12, 19, 22, 30)),
        ("2026-12-20 5:30 PM", utc(2026, 12, 20, 15, 30)),
        ("01.02.2026 08:00", utc(2026, 2, 1, 6)),
        ("02/02/2026 08:00", utc(2026, 2, 2, 6)),
        ("26.12.26 08:00", utc(2026, 12, 26, 6)),
        ("2026-10-25 03:30+03:00", utc(2026, 10, 25, 0, 30)),
    ],
)
def test_moments(text, moment):
    assert read_end(text) == moment


def test_a_date_alone_covers_its_whole_day_even_one_of_25_hours():
    assert read_start("2026-10-25") == utc(2026, 10, 24, 21)
    assert read_end("2026 m. spalio 25 d.") == utc(2026, 10, 25, 22)


@pytest.mark.parametrize("text", ["", "–", "iki atšaukimo", "IKI ATSAUKIMO", "until cancelled"])
def test_no_end_is_not_a_start(text):
    assert read_end(text) is None
    with pytest.raises(BadInput, match="not a date"):
        read_start(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01/02/2026", "2026-01-02 or 2026-02-01"),
        ("01-02-2026 08:00", "2026-01-02 or 2026-02-01"),
        ("20.12.26", "2020-12-26 or 2026-12-20"),
        ("2026-10-25 03:30", "comes twice"),
        ("2026-03-29 03:30", "clocks skip"),
        ("46376,33", "day number"),
        ("2026-02-30", "not a date"),
        ("1999-12-20", "not a date"),
        ("2026 m. rug 20 d.", "not a date"),
        ("2026-12-20 24:01", "not a date"),
        ("2026-12-20 08:60", "not a date"),
        ("2026-12-20 8", "not a date"),
        ("2026-12-20 13:00 AM", "not a date"),
        ("2026-12-20 08:00-12:00", "not a date"),
        ("12-20 08:00", "not a date"),
        ("12.20 8.00", "not a date"),
        ("12.20 10.00", "not a date"),
        ("10.12 20 val.", "not a date"),
        ("26.12 26", "not a date"),
        ("08:00", "not a date"),
        ("²²²²-12-20", "not a date"),
    ],
)
def test_doubtful_moments_are_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        read_end(text)


def test_yes_and_no():
    assert [read_yes(text) for text in ("Taip", "TRUE", "x", "1")] == [True] * 4
    assert [read_yes(text) for text in ("", "-", "ne", "False", "0")] == [False] * 5
    with pytest.raises(BadInput, match="taip or ne"):
        read_yes("gal")
