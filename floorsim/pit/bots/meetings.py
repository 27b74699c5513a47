"""The trades of makers whose prices meet. They wait for any voice that could still be on a parity."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.arithmetic.division import equally
from floorsim.engine.floor import Floor
from floorsim.engine.outcry import members
from floorsim.engine.state.auction import Voice
from floorsim.market.orders import Side
from floorsim.pit.bots.turn import BotTurn
from floorsim.pit.record import PitRecord
from floorsim.sim.crowd import crowd


def turns(record: PitRecord, at: float) -> Iterator[BotTurn]:
    for key in record.floor.auctions:
        while (meet := crowd.meeting_in(record.floor, key)) and _has_settled(record.floor, key, meet, at):
            for part in _shared(record.floor, key, meet):
                if not members.meeting_faults(record.floor, key, part):
                    yield BotTurn(structs.replace(part, series=key))


def _voices(floor: Floor, key: str, meet: c.Meet) -> list[Voice]:
    sides = ((meet.who, meet.side), (meet.with_, meet.side.other))
    return [floor.auctions[key].voices[party, side] for party, side in sides if party != c.BOOK]


def _has_settled(floor: Floor, key: str, meet: c.Meet, at: float) -> bool:
    return all(at - voice.seconds > floor.terms.parity for voice in _voices(floor, key, meet))


def _shared(floor: Floor, key: str, meet: c.Meet) -> list[c.Meet]:
    """The trade, or its equal parts where several makers are on a parity and there is not enough for them all."""
    for voice in _voices(floor, key, meet):
        level = _on_a_parity_with(floor, key, voice)
        on_offer = _facing_size(floor, key, meet, voice.side)
        if len(level) > 1 and on_offer < sum(level.values()):
            field = "who" if voice.party == meet.who else "with_"
            shares = equally(on_offer, level)
            return [structs.replace(meet, **{field: party}, size=size) for party, size in shares.items() if size]
    return [meet]


def _on_a_parity_with(floor: Floor, key: str, voice: Voice) -> dict[str, int]:
    rank = (voice.price, voice.level)
    queue = floor.auctions[key].queue(voice.side) if voice.level else []
    return {each.party: each.left for each in queue if (each.price, each.level) == rank and not each.broker}


def _facing_size(floor: Floor, key: str, meet: c.Meet, side: Side) -> int:
    """All that the other party to a trade has to give."""
    other = meet.with_ if side is meet.side else meet.who
    if other == c.BOOK:
        return sum(entry.shown for entry in floor.series[key].book.customers(side.other, meet.price))
    return floor.auctions[key].voices[other, side.other].left
