"""An order's life between auctions: it is accepted or rejected, trades here or away, and rests or is cancelled."""

from collections.abc import Callable, Iterable

from msgspec import structs

from floorsim.engine.electronic import matching
from floorsim.engine.equities import rules
from floorsim.engine.equities.post import ON_THE_CLOSE, ON_THE_OPEN, Post, PostedOrder, Session
from floorsim.engine.equities.ranks import tick_text
from floorsim.engine.events import Cancelled, Event, Noted, Rank, Refused, Rejected, Ruling, Traded, house_if
from floorsim.engine.rules import Rule
from floorsim.market.orders import Account, Order, OrderType, Side, best
from floorsim.market.prices import dollars


def submit(post: Post, order: Order) -> list[Event]:
    if order.id in post.entries:
        return [Refused(f"{order.id} is already in the book.")]
    if order.tick_sensitive and post.last_sale is None:
        return [Refused(f"{order.id} is tick-sensitive, and there is no last sale to measure it from.")]
    state = f"the stock is {post.session.words}"
    if order.minimum and post.session is not Session.OPEN:
        return [Rejected(order.id, Ruling(rules.NOT_TRADING, f"{order.id} has a minimum and {state}: it is rejected."))]
    if post.session is Session.CLOSED:
        return [Rejected(order.id, Ruling(rules.CHANGES, f"{order.id} is rejected: {state}."))]
    if order.type in ON_THE_OPEN and not post.session.awaits_opening:
        return [Rejected(order.id, Ruling(rules.ON_THE_OPEN, f"{order.id} is rejected: the opening is over."))]
    if order.type in ON_THE_CLOSE:
        return [_hold(post, order, rules.ON_THE_CLOSE, "the close")]
    if post.session is Session.SUSPENDED or post.session.awaits_opening:
        rule = rules.WAITING
        if order.type is OrderType.IOC:
            rule = rules.IOC
        elif order.type in ON_THE_OPEN:
            rule = rules.ON_THE_OPEN
        until = "the stock to open" if post.session.awaits_opening else "automatic execution to resume"
        return [_hold(post, order, rule, until)]
    if order.type is OrderType.MANUAL:
        return [_hold(post, order, rules.MUST_EXECUTE, "the next auction")]
    events: list[Event] = []
    if order.minimum:
        events.append(_test_minimum(post, order, order.minimum))
        if isinstance(events[0], Rejected):
            return events
    return events + enter(post, order, order.size) + settle(post, only_tick_sensitive=True)


def enter(post: Post, order: Order, left: int) -> list[Event]:
    """Trade an order that is not in the book, and keep or cancel what is left."""
    events: list[Event] = []
    if order.tick_sensitive:
        events.append(Noted(Ruling(rules.TICK, f"{order.id} is tick-sensitive: {tick_text(post, order)}.")))
    while left and (traded := _next_trade(post, order, left, events)):
        left -= traded
    post.refresh()
    if not left:
        return events
    if order.type is OrderType.IOC:
        away = post.stock.best_away(order.side.other)
        could_route = order.route and not order.iso and away is not None and order.side.within(away, post.limit(order))
        rule = rules.IOC if order.route else rules.NO_ROUTING
        return [*events, Cancelled(order.id, left, rule, house_if(could_route or order.tick_sensitive))]
    if (limit := post.limit(order)) is None:
        return [*events, Cancelled(order.id, left, rules.BOOK)]
    post.add(order, left)
    rule = rules.G_ORDER if order.type is OrderType.G else rules.BOOK
    return [*events, Noted(Ruling(rule, f"{order.id} rests at {dollars(limit)}, for {left:,}."))]


def settle(post: Post, *, only_tick_sensitive: bool = False) -> list[Event]:
    """Trade the orders that now reach the other side. What is left of each keeps its place."""
    events: list[Event] = []
    while entry := _next_taker(post, post.floating if only_tick_sensitive else post.leaders):
        post.fill(entry.order.id, _next_trade(post, entry.order, entry.left, events))
    post.refresh()
    return events


def _next_taker(post: Post, among: Callable[[Side], Iterable[tuple[int, PostedOrder]]]) -> PostedOrder | None:
    """The resting order that trades next. If one on each side could, it is the later: the earlier sets the price."""
    firsts: list[PostedOrder] = []
    for side in Side:
        # If the first in line does not reach, nor does any behind it; but the DMM faces another book.
        ranked = sorted(among(side), key=lambda each: post.turn(*each))
        heads = {entry.order.account is Account.DMM: entry for _, entry in reversed(ranked)}.values()
        if first := next((entry for _, entry in ranked if entry in heads and reaches(post, entry)), None):
            firsts.append(first)
    return max(firsts, key=post.time, default=None)


def cancel(post: Post, chosen: Callable[[Order], bool], rule: Rule) -> list[Event]:
    gone = [post.remove(name) for name, entry in list(post.entries.items()) if chosen(entry.order)]
    return [Cancelled(entry.order.id, entry.left, rule) for entry in gone]


def replace(post: Post, order_id: str, price: int | None, size: int | None) -> list[Event]:
    entry = post.entries.get(order_id)
    if entry is None:
        return [Refused(f"Nothing is left of {order_id} to replace.")]
    old = entry.order
    size = size or entry.left
    if price is not None and old.type in (OrderType.MOO, OrderType.MOC):
        return [Refused(f"{order_id} is a market order, and takes no price.")]
    if price in (None, old.price) and size <= entry.left:
        post.keep(PostedOrder(old, size, min(entry.shown, size)))
        return [Noted(Ruling(rules.CHANGES, f"{order_id} goes from {entry.left:,} to {size:,}, and keeps its place."))]
    if post.session is Session.CLOSED:
        return [Refused("The stock is closed.")]
    post.remove(order_id)
    new = structs.replace(old, size=size, price=old.price if price is None else price)
    return [Noted(Ruling(rules.CHANGES, f"{order_id} is replaced, with a new time.")), *submit(post, new)]


def _hold(post: Post, order: Order, rule: Rule, until: str) -> Noted:
    post.add(order, order.size)
    return Noted(Ruling(rule, f"{order.id} is accepted, and waits for {until}."))


def _facing(among: Iterable[tuple[int, PostedOrder]], order: Order, limit: int | None) -> list[tuple[int, PostedOrder]]:
    """Those of some resting orders that `order` can trade with within a limit. The DMM never meets himself."""
    return [
        (price, entry)
        for price, entry in among
        if order.side.within(price, limit) and not (order.account is entry.order.account is Account.DMM)
    ]


def reaches(post: Post, entry: PostedOrder) -> bool:
    """Whether a limit order's price reaches an order on the other side of the NYSE's book."""
    order = entry.order
    limit = post.limit(order)
    continuous = order.type in (None, OrderType.G) and limit is not None
    return continuous and bool(_facing(post.leaders(order.side.other), order, limit))


def _protected_limit(post: Post, order: Order) -> int | None:
    """An order's limit. One that may neither route nor trade through stops at the best away quote."""
    barrier = None if order.route or order.iso else post.stock.best_away(order.side.other)
    return best(order.side.other, post.limit(order), barrier)


def _test_minimum(post: Post, order: Order, minimum: int) -> Noted | Rejected:
    """Accept or reject an IOC-MTS order, by whether the NYSE alone has its minimum size within its limit."""
    limit, other = _protected_limit(post, order), order.side.other
    facing = sorted(_facing(post.book(other), order, limit), key=lambda each: other.rank(each[0]))
    beyond = [price for price, _ in facing if order.tick_sensitive and price != facing[0][0]]
    if beyond:
        limit = facing[0][0]
        facing = facing[: -len(beyond)]
    total = sum(entry.left for _, entry in facing)
    sums = []
    for price, entry in facing:
        hidden = entry.left - entry.shown
        parts = f" ({entry.shown:,} displayed + {hidden:,} hidden)" if hidden > 0 else ""
        sums.append(f"{entry.order.id} at {dollars(price)}: {entry.left:,}{parts}.")
    if beyond:
        sums.append(f"After a trade at {dollars(facing[0][0])}, its tick would not allow {dollars(beyond[0])}.")
    sums += [
        f"{top.market}'s {top.size:,} at {dollars(top.price)} are away, and do not count."
        for top in post.stock.firm_away(other)
        if order.side.within(top.price, post.limit(order))
    ]
    reach = "at any price" if limit is None else f"at {dollars(limit)} or better"
    verdict = "accepted" if total >= minimum else "rejected"
    finding = f"The NYSE has {total:,} {reach}, and the minimum is {minimum:,}: {order.id} is {verdict}."
    # With no tick restriction, and with no protected quote to stop at, the order's own limit would decide.
    within_its_limit = sum(entry.left for _, entry in _facing(post.book(other), order, order.price))
    rests_on = house_if(total < minimum <= within_its_limit)
    ruling = Ruling(rules.MINIMUM, finding, sums=tuple(sums), rests_on=rests_on)
    return Noted(ruling) if total >= minimum else Rejected(order.id, ruling)


def _next_trade(post: Post, order: Order, left: int, events: list[Event]) -> int:
    """Make the order's next trade, if it has one, and return its size."""
    side, limit = order.side, _protected_limit(post, order)
    here = min(_facing(post.leaders(side.other), order, limit), key=lambda each: post.turn(*each), default=None)
    away = next(iter(post.stock.firm_away(side.other)), None)
    # An IOC routes only so as not to trade through. Any other order also takes what it would lock or cross.
    if away and (side.prefers(away.price, here[0]) if here else order.type is not OrderType.IOC):
        if order.iso:
            if not any(isinstance(event, Noted) and event.ruling.rule is rules.NO_ROUTING for event in events):
                finding = f"{order.id} is an ISO, and passes {away.market}'s {dollars(away.price)}."
                events.append(Noted(Ruling(rules.NO_ROUTING, finding)))
        elif side.within(away.price, limit):
            size = min(left, away.size)
            post.stock.fill_away(away.market, side.other, size)
            finding = f"{size:,} of {order.id} go to {away.market}, whose {dollars(away.price)} is the best price."
            trade = matching.traded(post.stock, side, order.id, away.market, away.price, size, Rank.AWAY)
            events += _trade_events(order, left, Ruling(rules.ROUTING, finding), trade)
            return size
    if here is None:
        return 0
    price, entry = here
    size = min(left, entry.shown or entry.left)
    name = entry.order.id
    by_time = entry.order.type is OrderType.G and _time_decides(post, entry, price, left)
    post.fill(name, size)
    post.sold(price)
    rank, shares = (Rank.DISPLAYED, "shares") if entry.shown else (Rank.WORKING, "hidden shares")
    rule = rules.G_ORDER if entry.order.type is OrderType.G else rules.BOOK
    finding = f"{order.id} trades with {size:,} of {name}'s {shares} at {dollars(price)}."
    trade = matching.traded(post.stock, side, order.id, name, price, size, rank)
    events += _trade_events(order, left, Ruling(rule, finding, rests_on=house_if(by_time)), trade)
    return size


def _time_decides(post: Post, entry: PostedOrder, price: int, wanted: int) -> bool:
    """Whether others rest at an order's price, and there is not enough wanted to fill them all."""
    sizes = [each.left for at, each in post.book(entry.order.side) if at == price]
    return len(sizes) > 1 and sum(sizes) > wanted


def _trade_events(order: Order, left: int, ruling: Ruling, trade: Traded) -> list[Event]:
    sums = (f"{left:,} − {trade.size:,} = {left - trade.size:,} of {order.id} left.",)
    return [Noted(structs.replace(ruling, sums=sums)), trade]
