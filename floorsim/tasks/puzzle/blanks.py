"""What every kind of puzzle has: blanks, a run of the engine, and a key."""

from dataclasses import dataclass, field
from enum import StrEnum

from msgspec import Struct

from floorsim.engine import events as e
from floorsim.engine.electronic.explanation import Stage
from floorsim.engine.floor import Floor
from floorsim.engine.rules import Rule

Answers = dict[str, str]  # by blank; nothing, and a size of zero, are both ""
YES_NO = ("yes", "no")


class Unit(StrEnum):
    CONTRACTS = "contracts"
    SHARES = "shares"
    PRICE = "price"
    CHOICE = "choice"


class Blank(Struct, frozen=True):
    """One thing to answer. With `after`, only once another blank has one of some answers."""

    key: str
    label: str
    unit: Unit = Unit.CONTRACTS
    choices: tuple[str, ...] = ()
    after: tuple[str, tuple[str, ...]] | None = None

    def applies(self, answers: Answers) -> bool:
        return self.after is None or answers.get(self.after[0], "") in self.after[1]


@dataclass
class PuzzleRun:
    """A puzzle played out: the floor before each step and after the last, and each step's events and stages."""

    floors: list[Floor]
    events: list[list[e.Event]] = field(default_factory=list)
    stages: list[list[Stage]] = field(default_factory=list)

    def rules(self, start: int = 0) -> list[Rule]:
        return [stage.ruling.rule for stages in self.stages[start:] for stage in stages]


@dataclass
class Key:
    """`right` holds the house answer and then every other that is as good. A `disputed` blank carries no points."""

    blanks: list[Blank]
    right: list[Answers]
    deciding: dict[str, Rule]
    disputed: frozenset[str] = frozenset()


def count(size: int) -> str:
    return str(size or "")
