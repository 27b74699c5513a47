"""A screen whose type and rows grow by a step in a tall window, so that it fills a large display."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QListWidget, QWidget

from floorsim_ui.kit.digest import Digest
from floorsim_ui.kit.table import Table
from floorsim_ui.kit.widgets import restyle

TALL = 900  # pixels
_GROWING = (QLabel, QAbstractButton, QComboBox, QLineEdit, QListWidget, Digest)


class GrowingScreen(QWidget):
    def resizeEvent(self, event: QResizeEvent) -> None:
        tall = self.height() >= TALL
        if tall == bool(self.property("tall")):
            return
        self.setProperty("tall", tall)
        for each in self.findChildren(QWidget):
            if isinstance(each, Table):
                each.enlarge(tall)
            elif isinstance(each, _GROWING):
                restyle(each, "tall", tall)
                each.updateGeometry()
