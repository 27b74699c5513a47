"""The gradebook's "Who is who" button, with the number of doubts that are waiting."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.records.identity import doubts
from floorsim.study.store import Store
from floorsim_ui.kit.widgets import button, label, restyle, row


class DoubtsBar(QWidget):
    opened = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._database = store.database
        self.waiting, self.open = label(wrap=True), button("Who is who…", self.opened.emit)
        self.setLayout(row((self.waiting, 1), self.open))

    def refresh(self) -> None:
        count = len(doubts.waiting(self._database))
        doubts_are = "1 doubt is" if count == 1 else f"{count:,} doubts are"
        self.waiting.setText(f"{doubts_are} waiting for your answer." if count else "")
        restyle(self.open, "look", "flagged" if count else "quiet")
