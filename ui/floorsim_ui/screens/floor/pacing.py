"""Paces the crowd's voices and a shift's clock. The runner owns the simulated time, and these timers only prompt it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from floorsim.sim.situations.realism import Realism
from floorsim.sim.views.view import FloorView
from floorsim_ui.kit import widgets
from floorsim_ui.screens.settings import preferences

DEFAULT_PACE, STEP_MODE = "Normal crowd", "Step mode"
# Milliseconds between voices. In step mode the crowd speaks only when the trainee says "wait".
PACES = {"Slow crowd": 1300, DEFAULT_PACE: 650, "Fast crowd": 200, STEP_MODE: 0}
PIT_PACE = 400  # voices overlap, and each still begins clearly after the last


class Pacer:
    """The trainee's choice of pace, a timer for the next voice, and one for each second of a shift."""

    def __init__(self, screen: QWidget) -> None:
        self.chooser = widgets.chooser("Pace of the crowd", list(PACES))
        self.next_voice, self.clock = QTimer(screen, singleShot=True), QTimer(screen, interval=1000)

    def pause(self, view: FloorView) -> int:
        """Milliseconds between voices, or 0 in step mode and with motion off. The Pit and real time have one each."""
        if not preferences.in_force().motion:
            return 0
        if view.realism is Realism.PIT:
            return PIT_PACE
        return PACES[DEFAULT_PACE if view.real_time else self.chooser.currentText()]

    def offer_choice(self, view: FloorView) -> None:
        """Show the chooser only where it makes a difference."""
        self.chooser.setVisible(
            view.realism is not Realism.PIT and not view.real_time and preferences.in_force().motion
        )

    def follow(self, view: FloorView) -> None:
        """Start or stop each timer, as a view calls for."""
        pause = self.pause(view)
        if view.finished or not (view.real_time or (view.ends is not None and pause)):
            self.clock.stop()
        elif not self.clock.isActive():
            self.clock.start()
        if not view.answering or view.answer_held or not pause:
            self.next_voice.stop()
        elif not self.next_voice.isActive():
            self.next_voice.start(pause)

    def stop(self) -> None:
        self.next_voice.stop()
        self.clock.stop()
