"""`verify` and `restore` with a hub's copy, which here is a list. `tests/line` has a real hub."""

from contextlib import closing
from datetime import timedelta

import pytest

from budetojas.basics.errors import BadInput, Fault
from budetojas.journal.store import Journal
from budetojas.journal.table import seal
from budetojas.post.archive import hub_copy
from budetojas.post.archive.backups import back_up
from budetojas.post.archive.restoring import restore
from budetojas.post.archive.verifying import verify
from budetojas.post.doctor import examine
from budetojas.post.home import Home
from budetojas.post.post import Post
from budetojas.post.recording.shifts import take_over
from budetojas.station.book_files import book_text
from tests.officer import OFFICER
from tests.post.archive.deeds import order, rewrite, slip


class Copy:
    name, station = "the hub", "Mokomoji"

    def __init__(self):
        self.entries, self.pulse, self.reads, self.answers = [], None, 0, 10**9

    def take(self, home, after=None):
        """What the link sends: the entries after the last one sent, or after a fork."""
        after = (self.entries[-1][0] if self.entries else 0) if after is None else after
        with closing(Journal(home.journal, read_only=True)) as journal:
            self.entries += [(r["id"], r["body"], r["hash"]) for r in journal.rows()][after:]

    def length(self):
        self._answer()
        return len(self.entries)

    def read(self, first, last):
        for entry in self.entries[first - 1 : last]:
            self._answer()
            yield entry

    def last_pulse(self):
        return self.pulse

    def _answer(self):
        self.reads += 1
        if self.reads > self.answers:
            raise Fault("It does not answer.")


@pytest.fixture
def hub(post, clock):
    """It holds the post's eight entries, a minute apart."""
    for deed in (order, slip, order, order, slip, order, order):
        clock.advance(minutes=1)
        deed(post)
    copy = Copy()
    copy.take(post.home)
    return copy


@pytest.fixture
def new(tmp_path):
    return Home(tmp_path / "new")


def work(home, clock, deed=order):
    clock.advance(minutes=1)
    with Post(home, clock) as post:
        return deed(post)


def test_entries_that_were_not_sent_yet_are_no_fault(post, hub):
    order(post)
    verdict = verify(post.home, hub=hub)
    assert (verdict.fault, verdict.testimony.state, verdict.testimony.entries) == ("", "agrees", 8)
    assert "Not sent to it yet: 1" in verdict.sources[-1]


@pytest.mark.parametrize("entry", [1, 4, 8])
def test_a_rewritten_entry_is_named(post, hub, entry):
    post.close()
    rewrite(post.home, altered=entry)
    assert verify(post.home).fault == ""
    verdict = verify(post.home, hub=hub)
    assert verdict.first_bad == entry and "differs from what the hub saw" in verdict.fault
    assert examine(post.home, hub=hub)[0].status == "fault"


@pytest.mark.parametrize("kept", [0, 2, 7])
def test_a_tail_that_was_cut_off_is_named(post, hub, kept):
    post.close()
    rewrite(post.home, kept=kept)
    verdict = verify(post.home, hub=hub)
    assert verdict.first_bad == kept + 1 and "the hub saw up to entry 8" in verdict.fault


def test_a_pulse_shows_a_cut_of_entries_that_never_reached_the_hub(post, hub, clock):
    order(post)
    hub.pulse = post.journal.head(), clock()
    post.close()
    rewrite(post.home, kept=8)
    assert verify(post.home, hub=hub).first_bad == 9


@pytest.mark.parametrize("answers", [0, 3])
def test_a_hub_that_stops_answering_is_not_counted_as_agreeing(post, hub, answers):
    hub.answers = answers
    verdict = verify(post.home, hub=hub)
    assert (verdict.fault, verdict.testimony.state, verdict.testimony.entries) == ("", "unread", 0)
    assert verdict.sources[-1] == "Not read: the hub (It does not answer)."


def test_a_hub_that_holds_nothing_is_not_counted_as_agreeing(post):
    assert verify(post.home, hub=Copy()).testimony.state == "empty"


@pytest.mark.parametrize("is_sent", [False, True])
def test_a_restoration_does_not_excuse_a_rewritten_history(post, hub, clock, is_sent):
    post.close()
    rewrite(post.home, altered=4)
    restore(post.home, back_up(post.home, clock()), set_aside=True, clock=clock, hub=hub)
    if is_sent:
        hub.take(post.home, after=3)
    verdict = verify(post.home, hub=hub)
    assert verdict.first_bad == 4 and "rewritten before the restoration" in verdict.fault
    restore(post.home, None, set_aside=True, clock=clock, hub=hub)
    with Post(post.home, clock) as restored:
        assert restored.journal.hash_of(8) == hub.entries[7][2]
    assert verify(post.home, hub=hub).fault == ""


def test_a_rewritten_history_is_not_hidden_by_sending_its_later_entries(post, hub, clock):
    post.close()
    rewrite(post.home, altered=4)
    work(post.home, clock)
    hub.take(post.home)
    assert verify(post.home, hub=hub).first_bad == 4


def test_work_on_an_older_copy_is_kept_and_is_no_rewriting(post, hub, clock, new):
    post.close()
    rewrite(post.home, kept=5)
    later = work(post.home, clock)
    assert restore(post.home, None, set_aside=True, clock=clock, hub=hub).entries == later.id
    hub.take(post.home, after=5)
    verdict = verify(post.home, hub=hub)
    assert verdict.fault == "" and "former entries 6–8" in verdict.sources[-1]
    restore(new, None, clock=clock, hub=hub)
    with Post(new, clock) as restored:
        assert restored.entry(later.id) == later
    assert verify(new, hub=hub).fault == ""


@pytest.mark.parametrize("fork", [None, 10, 30_000, 99_990])
def test_little_of_a_long_copy_is_read(fork):
    copy, head, hashes = Copy(), "", {}
    ids = [*range(1, 100_001)]
    if fork:
        ids[fork + 3 : fork + 3] = range(fork + 1, fork + 4)
    for place, entry in enumerate(ids):
        head = hashes[entry] = seal(hashes.get(entry - 1, ""), str(place))
        copy.entries.append((entry, str(place), head))
    ends = [fork + 3, len(ids)] if fork else [len(ids)]
    assert [run.last for run in hub_copy.runs_in(copy)] == ends
    assert copy.reads < 2 * hub_copy.READ_WHOLE + 100


def test_the_hub_alone_brings_back_the_journal_and_the_book(post, hub, clock, new):
    clock.advance(hours=5)
    hub.pulse = post.journal.head(), clock()
    unseen = slip(post).number
    clock.advance(minutes=10)
    done = restore(new, None, clock=clock, hub=hub)
    assert (done.entries, done.lost, done.skipped) == (8, 0, 100 + 10 + 1)
    assert done.unknown_after == clock() - timedelta(minutes=10)
    assert "timetable, the roster" in done.words and new.book() == post.book
    assert work(new, clock, slip).number > unseen
    assert verify(new, hub=hub).fault == ""


def test_a_blank_issued_a_moment_after_the_last_pulse_is_not_numbered_again(post, hub, clock, new):
    backup = back_up(post.home, clock())
    hub.pulse = post.journal.head(), clock()
    unseen = slip(post).number
    restore(new, backup, clock=clock, hub=hub)
    assert work(new, clock, slip).number > unseen


@pytest.mark.parametrize("entries", [0, 1, 12])
def test_a_post_that_was_set_up_anew_gives_way_to_the_hub(post, hub, clock, new, entries):
    clock.advance(minutes=3)
    with Post.set_up(new, book_text("mokomoji").replace("Pušynė", "Pušynai"), clock) as fresh:
        for _entry in range(entries):
            take_over(fresh, OFFICER)
        hub.pulse = fresh.journal.head(), clock()
    done = restore(new, None, set_aside=bool(entries), clock=clock, hub=hub)
    assert done.entries == 8 and done.skipped > 103 and done.lacks_settings
    assert new.book() == post.book and verify(new, hub=hub).fault == ""


def test_a_restore_without_the_hub_says_so_and_verify_finds_the_gap(post, hub, clock, new):
    backup = back_up(post.home, clock())
    used = work(post.home, clock, slip)
    hub.take(post.home)
    hub.answers = 0
    done = restore(new, backup, clock=clock, hub=hub)
    assert done.unread == ("the hub (It does not answer)",) and done.skipped >= 100
    hub.answers = 10**9
    verdict = verify(new, hub=hub)
    assert verdict.first_bad == used.id and "never read" in verdict.fault
    assert restore(new, None, set_aside=True, clock=clock, hub=hub).entries == used.id
    assert verify(new, hub=hub).fault == ""


def test_a_hub_that_fails_halfway_restores_nothing(hub, clock, new):
    hub.answers = 15
    with pytest.raises(Fault, match="does not answer"):
        restore(new, None, clock=clock, hub=hub)
    assert not new.path.exists()


def test_another_stations_hub_is_refused(post, hub, clock, new):
    hub.station, backup = "Kalvarija", back_up(post.home, clock())
    for home, source in ((post.home, None), (new, backup)):
        with pytest.raises(BadInput, match="invitation is for Kalvarija"):
            restore(home, source, set_aside=True, clock=clock, hub=hub)
    assert not new.path.exists()


def test_a_journal_begun_anew_wins_once_a_restoration_has_chosen_it(hub, clock, new, tmp_path):
    clock.advance(minutes=1)
    with Post.set_up(new, book_text("mokomoji"), clock) as fresh:
        take_over(fresh, "Kitas Budėtojas")
    restore(new, back_up(new, clock()), set_aside=True, clock=clock, hub=hub)
    hub.take(new, after=0)
    again = Home(tmp_path / "again")
    restore(again, None, clock=clock, hub=hub)
    with Post(again, clock) as restored:
        assert restored.state.officer == "Kitas Budėtojas"
    assert verify(again, hub=hub).fault == ""
