"""The gradebook's way to "Who is who", which says when doubts are waiting there."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.storage.store import Store
from floorsim_ui.kit.widgets import button, label, row


class DoubtsBar(QWidget):
    opened = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.waiting, self.open = label(wrap=True), button("Who is who…", self.opened.emit)
        self.setLayout(row((self.waiting, 1), self.open))

    def refresh(self) -> None:
        self.waiting.clear()
