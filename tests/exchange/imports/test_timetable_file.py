from datetime import date, time, timedelta

import pytest
from openpyxl import Workbook

from budetojas.basics.errors import BadInput
from budetojas.basics.shipped import shipped
from budetojas.exchange.imports.timetable_cells import read_offset, read_weekdays
from budetojas.exchange.imports.timetable_file import read_timetable
from budetojas.station.book_files import book_text, read_book
from budetojas.station.timetable import Calendar, Call

HEADER = "train;arrives;departs;from;to;track;days;valid from;valid until\n"


def at(hours, minutes=0):
    return timedelta(hours=hours, minutes=minutes)


@pytest.fixture
def read(tmp_path):
    def read_text(text, station="mokomoji", encoding="utf-8"):
        (path := tmp_path / "t.csv").write_text(text, encoding)
        return read_timetable(path, read_book(book_text(station)))

    return read_text


def test_the_example_holds_for_the_training_station(read):
    timetable = read(shipped("data/examples/timetable.csv").read_text("utf-8"))
    trains = [call.train for call in timetable.on(date(2026, 12, 20))]
    assert trains == ["2341", "6102", "42/41", "2348"]


def test_an_offices_file_is_read(read):
    timetable = read(
        "Tvarkaraštis\n\nNr.;Traukinio Nr.;Atvyksta;Išvyksta;Iš;Į;Kelias;Dienos;Galioja nuo;Iki\n"
        "1;42 / 41;23.55;0:05;azuolynes;BERŽYNĖ;2,0;I–V;2026.12.01;2026.12.31\n",
        encoding="cp1257",
    )
    (service,) = timetable.services
    first, last = date(2026, 12, 1), date(2026, 12, 31)
    assert service.calendar == Calendar(weekdays=(1, 2, 3, 4, 5), first=first, last=last)
    ends = {"came": "Ąžuolynė", "went": "Beržynė", "track": "2"}
    assert service.calls == (Call(train="42/41", arrives=at(23, 55), departs=at(24, 5), **ends),)


@pytest.mark.parametrize(
    ("row", "arrives", "departs", "passes"),
    [
        ("1;;08:00;Mokomoji;Eglynė", None, at(8), False),
        ("1;08:00;–;Eglynė", at(8), None, False),
        ("1;08:00;08:00", at(8), at(8), True),
        ("1;;08:00;Eglynė;Pušynė", at(8), at(8), True),
    ],
)
def test_a_train_starts_ends_or_passes(read, row, arrives, departs, passes):
    (call,) = read(HEADER + row).calls
    assert (call.arrives, call.departs, call.passes) == (arrives, departs, passes)


def test_every_fault_is_named_by_its_row(read):
    rows = ["x;8:00", "1;8:61", "1", "1;8:10;8:05", "1;8:00;;Roma", "1;8:00;;;;9", "1;8:00;;;;;8"]
    with pytest.raises(BadInput) as error:
        read(HEADER + "\n".join([*rows, "1;8:00;;;;;;2026-12-02;2026-12-01", "1;8:00"]))
    columns = ["train", "arrives", "departs", "departs", "from", "track", "days", "valid until"]
    faults = str(error.value).splitlines()[1:]
    for number, (fault, column) in enumerate(zip(faults, columns, strict=True), 2):
        assert fault.startswith(f"Row {number}, {column}")


def test_numbers_may_come_in_a_spreadsheets_dress(read):
    (call,) = read(HEADER + "2,341E+03;8:00;;;;3E+00").calls
    assert (call.train, call.track) == ("2341", "3")


def test_a_header_alone_is_refused(read):
    with pytest.raises(BadInput, match="no trains"):
        read(HEADER)


def test_the_track_must_have_the_gauge_of_the_section(read):
    assert read(HEADER + "1;8:00;;Jiesia", "kaunas").calls[0].came == "Jiesia"
    with pytest.raises(BadInput, match="to Šeštokai is 1435 mm, not 1520 mm"):
        read(HEADER + "1;8:00;;Šeštokai;;1", "marijampole")


def test_a_workbooks_time_cells_are_read(tmp_path):
    workbook = Workbook()
    page = workbook.active
    page.append(["train", "arrives", "departs"])
    page.append([1, time(8, 4, 59, 999000), at(25, 10)])
    page.append([2, time(0), 1.05])
    page["C3"].number_format = "h:mm"
    workbook.save(path := tmp_path / "t.xlsx")
    calls = read_timetable(path, read_book(book_text("mokomoji"))).calls
    times = [(call.arrives, call.departs) for call in calls]
    assert times == [(at(8, 5), at(25, 10)), (at(0), at(25, 12))]


@pytest.mark.parametrize("text", ["20:05", "20.05", "20:05:00", "8:05 PM", "20 val. 05 min."])
def test_spellings_of_a_time(text):
    assert read_offset(text) == at(20, 5)


@pytest.mark.parametrize("text", ["8", "8.5", "0.25", "0,3368", "48:00", "13:00 pm", "8:00-9:00"])
def test_a_doubtful_time_is_refused(text):
    with pytest.raises(BadInput, match=text):
        read_offset(text)


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        ("1234567", ["", "Kasdien", "1-7", "daily"]),
        ("12345", ["darbo dienomis", "1 – 5", "12345", "I-V", "Pr.-Pn.", "Mon-Fri", "12345--"]),
        ("67", ["6,7", "6.7", "savaitgaliais", "Št ir Sk", "67,0"]),
        ("1567", ["5-1", "1, 5-7", "1---567"]),
    ],
)
def test_spellings_of_days(days, texts):
    assert {read_weekdays(text) for text in texts} == {tuple(map(int, days))}


@pytest.mark.parametrize("text", ["0", "8", "1-8", "1111100", "2026-01-05", "išskyrus 7", ","])
def test_doubtful_days_are_refused(text):
    with pytest.raises(BadInput, match="not a list of days"):
        read_weekdays(text)
