"""Paints speech. Each kind has its own outline as well as its own colour."""

from enum import Enum, auto
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from floorsim.engine.commands import Manner
from floorsim.sim.views.view import Bubble, Speech
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing import icons, lettering, sprites
from floorsim_ui.kit.drawing.lettering import write
from floorsim_ui.screens.floor.crowd import strokes

SPILL = 11  # how far a tail, a spike or a number reaches beyond a balloon
_INK, _GOLD = "#17212f", "#f2c14e"
_PADDING, _TYPE_SIZES, _SMALLEST = 7, (14, 13, 12, 11, 10), 9
_MANNERS = {Manner.TOGETHER: "together", Manner.TIED: "on a parity"}
_MARKS = {Speech.CONFIRMATION: "check", Speech.RULING: "scale"}


class Outline(Enum):
    ROUND = auto()
    SQUARE = auto()
    BURST = auto()
    SAW = auto()


class Style(NamedTuple):
    outline: Outline
    fill: str
    edge: str
    ink: str


_STYLES = {
    Speech.TAKE: Style(Outline.BURST, "#ffd45e", "#a8730a", _INK),
    Speech.CONFIRMATION: Style(Outline.ROUND, "#cdf3e1", "#1f9d74", "#0a3d2b"),
    Speech.PROTEST: Style(Outline.SAW, "#b71c33", "#ff9aa2", "#ffffff"),
    Speech.ANSWER: Style(Outline.SQUARE, "#dcebff", "#4f93e0", _INK),
    Speech.RULING: Style(Outline.SQUARE, "#1d2b52", _GOLD, "#ffffff"),
}


class Lines(NamedTuple):
    """Words broken into lines, and the size of the balloon that holds them."""

    lines: tuple[str, ...]
    pixels: int
    width: int
    height: int


class Balloon(NamedTuple):
    words: Lines
    style: Style
    bold: bool = True
    tail: int | None = None  # where it points down, from the left edge. With none, it points left
    caption: str = ""  # the last line, if it says by whom or how the words were spoken
    mark: str = ""  # an icon on its corner
    number: int = 0
    opacity: float = 1


def of(said: Bubble, room: QRectF, utmost: QSize, *, fresh: bool, numbered: bool, speaker: str = "") -> Balloon:
    """A balloon for a member's or the Official's words. Only fresh words outgrow their room, up to the `utmost`.

    Words that lie over several people are signed by their `speaker`.
    """
    t, joined = theme.tokens(), said.manner is not Manner.ALONE
    if fresh:
        style = _STYLES.get(said.kind, Style(Outline.ROUND, t.bubble, t.edge, _INK))
    else:
        style = Style(Outline.ROUND, t.raised, t.line, t.muted)
    caption = _MANNERS[said.manner] if joined and room.height() > 40 else ""
    caption = ", ".join(filter(None, (speaker, caption)))
    if said.gist:
        words = _whole_or_gist(said, room, utmost.height())
    else:
        growth = (utmost.width(), utmost.height()) if fresh else ()
        words = fit(said.text, caption, int(room.width()), int(room.height()), *growth)
    return Balloon(
        words,
        style._replace(edge=t.gold) if joined else style,
        bold=fresh and said.kind is not Speech.PASS,
        caption=caption,
        mark=_MARKS.get(said.kind, "") if fresh else "",
        number=said.number if numbered else 0,
    )


def _whole_or_gist(said: Bubble, room: QRectF, tallest: int) -> Lines:
    """Many confirm at once, so none grows sideways. Words that would be small or cut give way to their gist."""
    width, height = int(room.width()), int(room.height())
    whole = fit(said.text, "", width, height)
    if whole.pixels >= theme.Type.SMALL:
        return whole
    on_fewest_lines = fit(said.gist, "", width, height, 0, tallest)
    price_below = fit(said.gist.replace(" at ", "\nat "), "", width, height, 0, tallest)
    return price_below if price_below.pixels > on_fewest_lines.pixels else on_fewest_lines


@lru_cache(512)
def fit(text: str, caption: str, width: int, height: int, widest: int = 0, tallest: int = 0) -> Lines:
    """The largest type in which words fit a room, with each clause on one line if that can be.

    If none fits, the room grows upwards, where it covers nobody's words, and then sideways. At last the words are cut.
    """
    captions, tallest = [caption] if caption else [], max(tallest, height)
    unbroken = [pixels for pixels in _TYPE_SIZES if _widest(_clauses(text), pixels) <= width - _margins(pixels)]
    tries = [(width, height, pixels) for pixels in (*unbroken, *_TYPE_SIZES[2:])]
    if _widest(_clauses(text), _SMALLEST) <= width - _PADDING:
        tries.append((width, height, _SMALLEST))
    tries += [(across, tallest, theme.Type.CAPTION) for across in (width, *range(width + 16, widest, 16))]
    for across, down, pixels in tries:
        lines = _broken(text, pixels, across - 2 * _PADDING)
        most = max((down - 2) // (pixels + 1) - len(captions), 1)
        if len(lines) <= most and _widest(lines, pixels) <= across - _margins(pixels):
            return _sized([*lines, *captions], pixels, across, down)
    return _sized([*lines[: most - 1], " ".join(lines[most - 1 :]), *captions], pixels, across, down)


def _broken(text: str, pixels: int, width: int) -> list[str]:
    """Lines that end at a comma or a colon where they can, so that a price stays beside its size."""
    lines: list[str] = []
    for clause in _clauses(text):
        for part in [clause] if _widest([clause], pixels) <= width + _PADDING else clause.split():
            if lines and _widest([f"{lines[-1]} {part}"], pixels) <= width:
                lines[-1] += f" {part}"
            else:
                lines.append(part)
    return lines or [""]


def _margins(pixels: int) -> int:
    """Only small type, which has no choice, comes close to the outline."""
    return 2 * _PADDING if pixels > theme.Type.CAPTION else _PADDING


def _clauses(text: str) -> list[str]:
    return text.replace(", ", ",\n").replace(": ", ":\n").splitlines() or [""]


def _widest(lines: list[str], pixels: int) -> int:
    return max(lettering.width(each, pixels, bold=True) for each in lines)


def _sized(lines: list[str], pixels: int, width: int, height: int) -> Lines:
    """Widths go in steps, so that many balloons share one cached picture."""
    across = 8 * ceil((_widest(lines, pixels) + 3 * _PADDING) / 8)
    return Lines(tuple(lines), pixels, min(across, width), min(len(lines) * (pixels + 2) + 12, height))


def paint(painter: QPainter, box: QRectF, balloon: Balloon) -> None:
    t, words, style = theme.tokens(), balloon.words, balloon.style
    painter.setOpacity(balloon.opacity)
    sprites.paint(painter, box, SPILL, _blank, style, balloon.tail)
    step = min((box.height() - 2) / len(words.lines), words.pixels + 2)
    for number, text in enumerate(words.lines):
        line = QRectF(box.left(), box.center().y() + (number - len(words.lines) / 2) * step, box.width(), step)
        if balloon.caption and number == len(words.lines) - 1:
            write(painter, line, text, style.ink, pixels=min(words.pixels, 11))
        else:
            write(painter, line, text, style.ink, pixels=words.pixels, bold=balloon.bold)
    low = words.pixels < theme.Type.SMALL  # and so perhaps just under a card, which its corner must not cover
    corner = QRectF(box.left() - 7, box.top() - 3, 14, 14) if low else QRectF(box.left() - 7, box.top() - 9, 17, 17)
    if balloon.number:
        fill = t.gold if style.edge == t.gold else t.accent
        sprites.paint(painter, corner, 4, disc, balloon.number, fill, t.on_accent)
    elif balloon.mark:
        sprites.paint(painter, corner, 1, _mark, balloon.mark, style)
    painter.setOpacity(1)


def band(painter: QPainter, box: QRectF, falls: bool, opacity: float) -> None:
    """The band between the words of members who answered as one. It runs from corner to corner of the box."""
    painter.setOpacity(opacity)
    sprites.paint(painter, box, 4, _band, falls)
    painter.setOpacity(1)


def _band(painter: QPainter, box: QRectF, falls: bool) -> None:
    painter.setPen(strokes.pen(theme.tokens().gold, 5))
    painter.drawLine(QLineF(box.topLeft(), box.bottomRight()) if falls else QLineF(box.bottomLeft(), box.topRight()))


def disc(painter: QPainter, box: QRectF, number: int, fill: str, ink: str) -> None:
    strokes.slab(painter, box, box.width() / 2, fill)
    pixels = int(box.width() / 2) + (2 if number > 9 else 3)
    write(painter, box.adjusted(-3, 0, 3, 0), str(number), ink, pixels=pixels, bold=True)


def _mark(painter: QPainter, box: QRectF, icon: str, style: Style) -> None:
    strokes.slab(painter, box, box.width() / 2, style.edge)
    icons.paint(painter, icon, box.toRect().adjusted(3, 3, -3, -3), style.fill)


def _blank(painter: QPainter, box: QRectF, style: Style, tail: int | None) -> None:
    body, point = QPainterPath(), QPainterPath()
    if style.outline is Outline.BURST:
        body.addPolygon(_spiked(box, 15, 5))
    elif style.outline is Outline.SAW:
        body.addPolygon(_spiked(box, 7, 2.5))
    else:
        radius = 10 if style.outline is Outline.ROUND else 3
        body.addRoundedRect(box, radius, radius)
    body.closeSubpath()
    if tail is None:
        root, corners = QPointF(box.left(), box.center().y()), ((3, -5), (-8, 2), (3, 5))
    else:
        root, corners = QPointF(box.left() + tail, box.bottom()), ((-7, -2), (0, 7), (6, -2))
    point.addPolygon(QPolygonF([root + QPointF(*corner) for corner in corners]))
    painter.fillPath(body.translated(1, 3), theme.tint("#050a14", 0.2))
    edge = strokes.pen(style.edge, 3.6 if style.edge in (_GOLD, theme.tokens().gold) else 2)
    for part in (body, point):
        painter.strokePath(part, edge)
    for part in (body, point):
        painter.fillPath(part, QColor(style.fill))


def _spiked(box: QRectF, pitch: float, depth: float) -> QPolygonF:
    """The box, with teeth all round it."""
    corners = [box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft(), box.topLeft()]
    points = []
    for start, end, outwards in zip(corners, corners[1:], ((0, -1), (1, 0), (0, 1), (-1, 0)), strict=False):
        teeth = max(round((end - start).manhattanLength() / pitch), 1)
        for half in range(2 * teeth):
            points.append(start + (end - start) * (half / (2 * teeth)) + QPointF(*outwards) * depth * (half % 2))
    return QPolygonF(points)
