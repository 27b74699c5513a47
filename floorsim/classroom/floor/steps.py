"""Turns an intervention into the commands that carry it out on one floor."""

from msgspec import structs

from floorsim.authoring.forms.fields import unused_id
from floorsim.classroom.floor import acts
from floorsim.classroom.floor.speaking import Speakers
from floorsim.classroom.work import injections
from floorsim.classroom.work.injections import Injection
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.floor import Floor
from floorsim.market.orders import Side
from floorsim.market.prices import MAX_PRICE, dollars
from floorsim.market.series import Phase
from floorsim.market.strategies import comparable
from floorsim.market.tickets import Ticket, Via
from floorsim.sim.crowd import live_market
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk.errors import UnreadableError

MOST_WORKING = 8  # tickets in one broker's hand, past which he is given no more


def commands_for(act: acts.Intervention, floor: Floor, situation: Situation, number: int) -> list[c.Command]:
    """The commands for an intervention, which are to be journalled as the instructor's. Raises NotAllowedError.

    A ticket goes to the broker in the floor's seat. `number` is that of the journal's next entry, and names an order.
    """
    if situation.equities:
        raise NotAllowedError("it is not on the options floor")
    try:
        commands = _commands(act, floor, situation, number)
    except UnreadableError as error:
        raise NotAllowedError(str(error).removesuffix(".")) from error
    for command in commands:
        floor, events = floor.after(command)
        match events[0] if events else None:
            case e.Refused(why):
                raise NotAllowedError(why.removesuffix("."))
            case e.Breached(ruling=ruling):  # a step that is possible has its own event first
                raise NotAllowedError(ruling.finding.removesuffix("."))
    return commands


def _commands(act: acts.Intervention, floor: Floor, situation: Situation, number: int) -> list[c.Command]:
    match act:
        case Injection():
            return [injections.command_for(act, floor, number)]
        case acts.FreeWords():
            return [c.Say(Speakers.of(floor).speaker(act.speaker), act.text)]
        case acts.FloorTalk():
            return [_placed(each, floor, number) for each in Speakers.of(floor).commands(act.line)]
        case acts.NewTicket():
            return [c.HandOut(_ticket(act, floor))]
        case acts.StockMove():
            return [_stock(act, floor, situation)]
        case acts.TradingHalt():
            if any(series.phase is not Phase.OPEN for series in floor.series.values()):
                raise NotAllowedError("trading is not open")
            return [c.Halt()]
        case acts.Reopening():
            return [c.Reopen()]


def _placed(command: c.Command, floor: Floor, number: int) -> c.Command:
    """A command in the series that the broker is working, unless its line named another."""
    outright = injections.worked_series(floor)
    match command:
        case c.Respond() | c.Pass():
            if command.who not in floor.crowd or command.who in floor.brokers:
                raise NotAllowedError(f"{command.who} works tickets, and can be given only free words")
            is_net = isinstance(command, c.Pass) or command.net is not None
            return structs.replace(command, series=command.series or (floor.broker.current if is_net else outright))
        case c.Submit(order):
            return c.Submit(structs.replace(order, id=f"IN{number}", series=order.series or outright))
        case c.QuoteAway(quote):
            return c.QuoteAway(structs.replace(quote, series=quote.series or outright))
        case c.Print():
            return structs.replace(command, series=command.series or outright)
        case c.Cancel(name):
            return _cancellation(name, floor)
    raise c.unhandled(command)


def _cancellation(name: str, floor: Floor) -> c.Command:
    """The client's cancelling of a ticket that a broker holds, or else the cancelling of an order."""
    held = (ticket for broker in floor.brokers.values() for ticket in (*broker.tickets, *broker.papers))
    if ticket := next((each for each in held if comparable(each) == comparable(name)), None):
        return c.Withdraw(ticket)
    orders = (each for series in floor.series.values() for each in (*series.book.orders, *series.waiting))
    return c.Cancel(next((each for each in orders if comparable(each) == comparable(name)), name))


def _ticket(wanted: acts.NewTicket, floor: Floor) -> Ticket:
    if floor.seat in floor.brokers and len(floor.working()) + _unwritten(floor) >= MOST_WORKING:
        raise NotAllowedError(f"the broker is already working {MOST_WORKING} tickets")
    key = _series(wanted.series, floor)
    limit = wanted.limit
    if isinstance(limit, str):
        limit = floor.best_price(key, Side.BUY if limit == "bid" else Side.SELL, floor.seat)
        if limit is None:
            raise NotAllowedError(f"there is no {wanted.limit} to go by, so give a price")
    if limit is not None:
        injections.check_price(limit, floor)
    orders = (order for series in floor.series.values() for order in series.book.orders)
    return Ticket(
        unused_id("T", (*floor.holders, *floor.crowd, *orders)),
        wanted.side,
        wanted.size,
        limit,
        wanted.account,
        wanted.holder,
        wanted.solicited,
        key,
        type=wanted.type,
        broker=floor.seat,
        via=Via.PHONE if wanted.by_phone else None,
        position=wanted.position,
        give_up=wanted.give_up,
        omits=wanted.omits,
        asks_market=wanted.asks_market,
    )


def _unwritten(floor: Floor) -> int:
    """How many telephoned orders have no ticket yet."""
    return len(floor.broker.papers.keys() - floor.broker.tickets.keys())


def _series(named: str, floor: Floor) -> str:
    if not named:
        return injections.worked_series(floor)
    listed = [key for key, series in floor.series.items() if not series.legs]
    for key in listed:
        if comparable(key) == comparable(named):
            return key
    raise NotAllowedError(f'there is no series "{named[:40]}", but only {", ".join(listed)}')


def _stock(move: acts.StockMove, floor: Floor, situation: Situation) -> c.Command:
    """A trade in the stock. On a live floor the screens follow it, and it goes on from there."""
    if move.relative and floor.stock is None:
        raise NotAllowedError("the stock has no last price, so give one")
    price = move.cents + (floor.stock or 0) * move.relative
    low, high = (-(-floor.stock // 2), min(2 * floor.stock, MAX_PRICE)) if floor.stock else (1, MAX_PRICE)
    if not low <= price <= high:
        raise NotAllowedError(f"the stock can move only to between {dollars(low)} and {dollars(high)}")
    return live_market.repricing(situation, floor, price) if situation.volatility else c.Stock(price)
