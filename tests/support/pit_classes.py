"""A class of five in one still pit, in which the broker passes a maker over and the Official rules on the protest."""

from floorsim.classroom.post import copies
from floorsim.classroom.post.letters import Holdings
from floorsim.classroom.post.parcels import Correspondence
from floorsim.classroom.post.unpacking import Unpacker
from floorsim.engine import commands as c
from floorsim.pit.setup import PitSetup
from floorsim.sim.journal import pit_steps as p
from support.pits import PLAIN, in_pit, offer, room_of


class PitClass:
    """`seat` has the number of the seat at each place."""

    def __init__(self, store, drill=PLAIN, people=5, room=None, **setup):
        self.store, self.room = store, room or room_of(store, people)
        self.room.open_pit(PitSetup(drill=drill, **setup))
        self.round = self.room.round.id
        self.seat = {held.place: number for number, held in self.pit.seats.items()}

    @property
    def pit(self):
        return self.room.pits.pits[0]

    def say(self, who, step, after=1):
        """Returns the step's number."""
        self.room.pass_pit_time(after)
        complaint = in_pit(self.room, self.seat[who], step)
        assert not complaint, complaint
        return len(self.pit.session.journal)

    def pass_over(self):
        """M1 offers first, and the broker buys all that M2 offers. Returns the trade's number."""
        self.say("B1", c.Ask())
        self.say("M1", offer(210, 60))
        self.say("M2", offer(210, 60))
        return self.say("B1", c.Trade("T1", "M2", 210, 60), after=10)

    def run_out(self, *, reveal=False):
        """The broker is done and the pit ends by itself, so that all who were asked anything have a result."""
        self.say("B1", c.Finish(), after=30)
        self.room.pass_pit_time(10)
        self.room.close(reveal=reveal)

    def dispute(self, found=p.Offence.PRIORITY):
        trade = self.pass_over()
        self.say("M1", p.Protest("", trade))
        self.say("Official", p.Decide(trade, found))
        return trade

    def attempt(self, who):
        return self.room.runs[self.seat[who]].attempt().id

    def trainee(self, who):
        return self.room.seats[self.seat[who]].trainee

    def parcel(self, who, laptop=None):
        """What the post sends a seat, which is filed if its laptop's store is given."""
        seat, post = self.room.seats[self.seat[who]], Correspondence(self.store, self.room.meeting.id)
        post.take(seat, Holdings(copies.held(laptop.database) if laptop else {}, frozenset()))
        parcel = post.next_parcel(seat)
        if laptop:
            unpacker = Unpacker()
            unpacker.file(laptop, parcel)
            assert "could not" not in unpacker.news, unpacker.news
        return parcel
