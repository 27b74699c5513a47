"""Where everything in the pit goes: the post at the back, one or two curved tiers, and the floor in front."""

from functools import lru_cache
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF

NAME_HEIGHT, QUOTE_HEIGHT = 17, 16
_PER_ROW, _WIDEST, _LARGEST_FIGURE = 6, 170, 150
_FRONT, _LOW_FRONT, _HIGH_FRONT = 62, 42, 104
_LOW_POST, _HIGH_POST, _DEEPEST_CURVE = 40, 112, 24
_LEAST_BUBBLE, _LEAST_HEAD = 28, 22
_BRIM = 7  # above the highest words, for their numbers
_LEAST_SHOWN = 0.62  # of a figure. The rest may be behind the rail, since no signal is made that low
_FULL_WIDTH, _FULL_HEIGHT, _LEAST_ACROSS, _LARGEST_ZOOM = 140, 250, 480, 2.25


class Spot(NamedTuple):
    """Where one member stands."""

    whole: QRectF
    bubble: QRectF  # the room for the member's words
    figure: QRectF  # as much of the figure as shows above the card
    card: QRectF


class RailTier(NamedTuple):
    """A rail, which is at `top` in the middle of the picture, and lower by `curve` at its sides."""

    top: float
    curve: float

    def at(self, share: float) -> float:
        """Its height at a share of the way across."""
        return self.top + self.curve * (2 * share - 1) ** 2


class Places(NamedTuple):
    post: QRectF  # it has no height when there is no room for it
    tiers: tuple[RailTier, ...]  # from the back
    spots: tuple[Spot, ...]
    front: QRectF
    official: QRectF
    broker: QRectF
    cramped: bool  # words have no room of their own, and lie over the people


def zoom(members: int, width: int, height: int) -> float:
    """The largest size, in quarters, at which every member still has a full place."""
    rows = 1 if members <= _PER_ROW else 2
    across = max(ceil(members / rows) * _FULL_WIDTH, _LEAST_ACROSS)
    down = _FRONT + _LOW_POST + rows * _FULL_HEIGHT
    return max(int(4 * min(width / across, height / down, _LARGEST_ZOOM)) / 4, 1)


@lru_cache(8)
def places(members: int, width: int, height: int, *, quotes: bool, headroom: int = 0) -> Places:
    """Share out the height: first to cards and words, then to the people, and what is left to the scenery.

    Cards have room for a bid and an offer if there are `quotes`. Nothing goes in the `headroom`.
    """
    card = NAME_HEIGHT + (2 * QUOTE_HEIGHT + 4 if quotes else 4)
    tall_and_narrow = width < 125 * members and height >= _FRONT + _LOW_POST + 2 * (card + 165)
    rows = 2 if members > _PER_ROW or (members > 4 and tall_and_narrow) else 1
    per_row = ceil(members / rows) or 1
    across = min(width / per_row, _WIDEST)
    front = _LOW_FRONT if height - headroom - _FRONT < rows * (card + 84) else _FRONT
    each = (height - headroom - _BRIM - front) / rows - card
    cramped = each < _LEAST_BUBBLE + _LEAST_HEAD
    bubble = 0 if cramped else min(max(each * 0.34, _LEAST_BUBBLE), 56)
    full = min(across * 0.94, _LARGEST_FIGURE)
    shown = max(min(each - bubble, full * 0.92), 8)
    spare = max(rows * (each - bubble - shown), 0)
    scenery = min(_LOW_POST + _DEEPEST_CURVE, spare + rows * (shown - full * 0.8))
    if scenery >= max(spare, _LOW_POST):  # the people sink a little behind the rail to make room for it
        shown, spare = shown - (scenery - spare) / rows, scenery
    post = min(max(spare * 0.66, _LOW_POST), _HIGH_POST) if spare >= _LOW_POST else 0
    curve = min((spare - post) * 0.9, _DEEPEST_CURVE)
    nearer = min((spare - post - curve) * 0.6, _HIGH_FRONT - front)
    gap = (spare - post - curve - nearer) / (rows + 1)
    pitch = gap + bubble + shown + card
    tiers = tuple(RailTier(headroom + _BRIM + post + (row + 1) * pitch - card, curve) for row in range(rows))
    spots = []
    for number in range(members):
        row, place = divmod(number, per_row)
        count = min(per_row, members - row * per_row)
        middle = width / 2 + (place + 0.5 - count / 2) * across
        far = 0.1 * (rows - 1 - row) + 0.08 * (1 - (2 * middle / width - 1) ** 2) * curve / _DEEPEST_CURVE
        side = min(full, shown / _LEAST_SHOWN) * (1 - far)
        spots.append(_spot(middle, tiers[row].at(middle / width), across, side, min(shown, side * 0.92), bubble, card))
    strip = _box(0, height - front - nearer, width, front + nearer)
    size = round(strip.height() * 1.12)
    official, broker = (_box(x, strip.top() + 3, size, strip.height() - 3) for x in (2, width * 0.44 - size / 2))
    return Places(_box(0, headroom, width, post), tiers, tuple(spots), strip, official, broker, cramped)


def _spot(middle: float, rail: float, across: float, side: float, shown: float, bubble: float, card: float) -> Spot:
    left, rail = middle - across / 2, round(rail)
    top, gutter = rail - round(shown), 3 if across > 80 else 1
    words = _box(left + gutter + 1, top - bubble + 2, across - 2 * gutter - 2, bubble - (6 if bubble > 40 else 2))
    return Spot(
        QRectF(left, top - bubble, across, bubble + shown + card),
        words if bubble else _box(left + 1, top + 2, across - 2, _LEAST_BUBBLE - 2),
        _box(middle - side / 2, top, side, rail - top),
        _box(left + gutter, rail, across - 2 * gutter, card - 1),
    )


def _box(left: float, top: float, width: float, height: float) -> QRectF:
    """A box on whole pixels."""
    return QRectF(QRect(round(left), round(top), round(width), round(height)))
