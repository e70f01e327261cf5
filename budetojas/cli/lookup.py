"""`lookup`: signals, limits and duties, with no post."""

from textwrap import fill
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from budetojas.basics.language import _
from budetojas.cli.runner import Output, command

if TYPE_CHECKING:
    from budetojas.reference import Item

Words = Annotated[
    list[str], Argument(metavar="WORD", help="A few letters of each word, or a clause number.")
]

_WIDTH = 79
_INDENT = "  "


@command("lookup")
def lookup(words: Words) -> Output:
    """Look up a signal, a sign, a limit or a duty, in Lithuanian or English."""
    from budetojas import reference

    found = reference.lookup(" ".join(words))
    text = "\n\n".join(map(_item_text, found))
    return Output(
        [_item_data(item) for item in found],
        text or _("Nothing found. Try fewer letters, or a clause number like 2.8."),
    )


def _item_data(item: "Item") -> dict[str, Any]:
    from budetojas.reference import heading

    return {
        "clause": item.clause,
        "name": str(item.name),
        "meaning": str(item.meaning),
        "max_speed": item.max_speed,
        "kind": item.kind,
        "heading": str(heading(item)),
        "signal": item.signal,
        "lights": [vars(light) for light in item.lights],
        "sound": item.sound,
    }


def _item_text(item: "Item") -> str:
    from budetojas.reference import heading, light_words

    details = []
    if item.lights:
        details.append(_("Lights: {lights}", lights=", ".join(map(light_words, item.lights))))
    if item.sound:
        details.append(_("Sound: {pattern}", pattern=" ".join(item.sound)))
    if item.max_speed:
        details.append(_("At most {speed} km/h", speed=item.max_speed))
    title = fill(f"{item.clause}  {heading(item)}: {item.name}", _WIDTH, subsequent_indent=_INDENT)
    body = (
        fill(line, _WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT)
        for line in (*details, str(item.meaning))
    )
    return "\n".join([title, *body])
