"""The true entries by which an officer clears the line, whatever has happened on it."""

from tests.search.acts import Act
from tests.search.station.acts import ending


def next_step(line, world, steps):
    """An act, a consent's step to void, or None once the line is empty and worked normally."""
    if not world.manned:
        return Act("shift")
    if world.in_doubt:
        return Act("settle", track=line.tracks[0])
    for record in world.records:
        return ending(record)
    for paper in world.papers:
        has_overrun = any(run.halted for run in world.runs(paper.act.train))
        if paper.act.verb != "push-back" or not (has_overrun or _is_opposed(world, paper.act)):
            verb = "give-up" if paper.cancelled else "cancel"
            return Act(verb, paper.act.train, paper.act.track, paper.act.verb)
    for act, _at in world.routes:
        return act._replace(how="released")
    for platform, _name, _way in world.standing:
        return Act("wagons", platform=platform)
    for mover in (mover for mover in world.movers if mover.role == "consent"):
        return next(
            s for s in steps if s.at == mover.at and s.act.verb in ("consent", "agree", "heard")
        )
    for mover in sorted(
        world.movers, key=lambda mover: (mover.track.gauge, not mover.outward, mover.at)
    ):
        return _out_of_the_section(line, world, mover)
    for track, name in sorted(world.limits, key=lambda limit: limit[1] != "cut"):
        return Act("lift", track=track, how=name)
    return None


def _is_opposed(world, ours):
    """Of two trains that face each other, ours goes back."""
    theirs = (
        m for m in world.movers if m.track == ours.track and m.role == "run" and not m.outward
    )
    return any(theirs) and world.mover(ours.train, ours.track, True) is not None


def _out_of_the_section(line, world, mover):
    train, track = mover.train, mover.track
    arrival = Act("arrive", train, track, "", line.platform_for(train, track))
    if mover.outward and (mover.back or world.paper(train, "push-back")):
        return arrival
    if mover.outward:
        is_last = not any(m.outward and m.track == track and m.at > mover.at for m in world.movers)
        may = "cut" not in (mover.means, world.working(track)) and not track.listening
        if _is_opposed(world, mover) and is_last and may:
            return arrival._replace(verb="push-back")
        if mover.halted:
            may_go_on = world.working(track) == "automatic"
            return arrival._replace(verb="depart" if may_go_on else "push-back")
        return Act("reached", train, track)
    if not mover.back:
        return arrival
    if (track, "cut") in world.limits:
        return Act("lift", track=track, how="cut")
    return Act("returned", train, track, "banker" * (mover.role == "banker"))
