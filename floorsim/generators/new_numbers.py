"""Gives a task new numbers, if there is a generator for its kind."""

from functools import singledispatch

from msgspec import structs

from floorsim.generators import variants
from floorsim.generators.puzzles import drawing
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.runners import Task


@singledispatch
def for_seat(task: Task, seed: int) -> Task:
    """The task for one seat in a class: the same idea with new numbers, or else the task unchanged."""
    return task


@singledispatch
def for_another_try(task: Task, seed: int) -> Task | None:
    """A task as like this one as can be drawn, or None if its kind has no generator."""
    return None


for_seat.register(Situation, variants.vary)
for_another_try.register(Puzzle, drawing.vary)


@for_seat.register
def _puzzle_for_seat(puzzle: Puzzle, seed: int) -> Puzzle:
    return drawing.vary(puzzle, seed) if puzzle.idea else puzzle


@for_another_try.register
def _another_drill(drill: Situation, seed: int) -> Situation:
    if drill.code:  # with other numbers it is not the drill of that code
        drill = structs.replace(drill, code="", title="")
    return variants.vary(drill, seed)
