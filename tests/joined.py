"""Posts whose entries are carried to each other by hand, so that a test decides when."""

from contextlib import closing

from budetojas.basics.writing import write_whole
from budetojas.post.line import offers
from budetojas.post.line.inbox import Inbox
from budetojas.post.post import Post
from tests.officer import Officer


def carry(sender, reader, *, vouch=True):
    now, station = reader.clock(), sender.book.name
    with closing(Inbox(reader.home.inbox)) as inbox:
        entries = sender.journal.after(int(inbox.place(station) or 0))
        sealed = sender.journal.sealed([entry.id for entry in entries])
        copies = [(entry, *sealed[entry.id]) for entry in entries]
        place = str(sender.journal.head()[0])
        inbox.take(reader.book, station, copies, place, now, sender.clock() if vouch else None)


class Joined(Officer):
    """Whatever it is asked about the line, the others' entries have come first."""

    def __init__(self, post, others, clock):
        super().__init__(post)
        self.others, self.clock, self.is_cut = others, clock, False
        write_whole(post.home.invitation, b"")

    @classmethod
    def all(cls, posts, clock):
        posts = list(posts)
        return [cls(post, [each for each in posts if each is not post], clock) for post in posts]

    def sync(self):
        self.clock.advance(seconds=20)
        for other in () if self.is_cut else self.others:
            carry(other, self.post)
        with Post(self.post.home, self.clock) as afresh:  # what is remembered changes nothing
            assert afresh.scene().line == self.post.scene().line
        return self

    def offers(self):
        return offers.offers(self.sync().post)

    def texts(self):
        return [offer.text for offer in self.offers()]

    def alarms(self):
        return [alarm.message for alarm in self.sync().post.scene().alarms()]

    def accept(self, reason=""):
        (offer,) = self.offers()
        return offers.accept(self.post, offer.id, reason).entry

    def accept_all(self):
        while waiting := self.offers():
            offers.accept(self.post, waiting[0].id)

    def decline(self, reason="it is wrong"):
        (offer,) = self.offers()
        return offers.decline(self.post, offer.id, reason)

    def trains(self):
        return [(c.train, c.stage, c.outward) for _road, c in self.post.state.claims()]
