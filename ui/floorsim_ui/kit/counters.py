"""A field for a whole number within bounds."""

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QSpinBox

from floorsim.market import typed_text


class _Counter(QSpinBox):
    """A spin box that takes the digits of any keyboard, and shows plain ones in any locale."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        typed = typed_text.plain(text)
        return super().validate(typed, position - len(text) + len(typed))


def counter(name: str, least: int, most: int) -> QSpinBox:
    box = _Counter(minimum=least, maximum=most)
    box.setLocale(QLocale.c())
    box.setAccessibleName(name)
    box.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    box.setFixedWidth(54)
    return box
