"""What stands on the station's tracks, and the routes that are set over them.

An entry that is made late never undoes what happened after its time.
"""

from datetime import datetime

from budetojas.basics.clock import CLOCK_SLACK
from budetojas.basics.user_input import without_letters
from budetojas.rules.figures import SAME_RUN
from budetojas.traffic.events import Entry, Movement, Route, TrackChange
from budetojas.traffic.names import same_train
from budetojas.traffic.state import Moved, SetRoute, State

_TRAINS_REMEMBERED = 600


def move(state: State, entry: Entry, movement: Movement) -> None:
    """A route towards another section waits for the departure."""
    state.routes = [
        route
        for route in state.routes
        if not same_train(route.train, movement.train)
        or (not movement.went and route.way != movement.came)
    ]
    last = state.last_move(movement.train)
    if movement.banker:
        stand(state, f"{movement.train}*", movement.track, entry.at)
    elif last and _is_before(entry.at, last.at) and last.at - entry.at < SAME_RUN:
        _put(state, movement.train, last)
    else:
        moved = Moved(movement.kind, entry.at, movement.track, went=movement.went, entry=entry.id)
        if movement.came:
            moved.came, moved.came_at = movement.came, entry.at
        elif last and last.kind == "arrival":
            moved.came, moved.came_at = last.came, last.came_at
        if movement.kind == "departure" and state.book:
            _leave(state, movement.train, movement.track)
        else:
            _put(state, movement.train, moved)
        _remember(state, without_letters(movement.train), moved)


def namesakes(state: State, train: str, track: str) -> list[str]:
    """What stands there under that number: the train, another day's `(2341)`, or its banker."""
    return [name for name in state.tracks.get(track, ()) if same_train(name.strip("()*"), train)]


def _leave(state: State, train: str, track: str) -> None:
    """A departure frees no other track while something else could be what has left this one."""
    there, stands = state.tracks.get(track, []), state.track_of(train)
    itself = [name for name in there if same_train(name, train)]
    if leaving := itself or namesakes(state, train, track):
        there.remove(leaving[0])
        return
    _lift_off(state, train)
    if stands and any(name[0].isdigit() for name in there):  # one of the numbers is mistyped
        stand(state, f"({train})", stands)


def keep_earlier_run(state: State, entry: Entry, movement: Movement) -> None:
    """Another day's train of this number keeps its track, as `(2341)`, until that is cleared."""
    last, track = state.last_move(movement.train), state.track_of(movement.train)
    if last and track and track != movement.track and entry.at - last.at >= SAME_RUN:
        _lift_off(state, movement.train)
        stand(state, f"({movement.train})", track)


def change(state: State, entry: Entry, event: TrackChange) -> None:
    if not event.has_wagons:  # wagons that go by the same word elsewhere are other wagons
        _lift_off(state, event.holds)
    is_late = entry.at < entry.entered and _is_before(entry.at, state.taken_at.get(event.track))
    if not is_late:
        state.tracks[event.track] = []
    if event.holds:
        _add(state, event.holds, event.track, entry.at)


def set_route(state: State, entry: Entry, route: Route) -> None:
    """A route that is entered again keeps the time from which it has been set."""
    own = [each for each in state.routes if same_train(each.train, route.train)]
    state.routes = [each for each in state.routes if each not in own]
    if route.kind == "route":
        same = [each for each in own if (each.way, each.track) == (route.way, route.track)]
        state.routes += same or [SetRoute(route.train, route.way, route.track, entry.at, entry.id)]
    else:
        state.routes += [each for each in own if _is_before(entry.at, each.since)]


def stand(state: State, train: str, track: str, since: datetime | None = None) -> None:
    _lift_off(state, train)
    _add(state, train, track, since)


def _add(state: State, name: str, track: str, since: datetime | None) -> None:
    there = state.tracks.setdefault(track, [])
    if name not in there:
        there.append(name)
    if since:
        state.taken_at[track] = max(since, state.taken_at.get(track, since))


def _put(state: State, train: str, moved: Moved) -> None:
    if moved.kind == "arrival":
        stand(state, train, moved.track, moved.at)
    else:
        _lift_off(state, train)


def _lift_off(state: State, train: str) -> None:
    for trains in state.tracks.values():
        trains[:] = [other for other in trains if not same_train(other, train)]


def _remember(state: State, train: str, moved: Moved) -> None:
    state.moved.pop(train, None)
    state.moved[train] = moved
    if len(state.moved) > _TRAINS_REMEMBERED:
        del state.moved[next(iter(state.moved))]


def _is_before(moment: datetime, other: datetime | None) -> bool:
    return other is not None and moment + CLOCK_SLACK <= other
