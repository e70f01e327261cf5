import io
import shutil

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post import doctor, roster
from budetojas.post.archive.backups import back_up
from budetojas.post.archive.exporting import export_day
from budetojas.post.archive.restoring import restore
from budetojas.post.home import Home
from budetojas.post.output.print_entries import reprint
from budetojas.post.post import Post, Remarks
from budetojas.post.queries.journal_pages import e2_page
from budetojas.post.recording.shifts import take_over
from budetojas.post.roster_file import UnreadRoster
from budetojas.tui.widgets.question import question
from tests.officer import OFFICER, pdf_text

OTHER = "Vardenis Pavardenis"
PIN, TOP_ROW = "73915428", "ųę„ąįėčū"


@pytest.fixture
def kept(post):
    roster.add(post, OFFICER, PIN)
    roster.add(post, OTHER)
    take_over(post, OFFICER, pin=PIN)
    return post


def last(post):
    return post.entry(post.journal.head()[0])


def screen(keyboard):
    return "\n".join(line.plain for line in question(keyboard.desk.conversation, 78, roomy=False))


def files_with(home, text):
    return [p for p in home.path.rglob("*") if p.is_file() and text.encode() in p.read_bytes()]


def test_without_a_roster_or_without_pins_nothing_is_irregular(post):
    entry = take_over(post, OTHER, pin="1234")
    assert (entry.against, entry.event.accepted, post.home.roster.exists()) == ((), (), False)
    roster.add(post, OFFICER)
    assert not take_over(post, OTHER).irregular


@pytest.mark.parametrize(
    ("name", "pin", "officer", "reason"),
    [
        (OFFICER, PIN, OFFICER, ""),
        ("VARDENE  pavardene.", TOP_ROW, OFFICER, ""),
        (OTHER, "", OTHER, ""),
        ("vardene pavardene", "", OFFICER, "budėtojo PIN neįvestas"),
        (OFFICER, "0000", OFFICER, "įvestas neteisingas PIN"),
        (OFFICER, "no\udcffpin", OFFICER, "įvestas neteisingas PIN"),
        ("V. Pavardenė", PIN, "V. Pavardenė", "budėtojo nėra sąraše"),
    ],
)
def test_everyone_takes_over_and_the_entry_says_how(kept, name, pin, officer, reason):
    entry = take_over(kept, name, pin=pin)
    assert (kept.state.officer, entry.reason, entry.irregular) == (officer, reason, bool(reason))


def test_an_irregular_take_over_shows_in_the_e2_the_print_and_the_export(kept, clock):
    entry = take_over(kept, OFFICER, Remarks(reason="pamiršau"))
    said = "budėtojo PIN neįvestas; pamiršau"
    assert f"IRREGULAR (PIN): {said}" in e2_page(kept, clock().date())[-1].notes
    assert f"NE PAGAL TAISYKLES (PIN): {said}" in pdf_text(reprint(kept, entry.id))
    folder = export_day(kept, clock().date()).folder
    assert said in (folder / "e2.csv").read_text("utf-8")
    assert files_with(kept.home, PIN) == []


def test_one_pin_has_two_hashes(post):
    roster.add(post, OFFICER, PIN)
    roster.add(post, OTHER, PIN)
    assert len({each.pin.scrypt for each in roster.roster_of(post).officers}) == 2


def test_a_change_needs_the_old_pin_and_is_told_once(kept):
    with pytest.raises(BadInput, match="present PIN"):
        roster.set_pin(kept, OFFICER, "1111", "2222")
    with pytest.raises(BadInput, match="already"):
        roster.add(kept, "vardene pavardene")
    with pytest.raises(BadInput, match="sound"):
        roster.reset(kept)
    roster.set_pin(kept, OFFICER, "1111", PIN)
    first, second = (take_over(kept, OFFICER, pin="1111") for _time in range(2))
    assert not first.irregular and "turi naują PIN" in first.event.accepted[0]
    assert second.event.accepted == ("PIN: įvestas teisingas",)


@pytest.mark.parametrize("way", ["new", "none", "removed", "added again"])
def test_no_way_round_a_pin_is_silent(kept, way):
    if way in ("new", "none"):
        roster.set_pin(kept, OFFICER, "1111" * (way == "new"), forgotten=True)
    else:
        roster.remove(kept, OFFICER, forgotten=True)
    if way == "added again":
        roster.add(kept, OFFICER.upper(), "1111")
    between = take_over(kept, OTHER)
    assert not between.irregular and "NEĮVESTAS" in between.event.accepted[0]
    assert "neįvedus senojo" in take_over(kept, OFFICER, pin="1111").reason
    assert not take_over(kept, OFFICER, pin="1111").irregular


@pytest.mark.parametrize("damage", [b"", b"{}", b"\xff", b'{"officers": 1}', "gone", "folder"])
def test_an_unread_roster_is_named_and_stops_nothing(kept, clock, damage):
    path = kept.home.roster
    path.unlink()
    if damage == "folder":
        path.mkdir()
    elif damage != "gone":
        path.write_bytes(damage)
    for _time in range(2):
        assert "roster.json" in take_over(kept, OFFICER, pin=PIN).reason
    with pytest.raises(UnreadRoster, match=r"roster\.json"):
        roster.add(kept, "Kitas")
    (found,) = (each for each in doctor.examine(kept.home, clock) if each.name == "roster")
    assert found.status == "fault" and str(path) in found.text
    assert Home(back_up(kept.home, clock())).journal.exists()
    roster.reset(kept)
    assert len(list(path.parent.glob("roster.faulty-*"))) == (damage != "gone")
    entry = take_over(kept, OFFICER)
    assert not entry.irregular and "iš naujo" in entry.event.accepted[0]


def test_a_restore_brings_the_pins_back(kept, clock, tmp_path):
    shutil.copytree(back_up(kept.home, clock()), tmp_path / "copy")
    restore(Home(tmp_path / "new"), tmp_path / "copy", clock=clock)
    with Post(Home(tmp_path / "new"), clock) as new:
        assert [take_over(new, OFFICER, pin=pin).irregular for pin in (PIN, "")] == [False, True]


def test_the_commands(on_duty, monkeypatch):
    cli = on_duty
    assert [cli("roster add", OFFICER, "--pin", pin).status for pin in ("12", "")] == [2, 2]
    assert cli("roster add", OFFICER, "--pin", PIN).json["change"] == "added-with-pin"
    assert cli("roster list").json == [{"name": OFFICER, "pin": True}]
    without = cli("shift", OFFICER)
    assert (without.status, without.json["irregular"]) == (0, True)
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PIN}\n"))
    assert cli("shift", OFFICER, "--pin", "-").json["irregular"] is False
    assert cli("roster remove", OFFICER).status == 2
    assert cli("roster pin", OFFICER, "--old-pin", PIN).status == 2
    assert cli("roster pin", OFFICER, "--old-pin", PIN, "--pin", "1111").json["forced"] is False
    assert cli("roster pin", OFFICER, "--none", "--forgotten").json["forced"] is True
    Home.find().roster.write_text("{")
    assert cli("roster list").status == 1
    assert "roster.json" in cli("shift", OFFICER).json["warning"]


def test_the_desk_masks_the_pin_and_lets_it_be_retried(keyboard, kept):
    keyboard.type(f"<f7>«{OFFICER}»9999")
    assert "> ****" in screen(keyboard) and "9999" not in screen(keyboard)
    assert "not the PIN" in keyboard.type("⏎").prompt.error
    keyboard.type(f"{TOP_ROW}⏎")
    assert PIN not in screen(keyboard) and "irregular" not in screen(keyboard)
    assert keyboard.type("⎋").prompt.editor.text == ""
    keyboard.type(f"{PIN}⏎<f12><f12>")
    assert files_with(kept.home, PIN) == []
    keyboard.type("<yes>")
    assert (last(kept).id, last(kept).irregular) == (3, False)


@pytest.mark.parametrize(
    "keys", [f"«{OFFICER}»⏎", "«Someone else»vardene pavardene⏎⏎", "«Someone else»Kitas⏎"]
)
def test_the_desk_goes_on_without_a_pin_and_says_so_first(keyboard, kept, keys):
    assert "marked irregular" in keyboard.type(f"<f7>{keys}").prompt.question
    keyboard.type("<yes>n")
    assert last(kept).irregular and "IRREGULAR" in keyboard.message


def test_the_roster_is_kept_from_the_menu(keyboard, post):
    menu = "<f9>roster«roster»"
    assert "differ" in keyboard.type(f"{menu}«Add»{OTHER}⏎{PIN}⏎1111⏎").prompt.error
    assert PIN not in screen(keyboard.type(f"{TOP_ROW}⏎"))
    keyboard.type("<yes>")
    assert roster.member_of(post, OTHER).pin.fits(PIN)
    keyboard.type(f"{menu}«change»«{OTHER}»{PIN}⏎1111⏎1111⏎<yes>")
    assert roster.member_of(post, OTHER).pin.fits("1111")
    keyboard.type(f"{menu}«Remove an»«{OTHER}»⏎<yes>")
    assert "NOT given" in keyboard.message and roster.roster_of(post).officers == ()
