"""The record of a stock's opening or close: each order's rank, and what it fills. `equities.pairing` works it out."""

from collections.abc import Iterator

from msgspec import Struct

from floorsim.engine.rules import Rule
from floorsim.market.orders import Order, Side


class Tier(Struct, frozen=True):
    """One rank in an auction. The ranks that must fill are numbered from 1, and so are those that only offset."""

    must: bool
    number: int
    title: str
    rule: Rule

    @property
    def sort_key(self) -> tuple[bool, int]:
        return not self.must, self.number


class RankedOrder(Struct, frozen=True):
    """An order in an auction. With no tier it takes no part. `rule` is the one that put it there."""

    order: Order
    size: int
    tier: Tier | None
    rule: Rule
    why: str = ""
    filled: int = 0


class Pairing(Struct, frozen=True):
    """An opening or a close at one price. `places` holds every order, by rank and then by time."""

    closing: bool
    price: int
    places: tuple[RankedOrder, ...]
    volume: int = 0

    def side(self, side: Side) -> list[RankedOrder]:
        """The places on a side that take part."""
        return [place for place in self.places if place.tier and place.order.side is side]

    def must(self, side: Side) -> int:
        """The shares on a side that must fill."""
        return sum(place.size for place in self.side(side) if place.tier and place.tier.must)

    def total(self, side: Side) -> int:
        return sum(place.size for place in self.side(side))

    @property
    def paired(self) -> int:
        """The shares that must fill and that meet must-fill shares on the other side."""
        return min(map(self.must, Side))

    @property
    def imbalance(self) -> int:
        """The must-fill shares that are left unpaired: positive to buy, and negative to sell."""
        return self.must(Side.BUY) - self.must(Side.SELL)

    @property
    def heavy(self) -> Side:
        """The side with more shares that must fill."""
        return Side.BUY if self.imbalance >= 0 else Side.SELL

    @property
    def shortfall(self) -> int:
        """The shares that must fill and cannot. If there are any, there is no auction at this price."""
        return max(self.must(self.heavy) - self.total(self.heavy.other), 0)

    def matches(self) -> Iterator[tuple[str, str, int]]:
        """The auction's trades, each as a buyer, a seller and a size."""
        sellers = [(place.order.id, place.filled) for place in reversed(self.side(Side.SELL)) if place.filled]
        for buyer in self.side(Side.BUY):
            left = buyer.filled
            while left:
                seller, size = sellers.pop()
                if size > left:
                    sellers.append((seller, size - left))
                yield buyer.order.id, seller, min(size, left)
                left -= min(size, left)
