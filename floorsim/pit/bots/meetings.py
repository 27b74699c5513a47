"""The trades of makers whose prices meet. They wait for any voice that could still be on a parity."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.pit.bots.turn import BotTurn
from floorsim.pit.record import PitRecord
from floorsim.sim.crowd import crowd


def turns(record: PitRecord, at: float) -> Iterator[BotTurn]:
    for key in record.floor.auctions:
        while (meet := crowd.meeting_in(record.floor, key)) and _has_settled(record.floor, key, meet, at):
            yield BotTurn(structs.replace(meet, series=key))


def _has_settled(floor: Floor, key: str, meet: c.Meet, at: float) -> bool:
    sides = ((meet.who, meet.side), (meet.with_, meet.side.other))
    voices = (floor.auctions[key].voices[party, side] for party, side in sides if party != c.BOOK)
    return all(round(at - voice.seconds, 3) > floor.terms.parity for voice in voices)
