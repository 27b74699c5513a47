"""Loads the engine and the course while Home is being read, so that the first click need not wait for them."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer

from floorsim.course import outline
from floorsim_ui.app.window import Window
from floorsim_ui.kit.drawing import plot

_FIRST_PAUSE = 100  # milliseconds, in which the window system finishes showing the window


class Preloader(QObject):
    """Takes one step in each turn of the event loop, so that a click is answered between any two."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._steps = _steps(window)
        QTimer.singleShot(_FIRST_PAUSE, self, self._take_step)

    def _take_step(self) -> None:
        if next(self._steps, None):
            QTimer.singleShot(0, self, self._take_step)


def _steps(window: Window) -> Iterator[object]:
    """Each step yields what it has loaded."""
    from floorsim.engine import floor

    yield floor
    from floorsim.course import lessons, rulebook
    from floorsim.course.questions import bank
    from floorsim.course.reference import search

    yield lessons
    yield from map(lessons.load_shipped, outline.shipped())
    yield window.work
    yield rulebook.shipped()
    yield bank.shipped()
    yield search.shipped()
    yield plot.library()  # last, because it also takes all that is loaded out of the garbage collector's way
