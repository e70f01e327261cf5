"""Builds posts with years of realistic entries, through the journal's own code."""

from collections import Counter
from datetime import timedelta
from itertools import count
from random import Random

from budetojas.basics.clock import day_bounds, day_of, local, system_clock
from budetojas.post.authorities.issuing import draft
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.post.recording.telephonograms import PhoneCall, compose
from budetojas.post.station.timetable import save_timetable
from budetojas.station import timetable
from budetojas.station.book_files import book_text
from budetojas.traffic import events
from tests.officer import OFFICER, Officer

ENTRIES_A_DAY = 274  # a million in ten years
BUSY_DAY = 400
ROUTES = (
    ("Beržynė", "Ąžuolynė"),
    ("Ąžuolynė", "Beržynė"),
    ("Eglynė", "Liepynė"),
    ("Liepynė", "Eglynė"),
)


class Writer:
    """Writes what a shift leaves behind: trains, reports, permits, messages and corrections."""

    def __init__(self, post):
        self.post, self.chance = post, Random(1)
        self.ids = count(post.journal.head()[0] + 1)
        self.numbers = Counter({"E-15": post.journal.next_number("E-15") - 1})
        self.permit = draft(
            post, Officer(post).request("2341", "Ąžuolynė", exit_signal="failed")
        ).authorities[0]
        self.ask = compose(
            post, PhoneCall("ask", "3001", post.book.section("Pušynė")), post.clock()
        )

    def add(self, at, event, series=None, **more):
        self.numbers[series] += 1
        entry = events.Entry(
            id=next(self.ids),
            at=at,
            entered=at,
            officer=OFFICER,
            event=event,
            series=series,
            number=series and self.numbers[series],
            **more,
        )
        self.post.journal.append(entry)
        return entry

    def way(self, name, outward):
        section = self.post.book.section(name)
        return events.MainTrack.of(section, section.road(outward=outward))

    def train(self, index, at, gap):
        number, (came, went) = str(2001 + index), ROUTES[index % 4]
        came, went = self.way(came, False), self.way(went, True)
        self.add(at, events.NeighbourReport(kind="left", train=number, way=came))
        if index % 28 == 0:
            blank = self.permit.blank.model_copy(update={"number": self.numbers["E-15"] + 1})
            self.add(at, self.permit.model_copy(update={"train": number, "blank": blank}), "E-15")
        wagons = self.chance.randrange(3, 60)
        move = events.Movement(
            kind="pass",
            train=number,
            track="1",
            came=came,
            went=went,
            wagons=wagons,
            mass=60 * wagons,
        )
        moved = self.add(at + gap / 3, move, note="vėluoja" * (self.chance.random() < 0.1))
        told = (came.neighbour, went.neighbour, events.DISPATCHER)
        self.add(at + gap / 3, events.Reported(entry=moved.id, train=number, to=told))
        self.add(at + gap * 2 / 3, events.NeighbourReport(kind="reached", train=number, way=went))
        if self.chance.random() < 0.01:
            self.add(
                moved.at,
                move.model_copy(update={"wagons": wagons + 1}),
                corrects=moved.id,
                reason="suskaičiuota",
            )

    def day(self, start, length, trains):
        gap = timedelta(seconds=length.total_seconds() // trains // 3 * 3)
        self.add(start, events.Shift(relieved=OFFICER))
        warning = events.LineWarning(
            way=self.way("Klevynė", True),
            from_km=5,
            to_km=6,
            speed_freight=40,
            starts=start,
            ends=start + timedelta(days=3),
        )
        self.add(start, warning, f"warning/{local(start):%Y-%m}")
        for _message in range(3):
            asked = self.add(start, self.ask, f"telephonogram/1520/Pušynė/{day_of(start)}")
            self.add(
                start,
                events.Followup(
                    kind="read-back", entry=asked.id, train="3001", subject="1", by="Kaimynas"
                ),
            )
        for index in range(trains):
            self.train(index, start + index * gap, gap)


def build(path, entries):
    """A post with that many entries up to last midnight, and 400 trains since."""
    now = system_clock()
    today, days = day_of(now), -(-entries // ENTRIES_A_DAY)
    first = day_bounds(today - timedelta(days=days))[0]
    with Post.set_up(Home(path), book_text("mokomoji"), lambda: first) as post:
        take_over(post, OFFICER)
        writer = Writer(post)
        for back in range(days, -1, -1):
            start, end = day_bounds(today - timedelta(days=back))
            with post.writing():
                writer.day(start, min(end, now) - start, 66 if back else BUSY_DAY)
            assert not any(post.state.claims())
        step = timedelta(days=1) / BUSY_DAY
        calls = (
            timetable.Call(
                train=str(3001 + n),
                arrives=n * step,
                departs=n * step,
                came=came,
                went=went,
                track="1",
                passes=True,
            )
            for n in range(BUSY_DAY)
            for came, went in [ROUTES[n % 4]]
        )
        save_timetable(post.home, timetable.Timetable.daily(calls))
        return post.journal.head()[0]
