"""What could go wrong inside the station. Each danger is in the form of `World.dangers`."""

from itertools import combinations

from tests.search.acts import BLOCKS, SENDING

LEAVING = (*SENDING, "restart", "route-signal")
SIDING = "Siding"
KEPT = "kept tracks"  # the station book in which these hold
KEPT_FROM = "other tracks are kept for it"
PASSENGER, KEPT_FOR = "4", {"passenger": "1", "explosive": "2"}
AT_ONE_TIME = {  # by the line's station book: (to come in or to leave, the neighbour)
    "two receptions": {(True, "Ten"), (True, "Kitur")},  # TNN 18.2.8
    "in and out": {(True, "Ten"), (False, "Kitur")},  # TNN 18.3.9
}


def dangers(world, occupants):
    if world.station in AT_ONE_TIME:
        yield from _at_one_time(world)
    for act in (paper.act for paper in world.papers if paper.act.verb == "receive"):
        if act.how != "locomotive" and is_kept_from(world, act):
            yield KEPT_FROM, (act.train, act.verb)
    if world.records:
        yield from _on_faulty_equipment(world)
        yield from _on_station_tracks(world)
        yield from _on_main_tracks(world, occupants)
        yield from _shunting_under_the_ban(world)


def is_kept_from(world, act):
    """TNN 18.1.5."""
    classes = ["passenger"] * (act.train == PASSENGER)
    classes += ["explosive"] * bool(act.letters or act.train in world.declared | world.lettered)
    kept = [KEPT_FOR[each] for each in classes]
    return world.station == KEPT and bool(kept) and act.platform not in kept


def _named(record):
    return f"the {record.kind} of {record.at}"


def _on_faulty_equipment(world):
    """TNN 18.3.3, 18.4.1."""
    for paper in world.papers:
        act = paper.act
        by_exit_signal = paper.by_signal and act.verb != "shunt"  # TNN 8.2.5
        if by_exit_signal and world.is_faulty("exit", act.track, act.platform):
            yield "its signal is faulty", (act.train, act.verb)
        by_block = act.verb in (*SENDING, "restart") and paper.means in BLOCKS
        if by_block and world.is_faulty("block", act.track):
            yield "its block is faulty", (act.train, act.verb)


def in_the_way(world, act, *, shunts_out):
    """What keeps a train from leaving: it runs over the track where it stands, too."""
    kinds = ("works", "shoe") if shunts_out else ("works", "shoe", "shunting")
    platforms = {act.platform} | world.platforms_of(act.train)
    return [record for platform in platforms for record in world.on(platform, *kinds)]


def _on_station_tracks(world):
    """TNN 10.2.5, 17.3.12, 18.2.3, 18.2.4, 18.3.2."""
    for act in (paper.act for paper in world.papers):
        found = []
        if act.verb in LEAVING:
            found = in_the_way(world, act, shunts_out=act.verb == "shunt")
        elif act.verb == "receive":
            found = world.on(act.platform, "works", "shunting")
            if act.how not in ("locomotive", "works"):
                found += world.on(act.platform, "shoe")
        yield from ((_named(record), (act.train, act.verb)) for record in found)
    for shunting in world.open("shunting"):
        for platform in shunting.platform.split(","):
            others = (r for r in world.on(platform, "works", "shunting") if r is not shunting)
            yield from ((f"{_named(shunting)} meets {_named(other)}",) for other in others)


def _on_main_tracks(world, occupants):
    """TNN 10.2.7; reading 88. A train that left before a parted one only draws away from it."""
    for record in (*world.open("works"), *world.open("parted")):
        left = next((move.at for move in world.moves if move.at == record.moved), 0)
        for mover in occupants:
            has_left = mover.outward and mover.is_running and record.how == "out"
            is_the_rest = has_left and mover.at == record.run
            is_spoilt = mover.role in SENDING and not world.paper(
                mover.train, *SENDING, cancelled=[False]
            )
            is_the_rest |= bool(record.run) and is_spoilt and mover.train == record.train
            draws_away = has_left and mover.at < left and not mover.back
            if mover.track == record.track and not (mover.errand or is_the_rest or draws_away):
                yield _named(record), (mover.train, mover.role)


def _shunting_under_the_ban(world):
    """320/E 2.3.3."""
    if world.station != "marijampole":
        return
    coming = [(m.train, m.role, m.track) for m in world.movers if not m.outward]
    coming += [
        (p.act.train, "receive", p.act.track) for p in world.papers if p.act.verb == "receive"
    ]
    for shunting in world.open("shunting"):
        if shunting.how != "odd" and shunting.platform != SIDING:
            for train, role, track in coming:
                if (track.to, track.gauge) == ("Šeštokai", 1435):
                    yield _named(shunting), (train, role)


def approach_of(world, act):
    """The movement that an unused paper is for, as `AT_ONE_TIME` names it."""
    if act.verb == "receive" and not (act.how == "route" and world.stands(act.train)):
        return True, act.track.to
    return (False, act.track.to) if act.verb in (*SENDING, "restart") else None


def _at_one_time(world):
    for one, other in combinations((paper.act for paper in world.papers), 2):
        both = {approach_of(world, one), approach_of(world, other)}
        if both == AT_ONE_TIME[world.station] and one.train != other.train:
            yield "the two move at one time", (one.train, one.verb), (other.train, other.verb)
