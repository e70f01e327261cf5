"""`tests/fixtures` has a post of each stored format, as users have them. None is made again."""

import shutil
from pathlib import Path

from budetojas.basics.clock import hhmm
from budetojas.journal import migrations
from budetojas.post.archive.backups import verify
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import standing

FIXTURES = Path(__file__).parents[1] / "fixtures"


def copy_of(name, tmp_path):
    return Home(Path(shutil.copytree(FIXTURES / name, tmp_path / name)))


def test_each_format_has_its_fixture():
    kept = {folder.name for folder in FIXTURES.glob("format-*")}
    assert kept == {f"format-{number}" for number in range(1, migrations.VERSION + 1)}


def test_a_journal_of_format_1_opens_whole(tmp_path, clock):
    home = copy_of("format-1", tmp_path)
    with Post(home, clock) as post:
        entries = post.journal.after(0)
        assert post.state.officer == "Vardenis Pavardenis"
        assert {road.way.neighbour: c.train for road, c in post.state.claims()} == {
            "Eglynė": "2342"
        }
    assert len({entry.event.kind for entry in entries}) >= 20
    assert "Leidžiu traukinio Nr. 2341" in entries[3].event.blank.text
    assert verify(home).fault == ""


def test_a_journal_of_format_2_opens_whole(tmp_path, clock):
    home = copy_of("format-2", tmp_path)
    with Post(home, clock) as post:
        kinds = {entry.event.kind for entry in post.journal.after(0)}
        claims = {c.train: (road.way.neighbour, c.past_post) for road, c in post.state.claims()}
        (renamed,) = post.state.roads_of(post.book.section("Maumedynė"))
        assert post.scene().alarms() == []
    assert kinds >= {"book", "settlement", "post-passed", "renumbering"}
    assert claims == {"2344": ("Klevynė", True), "8001": ("Maumedynė", False)}
    assert [each.working for each in renamed.restrictions] == ["telephone", "closed"]
    assert verify(home).fault == ""


def test_a_journal_of_format_3_opens_whole(tmp_path, clock):
    home = copy_of("format-3", tmp_path)
    with Post(home, clock) as post:
        kinds = {entry.event.kind for entry in post.journal.after(0)}
        on_points, for_train, in_section, beyond = (r.warning for r in post.state.warnings.values())
        (restoration,) = post.journal.of_kinds(("restoration",))
        assert "12" not in [vehicle.train for vehicle in post.state.light_vehicles]
    assert kinds >= {"warning", "spoken-warning", "authority", "restoration"}
    assert (on_points.track, on_points.points, for_train.train) == ("3", "5, 7", "2342")
    assert (in_section.from_km, beyond.beyond, beyond.source) == (2, ("Beržynė",), "sarasas.csv")
    assert not restoration.event.complete
    assert verify(home).fault == ""


def test_a_journal_of_format_4_opens_whole(tmp_path, clock):
    home = copy_of("format-4", tmp_path)
    with Post(home, clock) as post:
        kinds = {entry.event.kind for entry in post.journal.after(0)}
        state = post.state
        doubts = [standing(post, "Vardenis Pavardenis", pin).doubt for pin in ("1234", "")]
    (fault,), (going,), (shunt,) = (
        each.values() for each in (state.faults, state.works, state.shunting)
    )
    assert kinds >= {"fault-mended", "works-finished", "unsecured", "start", "accounted-for"}
    assert (fault.fault.text, fault.worked_by) == ("nedega", "Elektromechanikas")
    assert (going.works.limits, hhmm(going.works.until)) == ("5–7 km", "05:00")
    assert [bool(doubt) for doubt in doubts] == [False, True]
    assert shunt.shunting.tracks == ("3", "5")
    assert [shoe.number for shoe in state.shoes_on("4")] == ["11", "12"]
    assert [each.train for each in state.parted] == ["2342"]
    assert [held.train for held in state.authorities.values()] == ["2341SV"]
    assert verify(home).fault == ""


def test_a_journal_of_format_5_opens_whole(tmp_path, clock):
    home = copy_of("format-5", tmp_path)
    with Post(home, clock) as post:
        entries = post.journal.after(0)
        claims = [(claim.train, claim.is_banker) for _road, claim in post.state.claims()]
    assert {entry.event.kind for entry in entries} >= {"declined", "noted", "talked-over", "strike"}
    assert {entry.source.station for entry in entries if entry.source} == {"Šeštokai"}
    assert claims == [("2342", False), ("2342", True)]
    assert verify(home).fault == ""
