"""What the bots mean to put to a trainee who plays alone, series by series. It all follows from the pit's seed."""

from enum import Enum, auto

from floorsim.market.tickets import Client, Ticket
from floorsim.pit.places import PitRole
from floorsim.pit.record import PitRecord
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Situation

_SPOT_CALL_AFTER = 25  # seconds after a job arrives


class Twist(Enum):
    """What goes wrong in a series, if the bots find a way."""

    NONE = auto()
    SHARE = auto()  # a broker passes over the crowd, the book or an away market
    HASTE = auto()  # a broker trades while the crowd is still answering
    CONDUCT = auto()  # a maker quotes too wide, or backs away


_DECKS = {
    PitRole.OFFICIAL: (Twist.SHARE, Twist.SHARE, Twist.SHARE, Twist.NONE, Twist.HASTE, Twist.CONDUCT),
    PitRole.MAKER: (Twist.SHARE, Twist.SHARE, Twist.SHARE, Twist.NONE),
    PitRole.SPECIALIST: (Twist.SHARE, Twist.SHARE, Twist.SHARE, Twist.NONE),
    PitRole.BROKER: (Twist.NONE,),
    PitRole.CLERK: (Twist.NONE,),
}


def trainee(record: PitRecord) -> str:
    """The one person's place."""
    return next(iter(record.pit.people))


def tickets(record: PitRecord) -> list[Ticket]:
    """All the pit's tickets in the order dealt, each with the key of its series or strategy."""
    brokers = record.public.moments[0].floor.brokers.values()
    placed = {name: ticket for broker in brokers for name, ticket in (broker.tickets | broker.coming).items()}
    return [placed[ticket.id] for ticket in record.pit.situation.tickets]


def twist(record: PitRecord, key: str) -> Twist:
    """Twists are dealt from a shuffled deck, so that no pit is short of any."""
    situation = record.pit.situation
    jobs = list(dict.fromkeys(ticket.series for ticket in tickets(record)))
    if key not in jobs:
        return Twist.NONE
    deck = _DECKS[record.roles[trainee(record)]]
    deal, place = divmod(jobs.index(key), len(deck))
    return Dice("twists", situation.seed, deal).shuffled(deck)[place]


def shy_series(situation: Situation) -> list[str | None]:
    """The series in which the crowd waits to be called on: a third of those in which a broker will ask again."""
    plain = (x.series for x in situation.tickets if not (x.legs or x.type) and x.client is Client.ATP_HOLDER)
    keys = Dice("shy", situation.seed).shuffled(dict.fromkeys(plain))
    return keys[: (len(keys) + 2) // 3]


def spot_calls(situation: Situation) -> dict[str, float]:
    """When the Official calls for markets in each series in which no broker has business."""
    busy = {key for ticket in situation.tickets for key in (ticket.series, *(leg.series for leg in ticket.legs))}
    times = Dice("spot calls", situation.seed).shuffled(sorted({cue.at for cue in situation.cues})[:-1])
    quiet = (key for key in situation.series if key not in busy)
    return {key: min(at + _SPOT_CALL_AFTER, 60 * situation.minutes - 15) for key, at in zip(quiet, times, strict=False)}
