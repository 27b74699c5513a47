"""The interface of a role's screen, which the pit's frame holds and keeps up to date."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.pit.admission import PersonsStep
from floorsim.pit.views.view import PitView
from floorsim_ui.screens.pit.parts.rulings import RulingsPanel


class RoleScreen(QWidget):
    """All of a pit's screen below the frame's bar, which has the role, the open calls, protests and the clock.

    It draws views and emits steps, and never sees the runner. The outcome comes to `show_taken`, `hear` or `complain`:
    at once when playing alone, and a moment later in a class. The frame keeps the keys F1, F11 and Esc.
    """

    said = Signal(list)  # the steps to take
    asked = Signal(str, str)  # by ear, a line of questions and the series that it is about

    def __init__(self) -> None:
        super().__init__()
        self.rulings = RulingsPanel()  # a subclass gives it a place at least 280 pixels wide, and the frame fills it

    def begin(self, view: PitView) -> None:
        """Forget the last pit. `show_view` follows."""

    def show_view(self, view: PitView) -> None:
        """Show the pit as it now stands. It must neither move the focus nor change what is being typed."""
        raise NotImplementedError

    def show_time(self, now: float) -> None:
        """Follow the pit's clock, which is given several times a second."""

    def show_taken(self, steps: list[PersonsStep]) -> None:
        """Note that the pit has taken the steps that this screen sent."""

    def hear(self, answers: list[str]) -> None:
        """Show the answers to the questions that this screen asked."""

    def complain(self, text: str) -> None:
        """Say why a step was not taken. The text names members by their ids."""

    def abandon(self) -> bool:
        """Drop whatever is being composed, as Esc asks, and say whether there was anything."""
        return False

    def take_focus(self) -> None:
        """Put the keyboard where the role's work begins."""
        self.setFocus()
