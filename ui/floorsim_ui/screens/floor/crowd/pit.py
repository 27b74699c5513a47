"""The widget that shows the crowd: where each member stands, with their latest words and their bid and offer."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from floorsim.course import glossary
from floorsim.engine.commands import Manner
from floorsim.engine.state.auction import Role
from floorsim.sim.views.view import FloorView, MemberView, SeriesView, Tone
from floorsim.sim.wording import signals
from floorsim_ui.kit import sprites, terms
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.crowd import pit_art
from floorsim_ui.screens.floor.crowd.figures import Figure

_JACKETS = ("#2f7fd8", "#2e9c6a", "#d9822b", "#8d5fd3", "#1fa0ad", "#c9508f")
_ROLE_JACKETS = {Role.SPECIALIST: "#c8402f", Role.BROKER: pit_art.BROKERS_JACKET}
_FRONT, _WIDEST, _PER_ROW = 62, 170, 6
_FULL_WIDTH, _FULL_HEIGHT, _LEAST_ACROSS, _LARGEST = 140, 250, 480, 2.25


class PitPlace(NamedTuple):
    box: QRectF
    reach: QRect  # the box, and whatever is painted beyond its edges


class Spot(NamedTuple):
    """Where one member stands."""

    member: MemberView
    whole: QRectF
    bubble: PitPlace
    figure: PitPlace
    card: PitPlace


class PitPiece(NamedTuple):
    """One thing in the pit, painted by `draw(painter, box, *facts)`."""

    draw: Callable[..., None]
    place: PitPlace
    facts: tuple[object, ...]


class Pit(QWidget):
    member_picked = Signal(str)
    official_picked = Signal()

    def __init__(self, *, on_panel: bool = True, grows: bool = False) -> None:
        """A pit that `grows` is drawn larger in a large space."""
        super().__init__()
        self._on_panel, self._grows = on_panel, grows
        self.zoom = 1.0  # its spots and pieces are in pixels of this size
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # what is behind need not be painted
        self.setAccessibleName("The crowd")
        self.setMinimumSize(420, 230)
        self.setMouseTracking(True)
        self._shown: tuple[FloorView, SeriesView] | None = None
        self._pieces: dict[tuple[str, ...], PitPiece] = {}  # from the back of the picture to its front
        self._hovered: str | None = None

    def show_series(self, view: FloorView, series: SeriesView) -> None:
        self._shown = view, series
        self.setAccessibleDescription("; ".join(map(floor_text.live_quote, series.standing)))
        self._arrange()

    def spots(self) -> list[Spot]:
        return _spots(self._shown[0].crowd if self._shown else (), *self._room)

    @property
    def _room(self) -> tuple[int, int]:
        return ceil(self.width() / self.zoom), ceil(self.height() / self.zoom)

    def term_spots(self) -> list[terms.TermSpot]:
        """Each member's role, on his card."""
        roles = ((x.card.reach, glossary.mentions(x.member.role.label)) for x in self.spots())
        return [terms.TermSpot(self, self._zoomed(card), role[0].term) for card, role in roles if role]

    def event(self, event: QEvent) -> bool:
        resting = event.type() == QEvent.Type.ToolTip  # a click on a card starts a trade, and explains nothing
        return (resting and terms.answer(self, event)) or super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        member = self._member_at(event)
        if member != self._hovered and self._shown:
            self._hovered = member
            bubble = self._shown[1].bubbles.get(member or "")
            signalling = bubble and bubble.fresh and bubble.size
            self.setToolTip(signals.describe(bubble.side, bubble.size) if bubble and signalling else "")
            self.setCursor(Qt.CursorShape.PointingHandCursor if member else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if member := self._member_at(event):
            self.member_picked.emit(member)
        elif QRectF(0, self._room[1] - _FRONT, 2 * _FRONT, _FRONT).contains(event.position() / self.zoom):
            self.official_picked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        stale = event.region().intersects
        with QPainter(self) as painter:
            painter.scale(self.zoom, self.zoom)
            sprites.paint(painter, QRectF(0, 0, *self._room), 0, pit_art.steps, self._on_panel)
            for draw, place, facts in self._pieces.values():
                if stale(self._zoomed(place.reach)):
                    draw(painter, place.box, *facts)

    def _member_at(self, event: QMouseEvent) -> str | None:
        point = event.position() / self.zoom
        return next((spot.member.id for spot in self.spots() if spot.whole.contains(point)), None)

    def _arrange(self) -> None:
        """Work out the pit's pieces afresh, and repaint only those that have changed."""
        if self._shown is None:
            return
        view, series = self._shown
        if self._grows and (zoom := _zoom(len(view.crowd), self.width(), self.height())) != self.zoom:
            self.zoom = zoom
            self.update()
        spots, before = self.spots(), self._pieces
        front = _official_and_broker(view, series, *self._room)
        self._pieces = dict((*_bands(spots, series), *_members(spots, view, series), *front))
        for name in before.keys() | self._pieces.keys():
            was, now = before.get(name), self._pieces.get(name)
            if was != now:
                self.update(self._zoomed((was.place.reach if was else QRect()) | (now.place.reach if now else QRect())))

    def _zoomed(self, box: QRect) -> QRect:
        if self.zoom == 1:
            return box
        return QRect(box.topLeft() * self.zoom, box.size() * self.zoom).adjusted(-2, -2, 2, 2)


NamedPieces = Iterator[tuple[tuple[str, ...], PitPiece]]


def _zoom(members: int, width: int, height: int) -> float:
    """The largest size, in quarters, at which every member still has a full place."""
    rows = 1 if members <= _PER_ROW else 2
    across = max(ceil(members / rows) * _FULL_WIDTH, _LEAST_ACROSS)
    return max(int(4 * min(width / across, height / (_FRONT + rows * _FULL_HEIGHT), _LARGEST)) / 4, 1)


def _bands(spots: list[Spot], series: SeriesView) -> NamedPieces:
    """The bands that run along a row between the bubbles of members who answered as one."""
    latest: dict[tuple[int, float], QRectF] = {}
    for spot in spots:
        if (bubble := series.bubbles.get(spot.member.id)) and bubble.manner is not Manner.ALONE:
            box = spot.bubble.box
            if last := latest.get((bubble.number, box.top())):
                between = _place(last.right(), box.center().y() - 4, box.left() - last.right(), 8, 0, 0)
                yield ("band", spot.member.id), PitPiece(pit_art.band, between, ())
            latest[bubble.number, box.top()] = box


def _members(spots: list[Spot], view: FloorView, series: SeriesView) -> NamedPieces:
    quotes: dict[str, pit_art.Quotes] = {}
    for each in (*(view.series[each.series] for each in series.legs), series):
        leg = "" if each is series else f"{each.key} "
        for voice in each.standing:
            quotes[voice.member] = (*quotes.get(voice.member, ()), (leg, voice))
    for number, spot in enumerate(spots):
        name, bubble = spot.member.id, series.bubbles.get(spot.member.id)
        jacket = _ROLE_JACKETS.get(spot.member.role, _JACKETS[number % len(_JACKETS)])
        hands = signals.hands(bubble.side, bubble.size) if bubble and bubble.fresh and bubble.size else ()
        yield ("figure", name), PitPiece(pit_art.person, spot.figure, (Figure(name, jacket, bool(hands), hands),))
        if bubble and bubble.text:  # a member may signal with no words
            yield ("bubble", name), PitPiece(pit_art.bubble, spot.bubble, (bubble,))
        yield ("card", name), PitPiece(pit_art.card, spot.card, (spot.member, quotes.get(name, ())))


def _official_and_broker(view: FloorView, series: SeriesView, pit_width: int, pit_height: int) -> NamedPieces:
    calling = bool(view.breaches) or (bool(view.audible) and view.audible[-1].tone is Tone.BREACH)
    words = view.stopped or next((line.text for line in reversed(view.audible) if line.tone is Tone.YOU), "")
    latest = next((step for step in reversed(view.done) if step in ("ask", "show", "wait")), "")
    middle, top, size = int(pit_width * 0.3) + 10, pit_height - _FRONT + 6, _FRONT - 6
    left, right = _place(6, top, 136, size, 6, 0), _place(middle, top, pit_width - middle - 6, size, 2, 0)
    yield ("official",), PitPiece(pit_art.official, left, (pit_art.Official(series.official, calling),))
    broker = pit_art.BrokerLook(words, bool(view.stopped), view.answering, latest == "wait", view.answer_held)
    yield ("broker",), PitPiece(pit_art.broker, right, (broker,))


@lru_cache(4)
def _spots(crowd: tuple[MemberView, ...], pit_width: int, pit_height: int) -> list[Spot]:
    rows = 1 if len(crowd) <= _PER_ROW else 2
    per_row = ceil(len(crowd) / rows) or 1
    width, height = min(pit_width / per_row, _WIDEST), (pit_height - _FRONT) / rows
    bubble_height, card_height = (56 if rows == 1 else 32), pit_art.CARD_HEIGHT
    size = max(min(height - bubble_height - card_height - 16 / rows, width * 0.82, 135), 10)
    spots = []
    for number, member in enumerate(crowd):
        line, place = divmod(number, per_row)
        count = min(per_row, len(crowd) - line * per_row)
        left, bottom = (pit_width - count * width) / 2 + place * width, (line + 1) * height
        bottom -= max(height - bubble_height - card_height - size - 16, 0) / 2
        top = bottom - card_height - size - bubble_height - 6 / rows
        bubble = _place(left + 7, top + 4, width - 12, bubble_height - 8 / rows, 0, 0)
        bubble = bubble._replace(reach=bubble.reach.adjusted(-8, -5, 1, 2 + bubble.reach.height() // 5))
        figure = _place(left + (width - size) / 2, bottom - card_height - size, size, size, int(size) // 8, 1)
        card = _place(left + 3, bottom - card_height, width - 6, card_height, 1, 1)
        spots.append(Spot(member, QRectF(left, top, width, bottom - top), bubble, figure, card))
    return spots


def _place(left: float, top: float, width: float, height: float, beside: int, above: int) -> PitPlace:
    """A place on whole pixels, whose paint may spill by `beside` to each side and by `above` up and down."""
    box = QRect(round(left), round(top), round(width), round(height))
    return PitPlace(QRectF(box), box.adjusted(-beside, -above, beside, above))
