"""The same idea with new numbers: a drill with its prices moved, its sizes scaled and perhaps its sides swapped."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from msgspec import Struct, structs

from floorsim.engine import events as e
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM
from floorsim.engine.rules import RIVAL
from floorsim.market.orders import Side
from floorsim.market.prices import MAX_PRICE, MAX_SIZE
from floorsim.sim import drill_session
from floorsim.sim.dice import pick
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Situation

_PRICES = ("price", "limit", "bid", "offer", "value", "stop")
_SIZES = ("size", "size_discretion", "bid_size", "offer_size", "display", "appetite")
_MIRRORED = {"bid": "offer", "offer": "bid", "bid_size": "offer_size", "offer_size": "bid_size"}
_SCALES = tuple(Fraction(n, 2) for n in (1, 2, 3, 4, 5, 6))
_TRIES = 40


def vary(situation: Situation, seed: int) -> Situation:
    """The drill with new numbers, for which the model line turns on the same rules, under every rival reading too.

    If no such numbers turn up, or several prices would have to move in step, only the crowd's seed is new.
    """
    situation = structs.replace(situation, model=())  # it was played with the old numbers
    if len(situation.series) != 1 or situation.volatility or any(ticket.on_stock for ticket in situation.tickets):
        return structs.replace(situation, seed=seed)
    outline = _outline(_solved(situation))
    for attempt in range(_TRIES):
        if variant := _variant(situation, seed, attempt):
            end = _solved(variant)
            rival = structs.replace(variant, reading=RIVAL)
            if _outline(end) == outline and end.executions() == _solved(rival).executions():
                return variant
    return structs.replace(situation, seed=seed)


def _variant(situation: Situation, seed: int, attempt: int) -> Situation | None:
    ticks = situation.ticks
    prices = list(_values(situation, _PRICES)) or [0]
    mpv = ticks.mpv(max(prices))
    shift = mpv * pick([n for n in range(-24, 25) if n], seed, attempt, "shift")
    scale = pick(_SCALES, seed, attempt, "scale")
    pivot = (min(prices) + max(prices)) // mpv * mpv if pick((True, False), seed, attempt, "side") else None

    def price(old: int) -> int:
        return (old if pivot is None else pivot - old) + shift

    def change(item: Any) -> Any:
        if isinstance(item, tuple):
            return tuple(map(change, item))
        if isinstance(item, Side) and pivot is not None:
            return item.other
        if not isinstance(item, Struct):
            return item
        fields: dict[str, Any] = {}
        for name, value in structs.asdict(item).items():
            if value is not None and name in _PRICES:
                value = price(value)
            elif value is not None and name in _SIZES:
                value = int(value * scale)
            fields[name if pivot is None else _MIRRORED.get(name, name)] = change(value)
        return structs.replace(item, **fields)

    margin = 3 * mpv + max((member.width for member in situation.crowd), default=0)
    low, high = min(map(price, prices)) - margin, max(map(price, prices)) + margin
    if (
        not 0 < low <= high <= MAX_PRICE
        or {ticks.mpv(low), ticks.mpv(high)} != {mpv}
        or any(size * scale % 1 or size * scale > MAX_SIZE for size in _values(situation, _SIZES))
        or any((t.size < FACILITATION_MINIMUM) != (t.size * scale < FACILITATION_MINIMUM) for t in situation.tickets)
    ):
        return None
    stock = situation.stock and max(situation.stock + 2 * shift, 1)
    varied: Situation = change(situation)
    title = situation.title or "New numbers"
    return structs.replace(varied, seed=(seed * _TRIES + attempt) % 10**9, stock=stock, title=title, brief="")


def _values(item: object, names: tuple[str, ...]) -> Iterator[int]:
    if isinstance(item, Struct):
        for name, value in structs.asdict(item).items():
            if name in names and value is not None:
                yield value
            else:
                yield from _values(value, names)
    elif isinstance(item, tuple):
        for each in item:
            yield from _values(each, names)


def _solved(situation: Situation) -> Moment:
    return drill_session.model(situation).history.head


def _outline(end: Moment) -> set[object]:
    """The rules that a line of play turns on, and how it ends."""
    events = end.all_events()
    rules: set[object] = {event.ruling.rule for event in events if isinstance(event, e.Upheld | e.Breached)}
    return rules | {event for event in events if isinstance(event, e.Finished)}
