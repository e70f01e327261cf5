"""A list that comes again is a difference, and nothing is lifted without the officer's word."""

import pytest

HEADER = "Tarpstotis;Kelias;Nuo km;Iki km;Greitis;Pradžia;Pabaiga;Būsena;Pastabos"
SLOW, FASTER = (f"Beržynė;II;91;92;{speed};2020-01-01;" for speed in (25, 60))
OTHER = "Eglynė;;3;4;40;2020-01-01;"


@pytest.fixture
def send(on_duty, tmp_path):
    def import_rows(*rows, flags=""):
        (path := tmp_path / "list.csv").write_text("\n".join([HEADER, *rows]), "utf-8")
        return on_duty(f"warnings import {flags}", path)

    return import_rows


@pytest.fixture
def in_force(on_duty):
    return lambda: [each["speed_freight"] for each in on_duty("warnings list").json]


def test_the_same_list_again_changes_nothing(send):
    assert len(send(SLOW, OTHER).json) == 2
    again = send(OTHER, SLOW, SLOW)
    assert (again.json, again.err) == ([], "")


def test_a_changed_row_is_added_and_the_old_one_stays_until_it_is_replaced(send, in_force):
    send(SLOW, OTHER)
    assert "Overlapped by a changed row" in send(FASTER, OTHER).err
    assert in_force() == [25, 40, 60]
    assert "Overlapped" in send(FASTER, OTHER, flags="--dry-run").err
    send(FASTER, OTHER, flags="--replace")
    assert in_force() == [40, 60]


def test_a_speed_that_goes_back_to_what_it_was_is_taken_again(send, in_force):
    for row in (SLOW, FASTER, SLOW):
        send(row, flags="--replace")
    assert in_force() == [25]


def test_replacing_leaves_no_gap_before_a_row_that_starts_later(send, in_force):
    send(SLOW)
    send(FASTER.replace("2020", "2090"), flags="--replace")
    assert in_force() == [25, 60]


@pytest.mark.parametrize(
    ("rows", "key", "words"),
    [
        ([OTHER], "gone", "Gone from the list"),
        ([OTHER, f"{SLOW};Atšauktas"], "cancelled_in_list", "Cancelled in the list"),
    ],
)
def test_one_that_is_gone_or_cancelled_there_is_named_and_stays(send, in_force, rows, key, words):
    (first, _other) = send(SLOW, OTHER).json
    assert f"{words}, and in force here (1):\n  entry {first['id']}" in send(*rows).err
    assert send(*rows, flags="--report --replace").json[key] == [first]
    assert in_force() == [25, 40]


def test_one_that_was_cancelled_or_extended_here_does_not_come_back(send, on_duty, in_force):
    ending = OTHER + "2090-01-01"
    first, second = send(SLOW, ending).json
    on_duty(f"warnings cancel {first['id']} --reason mended")
    on_duty(f"warnings extend {second['id']}")
    again = send(f"{SLOW};;Now with a remark", ending)
    assert again.json == [] and in_force() == [40]
    assert again.err.startswith("Cancelled here, and not added again (1)")
    assert "Gone" not in again.err


def test_one_that_was_typed_in_is_not_called_gone(send, on_duty):
    on_duty("warnings add --train 2341 --speed-freight 40")
    assert "Not in this list, and in force here (1)" in send(SLOW).err


def test_a_dry_run_tells_all_and_writes_nothing(send, on_duty, in_force):
    send(SLOW)
    before = on_duty("verify").json
    tried = send(FASTER, flags="--dry-run --replace")
    assert [(each["id"], each["speed_freight"]) for each in tried.json] == [(None, 60)]
    assert (on_duty("verify").json, in_force()) == (before, [25])


def test_a_timetable_that_comes_again_is_a_difference_too(on_duty, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("train;arrives;departs\n701;9:00\n703;10:00\n705;11:00")
    on_duty("timetable import", path)
    path.write_text("train;arrives;departs;route\n701;9:00\n703;10:05\n707;12:00;;A")
    told = on_duty("timetable import --dry-run", path).json
    assert (told["new"], told["changed"], told["gone"]) == (["707"], ["703"], ["705"])
    assert told["notes"] == [{"why": "Not read", "where": "Column “route”", "text": "A"}]
    assert on_duty("timetable show").json[-1]["train"] == "705"
