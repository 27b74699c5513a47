"""The form for a trainee's name, CRD number and firm."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from floorsim.storage.people.person import LONGEST_FIRM, Person
from floorsim.storage.trainees import LONGEST_NAME


class PersonForm(QWidget):
    entered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.name, self.crd, self.firm = (QLineEdit(maxLength=most) for most in (LONGEST_NAME, 30, LONGEST_FIRM))
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for title, box in (("Full name", self.name), ("CRD number", self.crd), ("Firm", self.firm)):
            box.setAccessibleName(title)
            box.returnPressed.connect(partial(self._go_on, box))
            form.addRow(title, box)

    def person(self) -> Person:
        return Person(self.name.text(), self.crd.text(), self.firm.text())

    def show_person(self, person: Person) -> None:
        for box, value in ((self.name, person.name), (self.crd, person.crd), (self.firm, person.firm)):
            box.setText(value)
            box.setCursorPosition(0)

    def _go_on(self, box: QLineEdit) -> None:
        """Enter visits each empty field before it sends the form."""
        boxes = (self.name, self.crd, self.firm)
        if empty := [each for each in boxes[boxes.index(box) + 1 :] if not each.text()]:
            empty[0].setFocus()
        else:
            self.entered.emit()
