"""Keeps every broker's record in step with the floor: his fills, his debts, and what is left of his bids and offers."""

from collections.abc import Iterator

from floorsim.engine import events as e
from floorsim.engine.broker import print_throughs
from floorsim.engine.electronic import orders
from floorsim.engine.events import Event
from floorsim.engine.state.auction import Exposure, Voice
from floorsim.engine.state.broker_state import Closure, Fill
from floorsim.engine.state.corrections import Lot
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.series import Posted
from floorsim.market.tickets import Ticket

_FILLS = e.Execution | e.LegTraded
_PRINTS = e.Execution | e.Auctioned | e.Printed


def follow(floor: FloorState, events: list[Event]) -> None:
    """Record what a step's events mean for the tickets, and add the cancellations that they set off."""
    for event in events:
        if isinstance(event, _FILLS):
            events += _record_fills(floor, event)
        if isinstance(event, _PRINTS):
            print_throughs.record_debts(floor, event)
    _trim_voices(floor)
    _update_posted(floor)


def post_at_limit(floor: FloorState, ticket: Ticket) -> None:
    """Put a ticket's limit up on the screen, for a situation that begins with it there."""
    exposure = Exposure(floor.now, None, Market(), 0)
    floor.auction_of(ticket).show(ticket, ticket.stated or 0, ticket.size, exposure)
    floor.broker_of(ticket).posted |= {ticket.id}
    _update_posted(floor)


def close(floor: FloorState, ticket: Ticket, why: Closure) -> list[Event]:
    """Mark a ticket as no longer to be worked, and pull it from the auction and the book."""
    broker = floor.broker_of(ticket)
    broker.closed = broker.closed | {ticket.id: why}
    return pull(floor, ticket)


def pull(floor: FloorState, ticket: Ticket) -> list[Event]:
    """Take a ticket out of the auction and out of the book."""
    floor.auction_of(ticket).withdraw(ticket.id)
    cancelled = orders.cancel(floor.series_of(ticket), ticket.id) if floor.in_book(ticket) else None
    return [cancelled] if cancelled else []


def is_live(floor: FloorState, ticket: Ticket) -> bool:
    return ticket.id not in floor.broker_of(ticket).closed and floor.filled(ticket) < ticket.size


def _record_fills(floor: FloorState, trade: e.Execution | e.LegTraded) -> Iterator[Event]:
    parties = {Side.BUY: trade.buyer, Side.SELL: trade.seller}
    for side, party in parties.items():
        ticket = floor.ticket(party)
        if ticket and ticket.series == trade.series:
            broker, other = floor.broker_of(ticket), parties[side.other]
            rank = None if isinstance(trade, e.Crossed) else trade.rank
            voice = floor.auctions[trade.series].voices.get((other, side.other)) if rank is e.Rank.CROWD else None
            broker.record(party, Fill(other, trade.price, trade.size, rank, voice))
            if rank is e.Rank.ERROR_ACCOUNT:
                broker.error_lots += (Lot(party, trade.series, side.other, trade.price, trade.size),)
            if party in broker.owed:
                print_throughs.pay_debts(floor, ticket, trade.price, trade.size)
            yield from _cancel_twins(floor, ticket)


def _cancel_twins(floor: FloorState, ticket: Ticket) -> Iterator[Event]:
    for other in floor.twins(ticket):
        if is_live(floor, other):
            yield from close(floor, other, Closure.OTHER_TRADED)


def _trim_voices(floor: FloorState) -> None:
    """Cut each ticket's bid or offer down to what is left of the part that its broker showed."""
    for broker in floor.brokers.values():
        for ticket in broker.tickets.values():
            if (voice := floor.voice_of(ticket)) and voice.left:
                left = max(floor.balance(ticket) - voice.exposures[-1].withheld, 0)
                if left < voice.left:
                    floor.auction_of(ticket).fill(ticket.id, ticket.side, voice.left - left)


def _update_posted(floor: FloorState) -> None:
    """Bring the screens up to date with the bids and offers that brokers have had put up."""
    names = {name for broker in floor.brokers.values() for name in broker.posted}
    for key, series in floor.series.items():
        if (names or series.posted) and not series.legs:
            queue = (voice for side in Side for voice in floor.auctions[key].queue(side))
            posted = tuple(_as_posted(floor, voice) for voice in queue if voice.party in names and not voice.whole)
            if posted != series.posted:
                series.posted = posted
                series.book.moved = True


def _as_posted(floor: FloorState, voice: Voice) -> Posted:
    ticket = floor.ticket(voice.party)
    cancels = tuple(other.id for other in floor.twins(ticket)) if ticket else ()
    return Posted(voice.party, voice.side, voice.price, voice.left, cancels)
