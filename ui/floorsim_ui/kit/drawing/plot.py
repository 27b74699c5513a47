"""pyqtgraph plots that are built after their first paint, because importing the library would hold that up."""

import gc
from collections.abc import Callable
from functools import cache
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from floorsim_ui.kit import theme
from floorsim_ui.kit.widgets import column

Drawing = Callable[[Any, Any], None]  # is given pyqtgraph and an empty PlotItem


class PlotArea(QWidget):
    """A place for a pyqtgraph plot. A subclass draws on it in `_draw`."""

    def __init__(self, name: str, least_height: int) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._column = column()
        self.setLayout(self._column)
        self.setMinimumHeight(least_height)
        self.canvas: Any = None
        self._look: theme.Tokens | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.canvas is None:
            QTimer.singleShot(0, self, self._build)

    def refresh(self) -> None:
        if self.canvas is None:
            return
        t, plot = theme.tokens(), self.canvas.getPlotItem()
        if t is not self._look:
            self._look = t
            self.canvas.setBackground(t.panel)
            for axis in map(plot.getAxis, ("left", "bottom")):
                axis.setPen(t.line)
                axis.setTextPen(t.muted)
                axis.setStyle(tickFont=theme.font(10))
        self._draw(library(), plot)

    def _build(self) -> None:
        if self.canvas is None:
            self.canvas = library().PlotWidget(enableMenu=False)
            self.canvas.setAntialiasing(True)
            self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._column.addWidget(self.canvas)
            plot = self.canvas.getPlotItem()
            plot.hideButtons()
            plot.setMouseEnabled(False, False)
            self._set_up(library(), plot)
            self.refresh()

    def _set_up(self, pg: Any, plot: Any) -> None:
        """Add whatever stays from one drawing to the next."""

    def _draw(self, pg: Any, plot: Any) -> None:
        raise NotImplementedError


class Plot(PlotArea):
    """A canvas that is cleared and drawn afresh each time."""

    def __init__(self, name: str) -> None:
        super().__init__(name, 90)
        self._drawing: Drawing | None = None

    def draw(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.refresh()

    def _draw(self, pg: Any, plot: Any) -> None:
        plot.clear()
        if self._drawing:
            self._drawing(pg, plot)


def add_caption(plot: Any, text: str, colour: str, at: tuple[float, float], pixels: int = 11, **style: object) -> None:
    """Write a text on a plot. `style` is passed to pyqtgraph's TextItem."""
    caption = library().TextItem(text, colour, **style)
    caption.setFont(theme.font(pixels))
    caption.setPos(*at)
    plot.addItem(caption)


@cache
def library() -> Any:
    """pyqtgraph, which is imported on first use."""
    import pyqtgraph

    gc.freeze()  # as the collector did with the libraries that came before
    return pyqtgraph
