"""Gathers cells into sheets, within the limits, for the reader of any format."""

from collections.abc import Iterator
from contextlib import contextmanager

from budetojas.exchange.sheets.grid import Grid
from budetojas.exchange.sheets.limits import ENTRY, MEMORY_LIMIT, Allowance, PastLimit
from budetojas.exchange.sheets.sheet import ROW_LIMIT, Sheet

FIRST_ROWS = 100  # enough to tell what a sheet is about


class Workbook(Allowance):
    """A hidden sheet never makes the file refused: it gives up its rows instead."""

    def __init__(self, name: str):
        super().__init__(name)
        self._hidden_limit = ROW_LIMIT
        self._grids: list[Grid] = []

    @contextmanager
    def sheet(self, title: str, hidden: bool) -> Iterator[Grid]:
        self.spend(12 * ENTRY)
        grid = Grid(self, self.keep(title), hidden, self._hidden_limit if hidden else ROW_LIMIT)
        self._grids.append(grid)
        try:
            yield grid
            grid.finish()
        except PastLimit:
            if not hidden:
                raise
            grid.cut(min(FIRST_ROWS, self._hidden_limit))

    def sheets(self) -> list[Sheet]:
        return [grid.sheet() for grid in self._grids]

    def _overdrawn(self) -> None:
        while self.spent > MEMORY_LIMIT:
            if not self._hidden_limit:
                super()._overdrawn()
            self._hidden_limit = FIRST_ROWS if self._hidden_limit > FIRST_ROWS else 0
            for grid in self._grids:
                if grid.hidden:
                    grid.shorten(self._hidden_limit)
