"""The About box: the version, where work is kept, the disclaimers and the licence notices."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from floorsim.version import __version__
from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.text.prose import Page
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, label, row
from floorsim_ui.plain_text import licences
from floorsim_ui.screens.home.home_screen import DISCLAIMER

_LABELLED = (
    'Where the documents allow two readings, floorsim picks one and marks it "house". '
    "Its readings, lessons and answers are model-labelled; no exchange has reviewed them."
)


class About(Dialog):
    def __init__(self, parent: QWidget, data: Path) -> None:
        super().__init__(parent, "About floorsim")
        self.resize(900, 570)
        self._notices = licences.notices()
        self.folder = QLineEdit(str(data.absolute()), readOnly=True)
        self.folder.setAccessibleName("Data folder")
        self.names, self.notice = QListWidget(), Page("Licence notice")
        self.names.setAccessibleName("Software that floorsim uses")
        self.names.setFixedWidth(220)
        self.names.setSpacing(3)
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.names.addItems([f"{each.name} {each.version}".strip() for each in self._notices])
        self.names.currentRowChanged.connect(self._show)
        self.names.setCurrentRow(0)
        self.leave = button("Close", self.accept, "primary")
        icon = label()
        icon.setPixmap(parent.windowIcon().pixmap(56))
        tagline = label("A trainer for options floor brokers.", "muted")
        name = column(label(f"floorsim {__version__}", "title"), tagline, gap=0)
        whole = column(
            row(icon, name, STRETCH, gap=14),
            label(f"{DISCLAIMER} {_LABELLED}", wrap=True),
            row(label("Your work is saved in"), (self.folder, 1)),
            (Panel("Licence notices", row(self.names, (self.notice, 1), gap=12), margin=10), 1),
            row(STRETCH, self.leave),
            gap=10,
            margins=(16, 16, 16, 16),
        )
        self.setLayout(whole)
        self.names.setFocus()

    def _show(self, number: int) -> None:
        notice = self._notices[number]
        self.notice.setPlainText(f"{notice.title}\n\n{notice.text}")
