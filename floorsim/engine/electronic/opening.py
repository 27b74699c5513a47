"""Opens a series: the auction's fills, and then the sweep of what it leaves (the opening notice, Parts 2 and 3)."""

from itertools import groupby

from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.arithmetic.division import customers_then_pro_rata, in_turn
from floorsim.engine.electronic import matching, orders, rules
from floorsim.engine.events import Auctioned, Cancelled, Event, Noted, Rank, Rested, Ruling, Traded
from floorsim.engine.state.market_state import MarketState
from floorsim.market.book import NOWHERE
from floorsim.market.orders import Order, Side, best
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Series


def try_to_open(floor: MarketState, series: Series) -> list[Event]:
    """Hold the opening auction and sweep what it leaves. With no legal market, the series stays READY."""
    found = opening_auction.calculate(series, floor.terms, floor.ticks)
    events: list[Event] = [Auctioned(series.key, found)]
    if found.band is None:
        series.phase = Phase.READY
        return events
    series.phase = Phase.OPEN
    series.book.moved = True
    remaining = {order.id: size for order, size in opening_auction.participants(series)}
    if found.price is not None:
        events += _trade_auction(floor, series, found.price, found.volume, remaining)
    for order, _ in opening_auction.participants(series):
        if order.type in orders.ON_AUCTION:
            orders.cancel(series, order.id)
            events.append(Cancelled(order.id, remaining[order.id], rules.ON_AUCTION))
    anchors = {Side.BUY: found.price or found.band[1], Side.SELL: found.price or found.band[0]}
    events += _sweep(floor, series, anchors, remaining)
    for order in list(series.waiting.values()):
        del series.waiting[order.id]
        events += orders.enter(floor, series, order, order.size)
    return events + orders.uncross(floor, series)


def open_without_auction(floor: MarketState, series: Series) -> list[Event]:
    """Go straight to continuous trading. The orders that could trade are entered again, the earliest first."""
    series.phase = Phase.OPEN
    series.book.moved = True
    facing = {side: series.best_electronic(side.other) for side in Side}
    marketable = [
        entry
        for entry in series.book.orders.values()
        if not entry.order.is_quote
        and (price := facing[entry.order.side]) is not None
        and entry.order.side.within(price, entry.price)
    ]
    held = [(entry.order, series.book.remove(entry.order.id).left) for entry in marketable]
    held += [(order, order.size) for order in series.waiting.values()]
    series.waiting.clear()
    events = [event for order, left in held for event in orders.enter(floor, series, order, left)]
    return events + orders.uncross(floor, series)


def resume_sweep(floor: MarketState, series: Series) -> list[Event]:
    """Go on with the sweep of the first order that a collar held back and that can now move."""
    for order_id, collar in list(series.collars.items()):
        entry = series.book.orders.get(order_id)
        if entry is None:
            del series.collars[order_id]
            continue
        order = entry.order
        side = entry.order.side
        nbbo = series.nbbo()
        facing = nbbo.price(side.other)
        legal = opening_auction.width_test(nbbo, floor.terms).legal
        # The collar gives way to a legal-width NBBO, and to a more aggressive order on the same side.
        collar = best(side, collar, nbbo.price(side), facing if legal else None) or 0
        series.collars[order_id] = collar
        reach = _less_aggressive(side, collar, order.price)
        if (facing is not None and side.within(facing, reach)) or (order.price is None and collar != entry.price):
            series.book.remove(order_id)
            return _sweep_one(floor, series, order, entry.left, collar, entry.price) + orders.uncross(floor, series)
    return []


def _trade_auction(
    floor: MarketState, series: Series, price: int, volume: int, remaining: dict[str, int]
) -> list[Event]:
    named = {order.id: order for order, _ in opening_auction.participants(series)}
    buys, sells = (_fills(series, side, price, volume) for side in Side)
    for order_id, size in (buys | sells).items():
        remaining[order_id] -= size
        if entry := series.book.orders.get(order_id):
            series.book.fill(entry, size)
            series.book.refresh(order_id)
        elif not remaining[order_id]:
            del series.waiting[order_id]
    trades: list[Event] = []
    for buyer, bought in buys.items():
        for seller, size in in_turn(bought, sells).items():
            if size:
                sells[seller] -= size
                trades.append(Traded(series.key, buyer, seller, price, size, Rank.AUCTION))
                floor.count_trade(named[buyer])
                floor.count_trade(named[seller])
    return trades


def _fills(series: Series, side: Side, price: int, volume: int) -> dict[str, int]:
    """One side's fills: market orders, then limits best first. At each price, Customers by time, then pro rata."""
    everyone = opening_auction.participants(series)
    willing = [(order, size) for order, size in everyone if order.side is side and side.within(price, order.price)]
    fills: dict[str, int] = {}
    for _, group in groupby(sorted(willing, key=lambda each: _rank(each[0])), key=lambda each: _rank(each[0])):
        level = list(group)
        customers = {order.id: size for order, size in level if order.is_customer}
        dealers = {order.id: size for order, size in level if not order.is_customer}
        fills |= customers_then_pro_rata(volume - sum(fills.values()), customers, dealers)
    return fills


def _sweep(floor: MarketState, series: Series, anchors: dict[Side, int], remaining: dict[str, int]) -> list[Event]:
    """Sweep what the auction left, starting with the imbalance: the orders priced through the auction's price."""
    ranked = sorted((order for order, _ in opening_auction.participants(series)), key=_rank)
    imbalance = [each for each in ranked if each.price is None or each.side.prefers(anchors[each.side], each.price)]
    for order in imbalance:
        orders.withdraw(series, order.id)
    events: list[Event] = []
    for order in imbalance:
        events += _start_sweep(floor, series, order, remaining[order.id], anchors[order.side])

    nbbo = series.nbbo()
    held = {(entry.order.side, entry.price) for entry in map(series.book.orders.get, series.collars) if entry}

    def follows(order: Order) -> bool:
        """Whether an order can trade too, or must queue behind a better limit that is held at its price."""
        facing = nbbo.price(order.side.other)
        return (facing is not None and order.side.within(facing, order.price)) or (order.side, order.price) in held

    for order in [each for each in ranked if each not in imbalance and follows(each)]:
        if left := orders.withdraw(series, order.id):
            events += _start_sweep(floor, series, order, left, anchors[order.side])
    return events


def _start_sweep(floor: MarketState, series: Series, order: Order, left: int, anchor: int) -> list[Event]:
    """Sweep an order, with its collar one legal width beyond the auction. A quote has no collar."""
    if order.is_quote:
        return orders.enter_quote(floor, series, order, left)
    ticks = floor.ticks
    width = opening_auction.legal_width(anchor, floor.terms)
    if order.side is Side.BUY:
        rest_at, collar = ticks.down(anchor), ticks.down(anchor + width)
    else:
        rest_at, collar = ticks.up(anchor), ticks.up(max(anchor - width, 1))
    behind_market = any(held and held.order.price is None for held in map(series.book.orders.get, series.collars))
    return _sweep_one(floor, series, order, left, collar, collar if behind_market else rest_at)


def _sweep_one(floor: MarketState, series: Series, order: Order, left: int, collar: int, rest_at: int) -> list[Event]:
    """Trade as far as the collar. A market order then waits at the collar, and a limit order at `rest_at`."""
    side = order.side
    reach = _less_aggressive(order.side, collar, order.price)
    finding = f"{left} of {order.id} sweep, as far as {dollars(reach)}; the collar is {dollars(collar)}."
    events: list[Event] = [Noted(Ruling(rules.SWEEP, finding))]
    left = matching.match(floor, series, order, left, reach, events)
    price = collar if order.price is None else _less_aggressive(side, rest_at, order.price)
    if left and price != order.price:
        series.collars[order.id] = collar
    if left:
        series.book.add(order, price, left)
        events.append(Rested(series.key, order, left, price))
    return events


def _rank(order: Order) -> int:
    return -NOWHERE if order.price is None else order.side.rank(order.price)


def _less_aggressive(side: Side, price: int, other: int | None) -> int:
    return best(side.other, price, other) or 0
