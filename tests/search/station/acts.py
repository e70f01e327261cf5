"""What the officer may try inside the station, and the act that ends each record."""

from tests.search.acts import Act
from tests.search.station.records import ENDED_BY

ABOUT = {"attend": "fault", "extend": "works"} | {verb: kind for kind, verb in ENDED_BY.items()}
VERBS = (*ABOUT, "fault", "works", "shunting", "secure", "incomplete", "report", "start-off")
MOST_OF_A_KIND = 2


def ending(record, verb=""):
    verb = verb or ENDED_BY[record.kind]
    if verb == "unsecure":
        return Act(verb, how=record.how, platform=record.platform)
    if verb == "complete":
        return Act(verb, record.train, record.track, f"{record.how} {record.moved}")
    return Act(verb, how=str(record.at))


def acts(line, world, verb, how):
    if verb in ABOUT:
        return [ending(record, verb) for record in world.open(ABOUT[verb])]
    if verb == "start-off":
        return [Act(verb, train) for train in dict.fromkeys(p.act.train for p in world.papers)]
    if verb in ("incomplete", "report"):
        return _of_movements(world, verb)
    if len(world.open("shoe" if verb == "secure" else verb)) >= MOST_OF_A_KIND:
        return []
    if verb == "fault":
        there = {(r.track, r.how, r.platform) for r in world.open("fault")}
        return [act for act in _faults(line, how) if act[2:5] not in there]
    if (verb, how) == ("works", "line"):
        return [Act(verb, track=track) for track in line.tracks]
    if verb == "shunting":
        end, _at, where = how.partition("@")
        return [Act(verb, how=end, platform=each) for each in [where] * bool(where) or line.places]
    return [Act(verb, how=how, platform=platform) for platform in line.places]


def _faults(line, device):
    if device in ("entry", "block"):
        return [Act("fault", track=track, how=device) for track in line.tracks]
    track = line.tracks[0] if device == "exit" else None  # `exits` is of both ends
    return [Act("fault", "", track, device.replace("exits", "exit"), p) for p in line.places]


def _of_movements(world, verb):
    """Only where the train's number alone tells which movement is meant."""
    only = [move for move in world.moves if move.how and len(world.moves_of(move.train)) == 1]
    if verb == "report":
        return [
            Act(verb, m.train, m.track) for m in only if m.how == "in" and m[:2] in world.untold
        ]
    ways = {"in": "in", "pass": "in", "out": "out"}
    return [Act(verb, move.train, move.track, f"{ways[move.how]} {move.at}") for move in only]
