"""Runners for a seat's screens. Each step goes to the host, and the view is the one that it last sent."""

from contextlib import suppress
from typing import Generic, TypeVar, cast

from floorsim.classroom.client import SeatClient
from floorsim.classroom.net import protocol as p
from floorsim.sim.debrief import Debrief, Timeline
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Mode, TraineeStep
from floorsim.sim.views.view import FloorView
from floorsim.study.attempts import Heading

V = TypeVar("V")


class Remote(Generic[V]):
    """It stands for the attempt too, since a seat has nothing else of one."""

    def __init__(self, client: SeatClient, sheet: p.RoundSheet, view: V) -> None:
        self.mode, self.heading = sheet.mode, Heading(sheet.title, sheet.mode)
        self._client, self._sheet, self._view = client, sheet, view

    @property
    def runner(self) -> "Remote[V]":
        return self

    @property
    def finished(self) -> bool:
        return self._sheet.over or self._sheet.standings[self._sheet.position] is p.TaskStatus.DONE

    def view(self) -> V:
        return self._view

    def send(self, step: TraineeStep) -> None:
        self._ask(p.Take(step))

    def look(self, sheet: p.RoundSheet | None) -> bool:
        """Take in a newer sheet, if it is of this task, and say whether the view changed."""
        before = self._view
        if sheet and sheet.task == self._sheet.task:
            self._sheet = sheet
            self._view = cast(V, sheet.floor or sheet.puzzle or sheet.item or before)
        return self._view != before

    def _ask(self, wish: p.Work) -> None:
        self.look(self._client.ask(wish, self._sheet).sheet)


class RemoteDrill(Remote[FloorView]):
    """Timers call these two. While the class is paused or the line is down, the floor stands still."""

    def advance(self) -> None:
        self._pace(p.Advance())

    def tick(self) -> bool:
        seen = self._sheet.seen
        self._pace(p.Tick())
        return self._sheet.seen != seen

    def _pace(self, wish: p.Advance | p.Tick) -> None:
        if self._client.desk and not self._client.desk.paused:
            with suppress(NotAllowedError):
                self._ask(wish)


class RemoteDebrief(Debrief):
    """Both lines come as journals, and the grade is the host's."""

    def __init__(self, review: p.SeatDebrief, mode: Mode) -> None:
        self.grade = review.grade
        self.yours = Timeline(DrillSession(review.situation, mode, review.yours), review.grade)
        self.model = Timeline(DrillSession(review.situation, Mode.PRACTICE, review.model))
