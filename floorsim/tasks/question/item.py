"""An item, which is a question with its numbers drawn and its options shuffled, and what a screen may know of it."""

from enum import StrEnum

from msgspec import Struct

from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.question.exhibits import Exhibit

FORMAT = 1


class AnswerForm(StrEnum):
    CHOICE = "choice"
    SEVERAL = "several"
    NUMBER = "number"
    ORDER = "order"
    TABLE = "table"
    FLOOR = "floor"

    @property
    def instruction(self) -> str:
        return {
            AnswerForm.CHOICE: "Choose one.",
            AnswerForm.SEVERAL: "Choose every one that is right.",
            AnswerForm.NUMBER: "Answer with a number.",
            AnswerForm.ORDER: "Choose them all, in order from first to last.",
            AnswerForm.TABLE: "Fill in each row. An empty one means none.",
            AnswerForm.FLOOR: "Work it on the floor.",
        }[self]


class Option(Struct, frozen=True):
    """An option to choose. `why` explains it as a wrong answer. In an ordering, `rank` is its place from 1."""

    text: str
    right: bool = False
    why: str = ""
    rank: int = 0


class WrongAnswer(Struct, frozen=True):
    """A wrong number that a known misconception gives, and its explanation."""

    answer: str
    why: str


class NumberBlank(Struct, frozen=True):
    """A number to give. Numbers are kept as they are written."""

    label: str
    answer: str
    traps: tuple[WrongAnswer, ...] = ()


class Item(Struct, frozen=True):
    """A question as it is put to a trainee, with either `options` to choose or `cells` to fill in."""

    form: AnswerForm
    prompt: str
    explanation: str
    rule: str = ""  # a rulebook entry's id
    options: tuple[Option, ...] = ()
    cells: tuple[NumberBlank, ...] = ()
    floor: Situation | None = None
    format: int = FORMAT

    @property
    def key(self) -> dict[str, str]:
        """The right answer to each blank. Options are one blank, "", and are named by their numbers from 1."""
        if self.cells:
            return {str(n): cell.answer for n, cell in enumerate(self.cells, 1)}
        right = sorted((x.rank, n) for n, x in enumerate(self.options, 1) if x.right or x.rank)
        return {"": " ".join(str(n) for _, n in right)}


class Verdict(Struct, frozen=True):
    """An item with its answer, and how the trainee did on it."""

    item: Item
    grade: Grade
    right: dict[str, bool]  # by blank


class ItemView(Struct, frozen=True):
    """An item as the trainee sees it. Nothing in it tells the answer until there is a `verdict`."""

    form: AnswerForm
    prompt: str
    exhibit: Exhibit | None
    options: tuple[str, ...]
    labels: tuple[str, ...]
    entered: dict[str, str]
    trouble: str  # why something entered cannot be read
    verdict: Verdict | None


def letter(option: int) -> str:
    """The letter of an option, which is counted from 1."""
    return chr(ord("A") + option - 1)
