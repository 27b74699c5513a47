"""Files for a firm's own systems: questions as Moodle XML and GIFT, and results as xAPI statements."""

from PySide6.QtWidgets import QWidget

from floorsim.records.exports import xapi
from floorsim.records.moodle.export_questions import MOST_DRAWS
from floorsim_ui.kit import prose
from floorsim_ui.kit.fields import counter, text_field
from floorsim_ui.kit.widgets import STRETCH, Item, Panel, button, chooser, column, label, page, row

_OUT = "For Moodle's question bank, or any system that reads its formats. Drills on the floor cannot go."
_IN = "Choices, true or false, numbers and matchings go into your library, with a playlist of them."
_RESULTS = (
    "A statement for each task, assignment and exam, in a file for a learning record store. Nothing is sent. "
    "Its ids are made under your firm's web address."
)


class ExchangeScreen(QWidget):
    """A panel for each kind of file, above the notes on what the last file could not hold."""

    def __init__(self) -> None:
        super().__init__()
        self.notice = label(wrap=True)
        self.whose = chooser("Which questions", ["floorsim's questions", "My own questions"])
        self.draws = counter("Sets of numbers", 1, MOST_DRAWS)
        self.moodle, self.gift = button("Save as Moodle XML…"), button("Save as GIFT…")
        self.read_gift = button("Import a GIFT file…")
        self.address = text_field("Your firm's web address", placeholder=xapi.HOME)
        self.statements = button("Save xAPI statements…")
        self.notes = prose.Page("What the format could not hold")
        which = row(self.whose, self.draws, label("sets of numbers"), STRETCH)
        panels = (
            _panel("Questions out", _OUT, [which], self.moodle, self.gift),
            _panel("Questions in", _IN, [], self.read_gift),
            _panel("Results out", _RESULTS, [self.address], self.statements),
        )
        told = Panel("What came of it", column(self.notice, (self.notes, 1), gap=8), margin=14)
        body = column(row(*((each, 1) for each in panels), gap=10), (told, 1), gap=10)
        self.setLayout(page("Moodle, GIFT and xAPI", body))

    def show_notes(self, notes: list[str] | tuple[str, ...]) -> None:
        self.notes.write(map(prose.paragraph, notes))


def _panel(title: str, about: str, inputs: list[Item], *buttons: Item) -> Panel:
    body = column(label(about, "muted", wrap=True), *inputs, STRETCH, row(*buttons, STRETCH), gap=10)
    return Panel(title, body, margin=14)
