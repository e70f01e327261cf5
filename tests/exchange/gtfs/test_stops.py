import pytest

from budetojas.basics.errors import BadInput
from tests.feeds import feed_of, listed, trip

HERE, NEAR, FAR = "54.5,23.3", "54.501,23.301", "55.5,23.3"
FIRST, SECOND = "101 08:10-08:10", "103 09:10-09:10"


def two_stops(one, other, route="rail"):
    """Train 101 calls at `a`, and 103 at `b`."""
    return feed_of(
        trip("azu 08:00, a 08:10, ber 08:20", "101"),
        trip("azu 09:00, b 09:10, ber 09:20", "103", route=route),
        stops=f"stop_id,stop_name,stop_lat,stop_lon\nazu,Az,,\nber,Be,,\na,{one}\nb,{other}\n",
    )


@pytest.mark.parametrize(
    "name", ["MOKOMOJI", "Mokomoji st.", "Mokomoji (2 peronas)", "Mokomoji platform 2"]
)
def test_all_platforms_of_one_name_are_taken(read, name):
    result = read(two_stops(f"Mokomoji,{HERE}", f"{name},{NEAR}"))
    assert (listed(result), result.left_out) == ([FIRST, SECOND], ())


def test_stops_with_no_position_are_taken_together_and_named(read):
    result = read(two_stops("Mokomoji,,", "Mokomoji,0,0"))
    assert listed(result) == [FIRST, SECOND]
    assert "name alone: Mokomoji (a), Mokomoji (b)" in result.left_out[0]


@pytest.mark.parametrize("name", ["Mokomoji", "Mokomoji geležinkelio stotis"])
def test_the_rail_stop_is_preferred_to_a_bus_stop(read, name):
    result = read(two_stops(f"{name},{HERE}", f"Mokomoji,{FAR}", route="bus"))
    assert (listed(result), result.stop) == ([FIRST], name)
    assert "no train calls there: Mokomoji (b)" in result.left_out[0]


def test_a_namesake_far_away_is_told_apart_by_id(read):
    feed = two_stops(f"Mokomoji,{HERE}", f"Mokomoji,{FAR}")
    with pytest.raises(BadInput, match=r"far apart: Mokomoji \(a\), Mokomoji \(b\)"):
        read(feed)
    result = read(feed, stop="b")
    assert listed(result) == [SECOND] and "also call at Mokomoji (a)" in result.left_out[0]
    assert listed(read(feed, stop="a, b")) == [FIRST, SECOND]


def test_a_like_name_far_away_is_named_and_not_taken(read):
    result = read(two_stops(f"Mokomoji,{HERE}", f"Mokomoji stotelė,{FAR}"))
    assert listed(result) == [FIRST] and "also call at Mokomoji stotelė" in result.left_out[0]


def test_trains_at_a_stop_with_a_longer_name_are_named(read):
    result = read(two_stops(f"Mokomoji,{HERE}", f"Mokomoji (1435 mm),{NEAR}"))
    assert listed(result) == [FIRST] and "Mokomoji (1435 mm)" in result.left_out[0]
