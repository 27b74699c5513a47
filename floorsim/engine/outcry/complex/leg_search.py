"""Finds a price for each leg of a complex order, so that the legs add up to a net and break no rule."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import gcd

from msgspec import Struct

from floorsim.engine.electronic.state import MarketState
from floorsim.market.book import Book, Resting
from floorsim.market.orders import Side
from floorsim.market.prices import MAX_PRICE
from floorsim.market.tickets import Leg

Prices = Mapping[str, int]
Span = tuple[int, int]  # the lowest and the highest price for a leg
_WIDEST_SEARCH = 60


class Rival(Struct, frozen=True):
    """The best book Customer on a party's side of a leg, and the price that betters him by a full MPV."""

    leg: Leg
    id: str
    price: int
    bettered_at: int

    def bettered(self, prices: Prices) -> bool:
        return self.leg.side.within(self.bettered_at, prices[self.leg.series])


def rivals(market: MarketState, legs: Sequence[Leg]) -> list[Rival]:
    found = []
    for leg in legs:
        if customer := _first_customer(market.series[leg.series].book, leg.side):
            found.append(Rival(leg, customer.order.id, customer.price, leg.side.improve(customer.price, market.ticks)))
    return found


def heavy(legs: Sequence[Leg]) -> list[Leg]:
    """The legs with more contracts than the one-for-one part."""
    least = min(leg.ratio for leg in legs)
    return [leg for leg in legs if leg.ratio > least]


def lawful(market: MarketState, legs: tuple[Leg, ...], paid: int) -> dict[str, int] | None:
    """A lawful price for each leg at the net that their holder pays, spread evenly over their markets, if any is."""
    spans = _spans(market, legs)
    for leg in heavy(legs):
        book, (low, high) = market.series[leg.series].book, spans[leg.series]
        low += 1 if book.customers(Side.BUY, low) else 0
        high -= 1 if book.customers(Side.SELL, high) else 0
        spans[leg.series] = low, high
    his, theirs = rivals(market, legs), rivals(market, [leg.opposite for leg in legs])
    found = _passing(legs, tuple(spans.items()), tuple(his), tuple(theirs), paid)
    return dict(found) if found else None


def nearest(market: MarketState, legs: tuple[Leg, ...], paid: int) -> dict[str, int] | None:
    """Legs for a net that was announced without them: lawful ones, or else those that break least."""
    anywhere = {leg.series: (1, MAX_PRICE) for leg in legs}
    return lawful(market, legs, paid) or _split(legs, _spans(market, legs), paid) or _split(legs, anywhere, paid)


def _first_customer(book: Book, side: Side) -> Resting | None:
    for level in book.sides[side].levels.values():
        for name in level.customers:
            return book.orders[name]
    return None


def _spans(market: MarketState, legs: Sequence[Leg]) -> dict[str, Span]:
    books = {leg.series: market.series[leg.series].book for leg in legs}
    return {key: (book.best(Side.BUY) or 1, book.best(Side.SELL) or MAX_PRICE) for key, book in books.items()}


@lru_cache(maxsize=1024)
def _passing(
    legs: tuple[Leg, ...],
    spans: tuple[tuple[str, Span], ...],
    his: tuple[Rival, ...],
    theirs: tuple[Rival, ...],
    paid: int,
) -> dict[str, int] | None:
    """Prices within the spans at which each party that has rivals betters one of them."""
    for chosen in product(*filter(None, (his, theirs))):
        narrowed = dict(spans)
        for rival in chosen:
            low, high = narrowed[rival.leg.series]
            if rival.leg.side is Side.BUY:
                narrowed[rival.leg.series] = max(low, rival.bettered_at), high
            else:
                narrowed[rival.leg.series] = low, min(high, rival.bettered_at)
        if found := _split(legs, narrowed, paid):
            return found
    return None


def _split(legs: Sequence[Leg], spans: dict[str, Span], paid: int) -> dict[str, int] | None:
    """Prices within the spans that add up to the net."""
    first, rest = legs[0], legs[1:]
    if any(low > high for low, high in spans.values()):
        return None
    ends = [sorted(leg.weight * end for end in spans[leg.series]) for leg in rest]
    least, most = sum(end[0] for end in ends), sum(end[1] for end in ends)
    near, far = (paid - most, paid - least) if first.weight > 0 else (least - paid, most - paid)
    bid, offer = spans[first.series]
    low, high = max(bid, -(-near // first.ratio)), min(offer, far // first.ratio)
    if low > high or not rest:
        return {first.series: low} if low <= high else None
    step = gcd(*(leg.ratio for leg in rest if spans[leg.series][0] < spans[leg.series][1])) or 1
    # Begin as far across this leg's market as the net is across the strategy's.
    room = first.ratio * (offer - bid) + most - least
    middle = bid + (far - first.ratio * bid) * (offer - bid) // room if room and offer < MAX_PRICE else bid
    middle = min(max(middle, low), high)
    for distance in range(min(max(middle - low, high - middle), _WIDEST_SEARCH * step) + 1):
        for price in dict.fromkeys((middle - distance, middle + distance)):
            left = paid - first.weight * price
            if low <= price <= high and not (left - least) % step and (others := _split(rest, spans, left)):
                return {first.series: price, **others}
    return None
