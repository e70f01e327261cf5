"""What docs/station.md and the rulebooks say of an act. See `tests/search/verdicts.py`."""

from tests.search.acts import BLOCKS, LAWFUL, SENDING, UNLAWFUL, UNTRUE, Step
from tests.search.station.judge import AT_ONE_TIME, approach_of, in_the_way, is_kept_from


def forbids(world, act):
    """Whether the station's inside speaks against an act of the line."""
    if not (world.records or world.station):
        return False
    if act.verb in SENDING:
        return _needs_a_faulty_signal(world, act)
    if act.verb == "receive":
        return act.how != "locomotive" and is_kept_from(world, act)
    if act.verb == "arrive":
        return _may_not_come_in(world, act)
    if act.verb == "depart":
        return _may_not_leave(world, act)
    if act.verb == "tell":
        return _is_parted(world, act)
    return act.verb == "lift" and _may_not_lift(world, act)


def _needs_a_faulty_signal(world, act):
    """Semi-automatic block then goes over to the telephone (Rinkinys 4.1/3.9)."""
    needs_it = act.how == "signal" or world.working(act.track) == "semi-automatic"
    return act.verb == "permit" and needs_it and world.is_faulty("exit", act.track, act.platform)


def _at_one_time(world, act, *, inward):
    others = (paper.act for paper in world.papers if paper.act.train != act.train)
    pairs = ({(inward, act.track.to), approach_of(world, other)} for other in others)
    return AT_ONE_TIME.get(world.station) in pairs


def _may_not_come_in(world, act):
    live = (p.act for p in world.papers if p.act.train == act.train and not p.cancelled)
    is_let_in = any(each.verb == "receive" and each.how != "route" for each in live)
    kinds = ["works"] + ["shunting"] * (act.train not in world.shunts_out)
    kinds += ["shoe"] * all(platform != act.platform for platform, *_what in world.standing)
    return bool(
        world.on(act.platform, *kinds)
        or (world.is_faulty("entry", act.track) and not is_let_in)  # TNN 18.2.6
        or (is_kept_from(world, act) and not _is_a_lone_locomotive(world, act))
        or _at_one_time(world, act, inward=True)
    )


def _is_a_lone_locomotive(world, act):
    paper = world.paper(act.train, "receive", cancelled=[False])
    return paper and paper.act.how == "locomotive"


def runs_on_a_fault(world, act):
    """A departure on an exit signal or a block that is out of use."""
    paper = world.paper(act.train, *SENDING, "restart", cancelled=[False])
    by_block = (paper.means if paper else world.working(act.track)) in BLOCKS
    by_signal = paper.by_signal and paper.act.verb != "shunt" if paper else by_block
    on_the_signal = by_signal and world.is_faulty("exit", act.track, act.platform)
    return on_the_signal or (by_block and world.is_faulty("block", act.track))


def _may_not_leave(world, act):
    shunts_out = world.paper(act.train, "shunt", cancelled=[False])
    return bool(
        in_the_way(world, act, shunts_out=shunts_out)
        or runs_on_a_fault(world, act)
        or _at_one_time(world, act, inward=False)
    )


def _is_parted(world, act):
    """TNN 18.2.10."""
    times = [move.at for move in world.moves_of(act.train)]
    behind = (r for r in world.open("parted") if (r.track, r.how) == (act.track, "in"))
    return any(record.train == act.train or record.moved in times for record in behind)


def _may_not_lift(world, act):
    """TNN 10.2.8; Rinkinys 4.2/3."""
    if act.how == "telephone":
        return world.is_faulty("block", act.track)
    there = (*world.open("works"), *world.open("parted"))
    return act.how == "closed" and any(record.track == act.track for record in there)


def _leave(world, act, now):
    """Works and shunting are the officer's to allow, so they may add no danger."""
    closure = act.track, "closed"
    if act.track and (closure not in world.limits or closure in world.unordered):
        return UNLAWFUL  # TNN 10.2.7
    return UNLAWFUL if world.after(Step(act, now)).dangers() - world.dangers() else LAWFUL


def _ending(world, act, now):
    return LAWFUL if world.record(act) else UNTRUE


def _secure(world, act, now):
    return UNTRUE if any(shoe.how == act.how for shoe in world.open("shoe")) else LAWFUL


def _unsecure(world, act, now):
    return LAWFUL if any(s.how == act.how for s in world.on(act.platform, "shoe")) else UNTRUE


def _report(world, act, now):
    if act[1:3] not in world.untold:
        return UNTRUE
    return UNLAWFUL if _is_parted(world, act) else LAWFUL


def _start_off(world, act, now):
    """TNN 18.3.7."""
    paper = world.paper(act.train, *SENDING, "restart", cancelled=[False])
    if not paper or paper.by_signal or paper.started:
        return UNTRUE
    own = [(act.train, paper.act.verb)]
    is_in_doubt = any(who == own for _cause, *who in world.dangers())
    if is_in_doubt and world.paper(act.train, *SENDING, cancelled=[True]):
        return None
    return UNLAWFUL if paper.unconfirmed or is_in_doubt else LAWFUL


VERDICTS = {
    "works": _leave,
    "shunting": _leave,
    "mend": _ending,
    "attend": _ending,
    "finish": _ending,
    "extend": _ending,
    "end-shunting": _ending,
    "secure": _secure,
    "unsecure": _unsecure,
    "report": _report,
    "start-off": _start_off,
}
