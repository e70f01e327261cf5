from datetime import date, timedelta
from itertools import product

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.gtfs.days import common, shifted, without
from budetojas.station.timetable import Calendar
from tests.feeds import DATES, STOPS, feed_of, listed, trip

IN, OUT = "azu 10:00, here 10:10", "here 10:20, ber 10:35"


@pytest.mark.parametrize("trips", [[f"{IN}, {OUT}"], [IN, OUT], [OUT, IN], [IN, IN, OUT]])
def test_two_rows_or_two_trips_are_one_call(read, trips):
    result = read(feed_of(*(trip(stops, "6101") for stops in trips)))
    assert listed(result) == ["6101 10:10-10:20"]
    (call,) = result.timetable.calls
    assert (call.came, call.went, result.left_out) == ("Ąžuolynė", "Beržynė", ())


def test_a_call_on_two_platforms_has_no_track_and_is_named(read):
    feed = feed_of(
        trip("azu 10:00, here2 10:10, here1 10:20, ber 10:35", "1"),
        trip("azu 11:00, here2 11:10, here 11:20, ber 11:35", "3"),
        stops=STOPS + "here1,Mokomoji 1,here,1\n",
    )
    result = read(feed)
    assert [call.track for call in result.timetable.calls] == [None, "2"]
    assert "track is unknown: 1 (t1" in result.left_out[0]


def test_a_loop_calls_twice(read):
    loop = trip(f"{IN}, egl 10:15, {OUT}", "6101")
    assert listed(read(feed_of(loop))) == ["6101 10:10-10:10", "6101 10:20-10:20"]


@pytest.mark.parametrize(
    ("stops", "name", "second"),
    [(OUT, "6103", "6103 -10:20"), ("here 13:11, ber 13:30", "6101", "6101 -13:11")],
)
def test_another_number_or_a_long_wait_is_another_call(read, stops, name, second):
    assert listed(read(feed_of(trip(IN, "6101"), trip(stops, name)))) == ["6101 10:10-", second]


def test_a_departure_takes_on_the_last_arrival(read):
    trips = IN, OUT, "azu 11:00, here 11:10", "here 11:20, ber 11:35"
    result = read(feed_of(*(trip(stops, "6101") for stops in trips)))
    assert listed(result) == ["6101 10:10-10:20", "6101 11:10-11:20"]


def test_trips_are_joined_only_on_the_days_that_both_run(read):
    trips = trip(IN, "6101"), trip(OUT, "6101", service="work")
    result = read(feed_of(*trips, calendar_dates=DATES + "all,20261222,2\nwork,20261226,1"))
    assert [listed(result, day) for day in (20, 21, 22, 26)] == [
        ["6101 10:10-"],
        ["6101 10:10-10:20"],
        ["6101 -10:20"],
        ["6101 10:10-10:20"],
    ]


@pytest.mark.parametrize(
    ("out", "service"), [("here 00:10, ber 00:25", "sun"), ("here 24:10, ber 24:25", "sat")]
)
def test_trips_are_joined_across_midnight(read, out, service):
    first = trip("azu 23:40, here 23:50", "6101", service="sat")
    result = read(feed_of(first, trip(out, "6101", service=service)))
    assert (listed(result, 26), listed(result, 27)) == (["6101 23:50-00:10"], [])


@pytest.mark.parametrize(
    ("stops", "saturday", "sunday"),
    [
        ("azu 23:50, here 00:33-00:35, ber 00:50", [], ["1 00:33-00:35"]),
        ("azu 23:50, here 23:58-00:02, ber 24:15", ["1 23:58-00:02"], []),
        ("azu 23:50, here 23:58, here 00:02, ber 00:15", ["1 23:58-00:02"], []),
    ],
)
def test_times_that_start_again_at_midnight_are_the_next_days(read, stops, saturday, sunday):
    result = read(feed_of(trip(stops, "1", service="sat")))
    assert (listed(result, 26), listed(result, 27)) == (saturday, sunday)
    assert "next day's: 1 (t1" in result.left_out[0]


def test_other_times_that_run_backwards_are_named(read):
    result = read(feed_of(trip("azu 10:30, here 10:10, ber 10:40", "1")))
    assert listed(result) == ["1 10:10-10:10"] and "as written" in result.left_out[0]
    with pytest.raises(BadInput, match="depart before they arrive"):
        read(feed_of(trip("azu 10:00, here 10:20, here 10:10, ber 10:40", "1")))
    with pytest.raises(BadInput, match="all their stops are at this station"):
        read(feed_of(trip("here 10:00, here 12:00", "1")))


def test_calendars_combine_as_their_days_do():
    days = [date(2026, 12, 1) + timedelta(days=n) for n in range(31)]
    calendars = [
        Calendar(weekdays=week, first=days[first], last=last, added=added, removed=removed)
        for week in ((), (1, 2, 3, 4, 5), (5, 6, 7))
        for first, last in ((2, date.max), (8, days[15]), (18, days[25]))
        for added, removed in (((), ()), ((days[4], days[27]), (days[3], days[10], days[24])))
    ]
    for one, other in product(calendars, repeat=2):
        both, rest, later = common(one, other), without(one, other), shifted(one, 1)
        for day in days:
            assert bool(both and both.runs(day)) == (one.runs(day) and other.runs(day))
            assert sum(part.runs(day) for part in rest) == (one.runs(day) and not other.runs(day))
            assert later.runs(day + timedelta(days=1)) == one.runs(day)
