"""The steps that the market takes by itself, and what follows from any step: risk, stops, the sweep and OPRA."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.electronic import errors, opening, orders, rules
from floorsim.engine.events import Event, Noted, Ruling, house_if
from floorsim.engine.state.market_state import MarketState
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Series

_OTHER_EXCHANGES = 2


def apply(floor: MarketState, command: c.SystemCommand) -> list[Event]:
    match command:
        case c.QuoteAway(quote):
            series = floor.series_named(quote.series)
            series.quote_away(quote)
            floor.moved_at = floor.now
            return [e.AwayMoved(series.key, quote), *orders.uncross(floor, series)]
        case c.Print():
            return [e.Printed(floor.key(command.series), command.price, command.size, command.where)]
        case c.Return():
            for series in floor.series.values():
                if any(route.order.id == command.id for route in series.routes):
                    return orders.answer_route(floor, series, command.id, command.filled)
            return [e.Refused(f"Nothing of {command.id} is out at an away market.")]
        case c.Enable(owner):
            floor.disabled -= {owner}
            return [Noted(Ruling(rules.RISK, f"{owner} enables quoting again."))]
        case c.Open():
            return _open(floor, command.post)
        case c.LateOpen():
            return _late_open(floor, command)
        case c.Override(width):
            floor.terms = structs.replace(floor.terms, override=width)
            return [Noted(Ruling(rules.OVERRIDE, f"The desk allows opening quotes up to {dollars(width)} wide."))]
        case c.Halt():
            where = f" at post {command.post}" if command.post else ""
            finding = f"Nothing trades{where} during the halt, and an auction reopens the series."
            return [Noted(Ruling(rules.PRE_OPEN, finding)), *_stop_trading(floor, Phase.HALTED, command.post)]
        case c.EndOfDay():
            floor.disabled = frozenset()
            floor.terms = structs.replace(floor.terms, override=0)
            expired = orders.cancel_all(floor, lambda order: order.is_quote or not order.gtc, rules.DAY)
            return [Noted(Ruling(rules.DAY, "The day ends.")), *expired, *_stop_trading(floor, Phase.PRE_OPEN)]
        case c.CorporateAction():
            news = Noted(Ruling(rules.CORPORATE_ACTION, "No GTC order outlasts the corporate action."))
            return [news, *orders.cancel_all(floor, lambda order: order.gtc, rules.CORPORATE_ACTION)]
        case c.Review():
            return [errors.review(floor.series_named(command.series), command)]
    raise c.unhandled(command)


def settle(floor: MarketState, events: list[Event]) -> None:
    """Add whatever a step has set off in each series, and whatever that sets off in turn."""
    for series in floor.series.values():
        while more := _next_consequence(floor, series, events):
            events += more
        if not series.active and (series.posted or _print_prices(series, events)):
            series.activate()


def _next_consequence(floor: MarketState, series: Series, events: list[Event]) -> list[Event]:
    """Carry out the next thing that is due in a series: a bulk cancel, an opening, a sweep or a stop."""
    if floor.tripped:
        maker, floor.tripped = floor.tripped[0], floor.tripped[1:]
        finding = f"That is {floor.risk_limit(maker)} trades against {maker}'s quotes within a second: the limit."
        times = floor.counters.pop(maker)
        rests_on = house_if(times[0] // 1000 != times[-1] // 1000)  # one rolling second, but two of the clock
        cancelled = orders.cancel_all(floor, lambda order: order.party == maker, rules.RISK, rests_on)
        return [Noted(Ruling(rules.RISK, finding, rests_on=rests_on)), *cancelled]
    if series.phase is Phase.READY:
        tried = opening.try_to_open(floor, series)
        return tried if series.phase is not Phase.READY else []
    if series.phase is not Phase.OPEN:
        return []
    if swept := opening.resume_sweep(floor, series):
        return swept
    return orders.wake_stop(floor, series, _print_prices(series, events)) if series.stops else []


def _print_prices(series: Series, events: list[Event]) -> list[int]:
    return [each.price for each in events if isinstance(each, e.Execution | e.Printed) and each.series == series.key]


def _open(floor: MarketState, post: int | None = None) -> list[Event]:
    closed = [series for series in floor.series_at(post) if series.phase is not Phase.OPEN]
    if not closed:
        return [e.Refused("Trading is already open.")]
    events = [event for series in closed if not series.legs for event in opening.try_to_open(floor, series)]
    for strategy in (series for series in closed if series.legs):  # it has no book to open, and trades with its legs
        if all(floor.series[leg.series].phase is Phase.OPEN for leg in strategy.legs):
            strategy.phase = Phase.OPEN
        else:
            events += opening.try_to_open(floor, strategy)
    return events


def reopen(floor: MarketState) -> list[Event]:
    """Open every closed series, so that no floor is left waiting for quotes that its crowd will never send."""
    events = _open(floor)
    for series in floor.series.values():
        if series.phase is Phase.READY:
            events += opening.open_without_auction(floor, series)
    return events


def _late_open(floor: MarketState, command: c.LateOpen) -> list[Event]:
    wait = floor.terms.late_minutes
    opens = command.minutes >= wait and command.exchanges >= _OTHER_EXCHANGES
    exchanges = "exchange" if command.exchanges == 1 else "exchanges"
    finding = (
        f"NYSE is {command.minutes:g} minutes late and the stock is open on {command.exchanges} other "
        f"{exchanges}. The desk needs {wait:g} minutes and {_OTHER_EXCHANGES}, "
        f"so it {'treats the stock as open' if opens else 'waits'}."
    )
    return [Noted(Ruling(rules.LATE_OPEN, finding)), *(_open(floor) if opens else [])]


def _stop_trading(floor: MarketState, phase: Phase, post: int | None = None) -> list[Event]:
    """Put every series, or one post's, in a closed phase. Orders that a sweep held back return to their own terms."""
    events: list[Event] = []
    for series in floor.series_at(post):
        series.phase = phase
        series.book.moved = True
        held = [series.book.remove(order_id) for order_id in series.collars if order_id in series.book.orders]
        series.collars.clear()
        events += [orders.set_aside(series, entry.order, entry.left) for entry in held]
    return events
