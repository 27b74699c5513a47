"""Draws one person of the pit from the vector art in `assets/`."""

from functools import cache
from itertools import zip_longest
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen
from PySide6.QtSvg import QSvgRenderer

from floorsim.files.bundled import bundled
from floorsim.market.orders import Side
from floorsim.sim.dice import pick
from floorsim.sim.wording.signals import HandSignal, Height
from floorsim_ui.kit import theme

_SKINS = ("#f1c9a5", "#e0ac85", "#c68a5f", "#a06a45", "#875636")
_HAIRS = ("#3a2a20", "#17171a", "#7a4a22", "#b9a06a", "#8d9198")
# Elbow and hand of the arm on the left of the picture, in the art's 100 by 100 square.
_ARMS = {
    None: ((19, 82), (19, 96)),
    Height.SHOULDER: ((10, 78), (8, 50)),
    Height.CHIN: ((14, 80), (31, 48)),
    Height.FOREHEAD: ((9, 52), (27, 19)),
}


class Figure(NamedTuple):
    name: str
    jacket: str
    calling: bool = False
    hands: tuple[HandSignal, ...] = ()


def draw(painter: QPainter, box: QRectF, figure: Figure) -> None:
    """Draw the figure in a square."""
    skin, hair = pick(_SKINS, figure.name, "skin"), pick(_HAIRS, figure.name, "hair")
    painter.save()
    painter.translate(box.topLeft())
    painter.scale(box.width() / 100, box.height() / 100)
    colours = (("#2f6fd0", figure.jacket), ("#e0ac85", skin), ("#3a2a20", hair))
    _art("trader", colours, ("quiet" if figure.calling else "calling",)).render(painter, QRectF(0, 0, 100, 100))
    for _, hand in zip_longest(("left", "right"), figure.hands):
        _arm(painter, figure.jacket, skin, hand)
        painter.translate(100, 0)
        painter.scale(-1, 1)
    badge = QRectF(50, 72, 27, 15)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor("#fdf6d8"))
    painter.drawRoundedRect(badge, 2, 2)
    painter.setPen(QColor("#20242c"))
    painter.setFont(theme.font(10, bold=True))
    painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, figure.name[:3].upper())
    painter.restore()


def _arm(painter: QPainter, jacket: str, skin: str, hand: HandSignal | None) -> None:
    elbow, centre = (QPointF(*point) for point in _ARMS[hand.height if hand else None])
    sleeve = QPainterPath(QPointF(28, 62))
    sleeve.lineTo(elbow)
    sleeve.lineTo(centre + (elbow - centre) * (0.35 if hand else 0))
    cap, join = Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    painter.strokePath(sleeve, QPen(QColor(jacket).darker(118), 10, Qt.PenStyle.SolidLine, cap, join))
    if hand:
        fingers = hand.digit - 5 if hand.digit > 5 else hand.digit
        hidden = (*(f"finger{n}" for n in range(fingers + 1, 6)), "palm" if hand.side is Side.BUY else "back")
        painter.save()
        painter.translate(centre)
        painter.rotate(90 if hand.digit > 5 else 0)
        _art("hand", (("#e0ac85", skin),), hidden).render(painter, QRectF(-14, -18, 28, 28))
        painter.restore()


@cache
def _art(name: str, colours: tuple[tuple[str, str], ...], hidden: tuple[str, ...]) -> QSvgRenderer:
    """A piece of art, with its colours replaced and the parts that have the `hidden` ids left out."""
    source = (bundled("assets") / f"{name}.svg").read_text(encoding="utf-8")
    for old, new in colours:
        source = source.replace(old, new)
    for part in hidden:
        source = source.replace(f'id="{part}"', 'display="none"')
    return QSvgRenderer(source.encode())
