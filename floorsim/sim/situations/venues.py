"""Keeps the two venues apart: a situation may use only its own venue's keys, accounts, order types and steps."""

from collections.abc import Callable, Iterator
from functools import partial

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.equities.floor import STEPS
from floorsim.engine.equities.post import NYSE, ON_THE_OPEN
from floorsim.files.errors import InputError, about_key, map_items
from floorsim.market.orders import EQUITY_TYPES, OPTION_TYPES, Account, AwayQuote, Order, OrderType
from floorsim.sim.situations.situation import Cue, Situation

_DEFAULTS = Situation()
_OPTIONS_KEYS = (
    "class_", "months", "volatility", "minutes", "licence", "risk", "weight", "rotation", "widen", "late_minutes",
    "parity", "listing", "crowd", "tickets", "wants", "cues", "model", "real_time", "limits", "quote_life",
    "prospects", "posts",
)  # fmt: skip
_BELONGS_TO_EQUITIES = 'belongs to NYSE equities; for a stock, add: venue = "nyse-equities"'
_BELONGS_TO_OPTIONS = "belongs to the options floor, and this file's venue is nyse-equities"


def check(situation: Situation) -> None:
    """Raises InputError at the first thing that the situation's venue does not have."""
    if situation.equities:
        _check_equities(situation)
        return
    if situation.phase not in ("open", "pre-open"):
        raise InputError(about_key("phase"), f'the phase "{situation.phase}" {_BELONGS_TO_EQUITIES}')
    if situation.last_tick:
        raise InputError(about_key("last_tick"), f'"last_tick" {_BELONGS_TO_EQUITIES}')
    _visit(situation, _check_options_record)


def _visit(record: Struct, check: Callable[[Struct], None]) -> None:
    """Check every order, quote, member, ticket and step within a record."""

    def visit_item(item: Struct) -> None:
        item = getattr(item, "command", item)
        if isinstance(item, c.Submit):
            check(item.order)
        elif isinstance(item, c.QuoteAway):
            check(item.quote)
        else:
            check(item)
        if isinstance(item, Cue | c.Reprice):
            _visit(item, check)

    for key in ("book", "orders", "away", "crowd", "tickets", "cues", "steps"):
        map_items(key, getattr(record, key, ()), visit_item)


def _check_options_record(record: Struct) -> None:
    for key, words in _equities_only(record):
        raise InputError(about_key(key), f"{words} {_BELONGS_TO_EQUITIES}")


def _equities_only(record: Struct) -> Iterator[tuple[str, str]]:
    """Whatever in a record only the equities desk has, each as its key and as words for a message."""
    for key in ("account", "by", "against"):
        if getattr(record, key, None) is Account.DMM:
            yield key, 'the account "dmm", a Designated Market Maker,'
    if (kind := getattr(record, "type", None)) and kind not in OPTION_TYPES:
        yield "type", f'the type "{kind}"'
    if isinstance(record, Order):
        used = {"minimum": record.minimum, "tick_sensitive": record.tick_sensitive, "iso": record.iso}
        yield from ((key, f'"{key}"') for key, value in (used | {"route": not record.route}).items() if value)
        if record.display == 0:
            yield "display", 'a "display" of 0'
    elif isinstance(record, c.EquitiesCommand):
        yield "do", f'the step "{c.verb(record)}"'
    elif isinstance(record, c.Open) and record.price is not None:
        yield "price", 'an "open" with a "price"'


def _options_only(record: Struct) -> Iterator[tuple[str, str]]:
    """Whatever in a record only the options floor has, each as its key and as words for a message."""
    if isinstance(record, Order):
        if record.account in (Account.SPECIALIST, Account.E_SPECIALIST):
            yield "account", f'the account "{record.account}" (a stock has a "dmm")'
        if record.type and record.type not in EQUITY_TYPES:
            yield "type", f'the type "{record.type}"'
        yield from ((key, f'"{key}"') for key in ("directed", "stop") if getattr(record, key) is not None)
    elif isinstance(record, AwayQuote):
        yield from ((key, f'"{key}"') for key in ("most_liquid", "slow") if getattr(record, key))
    elif isinstance(record, c.Step) and not isinstance(record, STEPS):
        yield "do", f'the step "{c.verb(record)}"'


def _check_equities(situation: Situation) -> None:
    for key in _OPTIONS_KEYS:
        if getattr(situation, key) != getattr(_DEFAULTS, key):
            file_key = key.rstrip("_")
            raise InputError(about_key(file_key), f'"{file_key}" {_BELONGS_TO_OPTIONS}')
    if len(situation.series) > 1:
        raise InputError(about_key("series"), '"series" names one stock, such as {XYZ = "XYZ common"}')
    _visit(structs.replace(situation, steps=()), partial(_check_equities_record, situation, resting=True))
    _visit(structs.replace(situation, book=(), away=()), partial(_check_equities_record, situation, resting=False))


def _check_equities_record(situation: Situation, record: Struct, *, resting: bool) -> None:
    for key, words in _options_only(record):
        raise InputError(about_key(key), f"{words} {_BELONGS_TO_OPTIONS}")
    if isinstance(record, AwayQuote) and record.id.upper() == NYSE:
        raise InputError(about_key("id"), f'the id "{record.id}" is kept for this exchange')
    if getattr(record, "price", None) == 0:
        raise InputError(about_key("price"), 'a stock\'s "price" is at least 0.01')
    if isinstance(record, Order):
        if record.tick_sensitive and not (situation.stock and situation.last_tick):
            raise InputError(
                "", 'a tick-sensitive order needs the situation\'s "stock", its last sale, and "last_tick"'
            )
        if fault := order_fault(record):
            raise fault
        if resting:
            _check_resting(situation, record)


def order_fault(order: Order) -> InputError | None:
    """The error in an equities order whose terms do not fit together, or None if they do."""
    kind, priced = order.type, order.price is not None
    key = "price"
    if priced and kind in (OrderType.MOO, OrderType.MOC):
        twin = OrderType.LOO if kind is OrderType.MOO else OrderType.LOC
        key, cause = "type", f'an order of type "{kind}" has no "price"; its limit twin is "{twin}"'
    elif not priced and kind in (OrderType.LOO, OrderType.LOC, OrderType.CO):
        cause = f'"price" is missing: "{kind}" is a limit order'
    elif not priced and order.display is not None:
        cause = '"price" is missing: a reserve is a limit order'
    elif not priced and order.iso:
        cause = '"price" is missing: an ISO is a limit order'
    elif kind is not OrderType.IOC and (order.minimum or order.iso or not order.route):
        key, cause = "type", '"minimum", "iso" and "route" need type = "ioc"'
    elif (order.minimum or 0) > order.size:
        key, cause = "minimum", '"minimum" is more than the order\'s "size"'
    elif order.gtc and not (priced and kind in (None, OrderType.G)):
        key, cause = "gtc", 'only a limit or a G order can be "gtc"'
    else:
        return None
    return InputError(about_key(key), cause)


def _check_resting(situation: Situation, order: Order) -> None:
    """Raise InputError for an equities order that could not be resting in the book when the situation begins."""
    if order.minimum:
        raise InputError(about_key("minimum"), 'an order with a "minimum" never rests; send it in an "order" step')
    trading = situation.phase == "open"
    missed_the_open = order.type in ON_THE_OPEN and (trading or situation.phase == "suspended")
    if missed_the_open or (order.type is OrderType.IOC and trading):
        raise InputError(about_key("type"), f'an order of type "{order.type}" never rests in an open book; see "phase"')
    closes = any(isinstance(step.command, c.Close) for step in situation.steps)
    at_market = order.price is None and order.type in (None, OrderType.G)
    if trading and not closes and at_market and not order.tick_sensitive:
        raise InputError(about_key("price"), '"price" is missing: a market order cannot rest in the book')
