import tracemalloc
from datetime import date, timedelta

import pytest

from budetojas.basics.clock import hhmm
from budetojas.basics.errors import BadInput
from budetojas.exchange.gtfs import feed, read_gtfs
from budetojas.station.book_files import book_text, read_book
from tests.feeds import BOOK, CALENDAR, DATES, STOPS, THROUGH, tables, zipped

DAY = date(2026, 12, 20)


def sides(result):
    return {call.train: (call.came, call.went) for call in result.timetable.on(DAY)}


def test_a_zip_a_zipped_folder_and_a_folder_give_the_same(tmp_path, read):
    timetable = read(tables()).timetable
    (call,) = timetable.on(DAY)
    assert (call.train, hhmm(call.arrives), hhmm(call.departs)) == ("101", "08:12", "08:14")
    assert read_gtfs(zipped(tmp_path, tables(), "gtfs/"), BOOK).timetable == timetable
    for name, text in tables().items():
        header, *rows = text.splitlines()
        untidy = "\r\n".join([header.replace(",", ", "), "", *reversed(rows)])
        (tmp_path / f"{name}.txt").write_bytes(untidy.encode("utf-8-sig"))
    assert read_gtfs(tmp_path, BOOK).timetable == timetable


def test_trains_start_and_end_at_platforms_under_the_station(read):
    feed = tables({"1": "here2 08:00, azu 08:12", "2": "azu 24:58, here9 25:10"})
    calls = read(feed).timetable.on(DAY)
    assert [(c.train, hhmm(c.at), c.track) for c in calls] == [
        ("2", "01:10", None),
        ("1", "08:00", "2"),
    ]
    assert calls[0].departs is calls[1].arrives is None


def test_a_train_passes_where_no_one_gets_on_or_off(read):
    feed = tables({"1": "azu 08:00, here 08:12, ber 08:20"})
    assert not read(feed).timetable.calls[0].passes
    times = feed["stop_times"].replace("sequence", "sequence,pickup_type,drop_off_type")
    assert (
        read(feed | {"stop_times": times.replace("here,10", "here,10,1,1")})
        .timetable.calls[0]
        .passes
    )


@pytest.mark.parametrize(
    ("calendar", "dates", "runs"),
    [(CALENDAR, "all,20261220,2", [0, 1]), (None, "all,20261220,1", [1, 0])],
)
def test_calendar_dates_mend_the_calendar_or_stand_alone(read, calendar, dates, runs):
    timetable = read(tables(calendar=calendar, calendar_dates=DATES + dates)).timetable
    assert [len(timetable.on(DAY + timedelta(days=n))) for n in (0, 1)] == runs


def test_the_number_is_the_trips_or_else_the_routes(read):
    routes = "route_id,route_short_name\nrail,42/41\n"
    feed = tables({"": THROUGH, "IC 145": THROUGH, "0077": THROUGH}, routes=routes)
    assert set(sides(read(feed))) == {"42/41", "145", "77"}


def test_trips_that_are_left_out_are_named_with_the_cause(read):
    feed = tables(
        dict.fromkeys(["1", "Aušra", "3", "4"], THROUGH)
        | {"5": "azu 09:00, here 09:09, ber 09:20"},
        frequencies="trip_id,headway_secs\nt3,600\n",
    )
    feed["routes"] += "bus,7,3\n"
    feed["trips"] = feed["trips"].replace("rail,all,t4", "bus,all,t4")
    feed["stop_times"] = feed["stop_times"].replace("09:09:00", "")
    result = read(feed)
    assert list(sides(result)) == ["1"]
    causes = {"t2 “Aušra”": "number", "t3": "frequencies", "t4": "not trains", "t5": "no time"}
    for sentence, (trip, cause) in zip(result.left_out, causes.items(), strict=True):
        assert trip in sentence and cause in sentence


def test_neighbours_are_worked_out_where_the_feed_shows_them(read):
    trips = {
        "1": "azu 08:00, here 08:10, halt 08:15, ber 08:20, far 09:00",
        "2": "far 09:00, here 10:00, other 11:00",
        "3": "here 12:00, halt 12:05",
        "4": "here 13:00, other 13:30, halt 14:00, egl 14:30, here 15:00",
    }
    assert sides(read(tables({"1": trips["1"], "2": trips["2"], "3": trips["3"]}))) == {
        "1": ("Ąžuolynė", "Beržynė"),
        "2": ("Beržynė", None),
        "3": (None, "Beržynė"),
    }
    ring = read(tables({"4": trips["4"]})).timetable.on(DAY)
    assert [(call.came, call.went) for call in ring] == [(None, None), ("Eglynė", None)]


def test_a_stop_that_two_lines_reach_tells_nothing(read):
    trips = {
        "1": "here 08:00, azu 08:10, far 09:00",
        "2": "here 08:00, egl 08:10, far 09:00",
        "3": "here 08:00, far 09:00",
    }
    assert sides(read(tables(trips)))["3"] == (None, None)


def test_a_neighbour_on_the_other_gauge_needs_the_track(read):
    stops = STOPS.replace("Mokomoji", "Marijampolė") + "v,Vinčai,,\nkr,Kazlų Rūda,,\n"
    trips = {
        "1": "here 08:00, v 08:10, kr 08:20",
        "2": "here 09:00, kr 09:20",
        "3": "here2 10:00, kr 10:20",
    }
    found = sides(read(tables(trips, stops=stops), read_book(book_text("marijampole"))))
    assert [went for _came, went in found.values()] == ["Vinčai", None, "Vinčai"]


@pytest.mark.parametrize("stop", ["azu", "AZUOLYNE", "Ąžuolynė st."])
def test_a_stop_is_chosen_by_name_or_id(read, stop):
    assert read(tables(), stop=stop).stop == "Ąžuolynė"


def test_an_unknown_stop_lists_the_near_ones(read):
    with pytest.raises(BadInput, match=r"nearest: Tolimoji \(far\)"):
        read(tables(), stop="Tolimojy")
    with pytest.raises(BadInput, match="no train"):
        read(tables(stops=STOPS + "twin,Mokomoji,,\n"), stop="twin")


@pytest.mark.parametrize(
    ("table", "sound", "broken", "row"),
    [
        ("stop_times", "08:25:00,08", "08:65:00,08", 4),
        ("stop_times", "08:14:00", "08:11:00", 3),
        ("stop_times", "ber,11", "nowhere,11", 4),
        ("stop_times", "ber,11", "ber,10", 4),
        ("stop_times", "ber,11", "ber,x", 4),
        ("stop_times", "ber,11", "ber", 4),
        ("stop_times", "ber,11", '"ber,11', 4),
        ("stop_times", "ber,11", "b" * 200_000, 4),
        ("stop_times", "t1,08:12", "t9,08:12", 3),
        ("stop_times", "stop_id", "stop", 1),
        ("stops", "Kita", "Kita, toli,a", 10),
        ("stops", "Eglynė", "Eglyn\ufffd", 7),
        ("trips", "all", "never", 2),
        ("trips", "rail", "air", 2),
        ("calendar", "20261231", "20261331", 2),
        ("calendar", "all,1", "all,yes", 2),
        ("agency", "Europe/Vilnius", "Europe", 2),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_names_its_file_and_row(read, table, sound, broken, row):
    feed = tables()
    with pytest.raises(BadInput, match=rf"\n{table}\.txt, row {row}: "):
        read(feed | {table: feed[table].replace(sound, broken)})


@pytest.mark.parametrize("table", ["stops", "trips", "stop_times", "calendar"])
def test_a_missing_table_is_named(read, table):
    with pytest.raises(BadInput, match=f"has no {table}.txt"):
        read({name: text for name, text in tables().items() if name != table})


def test_a_cut_zip_is_refused(tmp_path):
    path = zipped(tmp_path, tables())
    path.write_bytes(path.read_bytes()[:-40])
    assert feed.is_feed(path)
    with pytest.raises(BadInput, match="damaged"):
        read_gtfs(path, BOOK)


def test_a_feed_past_the_limit_is_refused_before_it_is_read(read, monkeypatch):
    monkeypatch.setattr("budetojas.exchange.gtfs.feed.UNPACKED_LIMIT", 10_000)
    shares = []
    with pytest.raises(BadInput, match="limit of 1 GB"):
        read(tables(shapes="0" * 10_000), progress=shares.append)
    assert shares == []


def test_a_big_feed_is_streamed_with_progress(tmp_path):
    feed = tables()
    feed["stop_times"] += "".join(f"{n:0100},08:00:00,08:00:00,far,1\n" for n in range(25_000))
    path, shares = zipped(tmp_path, feed), []
    tracemalloc.start()
    try:
        read_gtfs(path, BOOK, progress=shares.append)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < len(feed["stop_times"]) / 3
    assert shares == sorted(shares) and shares[-1] == 1
    assert any(0.1 < share < 0.4 for share in shares)
