"""A drop-down list of cohorts, for setting a requirement and for filtering by one."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox

from floorsim.storage.trainees import Trainee
from floorsim_ui.kit.zoom import ZoomedSize


class CohortBox(QComboBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        ZoomedSize(self, width=170)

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
