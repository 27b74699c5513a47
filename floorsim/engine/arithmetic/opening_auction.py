"""Whether a series may open, and at what price (manual, Opening Auction; the opening notice)."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from msgspec import Struct

from floorsim.engine.terms import Terms
from floorsim.market.orders import Market, Order, OrderType, Side, best
from floorsim.market.prices import Ticks
from floorsim.market.series import Series

# The highest price in each row, and its width. Obvious errors use the same table for their minimum amount.
WIDTHS = ((199, 25), (500, 40), (1000, 50), (2000, 80))
_WIDEST = 100
_TAKE_PART = (None, OrderType.MOA, OrderType.LOA)


class Test(Struct, frozen=True):
    """One market compared with the legal width. A missing bid counts as zero."""

    market: Market
    allowed: int

    @property
    def width(self) -> int | None:
        return None if self.market.offer is None else self.market.offer - (self.market.bid or 0)

    @property
    def crossed(self) -> bool:
        return self.width is not None and self.width < 0

    @property
    def legal(self) -> bool:
        return self.width is not None and 0 <= self.width <= self.allowed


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
        """The contracts left over: positive to buy, and negative to sell."""
        return self.buying - self.selling


class OpeningAuction(Struct, frozen=True):
    """The outcome of an opening auction: the tests of width, the band of prices, and the price chosen."""

    makers: Test  # the makers' best bid and offer, taken together
    own: dict[str, Test]  # each maker's own quote
    away: Test
    market_imbalance: int  # market orders alone, paired off; positive for buyers
    band: tuple[int, int] | None = None  # none where the series may not open
    inverted: bool = False  # the best bid is above the best offer
    points: tuple[Point, ...] = ()
    best: tuple[Point, ...] = ()  # the opening price, and another if it is as near the middle; none without a trade
    left_out: bool = False  # a crossed market had no part in the band, and would have changed it

    @property
    def legal_maker(self) -> str | None:
        """The first maker whose own quote is of legal width."""
        return next((maker for maker, test in self.own.items() if test.legal), None)

    @property
    def only_together(self) -> bool:
        """Whether the series opens only because different makers' bids and offers count as one market."""
        return self.makers.legal and self.legal_maker is None and not self.away.legal

    @property
    def edges(self) -> list[Point]:
        """The edge of the band that an imbalance favours, if anything would trade there."""
        favoured = [
            self.points[-1] if point.imbalance > 0 else self.points[0] for point in self.best if point.imbalance
        ]
        return [edge for edge in favoured if edge.volume]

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
    """The table's width at a price, before any allowance for a long-dated series or an override."""
    return next((width for highest, width in WIDTHS if price <= highest), _WIDEST)


def legal_width(bid: int | None, terms: Terms) -> int:
    return max(table_width(bid or 0) * (3 if terms.long_dated else 1), terms.override)


def width_test(market: Market, terms: Terms) -> Test:
    return Test(market, legal_width(market.bid, terms))


def participants(series: Series) -> list[tuple[Order, int]]:
    """The orders and quotes that take part, with their whole sizes; within each price, earliest first."""
    orders = [(order, order.size) for order in series.waiting.values()]
    orders += [(entry.order, entry.left) for entry in series.book.orders.values()]
    return [(order, size) for order, size in orders if order.type in _TAKE_PART]


def curve(orders: list[tuple[Order, int]], prices: list[int]) -> tuple[Point, ...]:
    """The contracts that would buy and would sell at each of `prices`, which must be in rising order."""
    changes = {side: [0] * (len(prices) + 1) for side in Side}
    for order, size in orders:
        if order.side is Side.SELL:
            changes[Side.SELL][bisect_left(prices, order.price or 0)] += size
        else:
            changes[Side.BUY][0] += size
            changes[Side.BUY][len(prices) if order.price is None else bisect_right(prices, order.price)] -= size
    return tuple(map(Point, prices, accumulate(changes[Side.BUY]), accumulate(changes[Side.SELL])))


def calculate(series: Series, terms: Terms, ticks: Ticks) -> OpeningAuction:
    """Work out the auction as it would be held now, without changing the series."""
    orders = participants(series)
    quotes = [order for order, _ in orders if order.is_quote]
    by_maker: dict[str, list[Order]] = {}
    for quote in quotes:
        by_maker.setdefault(quote.party, []).append(quote)
    own = {maker: width_test(_market_of(own_quotes), terms) for maker, own_quotes in by_maker.items()}
    makers = width_test(_market_of(quotes), terms)
    away = width_test(Market(*map(series.best_away, Side)), terms)
    one_is_legal = any(test.legal for test in own.values())
    unpaired = sum(size if order.side is Side.BUY else -size for order, size in orders if order.price is None)
    if not (makers.legal or one_is_legal or away.legal):
        return OpeningAuction(makers, own, away, unpaired)

    counted = []
    if one_is_legal or not makers.crossed:
        counted.append(makers.market)
    if not away.crossed:
        counted.append(away.market)
    bid, offer = _best_of(counted)
    left_out = (bid, offer) != _best_of([makers.market, away.market])
    low = max(min(bid, offer) - terms.widen, 0)
    high = max(bid, offer) + terms.widen
    points = curve(orders, ticks.between(max(low, 1), high))
    return OpeningAuction(
        makers, own, away, unpaired, (low, high), bid > offer, points, _opening_points(points, low + high), left_out
    )


def _market_of(quotes: list[Order]) -> Market:
    return Market(*(best(side, *(quote.price for quote in quotes if quote.side is side)) for side in Side))


def _best_of(markets: list[Market]) -> tuple[int, int]:
    bid, offer = (best(side, *(market.price(side) for market in markets)) or 0 for side in Side)
    return bid, offer


def _opening_points(points: tuple[Point, ...], twice_the_middle: int) -> tuple[Point, ...]:
    """Of the prices that trade the most, the one or two that are nearest the middle of the band."""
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
