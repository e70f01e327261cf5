"""The top bar, the alarms under it, and the key bar."""

from textwrap import wrap

from textual.content import Content

from budetojas.basics.clock import local
from budetojas.basics.language import _
from budetojas.traffic.alarms import Alarm
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.menu import key_name
from budetojas.tui.widgets.pane import KEY, fitted

_ALWAYS = ("F1", "F2", "F9")


def top_bar(desk: Desk, width: int) -> Content:
    clock = f" {local(desk.clock()):%Y-%m-%d  %H:%M:%S}"
    who = "Budėtojas"
    if post := desk.opened:
        station = post.book.name.upper() + (_(" (training)") if post.book.training else "")
        who = f"{station} · {post.state.officer or _('nobody on duty: F7')}"
    if desk.practice:
        who = _("PRACTICE: NOT THE REAL JOURNAL · F11 ends it")
    return fitted(who, width - len(clock), "bold") + Content.styled(clock, "bold")


def alarm_bar(alarms: list[Alarm], width: int, most_rows: int) -> list[Content]:
    """As many as fit, and a count of them all. F5 shows each one whole."""
    if not alarms:
        return []
    heading = _("ALARM") + (f" ×{len(alarms)}" if alarms[1:] else "") + " (F5): "
    texts = [heading + alarms[0].message, *(alarm.message for alarm in alarms[1:])]
    each = max(most_rows // len(texts), 1)
    rows = []
    for text in texts[:most_rows]:
        wrapped = wrap(text, max(width, 8))
        rows += [*wrapped[: each - 1], " ".join(wrapped[each - 1 :])]
    return [fitted(row, width) for row in rows if row]


def key_bar(desk: Desk, width: int) -> Content:
    """As many keys as fit. The last ones give way first, but never help or the menu."""
    keys = [("F1", _("Help"))]
    if desk.shows_help:
        keys = [("Esc", _("Back")), ("PgUp PgDn", _("Scroll"))]
    elif conversation := desk.conversation:
        keys = [*conversation.prompt.keys(), ("Esc", _("Back")), *keys, ("F12", "LT/EN")]
    else:
        keys += [(key_name(action.key), _(action.short)) for action in desk.actions if action.short]
    while sum(len(key) + len(label) + 2 for key, label in keys) > width + 1:
        spare = [pair for pair in keys if pair[0] not in _ALWAYS]
        keys.remove((spare or keys)[-1])
    roomy = sum(len(key) + len(label) + 3 for key, label in keys) <= width
    items = (Content.assemble((key, KEY), f" {label}") for key, label in keys)
    return Content("  " if roomy else " ").join(items)
