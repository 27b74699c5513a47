"""The gradebook's Details tab: corrects a trainee, removes one, or merges two."""

from collections.abc import Sequence

from msgspec import structs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from floorsim.storage.people import enrolment
from floorsim.storage.people.person import Person, checked
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee
from floorsim_ui.kit.file_choice import report
from floorsim_ui.kit.widgets import STRETCH, button, chooser, column, holder, label, row
from floorsim_ui.records.person_form import PersonForm

_MERGING = "If one person is listed twice, move this one's work to the other."


class DetailsTab(QWidget):
    changed = Signal(int, str)  # the trainee to show next, and the news

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self.trainee = store, store.trainee
        self.notice, self.form = label(wrap=True), PersonForm()
        self.save = button("Save these details", lambda: report(self.notice, self._save))
        self.remove = button("Remove from the class", lambda: report(self.notice, self._remove))
        self.form.entered.connect(self.save.click)
        self.twin = chooser("The same person as")
        self.twin.setPlaceholderText("The same person as…")
        self.twin.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.merge = button("Merge into that one", lambda: report(self.notice, self._merge))
        self.twin.currentIndexChanged.connect(lambda index: self.merge.setEnabled(index >= 0))
        self._merging = holder(column(label(_MERGING, "muted", wrap=True), row((self.twin, 1), self.merge)))
        buttons = row(self.save, STRETCH, self.remove)
        self.setLayout(column(self.form, buttons, self._merging, self.notice, STRETCH, gap=14))

    def show_trainee(self, trainee: Trainee, everyone: Sequence[Trainee]) -> None:
        self.trainee = trainee
        self.notice.clear()
        self.form.show_person(Person(trainee.name, trainee.crd, trainee.firm))
        self.twin.clear()
        for other in everyone:
            if other.id != trainee.id and not other.local:
                self.twin.addItem(", ".join(filter(None, (other.name, other.crd, other.firm))), other.id)
        self.merge.setEnabled(False)
        self.remove.setVisible(not (trainee.local or self._store.of(trainee.id).recent(1)))
        self._merging.setVisible(not trainee.local and self.twin.count() > 0)

    def _save(self) -> None:
        person = checked(self.form.person())
        self._store.trainees.save(structs.replace(self.trainee, **structs.asdict(person)))
        self.changed.emit(self.trainee.id, f"Saved the details of {person.name}.")

    def _merge(self) -> None:
        enrolment.merge(self._store, self.trainee.id, self.twin.currentData())
        self.changed.emit(self.twin.currentData(), f"Merged {self.trainee.name}.")

    def _remove(self) -> None:
        enrolment.remove(self._store, self.trainee)
        self.changed.emit(self.trainee.id, f"Removed {self.trainee.name} from the class.")
