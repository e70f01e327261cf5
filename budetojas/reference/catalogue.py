"""Loads `data/reference`, once, and checks that the items use only the terms that it defines."""

from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import model_validator

from budetojas.basics.errors import Fault
from budetojas.basics.files import load
from budetojas.basics.language import _
from budetojas.basics.shipped import shipped
from budetojas.basics.values import Phrase, Value
from budetojas.reference.item import Item, Kind, WheelFlat

_PAGES = ("aspects", "indicators", "signs", "hand-signals", "sounds", "markings", "limits")

_Listed = TypeVar("_Listed", bound=Item)


class Terms(Value):
    kinds: dict[Kind, Phrase]
    signals: dict[str, Phrase]
    lights: dict[str, Phrase]
    vehicles: dict[str, Phrase]
    flashing: Phrase
    stop: Item


class _Page(Value, Generic[_Listed]):
    """A file of items, which states their kind once."""

    kind: Kind
    items: tuple[_Listed, ...]

    @model_validator(mode="before")
    @classmethod
    def _share_kind(cls, page: dict[str, Any]) -> dict[str, Any]:
        listed = [{"kind": page.get("kind"), **item} for item in page.get("items", ())]
        return page | {"items": listed}


@cache
def terms() -> Terms:
    return load(shipped("data/reference/terms.toml"), Terms)


@cache
def items() -> tuple[Item, ...]:
    """The signals in the order of the rulebook, then the limits."""
    listed = (item for page in _PAGES for item in _read(page, _Page[Item]))
    return (*listed, terms().stop, *wheel_flats())


@cache
def wheel_flats() -> tuple[WheelFlat, ...]:
    return _read("wheel-flats", _Page[WheelFlat])


def heading(item: Item) -> Phrase:
    """What the item belongs to: its type of signal, or else its kind."""
    return terms().signals[item.signal] if item.signal else terms().kinds[item.kind]


def _read(name: str, model: type[_Page[_Listed]]) -> tuple[_Listed, ...]:
    path = shipped(f"data/reference/{name}.toml")
    page = load(path, model)
    for item in page.items:
        if unknown := _unknown_terms(item):
            raise Fault(
                _(
                    "{name}, {clause}: “{term}” is not in terms.toml. Check its spelling.",
                    name=path.name,
                    clause=item.clause,
                    term=min(unknown),
                )
            )
    return page.items


def _unknown_terms(item: Item) -> set[str]:
    signals = {item.signal, *item.also_on} if item.signal else set(item.also_on)
    lights = {light.code.removeprefix("flashing ") for light in item.lights}
    vehicles = set(item.vehicles if isinstance(item, WheelFlat) else ())
    return (
        (signals - terms().signals.keys())
        | (lights - terms().lights.keys())
        | (vehicles - terms().vehicles.keys())
    )
