"""What waits for the officer inside the station, and at the level crossings."""

from collections.abc import Iterator

from budetojas.basics.language import N_, _
from budetojas.basics.user_input import without_letters
from budetojas.station.crossings import LineStation, crossings_of_others, crossings_to_work
from budetojas.traffic import faults, level_crossings
from budetojas.traffic.events import CrossingWork
from budetojas.traffic.guards import Snapshot
from budetojas.traffic.names import BLOCK_SYSTEMS, CrossingStep
from budetojas.traffic.station_events import StartGiven, TrainCheck
from budetojas.traffic.station_words import fault_words, parted_words, shunting_words, works_words
from budetojas.traffic.steps import Duty, NextOnRecord, NextWorking

_CROSSING_TASKS: dict[CrossingStep, str] = {
    "closed": N_("Close level crossing {crossing} for {train}"),
    "driver-told": N_("Tell the driver of {train} that level crossing {crossing} is closed"),
    "reopened": N_("Reopen level crossing {crossing} once all of {train} has passed"),
}


def drivers_to_start(scene: Snapshot) -> Iterator[Duty]:
    state = scene.state
    waiting = [held for held in state.unused_authorities() if held.awaits_start]
    stopped = {alarm.entry for alarm in scene.alarms()} if waiting else set()
    for held in waiting:
        if not (held.cancelled or held.entry in state.undelivered or held.entry in stopped):
            text = _("Tell the driver of {train} to start", train=held.train)
            yield Duty(text, StartGiven(entry=held.entry, train=held.train))


def station_duties(scene: Snapshot) -> Iterator[Duty]:
    state = scene.state
    yield from drivers_to_start(scene)
    for parted in state.parted:
        text = _("{what}. Tell the dispatcher and the neighbour", what=parted_words(parted))
        found = TrainCheck(
            kind="accounted-for",
            entry=parted.movement,
            train=parted.train,
            way=parted.way,
            outward=parted.outward,
        )
        yield Duty(text, found, urgent=True)
    yield from _faults(scene)
    for going in state.works.values():
        said, step = works_words(going.works, scene.now), NextOnRecord(going.entry)
        is_overdue = going.works.until < scene.now
        yield Duty(_("OVERDUE: {said}", said=said) if is_overdue else said, step, is_overdue)
    for shunt in state.shunting.values():
        yield Duty(shunting_words(shunt.shunting), NextOnRecord(shunt.entry))


def _faults(scene: Snapshot) -> Iterator[Duty]:
    for each in scene.state.faults.values():
        if not each.told:
            text = _("{fault}. Tell the maintainer", fault=fault_words(each))
            yield Duty(text, NextOnRecord(each.entry), urgent=True)
    for section, road in scene.roads() if scene.state.faults else ():
        block = faults.of_block(scene.state, road.way)
        if block and road.worked_by(section) in BLOCK_SYSTEMS:
            text = _("{fault}. Get the order for telephone working", fault=fault_words(block))
            if road.way == block.fault.ways[0]:
                yield Duty(text, NextWorking(road.way), urgent=True)


def crossing_duties(scene: Snapshot) -> Iterator[Duty]:
    """320/E 2.2.3-2.2.8: close, tell the driver, and reopen when the last train has passed."""
    done = level_crossings.steps_done(scene.book, scene.state)
    steps: dict[tuple[str, str], CrossingStep] = {
        (crossing.km, without_letters(claim.train)): "closed"
        for road, claim in scene.state.claims()
        if road.way.gauge == 1435 and claim.stage in ("authorised", "moving")
        for crossing in crossings_to_work(scene.book, road.way.neighbour)
        if (crossing.km, without_letters(claim.train)) not in done
    }
    following: dict[CrossingStep, CrossingStep] = {
        "closed": "driver-told",
        "driver-told": "reopened",
    }
    steps |= {key: following[step] for key, step in done.items() if step in following}
    about = level_crossings.trains_about(scene.state)
    has_gone = [key for key, step in done.items() if step == "closed" and key[1] not in about]
    reopening: dict[tuple[str, str], CrossingStep] = dict.fromkeys(has_gone, "reopened")
    for (crossing, train), step in (*reopening.items(), *steps.items()):
        is_last_step = step == "reopened" or train not in about
        if is_last_step and level_crossings.yet_to_pass(scene.book, scene.state, crossing, train):
            continue
        text = _(_CROSSING_TASKS[step], crossing=crossing, train=train)
        yield Duty(text, CrossingWork(crossing=crossing, train=train, step=step), step == "closed")
    yield from officers_to_tell(scene)


def officers_to_tell(scene: Snapshot) -> Iterator[Duty]:
    """320/E 2.2.3: for a train that we send, of the crossings that another station works."""
    told = {(each.crossing, each.train) for each in scene.state.crossings}
    bounded = {(each.to, each.gauge) for each in scene.book.sections if not each.listening}
    for road, claim in scene.state.claims():
        is_sent = claim.outward and claim.stage in ("authorised", "moving") and not claim.is_banker
        if road.way.gauge != 1435 or not is_sent or (road.way.neighbour, 1435) not in bounded:
            continue
        train = without_letters(claim.train)
        for station, crossings in crossings_of_others(scene.book, road.way.neighbour).items():
            if (station, train) not in told:
                text = _(
                    "Tell {neighbour}'s officer to close level crossings {crossings} for {train}",
                    neighbour=LineStation(station),
                    crossings=", ".join(crossings),
                    train=train,
                )
                step = CrossingWork(crossing=station, train=train, step="officer-told")
                yield Duty(text, step, urgent=True)
