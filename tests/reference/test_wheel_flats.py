import math

import pytest

from budetojas.basics.errors import BadInput
from budetojas.reference import vehicles, wheel_flat

# From TNN 12.3 and 12.4: a depth on each side of every boundary, its speed and its terms.
FREE, DEPOT, STATION, SLUNG = "tolerance", "maintenance point", "nearest station", "slung"
DEEP = [(2.01, 15, STATION), (6, 15, STATION), (6.01, 10, STATION), (12, 10, STATION)]
DEEP += [(12.01, 10, SLUNG)]
POWERED = [(0, None, FREE), (1, None, FREE), (1.01, 15, STATION), (2, 15, STATION)]
POWERED += [(2.01, 10, STATION), (4, 10, STATION), (4.01, 10, SLUNG)]
BOUNDARIES = {
    "wagon": [(0, None, FREE), (1, None, FREE), *DEEP],
    "wagon-plain-bearings": [(1.01, None, FREE), (2, None, FREE), *DEEP],
    "locomotive": POWERED,
    "motor-car": POWERED,
}


@pytest.mark.parametrize("train", ["passenger", "freight"])
@pytest.mark.parametrize("vehicle", vehicles())
def test_each_side_of_every_boundary(vehicle, train):
    for depth, speed, terms in BOUNDARIES[vehicle]:
        rule = wheel_flat(vehicle, depth, train)
        assert rule.max_speed == speed, depth
        assert terms in str(rule.conditions), depth
        assert rule.clause == ("TNN 12.4" if speed else "TNN 12.3")


@pytest.mark.parametrize("depth", [1.01, 2])
@pytest.mark.parametrize(("train", "speed"), [("passenger", 100), ("freight", 70)])
def test_a_shallow_flat_on_a_wagon_depends_on_the_train(depth, train, speed):
    rule = wheel_flat("wagon", depth, train)
    assert (rule.max_speed, rule.clause) == (speed, "TNN 12.4")
    assert DEPOT in str(rule.conditions)


def test_a_locomotive_with_a_deep_flat_leaves_its_train():
    assert "Uncouple" in str(wheel_flat("locomotive", 5, "freight").conditions)


@pytest.mark.parametrize(
    "case",
    [
        ("wagon", -1, "freight"),
        ("wagon", math.nan, "freight"),
        ("wagon", math.inf, "freight"),
        ("tram", 1, "freight"),
        ("wagon", 1.5, "works"),
    ],
)
def test_what_no_rule_covers_is_refused(case):
    with pytest.raises(BadInput):
        wheel_flat(*case)
