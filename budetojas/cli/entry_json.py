"""An entry as the commands give it in JSON."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from budetojas.traffic.events import Entry


def entry_data(entry: "Entry") -> dict[str, Any]:
    from budetojas.basics.clock import local
    from budetojas.traffic.words import entry_words

    return {
        "id": entry.id,
        "kind": entry.event.kind,
        "at": local(entry.at).isoformat(),
        "entered": local(entry.entered).isoformat(),
        "officer": entry.officer,
        "train": entry.train or None,
        "text": entry_words(entry),
        "note": entry.note,
        "reason": entry.reason,
        "irregular": entry.irregular,
        "corrects": entry.corrects,
        "source": entry.source and entry.source.model_dump(),
        "details": entry.event.model_dump(mode="json", exclude={"kind", "train", "blank", "book"}),
    }
