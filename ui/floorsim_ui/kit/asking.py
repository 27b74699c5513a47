"""Questions that the window puts before it does something that is hard to take back."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from floorsim.files.errors import InputError
from floorsim.storage.disk import saving
from floorsim.storage.disk.faults import StorageError
from floorsim_ui.kit.widgets import STRETCH, button, column, label, row

_WIDTH = 520  # pixels
_MOST_NAMED = 5


class Confirmation(QDialog):
    """Asks a question, with Cancel and a button labelled `deed`. With a `field` it takes a line of text too.

    It opens at once. The action is given that text; if it raises InputError or StorageError, the dialog shows why and
    stays open.
    """

    def __init__(self, parent: QWidget, text: str, deed: str, action: Callable[[str], object], field: str = "") -> None:
        super().__init__(parent.window())
        self.setWindowTitle("floorsim")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._action = action
        self.question, self.error = label(text, wrap=True), label(look="bad", wrap=True)
        self.entry, title = QLineEdit(), label(field, "muted")
        self.entry.setAccessibleName(field)
        self.yes, self.no = button(deed, self._go_ahead, "primary"), button("Cancel", self.reject)
        layout = column(self.question, title, self.entry, self.error, row(STRETCH, self.yes, self.no), gap=10)
        layout.setContentsMargins(20, 18, 20, 16)
        self.setLayout(layout)
        self._column = layout
        self.error.hide()
        for widget in (title, self.entry):
            widget.setVisible(bool(field))
        (self.yes if field else self.no).setDefault(True)
        (self.entry if field else self.no).setFocus()
        self._fit()
        self.open()

    def add(self, widget: QWidget) -> None:
        """Put one more input below the question."""
        self._column.insertWidget(1, widget)
        widget.show()
        self._fit()

    def _go_ahead(self) -> None:
        try:
            self._action(self.entry.text())
        except (InputError, StorageError) as error:
            self.error.setText(str(error))
            self.error.show()
            self._fit()
        else:
            self.accept()

    def _fit(self) -> None:
        self.setMinimumWidth(_WIDTH)
        self.resize(_WIDTH, self.heightForWidth(_WIDTH))


def confirm(parent: QWidget, text: str, deed: str, action: Callable[[], object]) -> Confirmation:
    """Ask for a yes before an action."""
    return Confirmation(parent, text, deed, lambda _text: action())


def with_reason(parent: QWidget, text: str, deed: str, action: Callable[[str], object]) -> Confirmation:
    """Ask for a yes and a reason before an action, which is given the reason."""
    return Confirmation(parent, text, deed, action, "The reason, which the record will show")


def before_replacing(parent: QWidget, paths: Iterable[Path], save: Callable[[bool], object]) -> None:
    """Save, after a yes if any of the files is there. `save` is told whether it may replace them."""
    there = saving.existing(paths)
    if not there or any(map(saving.is_saved_work, there)):  # which saving then refuses
        save(False)
        return
    names = [f'"{path.name}"' for path in there[:_MOST_NAMED]]
    if len(there) > _MOST_NAMED:
        names.append(f"{len(there) - _MOST_NAMED:,} more")
    if len(there) == 1:
        text = f"{names[0]} is already in that folder. Replace it?"
    else:
        text = f"{', '.join(names[:-1])} and {names[-1]} are already in that folder. Replace them?"
    confirm(parent, text, "Replace", lambda: save(True))
