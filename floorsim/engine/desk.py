"""What reaches the broker from his clients, his booth and the stock's tape, and what follows from a ticket's fills."""

from collections.abc import Iterator
from typing import assert_never

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import print_throughs
from floorsim.engine.electronic import orders
from floorsim.engine.events import Event, Told
from floorsim.engine.pit import Pit
from floorsim.engine.state import Fill, FloorState
from floorsim.market import strategies
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket

_ON_THE_BOOK = (e.Rank.BOOK_CUSTOMER, e.Rank.BOOK_DEALER, e.Rank.WORKING, e.Rank.TRACKING)


def apply(floor: FloorState, command: c.DeskCommand) -> list[Event]:
    match command:
        case c.Arrive(name):
            return _arrive(floor, name)
        case c.Amend(name) | c.Withdraw(name) if not _live(floor, name):
            return [e.Refused(f"The client calls about {name}, but nothing is left of it.")]
        case c.Amend():
            return _amend(floor, floor.tickets[command.ticket], command)
        case c.Withdraw(name):
            ticket = floor.tickets[name]
            left = ticket.size - floor.filled(ticket)
            floor.owed = floor.owed | {name: ()}
            return [
                Told(f"The client cancels the {left} left of {name}.", name),
                *close(floor, ticket, "its client cancelled it"),
            ]
        case c.Stock(price, primary):
            floor.stock = price if primary else floor.stock
            return [
                Told(f"The stock trades at {dollars(price)} {'in its primary market' if primary else 'elsewhere'}.")
            ]
        case c.Reprice():
            return _reprice(floor, command)
        case c.CallAway():
            floor.called_away = True
            return [Told('Your booth needs you at another post. Do what you must here, and then say "leave".')]
        case c.Bell():
            floor.shift = False
            return [Told('Your relief is here. Finish what you hold, and then say "done".')]
    assert_never(command)


def close(floor: FloorState, ticket: Ticket, why: str) -> list[Event]:
    """Nothing more may be done for a ticket."""
    floor.closed = floor.closed | {ticket.id: why}
    return _pull(floor, ticket)


def follow(floor: FloorState, events: list[Event]) -> None:
    """Record the tickets' fills and debts, and add the cancellations that they set off."""
    for event in events:
        if isinstance(event, e.Auctioned) and event.auction.price is not None:
            print_throughs.incur(floor, event.series, event.auction.price, event.auction.volume, opening=True)
        elif isinstance(event, e.Printed) and event.where is not c.Where.AWAY:
            print_throughs.incur(floor, event.series, event.price, event.size, opening=event.where is c.Where.OPENING)
        elif isinstance(event, e.Execution | e.LegTraded):
            parties = {Side.BUY: event.buyer, Side.SELL: event.seller}
            if (
                isinstance(event, e.Traded)
                and event.rank in _ON_THE_BOOK
                and not floor.tickets.keys() & parties.values()
            ):
                print_throughs.incur(floor, event.series, event.price, event.size, opening=False)
            for side, party in parties.items():
                if (ticket := floor.tickets.get(party)) and ticket.series == event.series:
                    rank = None if isinstance(event, e.Crossed) else event.rank
                    other = parties[side.other]
                    voice = floor.pits[event.series].voices.get((other, side.other))
                    floor.fills[party] += (Fill(other, event.price, event.size, rank, voice),)
                    if party in floor.owed:
                        print_throughs.pay(floor, ticket, event.price, event.size)
                    events += _cancel_the_other(floor, ticket)


def _cancel_the_other(floor: FloorState, ticket: Ticket) -> Iterator[Event]:
    for other in floor.tickets.values():
        if (ticket.cancels == other.id or other.cancels == ticket.id) and _live(floor, other.id):
            yield from close(floor, other, f"{ticket.id} traded, and one cancels the other")


def _live(floor: FloorState, name: str) -> bool:
    ticket = floor.tickets.get(name)
    return ticket is not None and name not in floor.closed and floor.filled(ticket) < ticket.size


def _arrive(floor: FloorState, name: str) -> list[Event]:
    if name not in floor.coming:
        return [e.Refused(f"You already hold {name}.")]
    ticket = floor.coming[name]
    if not any(other.series == ticket.series for other in floor.working()):
        floor.pits[floor.key(ticket.series)] = Pit()  # what was said for earlier tickets has lapsed
    floor.coming = {key: each for key, each in floor.coming.items() if key != name}
    floor.tickets, floor.arrived = floor.tickets | {name: ticket}, (*floor.arrived, name)
    return [Told(f"A new ticket reaches you: {name}, {floor.series_of(ticket).name}.", name)]


def _amend(floor: FloorState, ticket: Ticket, change: c.Amend) -> list[Event]:
    new = structs.replace(ticket, size=max(change.size or ticket.size, floor.filled(ticket)))
    new = new if change.limit is None else strategies.with_limit(new, change.limit)
    floor.tickets = floor.tickets | {ticket.id: new}
    print_throughs.cap(floor, new)
    changes = [f"{new.size} in all"] * (change.size is not None)
    changes += [] if change.limit is None else [f"a limit of {new.priced(new.pays(change.limit))}"]
    back = " Your booth pulls it from the book, and you hold it again." * bool(floor.in_book(ticket))
    return [Told(f"The client changes {ticket.id} to {' and '.join(changes)}.{back}", ticket.id), *_pull(floor, new)]


def _pull(floor: FloorState, ticket: Ticket) -> list[Event]:
    floor.pit_of(ticket).showings.pop(ticket.id, None)
    cancelled = orders.cancel(floor.series_of(ticket), ticket.id) if ticket.id in floor.booked else None
    return [cancelled] if cancelled else []


def _reprice(floor: FloorState, move: c.Reprice) -> list[Event]:
    """Old quotes come out before new ones go in, so that no maker trades with himself."""
    floor.stock = move.stock
    events: list[Event] = [e.Repriced(move.stock)]
    for order in move.orders:
        if order.is_quote:
            orders.cancel(floor.series[floor.key(order.series)], order.id)
    for quote in move.away:
        floor.series[floor.key(quote.series)].quote_away(quote)
    for order in move.orders:
        done = orders.submit(floor, floor.series[floor.key(order.series)], order)
        events += [event for event in done if not order.is_quote or isinstance(event, e.Traded)]
    return events
