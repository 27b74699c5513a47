"""The crowd: each member's figure, his latest words, and his standing bid and offer."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from floorsim.engine.commands import Manner
from floorsim.engine.pit import Role
from floorsim.market.orders import Side
from floorsim.training import speech
from floorsim.training.view import Bubble, FloorView, MemberView, SeriesView, Standing, Tone
from floorsim_ui.floor import figures, signals
from floorsim_ui.floor.figures import Figure
from floorsim_ui.kit import sprites, theme
from floorsim_ui.text import floor_text

_JACKETS = ("#2f7fd8", "#2e9c6a", "#d9822b", "#8d5fd3", "#1fa0ad", "#c9508f")
_ROLE_JACKETS = {Role.SPECIALIST: "#c8402f", Role.BROKER: "#b79a2c"}
_INK = "#17212f"
_FRONT, _NAME, _LINE, _WIDEST, _PER_ROW = 62, 17, 17, 170, 6
_CENTRE = Qt.AlignmentFlag.AlignCenter


@dataclass(frozen=True)
class Spot:
    """Where one member stands."""

    member: MemberView
    whole: QRectF
    bubble: QRectF
    figure: QRectF
    card: QRectF

    @property
    def reach(self) -> QRect:
        """All that he paints on."""
        return self.whole.toAlignedRect().adjusted(-2, -4, 2, 2)


Said = tuple[Bubble | None, tuple[tuple[str, Standing], ...]]  # his latest words; his bid and offer, each after its leg


class Pit(QWidget):
    member_picked = Signal(str)
    official_picked = Signal()

    def __init__(self, *, on_panel: bool = True) -> None:
        super().__init__()
        self._on_panel = on_panel
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # what is behind need not be painted
        self.setAccessibleName("The crowd")
        self.setMinimumSize(420, 230)
        self.setMouseTracking(True)
        self._shown: tuple[FloorView, SeriesView] | None = None
        self._said: dict[MemberView, Said] = {}
        self._hovered: str | None = None

    def show_series(self, view: FloorView, series: SeriesView) -> None:
        """Only those whose words have changed are painted again."""
        before, self._shown, self._said = self._said, (view, series), {x: _said(x, view, series) for x in view.crowd}
        self.setAccessibleDescription("; ".join(map(floor_text.standing, series.standing)))
        if list(before) != list(self._said) or _bands(before) != _bands(self._said):
            self.update()
            return
        self.update(0, self.height() - _FRONT, self.width(), _FRONT)
        for spot in self.spots():
            if before[spot.member] != self._said[spot.member]:
                self.update(spot.reach)

    def spots(self) -> list[Spot]:
        return _spots(self._shown[0].crowd if self._shown else (), self.width(), self.height())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        member = self._at(event)
        if member != self._hovered and self._shown:
            self._hovered = member
            bubble = self._shown[1].bubbles.get(member or "")
            self.setToolTip(
                signals.describe(bubble.side, bubble.size) if bubble and bubble.fresh and bubble.size else ""
            )
            self.setCursor(Qt.CursorShape.PointingHandCursor if member else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if member := self._at(event):
            self.member_picked.emit(member)
        elif QRectF(0, self.height() - _FRONT, 2 * _FRONT, _FRONT).contains(event.position()):
            self.official_picked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        spots = self.spots()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            sprites.paint(painter, QRectF(self.rect()), 0, _rings, self._on_panel)
            _join_voices(painter, spots, _bands(self._said))
            for number, spot in enumerate(spots):
                if event.region().intersects(spot.reach):
                    jacket = _ROLE_JACKETS.get(spot.member.role, _JACKETS[number % len(_JACKETS)])
                    _member(painter, spot, self._said[spot.member], jacket)
            if self._shown:
                self._front(painter, *self._shown)

    def _at(self, event: QMouseEvent) -> str | None:
        return next((spot.member.id for spot in self.spots() if spot.whole.contains(event.position())), None)

    def _front(self, painter: QPainter, view: FloorView, series: SeriesView) -> None:
        t, top, size = theme.tokens(), self.height() - _FRONT + 6, _FRONT - 6
        called = bool(view.breaches) or (bool(view.transcript) and view.transcript[-1].tone is Tone.BREACH)
        stop = (signals.Hand(Side.SELL, 5, signals.Height.SHOULDER),)
        _person(painter, QRectF(6, top, size, size), Figure("T.O", "#4a5568", called, stop if called else ()))
        state = "Breach!" if called else "is aware" if series.official else "not called"
        _text(painter, QRectF(size + 10, top + 16, 100, 18), "Official", t.text, bold=True, left=True)
        _text(
            painter, QRectF(size + 10, top + 33, 100, 18), state, t.bad if called else t.muted, bold=called, left=True
        )

        middle = self.width() * 0.3 + 10
        _person(painter, QRectF(middle, top, size, size), Figure("You", "#b79a2c", view.answering))
        said = view.stopped or next((line.text for line in reversed(view.transcript) if line.tone is Tone.YOU), "")
        if said:
            painter.setFont(theme.font(12, bold=True))
            width = min(painter.fontMetrics().horizontalAdvance(said) + 22, self.width() - middle - size - 14)
            box = QRectF(middle + size + 8, top + 6, width, 26)
            tail = [
                QPointF(box.left() + 2, top + 13),
                QPointF(box.left() - 10, top + 21),
                QPointF(box.left() + 2, top + 25),
            ]
            _balloon(painter, box, tail, QColor(t.bad if view.stopped else t.accent), QPen(Qt.PenStyle.NoPen))
            _text(painter, box, said, t.on_accent, bold=True)
        if view.answering:
            status = "The crowd is answering…"
        else:
            latest = next((step for step in reversed(view.done) if step in ("ask", "show", "wait")), "")
            status = "The crowd is quiet." if latest == "wait" else ""
        box = QRectF(middle + size + 10, top + 36, self.width() - middle - size - 12, 18)
        _text(painter, box, status, t.gold if view.answering else t.muted, bold=view.answering, left=True)


@lru_cache(4)
def _spots(crowd: tuple[MemberView, ...], across: int, down: int) -> list[Spot]:
    rows = 1 if len(crowd) <= _PER_ROW else 2
    per_row = -(-len(crowd) // rows) or 1
    width, height = min(across / per_row, _WIDEST), (down - _FRONT) / rows
    words, card = (56 if rows == 1 else 32), _NAME + 2 * _LINE + 4
    size = max(min(height - words - card - 16 / rows, width * 0.82, 135), 10)
    spots = []
    for number, member in enumerate(crowd):
        line, place = divmod(number, per_row)
        count = min(per_row, len(crowd) - line * per_row)
        left, bottom = (across - count * width) / 2 + place * width, (line + 1) * height
        bottom -= max(height - words - card - size - 16, 0) / 2
        top = bottom - card - size - words - 6 / rows
        spots.append(
            Spot(
                member,
                QRectF(left, top, width, bottom - top),
                QRectF(left + 7, top + 4, width - 12, words - 8 / rows),
                QRectF(left + (width - size) / 2, bottom - card - size, size, size),
                QRectF(left + 3, bottom - card, width - 6, card),
            )
        )
    return spots


def _rings(painter: QPainter, box: QRectF, on_panel: bool) -> None:
    """The steps of the pit, around the place where the broker stands."""
    t = theme.tokens()
    painter.fillRect(box, t.panel if on_panel else t.window)
    painter.setPen(QPen(theme.tint(t.line, 0.55), 1))
    painter.setBrush(theme.tint(t.muted, 0.045))
    for ring in (0.95, 0.66, 0.26):
        foot = QPointF(box.center().x(), box.bottom())
        painter.drawEllipse(foot, box.width() * (0.22 + ring * 0.42), box.height() * ring)


def _person(painter: QPainter, box: QRectF, figure: Figure) -> None:
    sprites.paint(painter, box, int(box.width()) // 8, figures.draw, figure)


def _said(member: MemberView, view: FloorView, series: SeriesView) -> Said:
    spoken = tuple(
        (f"{each.key} " * (each is not series), voice)
        for each in (*(view.series[leg.series] for leg in series.legs), series)
        for voice in each.standing
        if voice.member == member.id
    )
    return series.bubbles.get(member.id), spoken


def _bands(said: dict[MemberView, Said]) -> dict[MemberView, int]:
    """The number that each member shares with those who answered as one with him."""
    return {each: bubble.number for each, (bubble, _) in said.items() if bubble and bubble.manner is not Manner.ALONE}


def _member(painter: QPainter, spot: Spot, said: Said, jacket: str) -> None:
    member, (bubble, spoken) = spot.member, said
    hands = signals.hands(bubble.side, bubble.size) if bubble and bubble.fresh and bubble.size else ()
    _person(painter, spot.figure, Figure(member.id, jacket, bool(hands), tuple(hands)))
    if bubble:
        sprites.paint(painter, spot.bubble, 12, _bubble, bubble)
    sprites.paint(painter, spot.card, 1, _card, member, spoken)


def _card(painter: QPainter, card: QRectF, member: MemberView, spoken: tuple[tuple[str, Standing], ...]) -> None:
    t = theme.tokens()
    painter.setPen(QPen(QColor(t.line), 1))
    painter.setBrush(QColor(t.raised))
    painter.drawRoundedRect(card, 5, 5)
    voices = {voice.side: voice for _, voice in spoken}
    where = {voice.side: leg for leg, voice in spoken}
    role = "Customer's Broker" if any(voice.customer for voice in voices.values()) else member.role.label
    painter.setFont(theme.font(11))
    if painter.fontMetrics().horizontalAdvance(f"{member.id} · {role}") > card.width() - 6:
        role = {"Market Maker": "Maker", "Customer's Broker": "for Cust"}.get(role, role)
    _text(painter, QRectF(card.left(), card.top() + 1, card.width(), _NAME), f"{member.id} · {role}", t.text, pixels=11)
    for line, side in enumerate(Side):
        box = QRectF(card.left(), card.top() + _NAME + 1 + line * _LINE, card.width(), _LINE)
        if voice := voices.get(side):
            _disc(
                painter, QPointF(box.left() + 11, box.center().y()), 7, voice.number, theme.tint(t.muted, 0.25), t.text
            )
            words = where[side] + speech.quote(side, voice.price, voice.size)
            _text(painter, box.adjusted(16, 0, 0, 0), words, t.side(side), bold=True)
        else:
            _text(painter, box, f"no {side.noun}", t.muted, pixels=11)


def _empty_bubble(painter: QPainter, box: QRectF, fresh: bool, joined: bool) -> None:
    t, foot = theme.tokens(), QPointF(box.center().x(), box.bottom() - 1)
    tail = [foot + QPointF(-7, 0), foot + QPointF(0, box.height() / 5), foot + QPointF(7, 0)]
    outline = QPen(QColor(t.gold if joined else t.line), 2 if joined else 1)
    _balloon(painter, box, tail, QColor(t.bubble if fresh else t.raised), outline)


def _bubble(painter: QPainter, box: QRectF, bubble: Bubble) -> None:
    t = theme.tokens()
    joined = bubble.manner is not Manner.ALONE
    sprites.paint(painter, box, 12, _empty_bubble, bubble.fresh, joined)
    lines = bubble.text.replace(", ", ",\n").splitlines()
    if joined and box.height() > 40:
        lines.append("together" if bubble.manner is Manner.TOGETHER else "on a parity")
    inset = 10 * (box.height() <= 40)  # a low bubble has its number beside its words
    step = min(box.height() / len(lines), 16) - 1
    for number, line in enumerate(lines):
        top = box.center().y() + (number - len(lines) / 2) * step
        loud = bubble.fresh and line[0].isdigit()
        _text(
            painter,
            QRectF(box.left() + inset, top, box.width() - inset, step),
            line,
            _INK if bubble.fresh else t.muted,
            bold=loud,
        )
    if bubble.number:
        corner = box.topLeft() + QPointF(3, 4)
        _disc(painter, corner, 9, bubble.number, QColor(t.gold if joined else t.accent), t.on_accent)


def _join_voices(painter: QPainter, spots: list[Spot], bands: dict[MemberView, int]) -> None:
    """A band runs between the bubbles of members who answered as one."""
    painter.setPen(QPen(QColor(theme.tokens().gold), 8))
    latest: dict[int, QPointF] = {}
    for spot in spots:
        if (number := bands.get(spot.member)) is not None:
            point = spot.bubble.center()
            painter.drawLine(latest.get(number, point), point)
            latest[number] = point


def _balloon(painter: QPainter, box: QRectF, tail: list[QPointF], fill: QColor, outline: QPen) -> None:
    body, point = QPainterPath(), QPainterPath()
    body.addRoundedRect(box, 9, 9)
    point.addPolygon(QPolygonF(tail))
    painter.setPen(outline)
    painter.setBrush(fill)
    painter.drawPath(body.united(point))


def _disc(painter: QPainter, centre: QPointF, radius: int, number: int, fill: QColor, ink: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawEllipse(centre, radius, radius)
    _text(painter, QRectF(centre.x() - 12, centre.y() - 9, 24, 18), str(number), ink, pixels=radius + 3, bold=True)


def _text(
    painter: QPainter, box: QRectF, text: str, colour: str, *, pixels: int = 12, bold: bool = False, left: bool = False
) -> None:
    """One line, in a smaller type if that is what it takes to keep its numbers whole."""
    font, text = _fitted(text, int(box.width()), pixels, bold)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    align = Qt.AlignmentFlag.AlignVCenter if left else _CENTRE
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, text)


@lru_cache(1024)
def _fitted(text: str, width: int, pixels: int, bold: bool) -> tuple[QFont, str]:
    for size in range(pixels, 8, -1):
        metrics = QFontMetrics(font := theme.font(size, bold=bold))
        if metrics.horizontalAdvance(text) <= width - 4:
            break
    return font, metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
