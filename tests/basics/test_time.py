from datetime import UTC, date, datetime, timedelta

import pytest

from budetojas.basics.clock import day_bounds, read_coming, read_day, read_past
from budetojas.basics.errors import BadInput


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("typed", "now", "meant"),
    [
        ("03:05", "2026-12-20T01:10", "2026-12-20T01:05"),
        ("3.05", "2026-12-20T01:05", "2026-12-20T01:05"),
        ("23:55", "2026-12-19T22:05", "2026-12-19T21:55"),  # typed just after midnight
        ("00:05", "2026-12-19T22:06", "2026-12-19T22:05"),
        ("03:30", "2026-10-25T01:10", "2026-10-25T00:30"),  # the second 03:30 is yet to come
        ("03:30", "2026-10-25T01:40", "2026-10-25T01:30"),
        ("03:30", "2026-03-29T02:00", "2026-03-28T01:30"),  # today skipped it
        ("2026-07-01T12:00", "2026-12-20T01:00", "2026-07-01T09:00"),
        ("2026-10-25T03:30+02:00", "2026-12-20T01:00", "2026-10-25T01:30"),
    ],
)
def test_a_typed_time_is_the_latest_such_time(typed, now, meant):
    assert read_past(typed, utc(now)) == utc(meant)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("25:61", "00:00 to 23:59"),
        ("soon", "not a time"),
        ("2026-12-20", "not a time"),
        ("2026-02-30T10:00", "not a time"),
        ("0001-01-01T00:00", "not a time"),
        ("2026-12-21T10:00", "future"),
        ("2026-03-29T03:30", "skip"),
        ("2026-10-25T03:30", "twice"),
    ],
)
def test_an_impossible_time_is_refused_with_its_cause(typed, cause):
    with pytest.raises(BadInput, match=cause):
        read_past(typed, utc("2026-12-20T01:00"))


def test_a_coming_time_may_be_tomorrow():
    assert read_coming("00:30", utc("2026-12-19T21:50")) == utc("2026-12-19T22:30")


@pytest.mark.parametrize(
    ("day", "hours"), [("2026-03-29", 23), ("2026-10-25", 25), ("2026-12-20", 24)]
)
def test_a_local_day_has_its_true_length(day, hours):
    start, end = day_bounds(date.fromisoformat(day))
    assert end - start == timedelta(hours=hours)


def test_a_day_is_read_as_lithuanians_write_it():
    assert read_day("2026.12.20") == read_day("2026 12 20") == date(2026, 12, 20)
    with pytest.raises(BadInput, match="not a date"):
        read_day("9999-12-31")
