"""What every kind of puzzle has: blanks, a run of the engine, and a key."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain

from msgspec import Struct

from floorsim.engine import events as e
from floorsim.engine.electronic.explanation import Stage
from floorsim.engine.floor import Floor
from floorsim.engine.rules import Rule

Answers = dict[str, str]  # by blank; nothing, and a size of zero, are both ""
YES = "yes"
NO = "no"
YES_NO = (YES, NO)


class Unit(StrEnum):
    """What a blank is answered in."""

    CONTRACTS = "contracts"
    SHARES = "shares"
    PRICE = "price"
    CHOICE = "choice"


class Blank(Struct, frozen=True):
    """One thing to answer. With `after`, it is asked only if another blank, named first, has one of some answers."""

    key: str
    label: str
    unit: Unit = Unit.CONTRACTS
    choices: tuple[str, ...] = ()
    after: tuple[str, tuple[str, ...]] | None = None

    def applies(self, answers: Answers) -> bool:
        """Whether the blank is asked, given the answers so far."""
        return self.after is None or answers.get(self.after[0], "") in self.after[1]


@dataclass
class PuzzleRun:
    """A puzzle played out: the floor before each step and after the last, and each step's events and stages."""

    floors: list[Floor]
    events: list[list[e.Event]] = field(default_factory=list)
    stages: list[list[Stage]] = field(default_factory=list)

    def rules(self, start: int = 0) -> list[Rule]:
        """The rule of each stage, from the step numbered `start`."""
        return [stage.ruling.rule for stages in self.stages[start:] for stage in stages]


@dataclass
class Key:
    """The answers to a puzzle, and the rule that decides each blank.

    `right` holds the house answer and then every other that is as good. A `disputed` blank carries no points.
    """

    blanks: list[Blank]
    right: list[Answers]
    deciding: dict[str, Rule]
    disputed: frozenset[str] = frozenset()


def count(size: int) -> str:
    """A size as a key writes it, which for zero is nothing."""
    return str(size or "")


def fate_of(order_id: str, run: PuzzleRun) -> Counter[str]:
    """How much of an order was filled "here", filled "away" and "cancelled"."""
    sizes: Counter[str] = Counter()
    for event in chain.from_iterable(run.events):
        if isinstance(event, e.Traded) and order_id in (event.buyer, event.seller):
            sizes["away" if event.rank is e.Rank.AWAY else "here"] += event.size
        elif isinstance(event, e.Cancelled) and event.id == order_id:
            sizes["cancelled"] += event.size
    return sizes
