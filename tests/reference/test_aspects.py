from itertools import product

import pytest

from budetojas.basics.errors import BadInput
from budetojas.basics.language import speaking
from budetojas.reference import Light, aspect_lights, items, light_words, meaning_of, signal_types

GREEN, YELLOW, RED, WHITE, BLUE = map(Light, ("green", "yellow", "red", "white", "blue"))
GREEN_F, YELLOW_F, WHITE_F = (Light(colour, True) for colour in ("green", "yellow", "white"))
STRIP = Light("green", shape="strip")


def clauses(signal, *lights):
    return [item.clause for item in meaning_of(signal, lights)]


@pytest.mark.parametrize(
    ("signal", "lights", "numbers"),
    [
        ("entry", [GREEN], "1.1"),
        ("entry", [YELLOW_F], "1.2"),
        ("entry", [YELLOW_F, YELLOW], "1.4"),
        ("entry", [YELLOW, YELLOW], "1.5"),
        ("entry", [GREEN_F, YELLOW, STRIP], "1.7"),
        ("entry", [YELLOW_F, YELLOW, STRIP], "1.8"),
        ("entry", [YELLOW, YELLOW, STRIP], "1.9"),
        ("entry", [GREEN_F], "1.10"),
        ("entry", [YELLOW, YELLOW, YELLOW], "1.11"),
        ("entry", [WHITE_F], "1.12"),
        ("entry", [YELLOW, GREEN], "1.13"),
        ("entry", [GREEN, YELLOW], "1.13"),
        ("route", [YELLOW, GREEN], "1.13"),
        ("exit-automatic", [GREEN_F, YELLOW, STRIP], "2.6"),
        ("exit-automatic", [WHITE_F], "2.8"),
        ("exit-automatic", [GREEN, GREEN], "4.1"),
        ("exit-automatic", [YELLOW_F, WHITE], "5.1"),
        ("exit-automatic", [WHITE], "9.1"),
        ("exit-semi-automatic", [YELLOW, YELLOW], "3.2"),
        ("exit-semi-automatic", [GREEN, GREEN], "4.1"),
        ("exit-cab", [YELLOW, WHITE], "6.2"),
        ("exit-no-block", [WHITE], "7.1 9.1"),
        ("route", [YELLOW_F], "8.4"),
        ("shunting", [WHITE, WHITE], "9.2"),
        ("shunting", [BLUE], "9.3"),
        ("hump", [YELLOW, GREEN], "10.2"),
        ("hump", [RED, Light("white", shape="A")], "10.5"),
        ("block-automatic", [GREEN_F], "11.3"),
        ("block-automatic", [RED, Light("white", shape="P")], "11.7"),
        ("block-semi-automatic", [RED], "12.2"),
        ("obstruction", [], "13.3"),
        ("distant", [YELLOW_F], "14.3"),
        ("repeater", [], "15.2"),
        ("cab", [YELLOW, RED], "17.3"),
    ],
)
def test_lights_give_their_item(signal, lights, numbers):
    assert clauses(signal, *lights) == [f"ST {number}" for number in numbers.split()]


@pytest.mark.parametrize(
    ("signal", "lights"),
    [
        ("entry", [RED, GREEN]),
        ("entry", [YELLOW, YELLOW_F]),
        ("entry", [YELLOW, YELLOW, GREEN]),
        ("entry", [WHITE]),
        ("entry", []),
        ("exit-semi-automatic", [WHITE_F]),
        ("exit-semi-automatic", [YELLOW]),
        ("shunting", [GREEN]),
    ],
)
def test_an_unknown_combination_means_stop(signal, lights):
    (item,) = meaning_of(signal, lights)
    assert item.clause == "TNN 8.1.1"
    assert item.meaning.en.startswith("Stop.")


def test_only_three_types_need_no_stop_when_dark():
    stop = meaning_of("entry", [])
    exempt = {signal for signal in signal_types() if meaning_of(signal, []) != stop}
    assert exempt == {"distant", "obstruction", "repeater"}


def test_no_two_aspects_of_one_type_look_alike():
    for item in items():
        if item.signal:
            found = meaning_of(item.signal, item.lights)
            assert [other for other in found if other.signal == item.signal] == [item]


def test_red_with_any_lamp_but_the_calling_on_means_stop():
    lamps = [light for light in aspect_lights() if light.shape == "lamp"]
    for signal, lamp in product(signal_types().keys() - {"cab"}, lamps):
        if lamp != WHITE_F:
            assert clauses(signal, RED, lamp) == ["TNN 8.1.1"]


@pytest.mark.parametrize(("signal", "number"), [("entry", "1.12"), ("exit-automatic", "2.8")])
def test_the_calling_on_light_may_stand_beside_the_red(signal, number):
    assert clauses(signal, RED, WHITE_F) == [f"ST {number}"]


def test_an_unknown_type_is_refused():
    with pytest.raises(BadInput, match="exit-automatic"):
        meaning_of("exit", [GREEN])


def test_lights_in_words():
    assert [light_words(YELLOW_F), light_words(STRIP)] == ["flashing yellow", "green strip"]
    with speaking("lt"):
        assert light_words(YELLOW_F) == "geltonas mirksimasis"
