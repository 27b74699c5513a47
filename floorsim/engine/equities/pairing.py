"""Who would fill at an auction's price. Nothing here changes the market."""

from msgspec import structs

from floorsim.engine.arithmetic.stock_auction import Pairing, RankedOrder
from floorsim.engine.equities import ranks, rules
from floorsim.engine.equities.post import Post
from floorsim.market.orders import Account, Side
from floorsim.market.prices import MAX_PRICE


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
    why = "the DMM's own orders do not trade with each other"
    out = [RankedOrder(place.order, place.size, None, rules.PAIRING, why) for place in dropped]
    gone = {place.order.id for place in dropped}
    return structs.replace(found, places=(*(place for place in found.places if place.order.id not in gone), *out))
