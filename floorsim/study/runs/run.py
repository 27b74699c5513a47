"""The one way in which a list of tasks is worked, timed, handed in and scored."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Generic, TypeVar

from msgspec import Struct, structs

from floorsim.sim.drill_session import NotAllowedError
from floorsim.study.attempts import Attempt
from floorsim.study.runs.place import RunPlace
from floorsim.study.runs.result import RunResult

P = TypeVar("P", bound=RunPlace)


class RunTerms(Struct, frozen=True):
    tasks: int
    minutes: int  # 0 if untimed
    pass_mark: int  # the percent of tasks to pass


class Run(ABC, Generic[P]):
    """One trainee's run of tasks. A subclass says where its attempts and its place are kept, and moves its clock."""

    def __init__(self, terms: RunTerms, place: P) -> None:
        self.terms, self.place = terms, place
        self._attempts: dict[int, Attempt] = {}

    def __len__(self) -> int:
        return self.terms.tasks

    @property
    def remaining(self) -> float | None:
        """The seconds left. None if the run has no time limit, or has been handed in."""
        if self.place.handed_in or not self.terms.minutes:
            return None
        return max(round(60 * self.terms.minutes + self.place.granted - self._used(), 3), 0)

    @property
    def over(self) -> bool:
        return self.place.handed_in or self.remaining == 0

    def attempt(self, position: int | None = None) -> Attempt:
        """The attempt at a position, by default the current one. It refuses every step once the run is over."""
        position = self.place.position if position is None else position
        if position not in self._attempts:
            self._attempts[position] = self._open(position)
            self._attempts[position].guard = self._refuse_if_over
        return self._attempts[position]

    def turn_to(self, position: int) -> None:
        if not 0 <= position < len(self):
            raise NotAllowedError(f"There are only {len(self)} tasks.")
        self.change(position=position)

    def flag(self, *, up: bool) -> None:
        here, flagged = {self.place.position}, self.place.flagged
        self.change(flagged=flagged | here if up else flagged - here)

    def hand_in(self) -> RunResult:
        """Take no more work, and grade every task that was begun as it stands. After a crash, call it again."""
        if not self.place.handed_in:
            self.change(handed_in=True)
        for position in self._ungraded():
            self.attempt(position).cut_short()
            self._grade(position)
        return self.result()

    def result(self) -> RunResult:
        return RunResult(len(self), self._passes(), self.terms.pass_mark)

    def change(self, **changes: object) -> None:
        self.place = structs.replace(self.place, **changes)

    def _used(self) -> float:
        return self.place.used

    def _refuse_if_over(self) -> None:
        if self.over:
            raise NotAllowedError("This has been handed in." if self.place.handed_in else "Time is up.")

    @abstractmethod
    def _open(self, position: int) -> Attempt:
        """The attempt at a task, as it was left."""

    @abstractmethod
    def _ungraded(self) -> Iterable[int]:
        """The positions of the tasks that handing in must grade."""

    @abstractmethod
    def _grade(self, position: int) -> None:
        """Save the grade of a finished task."""

    @abstractmethod
    def _passes(self) -> int:
        """How many tasks have been passed."""
