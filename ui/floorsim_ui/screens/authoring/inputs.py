"""The control for each kind of field."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from floorsim.authoring.forms.fields import Choice, Copy, Field, Text, YesNo
from floorsim_ui.kit.zoom import ZoomedSize

Changed = Callable[[object], None]
_LINE_HEIGHT = 19
_POPUP_WIDTH = 620


class UndoKeyFilter(QObject):
    """Stops a text box from taking the keys for undo and redo, which belong to the whole screen."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y)
            and Qt.KeyboardModifier.ControlModifier in event.modifiers()
        )


class Picker(QComboBox):
    """A combo box that can be narrower than its longest choice, and that ignores the mouse wheel."""

    def __init__(self, labels: list[str], values: list[Any], current: int, changed: Changed) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(20)
        self.setPlaceholderText("Choose…")
        self.addItems(labels)
        self.setCurrentIndex(current)
        self.activated.connect(lambda index: changed(values[index]))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, _POPUP_WIDTH))
        super().showPopup()


def control(field: Field, value: Any, changed: Changed) -> QWidget:
    """Make the control for a field. It calls `changed` with each new value, or with None for the default."""
    if isinstance(field, Text):
        return _text(field, value, changed)
    if isinstance(field, YesNo):
        box = QCheckBox(field.label)
        box.setChecked(field.default if value is None else bool(value))
        box.clicked.connect(lambda on: changed(None if on == field.default else on))
        return box
    if isinstance(field, Choice):
        chosen = field.default if value is None else str(value)
        choices = dict(field.choices)
        if chosen:
            choices.setdefault(chosen, chosen)
        values = [key or None for key in choices]
        current = list(choices).index(chosen) if chosen in choices else -1
        return Picker(list(choices.values()), values, current, changed)
    assert isinstance(field, Copy)
    offers, labels = list(field.offers), [field.name(each) for each in field.offers]
    if value is not None and value not in offers:
        offers, labels = [value, *offers], [f"{field.name(value)} (the copy kept here)", *labels]
    picker = Picker(labels, [*offers], -1 if value is None else offers.index(value), changed)
    picker.setPlaceholderText("Choose…" if offers else "Your library has none yet")
    return picker


def _text(field: Text, value: Any, changed: Changed) -> QWidget:
    def typed(text: str) -> None:
        changed(field.stored(text) if text.strip() else None)

    shown = "" if value is None else field.shown(value)
    if field.lines == 1:
        line = QLineEdit(shown)
        line.setCursorPosition(0)
        line.setPlaceholderText(field.hint)
        line.textEdited.connect(typed)
        return line
    lines = QPlainTextEdit(shown)
    lines.setPlaceholderText(field.hint)
    lines.setTabChangesFocus(True)
    ZoomedSize(lines, height=field.lines * _LINE_HEIGHT + 14)
    lines.textChanged.connect(lambda: typed(lines.toPlainText()))
    return lines
