"""A pyqtgraph plot that is built after its first paint, because importing the library would hold that up."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from floorsim_ui import theme
from floorsim_ui.widgets import column

Drawing = Callable[[Any, Any], None]  # is given pyqtgraph and an empty PlotItem


class Plot(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._column = column()
        self.setLayout(self._column)
        self.setMinimumHeight(90)
        self.canvas: Any = None
        self._drawing: Drawing | None = None

    def draw(self, drawing: Drawing) -> None:
        self._drawing = drawing
        if self.canvas is not None:
            self._draw()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.canvas is None:
            QTimer.singleShot(0, self, self._draw)

    def _draw(self) -> None:
        import pyqtgraph as pg

        if self.canvas is None:
            self.canvas = pg.PlotWidget(enableMenu=False)
            self.canvas.setAntialiasing(True)
            self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._column.addWidget(self.canvas)
        t, item = theme.tokens(), self.canvas.getPlotItem()
        self.canvas.setBackground(t.panel)
        item.clear()
        item.hideButtons()
        item.setMouseEnabled(False, False)
        for axis in map(item.getAxis, ("left", "bottom")):
            axis.setPen(t.line)
            axis.setTextPen(t.muted)
            axis.setStyle(tickFont=theme.font(10))
        if self._drawing:
            self._drawing(pg, item)
