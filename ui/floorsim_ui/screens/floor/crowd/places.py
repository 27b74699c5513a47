"""Where everything in the pit goes: the post at the back, the curved tiers, and the floor in front."""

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
MOST_IN_TWO_ROWS, _MOST_ROWS = 12, 5
_NARROWEST_QUOTE, _QUOTED_FIGURE, _PACKED_WORDS = 84, 48, (136, 56)
_PACKED_SIZE = 860, 480  # in which thirty members have their quotes on their cards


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
    quoted: bool  # cards have room for a bid and an offer
    packed: bool = False  # words are wider than their speakers, so not all of them can show at once


def zoom(members: int, width: int, height: int) -> float:
    """The largest size, in quarters, at which every member still has a full place."""
    if members > MOST_IN_TWO_ROWS:
        return max(int(4 * min(width / _PACKED_SIZE[0], height / _PACKED_SIZE[1], _LARGEST_ZOOM)) / 4, 1)
    rows = 1 if members <= _PER_ROW else 2
    across = max(ceil(members / rows) * _FULL_WIDTH, _LEAST_ACROSS)
    down = _FRONT + _LOW_POST + rows * _FULL_HEIGHT
    return max(int(4 * min(width / across, height / down, _LARGEST_ZOOM)) / 4, 1)


@lru_cache(8)
def places(members: int, width: int, height: int, *, quotes: bool, headroom: int = 0) -> Places:
    """Share out the height: first to cards and words, then to the people, and what is left to the scenery.

    Cards have room for a bid and an offer if there are `quotes`. Nothing goes in the `headroom`.
    """
    if members > MOST_IN_TWO_ROWS:
        return _packed(members, width, height, quotes, headroom)
    card = _card_height(quotes)
    tall_and_narrow = width < 125 * members and height >= _FRONT + _LOW_POST + 2 * (card + 165)
    rows = 2 if members > _PER_ROW or (members > 4 and tall_and_narrow) else 1
    per_row = ceil(members / rows) or 1
    across = min(width / per_row, _WIDEST)
    front = _LOW_FRONT if height - headroom - _FRONT < rows * (card + 84) else _FRONT
    each = (height - headroom - _BRIM - front) / rows - card
    cramped = each < _LEAST_BUBBLE + _LEAST_HEAD
    brim: float = 0 if cramped or rows == 1 else _BRIM + 2  # keeps a row's words and numbers off the cards behind it
    each -= brim / rows
    bubble = 0 if cramped else min(max(each * 0.34, _LEAST_BUBBLE), 56)
    full = min(across * 0.94, _LARGEST_FIGURE)
    shown = max(min(each - bubble, full * 0.92), 8)
    spare = max(rows * (each - bubble - shown), 0)
    scenery = min(_LOW_POST + _DEEPEST_CURVE, spare + rows * (shown - full * 0.8))
    if scenery >= max(spare, _LOW_POST):  # the people sink a little behind the rail to make room for it
        shown, spare = shown - (scenery - spare) / rows, scenery
    post = min(max(spare * 0.66, _LOW_POST), _HIGH_POST) if spare >= _LOW_POST else 0
    curve = min((spare - post) * 0.9 / rows, _DEEPEST_CURVE)
    brim, spare = brim + (rows - 1) * curve, spare - (rows - 1) * curve  # the ends of a tier are lower
    nearer = min((spare - post - curve) * 0.6, _HIGH_FRONT - front)
    gap = (spare - post - curve - nearer) / (rows + 1)
    pitch = gap + bubble + shown + card
    first = headroom + _BRIM + post + pitch - card
    tiers = tuple(RailTier(first + row * (pitch + brim), curve) for row in range(rows))
    spots = []
    for number in range(members):
        row, place = divmod(number, per_row)
        count = min(per_row, members - row * per_row)
        middle = width / 2 + (place + 0.5 - count / 2) * across
        far = 0.1 * (rows - 1 - row) + 0.08 * (1 - (2 * middle / width - 1) ** 2) * curve / _DEEPEST_CURVE
        side = min(full, shown / _LEAST_SHOWN) * (1 - far)
        spots.append(_spot(middle, tiers[row].at(middle / width), across, side, min(shown, side * 0.92), bubble, card))
    near = _front(width, height, front + nearer)
    return Places(_box(0, headroom, width, post), tiers, tuple(spots), *near, cramped, quotes)


def _packed(members: int, width: int, height: int, quotes: bool, headroom: int) -> Places:
    """A large crowd, shoulder to shoulder in as many rows as make its people largest."""
    top = headroom + _BRIM + _LEAST_BUBBLE + _LEAST_HEAD
    down = height - top - _LOW_FRONT

    def figure(rows: int, quoted: bool) -> float:
        return min(width / ceil(members / rows), (down / rows - _card_height(quoted)) / _LEAST_SHOWN)

    choices = range(2, _MOST_ROWS + 1)
    wide_enough = [rows for rows in choices if width / ceil(members / rows) >= _NARROWEST_QUOTE]
    with_quotes = [rows for rows in wide_enough if quotes and figure(rows, True) >= _QUOTED_FIGURE]
    quoted = bool(with_quotes)
    rows = max(with_quotes or choices, key=lambda rows: figure(rows, quoted))
    per_row, card = ceil(members / rows), _card_height(quoted)
    across = min(width / per_row, _WIDEST)
    side = max(min(figure(rows, quoted), _LARGEST_FIGURE), 8)
    shown = max(min(down / rows - card, side * 0.92), 8)
    spare = max(down - rows * (shown + card), 0)
    post = min(spare, _HIGH_POST) if spare >= _LOW_POST else 0
    pitch = shown + card + (spare - post) / rows
    tiers = tuple(RailTier(top + post + (row + 1) * pitch - card, 0) for row in range(rows))
    wide, high = _PACKED_WORDS
    spots = []
    for number in range(members):
        row, place = divmod(number, per_row)
        middle = width / 2 + (place + 0.5 - min(per_row, members - row * per_row) / 2) * across
        spot = _spot(middle, tiers[row].top, across, side, shown, 0, card)
        foot = max(spot.figure.top() - 2, headroom + _BRIM + 2 + high)
        spots.append(spot._replace(bubble=_box(middle - wide / 2, foot - high, wide, high)))
    near = _front(width, height, _LOW_FRONT)
    return Places(_box(0, headroom, width, post), tiers, tuple(spots), *near, False, quoted, packed=True)


def _card_height(quotes: bool) -> int:
    return NAME_HEIGHT + (2 * QUOTE_HEIGHT + 4 if quotes else 4)


def _front(width: int, height: int, depth: float) -> tuple[QRectF, QRectF, QRectF]:
    """The floor in front, and where the Official and the broker stand on it."""
    strip = _box(0, height - depth, width, depth)
    size = round(strip.height() * 1.12)
    official, broker = (_box(x, strip.top() + 3, size, strip.height() - 3) for x in (2, width * 0.44 - size / 2))
    return strip, official, broker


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
