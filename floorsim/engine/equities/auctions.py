"""Opens, reopens and closes the stock."""

from floorsim.engine.arithmetic.stock_auction import Pairing
from floorsim.engine.equities import orders, rules
from floorsim.engine.equities.explanation import shortfall_ruling, sum_text
from floorsim.engine.equities.pairing import pair
from floorsim.engine.equities.post import ON_THE_CLOSE, ON_THE_OPEN, Post, PostedOrder, Session
from floorsim.engine.equities.ranks import tick_text
from floorsim.engine.events import Breached, Event, Noted, Paired, Rank, Refused, Ruling, Traded
from floorsim.market.orders import Account, Order, OrderType, Side, best
from floorsim.market.prices import dollars

ROUND_LOT = 100

DMM = "the DMM"  # who opens and closes a stock


def open_stock(post: Post, price: int | None) -> list[Event]:
    """Open the stock on a trade at `price`. With no price, or nothing to trade there, it opens on a quote."""
    if not post.session.awaits_opening:
        return [Refused(f"The stock is {post.session.words}, so there is nothing to open.")]
    pairing = None if price is None else pair(post, price, closing=False)
    if pairing and pairing.shortfall:
        return [Breached(DMM, post.stock.key, shortfall_ruling(pairing))]
    on_a_trade = bool(pairing and pairing.volume)
    events = _trade(post, pairing) if pairing else []
    if pairing is None:
        lawful, ruling = quote_test(post)
        if not lawful:
            return [Breached(DMM, post.stock.key, ruling)]
        events.append(Noted(ruling))
    post.session = Session.OPEN
    events += orders.cancel(post, lambda order: order.type in ON_THE_OPEN, rules.ON_THE_OPEN)
    events += orders.cancel(post, lambda order: order.type is OrderType.IOC, rules.IOC)
    for entry in sorted(post.entries.values(), key=lambda each: each.order.type is OrderType.G):
        if _is_market_order(post, entry.order):
            if not on_a_trade and entry.order.account is not Account.DMM:
                finding = f"{entry.order.id} is an odd-lot market order, so its {entry.left} trade straight after."
                events.append(Noted(Ruling(rules.ODD_LOTS, finding)))
            post.remove(entry.order.id)
            events += orders.enter(post, entry.order, entry.left)
    return events + orders.settle(post)


def resume(post: Post) -> list[Event]:
    """Restart automatic execution. The held orders trade in the order in which they came, but G orders yield."""
    if post.session is not Session.SUSPENDED:
        return [Refused(f"The stock is {post.session.words}; automatic execution is not suspended.")]
    post.session = Session.OPEN
    events: list[Event] = [Noted(Ruling(rules.WAITING, "Orders trade by themselves again."))]
    held = [post.remove(name) for name in list(post.entries)]
    while held:
        entry = held.pop(0)
        order = entry.order
        if not (order.type is OrderType.IOC or _is_market_order(post, order) or orders.reaches(post, entry)):
            post.keep(entry)
            continue
        if order.type is OrderType.G and (ahead := [n for n, x in enumerate(held) if _yields(post, order, x.order)]):
            held.insert(ahead[-1] + 1, entry)
        else:
            events += orders.enter(post, order, entry.left)
    return events + orders.settle(post)


def close_stock(post: Post, price: int) -> list[Event]:
    if post.session not in (Session.OPEN, Session.SUSPENDED):
        return [Refused(f"The stock is {post.session.words}, so it cannot close.")]
    pairing = pair(post, price, closing=True)
    if pairing.shortfall:
        return [Breached(DMM, post.stock.key, shortfall_ruling(pairing))]
    post.session = Session.CLOSED
    return [
        *_trade(post, pairing),
        *orders.cancel(post, lambda order: order.type in ON_THE_CLOSE, rules.ON_THE_CLOSE),
        *orders.cancel(post, lambda order: order.type is OrderType.IOC, rules.IOC),
    ]


def quote_test(post: Post) -> tuple[bool, Ruling]:
    """Whether the stock may open on a quote, and why."""
    market = [
        entry
        for entry in post.entries.values()
        if entry.order.price is None
        and entry.order.account is not Account.DMM
        and entry.order.type not in (OrderType.MOC, OrderType.MANUAL)
    ]
    sums = []
    larger_side = 0
    for side in Side:
        on_side = [entry for entry in market if entry.order.side is side]
        faced = _facing_price(post, side)
        counted = {entry.order.id: entry.left for entry in on_side if _counts_toward_round_lot(post, entry, faced)}
        larger_side = max(larger_side, sum(counted.values()))
        sums.append(f"Market and MOO orders to {side}: {sum_text(counted)}.")
        sums += [
            f"{entry.order.id} {'counts' if entry.order.id in counted else 'does not count'}: "
            f"{tick_text(post, entry.order)}, and it faces {'nothing' if faced is None else dollars(faced)}."
            for entry in on_side
            if entry.order.tick_sensitive
        ]
    rule = rules.TICK_LOT if any(entry.order.tick_sensitive for entry in market) else rules.ON_A_TRADE
    finding = f"Neither side has a round lot of {ROUND_LOT}, so the stock opens on a quote."
    if larger_side >= ROUND_LOT:
        finding = f"{larger_side:,} shares are a round lot of {ROUND_LOT} or more, so the stock cannot open on a quote."
    return larger_side < ROUND_LOT, Ruling(rule, finding, sums=tuple(sums))


def _facing_price(post: Post, side: Side) -> int | None:
    """The best price at which someone on this side could open."""
    live = (entry.order for entry in post.entries.values())
    others = [order for order in live if order.side is side.other and order.type not in ON_THE_CLOSE]
    return best(side.other, *map(post.limit, others))


def _counts_toward_round_lot(post: Post, entry: PostedOrder, faced: int | None) -> bool:
    bound = post.tick_bound(entry.order)
    return bound is None or (faced is not None and entry.order.side.prefers(faced, bound))


def _is_market_order(post: Post, order: Order) -> bool:
    return order.type in (None, OrderType.G) and post.limit(order) is None


def _yields(post: Post, order: Order, other: Order) -> bool:
    """Whether a G order lets another go first."""
    return order.side is other.side and other.type in (None, OrderType.IOC) and post.limit(order) == post.limit(other)


def _trade(post: Post, pairing: Pairing) -> list[Event]:
    for place in pairing.places:
        if place.filled:
            post.fill(place.order.id, place.filled)
    post.refresh()
    if pairing.volume:
        post.sold(pairing.price)
    key = post.stock.key
    price = pairing.price
    trades = (Traded(key, buyer, seller, price, size, Rank.AUCTION) for buyer, seller, size in pairing.matches())
    return [Paired(pairing), *trades]
