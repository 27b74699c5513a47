"""The sheet that Ctrl+/ opens over any screen: the sizes, motion, sounds and the keys."""

from PySide6.QtWidgets import QWidget

from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, row
from floorsim_ui.screens.settings.comfort import Comfort
from floorsim_ui.screens.settings.keys import KeySheet
from floorsim_ui.screens.settings.preferences import Preferences


class SettingsDialog(Dialog):
    def __init__(self, parent: QWidget, now: Preferences) -> None:
        super().__init__(parent, "Settings and keys")
        self.resize(1040, 580)
        self.comfort, self.keys = Comfort(), KeySheet()
        self.comfort.show_preferences(now)
        sizes = Panel("Size, motion and sound", (self.comfort, 1), margin=Space.L)
        panels = row((sizes, 4), (Panel("Keys", self.keys, margin=Space.L), 5), gap=Space.M)
        close = row(STRETCH, button("Close", self.accept, "primary"))
        self.setLayout(column((panels, 1), close, gap=Space.M, margins=(Space.M, Space.M, Space.M, Space.M)))
