"""Shorthand for working a post in tests. Everything goes through the real calls."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pdfplumber
import pytest

from budetojas.basics.errors import Refused
from budetojas.post.authorities.issuing import Request, draft, issue
from budetojas.post.post import Remarks
from budetojas.post.recording.movements import movement, neighbour_report
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.post.recording.working import working_change
from budetojas.traffic.duties import duties

OFFICER = "Vardenė Pavardenė"


class Clock:
    """Starts at 03:00 in Vilnius on 20 December 2026, and moves only when told to."""

    def __init__(self, now=datetime(2026, 12, 20, 1, 0, tzinfo=UTC)):
        self.now = now

    def __call__(self):
        return self.now

    def advance(self, **time):
        self.now += timedelta(**time)


class Officer:
    def __init__(self, post):
        self.post = post

    def move(self, train, came=None, went=None, track="2", reason="", at=None, note="", **more):
        book = self.post.book
        came, went = (book.route(name, track)[0] if name else None for name in (came, went))
        event = movement(self.post, train, book.track(track), came=came, went=went, **more)
        return self.post.record(event, Remarks(at, note, reason))

    def arrive(self, train, came, track="2", **more):
        return self.move(train, came=came, track=track, **more)

    def depart(self, train, went, track="2", **more):
        return self.move(train, went=went, track=track, **more)

    def hear(self, kind, train, section=None, gauge=None):
        found = self.post.book.section(section, gauge) if section else None
        return self.post.record(neighbour_report(self.post, kind, train, found))

    def working(self, section, how, order="7", road=None, reason="", gauge=None):
        change = working_change(self.post.book.section(section, gauge), how, order, road)
        return self.post.record(change, Remarks(reason=reason))

    def phone(self, message, train, section, received=None, reason="", gauge=None, **more):
        call = PhoneCall(message, train, self.post.book.section(section, gauge), received, **more)
        return register(self.post, call, Remarks(reason=reason)).entry

    def get_consent(self, train, section, **more):
        self.phone("ask", train, section, **more)
        return self.phone("consent", train, section, received=1, gauge=more.get("gauge"))

    def request(self, train, section, track="2", by=None, fields=None, **facts):
        route = self.post.book.route(section, track)
        return Request(train, *route, facts=facts, fields=fields or {}, by=by)

    def issue(self, *arguments, **more):
        """Issues with every ground confirmed that an officer could claim to confirm."""
        request = self.request(*arguments, **more)
        grounds = {ground.id: "12" for ground in draft(self.post, request).missing}
        return issue(self.post, replace(request, grounds=grounds))

    def blank(self, *arguments, **more):
        return self.issue(*arguments, **more).entries[0].event.blank

    def duties(self):
        return [duty.text for duty in duties(self.post.scene())]

    def refused(self, deed, *arguments, **more):
        """The refusal that a deed meets, after checking that it changed nothing."""
        before = self.post.journal.head()
        with pytest.raises(Refused) as refusal:
            deed(*arguments, **more)
        assert self.post.journal.head() == before
        return refusal.value


def clauses(refusal):
    return [objection.clause for objection in refusal.objections]


def pdf_text(path):
    with pdfplumber.open(path) as pdf:
        return "\n".join(page.extract_text() for page in pdf.pages)
