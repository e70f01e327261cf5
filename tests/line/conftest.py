from itertools import count
from types import SimpleNamespace

import pytest

from budetojas.line.joining import sync
from budetojas.post.home import Home
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import book_text
from tests.line.hubs import Hub
from tests.officer import OFFICER

_pairs = count(1)


@pytest.fixture
def hub(tmp_path):
    with Hub(tmp_path / "hub") as running:
        yield running


@pytest.fixture(scope="session")
def shared_hub(tmp_path_factory):
    """For tests that leave it running, and use names of their own."""
    with Hub(tmp_path_factory.mktemp("shared") / "hub") as running:
        yield running


@pytest.fixture
def pair(shared_hub, tmp_path, clock):
    """Two neighbours on the shared hub, joined and level with each other."""
    number = next(_pairs)

    def set_up(station):
        text = book_text(station)
        for name in ("Šeštokai", "Marijampolė"):
            text = text.replace(f'"{name}"', f'"{name} {number}"')
        post = Post.set_up(Home(tmp_path / station), text, clock)
        take_over(post, OFFICER)
        shared_hub.join(post)
        return post

    with set_up("sestokai") as one, set_up("marijampole") as other:
        sync(one)
        yield one, other


@pytest.fixture
def taken(monkeypatch):
    """What readers hand to their inboxes, which keep only a part of it."""
    seen, take = SimpleNamespace(hashes=[], as_of=[]), Inbox.take

    def note(inbox, book, station, entries, place, now, as_of=None):
        take(inbox, book, station, entries, place, now, as_of)
        seen.hashes += [hashed for _entry, _body, hashed in entries]
        seen.as_of += [as_of] if as_of else []

    monkeypatch.setattr(Inbox, "take", note)
    return seen
