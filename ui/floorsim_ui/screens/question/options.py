"""A question's answer sheet: options to choose or to rank, or numbers to give."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QPushButton, QSizePolicy, QWidget

from floorsim.tasks.question.item import AnswerForm, ItemView, Verdict, letter
from floorsim_ui.kit import notices
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.widgets import STRETCH, column, label, restyle, row


class OptionButton(QPushButton):
    """The button for one of a question's options. Its words wrap."""

    def __init__(self, number: int, text: str) -> None:
        super().__init__()
        self.setProperty("look", "option")
        self.setCheckable(True)
        self.setAccessibleName(f"{letter(number)}. {text}")
        self.mark, self.why = label(look="strong"), label(look="muted", wrap=True)
        name, words = label(letter(number), "accent"), label(text, "reading", wrap=True)
        name.setFixedWidth(16)
        self._row = row(name, (column(words, self.why, gap=3), 1), self.mark, gap=10, margins=(12, 11, 12, 11))
        self.setLayout(self._row)
        self.why.hide()
        self.reached = False  # by an arrow or Tab, and not pressed since
        for each in (name, words, self.why, self.mark):
            each.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.reached = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        super().focusInEvent(event)

    def sizeHint(self) -> QSize:
        return self._row.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._row.minimumSize()


class AnswerSheet(QWidget):
    """Draws a question's answer as it stands, and emits `answered` for each change that the trainee makes."""

    answered = Signal(str, str)  # the blank, and its text
    completed = Signal()  # Enter, with nothing more to fill in

    def __init__(self, view: ItemView) -> None:
        super().__init__()
        self._view = view
        self.options = [OptionButton(number, text) for number, text in enumerate(view.options, 1)]
        self.fields: list[QLineEdit] = []
        self.marks: list[QLabel] = []
        for number, option in enumerate(self.options, 1):
            option.clicked.connect(partial(self._pick, number))
        grid = QGridLayout()
        for number, name in enumerate(view.labels, 1):
            field, mark = text_field(name or "Your answer", longest=40, width=130), label(look="strong")
            field.setText(view.entered.get(str(number), ""))
            field.setObjectName("talk")
            field.setAlignment(Qt.AlignmentFlag.AlignRight)
            field.textEdited.connect(partial(self.answered.emit, str(number)))
            caption = label(name, "reading")
            pair = (field, caption) if view.form is AnswerForm.NUMBER else (caption, field)
            for place, widget in enumerate((*pair, mark)):
                grid.addWidget(widget, number, place)
            self.fields.append(field)
            self.marks.append(mark)
        grid.setHorizontalSpacing(12)
        grid.setColumnStretch(2, 1)
        self.setLayout(column(*self.options, grid, STRETCH))
        self.setFocusProxy((self.fields or self.options)[0])
        self.show_view(view)

    def show_view(self, view: ItemView) -> None:
        self._view = view
        picks = self._picks()
        for number, option in enumerate(self.options, 1):
            option.setChecked(number in picks)
            chosen = f"{picks.index(number) + 1}" if view.form is AnswerForm.ORDER and number in picks else "●"
            option.mark.setText(chosen if number in picks else "")
        if view.verdict:
            self._show_verdict(view.verdict)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A letter or a digit picks an option. Enter picks one reached by keyboard, or else moves on."""
        typed = event.text().upper()
        names = [(letter(number), str(number)) for number in range(1, len(self.options) + 1)]
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            here = next((n for n, field in enumerate(self.fields[:-1]) if field.hasFocus()), None)
            if reached := [x for x in self.options if x.hasFocus() and x.reached and not x.isChecked()]:
                reached[0].click()
            elif here is None:
                self.completed.emit()
            else:
                self.fields[here + 1].setFocus(Qt.FocusReason.TabFocusReason)
        elif picked := next((option for option, pair in zip(self.options, names, strict=True) if typed in pair), None):
            picked.setFocus()
            picked.click()
        else:
            super().keyPressEvent(event)

    def _picks(self) -> list[int]:
        return [int(number) for number in self._view.entered.get("", "").split()]

    def _pick(self, number: int, _checked: bool = False) -> None:
        self.options[number - 1].reached = False
        picks = self._picks()
        kept = [] if self._view.form is AnswerForm.CHOICE else [each for each in picks if each != number]
        self.answered.emit("", " ".join(map(str, kept if number in picks else [*kept, number])))

    def _show_verdict(self, verdict: Verdict) -> None:
        picks = self._picks()
        for number, (shown, option) in enumerate(zip(self.options, verdict.item.options, strict=True), 1):
            good, mark = _marked(option.rank, option.right, picks.index(number) + 1 if number in picks else 0)
            notices.show(shown.mark, mark, "buy" if good else "sell")
            restyle(shown, "verdict", "good" if good else "bad" if mark else "plain")
            shown.why.setText(option.why)
            shown.why.setVisible(bool(option.why) and not option.right)
            shown.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            shown.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        for number, (field, note, cell) in enumerate(zip(self.fields, self.marks, verdict.item.cells, strict=True), 1):
            good = verdict.right[str(number)]
            field.setReadOnly(True)
            notices.show(note, "✓" if good else f"✗ {cell.answer}", "buy" if good else "sell")


def _marked(rank: int | None, right: bool, place: int) -> tuple[bool, str]:
    """Whether an option is shown as good, and its mark. `place` is its place among the trainee's picks, or 0."""
    if rank and place == rank:
        return True, f"✓ {rank}"
    if rank:
        return False, f"✗ {rank}, not {place}" if place else f"✗ {rank}"
    if right:
        return True, "✓" if place else "✓ right answer"
    return False, "✗" if place else ""
