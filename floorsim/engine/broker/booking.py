"""The broker's own order entry: a ticket goes to the electronic market, is replaced there, or is called back."""

from collections.abc import Iterator
from typing import assert_never

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.engine.arithmetic.workings import listed
from floorsim.engine.broker import duties, ledger
from floorsim.engine.electronic import orders
from floorsim.engine.events import Booked, Event, Rank, Refused, Ruling, Traded
from floorsim.engine.outcry import bounds, trades, trading_duties
from floorsim.engine.state.broker_state import Closure
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Order, OrderType
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket

Result = tuple[list[Event], list[Ruling]]  # what happened, and the rules that it broke


def apply(floor: FloorState, command: c.Book | c.Unbook | c.Rebook) -> Result:
    broker = floor.brokers[command.who]
    ticket = broker.tickets[command.ticket]
    match command:
        case c.Book():
            return _book(floor, ticket, command)
        case c.Rebook():
            return _rebook(floor, ticket, command)
        case c.Unbook():
            cancelled = orders.cancel(floor.series_of(ticket), ticket.id)
            if cancelled and not floor.in_book(ticket):
                broker.booked -= {ticket.id}
            return [cancelled or Refused(f"Nothing of {ticket.id} is in the book to cancel.")], []
    assert_never(command)


def met_in_the_book(floor: FloorState, done: list[Traded]) -> list[Ruling]:
    """The breaches in trades by which two of one broker's tickets met in the book, and not in a cross."""
    return [
        Ruling(
            rules.EXPOSE_BOOKED,
            f"Your own {trade.buyer} and {trade.seller} traded {trade.size} at {dollars(trade.price)}.",
        )
        for trade in done
        if trade.buyer in floor.holders and floor.holders[trade.buyer] == floor.holders.get(trade.seller)
    ]


def refuse_both_twins(ticket: Ticket, twin: Ticket) -> Refused:
    """The refusal to expose both tickets of a one-cancels-the-other pair to the electronic market."""
    return Refused(
        f"One order could take both {twin.id} and {ticket.id}, and the book does not know that one cancels the other."
        f" Keep {ticket.id} in your hand, or take {twin.id} back first."
    )


def _book(floor: FloorState, ticket: Ticket, entry: c.Book) -> Result:
    series = floor.series_of(ticket)
    size = entry.size or floor.balance(ticket)
    if orders.find(series, ticket.id):
        return [Refused(f"{ticket.id} already has an order in the book. Replace it, or cancel it first.")], []
    if ticket.legs:
        return [Refused("The book takes one series at a time. A complex order is worked in the crowd.")], []
    if not size:
        return [Refused(f"You hold nothing more of {ticket.id} to book.")], []
    if twin := duties.exposed_twin(floor, ticket):
        return [refuse_both_twins(ticket, twin)], []
    price = ticket.limit if entry.price is None else entry.price
    if entry.market or entry.type is OrderType.MOA:
        price = None
    if price is None and (entry.display or entry.type in (OrderType.LOA, OrderType.TRACKING, OrderType.PNP)):
        return [Refused("That kind of order needs a limit price.")], []
    broken = list(_term_faults(floor, ticket, price, size))
    if entry.stop:
        broken += bounds.tick(floor.ticks, entry.stop)
    if bounds.impossible(broken):
        return [], broken
    broken += [*trades.backing_away(floor, ticket), *duties.booking_faults(floor, ticket, entry)]
    opposite = [other for other in floor.working(ticket.broker) if other.opposes(ticket)]
    owed = {other: list(trades.backing_away(floor, other)) for other in opposite}
    floor.broker_of(ticket).booked |= {ticket.id}
    order = Order(
        ticket.id, ticket.side, size, price, ticket.account, ticket.series,
        quote=False, display=entry.display, stop=entry.stop, type=entry.type, gtc=entry.gtc,
    )  # fmt: skip
    events = orders.submit(floor, series, order)
    # The broker's own order in the book is no excuse for leaving someone who took his other ticket's price.
    for other, rulings in owed.items():
        if not any(trades.backing_away(floor, other)):
            broken += rulings
    if ticket.immediate and entry.type in (OrderType.IOC, OrderType.FOK) and not floor.in_book(ticket):
        events += ledger.close(floor, ticket, Closure.HAD_ITS_TURN)
    return [Booked(ticket.id, size), *events], [*broken, *_booked_trade_faults(floor, ticket, events)]


def _rebook(floor: FloorState, ticket: Ticket, entry: c.Rebook) -> Result:
    series = floor.series_of(ticket)
    order = orders.find(series, ticket.id)
    if order is None:
        return [Refused(f"Nothing of {ticket.id} is in the book to replace.")], []
    resting = series.book.orders.get(ticket.id)
    more = (entry.size or 0) - (resting.left if resting else order.size)
    broken = [] if entry.price is None else [*bounds.tick(floor.ticks, entry.price), *bounds.limit(ticket, entry.price)]
    if more > 0:
        broken += bounds.size(floor, ticket, more)
    if bounds.impossible(broken):
        return [], broken
    events = orders.replace(floor, series, order, entry.price, entry.size)
    return events, [*broken, *_booked_trade_faults(floor, ticket, events)]


def _term_faults(floor: FloorState, ticket: Ticket, price: int | None, size: int) -> Iterator[Ruling]:
    if price is not None:
        yield from bounds.tick(floor.ticks, price)
        yield from bounds.limit(ticket, price)
    elif ticket.limit is not None:
        yield Ruling(rules.LIMIT, f"{ticket.id} has a limit of {dollars(ticket.limit)}, and a market order has none.")
    yield from bounds.size(floor, ticket, size)


def _booked_trade_faults(floor: FloorState, ticket: Ticket, events: list[Event]) -> Iterator[Ruling]:
    """The breaches in a booked order's trades. Booking may not bypass the crowd, nor stand in for a cross."""
    done = [event for event in events if isinstance(event, Traded)]
    if not done:
        return
    key = floor.key(ticket.series)
    price = done[-1].price
    posted = {party for trade in done if trade.rank is Rank.POSTED for party in (trade.buyer, trade.seller)}
    facing = [voice for voice in floor.takeable(key, ticket.side.other, ticket.broker) if voice.party not in posted]
    yield from bounds.better_in_crowd(facing, price)
    yield from trading_duties.own_customer_first(floor, ticket, done[0].price)
    voices = floor.crowd_voices(key, ticket.side.other, ticket.broker)
    waiting = {voice.party: voice.left for voice in voices if voice.price == price and voice.party not in posted}
    ahead = sum(trade.size for trade in done if trade.price == price and trade.rank is not Rank.BOOK_CUSTOMER)
    if waiting and ahead:
        finding = f"Booked, {ticket.id} traded {ahead} at {dollars(price)} ahead of the crowd ({listed(waiting)})."
        yield Ruling(rules.DEALERS_LAST, finding)
    yield from met_in_the_book(floor, done)
