"""Signals, limits and duties to look up. The items themselves are in `data/reference`."""

from budetojas.reference.aspects import aspect_lights, light_words, meaning_of, signal_types
from budetojas.reference.catalogue import heading, items
from budetojas.reference.flats import vehicles, wheel_flat
from budetojas.reference.item import Item, Light, Phrase, WheelFlat
from budetojas.reference.search import lookup

__all__ = [
    "Item",
    "Light",
    "Phrase",
    "WheelFlat",
    "aspect_lights",
    "heading",
    "items",
    "light_words",
    "lookup",
    "meaning_of",
    "signal_types",
    "vehicles",
    "wheel_flat",
]
