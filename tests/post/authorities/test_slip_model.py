"""Every warning that a run will meet is on its slip, against a plain model of the line.

The model walks the run minute by minute and place by place. It shares no code with the product.
"""

from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

from budetojas.post.authorities.slips_and_notices import SlipOrNotice, send
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording import movements, warnings
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import book_text
from budetojas.traffic.events import LineWarning
from tests.officer import OFFICER, Clock, Officer

BOOK = book_text("mokomoji").replace("km = [0, 11]", 'km = [0, 11]\nbeyond = ["Tolimoji"]')
VALID = 12 * 60  # minutes for which a slip holds

# Liepynė is a double line that our trains leave on by track I, and Eglynė a single one.
PLACES = [
    *(("Liepynė", track) for track in ("I", "II", "")),
    *(("Mokomoji", track) for track in ("1", "3", "")),
    *((place, "") for place in ("Eglynė", "Eglynė st.", "Liepynė st.", "Tolimoji st.", "")),
    ("Liepynė–Tolimoji", ""),
]
ONWARD = {"Liepynė": ["Liepynė st.", "Liepynė–Tolimoji", "Tolimoji st."], "Eglynė": ["Eglynė st."]}


class Told(NamedTuple):
    place: tuple
    train: str
    starts: int  # minutes from the slip
    lasts: int | None
    fate: str


class Run(NamedTuple):
    to: str
    wrong_track: bool
    stands_on: str | None


class Vehicle(NamedTuple):
    section: str
    is_off: bool


told = st.builds(
    Told,
    st.sampled_from(PLACES),
    st.sampled_from(["", "", "", "2361", "2363"]),
    st.sampled_from([-600, -5, 0, 30, VALID - 1, VALID + 1]),
    st.sampled_from([None, 4, 60, 2000]),
    st.sampled_from(["stands", "stands", "lifted", "extended"]),
).filter(lambda each: each.place[0] or each.train)
runs = st.builds(Run, st.sampled_from([*ONWARD]), st.booleans(), st.sampled_from([None, "1", "3"]))
vehicles = st.none() | st.builds(Vehicle, st.sampled_from([*ONWARD]), st.booleans())


def passes(run):
    """Each place that the train may pass, with the tracks that it may be on there."""
    yield "Mokomoji", [run.stands_on] if run.stands_on else ["1", "2", "3", "4", "5"]
    yield run.to, ["II" if run.wrong_track and run.to == "Liepynė" else "I"]
    yield from ((place, []) for place in ONWARD[run.to])


def meets(run, warning):
    """Whether the train, leaving at any minute for which the slip holds, may meet it."""
    ends = None if warning.lasts is None or warning.fate == "extended" else warning.lasts
    minutes = range(max(warning.starts, 0), VALID + 1)
    in_time = any(ends is None or minute < warning.starts + ends for minute in minutes)
    name, track = warning.place
    on_its_way = not name or any(
        name == place and (not track or track in tracks) for place, tracks in passes(run)
    )
    return in_time and on_its_way and warning.train in ("", "2361") and warning.fate != "lifted"


def register(post, number, each, slip_time):
    starts = slip_time + timedelta(minutes=each.starts)
    has_km = each.place[0] and "st." not in each.place[0]
    entry = warnings.add(
        post,
        LineWarning(
            **warnings.place_of(post.book, *each.place),
            from_km=1 if has_km else None,
            to_km=2 if has_km else None,
            train=each.train,
            starts=starts,
            ends=each.lasts and starts + timedelta(minutes=each.lasts),
            conditions=f"<{number}>",
        ),
    )
    if each.fate == "lifted":
        warnings.lift(post, entry.id, "mended")
    elif each.fate == "extended" and each.lasts:
        warnings.extend(post, entry.id, None)


@settings(max_examples=120)
@given(st.lists(told, max_size=8), runs, vehicles)
def test_the_slip_has_what_the_run_will_meet_and_nothing_else(every, run, vehicle):
    clock = Clock()
    slip_time = clock() + timedelta(hours=20)
    with TemporaryDirectory() as folder, Post.set_up(Home(Path(folder)), BOOK, clock) as post:
        take_over(post, OFFICER)
        officer = Officer(post)
        for number, each in enumerate(every):
            register(post, number, each, slip_time)
        if vehicle:
            officer.issue("12", vehicle.section, move="light-vehicle", fields={"until": "04:00"})
        clock.now = slip_time
        if vehicle and vehicle.is_off:
            movements.off_line(post, "12")
        if run.stands_on:
            officer.arrive("2361", "Beržynė", track=run.stands_on)
        wrong_track = run.wrong_track and run.to == "Liepynė"
        wanted = SlipOrNotice(post.book.section(run.to), "2361", wrong_track)
        text = send(post, wanted).entries[0].event.blank.text
    met = [number for number, each in enumerate(every) if meets(run, each)]
    is_out = bool(vehicle) and vehicle.section == run.to and not vehicle.is_off
    assert [number for number in range(len(every)) if text.count(f"<{number}>") == 1] == met
    assert ("Nr. 12." in text) == is_out
    assert ("Įspėjimų nėra" in text) == (not met and not is_out)
