"""A broker's error account: what it holds, what that has cost him, and the orders that close its positions."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count

from msgspec import Struct, structs

from floorsim.engine import desk_events as d
from floorsim.engine.broker import clients, ledger
from floorsim.engine.corrections import rules
from floorsim.engine.desk import intake, papers
from floorsim.engine.events import Event, Ruling
from floorsim.engine.state.broker_state import Broker, Closure
from floorsim.engine.state.corrections import Lot
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Account, Side
from floorsim.market.series import Phase
from floorsim.market.tickets import TRADE_OUT_PREFIX, Position, Ticket, Via

HOLDER = "Error account"


class Holding(Struct, frozen=True):
    """The account's business in one series.

    `cost` is in dollars, and a gain is below zero. What is still open counts at `mark`, the price on the screens at
    which it could be closed.
    """

    series: str
    position: int  # contracts; short is below zero
    mark: int | None
    cost: int
    is_the_booths: bool  # to trade out of, since it was paid only to tickets with no paperwork


def lots(broker: Broker) -> list[Lot]:
    """Everything that the account has bought and sold, with the trades that closed its positions last."""
    closing = (
        Lot(name, ticket.series or "", ticket.side, fill.price, fill.size)
        for name in broker.trading_out
        for ticket in [broker.tickets[name]]
        for fill in broker.fills[name]
    )
    return [*broker.error_lots, *closing]


def holdings(floor: FloorState, broker: Broker) -> list[Holding]:
    every, found = lots(broker), []
    for key, position in _positions(every).items():
        own = [lot for lot in every if lot.series == key]
        paid = sum(_signed(lot.side, lot.size) * lot.price for lot in own)  # a cent on a contract is a dollar
        mark = floor.screens(key).price(Side.BUY if position > 0 else Side.SELL) if position else None
        cost = paid - position * (own[-1].price if mark is None else mark)
        found.append(Holding(key, position, mark, cost, all(lot.ticket not in broker.papers for lot in own)))
    return found


def position_words(floor: FloorState, series: str, position: int) -> str:
    return f"{'long' if position > 0 else 'short'} {abs(position)} of {floor.called(series)}"


def issue_orders(floor: FloorState, broker: Broker) -> list[Event]:
    """See that the broker holds a market order for just what is open in each series.

    A print-through that was paid to a ticket with no paperwork is the booth's to trade out of.
    """
    events: list[Event] = []
    for key, position in _own_positions(broker).items():
        side = Side.SELL if position > 0 else Side.BUY
        held = (broker.tickets[name] for name in broker.trading_out)
        old = next((each for each in held if each.series == key and _is_outstanding(floor, each)), None)
        if old and _signed(old.side, old.size - floor.filled(old)) == -position:
            continue
        if old:
            _resize(broker, old, floor.filled(old) + (abs(position) if old.side is side else 0))
            events += ledger.pull(floor, old)
        if position:
            name = old.id if old and old.side is side else _new_order(floor, broker, key, side, abs(position))
            events.append(d.TradeOutOrdered(name, position))
    return events


def left_open(floor: FloorState, broker: Broker) -> Iterator[tuple[str, Ruling]]:
    """Each order to trade out that a broker who stops now leaves undone, unless there is no market for it."""
    for name in broker.trading_out:
        ticket = broker.tickets[name]
        if _is_outstanding(floor, ticket) and (name in broker.closed or _can_trade(floor, ticket)):
            left = ticket.size - floor.filled(ticket)
            position = position_words(floor, floor.key(ticket.series), -_signed(ticket.side, left))
            yield name, Ruling(rules.TRADE_OUT, f"You stopped with the error account {position}.")


def carry_over(floor: FloorState, broker: Broker) -> None:
    """Keep for the next day each order that has just expired, if it came too late to be worked."""
    late = (x for x in broker.trading_out if floor.clock - broker.papers[x].received <= floor.terms.limits.represent)
    kept = {name for name in late if broker.closed.get(name) is Closure.EXPIRED}
    broker.closed = {name: why for name, why in broker.closed.items() if name not in kept}


def _is_outstanding(floor: FloorState, order: Ticket) -> bool:
    """Whether an order stands for a position that is still open. The close ends the order, and not the position."""
    closure = floor.broker_of(order).closed.get(order.id)
    return closure in (None, Closure.EXPIRED) and floor.filled(order) < order.size


def _can_trade(floor: FloorState, order: Ticket) -> bool:
    has_no_market = (floor.heard(order) or not floor.crowd) and floor.best_facing(order) is None
    return floor.series_of(order).phase is Phase.OPEN and not (has_no_market or faces_own_order(floor, order))


def faces_own_order(floor: FloorState, order: Ticket) -> bool:
    """Whether the best price for an order is that of another of its broker's in the book, which it may not meet."""
    book, best = floor.series_of(order).book.orders, floor.best_facing(order)
    own = (other for other in floor.broker_of(order).tickets.values() if other.opposes(order))
    return any(other.id in book and book[other.id].shown and book[other.id].price == best for other in own)


def _own_positions(broker: Broker) -> dict[str, int]:
    return _positions(lot for lot in lots(broker) if lot.ticket in broker.papers)


def _positions(among: Iterable[Lot]) -> dict[str, int]:
    positions = Counter[str]()
    for lot in among:
        positions[lot.series] += _signed(lot.side, lot.size)
    return positions


def _signed(side: Side, size: int) -> int:
    return size if side is Side.BUY else -size


def _resize(broker: Broker, order: Ticket, size: int) -> None:
    resized = structs.replace(order, size=size or order.size)
    clients.take_in_hand(broker, resized)
    papers.change(broker, order.id, order=resized)
    if not size:
        broker.closed = broker.closed | {order.id: Closure.FLAT}


def _new_order(floor: FloorState, broker: Broker, key: str, side: Side, size: int) -> str:
    taken = {*floor.holders, *floor.crowd, *(order.id for each in floor.series.values() for order, _ in each.live())}
    name = next(name for number in count(1) if (name := f"{TRADE_OUT_PREFIX}{number}") not in taken)
    order = Ticket(name, side, size, None, Account.FIRM, HOLDER, series=key, broker=broker.name)
    order = structs.replace(order, via=Via.BOOTH, position=Position.CLOSE)
    floor.holders = floor.holders | {name: broker.name}  # a fork shares it
    broker.fills, broker.filled = broker.fills | {name: ()}, broker.filled | {name: 0}
    broker.trading_out += (name,)
    clients.take_in_hand(broker, order)
    intake.receive(floor, order)
    return name
