"""Where each order stands in an opening (Rule 115A) or in the close (Rule 123C), given its price."""

from floorsim.engine.arithmetic.stock_auction import RankedOrder, Tier
from floorsim.engine.equities import rules
from floorsim.engine.equities.post import ON_THE_CLOSE, ON_THE_OPEN, Post
from floorsim.market.orders import Account, Order, OrderType, Side
from floorsim.market.prices import dollars

MARKET_INTEREST = Tier(True, 1, "market interest", rules.MARKET_INTEREST)
OPENING_LIMIT = Tier(False, 1, "limit interest at the price", rules.OPENING_OFFSET)
OPENING_G = Tier(False, 2, "G orders at the price", rules.OPENING_OFFSET)
OPENING_DMM = Tier(False, 3, "DMM interest", rules.OPENING_OFFSET)

MOC = Tier(True, 1, "MOC", rules.MUST_EXECUTE)
BETTER_TICK_MOC = Tier(True, 2, "tick-sensitive MOC, better priced", rules.MUST_EXECUTE)
MANUAL = Tier(True, 3, "manual Floor broker interest", rules.MUST_EXECUTE)
BETTER_LIMIT = Tier(True, 4, "better-priced limits", rules.MUST_EXECUTE)
BETTER_LOC = Tier(True, 5, "better-priced LOC", rules.MUST_EXECUTE)
BETTER_TICK_LOC = Tier(True, 6, "better-priced tick-sensitive LOC", rules.MUST_EXECUTE)
BETTER_G = Tier(True, 7, "better-priced G orders", rules.MUST_EXECUTE)
LIMIT_AND_DMM = Tier(False, 1, "limits at the price and DMM interest", rules.CLOSING_OFFSET)
LOC = Tier(False, 2, "LOC at the price", rules.CLOSING_OFFSET)
TICK_MOC = Tier(False, 3, "tick-sensitive MOC at the price", rules.CLOSING_OFFSET)
TICK_LOC = Tier(False, 4, "tick-sensitive LOC at the price", rules.CLOSING_OFFSET)
CLOSING_G = Tier(False, 5, "G orders at the price", rules.CLOSING_OFFSET)
CLOSING_OFFSET = Tier(False, 6, "Closing Offset orders", rules.OFFSET_ONLY)


def places(post: Post, price: int, *, closing: bool) -> list[RankedOrder]:
    """Every order, by rank and then by time, with those that take no part last."""
    found = [_place(post, entry.order, entry.left, price, closing) for entry in post.entries.values()]
    return sorted(found, key=lambda place: place.tier.sort_key if place.tier else (True, 99))


def tick_text(post: Post, order: Order) -> str:
    """What a tick-sensitive order's restriction allows now, in words."""
    bound = dollars(post.tick_bound(order) or 0)
    allowed = f"pay at most {bound}" if order.side is Side.BUY else f"take no less than {bound}"
    return f"after a {post.last_tick} tick at {dollars(post.last_sale or 0)} it may {allowed}"


def _place(post: Post, order: Order, size: int, price: int, closing: bool) -> RankedOrder:
    side = order.side
    if order.type in (ON_THE_OPEN if closing else ON_THE_CLOSE):
        rule, when = (rules.ON_THE_OPEN, "an opening") if closing else (rules.ON_THE_CLOSE, "the close")
        return RankedOrder(order, size, None, rule, f"it is only for {when}")
    if not side.within(price, order.price):
        rule = rules.CLOSING_OFFSET if closing else rules.OPENING_OFFSET
        why = f"its limit of {dollars(order.price or 0)} does not reach the price"
        return RankedOrder(order, size, None, rule, why)
    why = tick_text(post, order) if order.tick_sensitive else ""
    if not side.within(price, post.tick_bound(order)):
        return RankedOrder(order, size, None, rules.TICK, why)
    better = post.limit(order) != price
    tier = _closing_tier(order, price, better) if closing else _opening_tier(order, better)
    if order.account is Account.DMM:
        why = "DMM interest gains nothing by a better price" if better else why
        return RankedOrder(order, size, tier, rules.DMM_AT_CLOSE if closing else tier.rule, why)
    if better and order.price not in (None, price):
        why = "; ".join(filter(None, (f"its {dollars(order.price or 0)} is better than {dollars(price)}", why)))
    return RankedOrder(order, size, tier, tier.rule, why)


def _opening_tier(order: Order, better: bool) -> Tier:
    if order.account is Account.DMM:
        return OPENING_DMM
    if better or order.type is OrderType.MANUAL:
        return MARKET_INTEREST
    return OPENING_G if order.type is OrderType.G else OPENING_LIMIT


def _closing_tier(order: Order, price: int, better: bool) -> Tier:
    if order.type is OrderType.CO:
        return CLOSING_OFFSET
    if order.account is Account.DMM:
        return LIMIT_AND_DMM
    if order.type is OrderType.MANUAL:
        return MANUAL
    if order.type is OrderType.G:
        return BETTER_G if better else CLOSING_G
    if order.price is None:
        if not order.tick_sensitive:
            return MOC
        return BETTER_TICK_MOC if better else TICK_MOC
    if order.type is not OrderType.LOC:
        return BETTER_LIMIT if better else LIMIT_AND_DMM
    if order.tick_sensitive:  # its tick need only allow the price; its limit alone decides the rank
        return TICK_LOC if order.price == price else BETTER_TICK_LOC
    return BETTER_LOC if better else LOC
