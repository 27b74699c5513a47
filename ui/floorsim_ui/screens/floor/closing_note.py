"""A situation's closing note, as a strip across its debrief."""

from PySide6.QtWidgets import QWidget

from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import Panel, column, label, row


class ClosingNote(QWidget):
    """The note's first paragraph leads, and the rest stands beside it."""

    def __init__(self) -> None:
        super().__init__()
        self.lead, self.rest = label(look="strong", wrap=True), label(wrap=True)
        words = row(Icon("gavel", "gold", 28), (self.lead, 2), (self.rest, 3), gap=Space.XL)
        self.setLayout(column(Panel("", words, margin=Space.M)))
        self.hide()

    def write(self, note: str) -> None:
        lead, _, rest = note.strip().partition("\n\n")
        self.lead.setText(" ".join(lead.split()))
        self.rest.setText(" ".join(rest.split()))
        self.rest.setVisible(bool(rest))
        self.offer(True)

    def offer(self, is_wanted: bool) -> None:
        """Show the note if it is wanted, and there is one."""
        self.setVisible(is_wanted and bool(self.lead.text()))
