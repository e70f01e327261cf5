from datetime import date, timedelta

import pytest
from pydantic import ValidationError

from budetojas.basics.clock import local
from budetojas.station.timetable import Calendar, Call, Timetable

SUNDAY, MONDAY = date(2026, 12, 20), date(2026, 12, 21)
SPRING, AUTUMN = date(2026, 3, 29), date(2026, 10, 25)


def at(hours, minutes=0):
    return timedelta(hours=hours, minutes=minutes)


def times(timetable, day):
    return [f"{local(call.at):%H:%M%z}" for call in timetable.on(day)]


def leaving(*offsets, zone=None, **calendar):
    calls = (Call(train=str(n), departs=offset) for n, offset in enumerate(offsets, 1))
    return Timetable.of(((Calendar(**calendar), call) for call in calls), zone)


def test_a_call_past_midnight_belongs_to_the_next_calendar_day():
    timetable = leaving(at(25, 10), at(9), at(0), at(49), weekdays=(7,))
    assert times(timetable, SUNDAY) == ["00:00+0200", "09:00+0200"]
    assert times(timetable, MONDAY) == ["01:10+0200"]
    assert times(timetable, MONDAY + timedelta(days=1)) == ["01:00+0200"]


def test_a_stop_over_midnight_is_listed_once_on_the_day_of_its_arrival():
    call = Call(train="42/41", arrives=at(23, 55), departs=at(24, 5))
    (planned,) = Timetable.daily([call]).on(SUNDAY)
    assert local(planned.arrives).date() == SUNDAY
    assert planned.departs - planned.arrives == at(0, 10)


def test_a_feeds_times_count_from_twelve_hours_before_noon():
    spring = leaving(at(0, 30), at(2), at(8), zone="Europe/Vilnius", first=SPRING, last=SPRING)
    assert times(spring, SPRING - timedelta(days=1)) == ["23:30+0200"]
    assert times(spring, SPRING) == ["01:00+0200", "08:00+0300"]
    autumn = leaving(at(2, 30), at(3, 15), at(8), zone="Europe/Vilnius")
    assert times(autumn, AUTUMN) == ["03:30+0300", "03:15+0200", "08:00+0200"]


def test_a_feed_in_another_zone_is_shown_by_vilnius_days():
    timetable = leaving(at(23, 30), zone="Europe/Warsaw", weekdays=(7,))
    assert (times(timetable, SUNDAY), times(timetable, MONDAY)) == ([], ["00:30+0200"])


def test_a_tables_times_are_what_the_clocks_show():
    timetable = leaving(at(2), at(3, 30), at(8))
    assert times(timetable, SPRING) == ["02:00+0200", "04:30+0300", "08:00+0300"]
    assert times(timetable, AUTUMN) == ["02:00+0300", "03:30+0300", "08:00+0200"]


def test_no_train_departs_before_it_arrives_in_the_skipped_hour():
    (call,) = Timetable.daily([Call(train="1", arrives=at(3, 55), departs=at(4, 5))]).on(SPRING)
    assert call.departs == call.arrives


def test_exceptions_outrank_the_week():
    timetable = leaving(at(8), weekdays=(1,), added=(SUNDAY,), removed=(MONDAY,))
    days = (SUNDAY, MONDAY, MONDAY + timedelta(days=7))
    assert [len(timetable.on(day)) for day in days] == [1, 0, 1]


@pytest.mark.parametrize(
    "call",
    [
        {"train": "1"},
        {"train": "IC", "departs": at(8)},
        {"train": "1", "arrives": at(9), "departs": at(8)},
    ],
)
def test_an_impossible_call_cannot_be_built(call):
    with pytest.raises(ValidationError):
        Call(**call)
