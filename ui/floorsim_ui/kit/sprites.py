"""Drawings that are slow to make and seldom change, kept as pictures."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from math import ceil

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from floorsim_ui.kit import theme

_KEPT = 240  # a crowd of twelve has about fifty on screen


def paint(painter: QPainter, box: QRectF, margin: int, draw: Callable[..., None], *facts: Hashable) -> None:
    """Paint a cached picture of `draw(painter, box, *facts)`.

    The drawing must depend on nothing else but the theme, and keep within `margin` pixels of the box.
    """
    area = box.toRect()
    ratio = painter.device().devicePixelRatio() * painter.worldTransform().m11()
    picture = _picture(area.width(), area.height(), margin, ratio, theme.tokens(), draw, facts)
    painter.drawPixmap(area.left() - margin, area.top() - margin, picture)


@lru_cache(_KEPT)
def _picture(
    width: int,
    height: int,
    margin: int,
    ratio: float,
    _look: theme.Tokens,
    draw: Callable[..., None],
    facts: tuple[Hashable, ...],
) -> QPixmap:
    picture = QPixmap(*(ceil(max(side + 2 * margin, 1) * ratio) for side in (width, height)))
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw(painter, QRectF(QRect(margin, margin, width, height)), *facts)
    return picture
