"""The expected values here were read from the rulebooks, not from `data/reference`."""

import re
import shutil
import subprocess
import sys
from dataclasses import asdict

import pytest
from pydantic import TypeAdapter

from budetojas.basics.errors import Fault
from budetojas.basics.language import speaking
from budetojas.basics.shipped import shipped
from budetojas.reference import catalogue, items, lookup

LAST_ITEM = {1: 13, 2: 8, 3: 4, 4: 1, 5: 1, 6: 2, 7: 1, 8: 6, 9: 4, 10: 5, 11: 7, 12: 2, 13: 3}
LAST_ITEM |= {14: 3, 15: 2, 16: 5, 17: 5, 18: 43, 19: 14, 20: 17, 21: 10, 22: 1}


def cited(clause):
    return [item for item in items() if item.clause == clause]


def annex():
    return [item for item in items() if re.match("ST [0-9]", item.clause)]


def figures(text):
    return re.findall(r"[0-9]+", text)


def test_every_item_in_force_is_there_once():
    numbered = {f"{table}.{n}" for table, last in LAST_ITEM.items() for n in range(1, last + 1)}
    in_force = (numbered | {"18.10¹", "18.10²"}) - {"11.6"}
    assert sorted(item.clause for item in annex()) == sorted(f"ST {n}" for n in in_force)


def test_the_speeds_that_the_signalling_rules_state():
    stated = {
        80: ["1.7", "1.8", "1.9", "2.6", "2.7"],
        40: ["5.1"],
        25: ["18.6", "18.8", "19.3"],
        20: ["1.11", "1.12", "2.8", "11.7", "18.43"],
    }
    assert {item.clause: item.max_speed for item in annex() if item.max_speed} == {
        f"ST {number}": speed for speed, numbers in stated.items() for number in numbers
    }


@pytest.mark.parametrize(
    ("words", "speed"),
    [
        ("18.5.1 points 1/11", 40),
        ("18.5.1 points R65", 50),
        ("18.5.1 symmetrical", 70),
        ("18.5.1 1/18", 80),
        ("18.5.1 1/9 passenger", 25),
        ("18.5.1 1/9 freight", 40),
        ("18.5.1 yellow passenger", 60),
        ("18.5.1 yellow freight", 50),
        ("18.5.1 propelling", 25),
        ("18.5.1 propelling fire", 40),
        ("18.5.1 dead end", 25),
        ("18.5.1 warning", 25),
        ("18.2.7", 20),
        ("18.4.2 block signal", 20),
        ("18.4.2 cab clears", 40),
        ("18.4.2 plate", 20),
        ("17.3.4 light locomotive", 60),
        ("17.3.4 hauling", 40),
        ("17.3.4 propelling", 25),
        ("17.3.4 people", 15),
        ("17.3.4 loose", 5),
        ("17.3.4 closing up", 3),
        ("18.7.4 climb", 5),
    ],
)
def test_the_speeds_of_the_operating_regulations(words, speed):
    assert lookup(f"TNN {words}")[0].max_speed == speed


@pytest.mark.parametrize(
    ("clause", "stated"),
    [
        ("ST 1.10", "80"),
        ("ST 11.3", "80"),
        ("ST 18.2", "1000 80 1300 80 120 1500"),
        ("ST 18.3", "50"),
        ("ST 18.4", "50"),
        ("ST 18.6", "25 1400 80 1700 80 140 1900"),
        ("ST 18.7", "50"),
        ("ST 18.8", "25 50"),
        ("ST 18.9", "50"),
        ("ST 18.10", "500 1500"),
        ("ST 18.29", "12 250"),
        ("ST 19.14", "800"),
        ("ST 20.16", "1000 1000"),
        ("TNN 5.4.3", "4 200 300 400 2 50 1472 1435"),
        ("TNN 17.5.6", "0 018 10"),
    ],
)
def test_the_distances_and_other_figures(clause, stated):
    assert figures(" ".join(item.meaning.en for item in cited(clause))) == stated.split()


def test_all_nine_points_defects_are_there():
    assert len(cited("TNN 5.4.3")) == 9


def test_the_sound_patterns():
    patterns = "— ··· ——— —— ———· · ·· ——·· ·· ·—· ———— — —·— ·— —·· *** ———··"
    expected = {f"ST 20.{n}": sound for n, sound in enumerate(patterns.split(), 1)}
    expected |= {"ST 19.2": "···", "ST 19.10": "—", "ST 19.11": "——", "ST 19.12": "··"}
    assert {item.clause: item.sound for item in items() if item.sound} == expected


def test_both_languages_give_the_same_figures_and_the_speed():
    for item in items():
        assert sorted(figures(item.meaning.lt)) == sorted(figures(item.meaning.en)), item.clause
        assert not item.max_speed or f"{item.max_speed} km/h" in item.meaning.lt, item.clause


def test_every_value_has_its_declared_type():
    adapters = {model: TypeAdapter(model) for model in set(map(type, items()))}
    assert tuple(adapters[type(item)].validate_python(asdict(item)) for item in items()) == items()


def test_an_item_prints_in_the_language_being_spoken():
    (fire,) = cited("ST 20.15")
    with speaking("lt"):
        assert str(fire.name) == "Gaisras"
    assert str(fire.name) == "Fire"


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ('clause = "ST 1.1"', "", "clause"),
        ('"ST 1.1"', '"somewhere"', "somewhere"),
        ("max_speed = 80", "max_sped = 80", "max_sped"),
        ('signal = "entry"', 'signal = "entri"', "entri"),
        ('["red"]', '["pink"]', "pink"),
        ("[[items]]", "[[items]", "line"),
    ],
)
def test_a_faulty_file_is_named_with_its_fault(tmp_path, monkeypatch, right, wrong, named):
    folder = shutil.copytree(shipped("data/reference"), tmp_path / "data/reference")
    page = folder / "aspects.toml"
    page.write_text(page.read_text("utf-8").replace(right, wrong, 1), "utf-8")
    monkeypatch.setattr(catalogue, "shipped", lambda name: tmp_path / name)
    with pytest.raises(Fault, match=rf"aspects\.toml.*{named}"):
        items.__wrapped__()


def test_the_reference_loads_no_heavy_library():
    script = "import sys, budetojas.reference as r; r.lookup('red'); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not {"pydantic", "rich", "textual", "typer"} & set(run.stdout.split())
