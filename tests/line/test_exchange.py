"""A journal gets to its neighbours whole and in order, and nothing else passes for it."""

import asyncio
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from budetojas.basics.files import MEGABYTE
from budetojas.journal.store import Journal
from budetojas.line import client, logbook, publisher, wire
from budetojas.line.joining import sync, sync_once
from budetojas.line.status import acknowledge, status_of
from budetojas.line.status_words import note_words
from budetojas.line.subjects import ENTRY_LIMIT, journal_subject, latest_pulse_subject
from budetojas.post.home import Home
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post, Remarks
from budetojas.traffic.events import Entry, Restoration
from tests.line.hubs import ROOT, Hub, ask, until
from tests.line.wires import enter, hashes, head_read, next_body, notes, on_hub, send


def copy_of(post, name):
    home = Home(post.home.path.with_name(name))
    shutil.copytree(post.home.path, home.path, ignore=shutil.ignore_patterns("*.sqlite*"))
    post.journal.copy_to(home.journal)
    return Post(home, post.clock)


def test_a_backlog_from_two_publishers_at_once_arrives_once_and_in_order(pair, taken, monkeypatch):
    one, other = pair
    for module in (client, publisher):
        monkeypatch.setattr(module, "BATCH", 12)
    before = one.journal.head()[0]
    enter(one, 50)

    async def both():
        with Post(one.home, one.clock) as beside:
            await asyncio.gather(sync_once(one), sync_once(beside))

    asyncio.run(both())
    assert [message.hash for message in on_hub(one)] == hashes(one)
    sync(other)
    assert taken.hashes == hashes(one)[before:]
    assert sync(other).read == 0


def test_as_of_is_given_only_for_the_head_that_the_pulse_names(pair, taken, clock):
    one, other = pair
    sync(other)
    assert taken.as_of == [clock()]
    send(one)
    sync(other)
    assert (len(taken.hashes), taken.as_of) == (1, [clock()])


OFF_THE_CHAIN = {
    "no JSON": ("malformed", lambda one, other: send(one, data=b"\xff[")),
    "no object": ("malformed", lambda one, other: send(one, data=b"[1]\n")),
    "broken seal": ("malformed", lambda one, other: send(one, hash="1" * 64)),
    "another's name": ("malformed", lambda one, other: send(one, station=other.book.name)),
    "another's key": ("unsigned", lambda one, other: send(one, signer=other)),
    "a gap": ("out-of-chain", lambda one, other: send(one, entry=50)),
    "another past": ("out-of-chain", lambda one, other: send(one, previous="1" * 64)),
    "a copy": ("out-of-chain", lambda one, other: send(one, position=1)),
    "a newer wire": ("newer", lambda one, other: send(one, wire=2)),
    "no signature": (
        "unsigned",
        lambda one, other: ask(
            one.home.invitation, lambda c: c.nats.request(journal_subject(one.book.name), b"", 5)
        ),
    ),
}


@pytest.mark.parametrize(("flaw", "spoil"), OFF_THE_CHAIN.values(), ids=OFF_THE_CHAIN)
def test_a_bad_message_is_set_aside_and_stops_no_good_one(pair, taken, flaw, spoil):
    one, other = pair
    spoil(one, other)
    enter(one)
    assert sync(one).published == 1
    taken.as_of.clear()
    sync(other)
    assert (notes(other), taken.hashes, taken.as_of) == ([flaw], hashes(one)[-1:], [])
    acknowledge(other.home, status_of(other).notes[-1])
    sync(other)
    assert (notes(other), len(taken.as_of)) == ([], 1)


def test_an_entry_that_cannot_be_read_still_carries_the_chain_on(pair, taken, monkeypatch):
    one, other = pair
    monkeypatch.setattr("budetojas.line.exchange.Exchange.send_pulse", lambda _: asyncio.sleep(0))
    last, sound = one.journal.head()[0], json.loads(next_body(one))
    arrival = {"kind": "route-released", "train": "no number", "track": "1"}
    flaws = [
        ("malformed", {"note": "\x1b[2J"}),
        ("malformed", {"at": "0001-01-01T00:00:00+14:00"}),
        ("malformed", {"number": 10**30}),
        ("malformed", {"id": 1}),
        ("malformed", {"event": arrival}),
        ("newer", {"event": {"kind": "hovercraft"}}),
        ("oversize", {"note": "x" * ENTRY_LIMIT}),
        (None, {"note": "[bold]a[/]"}),
    ]
    for number, (_flaw, changes) in enumerate(flaws, last + 1):
        entry = Entry.model_validate(sound | {"id": number})
        one.journal.append(entry, json.dumps(sound | {"id": number} | changes))
    assert sync(one).published == len(flaws)
    sync(other)
    assert notes(other) == [flaw for flaw, _changes in flaws[:-1]]
    assert (taken.hashes, head_read(other, one)) == (hashes(one)[-1:], one.journal.head())


def test_a_message_over_the_size_is_set_aside(pair):
    one, other = pair
    send(one, next_body(one, note="x" * ENTRY_LIMIT))
    assert (sync(other).read, notes(other)) == (0, ["oversize"])
    assert ENTRY_LIMIT > 3 * MEGABYTE  # a station book, escaped twice


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/fixtures/format-*/journal.sqlite")))
def test_what_released_versions_wrote_is_sound(path, tmp_path):
    with closing(Journal(shutil.copy(path, tmp_path / "copy.sqlite"), read_only=True)) as journal:
        rows = list(journal.rows())
    unread = {"station": "", "position": 1, "previous": "0" * 64, "hash": "0" * 64}
    messages = [wire.Message(**unread, entry=row["id"], body=row["body"]) for row in rows]
    assert [wire.entry_of(message).id for message in messages] == [row["id"] for row in rows] != []


def test_an_entry_that_the_inbox_trips_over_is_set_aside_alone(pair, taken, monkeypatch):
    one, other = pair
    enter(one, 3)
    sync(one)
    take, (first, bad, last) = Inbox.take, hashes(one)[-3:]

    def trip(inbox, book, station, entries, *more):
        assert bad not in [hashed for _entry, _body, hashed in entries]
        take(inbox, book, station, entries, *more)

    monkeypatch.setattr(Inbox, "take", trip)
    sync(other)
    assert (taken.hashes, notes(other)) == ([first, last], ["malformed"])


def test_what_was_newer_is_read_after_an_upgrade(pair, taken, monkeypatch):
    one, other = pair
    enter(one, 2)
    sync(one)
    with monkeypatch.context() as older:
        older.setattr(wire, "VERSION", 0)
        sync(other)
        sync(other)
    assert (taken.hashes, notes(other)) == ([], ["newer", "newer"])
    sync(other)
    assert (taken.hashes, notes(other)) == (hashes(one)[-2:], [])


def test_the_notes_are_bounded(pair, monkeypatch):
    one, other = pair
    monkeypatch.setattr(logbook, "NOTES_KEPT", 2)
    for _each in range(4):
        send(one, data=b"?")
    sync(other)
    assert notes(other) == ["malformed"] * 2


def test_an_entry_over_the_limit_is_published_as_its_hash(pair, monkeypatch):
    one, other = pair
    monkeypatch.setattr(publisher, "ENTRY_LIMIT", 1000)
    one.enter(Restoration(source="x"), Remarks(note="x" * 1000))
    enter(one)
    sync(one)
    assert [message.withheld for message in on_hub(one)[-2:]] == [True, False]
    assert (sync(other).read, notes(other)) == (1, ["oversize"])


@pytest.mark.parametrize(("own", "words"), [(0, "older than"), (3, "differs from")])
def test_an_old_copy_publishes_nothing_and_still_reads(pair, clock, own, words):
    one, other = pair
    with copy_of(one, "old") as old:
        enter(one, 2)
        sync(one)
        clock.advance(minutes=1)
        enter(old, own)
        enter(other)
        sync(other)
        synced = sync(old)
        assert (synced.published, words in synced.fault) == (0, True)
        assert status_of(old).state(clock()) == "diverged"
        assert head_read(old, other) == other.journal.head()
    assert [message.hash for message in on_hub(one)] == hashes(one)
    assert ask(other.home.invitation, lambda c: c.pulse(one.book.name)).pulse.at < clock()


def test_a_restored_journal_declares_its_fork_once(pair):
    one, other = pair
    first = one.journal.head()[0] + 1
    with copy_of(one, "restored") as restored:
        one.enter(Restoration(source="an earlier one"))
        enter(one, 20)
        sync(one)
        sync(other)
        restored.enter(Restoration(source="a backup"))
        enter(restored)
        assert sync(restored).published == 2
        assert [message.fork for message in on_hub(restored)[-3:]] == [False, True, False]
        sync(other)
        assert head_read(other, one) == restored.journal.head()
        (note,) = status_of(other).notes
        assert note_words(note).endswith(f"restored, and gave up entries {first}–{first + 20}.")
        assert "differs" in sync(one).fault  # though it has a restoration at the fork too
        enter(restored)
        assert sync(restored).published == 1


def test_an_altered_entry_is_not_published(pair):
    one = pair[0]
    enter(one, 3)
    last = one.journal.head()[0]
    with closing(sqlite3.connect(one.home.journal)) as database, database:
        for trigger in one.journal.triggers():
            database.execute(f"DROP TRIGGER {trigger}")
        database.execute("UPDATE entry SET body = body || ' ' WHERE id = ?", (last - 1,))
    synced = sync(one)
    assert (synced.published, f"Entry {last - 1} " in synced.fault) == (1, True)


@pytest.mark.parametrize("name", ["inbox.sqlite", "link.sqlite"])
def test_a_damaged_file_is_moved_away_and_filled_again(pair, name):
    one, other = pair
    path = other.home.inbox.with_name(name)
    other.close()  # or the inbox would still be whole in its write-ahead log
    path.write_bytes(b"no database" * 100)
    with Post(other.home, other.clock) as reopened:
        assert sync(reopened).read == one.journal.head()[0]
    assert path.with_suffix(".damaged").read_bytes().startswith(b"no database")


def test_a_hub_that_lost_messages_is_refilled(hub, open_post, tmp_path):
    one, other = open_post("sestokai"), open_post("marijampole")
    hub.join(one)
    hub.join(other)
    hub.stop()
    shutil.copytree(hub.folder.store, tmp_path / "earlier")
    hub.start()
    with copy_of(one, "old") as old:
        enter(one, 3)
        sync(one)
        sync(other)
        hub.stop()
        shutil.rmtree(hub.folder.store)
        shutil.copytree(tmp_path / "earlier", hub.folder.store)
        hub.start()
        sync(other)
        enter(one)
        assert sync(one).published == 4
        sync(other)
        assert (head_read(other, one), notes(other)) == (one.journal.head(), [])

        hub.stop()
        shutil.rmtree(hub.folder.store)
        hub.start()
        one.clock.advance(minutes=1)
        enter(old, 6)
        assert sync(old).published == old.journal.head()[0]
        sync(other)
        assert (head_read(other, one), notes(other)) == (old.journal.head(), ["replaced"])


def test_another_hub_is_read_from_its_start(pair, tmp_path):
    one, other = pair
    with Hub(tmp_path / "new") as new:
        assert new.join(one).published == one.journal.head()[0]
        assert (new.join(other).read, notes(other)) == (one.journal.head()[0], [])


def test_a_reply_that_lands_in_a_stream_is_not_believed(pair, taken):
    one, other = pair
    name, before = one.book.name, one.journal.head()[0]

    async def misdirect(client):
        question = latest_pulse_subject(other.book.name)
        await client.nats.publish(question, reply=journal_subject(name))
        await client.nats.flush()

    ask(other.home.invitation, misdirect)
    until(lambda: ask(one.home.invitation, lambda client: client.at(name, before + 1)))
    enter(one)
    assert sync(one).published == 1
    sync(other)
    assert (notes(other), taken.hashes) == (["unsigned"], hashes(one)[-1:])
