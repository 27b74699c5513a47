"""Keeps the two venues apart: a situation may use only its own venue's keys, accounts, order types and steps."""

from collections.abc import Iterator

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.equities.floor import STEPS
from floorsim.engine.equities.post import NYSE, ON_THE_OPEN
from floorsim.files.codec import item_place
from floorsim.files.errors import InputError
from floorsim.market.orders import EQUITY_TYPES, OPTION_TYPES, Account, AwayQuote, Order, OrderType
from floorsim.sim.situations.situation import Situation

_PLAIN = Situation()
_OPTIONS_KEYS = (
    "class_", "months", "volatility", "minutes", "licence", "risk", "weight", "rotation", "widen", "late_minutes",
    "listing", "crowd", "tickets", "wants", "cues", "model",
)  # fmt: skip
_TO_EQUITIES = 'belongs to NYSE equities; for a stock, add: venue = "nyse-equities"'
_TO_OPTIONS = "belongs to the options floor, and this file's venue is nyse-equities"


def check(situation: Situation, place: str) -> None:
    """Raises InputError at the first thing that the situation's venue does not have."""
    if situation.equities:
        _check_equities(situation, place)
        return
    if situation.phase not in ("open", "pre-open"):
        raise InputError(place, f'the phase "{situation.phase}" {_TO_EQUITIES}')
    if situation.last_tick:
        raise InputError(place, f'"last_tick" {_TO_EQUITIES}')
    for record, at in _records(situation, place):
        for word in _equities_words(record):
            raise InputError(at, f"{word} {_TO_EQUITIES}")


def _records(record: Struct, place: str) -> Iterator[tuple[Struct, str]]:
    """Every order, quote, member, ticket and step within a record, each with its place."""
    for key in ("book", "orders", "away", "crowd", "tickets", "cues", "steps"):
        for number, item in enumerate(getattr(record, key, ()), 1):
            at, item = item_place(place, key, number), getattr(item, "command", item)
            yield (
                item.order if isinstance(item, c.Submit) else item.quote if isinstance(item, c.QuoteAway) else item,
                at,
            )
            if key == "cues" or isinstance(item, c.Reprice):
                yield from _records(item, at)


def _equities_words(record: Struct) -> Iterator[str]:
    if any(getattr(record, key, None) is Account.DMM for key in ("account", "by", "against")):
        yield 'the account "dmm", a Designated Market Maker,'
    if (kind := getattr(record, "type", None)) and kind not in OPTION_TYPES:
        yield f'the type "{kind}"'
    if isinstance(record, Order):
        used = {"minimum": record.minimum, "tick_sensitive": record.tick_sensitive, "iso": record.iso}
        yield from (f'"{key}"' for key, value in (used | {"route": not record.route}).items() if value)
        if record.display == 0:
            yield 'a "display" of 0'
    elif isinstance(record, c.EquitiesCommand):
        yield f'the step "{c.verb(record)}"'
    elif isinstance(record, c.Open) and record.price is not None:
        yield 'an "open" with a "price"'


def _options_words(record: Struct) -> Iterator[str]:
    if isinstance(record, Order):
        if record.account in (Account.SPECIALIST, Account.E_SPECIALIST):
            yield f'the account "{record.account}" (a stock has a "dmm")'
        if record.type and record.type not in EQUITY_TYPES:
            yield f'the type "{record.type}"'
        yield from (f'"{key}"' for key in ("directed", "stop") if getattr(record, key) is not None)
    elif isinstance(record, AwayQuote):
        yield from (f'"{key}"' for key in ("most_liquid", "slow") if getattr(record, key))
    elif isinstance(record, c.Step) and not isinstance(record, STEPS):
        yield f'the step "{c.verb(record)}"'


def _check_equities(situation: Situation, place: str) -> None:
    for key in _OPTIONS_KEYS:
        if getattr(situation, key) != getattr(_PLAIN, key):
            raise InputError(place, f'"{key.rstrip("_")}" {_TO_OPTIONS}')
    if len(situation.series) > 1:
        raise InputError(place, '"series" names one stock, such as {XYZ = "XYZ common"}')
    for record, at in _records(structs.replace(situation, steps=()), place):
        _check_record(situation, record, at, resting=True)
    for record, at in _records(structs.replace(situation, book=(), away=()), place):
        _check_record(situation, record, at, resting=False)


def _check_record(situation: Situation, record: Struct, place: str, *, resting: bool) -> None:
    for word in _options_words(record):
        raise InputError(place, f"{word} {_TO_OPTIONS}")
    if isinstance(record, AwayQuote) and record.id.upper() == NYSE:
        raise InputError(place, f'the id "{record.id}" is kept for this exchange')
    if getattr(record, "price", None) == 0:
        raise InputError(place, 'a stock\'s "price" is at least 0.01')
    if isinstance(record, Order):
        cause = order_fault(record) or (resting and _resting_fault(situation, record))
        if record.tick_sensitive and not (situation.stock and situation.last_tick):
            cause = 'a tick-sensitive order needs the situation\'s "stock", its last sale, and "last_tick"'
        if cause:
            raise InputError(place, cause)


def order_fault(order: Order) -> str | None:
    """Why an equities order's terms do not fit together, if they do not."""
    kind, priced, immediate = order.type, order.price is not None, order.type is OrderType.IOC
    faults = {
        f'an order of type "{kind}" has no "price"; its limit twin is "l{(kind or "")[1:]}"': priced
        and kind in (OrderType.MOO, OrderType.MOC),
        f'"price" is missing: "{kind}" is a limit order': not priced
        and kind in (OrderType.LOO, OrderType.LOC, OrderType.CO),
        '"price" is missing: a reserve is a limit order': not priced and order.display is not None,
        '"price" is missing: an ISO is a limit order': not priced and order.iso,
        '"minimum", "iso" and "route" need type = "ioc"': not immediate
        and (order.minimum or order.iso or not order.route),
        '"minimum" is more than the order\'s "size"': (order.minimum or 0) > order.size,
        'only a limit or a G order can be "gtc"': order.gtc and not (priced and kind in (None, OrderType.G)),
    }
    return next(filter(faults.__getitem__, faults), None)


def _resting_fault(situation: Situation, order: Order) -> str | None:
    if order.minimum:
        return 'an order with a "minimum" never rests; send it in an "order" step'
    trading = situation.phase == "open"
    if (order.type in ON_THE_OPEN and (trading or situation.phase == "suspended")) or (
        order.type is OrderType.IOC and trading
    ):
        return f'an order of type "{order.type}" never rests in an open book; see "phase"'
    closes = any(isinstance(step.command, c.Close) for step in situation.steps)
    if trading and not closes and order.price is None and order.type in (None, OrderType.G):
        return None if order.tick_sensitive else '"price" is missing: a market order cannot rest in the book'
    return None
