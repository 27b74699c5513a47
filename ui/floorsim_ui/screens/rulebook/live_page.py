"""Pages of rich text that are set again to suit the window's size and theme."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSizeF, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QBoxLayout, QScrollArea, QWidget

from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import STRETCH, Panel, holder
from floorsim_ui.printing.typesetter import Typesetter

Setting = Callable[[Typesetter], Iterable[str]]
_LARGE_WINDOW = 1700  # pixels across
_SCROLLING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def is_large(widget: QWidget) -> bool:
    return widget.window().width() >= _LARGE_WINDOW


class LivePage(prose.Page):
    """`pixels` is the size of its text in an ordinary window, and in a large one."""

    def __init__(
        self, name: str, setting: Setting = lambda _: (), pixels: tuple[int, int] = (Type.LEAD, Type.PROMPT)
    ) -> None:
        super().__init__(name)
        self._setting, self._pixels = setting, pixels
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def present(self, setting: Setting) -> None:
        self._setting = setting
        self._set()

    def showEvent(self, event: QShowEvent) -> None:
        self._set()
        super().showEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._set()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self.isVisible():
            self._set()

    def _set(self) -> None:
        large = is_large(self)
        self.write(self._setting(Typesetter(theme.tokens(), self._pixels[large], Space.M if large else Space.S - 2)))


class WholePage(LivePage):
    """A page that is as tall as its text, and leaves the scrolling to the board that holds it."""

    def __init__(self, name: str, setting: Setting) -> None:
        super().__init__(name, setting)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _SCROLLING_KEYS:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def _fit(self, size: QSizeF) -> None:
        self.setFixedHeight(round(size.height()) + Space.XS)


class PageBoard(QScrollArea):
    """Whole pages, each on a panel, which scroll together."""

    def __init__(self, name: str, layout: QBoxLayout) -> None:
        super().__init__(widgetResizable=True)
        self.setObjectName("frame")
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout.setContentsMargins(0, 0, Space.XS, 0)
        self.setWidget(holder(layout))


def on_panel(name: str, setting: Setting) -> Panel:
    return Panel("", WholePage(name, setting), STRETCH, margin=Space.L)
