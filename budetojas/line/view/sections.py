"""Puts together what the two ends of each section tell, and finds where they differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from budetojas.basics.language import _
from budetojas.line.pulse import ToldRun, ToldSection, ToldTrack
from budetojas.line.view.stations import Station
from budetojas.station.parts import Gauge
from budetojas.traffic.main_track_state import Stage
from budetojas.traffic.names import Working, same_train
from budetojas.traffic.words import WORKINGS

_STAGES: tuple[Stage, ...] = ("moving", "authorised", "cancelled", "consented")
_WORKINGS: tuple[Working, ...] = ("closed", "no-communications", "telephone", "normal")
"""Where the ends differ, the one that holds the track most is shown."""


@dataclass(frozen=True)
class Train:
    number: str
    stage: Stage
    since: datetime
    between: tuple[str, str]  # the station that it left or last passed, and the next
    returns: bool
    is_stale: bool  # only a silent post tells of it


@dataclass(frozen=True)
class Track:
    """A main track."""

    name: str
    working: Working
    order: str
    trains: tuple[Train, ...]


@dataclass(frozen=True)
class Span:
    """A section of one gauge, from one end through any listening stations to the other."""

    stations: tuple[str, ...]
    gauge: Gauge
    running_time: int
    tracks: tuple[Track, ...]
    unheard: tuple[str, ...]  # the ends whose present word is missing
    differences: tuple[str, ...]

    @property
    def name(self) -> str:
        gauge = "" if self.gauge == 1520 else f" {self.gauge}"
        return f"{self.stations[0]}–{self.stations[-1]}{gauge}"


@dataclass(frozen=True)
class _Account:
    """One end's word of one main track."""

    station: Station
    section: ToldSection
    track: ToldTrack

    def origin(self, run: ToldRun) -> str:
        return self.station.name if run.outward else self.section.to

    def stages(self, train: str, origin: str) -> set[Stage]:
        own = (run for run in self.track.runs if same_train(run.train, train))
        return {run.stage for run in own if self.origin(run) == origin}


def course(station: str, section: ToldSection) -> tuple[str, ...]:
    """The section's stations, in the order in which an even train passes them."""
    outwards = (station, *section.through, section.to)
    return outwards if section.leaving == "even" else outwards[::-1]


def spans(stations: Mapping[str, Station]) -> list[Span]:
    """A listening post's word makes a span only where neither end has been heard."""
    told = [(station, section) for station in stations.values() for section in station.sections]
    ends: dict[tuple[frozenset[str], int], list[tuple[Station, ToldSection]]] = {}
    bounded = {
        (frozenset(step), section.gauge)
        for station, section in told
        if not section.listening
        for step in pairwise(course(station.name, section))
    }
    for station, section in told:
        key = frozenset((station.name, section.to)), section.gauge
        if station.name != section.to and not (section.listening and key in bounded):
            ends.setdefault(key, []).append((station, section))
    return [_span(each, stations) for each in ends.values()]


def _span(ends: list[tuple[Station, ToldSection]], stations: Mapping[str, Station]) -> Span:
    names = max((course(station.name, section) for station, section in ends), key=len)
    is_single = all(len(section.tracks) == 1 for _station, section in ends)
    by_track: dict[str, list[_Account]] = {}
    for station, section in ends:
        for track in section.tracks:
            name = "" if is_single else track.name
            by_track.setdefault(name, []).append(_Account(station, section, track))
    heard = {station.name for station, _section in ends if station.is_known}
    accounts = [by_track[name] for name in sorted(by_track)]
    return Span(
        stations=names,
        gauge=ends[0][1].gauge,
        running_time=ends[0][1].running_time,
        tracks=tuple(_track(each, names, stations) for each in accounts),
        unheard=tuple(end for end in (names[0], names[-1]) if end not in heard),
        differences=tuple(dict.fromkeys(said for each in accounts for said in _differences(each))),
    )


def _track(accounts: list[_Account], names: tuple[str, ...], all_: Mapping[str, Station]) -> Track:
    strictest = min((each.track for each in accounts), key=lambda t: _WORKINGS.index(t.working))
    runs = [(account, run) for account in accounts for run in account.track.runs]
    runs.sort(key=lambda pair: (_STAGES.index(pair[1].stage), not pair[1].outward))
    trains: dict[tuple[str, str], Train] = {}
    for account, run in runs:
        origin = account.origin(run)
        if any(same_train(run.train, number) and origin == start for number, start in trains):
            continue
        ahead = names if origin == names[0] else names[::-1]
        is_told = any(each.station.is_live and each.stages(run.train, origin) for each in accounts)
        between = _whereabouts(run, ahead, all_, account.section.gauge)
        trains[run.train, origin] = Train(
            run.train, run.stage, run.since, between, run.returns, is_stale=not is_told
        )
    return Track(strictest.name, strictest.working, strictest.order, tuple(trains.values()))


def _whereabouts(
    run: ToldRun, ahead: tuple[str, ...], stations: Mapping[str, Station], gauge: Gauge
) -> tuple[str, str]:
    """It is beyond the last listening station that has logged its leaving."""
    steps = list(pairwise(ahead))
    for here, following in reversed(steps[1:]):
        sections = stations[here].sections if here in stations else ()
        onward = (
            s for s in sections if s.gauge == gauge and s.to in ahead[ahead.index(following) :]
        )
        logged = (each for section in onward for each in section.tracks[0].runs)
        if any(each.outward and same_train(each.train, run.train) for each in logged):
            return here, following
    return steps[0]


def _differences(accounts: list[_Account]) -> Iterator[str]:
    """A silent post's last word is not held against its neighbour's present one."""
    if len(accounts) != 2 or not all(each.station.is_live for each in accounts):
        return
    one, other = accounts
    if one.track.working != other.track.working:
        yield _(
            "{one}: {working}. {other}: {other_working}.",
            one=one.station.name,
            working=_(WORKINGS[one.track.working]),
            other=other.station.name,
            other_working=_(WORKINGS[other.track.working]),
        )
    for teller, listener in ((one, other), (other, one)):
        for run in teller.track.runs:
            there = listener.stages(run.train, teller.origin(run))
            values = {"one": teller.station.name, "other": listener.station.name}
            if run.stage == "moving" and "moving" not in there:
                yield _(
                    "{one} has {train} in the section, {other} has not.", train=run.train, **values
                )
            elif run.stage == "consented" and not there:
                yield _(
                    "{one} has a consent for {train}, {other} has not.", train=run.train, **values
                )
