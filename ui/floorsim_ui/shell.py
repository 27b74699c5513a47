"""The frame of the window: one screen at a time, perhaps under a bar, and what happens when an action fails."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from floorsim.bundled import bundled
from floorsim.storage.database import StorageError
from floorsim.storage.store import Store
from floorsim.training.documents import InputError
from floorsim_ui import theme
from floorsim_ui.home_screen import HomeScreen
from floorsim_ui.widgets import column, holder

W = TypeVar("W", bound=QWidget)
SIZE = (1366, 768)
SMALLEST = (1240, 620)  # fits 1920x1080 at 150%, with the taskbar


class Shell(QMainWindow):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self.bar: QWidget | None = None
        theme.apply(store.setting("theme", "dark"))
        self.setWindowTitle("floorsim")
        self.setMinimumSize(*SMALLEST)
        self.setWindowIcon(QIcon(str(bundled("assets") / "icon.svg")))
        self.screens = QStackedWidget()
        self._column = column((self.screens, 1), gap=0)
        self.setCentralWidget(holder(self._column))
        self.home = self.turn_to(HomeScreen(store))

    def turn_to(self, screen: W) -> W:
        if self.screens.indexOf(screen) < 0:
            self.screens.addWidget(screen)
        self.screens.setCurrentWidget(screen)
        return screen

    def set_bar(self, bar: QWidget | None) -> None:
        """A strip that stays above whichever screen is shown, until the trainee goes home."""
        if bar is not self.bar:
            if self.bar:
                self._column.removeWidget(self.bar)
                self.bar.hide()
            if bar:
                self._column.insertWidget(0, bar)
                bar.show()
            self.bar = bar

    def go_home(self, error: str = "") -> None:
        self.set_bar(None)
        self.turn_to(self.home).refresh(error)

    def on(self, source: SignalInstance, action: Callable[..., object]) -> None:
        """Connect a signal, so that a failure to save or to read is shown and the window carries on."""

        def guarded(*arguments: object) -> None:
            try:
                action(*arguments)
            except (InputError, StorageError) as error:
                self.go_home(str(error))

        source.connect(guarded)
