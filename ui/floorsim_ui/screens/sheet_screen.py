"""What the screens of all tasks off the floor have in common, so that a flow can show any of them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from floorsim.study.attempts import Work
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.screens.navigator import TraineeScreen


class SheetScreen(TraineeScreen):
    """A screen on which a trainee fills in answers, hands them in, and reads the explanation."""

    finished = Signal()
    home_wanted = Signal()
    next_wanted = Signal()
    again_wanted = Signal()
    vary_wanted = Signal()

    home: QPushButton
    again: QPushButton
    vary: QPushButton
    onward: QPushButton

    def work(self, attempt: Work, notes: list[str], route: TaskExit) -> None:
        """Show an attempt as it stands, with a lesson's notes beside it."""
        raise NotImplementedError
