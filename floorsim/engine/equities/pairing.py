"""Who would fill at an auction's price. Nothing here changes the market."""

from collections.abc import Iterator

from msgspec import Struct, structs

from floorsim.engine.equities import ranks, rules
from floorsim.engine.equities.post import Post
from floorsim.engine.equities.ranks import RankedOrder
from floorsim.market.orders import Account, Side
from floorsim.market.prices import MAX_PRICE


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


def pair(post: Post, price: int, *, closing: bool) -> Pairing:
    """Work out the auction at a price. If it has a shortfall, nothing fills."""
    found = _one_sided_dmm(Pairing(closing, price, tuple(ranks.places(post, price, closing=closing))))
    if found.shortfall:
        return found
    tradable = min(
        sum(each.size for each in found.side(side) if each.tier is not ranks.CLOSING_OFFSET) for side in Side
    )
    volume = max(found.must(found.heavy), 0 if post.offsets_only else tradable)
    left = dict.fromkeys(Side, volume)
    filled = []
    for place in found.places:
        size = min(place.size, left[place.order.side]) if place.tier else 0
        left[place.order.side] -= size
        filled.append(structs.replace(place, filled=size))
    return Pairing(closing, price, tuple(filled), volume)


def nearest_price(post: Post, wanted: int | None, *, closing: bool) -> int | None:
    """The price nearest to `wanted`, or else to the last sale, at which an auction is lawful and trades."""
    limits = [post.limit(entry.order) for entry in post.entries.values()]
    known = [price for price in (wanted, post.last_sale, *limits) if price is not None]
    prices = {price + step for price in known for step in (-1, 0, 1) if 0 < price + step <= MAX_PRICE}
    by_distance = sorted(prices, key=lambda price: (abs(price - known[0]), price))
    return next((price for price in by_distance if pair(post, price, closing=closing).volume), None)


def _one_sided_dmm(found: Pairing) -> Pairing:
    """The pairing with the DMM on one side only. If he could both buy and sell, he takes the side that is short."""
    dmm_places = {side: [place for place in found.side(side) if place.order.account is Account.DMM] for side in Side}
    if not all(dmm_places.values()):
        return found
    others = {side: found.total(side) - sum(place.size for place in dmm_places[side]) for side in Side}
    long_side = found.heavy if found.imbalance else max(Side, key=lambda side: others[side])
    dropped = dmm_places[long_side]
    why = "the DMM does not trade with himself"
    out = [RankedOrder(place.order, place.size, None, rules.PAIRING, why) for place in dropped]
    gone = {place.order.id for place in dropped}
    return structs.replace(found, places=(*(place for place in found.places if place.order.id not in gone), *out))
