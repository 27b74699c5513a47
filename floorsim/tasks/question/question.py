"""A question about a floor, answered with a number."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct, structs

from floorsim.market.prices import Price, dollars
from floorsim.sim.crowd import playable
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal.entries import Actor, Answer, Entry, Mode, TraineeStep, cutting_short
from floorsim.sim.journal.history import History
from floorsim.sim.scoring.grade import Grade, Part
from floorsim.sim.situations.situation import Situation
from floorsim.sim.views import viewing
from floorsim.sim.views.view import FloorView
from floorsim.tasks.question.item import number

FORMAT = 1


class QuestionTrap(Struct, frozen=True):
    """A wrong answer that a known misconception gives."""

    answer: Price
    why: str


class Question(Struct, frozen=True):
    """Answers are read as prices are, to the hundredth, so contracts and dollars both fit."""

    prompt: str
    answer: Price
    explanation: str
    floor: Situation
    traps: tuple[QuestionTrap, ...] = ()
    format: int = FORMAT


class QuestionView(Struct, frozen=True):
    prompt: str
    floor: FloorView


class Quiz:
    """Runs one question, as `Drill` runs one situation."""

    def __init__(
        self, question: Question, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None
    ) -> None:
        self.question, self.mode = question, mode
        self.journal = list(journal)
        self._record = record

    @property
    def finished(self) -> bool:
        return bool(self.journal)

    def send(self, step: TraineeStep) -> None:
        if self.finished:
            raise NotAllowedError("This question is answered.")
        if not isinstance(step, Answer) or self._hundredths(step.text) is None:
            raise NotAllowedError("Answer with a number, such as 25 or 1.50.")
        self._add(Entry(1, 0, Actor.TRAINEE, step))

    def cut_short(self) -> None:
        """End it with whatever has been entered."""
        if not self.finished:
            self._add(cutting_short(len(self.journal) + 1))

    def _add(self, entry: Entry) -> None:
        if self._record:
            self._record([entry])
        self.journal.append(entry)

    def grade(self) -> Grade:
        question = self.question
        given = next(
            (self._hundredths(entry.step.text) for entry in self.journal if isinstance(entry.step, Answer)), None
        )
        right = given == question.answer
        said = "No answer." if given is None else f"You said {_plain(given)}."
        verdict = f"Right: {_plain(question.answer)}." if right else f"{said} The answer is {_plain(question.answer)}."
        notes = (verdict, *(trap.why for trap in question.traps if trap.answer == given), question.explanation)
        return Grade(100 * right, right, (Part("Answer", 100 * right, 100, notes),))

    def view(self) -> QuestionView:
        floor = self.question.floor
        view = viewing.view_of(floor, self.mode, History(floor, playable.recorded(floor)).head)
        return QuestionView(self.question.prompt, structs.replace(view, finished=self.finished))

    def _hundredths(self, text: str) -> int | None:
        given = number(text, Decimal(self.question.answer) / 100)
        return None if given is None or given < 0 or given * 100 % 1 else int(given * 100)


def _plain(hundredths: int) -> str:
    return dollars(hundredths) if hundredths % 100 else f"{hundredths // 100:,}"
