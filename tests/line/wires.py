"""Looks at what has crossed the wire, and puts on it what a faulty post would."""

import json
from contextlib import closing

from budetojas.journal.table import seal
from budetojas.line.invitation import invitation_of
from budetojas.line.signing import signed
from budetojas.line.status import status_of
from budetojas.line.subjects import journal_subject
from budetojas.line.wire import Message, open_message
from budetojas.post.line.inbox import Inbox
from budetojas.post.recording.shifts import take_over
from tests.line.hubs import ask


def enter(post, count=1):
    with post.writing():
        for _each in range(count):
            take_over(post, "A. Pirmas" if post.state.officer != "A. Pirmas" else "B. Antras")


def hashes(post):
    return [row["hash"] for row in post.journal.rows()]


def on_hub(post):
    """Every message of its own stream."""
    invitation, name = invitation_of(post.home), post.book.name

    async def read(client):
        return [stored async for batch in client.read(name) for stored in batch]

    return [open_message(stored, name, invitation.hub_key) for stored in ask(invitation, read)]


def head_read(post, other):
    with closing(Inbox(post.home.inbox)) as inbox:
        place = inbox.place(other.book.name)
    return tuple(json.loads(place)["head"]) if place else None


def notes(post):
    return [note.kind for note in status_of(post).unacknowledged]


def next_body(post, **changes):
    """A sound entry to follow its last, but for the changes."""
    last = post.journal.head()[0]
    body = json.loads(post.journal.sealed([last])[last][0])
    return json.dumps(body | {"id": last + 1} | changes)


def send(post, body=None, *, data=None, signer=None, **changes):
    """Appends a message to the post's stream: its next, but for the changes."""
    invitation, name = invitation_of(post.home), post.book.name
    last, previous = post.journal.head()
    body = next_body(post) if body is None else body
    previous = changes.pop("previous", previous)

    async def publish(client):
        position = (await client.last(name)).position + 1
        fields = {"station": name, "position": position, "entry": last + 1, "previous": previous}
        message = Message(**fields | {"hash": seal(previous, body), "body": body} | changes)
        sent = message.encode() if data is None else data
        headers = signed(sent, invitation_of((signer or post).home))
        await client.nats.request(journal_subject(name), sent, 5, headers=headers)

    ask(invitation, publish)
