"""An idea for a puzzle, and how a seed draws from it a puzzle whose answer is beyond dispute."""

from collections.abc import Callable
from itertools import count

from msgspec import Struct, structs

from floorsim.engine.electronic import rules
from floorsim.engine.rules import Rule, Standing
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.sim.dice import Dice
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.tasks.puzzle import changes, keys, misconceptions
from floorsim.tasks.puzzle.blanks import Key, PuzzleRun
from floorsim.tasks.puzzle.puzzle import Puzzle


class PuzzleIdea(Struct, frozen=True):
    """The subject of a puzzle. The name of `write` is its id and keys its random draws, so it must not change."""

    kind: PuzzleKind
    level: int
    write: Callable[[SituationBuilder], dict[str, object] | None]  # it may return other fields of the Puzzle
    rule: Rule | None = None  # a rule that must come up in the working
    trap: bool = True  # whether a known misconception must change the answer

    @property
    def name(self) -> str:
        return self.write.__name__.replace("_", "-")

    def draw(self, seed: int) -> Puzzle:
        """Write puzzles until one uses the rule, has a fair answer and, if it should, springs a trap."""
        for attempt in count():
            builder = SituationBuilder(Dice(self.kind, self.name, seed, attempt), equities=self.kind.equities)
            fields = self.write(builder) or {}
            puzzle = structs.replace(Puzzle(self.kind, builder.situation(), idea=self.name), **fields)
            run = keys.play(puzzle)
            if self.rule is None or self.rule in run.rules():
                key = keys.key(puzzle, run)
                fair = _is_fair(puzzle, run, key)
                if fair and (not self.trap or any(misconceptions.wrong_answers(puzzle, key.right))):
                    return puzzle
        raise AssertionError


def _is_fair(puzzle: Puzzle, run: PuzzleRun, key: Key) -> bool:
    """Whether no open ruling, rival reading or tie changes the answer."""
    if puzzle.kind is PuzzleKind.NYSE_RANKS:
        return True  # every way of numbering a tie is right
    if puzzle.kind.equities:  # time within a rank is a house ruling, so the book's order must not matter
        reversed_book = changes.floor(book=puzzle.floor.book[::-1])(puzzle)
        return keys.house_key(reversed_book).right == key.right == keys.house_key(puzzle, run).right
    auction = keys.last_auction(run)
    tied = auction and auction.best and sum(point.volume == auction.volume for point in auction.points) > 1
    return len(key.right) == 1 and not key.disputed and not tied and not _shared_by_a_reading(run)


def _shared_by_a_reading(run: PuzzleRun) -> bool:
    """Whether a pro rata turns on a house reading, such as time between equal fractions of unequal sizes."""
    rulings = (stage.ruling for stages in run.stages for stage in stages)
    return any(ruling.rule is rules.PRO_RATA and ruling.standing is not Standing.TEXT for ruling in rulings)
