"""One person's part in a pit, and its runner. In a class it only replays; alone, it runs the pit among bots."""

from collections.abc import Iterator
from typing import Literal, Protocol

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.market.tickets import THE_BROKER
from floorsim.pit.admission import PersonsStep
from floorsim.pit.bots.turn import PULSE
from floorsim.pit.grading import debrief, grades
from floorsim.pit.grading.debrief import PitDebrief
from floorsim.pit.places import MockPit, PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.solo import attention
from floorsim.pit.talk import pit_talk
from floorsim.pit.views import wording
from floorsim.pit.views.view import PitView
from floorsim.pit.views.viewer import PitViewer
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Actor, Answer, Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.journal.pit_steps import StopClock
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import TranscriptLine

_WAITS = c.Wait | c.StandBy


class PitPart(Struct, frozen=True):
    pit: MockPit
    who: str  # his place
    format: Literal[1] = 1
    scenario: str = ""  # from which it was dealt, if it is played alone

    @property
    def role(self) -> PitRole:
        return self.pit.roles[self.who]

    @property
    def title(self) -> str:
        return f"Pit: {self.pit.situation.title}, as {self.role.label}"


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

    @property
    def stepped(self) -> bool:
        """Whether the pit is in step mode. Once it is, it stays so, and the record says so."""
        return self.session.record.stepped

    def stop_clock(self) -> None:
        """Go into step mode."""
        self.session.stop_clock(self.task.who)

    def send(self, step: TraineeStep) -> None:
        """Take a broker's step, a wait, or an answer that holds a talk line. Whoever sends a wait is in step mode."""
        if isinstance(step, Answer):
            try:
                steps = pit_talk.hear(step.text, self.view()).steps
            except UnreadableError as error:
                raise NotAllowedError(str(error)) from error
        elif isinstance(step, c.BrokerCommand):
            steps = [step]
        else:
            raise NotAllowedError("In a pit there are no hints, and nothing can be taken back.")
        for each in steps:
            if isinstance(each, _WAITS):
                self.stop_clock()
            self.say(each)

    def say(self, step: PersonsStep) -> None:
        if isinstance(step, _WAITS) and not self.finished:
            self.wait()
        else:
            self.session.say(self.task.who, step)
            if self.task.pit.solo and self.session.record.history_of(self.task.who).head.floor.finished:
                self.wait()  # a broker who is done has nothing to stay for

    def answer(self, line: str, series: str | None = None) -> list[str]:
        try:
            return pit_talk.answers(line, self.unfaded(), series)
        except UnreadableError as error:
            raise NotAllowedError(str(error)) from error

    def pass_time(self, seconds: float) -> None:
        """Follow the wall's clock, except in step mode. Time in which the trainee has nothing to do is skipped."""
        if self.stepped:
            return
        record, who = self.session.record, self.task.who
        self.session.run_until(round(self.session.now + seconds, 3))  # as it is journalled, so that it replays
        if self.task.pit.solo and attention.is_idle(record, who, self.session.now):
            for fresh in self._pulses():
                if attention.ends_lull(record, who, fresh):
                    return

    def wait(self) -> None:
        """Let time pass until something needs the trainee, or the pit closes."""
        for _ in self.waiting():
            pass

    def waiting(self) -> Iterator[list[Entry]]:
        """A wait, pulse by pulse, with the entries of each."""
        for fresh in self._pulses():
            yield fresh
            if attention.is_needed(self.session.record, self.task.who, fresh, self.session.now):
                return

    def play_again(self, entry: Entry) -> None:
        """Do what would write the next entry of a returned journal. Raises NotAllowedError."""
        self.session.run_until(entry.at)
        if len(self.journal) >= entry.number:
            return
        if entry.cuts_short:
            self.cut_short()
        elif isinstance(entry.step, StopClock):
            self.stop_clock()
        elif entry.actor is Actor.TRAINEE and isinstance(entry.step, PersonsStep):
            self.session.say(self.task.who, entry.step)

    def _pulses(self) -> Iterator[list[Entry]]:
        while not self.finished:
            seen = len(self.journal)
            self.session.run_until((self.session.now // PULSE + 1) * PULSE)
            yield self.journal[seen:]

    def heard_after(self, entries: int) -> list[TranscriptLine]:
        """What he has heard since the journal had so many entries."""
        record, is_open = self.session.record, self.mode is not Mode.EXAM
        seat = self.task.who if self.task.role.has_a_desk else THE_BROKER
        return [line for each in self.journal[entries:] for line in wording.lines(record, each, seat, referee=is_open)]

    def unfaded(self) -> PitView:
        """His view with all that he has heard, or could ask for."""
        return self._viewer.unfaded(self.task.who, self.session.now)

    def view(self) -> PitView:
        return self._viewer.view(self.task.who, self.session.now)

    def grade(self) -> Grade:
        return grades.grade(self.session.record, self.task.who)

    def debrief(self) -> PitDebrief:
        return debrief.debrief(self.session.record, self.task.who, self.mode)

    def cut_short(self) -> None:
        self.session.close()
