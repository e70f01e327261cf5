"""Names a run of entries, which may be one entry long."""

from budetojas.basics.language import _


def entry_span(first: int, last: int) -> str:
    """The Lithuanian is nominative, so a translation puts it after a colon."""
    if first == last:
        return _("entry {entry}", entry=first)
    return _("entries {first}–{last}", first=first, last=last)
