"""The plots beside a puzzle."""

from itertools import pairwise
from math import ceil
from typing import Any

from PySide6.QtCore import Qt

from floorsim.engine.arithmetic.opening_auction import OpeningAuction, Point
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.tasks.puzzle.view import Screen
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing.plot import add_caption
from floorsim_ui.screens.question.market_panel import order_name

AUCTION_LEGEND = "bars: would trade   — buying   ··· selling   shaded: the band"
PRICES_LEGEND = "▲ bid   ▼ offer   with its size"
FILLS_LEGEND = "outline: size   solid: filled"


def fills(sizes: dict[str, int], filled: dict[str, int], pg: Any, plot: Any) -> None:
    """Each party's size, and how much of it has traded."""
    t, places, tallest = theme.tokens(), list(range(len(sizes))), max(1, *sizes.values())
    done = [filled.get(party, 0) for party in sizes]
    plot.addItem(pg.BarGraphItem(x=places, height=list(sizes.values()), width=0.6, brush=t.raised, pen=t.muted))
    plot.addItem(pg.BarGraphItem(x=places, height=done, width=0.6, brush=t.accent, pen=pg.mkPen(None)))
    for place, size, fill in zip(places, sizes.values(), done, strict=True):
        add_caption(plot, f"{fill} of {size}" if fill else str(size), t.text, (place, size), anchor=(0.5, 1))
    plot.getAxis("left").setTicks(None)
    plot.getAxis("bottom").setTicks([list(enumerate(map(order_name, sizes)))])
    plot.setRange(xRange=(-0.6, len(sizes) - 0.4), yRange=(0, tallest * 1.15), padding=0)


def quotes(screen: Screen, pg: Any, plot: Any) -> None:
    """Each party's bid and offer on a scale of prices, with a line across its spread."""
    t = theme.tokens()
    marks = [(order_name(x.id).partition("'s ")[0], x.side, x.price, x.size) for x in screen.orders]
    marks += [(x.id, side, x.price(side), x.size(side)) for x in screen.away for side in Side if x.size(side)]
    priced = [(party, side, price, size) for party, side, price, size in marks if price is not None]
    parties, levels = list(dict.fromkeys(each[0] for each in priced)), sorted({each[2] for each in priced})
    plot.getAxis("bottom").setTicks([list(enumerate(parties))])
    plot.getAxis("left").setTicks([[(price, dollars(price)) for price in levels]])
    if not priced:
        add_caption(plot, "Nobody is bidding or offering.", t.muted, (0, 0), pixels=15, anchor=(0.5, 0.5))
        plot.setRange(xRange=(-1, 1), yRange=(-1, 1))
        return
    for place, party in enumerate(parties):
        own = [price for name, _, price, _ in priced if name == party]
        plot.plot([place, place], [min(own), max(own)], pen=pg.mkPen(t.line, width=4))
    for party, side, price, size in priced:
        place, colour, symbol = parties.index(party), t.side(side), "t1" if side is Side.BUY else "t"
        plot.plot([place], [price], symbol=symbol, symbolSize=16, symbolBrush=colour, symbolPen=None)
        add_caption(plot, f"  {size}", colour, (place, price), pixels=13, anchor=(0, 0.5))
    margin = max((levels[-1] - levels[0]) * 0.15, 5)
    plot.setRange(xRange=(-0.6, len(parties) - 0.4), yRange=(levels[0] - margin, levels[-1] + margin), padding=0)


def curves(edges: list[float], buying: list[int], selling: list[int], pg: Any, plot: Any) -> None:
    """Stepped lines of the size that would buy and sell between each two `edges` of price."""
    t = theme.tokens()
    plot.plot(edges, buying, stepMode="center", pen=pg.mkPen(t.buy, width=2))
    plot.plot(edges, selling, stepMode="center", pen=pg.mkPen(t.sell, width=2, style=Qt.PenStyle.DotLine))


def auction(held: OpeningAuction, points: tuple[Point, ...], pg: Any, plot: Any) -> None:
    """The contracts that would buy, sell and trade at each price, and the band."""
    t, prices = theme.tokens(), [point.price for point in points]
    step = min((after - before for before, after in pairwise(prices)), default=1)
    tallest = max(1, *(max(point.buying, point.selling) for point in points))
    if held.band:
        edges = (held.band[0] - step / 2, held.band[1] + step / 2)
        plot.addItem(pg.LinearRegionItem(edges, movable=False, brush=theme.tint(t.accent, 0.12), pen=t.accent))
    brushes = [theme.tint(t.gold, 0.9) if point in held.best else theme.tint(t.muted, 0.4) for point in points]
    heights = [point.volume for point in points]
    plot.addItem(pg.BarGraphItem(x=prices, height=heights, width=0.6 * step, brushes=brushes, pen=pg.mkPen(None)))
    edges_x = [*(price - step / 2 for price in prices), prices[-1] + step / 2]
    curves(edges_x, [point.buying for point in points], [point.selling for point in points], pg, plot)
    for point in held.best[:1]:
        caption = pg.TextItem(f"{point.volume} at {dollars(point.price)}", t.gold, anchor=(0.5, 1), fill=t.panel)
        caption.setPos(point.price, point.volume + tallest / 50)
        plot.addItem(caption)
    plot.getAxis("left").setTicks(None)
    plot.getAxis("bottom").setTicks([[(price, dollars(price)) for price in prices[:: ceil(len(prices) / 10)]]])
    plot.setRange(xRange=(edges_x[0], edges_x[-1]), yRange=(0, tallest * 1.15), padding=0.01)
