"""Which page of which register the desk shows, and the row chosen on it."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from budetojas.basics.clock import day_of
from budetojas.basics.language import _, language
from budetojas.post.post import Post
from budetojas.post.queries.journal_pages import day_register, train_entries, train_register
from budetojas.post.queries.search import found_register
from budetojas.post.queries.search_terms import Search
from budetojas.traffic.names import RegisterName
from budetojas.traffic.registers import Register, RegisterRow
from budetojas.tui.search_view import SearchView

_KEPT = 3


@dataclass
class JournalView:
    name: RegisterName = "e2"
    gauge: int | None = None
    day: date | None = None  # None follows today over midnight
    train: str = ""
    page: int = 0  # of a train's entries, from the latest back
    cursor: int | None = None
    _cached: dict[object, Register] = field(default_factory=dict)  # the last few on show
    search: SearchView | None = None  # for anything but a train alone

    @classmethod
    def finding(cls, post: Post, sought: Search) -> "JournalView":
        if sought.is_train_alone:
            return cls(train=sought.train)
        return cls(search=SearchView(post, sought))

    @property
    def is_home(self) -> bool:
        shown = (self.name, self.day, self.train, self.cursor, self.search)
        return shown == ("e2", None, "", None, None)

    def at_home(self) -> "JournalView":
        """Today's E-2, which need not be built again."""
        return JournalView(_cached=self._cached)

    def shown_day(self, post: Post) -> date:
        return self.day or day_of(post.clock())

    def register(self, post: Post) -> Register:
        day = self.shown_day(post)
        found = self.search.found(post) if self.search else None
        page = found or self.page
        key = (post.journal.head(), self.name, self.gauge, day, self.train, page, language())
        if key in self._cached:
            register = self._cached.pop(key)
        elif found:
            register = found_register(post, found)
        elif self.train:
            register = train_register(post, self.train, self.page)
        else:
            register = day_register(post, self.name, day, self.gauge)
        self._cached = dict([*self._cached.items(), (key, register)][-_KEPT:])
        return register

    def title(self, post: Post) -> str:
        if self.search:
            return self.search.title()
        if self.train:
            return _("E-2: train {train}", train=self.train)
        today = "" if self.day else f" ({_('today')})"
        return f"{self.register(post).title} · {self.shown_day(post)}{today}"

    def chosen(self, post: Post) -> RegisterRow | None:
        rows = self.register(post).rows
        return rows[self.cursor] if self.cursor is not None and self.cursor < len(rows) else None

    def move(self, post: Post, rows: int) -> None:
        """Up from nothing starts at the last row; down past it lets go."""
        count = len(self.register(post).rows)
        target = max(0, (count if self.cursor is None else self.cursor) + rows)
        self.cursor = target if target < count else None

    def turn(self, post: Post, days: int, at: float | None = None) -> None:
        if self.search:
            self.search.turn(post, days, at)
            self.cursor = None
        elif not self.train:
            self.go_to(post, self.shown_day(post) + timedelta(days=days))
        elif self.page >= days and train_entries(post, self.train, self.page - days):
            self.page, self.cursor = self.page - days, None

    def go_to(self, post: Post, day: date) -> None:
        self.day = day if day < day_of(post.clock()) else None
        self.train, self.search, self.cursor = "", None, None
