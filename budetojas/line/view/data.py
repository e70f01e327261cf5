"""A view as JSON, for `line watch --json`."""

from datetime import datetime
from typing import Any

from budetojas.basics.clock import Clock, local, system_clock
from budetojas.line.view.board import Board
from budetojas.line.view.sections import Span, Train
from budetojas.line.view.stations import Station
from budetojas.line.view.strokes import Stroke


def view_data(board: Board, clock: Clock = system_clock) -> dict[str, Any]:
    view = board.view(clock())
    return {
        "at": _time(view.now),
        "read_as": view.own or None,
        "set_aside": view.set_aside,
        "routes": view.routes,
        "stations": [*map(_station, view.stations.values())],
        "sections": [*map(_section, view.spans)],
        "graph": [*map(_stroke, board.strokes(view.now))],
    }


def _time(moment: datetime | None) -> str | None:
    return local(moment).isoformat(timespec="seconds") if moment else None


def _station(station: Station) -> dict[str, Any]:
    """What is not known is null, and never an empty list."""
    picture = station.picture
    return {
        "station": station.name,
        "heard": _time(station.heard),
        "silent": not station.is_live,
        "officer": picture and picture.officer,
        "standing": picture and [each.model_dump() for each in picture.standing],
        "works": picture and [*map(str, picture.works)],
        "alarms": picture and [*map(str, picture.alarms)],
        "cut": picture and picture.is_cut,
    }


def _section(span: Span) -> dict[str, Any]:
    tracks = [
        {
            "name": track.name,
            "working": track.working,
            "order": track.order or None,
            "trains": [*map(_train, track.trains)],
        }
        for track in span.tracks
    ]
    return {
        "stations": span.stations,
        "gauge": span.gauge,
        "unheard": span.unheard,
        "differences": span.differences,
        "main_tracks": tracks,
    }


def _train(train: Train) -> dict[str, Any]:
    return {
        "train": train.number,
        "stage": train.stage,
        "since": _time(train.since),
        "from": train.between[0],
        "to": train.between[1],
        "returns": train.returns,
        "stale": train.is_stale,
    }


def _stroke(stroke: Stroke) -> dict[str, Any]:
    return {
        "train": stroke.train,
        "gauge": stroke.gauge,
        "from": stroke.origin,
        "left": _time(stroke.left),
        "to": stroke.goal,
        "arrived": _time(stroke.arrived),
    }
