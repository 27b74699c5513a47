"""Paints what stands still: the hall, the post with its screens, the tiers with their rails, and the floor."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from floorsim.market.prices import dollars, market_text
from floorsim.sim.dice import draw
from floorsim.sim.views.view import FloorView, SeriesView
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing.lettering import write
from floorsim_ui.kit.theme import tint
from floorsim_ui.screens.floor.crowd.places import Places, RailTier
from floorsim_ui.screens.floor.crowd.strokes import blend, glow, mix, moved, oval, pen, slab

_LIT = theme.THEMES["dark"]  # a screen is dark in any theme
_WOOD, _BRASS = "#a9713d", "#d9b25f"


class PostScreen(NamedTuple):
    """What one of the post's screens shows."""

    heading: str
    figure: str
    colour: str


def readings(view: FloorView, series: SeriesView) -> tuple[PostScreen, PostScreen, PostScreen]:
    """A series' own stock, its market on the screens, and its last trade."""
    stock, post = view.stock_of(series.key), view.post_of(series.key)
    underlying = post.symbol if post else "Index" if view.index else "Stock"
    last = f"{series.prints[-1].size} at {dollars(series.prints[-1].price)}" if series.prints else "–"
    market = f"{'Net' if series.legs else 'NBBO'} {market_text(series.nbbo.bid, series.nbbo.offer)}"
    return (
        PostScreen(underlying, "–" if stock is None else dollars(stock), _LIT.accent),
        PostScreen(series.name, series.phase or market, _LIT.gold),
        PostScreen("Last", last, _LIT.buy),
    )


def screens(post: QRectF) -> tuple[QRectF, QRectF, QRectF]:
    """Where the three readings go."""
    wide = round(min(post.width() * 0.31, 200))
    narrow, edge = round(wide * 0.56), round(post.height() * 0.14)
    middle = QRectF(round(post.center().x() - wide / 2), post.top() + edge, wide, min(post.height() - edge - 3, 68))
    left = QRectF(middle.left() - narrow - 5, middle.top(), narrow, middle.height() - edge // 3)
    return left, middle, left.translated(narrow + wide + 10, 0)


def screen(painter: QPainter, box: QRectF, reading: PostScreen) -> None:
    heading = QRectF(box.left() + 3, box.top() + 2, box.width() - 6, box.height() * 0.42)
    figure = QRectF(heading.left(), heading.bottom() - 2, heading.width(), box.height() * 0.5)
    write(painter, heading, reading.heading, _LIT.muted, pixels=11 if box.height() > 40 else 10)
    write(painter, figure, reading.figure, reading.colour, pixels=int(min(box.height() * 0.36, 17)), bold=True)


def backdrop(painter: QPainter, box: QRectF, places: Places, ground: str) -> None:
    """Everything behind the people. Its rounded corners show the `ground`."""
    t = theme.tokens()
    painter.fillRect(box, blend((0, 0), (0, places.tiers[0].top), t.window, mix(t.raised, t.accent, 0.16)))
    _hall(painter, box, places.tiers[0])
    _post(painter, places)
    for tier in places.tiers:
        for spot in places.spots:
            if tier.top - 1 <= spot.card.top() <= tier.top + tier.curve + 1:
                side = spot.figure.width()
                glow(painter, spot.figure.adjusted(-side / 8, side / 6, side / 4, side / 2), _shadow(0.5))
        _tier(painter, box, tier)
    card = places.spots[0].card.height() if places.spots else 20
    _floor(painter, box, RailTier(places.tiers[-1].top + card + 5, places.tiers[-1].curve))
    corners = QPainterPath()
    corners.addRect(box.adjusted(-1, -1, 1, 1))
    corners.addRoundedRect(box, 8, 8)
    painter.fillPath(corners, QColor(ground))


def _shadow(depth: float) -> QColor:
    return tint("#050a14", depth if theme.tokens() is _LIT else depth * 0.4)


def _hall(painter: QPainter, box: QRectF, tier: RailTier) -> None:
    """Pillars, and the crowds at other posts, far off in the haze."""
    t, horizon = theme.tokens(), tier.top + tier.curve
    for share in (0.045, 0.955):
        pillar = QRectF(box.width() * share - 13, 0, 26, horizon)
        shading = tint(t.muted, 0.13), tint(t.muted, 0.04)
        painter.fillRect(pillar, blend((pillar.left(), 0), (pillar.right(), 0), *shading))
    haze = mix(mix(t.raised, t.accent, 0.14), t.muted if t is not _LIT else t.window, 0.2)
    for x in range(6, int(box.width()), 23):
        across, y = x + 10 * draw("across", x), tier.at(x / box.width()) - 26 - 12 * draw("tall", x)
        oval(painter, across, y, 5, 6, haze)
        slab(painter, QRectF(across - 11, y + 7, 22, 50), 8, haze)


def _post(painter: QPainter, places: Places) -> None:
    t, post = theme.tokens(), places.post
    left, middle, right = screens(post)
    column = QRectF(middle.left() + 12, 0, middle.width() - 24, places.tiers[0].top + 4)
    dull, bright = mix(t.raised, t.line, 0.2), mix(t.raised, t.line, 0.75)
    painter.fillRect(column, blend((column.left(), 0), (column.right(), 0), dull, bright, dull, dull))
    if not post.height():
        return
    glow(painter, post.adjusted(0, -post.height(), 0, post.height() * 1.3), tint(t.accent, 0.2))
    outer = min(left.width() * 0.8, left.left() - 12)
    canopy = QRectF(left.left() - outer - 10, -12, right.right() - left.left() + 2 * outer + 20, middle.top() + 22)
    slab(painter, canopy, 10, blend((canopy.left(), 0), (canopy.right(), 0), "#1b2637", "#3d506c", "#1b2637"))
    for direction, x in ((-1, left.left() - 5), (1, right.right() + 5)):
        with moved(painter, x, left.top()):
            painter.scale(direction, 1)
            painter.shear(0, -0.09)
            _far_screen(painter, QRectF(0, 0, outer, left.height() - 3), direction)
    for each in (left, middle, right):
        _monitor(painter, each)


def _monitor(painter: QPainter, box: QRectF) -> None:
    slab(painter, box.adjusted(0, 3, 1, 4), 5, _shadow(0.3))
    slab(painter, box, 4, blend((0, box.top()), (0, box.bottom()), "#14243b", "#090f1a"), "#566a88")


def _far_screen(painter: QPainter, box: QRectF, seed: int) -> None:
    """A screen of other series, which is too far round the post to read."""
    _monitor(painter, box)
    cell = (box.width() - 10) / 4
    for y in range(6, int(box.height()) - 5, 7):
        for number, colour in enumerate((_LIT.muted, _LIT.buy, _LIT.sell, _LIT.muted)):
            length = cell * (0.45 + 0.4 * draw("row", seed, y, number))
            slab(painter, QRectF(6 + number * cell, y, length, 2.4), 1, tint(colour, 0.5))


def _arc(box: QRectF, tier: RailTier, lower: float = 0) -> QPainterPath:
    path = QPainterPath(QPointF(0, tier.at(0) + lower))
    path.quadTo(box.width() / 2, tier.top - tier.curve + lower, box.width(), tier.at(1) + lower)
    return path


def _below(box: QRectF, tier: RailTier, lower: float = 0) -> QPainterPath:
    path = _arc(box, tier, lower)
    path.lineTo(box.bottomRight())
    path.lineTo(box.bottomLeft())
    return path


def _tier(painter: QPainter, box: QRectF, tier: RailTier) -> None:
    t = theme.tokens()
    wall = blend((0, tier.top), (0, tier.top + 150), mix(t.window, t.line, 0.3), mix(t.raised, t.accent, 0.14))
    painter.fillPath(_below(box, tier, 4), wall)
    painter.setPen(pen(tint(t.line, 0.5), 1))
    for x in range(int(box.width() / 2) % 34, int(box.width()), 34):
        top = tier.at(x / box.width()) + 6
        painter.drawLine(QPointF(x, top), QPointF(x, top + 52))
    for lower, colour, width in ((9, _shadow(0.3), 7), (5, QColor(_WOOD), 7), (3, QColor(_BRASS), 1.6)):
        painter.strokePath(_arc(box, tier, lower), pen(colour, width))


def _floor(painter: QPainter, box: QRectF, edge: RailTier) -> None:
    """Boards that run towards the post, with a pool of light where the broker stands."""
    t = theme.tokens()
    boards, floor = mix(t.panel, _WOOD, 0.2), _below(box, edge)
    painter.fillPath(floor, blend((0, edge.top), (0, box.bottom()), mix(boards, t.window, 0.5), boards))
    with moved(painter):
        painter.setClipPath(floor, Qt.ClipOperation.IntersectClip)
        painter.setPen(pen(tint(_WOOD, 0.13), 1))
        vanishing = QPointF(box.center().x(), edge.top - 150)
        for number in range(-24, 25):
            painter.drawLine(vanishing, QPointF(box.center().x() + number * 38, box.bottom()))
        glow(painter, QRectF(0, edge.top, box.width() * 0.88, 2 * (box.bottom() - edge.top)), tint(_BRASS, 0.12))
        painter.strokePath(_arc(box, edge, 2), pen(_shadow(0.25), 7))
    painter.strokePath(_arc(box, edge), pen(mix(t.line, _BRASS, 0.3), 1.5))
