"""Loads `data/reference`, once. An item with no clause, or an unknown key or term, is refused."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from budetojas.basics.errors import Fault
from budetojas.basics.language import _
from budetojas.basics.shipped import shipped
from budetojas.reference.item import Item, Light, Phrase, WheelFlat

_PAGES = ("aspects", "indicators", "signs", "hand-signals", "sounds", "markings", "limits")
_SUPPLEMENTS = (
    "duties-shunting",
    "duties-reception",
    "duties-departure",
    "duties-section",
    "duties-works",
    "duties-post",
    "signal-use",
    "markings-1435",
)
_CLAUSE = re.compile(r"(ST|TNN|320/E) [0-9]+(\.[0-9]+)+[¹²³]?|ST §[0-9]+(\.[0-9]+)?")

_Listed = TypeVar("_Listed", bound=Item)


@dataclass(frozen=True)
class Terms:
    kinds: dict[str, Phrase]
    signals: dict[str, Phrase]
    lights: dict[Light, Phrase]
    vehicles: dict[str, Phrase]
    flashing: Phrase
    stop: Item


@cache
def terms() -> Terms:
    with _opened("terms") as data:
        return Terms(
            kinds=_phrases(data["kinds"]),
            signals=_phrases(data["signals"]),
            lights={_light(code): words for code, words in _phrases(data["lights"]).items()},
            vehicles=_phrases(data["vehicles"]),
            flashing=Phrase(**data["flashing"]),
            stop=_item(Item, data["stop"]),
        )


@cache
def items() -> tuple[Item, ...]:
    """The signals, kind by kind in the order of the rulebook, then the limits and the duties."""
    listed = (item for page in _PAGES for item in _page(page, Item))
    added = (item for page in _SUPPLEMENTS for item in _page(page, Item))
    return (*listed, terms().stop, *wheel_flats(), *added)


@cache
def wheel_flats() -> tuple[WheelFlat, ...]:
    return _page("wheel-flats", WheelFlat)


def heading(item: Item) -> Phrase:
    """What the item belongs to: its type of signal, or else its kind."""
    return terms().signals[item.signal] if item.signal else terms().kinds[item.kind]


@contextmanager
def _opened(name: str) -> Iterator[dict[str, Any]]:
    path = shipped(f"data/reference/{name}.toml")
    try:
        yield tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError, TypeError, KeyError) as error:
        raise Fault(
            _("{name} is faulty: {cause}. Correct or restore it.", name=path.name, cause=error)
        ) from None


def _page(name: str, model: type[_Listed]) -> tuple[_Listed, ...]:
    with _opened(name) as page:
        shared = {"kind": page["kind"], "supplement": page.get("supplement", False)}
        listed = tuple(_item(model, shared | row) for row in page["items"])
        for item in listed:
            if unknown := _unknown_terms(item):
                raise ValueError(f"{item.clause}, {unknown}")
        return listed


def _item(model: type[_Listed], row: dict[str, Any]) -> _Listed:
    if not _CLAUSE.fullmatch(row["clause"]):
        raise ValueError(row["clause"])
    fields: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value for key, value in row.items()
    }
    fields["name"], fields["meaning"] = Phrase(**row["name"]), Phrase(**row["meaning"])
    fields["lights"] = tuple(map(_light, row.get("lights", ())))
    return model(**fields)


def _light(code: Any) -> Light:
    """`red`, `flashing yellow` or `green strip`."""
    colour, _space, shape = code.removeprefix("flashing ").partition(" ")
    return Light(colour, code.startswith("flashing "), shape or "lamp")


def _phrases(table: dict[str, Any]) -> dict[str, Phrase]:
    return {key: Phrase(**words) for key, words in table.items()}


def _unknown_terms(item: Item) -> list[object]:
    known = terms()
    signals = filter(None, (item.signal, *item.also_on))
    vehicles = item.vehicles if isinstance(item, WheelFlat) else ()
    return [
        *({item.kind} - known.kinds.keys()),
        *(signal for signal in signals if signal not in known.signals),
        *(light for light in item.lights if light.steady not in known.lights),
        *(vehicle for vehicle in vehicles if vehicle not in known.vehicles),
    ]
