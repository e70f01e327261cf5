"""All that a dispatcher should know of a view, in words, the gravest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal, get_args

from budetojas.basics.clock import day_and_time
from budetojas.basics.language import _
from budetojas.line.view.board import LineView
from budetojas.line.view.stations import Station
from budetojas.traffic.words import WORKINGS, order_words

Kind = Literal["alarm", "silence", "difference", "working", "works", "remark"]


@dataclass(frozen=True)
class Notice:
    kind: Kind
    place: str
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


def age_words(age: timedelta) -> str:
    seconds = max(int(age.total_seconds()), 0)
    if seconds < 100:
        return f"{seconds} s"
    if seconds < 100 * 60:
        return f"{seconds // 60} min"
    if age < timedelta(days=2):
        return _("{hours} h", hours=seconds // 3600)
    return _("{days} d", days=age.days)


def notices(view: LineView) -> list[Notice]:
    found = [notice for station in view.stations.values() for notice in _of_station(view, station)]
    for span in view.spans:
        found += (Notice("difference", span.name, said) for said in span.differences)
        for track in (each for each in span.tracks if each.working != "normal"):
            place = f"{span.name} ({track.name})" if span.tracks[1:] else span.name
            found.append(
                Notice("working", place, _(WORKINGS[track.working]) + order_words(track.order))
            )
    if view.own:
        found.append(Notice("remark", "", scope_words(view)))
    if view.set_aside:
        said = _(
            "Messages that could not be read and were set aside: {count}.", count=view.set_aside
        )
        found.append(Notice("remark", "", said))
    return sorted(found, key=lambda notice: get_args(Kind).index(notice.kind))


def scope_words(view: LineView) -> str:
    return _(
        "Only what the post of {station} may read. A viewer's invitation shows the whole line.",
        station=view.own,
    )


def _of_station(view: LineView, station: Station) -> Iterator[Notice]:
    name, picture = station.name, station.picture
    if station.heard is None:
        yield Notice("remark", name, _("Its post has not joined, or cannot be read from here."))
        return
    if not station.is_live:
        said = _(
            "Silent for {age}, since {time}. What is shown of it may be out of date.",
            age=age_words(view.now - station.heard),
            time=day_and_time(station.heard),
        )
        yield Notice("silence", name, said)
    if picture is None:
        said = _("Its picture cannot be read. Check that it runs the same version as this screen.")
        yield Notice("silence", name, said)
        return
    place = name if station.is_live else _("{station} (silent)", station=name)
    yield from (Notice("alarm", place, str(alarm)) for alarm in picture.alarms)
    yield from (Notice("works", place, str(works)) for works in picture.works)
    if picture.is_cut:
        yield Notice("silence", place, _("It has more than is shown here. Ask its officer."))
