"""Breaks the interlocking in every way that it lists, and sees the search fail each time.

While the clean search runs, it notes the states in which each guard or row decided something.
A mutant is then searched from those states, which is as sure as starting afresh, and far quicker.
"""

import ast
import sys
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from unittest.mock import patch

from budetojas.basics.errors import Objection, Refused
from budetojas.post.authorities import drafts
from budetojas.post.authorities.situation import Situation
from budetojas.post.recording import amendments
from budetojas.post.station import records, securing
from budetojas.traffic import alarms, guards, interlocking
from budetojas.traffic.guards import Reminder, authorities, bans, station
from budetojas.traffic.interlocking import Row
from tests.search.nodes import Failure

GUARDS = Path(guards.__file__).parent
SHARED = ("held", "objections", "elsewhere")  # they only word what their caller has found
WITNESSES_A_LINE = 12
AUDITS = {
    "alarm": "_groundless",
    "alarm-on-a-fault": "_on_faulty_equipment",
    "alarm-on-a-load": "_onto_other_tracks",
}
THE_GUIDES_SIGNAL = "guard in the guide on a faulty signal"
ENDS_EARLY = "guard on an end before its record"
SHARING = interlocking, bans, station  # the modules that ask the table
RECORDS = {"works", "shoes", "shunting", "parted"}


def guard_lines():
    """Each statement in the guards that can object, by every line that it covers."""
    found = {}
    for path in sorted(GUARDS.glob("*.py")):
        functions = (f for f in ast.parse(path.read_text("utf-8")).body if hasattr(f, "name"))
        for function in (each for each in functions if each.name not in SHARED):
            statements = [each for each in ast.walk(function) if _can_object(each)]
            for index, each in enumerate(sorted(statements, key=lambda s: s.lineno), 1):
                name = f"guard {path.stem}.{function.name} {index}"
                found |= {(str(path), n): name for n in range(each.lineno, each.end_lineno + 1)}
    return found


def _can_object(node):
    if not isinstance(node, ast.Yield | ast.YieldFrom) or not isinstance(node.value, ast.Call):
        return False
    called = {getattr(part, "id", getattr(part, "attr", "")) for part in ast.walk(node.value.func)}
    return not called.isdisjoint(("Objection", *SHARED))


LINES = guard_lines()


def objecting():
    """The guard that is making an objection just now."""
    frame = sys._getframe(2)
    while frame.f_code.co_name in SHARED:
        frame = frame.f_back
    if frame.f_code is drafts.not_established.__code__:
        return f"ground {frame.f_locals['ground'].id}"
    if frame.f_code is amendments._check_consent.__code__:
        return "guard on voiding a consent"
    return LINES.get((frame.f_code.co_filename, frame.f_lineno))


def pair_name(one, other):
    return " ".join(["pair", one.place[0], *sorted((one.kind, other.kind))])


class Witnesses:
    def __init__(self):
        self.found = defaultdict(list)

    @contextmanager
    def watching(self, search):
        noted = defaultdict(list)

        def note(name):
            own, found = noted[name], self.found[name]
            if search.node and len(own) < WITNESSES_A_LINE and id(search.node) not in own:
                own.append(id(search.node))
                found.append((search, search.node, search.act))

        def made(objection, *values):
            make(objection, *values)
            object.__setattr__(objection, "guard", objecting())

        def refused(refusal, *values):
            refuse(refusal, *values)
            deciding = {objection.guard for objection in refusal.objections}
            if len(deciding) == 1:
                note(deciding.pop())

        def fitted(row, one, other):
            if verdict := fits(row, one, other):
                note(f"row {row.name}")
            return verdict

        def shared(one, other):
            if not (verdict := may_share(one, other)):
                note(pair_name(one, other))
            return verdict

        def audited(kind, audit, *arguments):
            for alarm in audit(*arguments):
                note(f"{kind} {alarm.clause}")
                yield alarm

        def failed(situation):
            if verdict := is_faulty(situation):
                note(THE_GUIDES_SIGNAL)
            return verdict

        def timed(entry, moment, remarks):
            if remarks.at:
                note(ENDS_EARLY)
            is_later(entry, moment, remarks)

        make, refuse, fits = Objection.__init__, Refused.__init__, Row.fits
        may_share, is_later = interlocking.may_share, records.check_is_after
        is_faulty = Situation._exit_signal_is_faulty.fget
        audits = {at: partial(audited, kind, getattr(alarms, at)) for kind, at in AUDITS.items()}
        with (
            patch.object(Objection, "__init__", made),
            patch.object(Refused, "__init__", refused),
            patch.object(Row, "fits", fitted),
            _replaced("may_share", shared, *SHARING),
            patch.multiple(alarms, **audits),
            patch.object(Situation, "_exit_signal_is_faulty", property(failed)),
            _replaced("check_is_after", timed, records, securing),
        ):
            yield

    def mutants(self):
        """Every guard and row, and each kind of pair and alarm that the search has met."""
        listed = [*LINES.values(), *(f"row {row.name}" for row in interlocking.table())]
        listed += [f"ground {name}" for name in authorities._GROUNDS]
        listed += ["guard on voiding a consent", THE_GUIDES_SIGNAL, ENDS_EARLY]
        every = {*listed, *filter(None, self.found)}
        return sorted(name for name in every if not is_of_the_line(name))

    def kills(self, name):
        """The very act at which it decided is nearly always enough, so those go first."""
        found = self.found[name]
        try:
            with broken(name):
                for search, node, act in found:
                    if act:
                        search.try_act(node, act)
                for search, node, _act in found:
                    list(search.children(node))
        except Failure:
            return True
        finally:
            for search, *_where in found:
                search.replays.clear()  # they were made with this mutant
        return False


def is_of_the_line(name):
    """Whether it takes two joined posts to kill a mutant."""
    return name.startswith("guard line.")


def is_of_the_station(name):
    """Whether a mutant is for the lines of the station's inside to kill."""
    kind, _space, which = name.partition(" ")
    if kind == "row":
        row = next(row for row in interlocking.table() if row.name == which)
        return row.place == "approaches" or bool(RECORDS & (row.one.kind | row.other.kind))
    if kind == "pair":
        return not {*RECORDS, "approaches"}.isdisjoint(which.split())
    return name in (THE_GUIDES_SIGNAL, ENDS_EARLY) or name.startswith(
        ("alarm-on-a-fault", "guard station.", "guard equipment.", "guard trains.")
    )


def broken(name):
    """A row is flipped to forbid, a forbidden pair to allow, and anything else is removed."""
    kind, _space, which = name.partition(" ")
    if kind == "row":
        fits = Row.fits
        return patch.object(
            Row, "fits", lambda row, *holds: row.name != which and fits(row, *holds)
        )
    if kind == "pair":
        may = interlocking.may_share
        return _replaced("may_share", lambda *h: pair_name(*h) == name or may(*h), *SHARING)
    if kind == "ground":
        return patch.dict(authorities._GROUNDS, {which: lambda *arguments: ("1", "")})
    if kind in AUDITS:
        audit = getattr(alarms, AUDITS[kind])
        return patch.object(
            alarms, AUDITS[kind], lambda *a: [each for each in audit(*a) if each.clause != which]
        )
    if name == THE_GUIDES_SIGNAL:
        return patch.object(Situation, "_exit_signal_is_faulty", False)
    if name == ENDS_EARLY:
        return _replaced("check_is_after", lambda *arguments: None, records, securing)
    if name == "guard on voiding a consent":
        return patch.object(amendments, "_check_consent", lambda *arguments: None)
    return _without_guard(name)


@contextmanager
def _replaced(name, value, *modules):
    with ExitStack() as patches:
        for module in modules:
            patches.enter_context(patch.object(module, name, value))
        yield


def _without_guard(name):
    """What it would object to becomes a mere reminder."""

    class Toothless(Objection):
        def __new__(cls, clause, message):
            return Reminder(clause, message) if objecting() == name else Objection(clause, message)

    class Any(type):
        def __instancecheck__(cls, value):
            return isinstance(value, Objection)

    stand_in = Any("Objection", (Toothless,), {})
    patches = ExitStack()
    for module in list(sys.modules.values()):
        if module.__name__.startswith(guards.__name__) and hasattr(module, "Objection"):
            patches.enter_context(patch.object(module, "Objection", stand_in))
    return patches
