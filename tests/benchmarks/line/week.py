"""A post that was cut off for a day, and for a week, sends its journal and reads two others."""

from datetime import timedelta

from budetojas.basics.clock import system_clock
from budetojas.line.joining import sync
from tests.benchmarks.line.days import joined, write_trains
from tests.benchmarks.posts import BUSY_DAY
from tests.benchmarks.probes import PROGRAM, time_and_peak


def measure(folder):
    print("\n| Cut off for | Entries sent | Entries read | s | Peak MB |\n" + "|---" * 5 + "|")
    for name, days in (("A day", 1), ("A week", 7)):
        now = system_clock()
        since = now - timedelta(days=days)
        with joined(folder / str(days), 3, since) as (_hub, posts):
            write_trains(posts, since, now, days * BUSY_DAY)
            before, cut_off, after = posts
            read = sync(before).published + sync(after).published
            seconds, peak = time_and_peak([*PROGRAM, "line", "sync", "--home", cut_off.home.path])
            left = sync(cut_off)
            assert (left.published, left.read, left.fault) == (0, 0, "")
            sent = cut_off.journal.head()[0]
        print(f"| {name} | {sent} | {read} | {seconds:.1f} | {peak:.0f} |", flush=True)
