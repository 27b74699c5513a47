"""What a finished task did to a rating, in one line."""

from PySide6.QtWidgets import QWidget

from floorsim.study.rating import wording
from floorsim.study.rating.ratings import RatingChange
from floorsim_ui.kit import notices
from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import label, row


class RatingChip(QWidget):
    """It is hidden until it is shown a change."""

    def __init__(self) -> None:
        super().__init__()
        self._arrow = Icon("trending-up")
        self.skill, self.rating, self.gain = label(look="aside"), label(look="strong"), label()
        self.note = label(look="small")
        parts = self._arrow, self.skill, self.rating, self.gain, self.note
        self.setLayout(row(*parts, gap=Space.S, margins=(0, 0, Space.S, 0)))
        self.setToolTip(f"<qt>{wording.METHOD}</qt>")
        self.hide()

    def show_change(self, change: RatingChange | None) -> None:
        """Show a change or, with None, that a task which was dealt as rated did not count."""
        tone = "sell" if change and change.gain < 0 else "buy"
        self._arrow.show_icon("trending-down" if tone == "sell" else "trending-up", tone)
        self._arrow.setVisible(change is not None)
        self.skill.setText(f"{change.skill.title} rating" if change else "This attempt is not rated")
        notices.show_or_hide(self.rating, str(change.after) if change else "", "strong")
        notices.show_or_hide(self.gain, wording.signed(change.gain) if change else "", tone)
        notices.show_or_hide(self.note, "? is provisional" if change and change.after.provisional else "", "small")
        self.show()
