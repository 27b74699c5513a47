"""A question as a lesson's file spells it, under `[parts.question]`, and the item that is read from it."""

from decimal import Decimal

from msgspec import Struct, structs

from floorsim.market.prices import Price, dollars
from floorsim.sim.situations import limits, situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.question.item import FORMAT, AnswerForm, Item, NumberBlank, WrongAnswer


class TrapTable(Struct, frozen=True):
    """A wrong answer that a known misconception gives."""

    answer: Price
    why: str


class QuestionTable(Struct, frozen=True):
    """The keys of a lesson's question. Answers are read as prices are, so contracts and dollars both fit."""

    prompt: str
    answer: Price
    explanation: str
    floor: Situation
    traps: tuple[TrapTable, ...] = ()
    format: int = FORMAT

    def checked(self) -> "QuestionTable":
        """The question with its floor checked. Raises InputError."""
        limits.check_play(self.floor)
        return structs.replace(self, floor=situation_file.checked(self.floor))

    def item(self) -> "LessonItem":
        traps = tuple(WrongAnswer(_written(trap.answer), trap.why) for trap in self.traps)
        blank = NumberBlank("", _written(self.answer), traps)
        return LessonItem(AnswerForm.NUMBER, self.prompt, self.explanation, cells=(blank,), floor=self.floor)


class LessonItem(Item, frozen=True):
    """An item that was read from a lesson's table. It is stored as that table, on which its digest depends."""

    def table(self) -> QuestionTable:
        assert self.floor is not None
        (blank,) = self.cells
        traps = tuple(TrapTable(_hundredths(trap.answer), trap.why) for trap in blank.traps)
        return QuestionTable(self.prompt, _hundredths(blank.answer), self.explanation, self.floor, traps)


def _written(hundredths: int) -> str:
    return dollars(hundredths) if hundredths % 100 else f"{hundredths // 100:,}"


def _hundredths(written: str) -> int:
    return int(Decimal(written.replace(",", "")) * 100)
