"""Seeded puzzles. An idea sketches one; it is kept only if no open ruling and no rival reading changes its answer."""

from collections.abc import Callable
from itertools import count

from msgspec import Struct, structs

from floorsim.engine.electronic import rules
from floorsim.engine.rules import Rule, Standing
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.sim.dice import Dice
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.tasks.puzzle import changes, keys, misconceptions
from floorsim.tasks.puzzle.blanks import PuzzleRun
from floorsim.tasks.puzzle.puzzle import Puzzle

# An idea may return what the puzzle needs beyond its floor.
Sketcher = Callable[[SituationBuilder], dict[str, object] | None]


class PuzzleIdea(Struct, frozen=True):
    """`rule` must come up in the working. A `trap` must have a known misconception that changes its answer."""

    kind: PuzzleKind
    level: int
    sketch: Sketcher
    rule: Rule | None = None
    trap: bool = True

    @property
    def name(self) -> str:
        return self.sketch.__name__.replace("_", "-")

    def draw(self, seed: int) -> Puzzle:
        for attempt in count():
            sketch = SituationBuilder(Dice(self.kind, self.name, seed, attempt), equities=self.kind.equities)
            extra = self.sketch(sketch) or {}
            puzzle = structs.replace(Puzzle(self.kind, idea=self.name), **({"floor": sketch.situation()} | extra))
            run = keys.play(puzzle)
            if self.rule is None or self.rule in run.rules():
                key = keys.key(puzzle, run)
                held = keys.last_auction(run)
                tied = held and held.best and sum(point.volume == held.volume for point in held.points) > 1
                fair = len(key.right) == 1 and not key.disputed and not tied and not _shared_by_a_reading(run)
                if self.kind is PuzzleKind.NYSE_RANKS:
                    fair = True  # every way of numbering a tie is right
                elif (
                    self.kind.equities
                ):  # time within a rank is a house ruling; nor may the rival reading add an answer
                    fair = keys.house_key(changes.floor(book=puzzle.floor.book[::-1])(puzzle)).right == key.right
                    fair &= keys.house_key(puzzle, run).right == key.right
                if fair and (not self.trap or any(misconceptions.wrong_answers(puzzle, key.right))):
                    return puzzle
        raise AssertionError


def _shared_by_a_reading(run: PuzzleRun) -> bool:
    """Whether a pro rata turns on a house reading, such as time between equal fractions of unequal sizes."""
    rulings = (stage.ruling for stages in run.stages for stage in stages)
    return any(ruling.rule is rules.PRO_RATA and ruling.standing is not Standing.TEXT for ruling in rulings)
