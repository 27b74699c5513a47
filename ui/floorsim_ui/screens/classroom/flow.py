"""The two ways into a class from the home screen. Nothing of the network is imported until one is taken."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject

if TYPE_CHECKING:
    from floorsim_ui.app.window import Window
    from floorsim_ui.screens.classroom.seat_flow import SeatFlow
    from floorsim_ui.screens.classroom.teacher_flow import TeacherFlow


class ClassFlow(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.join = window.press("Join a class", lambda: self.seat.show())
        self.start = window.press("Start a class", lambda: self.teacher.show())

    @cached_property
    def seat(self) -> "SeatFlow":
        from floorsim_ui.screens.classroom.seat_flow import SeatFlow

        self._window.installEventFilter(self)
        return SeatFlow(self._window)

    @cached_property
    def teacher(self) -> "TeacherFlow":
        from floorsim_ui.screens.classroom.teacher_flow import TeacherFlow

        self._window.installEventFilter(self)
        teacher = TeacherFlow(self._window, self.start)
        self._window.area.claim(teacher.console)  # it comes back when a seat that was being watched goes
        self._window.area.found_locked.connect(self._close_projector)
        return teacher

    @property
    def seated(self) -> bool:
        return "seat" in vars(self) and self.seat.client is not None

    @property
    def hosting(self) -> bool:
        return "teacher" in vars(self) and self.teacher.host is not None

    def _close_projector(self) -> None:
        """Anyone at the keyboard could turn it to the model answer."""
        if "projector" in vars(self.teacher):
            self.teacher.projector.close()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.Close:
            if self.seated:
                self.seat.leave()
            if "teacher" in vars(self):
                self.teacher.stop()
        return False
