"""A puzzle's answer sheet: one field for each blank and, once it is handed in, the right answer beside it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from floorsim.tasks.puzzle.blanks import Unit
from floorsim.tasks.puzzle.view import PuzzleView
from floorsim_ui.kit import notices
from floorsim_ui.kit.widgets import label
from floorsim_ui.plain_text import puzzle_text

_LOOKS = {True: "good", False: "bad", None: "muted"}  # by whether the answer is correct; None if it is disputed


class Blanks(QWidget):
    """A row for each of a puzzle's blanks: its label, its field and its mark."""

    answered = Signal(str, str)  # the blank, and its text
    completed = Signal()  # Enter in the last field

    def __init__(self, view: PuzzleView) -> None:
        super().__init__()
        self.fields: dict[str, QLineEdit | QComboBox] = {}
        self.marks: dict[str, QLabel] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        widest = max(self.fontMetrics().horizontalAdvance(blank.label) for blank in view.blanks) + 8
        for number, blank in enumerate(view.blanks):
            entered, field = view.entered.get(blank.key, ""), QComboBox() if blank.choices else QLineEdit()
            if isinstance(field, QComboBox):
                field.setPlaceholderText("choose")
                field.addItems(blank.choices)
                field.setCurrentIndex(field.findText(entered))
                field.currentTextChanged.connect(partial(self.answered.emit, blank.key))
            else:
                field.setText(entered)
                field.setMaxLength(20)
                field.setPlaceholderText("price" if blank.unit is Unit.PRICE else "none")
                field.setFixedWidth(84)
                field.setAlignment(Qt.AlignmentFlag.AlignRight)
                field.textEdited.connect(partial(self.answered.emit, blank.key))
            field.setAccessibleName(blank.label)
            self.fields[blank.key], self.marks[blank.key] = field, label(wrap=True)
            name = label(blank.label, wrap=True)
            name.setMaximumWidth(widest)  # it wraps only where the panel is too narrow
            grid.addWidget(name, number, 0)
            grid.addWidget(field, number, 1, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self.marks[blank.key], number, 2)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(len(view.blanks), 1)
        self.show_view(view)

    def show_view(self, view: PuzzleView) -> None:
        for blank in view.blanks:
            self.fields[blank.key].setEnabled(blank.applies(view.entered) and not view.result)
            if view.result:
                mark = view.result.marks[blank.key]
                self.marks[blank.key].setMinimumWidth(90 if blank.choices else 0)
                notices.show(self.marks[blank.key], puzzle_text.mark(blank, mark), _LOOKS[mark.correct])

    def texts(self) -> dict[str, str]:
        return {
            key: field.currentText() if isinstance(field, QComboBox) else field.text()
            for key, field in self.fields.items()
            if field.isEnabled()
        }

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter goes down the sheet, as it does in a spreadsheet."""
        open_fields = [field for field in self.fields.values() if field.isEnabled()]
        here = next((n for n, field in enumerate(open_fields) if field.hasFocus()), None)
        if here is None or event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif here + 1 < len(open_fields):
            open_fields[here + 1].setFocus(Qt.FocusReason.TabFocusReason)
        else:
            self.completed.emit()
