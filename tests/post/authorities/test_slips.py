"""The E-20 holds all that the post knows (323/EV 14; TNN 18.5.1, 18.5.2; Rinkinys 3.6)."""

from datetime import timedelta

import pytest

from budetojas.basics.errors import BadInput
from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.home import Home
from budetojas.post.post import Post, Remarks
from budetojas.post.recording import amendments, movements, warnings
from budetojas.post.recording.shifts import take_over
from budetojas.post.station import book_changes
from budetojas.station.book_files import book_text
from budetojas.traffic.events import LineWarning, Renumbering
from budetojas.traffic.handover import handover
from tests.officer import OFFICER, Officer

NONE = "Įspėjimų nėra."
WORKS = {"errand": "works", "fields": {"purpose": "works", "locomotive": "TEM2-1", "km": "103"}}


@pytest.fixture
def post(tmp_path, clock):
    """Its slips towards Beržynė run on through two more stations."""
    book = book_text("mokomoji").replace(
        "km = [100, 88]", 'km = [100, 88]\nbeyond = ["Tolimoji", "Galinė"]'
    )
    with Post.set_up(Home(tmp_path / "post"), book, clock) as opened:
        take_over(opened, OFFICER)
        yield opened


@pytest.fixture
def add(post, clock):
    def register(place="", track="", km=None, points="", starts=0, **more):
        warning = LineWarning(
            **warnings.place_of(post.book, place, track, points),
            from_km=km,
            to_km=km and km + 0.4,
            starts=clock() + timedelta(minutes=starts),
            **more,
        )
        return warnings.add(post, warning)

    return register


@pytest.fixture
def slip(post):
    def issue(train, section, **more):
        wanted = SlipOrNotice(post.book.section(section), train, **more)
        return send(post, wanted).entries[0].event.blank

    return issue


def voice(officer):
    return [duty for duty in officer.duties() if "by voice" in duty]


def light_vehicle(officer, section="Eglynė", **fields):
    return officer.issue("12", section, track="1", move="light-vehicle", fields=fields)


def test_a_light_vehicle_is_on_every_slip_however_late_it_is(officer, slip, clock, post):
    light_vehicle(officer, until="04:00")
    clock.advance(days=3)
    officer.arrive("2342", "Ąžuolynė")
    assert "lengvieji riedmenys Nr. 12" in slip("2342", "Eglynė").text
    assert NONE in slip("2341", "Pušynė").text
    assert officer.duties()[0].startswith("OVERDUE: Light vehicle 12")
    assert any("Light vehicle 12" in line for line in handover(post.scene()))


@pytest.mark.parametrize(
    "word",
    [
        lambda officer, paper: movements.off_line(officer.post, "12"),
        lambda officer, paper: officer.hear("reached", "12"),
        lambda officer, paper: officer.arrive("12", "Eglynė"),
        lambda officer, paper: amendments.cancel(officer.post, paper, "not going", given_up=True),
    ],
    ids=["off the line", "reached", "came in", "gave its certificate back"],
)
def test_word_that_it_is_off_the_line_takes_it_off_the_slip(officer, slip, word):
    word(officer, light_vehicle(officer).entries[0].id)
    assert NONE in slip("2342", "Eglynė").text
    light_vehicle(officer)  # and it may go out again


def test_cancelling_its_certificate_or_striking_the_word_leaves_it_out_there(officer, slip, post):
    amendments.cancel(post, light_vehicle(officer).entries[0].id, "wrong time")
    assert NONE not in slip("2342", "Eglynė").text
    amendments.strike(post, movements.off_line(post, "12")[0].id, "it was another")
    assert NONE not in slip("2342", "Eglynė").text


def test_word_of_a_vehicle_that_is_not_out_is_refused(officer, post, clock):
    light_vehicle(officer)
    with pytest.raises(BadInput, match="No light vehicle or trolley 13"):
        movements.off_line(post, "13")
    with pytest.raises(BadInput, match="before 12 went out"):
        movements.off_line(post, "12", Remarks(clock() - timedelta(minutes=10)))


def test_a_light_vehicle_outdates_a_slip_and_is_told_to_the_other_track(officer, slip):
    slip("2361", "Liepynė", wrong_track=True)
    light_vehicle(officer, "Liepynė")
    assert "outdates the E-20 slip of 2361" in officer.duties()[0]
    assert "I kelyje, dirba lengvieji" in slip("2361", "Liepynė", wrong_track=True).text


def test_a_trolley_is_on_the_slip_until_it_is_lifted_off(officer, slip, post):
    officer.get_consent("8101", "Pušynė")
    fields = {"km": "5", "until": "06:30"}
    officer.issue("8101", "Pušynė", move="trolley-as-train", stops="yes", fields=fields)
    assert slip("8101", "Pušynė").rows == (
        ("5", "", "", "", "Sustoti darbams atlikti. Atvykti (grįžti) į stotį iki 06:30."),
    )
    officer.depart("8101", "Pušynė")
    (row,) = slip("2341", "Pušynė").rows
    assert row[0] == "Visas tarpstotis" and "motodrezina Nr. 8101" in row[4]
    movements.off_line(post, "8101")
    assert NONE in slip("2341", "Pušynė").text
    assert not list(post.state.claims())


def test_each_paper_of_a_trolley_has_its_own_end_in_the_journal(officer, clock):
    officer.get_consent("8101", "Pušynė")
    fields = {"km": "5", "until": "06:30"}
    issued = officer.issue("8101", "Pušynė", move="trolley-as-train", stops="yes", fields=fields)
    ends = {e.event.form: e.event.until and e.event.until - clock() for e in issued.entries}
    assert ends == {"E-13": None, "E-21": timedelta(hours=3.5), "E-20": timedelta(hours=12)}


def test_a_works_trains_stop_its_return_and_the_train_ahead(officer, slip):
    officer.depart("2341", "Ąžuolynė")
    officer.working("Ąžuolynė", "closed")
    issued = officer.issue("8001", "Ąžuolynė", **WORKS)
    assert "8001 needs an E-20 slip towards Ąžuolynė." in [r.message for r in issued.reminders]
    stop, ahead = slip("8001", "Ąžuolynė", until="07:15").rows
    assert stop[0] == "103" and "iki 07:15" in stop[4]
    assert "Negautas pranešimas" in ahead[4] and "Nr. 2341" in ahead[4]
    officer.hear("reached", "2341")
    assert slip("8001", "Ąžuolynė").rows == (stop,)
    with pytest.raises(BadInput, match="authority to 103 km"):
        slip("8001", "Ąžuolynė", km="104")


def test_the_block_parts_ordinary_trains_so_one_ahead_is_no_warning(officer, slip):
    officer.depart("2341", "Ąžuolynė")
    assert NONE in slip("2343", "Ąžuolynė").text


def test_a_works_train_on_the_next_track_is_a_warning(officer, slip):
    officer.working("Liepynė", "closed", road="II")
    fields = WORKS["fields"] | {"km": "4"}
    officer.issue("8001", "Liepynė", wrong_track="yes", errand="works", fields=fields)
    assert "Gretimame II kelyje dirba traukinys Nr. 8001" in slip("2361", "Liepynė").text


@pytest.mark.parametrize(
    ("cause", "speed", "words"),
    [
        ("14.1", "25/25", "gedimas arba darbai"),
        ("14.2", "", "šviesoforai"),
        ("14.3", "", "lokomotyvo signalizacijos"),
        ("14.4", "", "kelio mašina"),
        ("14.5", "", "lengvieji riedmenys"),
        ("14.6", "25/25", "Ypatingos"),
        ("14.8", "", "sniegvalis"),
        ("", "25/25", "Ribojamas greitis"),
    ],
)
def test_each_row_says_what_it_is_and_only_a_slow_place_has_25(add, slip, cause, speed, words):
    add("Liepynė", km=9, cause=cause)
    (row,) = slip("2361", "Liepynė").rows
    assert row[2] == speed and words in row[4]


@pytest.mark.parametrize(
    ("more", "speed"),
    [
        ({"conditions": "Ypatingas budrumas"}, ""),
        ({"conditions": "Važiuoti budriai, mažinti greitį"}, "25/25"),
        ({"watchful": True, "cause": "14.6"}, ""),
        ({"watchful": True, "speed_freight": 40}, "40/–"),
        ({"cause": "14.3", "speed_freight": 40, "speed_passenger": 60}, "40/60"),
    ],
)
def test_a_warning_to_be_watchful_sets_only_the_speed_that_it_states(add, slip, more, speed):
    add("Liepynė", km=9, **more)
    assert slip("2361", "Liepynė").rows[0][2] == speed


def test_a_snowplough_is_a_warning_for_the_other_track(add, slip):
    add("Liepynė", "II", 5, cause="14.8")
    assert slip("2361", "Liepynė").rows[0][0] == "II kelias, 5–5,4 km"


def test_a_station_track_concerns_the_trains_that_may_use_it(add, slip, officer):
    add("Mokomoji", "III", 100, speed_freight=15)
    add("Mokomoji", points="7", speed_freight=10, speed_passenger=10)
    officer.arrive("2341", "Beržynė", track="3")
    officer.arrive("2343", "Beržynė", track="2")
    points, track = "Mokomoji st., iešmas 7", "Mokomoji st., 3 kelias, 100–100,4 km"

    def places(train, **more):
        return [row[0] for row in slip(train, "Ąžuolynė", **more).rows]

    assert places("2341") == places("2345") == [points, track]  # 2345 is not here yet
    assert places("2343") == places("2345", track="1") == [points]
    moved = officer.depart("2343", "Ąžuolynė", track="3")
    assert any("outdates" in reminder.message for reminder in moved.reminders)
    assert "track 3" in voice(officer)[0]


def test_a_station_warning_follows_its_track_to_a_new_name(add, slip, post):
    add("Mokomoji", "5", conditions="Duobė")
    post.replace_book(post.home.station.read_text("utf-8").replace('"5"', '"6"'))
    assert post.scene().alarms()
    book_changes.settle(post, "5", "6")
    assert "6 kelias" in slip("2341", "Ąžuolynė", track="6").text


def test_a_warning_for_one_train_goes_with_it_under_any_number(add, slip, officer, post):
    add(train="2341", speed_freight=40, conditions="Negabaritinis krovinys")
    assert NONE in slip("2343", "Ąžuolynė").text
    officer.arrive("2341", "Beržynė")
    post.record(movements.renumbering("2341", "2345"))
    for number in ("2345", "2341/2342"):
        (row,) = slip(number, "Ąžuolynė").rows
        assert (row[2], row[4]) == ("40/40", "Negabaritinis krovinys")
    officer.depart("2345", "Ąžuolynė")
    officer.hear("reached", "2345")
    assert any("Cancel its warning Nr. 1" in duty for duty in officer.duties())


def test_the_slip_runs_as_far_as_the_book_says(add, slip):
    for place, km in (("Galinė", 60), ("Beržynė–Tolimoji", 80), ("Beržynė", 95), ("Mokomoji", 100)):
        add(place, km=km)
    add("Beržynės stotis", "4 kelias")
    add("Galinė – Tolimoji", "I", 70)
    assert [row[0] for row in slip("2342", "Beržynė").rows] == [
        "Mokomoji st., 100–100,4 km",
        "95–95,4",
        "Beržynė st., 4 kelias",
        "Beržynė–Tolimoji, 80–80,4 km",
        "Tolimoji–Galinė, I kelias, 70–70,4 km",
        "Galinė st., 60–60,4 km",
    ]
    assert len(slip("2341", "Ąžuolynė").rows) == 1
    with pytest.raises(BadInput, match="do not reach"):
        add("Ąžuolynė–Anapus", km=120)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({}, "a place or a train"),
        ({"place": "Beržynė"}, "both kilometres"),
        ({"place": "Mokomoji", "km": 91}, "far from Mokomoji"),
        ({"place": "Mokomoji", "track": "9"}, "no track “9”"),
        ({"place": "Beržynė", "km": 91, "points": "3"}, "lie in a station"),
        ({"train": "2341"}, "what the driver is warned of"),
        ({"train": "2341", "km": 91, "speed_freight": 40}, "need their section"),
    ],
)
def test_a_warning_that_says_too_little_is_refused(add, more, message):
    with pytest.raises(BadInput, match=message):
        add(**more)


def test_a_returning_train_needs_those_that_start_while_it_is_out(add, officer, clock):
    add("Ąžuolynė", km=104, starts=120)
    issued = officer.issue("8001", "Ąžuolynė", run="returning", fields={"km": "105"})
    assert "323/EV 14" in [reminder.clause for reminder in issued.reminders]
    officer.depart("8001", "Ąžuolynė")
    assert voice(officer) == []
    clock.advance(minutes=115)
    assert "104–104,4 km" in voice(officer)[0]


def test_a_through_train_does_not(add, officer):
    add("Ąžuolynė", km=104, starts=120)
    assert "323/EV 14" not in [r.clause for r in officer.depart("2341", "Ąžuolynė").reminders]


@pytest.mark.parametrize(
    ("words", "left"),
    [
        ("95 km, 25 km/h", ["91"]),
        ("nuo 91+200 iki 91+400, iki 17:00", ["95"]),
        ("91 ir 95 km", []),
        ("lūžęs bėgis", ["91"]),
        ("iki 95 val. 91 kelyje", ["91", "95"]),
        ("pasakyta", ["91", "95"]),
        ("karvė 93 km", ["91", "95"]),
    ],
)
def test_each_warning_due_by_voice_is_ticked_off_by_itself(add, officer, post, words, left):
    officer.depart("2342", "Beržynė")
    add("Beržynė", km=91.2)
    add("Beržynė", km=95, conditions="Lūžęs bėgis")
    post.record(warnings.spoken("2342", words))
    assert sorted(duty.split(", ")[1][:2] for duty in voice(officer)) == left


def test_one_is_ticked_off_by_its_entry_and_the_rest_are_named(add, officer, post):
    officer.hear("left", "2341", "Beržynė")  # a train that comes towards us is told too
    first, second = add("Beržynė", km=91), add("Beržynė", km=91, speed_freight=15)
    done = warnings.tell(post, warnings.spoken_of(post, "2341", "91 km", [first.id]))
    (reminder,) = done.reminders
    assert f"entry {second.id}" in reminder.message
    with pytest.raises(BadInput, match="not due"):
        warnings.spoken_of(post, "2341", "91 km", [first.id])


def test_a_slip_dictated_to_a_driver_who_has_left_serves_for_the_voice(add, officer, slip):
    officer.depart("2342", "Beržynė")
    add("Beržynė", km=91)
    slip("2342", "Beržynė", by="dictation")
    assert voice(officer) == []


def test_a_posts_own_wording_may_lack_the_newer_lines(post, slip, clock):
    post.home.wording.mkdir()
    own = '[purposes]\n[slip.none]\nlt = "Nieko nėra."\n'
    (post.home.wording / "purposes.toml").write_text(own, "utf-8")
    assert "Nieko nėra." in slip("2342", "Eglynė").text
    light_vehicle(Officer(post))
    assert "lengvieji riedmenys" in slip("2342", "Eglynė").text


def test_the_stop_and_return_of_a_cancelled_authority_outdate_its_slip(officer, slip, post):
    def send_it(km, until):
        fields = WORKS["fields"] | {"km": km, "until": until}
        return officer.issue("8001", "Ąžuolynė", errand="works", fields=fields)

    officer.working("Ąžuolynė", "closed")
    first = send_it("103", "07:00").entries[0]
    slip("8001", "Ąžuolynė")
    amendments.cancel(post, first.id, "another place", given_up=True)
    assert any("outdates" in each.message for each in send_it("109", "06:00").reminders)
    (row,) = slip("8001", "Ąžuolynė").rows
    assert row[0] == "109" and "iki 06:00" in row[4]
    assert not any("E-20" in duty for duty in officer.duties())


def test_a_second_slip_of_help_still_says_that_the_tails_place_is_unknown(officer, slip):
    officer.depart("2342", "Eglynė")
    officer.working("Eglynė", "closed")
    fields = {"km": "6", "locomotive": "M62", "purpose": "fetch", "stalled": "2342"}
    first = officer.issue("4002", "Eglynė", errand="assisting-place-unknown", fields=fields)
    assert slip("4002", "Eglynė").rows == first.entries[1].event.blank.rows
    assert "buvimo vieta nežinoma" in first.entries[1].event.blank.text


def test_neither_a_late_paper_nor_a_slip_for_the_other_track_warns_a_driver(add, officer, slip):
    add("Beržynė", "I", 95)
    slip("2342", "Beržynė")
    officer.depart("2342", "Beržynė", wrong_track=True, reason="it went so")
    slip("2342", "Beržynė")
    assert "95–95,4 km" in voice(officer)[0]


def test_a_light_vehicle_that_was_recorded_as_leaving_is_off_the_line_all_the_same(officer, post):
    light_vehicle(officer)
    officer.depart("12", "Eglynė", track="1")
    movements.off_line(post, "12")
    assert not list(post.state.claims())


def test_a_1435_slip_has_the_stations_on_its_way(open_post, clock):
    post = open_post("kazlu-ruda")
    for place, km in (("Vinčai st.", None), ("Vinčai–Marijampolė", 20)):
        at = warnings.place_of(post.book, place, gauge=1435)
        warnings.add(post, LineWarning(**at, from_km=km, to_km=km, starts=clock(), cause="14.2"))
    wanted = SlipOrNotice(post.book.section("Marijampolė"), "2341")
    assert [row[0] for row in send(post, wanted).entries[0].event.blank.rows] == [
        "Vinčai st.",
        "20",
    ]


def test_an_unstated_speed_is_never_above_one_in_the_words(add, slip):
    add("Eglynė", km=3, conditions="Važiuoti ne greičiau kaip 10 km/h")
    (row,) = slip("2342", "Eglynė").rows
    assert "10/10" in row


def test_a_departure_entered_late_is_told_of_what_came_after_its_time(add, officer, clock, post):
    clock.advance(minutes=10)
    add("Beržynė", km=91)
    officer.depart("2342", "Beržynė", at=clock() - timedelta(minutes=5))
    assert len(voice(officer)) == 1


def test_a_passing_train_is_told_of_what_came_after_it_set_out(add, officer, post):
    add("Eglynė", km=2)
    officer.hear("left", "2342", "Ąžuolynė")
    add("Eglynė", km=5)
    officer.move("2342", "Ąžuolynė", "Eglynė")
    (duty,) = voice(officer)
    assert "5–5,4 km" in duty


def test_a_works_train_is_told_ahead_of_what_starts_before_it_is_back(add, officer, slip):
    officer.arrive("8002", "Ąžuolynė")
    slip("8002", "Eglynė", km="5", until="05:00")
    officer.depart("8002", "Eglynė")
    add("Eglynė", km=2, starts=60)
    assert len(voice(officer)) == 1


def test_a_warning_under_a_trains_former_number_reaches_its_slip(add, officer, slip, post):
    officer.arrive("2342", "Ąžuolynė")
    post.record(Renumbering(was="2342", train="2344"))
    add(train="2342", conditions="Negabaritinis", speed_freight=40)
    assert "Negabaritinis" in slip("2344", "Eglynė").text


@pytest.mark.parametrize(
    "words",
    ["Dirba sniegvalis", "Dirba pamušimo mašina", "Dirba kėlimo kranas", "Lengvieji riedmenys"],
)
def test_a_machine_that_is_given_in_words_is_on_the_slips_of_both_tracks(add, slip, words):
    add("Beržynė", track="I", km=91, conditions=words)  # 323/EV 14.4
    assert words in slip("2342", "Beržynė").text


def test_a_neighbours_light_vehicle_is_on_the_slips_of_both_tracks(add, slip):
    add("Beržynė", track="I", km=91, cause="14.5")
    assert "lengvieji riedmenys" in slip("2342", "Beržynė").text
