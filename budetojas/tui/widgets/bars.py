"""The top bar, the alarms under it, and the key bar."""

from collections.abc import Sequence
from textwrap import wrap

from textual.content import Content

from budetojas.basics.clock import local
from budetojas.basics.language import N_, _
from budetojas.traffic.alarms import Alarm
from budetojas.traffic.line.news import Offer
from budetojas.tui.desk import Desk
from budetojas.tui.key import key_name
from budetojas.tui.link_service import LinkSign
from budetojas.tui.widgets.pane import KEY, fitted
from budetojas.tui.widgets.panel.whole import is_on_show

_ALWAYS = ("F1", "F2", "F9")
_FIRST_TO_GO = ("^Q", "F12", "^G", "^O", "F10", "F7")
_BRIEF = {"F3": N_("Phone"), "F6": N_("Log"), "F8": N_("Warn.")}
_WHO_AT_LEAST = 22
_TIME = len(" 03:00:00")
_WARNING = "bold reverse"

Keys = list[tuple[str, str]]


def top_bar(desk: Desk, width: int) -> Content:
    clock = f" {local(desk.clock()):%Y-%m-%d  %H:%M:%S}"
    who = "Budėtojas"
    if post := desk.opened:
        station = post.book.name.upper() + (_(" (training)") if post.book.training else "")
        who = f"{station} · {post.state.officer or _('nobody on duty: F7')}"
    if desk.practice:
        who = _("PRACTICE: NOT THE REAL JOURNAL · F11 ends it")
    sign = desk.link and desk.link.sign()
    link = _link_sign(sign, width - _WHO_AT_LEAST - _TIME) if sign else Content()
    if sign and len(who) + len(link) + len(clock) > width:
        clock = clock[-_TIME:]
    return (
        fitted(who, width - len(link) - len(clock), "bold") + link + Content.styled(clock, "bold")
    )


def _link_sign(sign: LinkSign, width: int) -> Content:
    """A silent neighbour's name gives way before the link's state or either age does."""
    parts: list[str | Content] = [" ", Content.styled(sign.state, "" if sign.is_up else _WARNING)]
    if sign.silent:
        room = width - len(sign.state) - len(sign.silence) - len("  ·  ") - 1
        name = fitted(sign.silent, max(min(room, len(sign.silent)), 4)).plain.rstrip()
        parts += [" · ", Content.styled(f"{name} {sign.silence}", _WARNING)]
    return Content.assemble(*parts, " ")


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


def offer_bar(offers: Sequence[Offer], width: int) -> Content:
    """The first that waits, whatever task is open."""
    if not offers:
        return Content()
    first, *others = offers
    more = f" (+{len(others)}{' !' * any(each.binds for each in others)}) " if others else " "
    said = f" {'! ' * first.binds}Ctrl+L  {first.text}"
    return (fitted(said, width - len(more)) + Content(more)).stylize("bold #000000 on #ffd23f")


def key_bar(desk: Desk, width: int) -> Content:
    """As many keys as fit. The last ones give way first, but never help or the menu."""
    keys = [("F1", _("Help"))]
    if desk.shows_help or is_on_show(desk):
        keys = [("Esc", _("Back")), ("PgUp PgDn", _("Scroll")), *([] if desk.shows_help else keys)]
    elif conversation := desk.conversation:
        keys = [*conversation.prompt.keys(), ("Esc", _("Back")), *keys, ("F12", "LT/EN")]
    else:
        keys += [(key_name(action.key), _(action.short)) for action in desk.actions if action.short]
        keys = _squeezed(keys, width)
    while _length(keys) > width:
        spare = [pair for pair in keys if pair[0] not in _ALWAYS]
        keys.remove((spare or keys)[-1])
    roomy = sum(len(key) + len(label) + 3 for key, label in keys) <= width
    style = "bold" if desk.practice else KEY  # the keys' colour is lost on purple
    items = (Content.assemble((key, style), f" {label}") for key, label in keys)
    return Content("  " if roomy else " ").join(items)


def _squeezed(keys: Keys, width: int) -> Keys:
    """F5 can go, since it stands beside whatever is waiting."""
    if _length(keys) > width:
        keys = [(key.replace("Ctrl+", "^"), label) for key, label in keys]
    for spare in _FIRST_TO_GO:
        if _length(keys) > width:
            keys = [pair for pair in keys if pair[0] != spare]
    if _length([(key, _(_BRIEF.get(key, "")) or label) for key, label in keys]) > width:
        keys = [pair for pair in keys if pair[0] != "F5"]
    for long, brief in _BRIEF.items():
        if _length(keys) > width:
            keys = [(key, _(brief) if key == long else label) for key, label in keys]
    return keys


def _length(keys: Keys) -> int:
    return sum(len(key) + len(label) + 2 for key, label in keys) - 1
