"""Carries word of a change from a network thread to the window's."""

from contextlib import suppress

from PySide6.QtCore import QObject, Qt, QTimer, Signal

_REST = 25  # milliseconds between two redraws, however much is happening


class ChangeSignal(QObject):
    rang = Signal()
    _pulled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._due = False
        self._resting = QTimer(self, singleShot=True, interval=_REST)
        self._resting.timeout.connect(self._sound)
        self._pulled.connect(self._sound, Qt.ConnectionType.QueuedConnection)

    def ring(self) -> None:
        """From any thread."""
        if not self._due:
            self._due = True
            with suppress(RuntimeError):  # the window has gone
                self._pulled.emit()

    def _sound(self) -> None:
        if self._due and not self._resting.isActive():
            self._due = False
            self._resting.start()
            self.changed.emit()
