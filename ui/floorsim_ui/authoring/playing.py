"""Plays any of an instructor's items in a window, and a playlist from its first exercise to its result."""

import secrets
from collections.abc import Callable
from datetime import timedelta
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from floorsim.storage import library as shelves
from floorsim.storage.attempts import Attempt, Heading, Purpose
from floorsim.storage.library import Content
from floorsim.training import tasks
from floorsim.training.course.bank import Template
from floorsim.training.course.playlist import Playlist
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson
from floorsim.training.situation import Situation
from floorsim_ui.kit.route import Route
from floorsim_ui.kit.widgets import GAP, ShortLabel, button, label, row

if TYPE_CHECKING:
    from floorsim_ui.window import Window

Back = Callable[[str], object]  # given the result, if there is one


def play(window: "Window", item: Content, mode: Mode, way_back: str, back: Back) -> None:
    """`mode` is for a drill or a question."""
    route = Route(way_back, lambda: back(""))
    if isinstance(item, Situation):
        task = tasks.posed_by(item)
        window.work.open_attempt(
            window.store.begin(task, Heading(tasks.title(task, item.title or "A drill"), mode)), route
        )
    elif isinstance(item, Template):
        window.work.open_attempt(window.store.begin_question(item, Heading("A question", mode)), route)
    elif isinstance(item, Lesson):
        window.study.show_course(item)
    else:
        PlaylistBar(window, item, back).go_on()


class PlaylistBar(QWidget):
    """Stands above a playlist's exercises. The first attempt at each is the one that counts."""

    def __init__(self, window: "Window", playlist: Playlist, back: Back) -> None:
        super().__init__(window)
        self._window, self._playlist, self._back = window, playlist, back
        self._attempts: list[Attempt] = []
        self._ends = window.store.database.clock.now() + timedelta(minutes=playlist.minutes)
        self.place, self.left = ShortLabel(look="strong"), label(look="chip")
        self.skip = button("Next exercise", lambda: None)
        self.left.setVisible(bool(playlist.minutes))
        layout = row((self.place, 1), self.left, self.skip, gap=12)
        layout.setContentsMargins(2 * GAP, GAP, GAP, 0)
        self.setLayout(layout)
        self.timer = QTimer(self, interval=1000)
        window.on(self.skip.clicked, lambda *_: self.go_on())
        window.on(self.timer.timeout, self._tick)
        window.set_bar(self)
        if playlist.minutes:
            self.timer.start()
            self._tick()

    def go_on(self) -> None:
        playlist, number, store = self._playlist, len(self._attempts), self._window.store
        if number == len(playlist.exercises):
            self._end("")
            return
        if self._attempts:
            store.set_aside(self._attempts[-1].id)
        exercise, last = playlist.exercises[number], number == len(playlist.exercises) - 1
        title = f"{shelves.title(playlist)}, {number + 1} of {len(playlist.exercises)}"
        heading = Heading(title, playlist.mode, purpose=Purpose.PLAYLIST)
        if template := exercise.template:
            attempt = store.begin_question(template, heading)
        else:
            attempt = store.begin(exercise.pose(secrets.randbits(48)), heading)
        self._attempts.append(attempt)
        self.place.setText(title)
        self.skip.setText("Finish" if last else "Next exercise")
        self._window.work.open_attempt(attempt, Route("See the result" if last else "Next exercise", self.go_on))

    def _tick(self) -> None:
        seconds = int((self._ends - self._window.store.database.clock.now()).total_seconds())
        if self._window.bar is not self:  # he has gone home
            self.timer.stop()
        elif seconds <= 0:
            self._end("Time is up. ")
        else:
            self.left.setText(f"{seconds // 60}:{seconds % 60:02d} left")

    def _end(self, why: str) -> None:
        """An exercise that was not finished earns nothing."""
        playlist = self._playlist
        scores = [each.conclude().score if each.runner.finished else 0 for each in self._attempts]
        scores += [0] * (len(playlist.exercises) - len(scores))
        mean = sum(scores) // len(scores)
        verdict = "Passed" if mean >= playlist.pass_mark else "Not passed"
        self.timer.stop()
        self._window.set_bar(None)
        each = ", ".join(map(str, scores))
        self._back(
            f"{why}{shelves.title(playlist)}: {mean}. {verdict}; the mark is {playlist.pass_mark}. In order: {each}."
        )
