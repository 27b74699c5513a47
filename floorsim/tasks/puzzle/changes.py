"""A misconception as a small change to a puzzle, and the changes from which they are made."""

from collections.abc import Callable
from typing import Any

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.rules import Rule
from floorsim.market.orders import AwayQuote, Order
from floorsim.tasks.puzzle.puzzle import Puzzle

Change = Callable[[Puzzle], Puzzle]


class Misconception(Struct, frozen=True):
    """A mistaken belief: the rule that it gets wrong, why, and the change to a puzzle that would make it true."""

    rule: Rule
    why: str
    change: Change


def floor(**changes: Any) -> Change:
    """A change to the fields of a puzzle's situation."""
    return lambda puzzle: structs.replace(puzzle, floor=structs.replace(puzzle.floor, **changes))


def steps(puzzle: Puzzle, change: Callable[[c.Command], c.Command]) -> Puzzle:
    """The puzzle with `change` applied to the command of each step."""
    changed = tuple(structs.replace(step, command=change(step.command)) for step in puzzle.floor.steps)
    return floor(steps=changed)(puzzle)


def orders(chosen: Callable[[Order], object] = bool, **changes: Any) -> Change:
    """A change to the fields of each chosen order, whether it is in the book or sent by a step."""

    def changed(order: Order) -> Order:
        return structs.replace(order, **changes) if chosen(order) else order

    return lambda puzzle: steps(
        floor(book=tuple(map(changed, puzzle.floor.book)))(puzzle),
        lambda step: c.Submit(changed(step.order)) if isinstance(step, c.Submit) else step,
    )


def away(change: Callable[[AwayQuote], AwayQuote]) -> Change:
    """A change to every away quote, whether it stands at the start or is sent by a step."""
    return lambda puzzle: steps(
        floor(away=tuple(map(change, puzzle.floor.away)))(puzzle),
        lambda step: c.QuoteAway(change(step.quote)) if isinstance(step, c.QuoteAway) else step,
    )
