"""The three levels of realism as a row of buttons."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.sim.situations.realism import Realism
from floorsim_ui.kit.widgets import button, exclusive, label, row


class RealismChoice(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.buttons = {level: button(level.label, partial(self.chosen.emit, level)) for level in Realism}
        exclusive(self, self.buttons.values())
        for level, each in self.buttons.items():
            each.setAccessibleName(f"{level.label} realism")
            each.setToolTip(level.summary)
        self.setLayout(row(label("Realism", "strong"), *self.buttons.values()))

    def show_level(self, level: Realism) -> None:
        self.buttons[level].setChecked(True)
