"""An item of the reference, with its lights in their colours and named in words."""

from collections.abc import Iterable, Iterator

from textual.content import Content

from budetojas import reference
from budetojas.basics.language import _
from budetojas.tui.widgets.pane import KEY, QUIET, styled

_COLOURS = {
    "green": "#3ddc68",
    "yellow": "#ffd21f",
    "red": "#ff4b42",
    "white": "#ffffff",
    "blue": "#5a9bff",
}
_SHAPES = {"lamp": "●", "strip": "▬", "arrow": "▲", "direction": "/", "number": "8"}


def lights_line(lights: Iterable[reference.Light]) -> Content:
    """On black like a signal's head, whatever the theme. Rays mark a flashing light."""
    head, words = [], []
    for light in lights:
        shape = _SHAPES.get(light.shape, light.shape)
        head.append(
            (
                f"»{shape}«" if light.flashing else f" {shape} ",
                f"bold {_COLOURS[light.colour]} on #000000",
            )
        )
        words.append(reference.light_words(light))
    return Content.assemble(*head, " ", ", ".join(words))


def item_lines(item: reference.Item) -> Iterator[Content]:
    limit = "  " + _("At most {speed} km/h", speed=item.max_speed) if item.max_speed else ""
    yield Content.assemble(
        (item.clause, KEY),
        "  ",
        (f"{reference.heading(item)}: ", QUIET),
        (str(item.name), "bold"),
        (limit, "bold $warning"),
    )
    if item.lights:
        yield lights_line(item.lights)
    if item.sound:
        yield styled(_("Sound: {pattern}", pattern=item.sound), QUIET)
    yield Content(str(item.meaning))
    yield Content()
