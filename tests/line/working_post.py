"""A post that works without rest beside its link, in a process that is there to be killed."""

import os
import time
from contextlib import suppress
from threading import Thread

from budetojas.basics.clock import system_clock
from budetojas.basics.errors import Refused
from budetojas.basics.log import log_to
from budetojas.line import client, connection, link
from budetojas.post.line import offers
from budetojas.post.post import Post
from tests.line import row
from tests.post.archive.deeds import order

STATIONS = ("Stotis 1", "Stotis 2", "Stotis 3")


def work(home, stop):
    """Once the file `stop` is there, it only brings the trains that it has to their end."""
    _shorten_waits()
    line = link.Link(home, system_clock)
    Thread(target=line.run, daemon=True).start()
    log = os.open(home.path / "told", os.O_WRONLY | os.O_APPEND | os.O_CREAT)
    with Post(home) as post, log_to(home.path):

        def acknowledge(entries):
            for entry in entries:
                os.write(log, f"saved {entry.id} {post.journal.hash_of(entry.id)}\n".encode())
            line.wake()

        post.on_commit = acknowledge
        parent = os.getppid()
        while os.getppid() == parent:
            for offer in offers.offers(post)[:1]:
                os.write(log, f"offered {offer.source.entry} {offer.source.hash}\n".encode())
                offers.accept(post, offer.id)
            is_stopping = stop.exists()
            for first in (1001, 1002):
                _work_one_direction(post, first, takes_more=not is_stopping)
            if not is_stopping:
                order(post)  # so that entries pile up behind a cut too
            time.sleep(0.05)


def _shorten_waits():
    """Or each silent cut would take six seconds to be noticed."""
    client.PATIENCE = connection.PATIENCE = 1
    link.LOOK, link.BEAT, link.RETRY, link.RETRY_REFUSED = 0.05, 0.3, 0.1, 0.3


def _work_one_direction(post, first, *, takes_more):
    """The stations beyond the row's ends are not on the line, so their word is typed."""
    came, went = row.ways(post, first)
    coming, gone = (post.state.road(way).claims for way in (came, went))
    if gone and went.neighbour not in STATIONS:
        post.record(row.reached(post, gone[0].train))
    elif coming and not gone:
        with suppress(Refused):  # word of the next train may be waiting
            post.record(row.passes(post, coming[0].train))
    elif not coming and takes_more and came.neighbour not in STATIONS:
        earlier = post.journal.of_kinds(("left",), saying=f'"{came.neighbour}"')
        post.record(row.left(post, str(first + 2 * len(earlier))))
