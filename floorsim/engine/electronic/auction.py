"""Whether a series may open, and at what price (manual, Opening Auction; the opening notice)."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from msgspec import Struct

from floorsim.engine.terms import Terms
from floorsim.market.orders import Market, Order, OrderType, Side, best
from floorsim.market.prices import Ticks
from floorsim.market.series import Series

# The highest price in each row, and its width. Obvious errors use the same table for their minimum amount.
_WIDTHS = ((199, 25), (500, 40), (1000, 50), (2000, 80))
_WIDEST = 100
_TAKE_PART = (None, OrderType.MOA, OrderType.LOA)


class Test(Struct, frozen=True):
    """One market held against the legal width. A missing bid counts as zero."""

    market: Market
    allowed: int
    may_cross: bool

    @property
    def width(self) -> int | None:
        return None if self.market.offer is None else self.market.offer - (self.market.bid or 0)

    @property
    def crossed(self) -> bool:
        return self.width is not None and self.width < 0

    @property
    def legal(self) -> bool:
        return self.width is not None and self.width <= self.allowed and (self.may_cross or not self.crossed)


class Point(Struct, frozen=True):
    """The contracts that would buy and would sell at a price."""

    price: int
    buying: int
    selling: int

    @property
    def volume(self) -> int:
        return min(self.buying, self.selling)

    @property
    def imbalance(self) -> int:
        """Positive where buyers are left over."""
        return self.buying - self.selling


class Auction(Struct, frozen=True):
    makers: Test
    away: Test
    market_imbalance: int  # market orders alone, paired off; positive for buyers
    band: tuple[int, int] | None = None  # none where the series may not open
    inverted: bool = False
    points: tuple[Point, ...] = ()
    best: tuple[Point, ...] = ()  # the opening price, and another if it is as near the middle; none without a trade

    @property
    def opens(self) -> bool:
        return self.band is not None

    @property
    def price(self) -> int | None:
        return self.best[0].price if self.best else None

    @property
    def volume(self) -> int:
        return self.best[0].volume if self.best else 0

    @property
    def indicated(self) -> Point | None:
        """The total imbalance and its price, which are published only while makers are quoting."""
        return self.best[0] if self.best and self.makers.market != Market() else None


def table_width(price: int) -> int:
    return next((width for highest, width in _WIDTHS if price <= highest), _WIDEST)


def legal_width(bid: int | None, terms: Terms) -> int:
    return max(table_width(bid or 0) * (3 if terms.long_dated else 1), terms.override)


def participants(series: Series) -> list[tuple[Order, int]]:
    """The orders and quotes that take part, with their whole sizes; within each price, earliest first."""
    orders = [
        *((o, o.size) for o in series.waiting.values()),
        *((e.order, e.left) for e in series.book.orders.values()),
    ]
    return [(order, size) for order, size in orders if order.type in _TAKE_PART]


def curve(orders: list[tuple[Order, int]], prices: list[int]) -> tuple[Point, ...]:
    """The interest at each of some rising prices."""
    changes = {side: [0] * (len(prices) + 1) for side in Side}
    for order, size in orders:
        if order.side is Side.SELL:
            changes[Side.SELL][bisect_left(prices, order.price or 0)] += size
        else:
            changes[Side.BUY][0] += size
            changes[Side.BUY][len(prices) if order.price is None else bisect_right(prices, order.price)] -= size
    return tuple(map(Point, prices, accumulate(changes[Side.BUY]), accumulate(changes[Side.SELL])))


def weigh(series: Series, terms: Terms, ticks: Ticks) -> Auction:
    """The auction as it would be held now."""
    orders = participants(series)
    quoted = Market(*(best(side, *(o.price for o, _ in orders if o.is_quote and o.side is side)) for side in Side))
    elsewhere = Market(*map(series.best_away, Side))
    makers = Test(quoted, legal_width(quoted.bid, terms), may_cross=True)
    away = Test(elsewhere, legal_width(elsewhere.bid, terms), may_cross=False)
    unpaired = -sum(order.side.rank(size) for order, size in orders if order.price is None)
    if not (makers.legal or away.legal):
        return Auction(makers, away, unpaired)

    markets = [quoted] if away.crossed else [quoted, elsewhere]
    bid, offer = (best(side, *(market.price(side) for market in markets)) or 0 for side in Side)
    low, high = max(min(bid, offer) - terms.widen, 0), max(bid, offer) + terms.widen
    points = curve(orders, ticks.between(max(low, 1), high))
    return Auction(makers, away, unpaired, (low, high), bid > offer, points, _choose(points, low + high))


def _choose(points: tuple[Point, ...], twice_the_middle: int) -> tuple[Point, ...]:
    most = max((each.volume for each in points), default=0)
    if not most:
        return ()
    ties = [each for each in points if each.volume == most]
    # No lower than the highest price that leaves buyers over, and no higher than the lowest that leaves sellers.
    low = max((each.price for each in ties if each.imbalance > 0), default=ties[0].price)
    high = min((each.price for each in ties if each.imbalance < 0), default=ties[-1].price)
    distance = {each: abs(2 * each.price - twice_the_middle) for each in ties if low <= each.price <= high}
    nearest = min(distance.values())
    return tuple(each for each in distance if distance[each] == nearest)
