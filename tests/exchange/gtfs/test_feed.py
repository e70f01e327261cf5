import tracemalloc
from dataclasses import replace
from zipfile import ZipFile

import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.gtfs import limits, read_gtfs
from budetojas.exchange.gtfs.feed import is_feed
from tests.feeds import BOOK, DATES, STOPS, feed_of, listed, tables, trip, zipped


def with_files(path, *names):
    with ZipFile(path, "a") as archive:
        for name in names:
            archive.writestr(name, "")
    return path


@pytest.mark.parametrize("inside", ["", "gtfs/"])
@pytest.mark.parametrize("stray", ["[Content_Types].xml", "mimetype", "__MACOSX/gtfs/stops.txt"])
def test_a_stray_file_does_not_hide_a_feed(tmp_path, inside, stray):
    path = with_files(zipped(tmp_path, tables(), inside), stray)
    assert is_feed(path)
    assert listed(read_gtfs(path, BOOK)) == ["101 08:12-08:14"]


@pytest.mark.parametrize(
    "names", [("[Content_Types].xml", "xl/workbook.xml"), ("mimetype", "content.xml")]
)
def test_a_workbook_is_no_feed(tmp_path, names):
    path = with_files(tmp_path / "book.zip", *names)
    assert not is_feed(path)
    assert not is_feed(with_files(path, "stops.txt"))


@pytest.mark.parametrize(
    "name",
    ["IDS", "CALLS", "STOP_TIMES", "TRIP_LENGTH", "STOPS", "NAMESAKES", "DATES", "PAIRS"],
)
def test_a_feed_past_a_limit_is_refused_by_its_name(read, monkeypatch, name):
    feed = feed_of(
        trip("azu 10:00, here 10:10", "101"),
        trip("twin 10:20, ber 10:35", "101"),
        stops=STOPS + "twin,Mokomoji,,\n",
        calendar_dates=DATES + "all,20261220,2\nall,20261222,2",
    )
    assert listed(read(feed)) == ["101 10:10-10:20"]
    limit = replace(getattr(limits, name), most=1)
    monkeypatch.setattr(limits, name, limit)
    with pytest.raises(BadInput, match=f"^The feed is over the limit for {limit.what}"):
        read(feed)


def test_too_many_files_too_much_text_and_an_endless_row_are_refused(tmp_path, read):
    path = with_files(zipped(tmp_path, tables()), *(f"{n:01000}" for n in range(1000)))
    with pytest.raises(BadInput, match="list of files"):
        read_gtfs(path, BOOK)
    with pytest.raises(BadInput, match="characters in the names"):
        read(feed_of(*[trip(name="x" * 90_000)] * 45))
    with pytest.raises(BadInput, match="row 11: The line is over"):
        read(tables(stops=STOPS + '"\n",' * 30_000))


def test_stops_that_no_train_from_here_reaches_are_not_kept(tmp_path):
    stops = STOPS + "".join(f"{n:0200},Kita,,\n" for n in range(10_000))
    path = zipped(tmp_path, tables(stops=stops))
    tracemalloc.start()
    try:
        read_gtfs(path, BOOK)
        assert tracemalloc.get_traced_memory()[1] < len(stops) / 2
    finally:
        tracemalloc.stop()
