"""The officer says what became of a section or track that the station book changed in use."""

from budetojas.basics.errors import BadInput, Objection, Refused
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, shown
from budetojas.post.post import NO_REMARKS, Post, Remarks
from budetojas.post.recording.working import read_road
from budetojas.station.book import Section, Track
from budetojas.traffic import layout
from budetojas.traffic.alarms import BOOK_CLAUSE
from budetojas.traffic.events import Entry, MainTrack, Settlement


def label(name: str, gauge: int | None) -> str:
    """A section's name as an alarm gives it, which tells the 1435 mm one from its namesake."""
    return f"{name.removesuffix(' 1435')} 1435" if gauge == 1435 else name


def unsettled(post: Post, name: str) -> list[str]:
    """The places of the section or track that the journal knows by this name."""
    scene = post.scene()
    every = layout.unsettled(scene.state, layout.layout_of(scene.book))
    names = list(dict.fromkeys(map(layout.name_of, every)))
    meant = [n for n in names if n == name] or [n for n in names if fold(n) == fold(name)]
    if not meant:
        raise BadInput(
            _(
                "Nothing named “{name}” waits to be accounted for. Waiting: {all}.",
                name=shown(name),
                all=", ".join(names) or "–",
            )
        )
    return [place for place in every if layout.name_of(place) == meant[0]]


def settle(
    post: Post,
    name: str,
    now: str = "",
    *,
    gone: bool = False,
    road: str | None = None,
    remarks: Remarks = NO_REMARKS,
) -> Entry:
    """It is now `now`, by default under the same name, and keeps all that it holds. Or it is
    `gone`, and what it held is forgotten, which takes a reason."""
    if gone and (now or road):
        raise BadInput(_("It is either gone or has a new name. Give one of the two."))
    with post.writing():
        places = unsettled(post, name)
        event = Settlement(name=layout.name_of(places[0]), places=tuple(places))
        if gone and not remarks.reason.strip():
            raise BadInput(_("All that it holds will be forgotten. Give the reason."))
        if gone:
            return post.enter(event, remarks)
        successor: Section | Track
        if layout.is_track(places[0]):
            successor = post.book.track(now or event.name)
            event = event.model_copy(update={"track": successor.name})
        else:
            old = layout.way_of(places[0])
            successor = post.book.section(now or old.neighbour, old.gauge)
            event = event.model_copy(update={"ways": _new_ways(post, places, successor, road)})
        if is_another_place(post, places, successor) and not remarks.reason.strip():
            message = _(
                "{now} was in the station book before, as another place. Check the name. "
                "If the two are now one, give the reason.",
                now=shown(now),
            )
            raise Refused([Objection(BOOK_CLAUSE, message)])
        return post.enter(event, remarks)


def is_another_place(post: Post, places: list[str], successor: Section | Track) -> bool:
    """Whether the journal knew the two side by side, so that one can hardly be the other."""
    if isinstance(successor, Track):
        place = layout.track_place(successor.name)
    else:
        place = layout.places_of(successor)[0]
    return layout.name_of(place) != layout.name_of(places[0]) and place in post.state.layout


def unmatched_road(post: Post, places: list[str], section: Section) -> str | None:
    """An old main track of which only the officer can tell which one it is now."""
    roads = (place for place in places if layout.way_of(place).road)
    unsure = (place for place in roads if not layout.has_same_roads(post.state, place, section))
    return next((layout.way_of(p).road for p in unsure if section.line == "double"), None)


def _new_ways(
    post: Post, places: list[str], section: Section, road: str | None
) -> dict[str, MainTrack]:
    """`road` succeeds the first of the old main tracks, and the other one the other."""
    old_roads = {place: layout.way_of(place).road for place in places}
    if (unsure := unmatched_road(post, places, section)) and not road:
        raise BadInput(
            _(
                "Which main track is the former {road} now? Give --main-track: {roads}.",
                road=unsure,
                roads=", ".join(section.roads),
            )
        )
    successors = {old: old for old in old_roads.values() if old in ("", *section.roads)}
    if road:
        chosen = read_road(section, road)
        in_turn = [chosen, *(name for name in section.roads if name != chosen)]
        successors |= zip(filter(None, old_roads.values()), in_turn, strict=False)
    return {
        place: MainTrack.of(section, successors.get(old, section.roads[0]))
        for place, old in old_roads.items()
    }
