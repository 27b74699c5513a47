"""One person's part in a pit, and its runner. In a class it only replays; alone, it runs the pit among bots."""

from typing import Literal, Protocol

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.pit.admission import PersonsStep
from floorsim.pit.bots.turn import PULSE
from floorsim.pit.grading import debrief, grades
from floorsim.pit.grading.debrief import PitDebrief
from floorsim.pit.places import MockPit
from floorsim.pit.session import PitSession
from floorsim.pit.talk import pit_talk
from floorsim.pit.views.view import PitView
from floorsim.pit.views.viewer import PitViewer
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.talk.errors import UnreadableError


class PitPart(Struct, frozen=True):
    pit: MockPit
    who: str  # his place
    format: Literal[1] = 1


class RunsPit(Protocol):
    """What a pit's screen needs of a runner, which may be on this machine or on a class's host."""

    def view(self) -> PitView: ...

    def say(self, step: PersonsStep) -> None:
        """Take a step of the person's. Raises NotAllowedError, having changed nothing."""

    def answer(self, line: str, series: str | None = None) -> list[str]:
        """The answers to a line of questions. Raises NotAllowedError."""


class PartRunner:
    """Takes one person's steps in a pit. Its journal is the whole pit's."""

    def __init__(self, task: PitPart, mode: Mode, session: PitSession) -> None:
        self.task, self.mode, self.session = task, mode, session
        self._viewer = PitViewer(self.session.record, mode)

    @property
    def journal(self) -> list[Entry]:
        return self.session.journal

    @property
    def finished(self) -> bool:
        return self.session.finished

    def send(self, step: TraineeStep) -> None:
        """Take a broker's step. For any role, a wait lets time pass until something is said or done."""
        if isinstance(step, c.Wait):
            self.wait()
        elif isinstance(step, c.BrokerCommand):
            self.say(step)
        else:
            raise NotAllowedError("In a pit there are no hints, and nothing can be taken back.")

    def say(self, step: PersonsStep) -> None:
        self.session.say(self.task.who, step)

    def answer(self, line: str, series: str | None = None) -> list[str]:
        try:
            return pit_talk.answers(line, self._viewer.unfaded(self.task.who, self.session.now), series)
        except UnreadableError as error:
            raise NotAllowedError(str(error)) from error

    def pass_time(self, seconds: float) -> None:
        self.session.run_until(self.session.now + seconds)

    def wait(self) -> None:
        entries = len(self.journal)
        while len(self.journal) == entries and not self.finished:
            self.pass_time(PULSE)

    def view(self) -> PitView:
        return self._viewer.view(self.task.who, self.session.now)

    def grade(self) -> Grade:
        return grades.grade(self.session.record, self.task.who)

    def debrief(self) -> PitDebrief:
        return debrief.debrief(self.session.record, self.task.who, self.mode)

    def cut_short(self) -> None:
        self.session.close()
