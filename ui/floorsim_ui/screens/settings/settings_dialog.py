"""The dialog of settings: the size of text and of the window, motion, and the sheet of keys."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.asking import Dialog
from floorsim_ui.kit.widgets import STRETCH, Panel, button, chooser, column, label, row
from floorsim_ui.screens.settings import preferences
from floorsim_ui.screens.settings.preferences import Preferences

KEYS = {
    "Everywhere": {
        "Tab, Shift+Tab": "Go to the next control, or back",
        "Enter, Space": "Press a button; open a row of a list",
        "Arrows": "Move in a list",
        "Ctrl+1 to Ctrl+9": "The areas on the side rail",
        "Alt+Home": "Today, or a step back towards it",
        "Shift+F1": "Explain the underlined terms, one by one",
        "Ctrl+R": "The rulebook; Esc comes back",
        "Ctrl+/": "This sheet",
        "Ctrl+L": "Lock the instructor's area, if it has a passphrase",
        "Ctrl+Plus, Ctrl+Minus": "Larger or smaller text",
    },
    "On the floor": {
        "F2 to F10": "Ask, Disclose, Bid/Offer, Trade, Cross, Book, Decline, Wait, Done",
        "Enter, Esc": "Send, abandon",
        "F1, Ctrl+Z": "Hint, take back",
        "F11, F12": "Stand by; list the phrases",
        "Space": "Recentre the ladder",
        "Enter, Shift+Enter": "On the ladder: trade or bid at that price; book at it",
    },
    "Questions and puzzles": {
        "A to H, 1 to 8": "Choose an option; again, to take it back",
        "Enter, F10": "Go to the next blank; hand in",
        "F1": "Hint, in a puzzle",
        "Page Up, Page Down": "Step through the working",
    },
    "In an exam": {"Alt+Left, Alt+Right": "The question before, or after", "Alt+F, Alt+R": "Flag; review and hand in"},
    "In the sandbox and the editors": {
        "Ctrl+Z, Ctrl+Y": "Undo, redo",
        "Ctrl+S, Ctrl+T": "Save; try it as a trainee",
        "F1, F12": "The solver's move; who gets what, and why?",
        "Del": "In the library, delete",
    },
    "In a class": {
        "Alt+H": "Raise your hand, or lower it",
        "Ctrl+P": "Pause everyone, or resume",
        "Enter, Esc": "Watch the chosen seat; back to the console",
    },
    "On the projector": {
        "1 to 4": "The code, the task, the answers, a replay",
        "Left, Right": "Step through the replay; so do a clicker's page keys",
        "F11, Esc": "Full screen; close",
    },
}


class SettingsDialog(Dialog):
    """Emits `chosen` at each change, so that it applies at once."""

    chosen = Signal(dict)  # some of the fields of `Preferences`

    def __init__(self, parent: QWidget, now: Preferences) -> None:
        super().__init__(parent, "Settings and keys")
        self.resize(900, 580)
        self.text = _percents("Size of reading text", preferences.TEXT_SIZES, now.text)
        self.zoom = _percents("Size of the whole window", preferences.ZOOMS, now.zoom)
        self.still = QCheckBox("Turn motion off")
        self.still.setChecked(not now.motion)
        for signal in (self.text.currentIndexChanged, self.zoom.currentIndexChanged, self.still.toggled):
            signal.connect(self._choose)
        self.keys = prose.Page("Keys")
        self.keys.write(_sheet())
        settings = column(
            row(label("Reading text"), STRETCH, self.text),
            label("Lessons, questions, rulings and the coach. It changes at once.", "muted", wrap=True),
            row(label("The whole window"), STRETCH, self.zoom),
            label("Everything, from the next start. A screen that no longer fits scrolls.", "muted", wrap=True),
            self.still,
            label('The crowd speaks only when you say "wait", and the caret does not blink.', "muted", wrap=True),
            STRETCH,
            gap=10,
        )
        panels = row((Panel("Settings", (settings, 1), margin=14), 1), (Panel("Keys", self.keys, margin=14), 2))
        whole = column(
            (panels, 1), row(STRETCH, button("Close", self.accept, "primary")), gap=10, margins=(12, 12, 12, 12)
        )
        self.setLayout(whole)

    def _choose(self) -> None:
        motion = not self.still.isChecked()
        self.chosen.emit({"text": self.text.currentData(), "zoom": self.zoom.currentData(), "motion": motion})


def _percents(name: str, choices: tuple[int, ...], now: int) -> QComboBox:
    box = chooser(name)
    for percent in choices:
        box.addItem(f"{percent}%", percent)
    box.setCurrentIndex(box.findData(now))
    return box


def _sheet() -> Iterator[str]:
    for place, keys in KEYS.items():
        yield prose.heading(place) + prose.table(((theme.tokens().text, pair) for pair in keys.items()), first=170)
