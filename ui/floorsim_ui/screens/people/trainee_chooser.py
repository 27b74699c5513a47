"""A list from which to choose a trainee."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox

from floorsim.records.identity.person import describe
from floorsim.storage.trainees import Trainee


class TraineeChooser(QComboBox):
    """A drop-down list in which each item's data is the trainee's number."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(f"{name}…")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def offer(self, trainees: Iterable[Trainee], chosen: int | None = None) -> None:
        self.clear()
        for trainee in trainees:
            self.addItem(labelled(trainee), trainee.id)
        self.setCurrentIndex(-1 if chosen is None else self.findData(chosen))


def labelled(trainee: Trainee) -> str:
    """Describe a trainee, with the number that tells apart two records whose details are the same."""
    where = ", on this machine" if trainee.local else ""
    return f"{describe(trainee)}, no. {trainee.id}{where}"
