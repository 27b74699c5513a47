"""The NBBO, the crowd's market and the prints through a drill, with the book's depth beside them."""

from collections import Counter
from math import ceil
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.sim.views.view import BookRow, FloorView, SeriesView
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing.plot import PlotArea
from floorsim_ui.screens.floor.panels.ladder import middle

_SPAN = 30  # the time shown grows by so many seconds at once
_GAP, _DEPTH = 0.02, 0.2  # the depth is right of the time, which runs from 0 to 1 since moving an axis is slow
_ROOM = 2  # ticks above and below the prices
_WIDE = 10_000  # cents; a wider chart does not list every tick to label four


class Chart(PlotArea):
    """The chart. Its lines are Qt's own path items, so that painting them runs no Python."""

    def __init__(self) -> None:
        super().__init__("Chart of the market and its depth", 60)
        self._latest: tuple[FloorView, SeriesView] | None = None
        self._axes: object = None
        self._depth: object = None
        self._prices = (0, -1)

    def show_series(self, view: FloorView, series: SeriesView) -> None:
        self._latest = view, series
        self.refresh()

    def _set_up(self, pg: Any, plot: Any) -> None:
        plot.hideAxis("bottom")
        plot.setContentsMargins(0, 0, 0, 0)
        plot.disableAutoRange()
        axis = plot.getAxis("left")
        _cache_afresh(axis)
        axis.geometryChanged.connect(lambda: _cache_afresh(axis))
        for frame in (plot, plot.vb, plot.vb.childGroup):  # they draw nothing, and Qt would ask Python to
            frame.setFlag(QGraphicsPathItem.GraphicsItemFlag.ItemHasNoContents)
        self.lines = {(crowd, side): QGraphicsPathItem() for crowd in (False, True) for side in Side}
        self.bars = {side: QGraphicsPathItem() for side in Side}
        self.prints = QGraphicsPathItem()
        for item in (*self.lines.values(), *self.bars.values(), self.prints):
            plot.addItem(item, ignoreBounds=True)

    def _draw(self, pg: Any, plot: Any) -> None:
        if self._latest is None:
            return
        view, series = self._latest
        t = theme.tokens()
        now = view.at + 2
        end = (now // _SPAN + 1) * _SPAN
        seen = [middle(view, series), *(trade.price for trade in series.prints)]
        for (crowd, side), line in self.lines.items():
            prices = [(x.at / end, (x.crowd if crowd else x.nbbo).price(side)) for x in series.samples]
            seen += {price for _, price in prices if price is not None}
            line.setPath(_stepped_path(prices, now / end))
        mpv = view.ticks.mpv(max(seen))
        low, high = self._prices = _price_axis(self._prices, min(seen), max(seen), _ROOM * mpv)
        if (depth := (series.book, range(low, high + 1), 0.7 * mpv)) != self._depth:
            self._depth = depth
            self._show_depth(*depth)
        dots = QPainterPath()
        for trade in series.prints:  # a round pen makes a dot of a very short line, whatever the axes' scales
            dots.moveTo(trade.at / end, trade.price)
            dots.lineTo(trade.at / end + 0.001, trade.price)
        self.prints.setPath(dots)
        if (axes := (low, high, view.ticks, t)) != self._axes:
            self._axes = axes
            if high - low > _WIDE:
                ticks = [view.ticks.up(price) for price in range(low + 1, high, (high - low) // 4 + 1)]
            else:
                ticks = view.ticks.between(low + 1, high - 1)
            plot.setRange(xRange=(0, 1 + _GAP + _DEPTH), yRange=(low - mpv / 2, high + mpv / 2), padding=0)
            plot.getAxis("left").setTicks([[(price, dollars(price)) for price in ticks[:: ceil(len(ticks) / 4) or 1]]])
            for (crowd, side), line in self.lines.items():
                style = Qt.PenStyle.DotLine if crowd else Qt.PenStyle.SolidLine
                line.setPen(pg.mkPen(t.side(side), width=3 if crowd else 1, style=style))
            pen = pg.mkPen(t.gold, width=8)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            self.prints.setPen(pen)
            for side, bars in self.bars.items():
                bars.setPen(QPen(Qt.PenStyle.NoPen))
                bars.setBrush(theme.tint(t.side(side), 0.6))

    def _show_depth(self, book: tuple[BookRow, ...], prices: range, thickness: float) -> None:
        depth: Counter[tuple[Side, int]] = Counter()
        for row in book:
            if row.price in prices:
                depth[row.side, row.price] += row.size
        paths = {side: QPainterPath() for side in Side}
        for (side, price), size in depth.items():
            length = _DEPTH * size / max(1, *depth.values())
            paths[side].addRect(1 + _GAP, price - thickness / 2, length, thickness)
        for side, path in paths.items():
            self.bars[side].setPath(path)


def _cache_afresh(axis: Any) -> None:
    """Keep the axis as a picture. After a resize, Qt would keep the old picture and only add to it."""
    axis.setCacheMode(QGraphicsPathItem.CacheMode.NoCache)
    axis.setCacheMode(QGraphicsPathItem.CacheMode.DeviceCoordinateCache)


def _price_axis(axis: tuple[int, int], least: int, most: int, room: int) -> tuple[int, int]:
    """The price axis, which stands still until the market leaves it or leaves much of it empty."""
    low, high = axis
    fits = 0 <= least - low <= 2 * room and 0 <= high - most <= 2 * room
    return axis if fits else (max(least - room, 0), most + room)


def _stepped_path(prices: list[tuple[float, int | None]], end: float) -> QPainterPath:
    """A stepped line, in which each price holds until the next. Where there is no price, the line breaks."""
    path, last = QPainterPath(), None
    for at, price in (*prices, (end, None)):
        if price != last:
            if last is not None:
                path.lineTo(at, last)
            if price is not None:
                draw_to = path.moveTo if last is None else path.lineTo
                draw_to(at, price)
            last = price
    return path
