"""What a simulated officer does without deciding anything: offers, reports and read-backs."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from budetojas.basics.errors import BadInput, Refused
from budetojas.basics.user_input import without_letters
from budetojas.post.authorities.issuing import Request, draft, issue
from budetojas.post.line.offers import accept, decline, offers
from budetojas.post.post import Post
from budetojas.post.recording.amendments import cancel, confirm_receipt, give_up, read_back
from budetojas.post.recording.telephonograms import PhoneCall, register
from budetojas.traffic.duties import NextTelephonogram, Step, duties
from budetojas.traffic.events import CrossingWork, Followup, Reported, SpokenWarning
from budetojas.traffic.station_events import StartGiven

_PATIENCE = timedelta(seconds=90)  # with an offer that the guards refuse


class Paperwork:
    def __init__(self, post: Post) -> None:
        self._post = post
        self._refused: dict[int, datetime] = {}

    def do(self) -> None:
        self._answer_offers()
        scene = self._post.scene()
        for alarm in scene.alarms() if scene.state.authorities else ():
            if alarm.entry in scene.state.authorities:
                with suppress(Refused, BadInput):
                    cancel(self._post, alarm.entry or 0, "neteko pagrindo", given_up=True)
        for duty in duties(scene):
            with suppress(Refused, BadInput):
                self._take(duty.step)

    def _answer_offers(self) -> None:
        post = self._post
        waiting = offers(post)
        self._refused = {o.id: self._refused[o.id] for o in waiting if o.id in self._refused}
        for offer in waiting:
            try:
                accept(post, offer.id)
            except (Refused, BadInput):
                if post.clock() - self._refused.setdefault(offer.id, post.clock()) > _PATIENCE:
                    with suppress(BadInput):
                        self._get_rid_of(offer.id)

    def _get_rid_of(self, offer: int) -> None:
        """What has happened is entered even against a guard, or its section would stay held."""
        try:
            accept(self._post, offer, reason="patikslinta telefonu")
        except Refused:
            decline(self._post, offer, "neatitinka žurnalo")

    def _take(self, step: Step | None) -> None:
        post = self._post
        if isinstance(step, NextTelephonogram):
            if step.sent and not step.message.startswith("consent"):
                section = post.book.section(step.way.neighbour, step.way.gauge)
                register(post, PhoneCall(step.message, step.train, section))
        elif isinstance(step, Followup):
            self._follow_up(step)
        elif isinstance(step, CrossingWork):
            if step.step != "reopened" or not self._is_about(step.train):
                post.record(step)
        elif isinstance(step, Reported | StartGiven | SpokenWarning):
            post.record(step)

    def _follow_up(self, step: Followup) -> None:
        if step.kind == "read-back":
            read_back(self._post, step.entry, "Pavardenis")
        elif step.kind == "receipt":
            confirm_receipt(self._post, step.entry)
        else:
            give_up(self._post, step.entry)

    def _is_about(self, train: str) -> bool:
        claims = (claim for _road, claim in self._post.state.claims())
        return any(without_letters(claim.train) == train for claim in claims)


def authorise(post: Post, request: Request) -> None:
    """A simulated officer has seen to whatever the journal cannot tell."""
    grounds = {
        ground.id: "1" if ground.numbered else "taip" for ground in draft(post, request).missing
    }
    issue(post, replace(request, grounds=grounds))
