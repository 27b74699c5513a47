"""Pits to test with: a small still floor, and a class whose pit's clock a test moves by hand."""

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room.class_room import Room
from floorsim.engine import commands as c
from floorsim.pit import casting
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.sim.situations import situation_file

PLAIN = situation_file.loads("""
format = 1
away = [{id = "ISE", bid = 1.95, bid_size = 20, offer = 2.25, offer_size = 20}]
crowd = [{id = "M1"}, {id = "M2"}, {id = "M3"}]
tickets = [{id = "T1", side = "buy", size = 60, limit = 2.15, holder = "ACME"}]
""")
EVERYONE = (PitRole.BROKER, PitRole.MAKER, PitRole.MAKER, PitRole.MAKER, PitRole.OFFICIAL)
NAMES = ("Ann Lee", "Bo Chen", "Cy Diaz", "Di Evans", "Ed Fox")


def plain_pit(roles=EVERYONE, situation=PLAIN):
    """By default, people stand at B1, M1, M2, M3 and Official."""
    pit, _ = casting.cast(situation, list(zip(roles, NAMES, strict=False)), 8)
    return PitSession(pit)


def say(session, at, who, step):
    session.run_until(at)
    session.say(who, step)
    return session.journal[-1].number


def offer(price, size):
    return c.Respond("", size, offer=price)


def room_of(store, people):
    room = Room(store, None, lambda _seats: None)
    room.change_meeting()
    for number in range(1, people + 1):
        room.join(f"Trainee {number}", f"token {number}".ljust(32))
    return room


def in_pit(room, seat, step):
    """Sends a step, and returns the host's complaint."""
    room.request(seat, p.SeatRequest(room.seats[seat].done + 1, p.InPit(step), room.round.id))
    return room.seats[seat].complaint


def seats_by_place(room, number=1):
    return {held.place: seat for seat, held in room.pits.numbered(number).seats.items()}


def met_order(room):
    """In a full pit on the PLAIN floor, B1 bids 2.10 for 60. M1 offers 40, and then M2 and M3 30 each on a parity."""
    seats = seats_by_place(room)
    for seconds, place, step in (
        (0, "B1", c.Ask()),
        (0, "M1", c.Respond("", 10, 200, 220)),
        (9, "B1", c.Show("T1", 210)),
        (1, "M1", offer(210, 40)),
        (1, "M2", offer(210, 30)),
        (0, "M3", offer(210, 30)),
    ):
        room.pass_pit_time(seconds)
        assert in_pit(room, seats[place], step) == ""
