import pytest

from budetojas.basics.errors import BadInput
from budetojas.exchange.gtfs.numbers import number_in_id, number_in_name
from tests.feeds import THROUGH, feed_of, listed, trip

LATER = "azu 15:00, here 15:12-15:14, ber 15:25"
BACK = "ber 09:00, here 09:12-09:14, azu 09:25"


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("6103 Žilvinas", "6103"),
        ("„Žilvinas“ Nr.6103", "6103"),
        ("Žilvinas (6103)", "6103"),
        ("6103-Žilvinas", "6103"),
        ("6103 Žilvinas 2", "6103"),
        ("IC145 Hańcza", "145"),
        ("IC 145 / 144", "145/144"),
        ("IC12", "12"),
        ("7A", None),
        ("147Ч", "147"),
        ("SKA2 33869", "33869"),
        ("39150/1 K71P WŁÓCZYKIJ", "39150/39151"),
        ("33339/40", "33339/33340"),
        ("6100/01", "6100/6101"),
        ("145/12", "145/12"),
        ("M7 BELIANSKY EXPRESS", None),
        ("Vilnius 08:15", None),
        ("6103 6105", None),
        ("IC145 Aušra 2", None),
        ("1234567 Aušra 2", None),
    ],
)
def test_the_number_in_a_name(name, number):
    assert number_in_name(name) == number


@pytest.mark.parametrize("id_", ["6101", "IC6101", "C-6101", "6101_20261221", "6101_2026-12-21"])
def test_the_number_in_an_id(id_):
    assert number_in_id(id_) == "6101"


@pytest.mark.parametrize("id_", ["t101", "T101", "trip_101", "000101", "2024_2025_128", "1285959"])
def test_an_id_that_holds_none(id_):
    assert number_in_id(id_) is None


def test_a_named_train_keeps_its_number_and_not_its_lines(read):
    result = read(feed_of(trip(name="6103 Žilvinas"), trip(LATER, "Aušra 6105"), line="7"))
    assert listed(result) == ["6103 08:12-08:14", "6105 15:12-15:14"]
    assert result.left_out == ()


@pytest.mark.parametrize(
    ("line", "trips"),
    [
        ("701", [trip(), trip(LATER)]),
        ("701", [trip(), trip(LATER, service="work")]),
        ("701", [trip(service="sat"), trip(BACK, service="sun")]),
        ("701", [trip(), trip("azu 09:00, ber 09:25", "6103")]),
        ("7", [trip(service="sat"), trip(LATER, service="sun")]),
        ("7", [trip("azu 08:00, here 08:10"), trip("here 08:20, azu 08:30")]),
        ("7", [trip(), trip("azu 09:00, ber 09:25"), trip("azu 10:00, ber 10:25")]),
        ("7", [trip(name="7"), trip(LATER, "7")]),
        ("", [trip(name="S1"), trip(LATER, "S1")]),
    ],
)
def test_a_lines_number_is_given_to_no_train(read, line, trips):
    with pytest.raises(BadInput, match=r"only number is a line's.*t1"):
        read(feed_of(*trips, line=line))


def test_a_route_may_be_one_train(read):
    retimed = trip("azu 08:20, here 08:32-08:34, ber 08:45", service="sun")
    result = read(feed_of(trip(service="work"), retimed, line="17"))
    assert listed(result, 20) + listed(result, 21) == ["17 08:32-08:34", "17 08:12-08:14"]
    halves = trip("azu 08:00, here 08:10"), trip("here 08:20, ber 08:30")
    assert listed(read(feed_of(*halves, line="6101"))) == ["6101 08:10-08:20"]
    assert len(listed(read(feed_of(trip(), trip(BACK), line="42/41")))) == 2


def test_a_short_number_that_the_feed_gives_two_trains_is_named(read):
    result = read(feed_of(trip(name="7"), trip(LATER, "7")))
    assert len(listed(result)) == 2
    assert "may be a line's: 2 (t1 “7”, t2 “7”)" in result.left_out[0]


@pytest.mark.parametrize("line", ["", "7"])
def test_a_number_from_the_id_is_taken_and_named(read, line):
    result = read(feed_of(trip(id_="6101"), trip(BACK, id_="6102"), line=line))
    assert listed(result) == ["6101 08:12-08:14", "6102 09:12-09:14"]
    (sentence,) = result.left_out
    assert "taken from trip_id: 2" in sentence


@pytest.mark.parametrize(
    "trips",
    [
        [trip(id_="12")],
        [trip(id_="1001"), trip(LATER, id_="1002")],
        [trip(id_="101"), trip("azu 09:00, ber 09:25", id_="1")],
        [trip(id_="4711"), trip("azu 09:00, ber 09:25", "6103", id_="4712")],
        [trip(THROUGH, id_="2026_1"), trip(LATER, id_="2026_2")],
    ],
)
def test_a_serial_is_no_train_number(read, trips):
    with pytest.raises(BadInput, match="give no train number"):
        read(feed_of(*trips))


def test_a_train_that_is_called_a_bus_is_named(read):
    (sentence,) = read(feed_of(trip(name="23205 SKA2 BUS"))).left_out
    assert "they are buses: 1 (t1" in sentence
