"""Tells which station or section a warning's words name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import fold, read_words, shown, unaccented
from budetojas.exchange.imports import tracks
from budetojas.station.book import Book, Section
from budetojas.traffic.events import MainTrack

DASH = "[-‐‑‒–—−/]"
STATION_REACH = 2.0  # km from a section's end within which a place may be the station's

_STATION = re.compile(r"\b(gele[zž]inkelio |g\. ?)?(st|gs|stot(is|ies|yje)|station)\b\.?", re.I)
_OTHER_WORDS = re.compile(
    r"\b(tarpsto(tis|tyje|[cč]io)|tarpst|section|(blok|kelio )?postas|bp)\b\.?", re.I
)

_SOME_STATION = (
    r"((musu|sioje|si|sios|savo|visa|visoje) )?(st\.?|stot\w+)( (kel|ribo|teritor)\w+)?:?"
)

_TRACK_AFTER = re.compile(
    r"(?<=[^\W\d_]|\.)[ ,(]+(?P<track>(?:[\dIVX]+\w? ?(?:[,/]|ir)? ?)+(?:pagr\S* )?kel\w*\.?"
    r"|(?:(?:ne)?lygin\w+ )(?:kel|ie[sš]m)\w+|(?:[\d,/ ]+)?ie[sš]m\w*\.?[\d,/ Nr.]*)\)?$"
)

Span = tuple[float, float]


@dataclass(frozen=True)
class Place:
    section: Section | None = None  # None is this station
    beyond: tuple[str, ...] = ()


def bare(name: str) -> str:
    """Without the words for a station or a section."""
    return _OTHER_WORDS.sub("", _STATION.sub("", name)).strip(" ,:()") or name.strip()


def says_station(text: str) -> bool:
    return bool(_STATION.search(text))


def is_like_a_name(text: str) -> bool:
    """One or two words, each with a capital."""
    words = bare(text).split()
    return 0 < len(words) < 3 and all(word.isalpha() and word[0].isupper() for word in words)


def without_track(text: str) -> tuple[str, str]:
    """`Mokomosios st., 3 kelias` as its place and its track."""
    match = _TRACK_AFTER.search(text[:100]) if len(text) <= 100 else None
    return (text[: match.start()], match["track"]) if match else (text, "")


def is_own(book: Book, name: str) -> bool:
    return not {fold(name), fold(bare(name))}.isdisjoint((fold(book.name), fold(book.genitive)))


def is_known(book: Book, name: str) -> bool:
    return is_own(book, name) or bool(_leading_to(book, name) or _with_post(book, name))


def refuse_misspelt(book: Book, name: str, *, only_own: bool = False) -> None:
    """A row that was meant for a place of ours must not pass for another place's."""
    if is_known(book, name):
        return
    ours = {book.name: book.name, book.genitive: book.name, book.russian: book.name}
    for section in () if only_own else book.sections:
        ours |= {each: each for each in (section.to, *section.through, *section.beyond)}
    for spelling, meant in ours.items():
        if spelling and _may_mean(bare(name), spelling):
            message = _(
                "“{text}” looks like a misspelt {name}. Put it right.",
                text=shown(name.strip()),
                name=meant,
            )
            raise BadInput(message)


def _may_mean(text: str, name: str) -> bool:
    """With a slip of the pen, cut short, as a code of its letters, or among other words."""
    words, own = (re.findall(r"\w+", unaccented(each)) for each in (text, name))
    is_cut_short = 0 < len(words) <= len(own) and all(map(str.startswith, own, words))
    is_code = text.isupper() and re.match(".*".join(fold(text)[:6]), fold(name))
    runs = ("".join(words[start : start + len(own)]) for start in range(len(words)))
    is_near = get_close_matches(fold(name), [fold(text), *runs], 1, cutoff=0.8)
    return bool(is_cut_short or is_code or is_near)


def pairs(text: str) -> Iterator[tuple[str, str]]:
    """Each way to cut it in two names, since either may itself hold a dash."""
    for dash in re.finditer(DASH, text):
        before, after = text[: dash.start()].strip(), text[dash.end() :].strip()
        if before and after:
            yield before, after


def find_places(
    book: Book, text: str, gauge: int | None, *, station: bool = False, span: Span | None = None
) -> list[Place]:
    """Nothing for a place that this post's slips do not reach. A lone name is the section to that
    neighbour, unless it is said to be a `station`."""
    text = read_words(text, limit=100)
    if is_own(book, text):
        return [Place()]
    if section := _with_post(book, text):
        return [Place(section)]
    if leading := _leading_to(book, text, gauge):
        is_neighbour = any(name == section.to for section, name in leading)
        if is_neighbour and not (station or says_station(text)):
            return [Place(_section_to(book, text, gauge))]
        return [Place(section, (name,)) for section, name in leading]
    for before, after in pairs(text):
        if found := _between(book, before, after, gauge) or _between(book, after, before, gauge):
            return found
    if not (station or says_station(text) or any(pairs(text))) or is_known(book, text):
        book.section(text, gauge)  # refuses it, and lists the sections
    _refuse_doubtful(book, text, span)
    return []


def _between(book: Book, one: str, other: str, gauge: int | None) -> list[Place]:
    ends = {name for each in (one, other) for _section, name in _leading_to(book, each, gauge)}
    for section in book.sections:
        on_its_way = {section.to, *section.through}
        is_within = ends <= on_its_way and len(ends) + is_own(book, one) == 2
        if gauge == section.gauge and is_within:
            return [Place(section)]
    if is_own(book, one):
        return [Place(_with_post(book, other) or _section_to(book, other, gauge))]
    found = []
    for section, name in _leading_to(book, one, gauge):
        stations = (*section.through, section.to, *section.beyond)
        if name == section.to and _with_post(book, other) == section:
            found.append(Place(section))
        for own, later in _leading_to(book, other, gauge):
            if own == section and stations.index(later) > stations.index(name):
                found.append(Place(section, (name, later)))
    return found


def _refuse_doubtful(book: Book, text: str, span: Span | None) -> None:
    if re.fullmatch(_SOME_STATION, unaccented(text)):
        raise BadInput(_("Which station is meant? Name it, like “{name} st.”.", name=book.genitive))
    names = [name for name in re.split(DASH, text) if name.strip()]
    for name in names:
        refuse_misspelt(book, name)
    ours = [s for name in names for s, to in _leading_to(book, name) if to == s.to]
    is_inside = span and any(s.km and min(s.km) < sum(span) / 2 < max(s.km) for s in ours)
    has_post = any(is_own(book, name) or _with_post(book, name) for name in names)
    has_no_name = not all(re.search("[a-z]{2}", unaccented(name)) for name in names or [text])
    if has_no_name:
        book.section(text)  # refuses it, and lists the sections
    if has_post or is_inside or (len({s.to for s in ours}) > 1 and _may_be_in(ours, span)):
        raise BadInput(
            _(
                "{station} has no section to “{name}”, yet it may lie in one. Write a row for "
                "each section and station that it covers.",
                station=book.name,
                name=shown(text),
            )
        )


def _may_be_in(sections: list[Section], span: Span | None) -> bool:
    return not span or any(
        not s.km or (span[0] < max(s.km) and span[1] > min(s.km)) for s in sections
    )


def is_clear_of_stations(section: Section, span: Span | None) -> bool:
    """Whether the book shows these kilometres to lie well out on the line."""
    if not (span and section.km):
        return False
    low, high = sorted(section.km)
    return span[1] > low + STATION_REACH and span[0] < high - STATION_REACH


def _section_to(book: Book, name: str, gauge: int | None) -> Section:
    is_exact = any(fold(name) in map(fold, (s.to, s.genitive, s.label)) for s in book.sections)
    return book.section(name if is_exact else bare(name), gauge)


def _with_post(book: Book, name: str) -> Section | None:
    for section in book.sections:
        post = section.block_post
        if post and fold(bare(name)) in (fold(post.name), fold(post.genitive)):
            return None if _leading_to(book, name) else section
    return None


def _leading_to(book: Book, name: str, gauge: int | None = None) -> list[tuple[Section, str]]:
    """The sections by which this post's slips reach that station, with the book's name for it."""
    wanted, found = {fold(name), fold(bare(name))}, []
    for section in (section for section in book.sections if gauge in (None, section.gauge)):
        if not wanted.isdisjoint(map(fold, (section.to, section.genitive, section.label))):
            found.append((section, section.to))
        found += [
            (section, far) for far in (*section.through, *section.beyond) if fold(far) in wanted
        ]
    return found


def located(
    book: Book, place: Place, track: str, points: str, gauge: int | None
) -> list[dict[str, Any]]:
    """The fields that put a warning at this place: one set for each station track that is named."""
    if place.section and not place.beyond:
        return [{"way": tracks.main_track(place.section, track, book.genitive)}]
    track = "" if tracks.is_every_track(track) else read_words(track)
    if tracks.direction_in(track) or re.search("iesm|points|switch", unaccented(track)):
        track, points = "", ", ".join(filter(None, (track, points)))
    if place.section:
        way = MainTrack.of(place.section, "")
        return [
            {"way": way, "beyond": place.beyond, "track": tracks.name_in(track), "points": points}
        ]
    here = {"station": book.name, "points": points, "gauge": gauge}
    named = tracks.station_tracks(book, track) if track else []
    return [here | {"track": each.name, "gauge": each.gauge} for each in named] or [here]
