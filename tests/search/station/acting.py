"""Enters the acts of the station's inside."""

from budetojas.basics.errors import BadInput
from budetojas.post.recording import trains
from budetojas.post.station import faults, securing, shunting, works
from budetojas.traffic.events import Reported
from budetojas.traffic.names import same_train
from tests.search.memory_post import moment
from tests.search.station.records import end_of

WHO = "Vardenis"


class StationActing:
    """The part of `Acting` for faults, works, shoes, shunting and the train itself."""

    def _entry(self):
        if record := self.world.record(self.act):
            return record.entry
        raise BadInput("it is not open")

    def fault(self):
        act = self.act
        if act.how in ("entry", "block"):
            of = faults.of_entry_signal if act.how == "entry" else faults.of_block
            self.record(of(self.section, "dark", self.road))
        elif act.how == "exit":
            self.record(
                faults.of_exit_signal(self.platform, "dark", act.track and end_of(act.track))
            )
        else:
            self.record(faults.of_points("7", "stuck", [self.platform]))

    def attend(self):
        faults.follow_up(self.post, "fault-work", self._entry(), WHO, self.remarks)

    def mend(self):
        faults.follow_up(self.post, "fault-mended", self._entry(), WHO, self.remarks)

    def works(self):
        """They are overdue by the next act, which must change nothing."""
        asked = works.Possession(
            self.section or self.platform, WHO, moment(self.at + 1), road=self.road
        )
        works.start(self.post, asked, self.remarks)

    def extend(self):
        until = moment(self.at + 600).isoformat()
        works.extend(self.post, self._entry(), until, WHO, self.remarks)

    def finish(self):
        works.finish(self.post, self._entry(), WHO, self.remarks)

    def secure(self):
        self.record(securing.laying(self.post, self.platform, self.act.how, WHO))

    def unsecure(self):
        securing.take_off(self.post, self.platform, WHO, self.act.how, self.remarks)

    def shunting(self):
        tracks = shunting.read_tracks(self.post.book, self.act.platform)
        self.record(shunting.shunting(tracks, WHO, self.act.how or None))

    def end_shunting(self):
        shunting.end(self.post, self._entry(), self.remarks)

    def incomplete(self):
        trains.check(self.post, self.train, is_complete=False, remarks=self.remarks)

    def complete(self):
        """The officer names the movement, since a slip may have put a second one in question."""
        moved = int(self.act.how.split()[1])
        record = next((each for each in self.world.open("parted") if each.moved == moved), None)
        held = (each for each in self.post.state.parted if record and each.entry == record.entry)
        movement = next((each.movement for each in held), None)
        trains.check(
            self.post, self.train, is_complete=True, movement=movement, remarks=self.remarks
        )

    def report(self):
        """As from a list of things to do that was opened before the last entry."""
        owed = (each for each in self.post.state.owed if each.way)
        if not (own := next((o for o in owed if same_train(o.train, self.train)), None)):
            raise BadInput("it is not owed")
        self.record(Reported(entry=own.entry, train=own.train, to=(own.whom,)))

    def start_off(self):
        trains.tell_to_start(self.post, self.train, self.remarks)

    def describe(self):
        self.record(trains.particulars(self.train, carries=self.act.how.split()))
