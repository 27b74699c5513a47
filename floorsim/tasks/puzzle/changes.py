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
    rule: Rule
    why: str
    change: Change


def floor(**changes: Any) -> Change:
    return lambda puzzle: structs.replace(puzzle, floor=structs.replace(puzzle.floor, **changes))


def steps(puzzle: Puzzle, change: Callable[[c.Command], c.Command]) -> Puzzle:
    changed = tuple(structs.replace(step, command=change(step.command)) for step in puzzle.floor.steps)
    return floor(steps=changed)(puzzle)


def orders(chosen: Callable[[Order], object] = bool, **changes: Any) -> Change:
    def one(order: Order) -> Order:
        return structs.replace(order, **changes) if chosen(order) else order

    return lambda puzzle: steps(
        floor(book=tuple(map(one, puzzle.floor.book)))(puzzle),
        lambda step: c.Submit(one(step.order)) if isinstance(step, c.Submit) else step,
    )


def away(one: Callable[[AwayQuote], AwayQuote]) -> Change:
    return lambda puzzle: steps(
        floor(away=tuple(map(one, puzzle.floor.away)))(puzzle),
        lambda step: c.QuoteAway(one(step.quote)) if isinstance(step, c.QuoteAway) else step,
    )
