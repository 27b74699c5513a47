"""What the equities auction desk shows of a stock at one moment."""

from functools import lru_cache

from msgspec import Struct, structs

from floorsim.engine.arithmetic.opening_auction import Point, curve
from floorsim.engine.arithmetic.stock_auction import Pairing, Tier
from floorsim.engine.equities.pairing import pair
from floorsim.engine.equities.post import ON_THE_CLOSE, ON_THE_OPEN, Post, PostedOrder, Session
from floorsim.market.orders import Account, AwayQuote, Order, OrderType, Side
from floorsim.sim.wording import market_words

_MARGIN = 2  # cents that are plotted beyond the orders' limits
_REACH = 40  # the most cents that are plotted on either side of the middle


class OrderRow(Struct, frozen=True):
    """A live order, as a list shows it. In a ranked view of an auction, one with no `tier` takes no part."""

    id: str
    side: Side
    size: int
    price: int | None
    account: Account
    terms: str
    tier: Tier | None = None


class Figures(Struct, frozen=True):
    """An auction's totals. `paired` and `imbalance` count what must fill, and with a `shortfall` nothing can trade."""

    paired: int
    imbalance: int
    volume: int
    shortfall: int


class AuctionView(Struct, frozen=True):
    """A stock before an auction. With `figures`, each side's rows run by rank, and otherwise by price and time."""

    state: str
    auction: str  # "Opening", "Reopening" or "Close"
    price: int | None
    rows: tuple[OrderRow, ...]
    away: tuple[AwayQuote, ...]
    curve: tuple[Point, ...]
    figures: Figures | None


def view(post: Post, price: int | None = None, *, ranked: bool = True) -> AuctionView:
    """The desk before the stock's next auction, at a price if one is named.

    Unless `ranked`, it tells nothing that the orders themselves do not: no rank, no figure, and a curve that goes
    by their limits alone.
    """
    closing = not post.session.awaits_opening
    pairing = pair(post, price, closing=closing) if ranked and price is not None else None
    if pairing:
        places = sorted(pairing.places, key=lambda place: place.order.side)
        rows = [_row(post.entries[place.order.id], place.tier) for place in places]
    else:
        rows = [_row(entry) for entry in listed(post)]
    opening = "Opening" if post.session is Session.PRE_OPEN else "Reopening"
    return AuctionView(
        state=market_words.post_state(post),
        auction="Close" if closing else opening,
        price=price,
        rows=tuple(rows),
        away=tuple(post.stock.away.values()),
        curve=_curve(post, price, pairing),
        figures=Figures(pairing.paired, pairing.imbalance, pairing.volume, pairing.shortfall) if pairing else None,
    )


def listed(post: Post) -> list[PostedOrder]:
    """The post's orders: buyers and then sellers, by price and then by time, whatever their ranks."""

    def by_price(entry: PostedOrder) -> tuple[Side, bool, int]:
        order = entry.order
        return order.side, order.price is not None, order.side.rank(order.price or 0)

    return sorted(post.entries.values(), key=by_price)


def terms(order: Order, shown: int | None = None) -> str:
    """An order's terms in words. For a reserve order, `shown` is the size that it now displays."""
    marks = market_words.marks(order, shown)
    if order.type is None:
        plain = "Limit" if order.price else "Market"
        marks.insert(0, "DMM interest" if order.account is Account.DMM else plain)
    return ", ".join(marks)


@lru_cache(4096)  # a worked answer draws the desk at every step, and most rows stay as they were
def _row(entry: PostedOrder, tier: Tier | None = None) -> OrderRow:
    order = entry.order
    return OrderRow(order.id, order.side, entry.left, order.price, order.account, terms(order, entry.shown), tier)


def _curve(post: Post, price: int | None, pairing: Pairing | None) -> tuple[Point, ...]:
    """The shares that would buy and sell at each price near the orders' limits."""
    interest = [(entry.order, entry.left, entry.order.price) for entry in post.entries.values()]
    if pairing:
        absent = ON_THE_OPEN if pairing.closing else ON_THE_CLOSE
        idle = (OrderType.CO, pairing.heavy)  # it cannot add to an imbalance
        interest = [
            (order, size, post.limit(order))
            for order, size, _ in interest
            if order.type not in absent and (order.type, order.side) != idle
        ]
    edges = sorted(edge for edge in (price, *(limit for *_, limit in interest)) if edge is not None)
    if not edges:
        return ()
    middle = edges[len(edges) // 2] if price is None else price
    prices = range(max(edges[0] - _MARGIN, middle - _REACH, 1), min(edges[-1] + _MARGIN, middle + _REACH) + 1)
    orders = [(x if limit == x.price else structs.replace(x, price=limit), size) for x, size, limit in interest]
    return curve(orders, list(prices))
