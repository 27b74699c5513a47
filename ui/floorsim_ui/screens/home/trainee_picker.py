"""Who is working: a list of this machine's trainees, and a box to add one or to change a name."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QLineEdit, QWidget

from floorsim.files.errors import InputError
from floorsim.storage import trainees
from floorsim.storage.disk.faults import StorageError
from floorsim.study.store import Store
from floorsim_ui.kit.widgets import STRETCH, button, column, label, row

_ADD, _RENAME = "Add a trainee…", "Change this name…"


class NameDialog(QDialog):
    """Asks for a name, and gives it to `keep`. If that raises an error, the dialog shows it and stays open."""

    def __init__(self, parent: QWidget, title: str, name: str, keep: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title.rstrip("…"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)
        self._keep = keep
        self.name, self.error = QLineEdit(name, maxLength=trainees.LONGEST_NAME), label(look="bad", wrap=True)
        self.name.setAccessibleName("Name")
        self.name.selectAll()
        self.save = button("Save", self._save, "primary")
        self.save.setDefault(True)
        whole = column(label("Name"), self.name, self.error, row(STRETCH, button("Cancel", self.reject), self.save))
        whole.setContentsMargins(16, 16, 16, 16)
        self.setLayout(whole)

    def _save(self) -> None:
        try:
            self._keep(self.name.text())
        except (InputError, StorageError) as error:
            self.error.setText(str(error))
        else:
            self.accept()


class TraineePicker(QObject):
    chosen = Signal(int)

    def __init__(self, box: QComboBox, store: Store) -> None:
        super().__init__(box)
        self._box, self._store = box, store
        box.activated.connect(self._picked)

    def refresh(self) -> None:
        if self._store.trainee.id != self._store.who:
            self._follow_merge()
        box = self._box
        box.clear()
        for trainee in self._store.trainees.all(local=True):
            box.addItem(trainee.name, trainee.id)
        box.insertSeparator(box.count())
        box.addItems([_ADD, _RENAME])
        box.setCurrentIndex(box.findData(self._store.who))

    def _follow_merge(self) -> None:
        """Switch to the trainee into whom the current one was merged, perhaps by a command or an import."""
        from floorsim.records.ownership import filing  # Home opens without it

        filing.refile(self._store.database)
        self.chosen.emit(self._store.trainee.id)

    def _picked(self) -> None:
        who, text = self._box.currentData(), self._box.currentText()
        if who is not None:
            self.chosen.emit(who)
            return
        self.refresh()
        name, keep = ("", self._add) if text == _ADD else (self._store.trainee.name, self._rename)
        NameDialog(self._box, text, name, keep).open()

    def _add(self, name: str) -> None:
        self.chosen.emit(self._store.trainees.add(name).id)

    def _rename(self, name: str) -> None:
        from floorsim.records.identity import corrections  # Home opens without it

        corrections.rename(self._store.database, self._store.who, name)
        self.chosen.emit(self._store.who)
