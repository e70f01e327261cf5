"""What is left standing, in each language: 323/EV 20, 21 and 24 to 31, less the struck words."""

import pytest

from budetojas.basics.errors import BadInput
from budetojas.blanks.blank import closed_up
from budetojas.blanks.form import find_form

VALUES = {
    "train": "2341",
    "track": "2",
    "main_track": "I",
    "km": "57",
    "own": "Kenos",
    "to": "Kybartų",
}
FOREIGN = {
    "R": {"foreign.own": "Кена", "foreign.to": "Кибартай"},
    "L": {"foreign.to": "Trakiszki"},
}

LT = "Leidžiu traukinio Nr. 2341 mašinistui"
RU = "Разрешаю машинисту поезда № 2341 отправиться"
PL = "Zezwalam odjazd maszyniście pociągu 2341 z toru 2"


def standing(name, words):
    """The paragraphs that stand on the sheet: the Lithuanian, then the other language."""
    blank = find_form(name).fill(words, VALUES | FOREIGN.get(name[-1], {}))
    lines = [line.runs for line in blank.sheet if line.style == "text"]

    def half(foreign):
        kept = ([r.text for r in runs if r.foreign == foreign and not r.struck] for runs in lines)
        return closed_up(" ".join(map("".join, kept))).strip()

    return half(foreign=False), half(foreign=True)


def check(name, words, lithuanian, russian, polish=None):
    assert standing(name, words) == (lithuanian, "")
    assert standing(f"{name}R", words) == (lithuanian, russian)
    if polish:
        assert standing(f"{name}L", words) == (lithuanian, polish)
    elif name in ("E-13", "E-14"):
        assert find_form(f"{name}L").cannot_say(words)


@pytest.mark.parametrize(
    ("block", "lt_block", "ru_block", "pl_block"),
    [
        (
            "out-of-use",
            " Kelio blokuotė neveikia.",
            " Блокировка пути не действует.",
            " Blokada nie działa.",
        ),
        ("none", "", "", ""),
    ],
)
@pytest.mark.parametrize(
    ("limit", "lt", "ru", "pl"),
    [
        (
            "entry-signal",
            "iki įleidžiamojo Kybartų stoties šviesoforo",
            "до входного светофора станции Кибартай",
            "do semafora wjazdowego stacji Trakiszki",
        ),
        (
            "limit-sign",
            "iki Kybartų stoties ženklo „Stoties riba“",
            "до станции Кибартай (знак „Stoties riba“)",
            None,
        ),
        (
            "km",
            "iki 57 km ir grįžti atgal",
            "до 57 км с возвращением обратно",
            "do km 57 z powrotem",
        ),
    ],
)
def test_e13(limit, lt, ru, pl, block, lt_block, ru_block, pl_block):
    check(
        "E-13",
        {"limit": limit, "block": block},
        f"{LT} išvykti iš 2 kelio ir I keliu važiuoti {lt}.{lt_block}",
        f"{RU} с 2 пути по I пути и следовать {ru}.{ru_block}",
        pl and f"{PL} po torze I {pl}.{pl_block}",
    )


@pytest.mark.parametrize(
    ("signal", "lt_signal", "ru_signal"),
    [
        ("exit", "išleidžiamojo", "выходном"),
        ("route", "maršruto", "маршрутном"),
        ("post", "tarpstočio", "проходном"),
    ],
)
@pytest.mark.parametrize(
    ("limit", "lt", "ru", "pl"),
    [
        (
            "entry-signal",
            "Kybartų stoties įleidžiamojo šviesoforo",
            "входного светофора станции Кибартай",
            "do semafora wjazdowego stacji Trakiszki",
        ),
        (
            "post-signal",
            "Kybartų blokposto tarpstočio šviesoforo",
            "проходного светофора Кибартай",
            None,
        ),
        (
            "exit-signal",
            "Kybartų stoties išleidžiamojo šviesoforo",
            "выходного светофора станции Кибартай",
            None,
        ),
        ("km", "57 km ir grįžti atgal", "57 км с возвращением обратно", "do km 57 i z powrotem"),
    ],
)
def test_e14_item_1(limit, lt, ru, pl, signal, lt_signal, ru_signal):
    polish = f"1. {PL} po torze I przy zabraniającym sygnale na semaforze wyjazdowym, jechać {pl}."
    check(
        "E-14",
        {"item": "1", "signal": signal, "limit": limit},
        f"1. {LT} važiuoti iš 2 kelio pro draudžiamąjį {lt_signal} šviesoforo signalą "
        f"ir I keliu važiuoti iki {lt}.",
        f"1. {RU} с 2 пути, при закрытом {ru_signal} сигнале светофора по I пути "
        f"и следовать до {ru}.",
        polish if pl and signal == "exit" else None,
    )


@pytest.mark.parametrize(
    ("signal", "lt", "ru", "pl"),
    [
        ("exit", "išleidžiamojo", "выходном", "wyjazdowym"),
        ("route", "maršruto", "маршрутном", None),
        ("group", "bendrojo", "групповом", None),
    ],
)
def test_e14_item_2(signal, lt, ru, pl):
    check(
        "E-14",
        {"item": "2", "signal": signal},
        f"2. {LT} važiuoti iš 2 kelio pagal leidžiamąjį {lt} šviesoforo signalą.",
        f"2. {RU} с 2 пути, при открытом {ru} сигнале светофора.",
        pl and f"2. {PL} przy zezwalającym sygnale na semaforze {pl}.",
    )


@pytest.mark.parametrize(
    ("signal", "lt_signal", "ru_signal"),
    [
        (
            "exit",
            " pro draudžiamąjį išleidžiamojo šviesoforo signalą",
            " при запрещающем сигнале выходного светофора",
        ),
        (
            "route",
            " pro draudžiamąjį maršruto šviesoforo signalą",
            " при запрещающем сигнале маршрутного светофора",
        ),
        ("none", "", ""),
    ],
)
@pytest.mark.parametrize(
    ("limit", "lt", "ru"),
    [
        ("block-signal", "pirmojo tarpstočio", "первого проходного"),
        ("exit-signal", "išleidžiamojo", "выходного"),
    ],
)
def test_e15_item_1(limit, lt, ru, signal, lt_signal, ru_signal):
    check(
        "E-15",
        {"item": "1", "signal": signal, "limit": limit},
        f"1. {LT} važiuoti iš 2 kelio{lt_signal} ne didesniu kaip 20 km/val. greičiu, "
        "pasiruošusiam tuoj pat sustoti pasitaikius kliūčiai kelyje, ir I keliu važiuoti "
        f"iki {lt} šviesoforo, o toliau – pagal automatinės blokuotės signalus.",
        f"1. {RU} с 2 пути, по I пути{ru_signal} и со скоростью не выше 20 км/час, с особой "
        "бдительностью и готовностью немедленно остановиться, если встретится препятствие для "
        f"дальнейшего движения, следовать до {ru} светофора и далее по сигналам автоблокировки.",
    )


@pytest.mark.parametrize(
    ("signal", "lt", "ru"),
    [
        ("exit", "išleidžiamojo", "выходного"),
        ("group", "bendrojo išleidžiamojo", "группового выходного"),
        ("route", "maršruto", "маршрутного"),
    ],
)
def test_e15_item_2(signal, lt, ru):
    check(
        "E-15",
        {"item": "2", "signal": signal},
        f"2. {LT} važiuoti iš 2 kelio pagal leidžiamąjį {lt} šviesoforo signalą ir toliau "
        "važiuoti pagal automatinės blokuotės signalus.",
        f"2. {RU} с 2 пути, при разрешающем сигнале {ru} светофора и следовать далее по сигналам "
        "автоблокировки.",
    )


@pytest.mark.parametrize(
    ("previous", "lt_known", "ru_known"),
    [("known", "Yra žinoma", "имеются"), ("unknown", "nežinoma", "не имеются")],
)
@pytest.mark.parametrize(
    ("ahead", "lt_ahead", "ru_ahead"),
    [({}, "stoties", "станции"), ({"ahead": "post"}, "posto", "поста")],
)
@pytest.mark.parametrize(
    ("issuer", "lt", "ru"),
    [
        ({}, "stoties, esant draudžiamajam išleidžiamojo", "со станции Кена при закрытом выходном"),
        (
            {"issuer": "post"},
            "posto, esant draudžiamajam tarpstočio",
            "с поста Кена при закрытом проходном",
        ),
    ],
)
def test_e17(issuer, lt, ru, ahead, lt_ahead, ru_ahead, previous, lt_known, ru_known):
    check(
        "E-17",
        {"previous": previous} | issuer | ahead,
        f"{LT} išvykti iš Kenos {lt} šviesoforo signalui ir važiuoti iki Kybartų {lt_ahead} "
        "įleidžiamojo šviesoforo. Visi signalizacijos ir ryšių įrenginiai neveikia. "
        f"{lt_known}, kad anksčiau išvykęs traukinys atvyko į gretimą stotį.",
        f"{RU} {ru} сигнале светофора и следовать до входного светофора {ru_ahead} Кибартай. "
        "Все виды средств сигнализации и связи прерваны. "
        f"О прибытии на соседнюю станцию ранее отправленного поезда сведения {ru_known}.",
    )


@pytest.mark.parametrize("variant", ["", "R"])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("E-14", {"item": "1", "signal": "group", "limit": "km"}),
        ("E-14", {"item": "2", "signal": "post"}),
        ("E-15", {"item": "1", "signal": "group", "limit": "block-signal"}),
        ("E-15", {"item": "2", "signal": "none"}),
        ("E-13", {"limit": "block-signal", "block": "none"}),
        ("E-17", {}),
    ],
)
def test_a_choice_that_leaves_no_sentence_is_refused(name, variant, words):
    with pytest.raises(BadInput, match="has no words for"):
        find_form(name + variant).fill(words, VALUES)
