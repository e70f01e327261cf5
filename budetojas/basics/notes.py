"""What an import has to say of the cells that did not become part of its result."""

from collections.abc import Iterable
from dataclasses import dataclass

from budetojas.basics.language import _
from budetojas.basics.user_input import shown

NOTES_SHOWN = 10  # for each cause
TEXT_SHOWN = 160


@dataclass(frozen=True)
class Note:
    why: str
    where: str
    text: str


def note_lines(notes: Iterable[Note], *, whole: bool = False) -> list[str]:
    """Under a heading for each cause. Unless `whole`, long lists and texts are cut short."""
    by_cause: dict[str, list[Note]] = {}
    for note in notes:
        by_cause.setdefault(note.why, []).append(note)
    lines = []
    for why, own in by_cause.items():
        lines.append(f"{why} ({len(own)}):")
        for note in own if whole else own[:NOTES_SHOWN]:
            text = " ".join(note.text.split())
            text = shown(text, len(text) if whole else TEXT_SHOWN)
            lines.append(f"  {note.where}: {text}" if note.where else f"  {text}")
        if not whole and own[NOTES_SHOWN:]:
            lines.append("  " + _("And {count} more.", count=len(own) - NOTES_SHOWN))
    return lines
