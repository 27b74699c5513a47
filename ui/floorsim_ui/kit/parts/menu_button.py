"""A button that drops a menu, for the actions that a screen needs less often."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton


class MenuButton(QPushButton):
    def __init__(self, text: str) -> None:
        super().__init__(text, autoDefault=True)
        self.setProperty("look", "menu")
        self._menu = QMenu(self)
        self.setMenu(self._menu)

    def add(self, text: str, action: Callable[[], object] | None = None) -> QAction:
        """Add an item. With no action, its screen's flow connects one."""
        item = self._menu.addAction(text)
        if action:
            item.triggered.connect(lambda: action())
        return item
