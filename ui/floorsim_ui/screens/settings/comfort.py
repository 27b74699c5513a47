"""The size of text and of the window, motion and sounds. The Settings screen and the Ctrl+/ sheet show these."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QComboBox, QWidget

from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, chooser, column, label, row
from floorsim_ui.screens.settings import preferences
from floorsim_ui.screens.settings.preferences import Preferences


class Comfort(QWidget):
    """Emits `chosen` at each change, so that it applies at once."""

    chosen = Signal(dict)  # some of the fields of `Preferences`

    def __init__(self) -> None:
        super().__init__()
        self.text = _percents("Size of reading text", preferences.TEXT_SIZES)
        self.zoom = _percents("Size of the whole window", preferences.ZOOMS)
        self.still, self.mute = QCheckBox("Turn motion off"), QCheckBox("Mute the sounds")
        sizes = (self.text.currentIndexChanged, self.zoom.currentIndexChanged)
        for signal in (*sizes, self.still.toggled, self.mute.toggled):
            signal.connect(self._choose)
        rows = (
            setting(
                "type", "Reading text", "Lessons, questions, rulings and the coach. It changes at once.", self.text
            ),
            setting(
                "zoom-in", "The whole window", "From the next start. A screen that no longer fits scrolls.", self.zoom
            ),
            setting("wind", "Motion", 'With it off, the crowd is still, and speaks when you say "wait".', self.still),
            setting("bell", "Sounds", "A fill, a call by the Official, and the bell.", self.mute),
        )
        self.setLayout(column(*((each, 1) for each in rows), gap=0))

    def show_preferences(self, now: Preferences) -> None:
        with QSignalBlocker(self):
            self.text.setCurrentIndex(self.text.findData(now.text))
            self.zoom.setCurrentIndex(self.zoom.findData(now.zoom))
            self.still.setChecked(not now.motion)
            self.mute.setChecked(not now.sounds)

    def _choose(self) -> None:
        sizes = {"text": self.text.currentData(), "zoom": self.zoom.currentData()}
        self.chosen.emit(sizes | {"motion": not self.still.isChecked(), "sounds": not self.mute.isChecked()})


def setting(icon: str, title: str, about: str, control: QWidget) -> QBoxLayout:
    """One line of a page of settings."""
    words = column(STRETCH, label(title, "strong"), label(about, "muted", wrap=True), STRETCH, gap=2)
    return row(Icon(icon, pixels=24), (words, 1), control, gap=Space.L, margins=(0, Space.XS, 0, Space.XS))


def _percents(name: str, choices: tuple[int, ...]) -> QComboBox:
    box = chooser(name)
    for percent in choices:
        box.addItem(f"{percent}%", percent)
    return box
