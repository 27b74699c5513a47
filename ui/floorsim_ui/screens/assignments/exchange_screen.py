"""Files for a firm's own systems: questions as Moodle XML and GIFT, and results as xAPI statements."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from floorsim.records.exports import xapi
from floorsim.records.moodle.export_questions import MOST_DRAWS
from floorsim_ui.kit import prose
from floorsim_ui.kit.counters import counter
from floorsim_ui.kit.widgets import STRETCH, Panel, button, chooser, column, label, page, row

_OUT = "For Moodle's question bank, or any system that reads its formats. Drills on the floor cannot go."
_IN = "Choices, true or false, numbers and matchings go into your library, with a playlist of them."
_RESULTS = (
    "A statement for each task, assignment and exam, in a file for a learning record store. Nothing is sent. "
    "Its ids are made under your firm's web address."
)


class ExchangeScreen(QWidget):
    home_wanted = Signal()
    questions_wanted = Signal(str)  # in this format
    gift_wanted = Signal()
    statements_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.home, self.notice = button("Home", self.home_wanted.emit), label(wrap=True)
        self.whose, self.draws = (
            chooser("Which questions", ["floorsim's questions", "My own questions"]),
            counter("Sets of numbers", 1, MOST_DRAWS),
        )
        self.moodle = button("Save as Moodle XML…", partial(self.questions_wanted.emit, "moodle"))
        self.gift = button("Save as GIFT…", partial(self.questions_wanted.emit, "gift"))
        self.read_gift = button("Import a GIFT file…", self.gift_wanted.emit)
        self.address = QLineEdit(placeholderText=xapi.HOME)
        self.address.setAccessibleName("Your firm's web address")
        self.statements = button("Save xAPI statements…", self.statements_wanted.emit)
        self.notes = prose.Page("What the format could not hold")
        which = row(self.whose, self.draws, label("sets of numbers"), STRETCH)
        panels = (
            Panel(
                title, column(label(about, "muted", wrap=True), *items, STRETCH, row(*ways, STRETCH), gap=10), margin=14
            )
            for title, about, items, ways in (
                ("Questions out", _OUT, (which,), (self.moodle, self.gift)),
                ("Questions in", _IN, (), (self.read_gift,)),
                ("Results out", _RESULTS, (self.address,), (self.statements,)),
            )
        )
        told = Panel("What came of it", column(self.notice, (self.notes, 1), gap=8), margin=14)
        body = column(row(*((each, 1) for each in panels), gap=10), (told, 1), gap=10)
        self.setLayout(page("Moodle, GIFT and xAPI", self.home, body))

    def show_notes(self, notes: list[str] | tuple[str, ...]) -> None:
        self.notes.write(map(prose.paragraph, notes))
