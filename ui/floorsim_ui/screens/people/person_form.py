"""The form for a trainee's name, CRD number and firm, with a cohort if the instructor fills it in."""

from functools import partial

from msgspec import structs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from floorsim.records.identity.person import LONGEST_FIRM, Person
from floorsim.storage.trainees import LONGEST_NAME


class PersonForm(QWidget):
    entered = Signal()

    def __init__(self, *, with_cohort: bool = False) -> None:
        super().__init__()
        self.name, self.crd, self.firm = (QLineEdit(maxLength=most) for most in (LONGEST_NAME, 30, LONGEST_FIRM))
        self.cohort = QLineEdit(maxLength=LONGEST_FIRM)
        fields = {"Full name": self.name, "CRD number": self.crd, "Firm": self.firm}
        if with_cohort:
            fields["Cohort"] = self.cohort
        self._boxes = list(fields.values())
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for title, box in fields.items():
            box.setObjectName("talk")
            box.setAccessibleName(title)
            box.returnPressed.connect(partial(self._on_enter, box))
            form.addRow(title, box)

    def person(self) -> Person:
        return Person(self.name.text(), self.crd.text(), self.firm.text(), self.cohort.text())

    def show_person(self, person: Person) -> None:
        for box, value in zip(self._boxes, structs.astuple(person), strict=False):
            box.setText(value)
            box.setCursorPosition(0)

    def _on_enter(self, box: QLineEdit) -> None:
        """Move to the next empty field, or send the form if no later field is empty."""
        boxes = self._boxes
        if empty := [each for each in boxes[boxes.index(box) + 1 :] if not each.text()]:
            empty[0].setFocus()
        else:
            self.entered.emit()
