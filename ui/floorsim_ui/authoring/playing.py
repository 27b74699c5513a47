"""Plays any of an instructor's items in a window, and a playlist from where he left it to its result."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from floorsim.storage import library as shelves
from floorsim.storage.attempts import Attempt, Heading
from floorsim.storage.library import Content
from floorsim.storage.playlist_runs import Run
from floorsim.training import tasks
from floorsim.training.course.bank import Template
from floorsim.training.journal import Mode
from floorsim.training.lessons import Lesson
from floorsim.training.situation import Situation
from floorsim_ui.kit.route import Route
from floorsim_ui.kit.widgets import GAP, ShortLabel, label, plain_button, row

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
        PlaylistBar(window, Run(window.store, item), back)


class PlaylistBar(QWidget):
    """Stands above a playlist's exercises. In Exam mode none shows its result."""

    def __init__(self, window: "Window", run: Run, back: Back) -> None:
        super().__init__(window)
        self._window, self._run, self._back = window, run, back
        self.place, self.left = ShortLabel(look="strong"), label(look="chip")
        self.skip = plain_button("Next exercise")
        self.left.setVisible(bool(run.playlist.minutes))
        layout = row((self.place, 1), self.left, self.skip, gap=12)
        layout.setContentsMargins(2 * GAP, GAP, GAP, 0)
        self.setLayout(layout)
        self.timer = QTimer(self, interval=1000)
        window.on(self.skip.clicked, lambda *_: self._go_on())
        window.on(self.timer.timeout, self._tick)
        window.set_bar(self)
        self.timer.start()
        self._open(run.take_up())
        self._tick()

    def _go_on(self) -> None:
        self._open(self._run.go_on())

    def _open(self, attempt: Attempt | None) -> None:
        if attempt is None:
            self._end()
            return
        playlist = self._run.playlist
        last = self._run.place.position == len(playlist.exercises) - 1
        self.place.setText(attempt.heading.title)
        self.skip.setText("Finish" if last else "Next exercise")
        route = Route("See the result" if last else "Next exercise", self._go_on, sealed=playlist.mode is Mode.EXAM)
        self._window.work.open_attempt(attempt, route)

    def _tick(self) -> None:
        if self._window.bar is not self or (seconds := self._run.remaining) is None:
            self.timer.stop()
        elif seconds <= 0:
            self._end()
        else:
            self.left.setText(f"{int(seconds) // 60}:{int(seconds) % 60:02d} left")

    def _end(self) -> None:
        playlist, seconds = self._run.playlist, self._run.remaining
        self._window.set_bar(None)
        scores = self._run.end()
        mean = sum(scores) // len(scores)
        late = "Time is up. " * (seconds is not None and seconds <= 0)
        verdict = f"{'Passed' if mean >= playlist.pass_mark else 'Not passed'}; the mark is {playlist.pass_mark}"
        self._back(f"{late}{shelves.title(playlist)}: {mean}. {verdict}. In order: {', '.join(map(str, scores))}.")
