"""The same idea with new numbers: a drill with its prices moved, its sizes scaled and perhaps its sides swapped."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM
from floorsim.engine.rules import RIVAL
from floorsim.market.orders import Side
from floorsim.market.prices import MAX_PRICE, MAX_SIZE
from floorsim.sim import drill_session
from floorsim.sim.dice import pick
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Situation

_QUOTED = ("price", "limit", "bid", "offer", "stop")
_PRICES = (*_QUOTED, "value")
_SIZES = ("size", "size_discretion", "bid_size", "offer_size", "display", "appetite")
_MIRRORED = {"bid": "offer", "offer": "bid", "bid_size": "offer_size", "offer_size": "bid_size"}
_SCALES = tuple(Fraction(n, 2) for n in (1, 2, 3, 4, 5, 6))
_TRIES = 40


def vary(situation: Situation, seed: int) -> Situation:
    """The drill with new numbers, for which the model line turns on the same rules, under every rival reading too.

    If no such numbers turn up, or several prices or an author's words would have to change in step, only the
    crowd's seed is new.
    """
    situation = structs.replace(situation, model=())  # it was played with the old numbers
    if _prices_are_tied(situation) or _is_scripted(situation):
        return structs.replace(situation, seed=seed)
    wanted = outline(_solved(situation))
    for attempt in range(_TRIES):
        variant = renumbered(situation, seed, attempt)
        if variant and keeps_the_minimum(situation, variant):
            end = _solved(variant)
            if outline(end) == wanted and same_under_rival_readings(variant, end):
                return variant
    return structs.replace(situation, seed=seed)


def renumbered(
    situation: Situation, seed: int, attempt: int, scales: Sequence[Fraction] = _SCALES, *, keep_sides: bool = False
) -> Situation | None:
    """One draw of new numbers, which no solver has checked, or None if they do not fit the ticks and the limits.

    Where several prices would have to move in step, or one would leave its MPV, only the sizes change.
    """
    if _is_scripted(situation):
        return None
    ticks = situation.ticks
    prices = list(_values(situation, _PRICES)) or [0]
    mpv = ticks.mpv(max(prices))
    tied = _prices_are_tied(situation) or _straddles_mpv_change(situation)
    shift = 0 if tied else mpv * pick([n for n in range(-24, 25) if n], seed, attempt, "shift")
    scale = pick(scales, seed, attempt, "scale")
    swap_sides = pick((True, False), seed, attempt, "side") and not (tied or keep_sides)
    pivot = (min(prices) + max(prices)) // mpv * mpv if swap_sides else None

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
    prices_fit = tied or (0 < low <= high <= MAX_PRICE and {ticks.mpv(low), ticks.mpv(high)} == {mpv})
    if not prices_fit or any(size * scale % 1 or size * scale > MAX_SIZE for size in _values(situation, _SIZES)):
        return None
    stock = situation.stock and max(situation.stock + 2 * shift, 1)
    varied: Situation = change(situation)
    title = situation.title or "New numbers"
    return structs.replace(varied, seed=(seed * _TRIES + attempt) % 10**9, stock=stock, title=title, brief="")


def keeps_the_minimum(situation: Situation, variant: Situation) -> bool:
    """Whether each ticket stays on its side of the least size that may be facilitated."""
    pairs = zip(situation.tickets, variant.tickets, strict=True)
    return all((old.size < FACILITATION_MINIMUM) == (new.size < FACILITATION_MINIMUM) for old, new in pairs)


def _prices_are_tied(situation: Situation) -> bool:
    """Whether its prices depend on those of another series or of the stock."""
    return len(situation.series) != 1 or bool(situation.volatility) or any(x.on_stock for x in situation.tickets)


def _is_scripted(situation: Situation) -> bool:
    """Whether it has a client's own words or a closing note, which other numbers might make untrue."""
    steps = (step for cue in situation.cues for step in cue.steps)
    return bool(situation.closing_note) or any(isinstance(step, c.Urge) for step in steps)


def _straddles_mpv_change(situation: Situation) -> bool:
    """Whether it has a price that is lawful only because it is below the point at which the MPV widens."""
    ticks, widest = situation.ticks, situation.ticks.mpv(max(_values(situation, _PRICES), default=0))
    return any(price % widest and not price % ticks.mpv(price) for price in _values(situation, _QUOTED))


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


def same_under_rival_readings(situation: Situation, end: Moment) -> bool:
    """Whether the model line, which ends at `end`, makes the same trades however the unsettled rules are read."""
    return end.executions() == _solved(structs.replace(situation, reading=RIVAL)).executions()


def outline(end: Moment) -> set[object]:
    """The rules that a line of play turns on, and how it ends."""
    events = end.all_events()
    rules: set[object] = {event.ruling.rule for event in events if isinstance(event, e.Upheld | e.Breached)}
    return rules | {event for event in events if isinstance(event, e.Finished)}
