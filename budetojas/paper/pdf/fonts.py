"""The embedded fonts: a serif for the printed form, a sans for what is written in."""

from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from budetojas.basics.errors import BadInput
from budetojas.basics.language import _

if TYPE_CHECKING:
    from reportlab.pdfbase.ttfonts import TTFont

FIXED, BOLD, FILLED = "PTSerif", "PTSerif-Bold", "OpenSans-SemiBold"

_FILES = {
    FIXED: ("fontpkg_pt_serif", "files/PT_Serif-Web-Regular.ttf"),
    BOLD: ("fontpkg_pt_serif", "files/PT_Serif-Web-Bold.ttf"),
    FILLED: ("ttf_opensans", "ttf/OpenSans-SemiBold.ttf"),
}


@cache
def font(name: str) -> "TTFont":
    from reportlab import rl_config
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    package, file = _FILES[name]
    spec = find_spec(package)  # importing ttf_opensans would import Pillow
    assert spec and spec.origin
    # Embed only the glyphs in use, in binary: both halve the time that a page takes.
    rl_config.useA85 = 0
    loaded = TTFont(name, Path(spec.origin).parent / file, asciiReadable=False)
    pdfmetrics.registerFont(loaded)
    return loaded


@lru_cache(maxsize=2048)
def width(text: str, name: str, size: float) -> float:
    return font(name).stringWidth(text, size)


def lacking(text: str, name: str) -> list[str]:
    """The characters of `text` that the font would print as boxes."""
    glyphs = font(name).face.charToGlyph
    return [char for char in text if not glyphs.get(ord(char)) and not char.isspace()]


def check_printable(texts: Iterable[str], name: str = FILLED) -> None:
    for text in texts:
        if missing := lacking(text, name):
            raise BadInput(
                _(
                    "The blank's font has no “{char}” ({code}), in “{text}”. "
                    "Write it in Latin or Cyrillic letters.",
                    char=missing[0],
                    code=f"U+{ord(missing[0]):04X}",
                    text=text,
                )
            )


def printable(text: str, name: str) -> str:
    """Text that the font can print: a character that it lacks is spelt as its code."""
    text = text.replace("→", "›").replace("←", "‹")
    return text.translate({ord(char): f"[U+{ord(char):04X}]" for char in lacking(text, name)})
