"""The frame of the window: one screen at a time, perhaps under a bar, and what happens when an action fails."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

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

if TYPE_CHECKING:
    from floorsim_ui.saved_work_screen import SavedWorkScreen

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
        self.home.offer("trainee", "Backups and moving…", lambda: self.turn_to(self.saved_work).refresh())

    @cached_property
    def saved_work(self) -> "SavedWorkScreen":
        from floorsim_ui.saved_work_screen import SavedWorkScreen

        screen = SavedWorkScreen(self.store)
        self.on(screen.home_wanted, self.go_home)
        return screen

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
        try:
            self.turn_to(self.home).refresh(error)
        except StorageError as unreadable:  # there is nowhere further to fall back to
            self.home.error.setText(str(unreadable))
            self.home.error.show()

    def on(self, source: SignalInstance, action: Callable[..., object]) -> None:
        """Connect a signal, so that a failure to save or to read is shown and the window carries on."""

        def guarded(*arguments: object) -> None:
            try:
                action(*arguments)
            except (InputError, StorageError) as error:
                self.go_home(str(error))

        source.connect(guarded)
