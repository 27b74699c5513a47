"""What happens to an order that arrives electronically (manual, Trade Allocation; the priority sheet)."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine.division import forty_percent, in_turn, pro_rata
from floorsim.engine.events import Cancelled, Event, Rank, Rested, Traded
from floorsim.engine.rules import Reading
from floorsim.market.book import Resting
from floorsim.market.orders import Account, Order, OrderType, Side
from floorsim.market.series import Series

SMALL_ORDER = 5
_IMMEDIATE = (OrderType.IOC, OrderType.FOK, OrderType.NOW)
_WHOLE = (OrderType.FOK, OrderType.AON)


def submit(series: Series, order: Order, reading: Reading) -> list[Event]:
    if order.stop is not None:
        series.stops[order.id] = order
        return [Rested(series.key, order, order.size)]
    if order.is_quote and series.book.get(order.id):
        series.book.remove(order.id)
    passes = order.type is OrderType.TRACKING or (
        order.type in _WHOLE and sum(trade.size for trade in _match(series.copy(), order, reading)) < order.size
    )
    trades = [] if passes else list(_match(series, order, reading))
    refresh(series, trades)
    events: list[Event] = [*trades]
    if left := order.size - sum(trade.size for trade in trades):
        away = series.best_away(order.side.other)
        locks = order.type is OrderType.PNP and away is not None and order.side.within(away, order.price)
        if order.price is None or order.type in _IMMEDIATE or locks:
            events.append(Cancelled(order.id, left))
        else:
            series.book.add(order, order.price, left)
            events.append(Rested(series.key, order, left))
    return events


def triggered(series: Series, prints: list[int]) -> Order | None:
    """Take out the earliest stop that a trade or the book's own quote has reached, as a live order."""
    for order in series.stops.values():
        reached = [price for price in (*prints, series.book.best(order.side)) if price is not None]
        if order.stop is not None and any(order.side.rank(price) <= order.side.rank(order.stop) for price in reached):
            return structs.replace(series.stops.pop(order.id), stop=None)
    return None


def traded(series: Series, side: Side, taker: str, party: str, price: int, size: int, rank: Rank) -> Traded:
    buyer, seller = (taker, party) if side is Side.BUY else (party, taker)
    return Traded(series.key, buyer, seller, price, size, rank)


def take(series: Series, taker: str, entry: Resting, size: int) -> Traded:
    """Trade with an order in the book, at its price."""
    series.book.fill(entry.order.id, size)
    rank = Rank.BOOK_CUSTOMER if entry.order.is_customer else Rank.BOOK_DEALER
    return traded(series, entry.order.side.other, taker, entry.order.id, entry.price, size, rank)


def refresh(series: Series, trades: list[Traded]) -> None:
    for trade in trades:
        series.book.refresh(trade.buyer)
        series.book.refresh(trade.seller)


def _match(series: Series, order: Order, reading: Reading) -> Iterator[Traded]:
    side, left = order.side, order.size
    nbbo = series.nbbo().price(side.other)
    routes = order.type in (None, OrderType.NOW) and not order.is_quote
    away = series.firm_away(side.other)
    for price in sorted({*series.book.prices(side.other), *(quote[1] for quote in away)}, key=side.other.rank):
        if not left or not side.within(price, order.price):
            return
        entries = {entry.order.id: entry for entry in series.book.at(side.other, price)}
        quotes = {market: size for market, at, size in away if at == price}
        fills = _at_price(
            list(entries.values()), order, left, reading, at_nbbo=price == nbbo, tracks=routes and bool(quotes)
        )
        for party, size in fills:
            left -= size
            yield take(series, order.id, entries[party], size)
        if quotes and not routes:
            return
        for market, size in in_turn(left, quotes).items():
            if size:
                left -= size
                series.fill_away(market, side.other, size)
                yield traded(series, side, order.id, market, price, size, Rank.AWAY)


def _at_price(
    entries: list[Resting], order: Order, left: int, reading: Reading, *, at_nbbo: bool, tracks: bool
) -> list[tuple[str, int]]:
    customers = in_turn(left, {e.order.id: e.shown for e in entries if e.order.is_customer})
    left -= sum(customers.values())
    dealers = [entry for entry in entries if entry.shown and not entry.order.is_customer]
    shares = _dealers(dealers, order, left, reading, at_nbbo)
    left -= sum(shares.values())
    fills = [*customers.items(), *shares.items()]
    for entry in sorted(entries, key=lambda entry: entry.order.type is OrderType.TRACKING):
        size = min(entry.hidden, left)
        if entry.order.type is OrderType.AON and size < entry.left:
            continue
        if entry.order.type is OrderType.TRACKING and not (tracks and size == left):
            continue
        fills.append((entry.order.id, size))
        left -= size
    return [(party, size) for party, size in fills if size]


def _dealers(entries: list[Resting], order: Order, left: int, reading: Reading, at_nbbo: bool) -> dict[str, int]:
    """Displayed non-Customers: one guarantee at the NBBO where it beats pro rata, then pro rata."""
    sizes = {entry.order.id: entry.shown for entry in entries}
    makers = [entry.order for entry in entries if entry.order.account.is_maker and at_nbbo]
    directed = {maker.id: sizes[maker.id] for maker in makers if (maker.owner or maker.id) == order.directed}
    pool = {maker.id: sizes[maker.id] for maker in makers if maker.account is not Account.MARKET_MAKER}
    if order.size <= SMALL_ORDER and not directed:
        for party, size in pool.items():
            if size >= left:
                return {party: left}
    holders, trial = directed or pool, pro_rata(left, sizes)
    guarantee = pro_rata(forty_percent(left, reading), holders)
    if sum(guarantee.values()) <= sum(trial[party] for party in holders):
        return trial
    others = {party: size for party, size in sizes.items() if party not in holders}
    return guarantee | pro_rata(left - sum(guarantee.values()), others)
