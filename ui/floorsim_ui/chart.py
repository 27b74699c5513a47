"""The NBBO, the crowd's market and the prints through a drill, with the book's depth beside them."""

from collections import Counter
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.training.view import FloorView, SeriesView
from floorsim_ui import theme
from floorsim_ui.ladder import middle
from floorsim_ui.widgets import column

_GAP = float("nan")


class Chart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Chart of the market and its depth")
        self.setLayout(column())
        self.setMinimumHeight(60)
        self.canvas: Any = None
        self._latest: tuple[FloorView, SeriesView] | None = None

    def show_series(self, view: FloorView, series: SeriesView) -> None:
        self._latest = view, series
        if self.canvas is not None:
            self._draw(view, series)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.canvas is None:
            QTimer.singleShot(0, self, self._build)  # importing pyqtgraph would hold up the first paint

    def _build(self) -> None:
        import pyqtgraph as pg

        if self.canvas is not None:
            return
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setAntialiasing(True)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.ci.setContentsMargins(0, 0, 0, 0)
        self.canvas.ci.setSpacing(4)
        self._time, self._depth = self.canvas.addPlot(), self.canvas.addPlot()
        self._depth.setMaximumWidth(64)
        self._depth.hideAxis("left")
        for plot in (self._time, self._depth):
            plot.hideAxis("bottom")
            plot.hideButtons()
            plot.setMenuEnabled(False)
            plot.setMouseEnabled(False, False)
        self._time.getAxis("left").setStyle(tickFont=theme.font(10))
        self.lines = {(crowd, side): self._time.plot(connect="finite") for crowd in (False, True) for side in Side}
        self.prints = pg.ScatterPlotItem(symbol="d", size=10, pen=None)
        self._time.addItem(self.prints)
        self.bars = {side: pg.BarGraphItem(x0=0, y=[0], height=1, width=[0], pen=pg.mkPen(None)) for side in Side}
        for bars in self.bars.values():
            self._depth.addItem(bars)
        layout = self.layout()
        assert layout is not None
        layout.addWidget(self.canvas)
        if self._latest:
            self._draw(*self._latest)

    def _draw(self, view: FloorView, series: SeriesView) -> None:
        t, samples = theme.tokens(), series.samples
        end = max(view.at + 2, 20)
        times = [*(at for sample in samples for at in (sample.at, sample.at)), end][1:]
        seen = [middle(view, series), *(trade.price for trade in series.prints)]
        for (crowd, side), line in self.lines.items():
            prices = [(sample.crowd if crowd else sample.nbbo).price(side) for sample in samples]
            seen += [price for price in prices if price is not None]
            steps = [_GAP if price is None else price for price in prices for _ in range(2)]
            style = Qt.PenStyle.DotLine if crowd else Qt.PenStyle.SolidLine
            line.setPen(color=t.side(side), width=3 if crowd else 1, style=style)
            line.setData(*((times, steps) if any(price is not None for price in prices) else ([], [])))
        self.prints.setData(
            [trade.at for trade in series.prints], [trade.price for trade in series.prints], brush=t.gold
        )

        mpv = view.ticks.mpv(max(seen))
        low, high = max(min(seen) - mpv, 0), max(seen) + mpv
        depth: Counter[tuple[Side, int]] = Counter()
        for row in series.book:
            depth[row.side, row.price] += row.size if low <= row.price <= high else 0
        for side, bars in self.bars.items():
            levels = {price: size for (each, price), size in depth.items() if each is side} or {low: 0}
            bars.setOpts(
                y=list(levels), width=list(levels.values()), height=0.7 * mpv, brush=theme.tint(t.side(side), 0.6)
            )
        self._depth.setXRange(0, max([1, *depth.values()]), padding=0)
        self._time.setXRange(0, end, padding=0)
        for plot in (self._time, self._depth):
            plot.setYRange(low, high, padding=0.04)

        axis, ticks = self._time.getAxis("left"), view.ticks.between(low + 1, high - 1)
        axis.setTicks([[(price, dollars(price)) for price in ticks[:: -(-len(ticks) // 4) or 1]]])
        axis.setPen(t.line)
        axis.setTextPen(t.muted)
        self.canvas.setBackground(t.panel)
