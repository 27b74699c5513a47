"""An electronic order's life: it arrives, trades, rests or waits, and is cancelled or replaced."""

from collections.abc import Callable

from msgspec import structs

from floorsim.engine.electronic import matching, rules
from floorsim.engine.events import Cancelled, Event, Noted, Queued, Rank, Refused, Rested, Ruling, Traded, house_if
from floorsim.engine.rules import Rule, Standing
from floorsim.engine.state.market_state import MarketState
from floorsim.market.book import Resting
from floorsim.market.orders import CUSTOMER, Order, OrderType, Side
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Series

WIDEST_QUOTE = 500
ON_AUCTION = frozenset((OrderType.MOA, OrderType.LOA))
_IMMEDIATE = {OrderType.IOC: rules.IOC, OrderType.FOK: rules.FOK, OrderType.NOW: rules.NOW}
_OPEN = Phase.OPEN


def submit(floor: MarketState, series: Series, order: Order) -> list[Event]:
    """Take in a new order or quote."""
    if order.account is not CUSTOMER and order.is_quote:
        return _submit_quote(floor, series, order)
    if order.id in series.book.orders:
        return [Refused(f"{order.id} is already in the book.")]
    if not series.active:
        series.activate()
    return enter(floor, series, order, order.size)


def enter(floor: MarketState, series: Series, order: Order, left: int) -> list[Event]:
    """Trade `left` contracts of an order as if it had just arrived, and rest or cancel the remainder."""
    if order.stop is not None or series.phase is not _OPEN:
        return [set_aside(series, order, left)]
    if order.type is not None:
        events = _enter_contingent(floor, series, order, left)
    else:
        events = []
        left = matching.match(floor, series, order, left, order.price, events)
        if left and order.price is None:
            events.append(Cancelled(order.id, left, rules.MARKET))
        elif left and order.price is not None:
            series.book.add(order, order.price, left)
            events.append(Rested(series.key, order, left, order.price))
    if series.away and order.routes:
        events += uncross(floor, series)
    return events


def enter_quote(floor: MarketState, series: Series, quote: Order, left: int) -> list[Event]:
    """Like `enter`, for a quote. Its trades count toward its maker's risk limit."""
    events = enter(floor, series, quote, left)
    for event in events:
        if isinstance(event, Traded):
            floor.count_trade(quote)
    if series.posted or series.held_back:
        series.held_back = tuple(name for name in series.held_back if name != quote.id and name in series.book.orders)
        if (entry := series.book.orders.get(quote.id)) and _meets_posted(series, entry):
            series.held_back += (quote.id,)
    return events


def set_aside(series: Series, order: Order, left: int) -> Rested:
    """Keep an order without trying to trade it: in the book if it can rest there, and otherwise beside it."""
    closed = series.phase is not _OPEN
    event_type = Queued if closed else Rested
    if order.stop is not None:
        series.stops[order.id] = order
    elif order.price is None or order.type in _IMMEDIATE or (order.type is OrderType.PNP and closed):
        series.waiting[order.id] = structs.replace(order, size=left)
    else:
        series.book.add(order, order.price, left)
        if order.is_quote:
            series.quotes[order.party, order.side] = order.id
        return event_type(series.key, order, left, order.price)
    return event_type(series.key, order, left, None)


def cancel(series: Series, order_id: str, rule: Rule = rules.CANCEL) -> Cancelled | None:
    """Cancel what is left of an order here. Contracts out at an away market are cancelled if they come back."""
    size = 0
    routed = False
    if entry := series.book.orders.get(order_id):
        series.book.shrink(entry, 0, 0)
        size = entry.left
    elif aside := series.waiting.pop(order_id, None) or series.stops.pop(order_id, None):
        size = aside.size
    if series.routes:
        routed = any(route.order.id == order_id and not route.cancelled for route in series.routes)
        series.routes = tuple(
            structs.replace(route, cancelled=True) if route.order.id == order_id else route for route in series.routes
        )
    return Cancelled(order_id, size, rule) if size or routed else None


def withdraw(series: Series, order_id: str) -> int:
    """Remove an order so that it can be entered again, and return its size. Its routed contracts stay out."""
    series.collars.pop(order_id, None)
    if order_id in series.book.orders:
        return series.book.remove(order_id).left
    aside = series.waiting.pop(order_id, None) or series.stops.pop(order_id, None)
    return aside.size if aside else 0


def cancel_all(
    floor: MarketState, chosen: Callable[[Order], bool], rule: Rule, rests_on: Standing = Standing.TEXT
) -> list[Event]:
    return [
        structs.replace(cancelled, rests_on=rests_on)
        for series in floor.series.values()
        for order, _ in list(series.live())
        if chosen(order) and (cancelled := cancel(series, order.id, rule))
    ]


def find(series: Series, order_id: str) -> Order | None:
    entry = series.book.orders.get(order_id)
    return entry.order if entry else series.waiting.get(order_id) or series.stops.get(order_id)


def replace(floor: MarketState, series: Series, old: Order, price: int | None, size: int | None) -> list[Event]:
    """Change a live order's price, or the size that is left of it. Only a cut in size keeps its place."""
    entry = series.book.orders.get(old.id)
    left = entry.left if entry else old.size
    new = structs.replace(old, price=old.price if price is None else price, size=size or left)
    if old.is_quote:
        return _submit_quote(floor, series, new)
    if new.is_quote:  # a maker's market order is still an order once it has a price
        new = structs.replace(new, quote=False)
    if entry and new.price == old.price and new.size <= left:
        series.book.shrink(entry, new.size, min(entry.shown, new.size))
        return [Noted(Ruling(rules.CANCEL, f"{old.id} goes from {left} to {new.size}, and keeps its place."))]
    withdraw(series, old.id)
    series.routes = tuple(
        structs.replace(route, order=new) if route.order.id == old.id else route for route in series.routes
    )
    news = Noted(Ruling(rules.CANCEL, f"{old.id} is replaced, with a new time."))
    return [news, *enter(floor, series, new, new.size)]


def answer_route(floor: MarketState, series: Series, order_id: str, filled: int) -> list[Event]:
    """Apply an away market's answer to the order's earliest route. The unfilled part re-enters with a new time."""
    route = next(route for route in series.routes if route.order.id == order_id)
    order, to = route.order, route.to
    if filled > to.size:
        return [Refused(f"Only {to.size} of {order_id} went to {to.market}, so it cannot fill {filled}.")]
    series.routes = tuple(other for other in series.routes if other is not route)
    events: list[Event] = []
    if filled:
        events.append(Noted(Ruling(rules.ROUTING, f"{to.market} fills {filled} of {order_id} at {dollars(to.price)}.")))
        events.append(matching.traded(series, order.side, order_id, to.market, to.price, filled, Rank.AWAY))
    if left := to.size - filled:
        finding = f"{to.market} returns {to.size} − {filled} = {left} of {order_id}."
        ends = route.cancelled or order.type is OrderType.NOW
        sums: tuple[str, ...] = ()
        if not ends and _is_ahead_of_another(series, order_id):
            sums = (f"What stayed here of {order_id} takes the new time too (a house reading).",)
        events.append(Noted(Ruling(rules.RETURNED, finding, sums=sums, rests_on=house_if(bool(sums)))))
        if ends:
            return [*events, Cancelled(order_id, left, rules.CANCEL if route.cancelled else rules.NOW)]
        events += enter(floor, series, order, left + withdraw(series, order_id))
    return events


def _is_ahead_of_another(series: Series, order_id: str) -> bool:
    """Whether an order in the book has a place in time to lose."""
    entry = series.book.orders.get(order_id)
    if entry is None:
        return False
    queue = series.book.at(entry.order.side, entry.price)
    peers = [each.order.id for each in queue if each.order.is_customer == entry.order.is_customer]
    return peers[-1] != order_id


def wake_stop(floor: MarketState, series: Series, prints: list[int]) -> list[Event]:
    """Release the earliest stop order that a trade, or Amex's own bid or offer, has reached."""
    for order in series.stops.values():
        side, stop = order.side, order.stop or 0
        # The manual says plainly which trades wake a stop, and less plainly which bids and offers do.
        triggers = [("a trade at", price, Standing.TEXT) for price in prints]
        if (quoted := series.displayed(side)) is not None:
            triggers.append((f"Amex's {side.noun} of", quoted, Standing.HOUSE))
        for what, price, rests_on in triggers:
            if side.rank(price) <= side.rank(stop):
                del series.stops[order.id]
                finding = f"{order.id}'s stop is {dollars(stop)}, and {what} {dollars(price)} wakes it."
                awake = structs.replace(order, stop=None, quote=False)
                woken = Noted(Ruling(rules.STOP, finding, rests_on=rests_on))
                return [woken, *enter(floor, series, awake, order.size)]
    return []


def uncross(floor: MarketState, series: Series) -> list[Event]:
    """Trade the quotes that a better away price kept from trading here, now that it has gone."""
    events: list[Event] = []
    while series.phase is _OPEN and (entry := _freed_quote(series) or _quote_freed_to_posted(series)):
        events += enter_quote(floor, series, entry.order, withdraw(series, entry.order.id))
    return events


def _freed_quote(series: Series) -> Resting | None:
    """In a locked or crossed book, the best quote on the side that came last, if the away markets let it trade."""
    bid, offer = map(series.book.best, Side)
    if bid is None or offer is None or bid < offer:
        return None
    facing = {Side.BUY: offer, Side.SELL: bid}
    lawful = [side for side, price in facing.items() if not any(series.trades_through(each, price) for each in Side)]
    quotes = [
        entry
        for entry in series.book.orders.values()
        if entry.order.is_quote and (side := entry.order.side) in lawful and side.within(facing[side], entry.price)
    ]
    on_last_side = [entry for entry in quotes if entry.order.side is quotes[-1].order.side]
    return min(on_last_side, key=lambda entry: entry.order.side.rank(entry.price), default=None)


def _quote_freed_to_posted(series: Series) -> Resting | None:
    """The best quote that an away price kept from a floor broker's posted price, and no longer does."""
    if not series.held_back:
        return None
    held = [series.book.orders[name] for name in series.held_back if name in series.book.orders]
    free = [
        entry
        for entry in held
        if _meets_posted(series, entry)
        and not any(series.trades_through(side, series.best_posted(entry.order.side.other) or 0) for side in Side)
    ]
    return min(free, key=lambda entry: entry.order.side.rank(entry.price), default=None)


def _meets_posted(series: Series, entry: Resting) -> bool:
    side = entry.order.side
    posted = series.best_posted(side.other)
    return posted is not None and side.within(posted, entry.price)


def _enter_contingent(floor: MarketState, series: Series, order: Order, left: int) -> list[Event]:
    """Like `enter`, for an order that has a type, such as IOC or AON."""
    kind, side = order.type, order.side
    if kind in ON_AUCTION:
        return [Cancelled(order.id, left, rules.ON_AUCTION)]
    events: list[Event] = []
    if kind in (OrderType.FOK, OrderType.AON) and (most := matching.fillable(series, order, left)) < left:
        rule = rules.FOK if kind is OrderType.FOK else rules.AON
        events.append(Noted(Ruling(rule, f"Only {most} of the {left} could fill here, so none does.")))
    elif kind is not OrderType.TRACKING:
        left = matching.match(floor, series, order, left, order.price, events)
    if not left:
        return events
    away = series.best_away(side.other)
    if kind is not None and kind in _IMMEDIATE:
        return [*events, Cancelled(order.id, left, _IMMEDIATE[kind])]
    if kind is OrderType.PNP and away is not None and side.within(away, order.price):
        return [*events, Cancelled(order.id, left, rules.PNP)]
    if order.price is None:
        return [*events, Cancelled(order.id, left, rules.MARKET)]
    return [*events, set_aside(series, order, left)]


def _submit_quote(floor: MarketState, series: Series, quote: Order) -> list[Event]:
    """Take in one side of a maker's quote, unless his risk limit or the width limit rejects it."""
    maker, book = quote.party, series.book
    if maker in floor.disabled:
        finding = f"{quote.id} is rejected: {maker} has hit the risk limit and has not enabled quoting again."
        return [Noted(Ruling(rules.RISK, finding)), Cancelled(quote.id, quote.size, rules.RISK)]
    other = book.orders.get(series.quotes.get((maker, quote.side.other), ""))
    two_sided = other and other.order.id != quote.id and other.order.side is not quote.side
    width = abs(other.price - (quote.price or 0)) if other and two_sided else 0
    relief = 0 if series.phase is _OPEN else floor.terms.override
    if other and width > max(WIDEST_QUOTE, relief):
        finding = f"{quote.id} is rejected: {maker}'s other side is {dollars(other.price)}, {dollars(width)} away."
        rests_on = house_if(quote.id in book.orders)  # the quote that it would have replaced stands
        return [Noted(Ruling(rules.WIDTH, finding, rests_on=rests_on)), Cancelled(quote.id, quote.size, rules.WIDTH)]
    events: list[Event] = []
    if old := book.orders.get(quote.id):
        if (old.order.side, old.price, old.left) == (quote.side, quote.price, quote.size):
            return [Refused(f"{quote.id} is unchanged, and keeps its place.")]
        book.remove(quote.id)
        events.append(Noted(Ruling(rules.REQUOTE, f"{quote.id} changes, and goes to the back.")))
    series.quotes[maker, quote.side] = quote.id
    return events + enter_quote(floor, series, quote, quote.size)
