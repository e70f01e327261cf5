"""The pages of a search that the desk has turned so far."""

from dataclasses import replace
from time import monotonic

from budetojas.basics.language import _
from budetojas.post.post import Post
from budetojas.post.queries import search
from budetojas.post.queries.search import Found
from budetojas.post.queries.search_terms import Search


class SearchView:
    def __init__(self, post: Post, sought: Search) -> None:
        self.sought = sought
        self._top = search.start(post)
        self._pages = [search.step(post, sought, self._top)]
        self._page = 0
        self._busy_until = 0.0

    def found(self, post: Post) -> Found:
        """What has been entered since the search began joins its first page."""
        if (top := search.start(post)) != self._top:
            new = search.step(post, self.sought, top, after=self._top.before - 1)
            first = self._pages[0]
            if new.before == self._top.before:
                self._pages[0] = replace(first, entries=first.entries + new.entries)
            else:
                self._pages, self._page = [new], 0
            self._top = top
        return self._pages[self._page]

    def turn(self, post: Post, pages: int, at: float | None = None) -> None:
        """Back fills the page before it turns it. `at` is when the key came."""
        found = self.found(post)
        if pages > 0 or self._page + 1 < len(self._pages):
            self._page = max(0, self._page - pages)
        elif not found.is_last and (at is None or at >= self._busy_until):
            began = monotonic()
            if found.is_full:
                self._pages.append(Found(found.before))
                self._page += 1
            self._pages[-1] = search.step(post, self.sought, self._pages[-1])
            # A key that is held down would queue more steps than the desk could work off.
            self._busy_until = (at or 0) + 2 * (monotonic() - began)

    def title(self) -> str:
        page = _(", page {page}", page=self._page + 1) if self._page else ""
        return _("Search: {what}", what=self.sought) + page

    def reach(self, post: Post) -> str:
        found = self.found(post)
        further = "" if found.is_last else " " + _("PgUp looks further.")
        return search.reach_words(post, found) + further
