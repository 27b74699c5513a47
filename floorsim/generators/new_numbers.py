"""Gives a task new numbers, if there is a generator for its kind."""

from collections.abc import Iterator
from functools import singledispatch

from msgspec import structs

from floorsim.generators import ear_tests, retry_drills, solo_pits, topics, variants
from floorsim.generators.puzzles import drawing
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.ear.scene import EarTest
from floorsim.tasks.pit.part import PitPart
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.runners import Task

_RETRIES = 20


@singledispatch
def for_seat(task: Task, seed: int) -> Task:
    """The task for one seat in a class: the same idea with new numbers, or else the task unchanged."""
    return task


@singledispatch
def for_another_try(task: Task, seed: int) -> Task | None:
    """A task as like this one as can be drawn, or None if its kind has no generator."""
    return None


@singledispatch
def for_retries(task: Task, seed: int) -> Iterator[Task]:
    """Tasks that could each stand in for a written one whose answer has been shown. There may be none."""
    return iter(())


for_another_try.register(Puzzle, drawing.vary)
for_another_try.register(PitPart, solo_pits.another)


@for_seat.register
def _drill_for_seat(drill: Situation, seed: int) -> Situation:
    return _same_case(drill, seed) or variants.vary(drill, seed)


@for_retries.register
def _drills_for_retries(drill: Situation, seed: int) -> Iterator[Situation]:
    if _same_case(drill, seed):
        return filter(None, (_same_case(drill, seed + number) for number in range(_RETRIES)))
    return retry_drills.draw(drill, seed)


def _same_case(drill: Situation, seed: int) -> Situation | None:
    """Another draw of a case file; or None for any other drill, and for a case file that has been edited."""
    pick = topics.decode(drill.code)
    if not (pick and pick.case) or structs.replace(pick.situation(), realism=drill.realism) != drill:
        return None
    return structs.replace(pick.again(seed).situation(), realism=drill.realism)


@for_seat.register
def _puzzle_for_seat(puzzle: Puzzle, seed: int) -> Puzzle:
    return drawing.vary(puzzle, seed) if puzzle.idea else puzzle


@for_another_try.register
def _another_drill(drill: Situation, seed: int) -> Situation:
    if case := _same_case(drill, seed):
        return case
    if drill.code:  # with other numbers it is not the drill of that code
        drill = structs.replace(drill, code="", title="")
    return variants.vary(drill, seed)


@for_retries.register
def _puzzles_for_retries(puzzle: Puzzle, seed: int) -> Iterator[Puzzle]:
    return (drawing.vary(puzzle, seed + number) for number in range(_RETRIES))


@for_retries.register
def _ear_tests_for_retries(test: EarTest, seed: int) -> Iterator[EarTest]:
    return (ear_tests.draw(test.drill, test.level, seed + number).test for number in range(_RETRIES))


@for_seat.register
def _pit_for_seat(part: PitPart, seed: int) -> PitPart:
    return solo_pits.another(part, seed) or part


@for_retries.register
def _pits_for_retries(part: PitPart, seed: int) -> Iterator[PitPart]:
    return filter(None, (solo_pits.another(part, seed + number) for number in range(_RETRIES)))
