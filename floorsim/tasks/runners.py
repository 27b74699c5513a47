"""Runners, which take a trainee's steps in one task, and the part that all runners of answer sheets share."""

from collections.abc import Iterable
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

from msgspec import Struct

from floorsim.engine.commands import Finish
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal.entries import Actor, Answer, Entry, TraineeStep, cutting_short
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.views.view import FloorView

Task: TypeAlias = Struct  # the content of any registered kind
T = TypeVar("T", bound=Task)
V_co = TypeVar("V_co", covariant=True)


class UnansweredError(NotAllowedError):
    """A class's host has not answered a step in time. The step will count once when it does."""


class Runs(Protocol[V_co]):
    """What a screen needs of a runner, which may be on this machine or on a class's host."""

    mode: Mode

    @property
    def finished(self) -> bool: ...

    def send(self, step: TraineeStep) -> None:
        """Take a step of the trainee's. Raises NotAllowedError, having changed nothing."""

    def view(self) -> V_co:
        """Everything that the trainee may see now."""


class RunsFloor(Runs[FloorView], Protocol):
    """What the floor's screen needs of a runner, so that its timers can pace the crowd and a shift's clock."""

    def advance(self) -> None: ...

    def tick(self) -> bool: ...

    def answer(self, line: str, series: str | None = None) -> list[str]:
        """The answers to a line of questions. Raises NotAllowedError."""


class Runner(Runs[Any], Protocol):
    """A runner on this machine, which holds the whole task and can grade it."""

    @property
    def task(self) -> Task: ...

    @property
    def journal(self) -> list[Entry]: ...

    def grade(self) -> Grade:
        """The grade as things stand."""

    def cut_short(self) -> None:
        """End the task as it stands, unless it is finished."""


class SheetRunner(Generic[T]):
    """The base of a runner whose trainee fills in blanks and hands them in. `record` is given each entry to save."""

    def __init__(self, task: T, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None) -> None:
        self.task = task
        self.mode = mode
        self.journal = list(journal)
        self._record = record

    @property
    def finished(self) -> bool:
        return any(isinstance(entry.step, Finish) for entry in self.journal)

    @property
    def entered(self) -> dict[str, str]:
        return latest_answers(self.journal)

    def cut_short(self) -> None:
        """Hand the sheet in with whatever has been entered."""
        if not self.finished:
            self._append(cutting_short(len(self.journal) + 1))

    def _take(self, step: TraineeStep) -> None:
        self._append(Entry(len(self.journal) + 1, 0, Actor.TRAINEE, step))

    def _append(self, entry: Entry) -> None:
        if self._record:
            self._record([entry])
        self.journal.append(entry)


def latest_answers(journal: Iterable[Entry]) -> dict[str, str]:
    """The last text that was entered in each blank."""
    return {entry.step.blank: entry.step.text for entry in journal if isinstance(entry.step, Answer)}


def steps_to_hand_in(answers: dict[str, str]) -> list[TraineeStep]:
    """The steps that enter these answers, by blank, and hand the sheet in."""
    return [*(Answer(text, blank) for blank, text in answers.items()), Finish()]


def in_brief(answers: list[tuple[str, str]]) -> str:
    """A sheet's labels and answers in one line, without the empty ones. A single answer needs no label."""
    if len(answers) == 1:
        return answers[0][1]
    return "; ".join(f"{label} {text}" for label, text in answers if text not in ("", "0"))
