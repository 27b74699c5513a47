"""The gradebook's Details tab: corrects a trainee, removes one, or merges two."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from floorsim.records.identity import corrections
from floorsim.records.identity.person import describe, details_of
from floorsim.storage.trainees import Trainee
from floorsim.study.store import Store
from floorsim_ui.kit import asking
from floorsim_ui.kit.notices import report
from floorsim_ui.kit.widgets import STRETCH, button, column, holder, label, row
from floorsim_ui.screens.people.doubts_tab import ask_to_merge
from floorsim_ui.screens.people.person_form import PersonForm
from floorsim_ui.screens.people.trainee_chooser import TraineeChooser

_MERGING = "If one person is listed twice, merge this record into the other. A merge can be undone."


class DetailsTab(QWidget):
    changed = Signal(int, str)  # the trainee to show next, and the news

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._database, self.trainee = store.database, store.trainee
        self._everyone: Sequence[Trainee] = ()
        self.notice, self.form = label(wrap=True), PersonForm(with_cohort=True)
        self.save = button("Save these details", lambda: report(self.notice, self._save))
        self.remove = button("Remove from the class…", self._ask_to_remove)
        self.form.entered.connect(self.save.click)
        self.twin = TraineeChooser("The same person as")
        self.merge = button("Merge into that one…", lambda: report(self.notice, self._ask_to_merge))
        self.twin.currentIndexChanged.connect(lambda index: self.merge.setEnabled(index >= 0))
        self._merging = holder(column(label(_MERGING, "muted", wrap=True), row((self.twin, 1), self.merge)))
        buttons = row(self.save, STRETCH, self.remove)
        self.setLayout(column(self.form, buttons, self._merging, self.notice, STRETCH, gap=14))

    def show_trainee(self, trainee: Trainee, everyone: Sequence[Trainee]) -> None:
        self.trainee, self._everyone = trainee, everyone
        self.notice.clear()
        self.form.show_person(details_of(trainee))
        self.remove.setVisible(corrections.removable(self._database, trainee))
        if self.isVisible():
            self._offer_others()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._offer_others()

    def _offer_others(self) -> None:
        """List the trainees to merge into. This is done only while the tab is visible, as a class may be large."""
        others = [each for each in self._everyone if each.id != self.trainee.id and each.local == self.trainee.local]
        self.twin.offer(others)
        self.merge.setEnabled(False)
        self._merging.setVisible(bool(others))

    def _save(self) -> None:
        self.changed.emit(self.trainee.id, corrections.correct(self._database, self.trainee.id, self.form.person()))

    def _ask_to_merge(self) -> None:
        into = self.twin.currentData()
        ask_to_merge(self, self._database, self.trainee.id, into, lambda news: self.changed.emit(into, news))

    def _ask_to_remove(self) -> None:
        trainee = self.trainee

        def remove() -> None:
            self.changed.emit(trainee.id, corrections.remove(self._database, trainee.id))

        asking.confirm(self, f"Remove {describe(trainee)} from the class? No work is on record.", "Remove", remove)
