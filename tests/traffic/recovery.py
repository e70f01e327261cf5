"""The fixed procedure by which two officers get traffic moving again, overriding no guard."""

from tests.traffic.line_model import EAST, WEST
from tests.traffic.two_posts import REPORTS


def offer(pair, path, run):
    """The first step of sending a train."""
    if pair.line.needs_consent(path):
        pair.send("ask", path, run)
    else:
        pair.permit(path, run)


def clear_the_line(pair):
    """Take back the paper, void the promises, bring everything in, and make every report."""
    line = pair.line
    for permit in line.unused_permits():
        if permit.cancelled:
            pair.take_back(permit)
        else:
            pair.cancel(permit, given_up=True)
    for message in pair.messages[::-1]:
        if message.kind not in REPORTS and not message.spent:
            pair.void(message, agreed=True)
    for _round in range(2):  # a voided report may keep a train out until it is made again
        for vehicle in line.vehicles[:]:
            pair.come_in(vehicle)
        for kind, path in pair.unreported[:]:
            pair.send(kind, path)
        for kind in REPORTS:
            for message in pair.messages:
                if message.kind == kind:
                    pair.deliver(message)
    pair.void_the_muddle()
    for station in sorted(pair.on_block):
        pair.change_working(station, "telephone")
    pair.agenda.clear()
    assert (line.unused_permits(), line.vehicles, pair.on_block) == ([], [], set()), "stuck"


def run_a_train_each_way(pair):
    """By telephone, on the wrong track where there is one. Then the block is put back in use."""
    for origin in (WEST, EAST):
        path = [path for path in pair.line.paths() if path.origin == origin][-1]
        offer(pair, path, "through")
        finish(pair)
    if pair.has_block:
        for station in (WEST, EAST):
            pair.change_working(station, "normal")
        assert pair.on_block == {WEST, EAST}, "stuck on the telephone"


def finish(pair):
    arrivals = pair.done["arrivals"]
    while pair.agenda:
        step, *arguments = pair.agenda.pop(0)
        step(*arguments)
        pair.line.check()
    assert pair.done["arrivals"] == arrivals + 1, "stuck: no train gets through"
