"""The timetable and the journal side by side: the next trains, the graph and the day's summary."""

from datetime import date, datetime, timedelta

from budetojas.basics.clock import day_bounds, day_of
from budetojas.post.post import Post
from budetojas.post.queries.journal_pages import OVER_MIDNIGHT, e2_page
from budetojas.post.station.timetable import planned
from budetojas.rules.figures import SAME_RUN
from budetojas.station.timetable import Planned
from budetojas.traffic import e2
from budetojas.traffic.expected import Expected, expected
from budetojas.traffic.graph import Graph, graph, summary
from budetojas.traffic.replay import effective_entries


def calls_between(post: Post, start: datetime, end: datetime) -> list[Planned]:
    first = day_of(start - timedelta(hours=1))  # a stop over midnight is listed on its first day
    days = (first + timedelta(days=n) for n in range((day_of(end) - first).days + 1))
    calls = (call for day in days for call in planned(post.home, post.book, day))
    return [call for call in calls if start <= (call.departs or call.at) and call.at <= end]


def next_trains(post: Post, most: int) -> list[Expected]:
    scene = post.scene()
    return expected(scene, calls_between(post, scene.now - SAME_RUN, scene.now + SAME_RUN), most)


def train_graph(post: Post, start: datetime, end: datetime) -> Graph:
    around = (start - OVER_MIDNIGHT, end + OVER_MIDNIGHT)
    entries = post.journal.between(*around, but=e2.NEVER_SHOWN)
    changes = [entry for entry in effective_entries(entries) if entry.event.kind == "working"]
    before = post.state_before(around[0])
    calls = calls_between(post, *around)
    return graph(post.book, e2.page(entries), calls, before, changes, (start, end), post.clock())


def day_summary(post: Post, day: date, page: list[e2.Row] | None = None) -> list[str]:
    """`page` is the day's E-2, if the caller has it already."""
    start, end = day_bounds(day)
    rows = e2_page(post, day) if page is None else page
    return summary(rows, calls_between(post, start - SAME_RUN, end))
