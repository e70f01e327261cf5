"""Signals, limits and duties: by a few letters, by the lights seen, or by a wheel flat's depth."""

from functools import partial

from budetojas import reference
from budetojas.basics.errors import BadInput
from budetojas.basics.language import _
from budetojas.basics.user_input import digits
from budetojas.traffic.names import TrainKind
from budetojas.traffic.words import sentence
from budetojas.tui.conversation import Done, Lights, Shown, Talk
from budetojas.tui.desk import Desk
from budetojas.tui.tasks.warnings import add_warning

MOST_SHOWN = 30


def look_up(desk: Desk, talk: Talk) -> Done:
    talk.title = _("Reference")
    words = talk.ask(
        _("A few letters, or a clause number"),
        str,
        label="",
        hint=_("Just Enter to pick a signal's lights, or to judge a wheel flat"),
        live=_found,
    )
    if words.strip():
        talk.show(*_found(words))
        talk.stop(words)
    tasks = {_by_lights: _("What do these lights mean?…"), _wheel_flat: _("A wheel flat…")}
    return talk.choose(_("What do you want to know?"), tasks)(desk, talk)


def _found(words: str) -> list[Shown]:
    if not words.strip():
        return [_("Signals, signs, train markings, speeds, limits and the officer's duties.")]
    items = reference.lookup(words) or reference.lookup(digits(words))
    shown: list[Shown] = [*items[:MOST_SHOWN]]
    if left_off := len(items[MOST_SHOWN:]):
        shown.append(_("Not shown: {count}. Add a word to narrow the list.", count=left_off))
    return shown or [_("Nothing found. Try fewer letters, or a clause number like 2.8.")]


def _by_lights(desk: Desk, talk: Talk) -> Done:
    """The meaning follows each light as it is added."""
    signal = talk.choose(
        _("Which signal?"), {key: str(name) for key, name in reference.signal_types().items()}
    )
    options = {light: sentence(reference.light_words(light)) for light in reference.aspect_lights()}
    lights: list[reference.Light] = []
    while len(lights) < 6:
        lights.append(talk.choose(_("Light {count}, from the top", count=len(lights) + 1), options))
        talk.show(Lights(tuple(lights)), *reference.meaning_of(signal, lights))
    talk.stop(_("No signal has more lights."))


def _wheel_flat(desk: Desk, talk: Talk) -> Done:
    vehicle = talk.choose(
        _("Which vehicle?"), {key: str(name) for key, name in reference.vehicles().items()}
    )
    kinds: dict[TrainKind, str] = {
        "passenger": _("A passenger train"),
        "freight": _("A freight train"),
    }
    train = talk.choose(_("In which train?"), kinds)
    depth = talk.ask(_("The flat's depth in millimetres"), _read_depth, numeric=True, label="{} mm")
    rule = reference.wheel_flat(vehicle, depth, train)
    talk.show(rule)
    options = {False: _("Close")}
    if rule.max_speed and desk.opened:
        options[True] = _("Register a warning at {speed} km/h…", speed=rule.max_speed)
    if talk.choose(_("What now?"), options):
        millimetres = f"{depth:g}".replace(".", ",")
        conditions = f"Iščiuoža {millimetres} mm ({rule.clause}). {rule.conditions.lt}"
        return Done(then=partial(add_warning, desk, speed=rule.max_speed, conditions=conditions))
    return Done()


def _read_depth(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise BadInput(_("Give the flat's depth in millimetres, like 1.5.")) from None
