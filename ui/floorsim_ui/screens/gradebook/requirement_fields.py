"""A field for a date and a chooser of cohorts, for setting a requirement and for filtering by one."""

from collections.abc import Iterable
from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit

from floorsim.storage.trainees import Trainee


class DayField(QDateEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.setDisplayFormat("d MMM yyyy")
        self.setMinimumWidth(124)

    def day(self) -> date:
        shown = self.date()
        return date(shown.year(), shown.month(), shown.day())

    def set_day(self, day: date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))


class CohortBox(QComboBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFixedWidth(170)

    @property
    def chosen(self) -> str:
        """The chosen cohort, or "" for everyone."""
        return self.currentData() or ""

    def offer(self, trainees: Iterable[Trainee], chosen: str) -> None:
        cohorts = {name.casefold(): name for name in (*(each.cohort for each in trainees), chosen) if name}
        self.clear()
        self.addItem("Everyone", "")
        for _, name in sorted(cohorts.items()):
            self.addItem(name, name)
        self.setCurrentIndex(self.findData(chosen))
