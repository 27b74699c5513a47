"""What is due to each of the voices that the clock could not tell apart, when they all want the same contracts."""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.arithmetic.division import equally
from floorsim.engine.arithmetic.workings import listed
from floorsim.engine.events import Ruling
from floorsim.engine.outcry import queue
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.tickets import Ticket


def shares(floor: FloorState, key: str, voice: Voice, price: int) -> dict[str, int]:
    """Each speaker's share of what faces a voice at a price, if others are on a parity with it and want more than that.

    Shares count what each has had since he spoke. An odd contract is this voice's, unless another has already had it.
    """
    group = [voice, *_beside(floor, key, voice)]
    if len(group) == 1:
        return {}
    facing = sum(each.left for each in floor.takeable(key, voice.side.other, voice.broker) if each.price == price)
    facing += shown_size(floor.series[key].book.customers(voice.side.other, price))
    if facing >= sum(each.left for each in group):
        return {}
    quantity = facing + sum(each.had for each in group)
    most = max(equally(quantity, _sizes(group)).values())
    return equally(quantity, _sizes(sorted(group, key=lambda each: each.had < most)))


def due(floor: FloorState, key: str, voice: Voice, price: int) -> int:
    """How many of the contracts that face a voice at a price it may take, as far as a parity decides that."""
    divided = shares(floor, key, voice, price) if voice.level else None
    return min(max(divided[voice.speaker] - voice.had, 0), voice.left) if divided else voice.left


def most_for(floor: FloorState, ticket: Ticket, price: int) -> int:
    """The most that a ticket may take from the crowd at a price, given those on a parity with its own bid or offer."""
    voice, key = floor.voice_of(ticket), floor.key(ticket.series)
    if voice and voice.level and ticket.side.within(price, voice.price) and shares(floor, key, voice, price):
        return min(due(floor, key, voice, price), floor.balance(ticket))
    return floor.balance(ticket)


def more_than_its_share(floor: FloorState, ticket: Ticket, price: int, size: int) -> Iterator[Ruling]:
    """The breach, if any, in taking contracts from the crowd that are due to another on the ticket's own side."""
    voice, most = floor.voice_of(ticket), most_for(floor, ticket, price)
    if voice and most < min(size, floor.balance(ticket)):
        divided = shares(floor, floor.key(ticket.series), voice, price)
        finding = f"Your {ticket.side.noun} is on a parity, so {sum(divided.values())} are shared: {listed(divided)}."
        owed = f"{divided[voice.speaker]} − {voice.had} already traded = {most}" if voice.had and most else str(most)
        yield Ruling(rules.PARITY, f"{finding} You are due {owed}, and you traded {size}.")


def next_member(floor: FloorState, key: str, voices: list[Voice], price: int) -> Voice | None:
    """The member who is first among some bids or offers, and is due contracts at a price. None if a broker is ahead."""
    level = (each for each in voices if each is voices[0] or (each.level and each.level == voices[0].level))
    return next((each for each in level if not each.broker and due(floor, key, each, price)), None)


def _beside(floor: FloorState, key: str, voice: Voice) -> list[Voice]:
    """The others on a parity with a voice. A Customer who is being facilitated yields to no dealer at his price."""
    ticket = floor.ticket(voice.party) if voice.broker else None
    facilitated = ticket is not None and queue.is_facilitated(floor, ticket)
    return [
        each
        for each in floor.auctions[key].voices.values()
        if (each.side, each.price, each.level) == (voice.side, voice.price, voice.level)
        if each.speaker != voice.speaker and (each.customer or not facilitated)
    ]


def _sizes(voices: list[Voice]) -> dict[str, int]:
    return {voice.speaker: voice.had + voice.left for voice in voices}
