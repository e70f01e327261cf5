"""From a type of signal and its lights to their meaning."""

from collections.abc import Iterable

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import shown
from budetojas.reference.catalogue import items, terms
from budetojas.reference.item import Item, Light, Phrase


def signal_types() -> dict[str, Phrase]:
    return dict(terms().signals)


def aspect_lights() -> tuple[Light, ...]:
    """Every light that is part of some aspect: what there is to pick from."""
    return tuple(dict.fromkeys(light for item in items() if item.signal for light in item.lights))


def meaning_of(signal_type: str, lights: Iterable[Light]) -> list[Item]:
    """What `lights`, top to bottom, mean. Anything not in the rules means stop (TNN 8.1.1)."""
    if signal_type not in terms().signals:
        raise BadInput(
            _(
                "There is no signal type “{text}”. Choose from: {choices}.",
                text=shown(signal_type),
                choices=", ".join(terms().signals),
            )
        )
    seen = _pattern(lights)
    alike = [item for item in items() if seen in _patterns(item)]
    own = [item for item in alike if item.signal == signal_type]
    borrowed = [item for item in alike if signal_type in item.also_on]
    return own + borrowed or [terms().stop]


def light_words(light: Light) -> str:
    words = str(terms().lights[light.steady])
    return str(terms().flashing).format(light=words) if light.flashing else words


def _patterns(item: Item) -> list[list[Light]]:
    with_red = [(*item.lights, Light("red"))] if item.beside_red else []
    return [_pattern(lights) for lights in (item.lights, *with_red)]


def _pattern(lights: Iterable[Light]) -> list[Light]:
    """Order counts only within a colour: the rules say which yellow flashes, but no more."""
    return sorted(lights, key=lambda light: (light.colour, light.shape))
