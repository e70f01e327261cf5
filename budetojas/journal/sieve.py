"""The queries of a search: what SQL can rule out before an entry is read."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import or_
from sqlmodel import col, func, select, text

from budetojas.journal.table import EntryRow, stored_time

TRAINS_WITH = text(
    """WITH RECURSIVE known(train) AS (
        SELECT min(train) FROM entry WHERE train IS NOT NULL
        UNION ALL
        SELECT (SELECT min(train) FROM entry WHERE train > known.train)
        FROM known WHERE train IS NOT NULL
    ) SELECT train FROM known WHERE instr(train, :part)"""
)
"""Hops through the index from one number to the next, which DISTINCT would read whole."""


@dataclass(frozen=True)
class Sieve:
    trains: tuple[str, ...] | None = None
    period: tuple[datetime, datetime] | None = None
    holding: tuple[tuple[str, ...], ...] = ()  # the body has one text of each group

    @property
    def is_indexed(self) -> bool:
        return self.trains is not None or self.period is not None

    def latest(self, after: int, before: int, limit: int) -> Any:
        """The ids of the latest entries between two that pass."""
        entry: Any = col(EntryRow.id)
        order = entry + 0 if self.period else entry  # the sum keeps it on the index of times
        query = select(entry).where(order > after, order < before)
        if self.trains is not None:
            query = query.where(col(EntryRow.train).in_(self.trains))
        if self.period:
            start, end = map(stored_time, self.period)
            query = query.where(EntryRow.at >= start, EntryRow.at < end)
        for group in self.holding:
            query = query.where(or_(*(func.instr(EntryRow.body, each) > 0 for each in group)))
        return query.order_by(order.desc()).limit(limit)
