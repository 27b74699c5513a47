"""What reaches a broker from his clients, his booth and the stock's tape."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import ledger, print_throughs
from floorsim.engine.electronic import orders, system
from floorsim.engine.events import Event
from floorsim.engine.state.auction import Auction
from floorsim.engine.state.broker_state import Broker, Closure
from floorsim.engine.state.floor_state import FloorState
from floorsim.market import strategies
from floorsim.market.tickets import Ticket, Via


def apply(floor: FloorState, command: c.ClientCommand) -> list[Event]:
    match command:
        case c.Arrive(name):
            return _arrive(floor, name)
        case c.Amend() | c.Withdraw():
            ticket = floor.ticket(command.ticket)
            if ticket is None or not ledger.is_live(floor, ticket):
                return [e.Refused(f"The client calls about {command.ticket}, but nothing is left of it.")]
            return _amend(floor, ticket, command) if isinstance(command, c.Amend) else _withdraw(floor, ticket)
        case c.Headline():
            return _break_news(floor, command)
        case c.Stock(price, primary, post):
            if primary:
                floor.move_stock(price, post)
            floor.moved_at = floor.now
            return [e.StockTraded(price, primary)]
        case c.Reprice():
            return _reprice(floor, command)
        case c.CallAway(name):
            if name not in floor.brokers:
                return [e.Refused(f"{name} holds no ticket.")]
            floor.brokers[name].called_away = True
            return [e.CalledAway(name)]
        case c.Clock():
            return [e.TimePassed()]
        case c.EndOfShift(close):
            floor.shift = False
            if close:
                _close(floor)
            return [e.Relieved(close)]
    raise c.unhandled(command)


def expect(floor: FloorState, ticket: Ticket) -> list[Event]:
    """Add a ticket to those that are still to come. The only event is a refusal."""
    broker = floor.brokers.get(ticket.broker)
    if broker is None or broker.finished:
        return [e.Refused(f"{ticket.broker} is taking no tickets.")]
    if ticket.id in floor.holders:
        return [e.Refused(f"There is already a ticket {ticket.id}.")]
    placed = strategies.with_limit(structs.replace(ticket, series=floor.key(ticket.series)), ticket.limit)
    floor.holders = floor.holders | {ticket.id: broker.name}  # a fork shares it
    broker.coming = broker.coming | {ticket.id: placed}
    broker.fills, broker.filled = broker.fills | {ticket.id: ()}, broker.filled | {ticket.id: 0}
    return []


def _arrive(floor: FloorState, name: str) -> list[Event]:
    broker = floor.brokers[floor.holders[name]]
    if name not in broker.coming:
        return [e.Refused(f"You already hold {name}.")]
    ticket = broker.coming[name]
    begin_afresh(floor, broker, floor.key(ticket.series))
    take_in_hand(broker, ticket)
    broker.received = broker.received | {name: floor.clock}
    return [e.TicketArrived(name)]


def begin_afresh(floor: FloorState, broker: Broker, key: str, call: str | None = None) -> None:
    """Forget what was said in a series for tickets that are finished, as a broker comes to it with new business.

    What has been said since the telephone rang, with this `call` or with one for the series that has no ticket yet,
    belongs to the new business.
    """
    rings = [
        paper.rang_at
        for name, paper in broker.papers.items()
        if name == call or (name not in broker.tickets and floor.key(paper.order.series) == key)
    ]
    since = min(rings, default=floor.now)
    if broker.request(key).asked_at > since:
        return
    busy = {who for who in floor.brokers if any(other.series == key for other in floor.working(who))}
    if broker.name not in busy:
        broker.requests.pop(key, None)
    if not busy:
        voices = floor.auctions[key].voices.items()
        floor.auctions[key] = Auction({at: x for at, x in voices if x.repeated > since and x.left and not x.broker})


def lapse(floor: FloorState, broker: Broker, key: str) -> None:
    """Forget what a broker asked and heard in a series, as he walks away from it."""
    del broker.requests[key]
    broker.lapsed = broker.lapsed | {key: floor.now}
    if not any(other.series == key for who in floor.brokers if who != broker.name for other in floor.working(who)):
        floor.auctions[key] = Auction()


def _break_news(floor: FloorState, news: c.Headline) -> list[Event]:
    stock = floor.stocks[news.post] if news.post else floor.stock
    if stock is None or not news.move:
        return [e.NewsBroke(news.text, None)]
    stock = max(stock + news.move, 1)
    floor.move_stock(stock, news.post)
    floor.moved_at = floor.now
    return [e.NewsBroke(news.text, stock)]


def _close(floor: FloorState) -> None:
    """End the trading day, and with it every ticket. The expiry of other people's orders is nobody's news."""
    for ticket in (ticket for broker in floor.brokers.values() for ticket in broker.tickets.values()):
        if ledger.is_live(floor, ticket):
            ledger.close(floor, ticket, Closure.EXPIRED)
    floor.auctions = {key: Auction() for key in floor.auctions}
    system.apply(floor, c.EndOfDay())


def take_in_hand(broker: Broker, ticket: Ticket) -> None:
    if ticket.id in broker.coming:
        broker.coming = {other: each for other, each in broker.coming.items() if other != ticket.id}
        if ticket.later or ticket.via is not Via.PHONE:  # one that rang at the start is as one that was in hand
            broker.arrived += (ticket.id,)
    broker.tickets = broker.tickets | {ticket.id: ticket.in_hand}


def _withdraw(floor: FloorState, ticket: Ticket) -> list[Event]:
    broker = floor.broker_of(ticket)
    broker.owed = broker.owed | {ticket.id: ()}
    news = e.TicketCancelled(ticket.id, ticket.size - floor.filled(ticket))
    return [news, *ledger.close(floor, ticket, Closure.CANCELLED)]


def _amend(floor: FloorState, ticket: Ticket, change: c.Amend) -> list[Event]:
    broker = floor.broker_of(ticket)
    new = structs.replace(ticket, size=max(change.size or ticket.size, floor.filled(ticket)))
    if change.limit is not None:
        new = strategies.with_limit(new, change.limit)
    broker.tickets = broker.tickets | {ticket.id: new}
    print_throughs.trim_debts(floor, new)
    size = None if change.size is None else new.size
    limit = None if change.limit is None else new.stated
    return [e.TicketAmended(ticket.id, size, limit, floor.in_book(ticket) > 0), *ledger.pull(floor, new)]


def _reprice(floor: FloorState, move: c.Reprice) -> list[Event]:
    """Move the stock and the screens. Old quotes come out first, so that no maker trades with himself."""
    floor.move_stock(move.stock, move.post)
    if floor.terms.parity:  # people trade here in real time, and a cent on the stock must not free them from a price
        requoted = [order.series for order in move.orders if order.is_quote] + [quote.series for quote in move.away]
        floor.requoted_at = floor.requoted_at | dict.fromkeys(map(floor.key, requoted), floor.now)
    else:
        floor.moved_at = floor.now
    events: list[Event] = [e.Repriced(move.stock)]
    for order in move.orders:
        if order.is_quote:
            orders.cancel(floor.series_named(order.series), order.id)
    for quote in move.away:
        floor.series_named(quote.series).quote_away(quote)
    for order in move.orders:
        done = orders.submit(floor, floor.series_named(order.series), order)
        events += [event for event in done if not order.is_quote or isinstance(event, e.Traded)]
    return events
