"""Where a paper ends the run, model-written from TNN 16.2 and 323/EV 18.2 and 24 to 31."""

from contextlib import ExitStack

import pytest

from budetojas.basics.errors import BadInput
from budetojas.basics.shipped import shipped
from budetojas.blanks.blank import closed_up
from budetojas.post.authorities.issuing import draft
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import read_book
from tests.officer import OFFICER, Officer, clauses

SIGN, SIGNAL = "limit-sign", "entry-signal"
BOOK = """
name = "Mokomoji"
genitive = "Mokomosios"
russian = "Мокомойи"
polish = "Mokomoji"
tracks = [{ name = "2" }]

[[sections]]
to = "Kena"
genitive = "Kenos"
russian = "Кена"
polish = "Kiena"
line = "double"
block = "telephone"
leaving = "odd"
running_time = 9
key_token = false
km = [0, 12]
"""
OLDER_RADIO_ORDER = """
name = "radio-order"
source = "Rinkinys 4.1"
about = { lt = "Įsakymas", en = "Order" }
shows_struck = false
choices = { signal = ["entry", "route", "none"], limit = ["station-track", "back"] }
sheet = [
  { text = "[limit=station-track|Priimu {train:8}[signal=entry,route| pro signalą].]" },
  { text = "[limit=back|Atstumkite {train:8}.]" },
]
"""
OLDER_PERMIT = """
name = "written-permit"
source = "323/EV 39"
about = { lt = "Leidimas", en = "Permit" }
choices.signal = ["entry", "route"]
sheet = [{ text = "Priimu {train:8}[signal=entry,route| pro signalą]." }]
"""
OLDER_PURPOSES = """
slip = {}
purposes.push-back = { errands = [], en = "Back", lt = "atstumti iki {own} stoties" }
"""
PUSH_BACK = {"move": "push-back", "fields": {"locomotive": "ER20"}}
RECEIVE = {"move": "receive", "wrong_track": "yes"}


@pytest.fixture
def at(tmp_path, clock):
    """The officer of a station with one double line, whose ends are as given."""
    with ExitStack() as posts:

        def officer(here=None, there=None, border=None):
            keys = {"wrong_track_limit_here": here, "wrong_track_limit_there": there}
            keys["border"] = border
            text = BOOK + "".join(f'{key} = "{value}"\n' for key, value in keys.items() if value)
            post = posts.enter_context(Post.set_up(Home(tmp_path / "own"), text, clock))
            take_over(post, OFFICER)
            return Officer(post)

        yield officer


def drafted(officer, section="Kena", track="2", **more):
    return draft(officer.post, officer.request("2341", section, track, **more))


def foreign(blank):
    runs = (run for line in blank.sheet if line.style == "text" for run in line.runs)
    return closed_up("".join(run.text for run in runs if run.foreign and not run.struck))


def about_the_limit(ready):
    return [reminder.message for reminder in ready.reminders if reminder.clause == "TNN 16.2"]


# The neighbour's end


@pytest.mark.parametrize(
    ("here", "there", "wrong_track", "limit"),
    [
        (SIGNAL, SIGN, "yes", "II keliu važiuoti iki Kenos stoties ženklo „Stoties riba“."),
        (SIGN, SIGNAL, "yes", "II keliu važiuoti iki įleidžiamojo Kenos stoties šviesoforo."),
        (None, None, "no", " I keliu važiuoti iki įleidžiamojo Kenos stoties šviesoforo."),
    ],
)
def test_e13_runs_to_what_ends_its_track_at_the_neighbour(at, here, there, wrong_track, limit):
    ready = drafted(at(here, there), wrong_track=wrong_track)
    assert limit in ready.blanks[0].text
    assert about_the_limit(ready) == []


def test_e13r_names_the_sign_in_russian_too(at):
    (blank,) = drafted(at(there=SIGN, border="russian"), wrong_track="yes").blanks
    assert "следовать до станции Кена (знак „Stoties riba“)." in foreign(blank)


@pytest.mark.parametrize(("there", "form"), [(SIGN, "E-13"), (SIGNAL, "E-13L")])
def test_e13l_gives_way_to_e13_because_its_polish_has_no_sign(at, there, form):
    ready = drafted(at(there=there, border="polish"), wrong_track="yes")
    assert [blank.form for blank in ready.blanks] == [form]


def test_only_the_train_and_not_its_returning_banker_runs_to_the_sign(at):
    ready = drafted(at(), wrong_track="yes", run="banker-returning", fields={"km": "8"})
    train, banker = ready.blanks
    assert "iki Kenos stoties ženklo „Stoties riba“." in train.text
    assert "važiuoti iki 8 km ir grįžti atgal." in banker.text
    assert train.head_notes == ("Netaisyklinguoju keliu.",)
    assert banker.head_notes == ("Netaisyklinguoju keliu.", "Mokomosios–Kenos tarpstotis.")
    assert len(about_the_limit(ready)) == 1


# Our end


@pytest.mark.parametrize("by", ["radio-order", "paper"])
@pytest.mark.parametrize(
    ("here", "there", "past"),
    [
        (SIGN, SIGNAL, "ženklą „Stoties riba“"),
        (SIGNAL, SIGN, "draudžiamąjį įleidžiamojo šviesoforo signalą"),
    ],
)
def test_the_wrong_track_is_received_at_20_kmh_past_what_ends_it(at, here, there, past, by):
    """TNN 18.2.7."""
    issued = at(here, there).issue("2342", "Kena", by=by, **RECEIVE)
    text = issued.entries[0].event.blank.text
    assert f"įvažiuoti į 2 kelią pro {past} ne didesniu kaip 20 km/val. greičiu" in text
    assert about_the_limit(issued) == []


def test_a_sign_has_no_calling_on_signal(at):
    officer = at(SIGN)
    refusal = officer.refused(officer.issue, "2342", "Kena", by="signal", **RECEIVE)
    assert clauses(refusal) == ["TNN 16.2"]


@pytest.mark.parametrize("radio", ["yes", "no"])
@pytest.mark.parametrize(
    ("here", "there", "wrong_track", "limit"),
    [
        (SIGN, SIGNAL, "no", "ženklo „Stoties riba“"),
        (SIGNAL, SIGN, "no", "įleidžiamojo šviesoforo"),
        (None, None, "yes", "įleidžiamojo šviesoforo"),
    ],
)
def test_pushing_back_names_one_limit(at, here, there, wrong_track, limit, radio):
    ready = drafted(at(here, there), wrong_track=wrong_track, radio=radio, **PUSH_BACK)
    text = ready.blanks[0].text
    assert f"iki Mokomosios stoties {limit}" in text
    assert ("įleidžiamojo" in text) != ("Stoties riba" in text)
    assert about_the_limit(ready) == []


@pytest.mark.parametrize("radio", ["yes", "no"])
def test_pushing_back_on_a_single_line_ends_at_the_entry_signal(officer, radio):
    text = drafted(officer, "Eglynė", radio=radio, **PUSH_BACK).blanks[0].text
    assert "iki Mokomosios stoties įleidžiamojo šviesoforo" in text
    assert "Stoties riba" not in text


@pytest.mark.parametrize("radio", ["yes", "no"])
def test_pushing_back_on_1435_mm_ends_at_the_sign(open_post, radio):
    """320/E 1.8."""
    post = open_post("sestokai")
    track = next(track.name for track in post.book.tracks if track.gauge == 1435)
    ready = drafted(Officer(post), "Marijampolė", track, radio=radio, **PUSH_BACK)
    assert "iki Šeštokų stoties ženklo „Stoties riba“" in ready.blanks[0].text
    assert "įleidžiamojo" not in ready.blanks[0].text
    assert about_the_limit(ready) == []


@pytest.mark.parametrize(
    ("border", "words"),
    [("russian", "до знака „Stoties riba“ станции"), ("polish", "do wskaźnika „Stoties riba“")],
)
def test_a_bilingual_e22_names_the_same_limit_in_both_halves(at, border, words):
    assert words in foreign(drafted(at(SIGN, border=border), radio="no", **PUSH_BACK).blanks[0])


# Books and wording that do not say


@pytest.mark.parametrize(
    ("ends", "facts", "station"),
    [
        ({"here": SIGNAL}, {"wrong_track": "yes"}, "Kena"),
        ({"there": SIGNAL}, RECEIVE, "Mokomoji"),
        ({"there": SIGNAL}, PUSH_BACK, "Mokomoji"),
        ({"there": SIGNAL}, {**PUSH_BACK, "radio": "no"}, "Mokomoji"),
    ],
)
def test_an_end_that_the_book_leaves_out_is_the_sign_with_a_reminder(at, ends, facts, station):
    ready = drafted(at(**ends), **facts)
    (reminder,) = about_the_limit(ready)
    assert "„Stoties riba“" in ready.blanks[0].text
    assert "The station book does not say" in reminder
    assert station in reminder


def test_an_answer_may_not_contradict_the_book(at):
    officer = at(SIGN)
    refusal = officer.refused(drafted, officer, wrong_track_limit=SIGNAL, **RECEIVE)
    assert clauses(refusal) == ["Stoties knyga"]


def test_a_book_with_an_unknown_limit_is_refused():
    with pytest.raises(BadInput, match="wrong_track_limit_here"):
        read_book(BOOK + 'wrong_track_limit_here = "sign"')


@pytest.mark.parametrize("name", ["mokomoji", "uosine"])
def test_the_training_books_state_both_ends_of_each_double_line(name):
    book = read_book(shipped(f"data/stations/{name}.toml").read_text(encoding="utf-8"))
    double = [section for section in book.sections if section.line == "double"]
    assert {s.wrong_track_limit(here=here) for s in double for here in (True, False)} == {SIGN}


@pytest.mark.parametrize(("here", "reminders"), [(SIGN, 1), (SIGNAL, 0)])
@pytest.mark.parametrize(
    ("name", "wording", "facts", "words"),
    [
        ("radio-order", OLDER_RADIO_ORDER, {**RECEIVE, "by": "radio-order"}, "Priimu 2341 pro"),
        ("radio-order", OLDER_RADIO_ORDER, PUSH_BACK, "Atstumkite 2341."),
        ("written-permit", OLDER_PERMIT, RECEIVE, "Priimu 2341 pro signalą."),
        ("purposes", OLDER_PURPOSES, {**PUSH_BACK, "radio": "no"}, "atstumti iki Mokomosios"),
    ],
    ids=["order to enter", "order to push back", "permit", "E-22"],
)
def test_a_posts_older_wording_still_serves(at, name, wording, facts, words, here, reminders):
    officer = at(here)
    officer.post.home.wording.mkdir(exist_ok=True)
    (officer.post.home.wording / f"{name}.toml").write_text(wording, encoding="utf-8")
    ready = drafted(officer, **facts)
    assert words in ready.blanks[0].text
    assert ["own wording" in message for message in about_the_limit(ready)] == [True] * reminders


@pytest.mark.parametrize(("keys", "ends"), [("12", (SIGN, SIGNAL)), ("23", (SIGNAL, None))])
def test_the_desk_asks_for_both_ends_of_a_new_double_line(keyboard, post, keys, ends):
    keyboard.type("<f9>book«Change the station book»«new neighbour»Kena⏎Kenos⏎")
    keyboard.type(f"«Double line»«Telephone»«The odd direction»9⏎{keys}⏎<yes>")
    section = post.home.book().section("Kena")
    assert (section.wrong_track_limit_here, section.wrong_track_limit_there) == ends


# A permit to a kilometre names its section (Rinkinys 2.4)


@pytest.mark.parametrize(
    ("section", "facts", "notes"),
    [
        ("Pušynė", {"run": "returning"}, ["Mokomosios–Pušynės tarpstotis."]),
        (
            "Eglynė",
            {"move": "shunt-out"},
            ["Manevravimas už stoties ribų.", "Mokomosios–Eglynės tarpstotis."],
        ),
        (
            "Rytinė",
            {"run": "returning", "key_token": "no"},
            ["Mokomosios–Rytinės tarpstotis. / Перегон Мокомойи–Ритине."],
        ),
        (
            "Vakarinė",
            {"run": "returning", "key_token": "no"},
            ["Mokomosios–Vakarinės tarpstotis. / Szlak Mokomoji–Wakarinie."],
        ),
    ],
)
def test_e13_to_a_kilometre_names_its_section(officer, section, facts, notes):
    (blank,) = drafted(officer, section, fields={"km": "8"}, **facts).blanks
    assert "keliu važiuoti iki 8 km ir grįžti atgal." in blank.text
    assert list(blank.head_notes) == notes


def test_e14_to_a_kilometre_names_its_section(open_post):
    officer = Officer(open_post("uosine"))
    (blank,) = drafted(officer, "Klevynė", "II", run="returning", fields={"km": "15"}).blanks
    assert (blank.form, blank.head_notes) == ("E-14", ("Uosinės–Klevynės tarpstotis.",))


def test_a_permit_that_names_the_next_station_needs_no_such_note(officer):
    assert drafted(officer, "Pušynė").blanks[0].head_notes == ()


# Inside the station, and just beyond it


@pytest.mark.parametrize(
    ("section", "ending"),
    [
        ("Ąžuolynė", "iki išleidžiamojo šviesoforo.\n"),
        ("Eglynė", "iki Mokomosios stoties išleidžiamojo šviesoforo.\n"),
    ],
)
def test_under_telephone_working_a_route_signals_permit_ends_at_the_exit_signal(
    officer, section, ending
):
    """323/EV 12.5 and 13.6. The block is out of use, so nothing may send the driver on by it."""
    officer.working(section, "telephone")
    text = officer.blank("2341", section, move="pass-route-signal").text
    assert "pro draudžiamąjį maršruto šviesoforo signalą" in text
    assert ending in text


def test_e15r_strikes_the_block_in_russian_too(officer):
    officer.working("Rytinė", "telephone")
    blank = officer.blank("2342", "Rytinė", move="pass-route-signal")
    assert "следовать до выходного светофора." in foreign(blank)


def test_shunting_along_the_right_track_is_entered_with_no_paper(officer):
    """TNN 17.3.8."""
    (entry,) = officer.issue("2341", "Liepynė", move="shunt-out").entries
    given = entry.event
    assert (given.parts, given.means, given.blank) == (("spoken-leave",), "block", None)
    assert [ground.id for ground in given.grounds] == ["dispatcher-agrees"]
