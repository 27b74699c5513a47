"""What the screens of all tasks off the floor have in common, so that a flow can show any of them."""

from PySide6.QtCore import Signal

from floorsim.study.attempts import Work
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.kit.widgets import ShortLabel, button, label
from floorsim_ui.screens.navigator import TraineeScreen


class SheetScreen(TraineeScreen):
    """A screen on which a trainee fills in answers, hands them in, and reads the explanation."""

    finished = Signal()
    next_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.title, self.mode = ShortLabel(look="strong"), label(look="chip")
        self.again, self.vary = button("Try again"), button("New numbers")
        self.onward = button("", self.next_wanted.emit, "primary")
        self.error = label(look="bad", wrap=True)
        self._notes: list[str] = []
        self._sealed = False

    def work(self, attempt: Work, notes: list[str], task_exit: TaskExit) -> None:
        """Show an attempt as it stands, with a lesson's notes beside it. A subclass adds the task itself."""
        self._notes, self._sealed = notes, task_exit.sealed
        self.title.setText(attempt.heading.title)
        self.mode.setText(attempt.heading.mode.capitalize())
        self.onward.setText(task_exit.label)
