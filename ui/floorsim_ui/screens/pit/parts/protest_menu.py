"""The list from which a member picks the step to protest."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from floorsim.pit.views.view import PitView
from floorsim.sim.journal.pit_steps import Protest
from floorsim.sim.views import names
from floorsim_ui.kit.widgets import connect


class ProtestMenu(QMenu):
    """Its lines stand still while it is open, so that a new trade cannot slip under the key."""

    chosen = Signal(object)  # a Protest

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName("What do you protest?")

    def offer(self, view: PitView, now: float, below: QWidget) -> bool:
        """Open with the latest step first and chosen. Says whether there is anything to protest."""
        self.clear()
        called = names.of(view.floor.crowd)
        for number, deed in enumerate((each for each in reversed(view.deeds) if each.closes > now), 1):
            series = view.floor.series.get(deed.series)
            words = called.written(deed.words) + (f"  {series.name}" if series else "")
            action = self.addAction(f"&{number}   {' '.join(words.split()).replace('&', '&&')}")
            connect(action, partial(self.chosen.emit, Protest(view.who, deed.number)))
        if self.isEmpty():
            return False
        corner = below.mapToGlobal(below.rect().bottomRight())
        corner.setX(corner.x() - self.sizeHint().width())
        self.popup(corner)
        self.setActiveAction(self.actions()[0])
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_F11:
            super().keyPressEvent(event)
        elif not event.isAutoRepeat() and (action := self.activeAction()):
            self.close()
            action.trigger()
