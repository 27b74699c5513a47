"""Paints the things in the pit: its steps, a bubble, a member's card, and the Official and the broker in front."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from floorsim.engine.commands import Manner
from floorsim.market.orders import Side
from floorsim.sim.views.view import Bubble, LiveQuote, MemberView
from floorsim.sim.wording import floor_words, signals
from floorsim_ui.kit import lettering, sprites, theme
from floorsim_ui.kit.lettering import write
from floorsim_ui.screens.floor.crowd import figures
from floorsim_ui.screens.floor.crowd.figures import Figure

BROKERS_JACKET = "#b79a2c"
_INK = "#17212f"
_NAME, _LINE = 17, 17
CARD_HEIGHT = _NAME + 2 * _LINE + 4
_LOW, _NARROW = 40, 110  # a bubble's height and a card's width at which smaller type is used

Quotes = tuple[tuple[str, LiveQuote], ...]  # a member's bid and offer, each after the name of its leg


class Official(NamedTuple):
    aware: bool
    calling: bool


class BrokerLook(NamedTuple):
    words: str
    stopped: bool
    crowd_answering: bool
    crowd_quiet: bool
    answer_held: bool  # the crowd holds its answer until the broker has finished


def steps(painter: QPainter, box: QRectF, on_panel: bool) -> None:
    """The steps of the pit, around the place where the broker stands."""
    t = theme.tokens()
    painter.fillRect(box, t.panel if on_panel else t.window)
    painter.setPen(QPen(theme.tint(t.line, 0.55), 1))
    painter.setBrush(theme.tint(t.muted, 0.045))
    for ring in (0.95, 0.66, 0.26):
        foot = QPointF(box.center().x(), box.bottom())
        painter.drawEllipse(foot, box.width() * (0.22 + ring * 0.42), box.height() * ring)


def band(painter: QPainter, box: QRectF) -> None:
    painter.fillRect(box, theme.tokens().gold)


def person(painter: QPainter, box: QRectF, figure: Figure) -> None:
    sprites.paint(painter, box, int(box.width()) // 8, figures.draw, figure)


def official(painter: QPainter, box: QRectF, who: Official) -> None:
    t, left, top, size = theme.tokens(), box.left(), box.top(), box.height()
    hands = (signals.HandSignal(Side.SELL, 5, signals.Height.SHOULDER),) if who.calling else ()
    person(painter, QRectF(left, top, size, size), Figure("T.O", "#4a5568", who.calling, hands))
    state = "is aware" if who.aware else "not called"
    state, colour = ("Breach!", t.bad) if who.calling else (state, t.muted)
    line = QRectF(left + size + 4, top + 16, box.width() - size - 4, 18)
    write(painter, line, "Official", t.text, bold=True, lean=0)
    write(painter, line.translated(0, 17), state, colour, bold=who.calling, lean=0)


def broker(painter: QPainter, box: QRectF, who: BrokerLook) -> None:
    t, top, size = theme.tokens(), box.top(), box.height()
    person(painter, QRectF(box.left(), top, size, size), Figure("You", BROKERS_JACKET, who.crowd_answering))
    left, room = box.left() + size + 8, box.width() - size - 8
    if who.words:
        words = QRectF(left, top + 6, min(lettering.width(who.words, 12, bold=True) + 22, room), 26)
        sprites.paint(painter, words, 11, _own_bubble, t.bad if who.stopped else t.accent)
        write(painter, words, who.words, t.on_accent, bold=True)
    status = "The crowd is quiet." if who.crowd_quiet else ""
    if who.answer_held:
        status = 'The crowd lets you finish. Go on, or say "wait".'
    elif who.crowd_answering:
        status = "The crowd is answering…"
    colour = t.gold if who.crowd_answering else t.muted
    write(painter, QRectF(left + 2, top + 36, room, 18), status, colour, bold=who.crowd_answering, lean=0)


def card(painter: QPainter, box: QRectF, member: MemberView, quotes: Quotes) -> None:
    sprites.paint(painter, box, 1, _card, member, quotes)


def bubble(painter: QPainter, box: QRectF, said: Bubble) -> None:
    t = theme.tokens()
    left, top, width, height = box.left(), box.top(), box.width(), box.height()
    joined, low = said.manner is not Manner.ALONE, height <= _LOW
    sprites.paint(painter, box, 2 + int(height) // 5, _blank_bubble, said.fresh, joined)
    lines = said.text.replace(", ", ",\n").splitlines()
    if joined and not low:
        lines.append("together" if said.manner is Manner.TOGETHER else "on a parity")
    inset, pixels = (13, 11) if low else (0, 12)  # a low bubble has its number beside its words
    step = min(height / len(lines), 16) - 1
    for number, words in enumerate(lines):
        line = QRectF(left + inset, top + height / 2 + (number - len(lines) / 2) * step, width - inset, step)
        loud = said.fresh and words[0].isdigit()
        write(painter, line, words, _INK if said.fresh else t.muted, pixels=pixels, bold=loud)
    if said.number:
        disc = QRectF(left - 6, top - 5, 18, 18)
        sprites.paint(painter, disc, 4, _disc, said.number, t.gold if joined else t.accent, t.on_accent)


def _card(painter: QPainter, box: QRectF, member: MemberView, quotes: Quotes) -> None:
    t = theme.tokens()
    voices = {voice.side: (leg, voice) for leg, voice in quotes}
    role = "Customer's Broker" if any(voice.customer for _, voice in voices.values()) else member.role.label
    sprites.paint(painter, box, 1, _blank_card, member.id, role)
    pixels = 11 if box.width() < _NARROW else 12
    for number, side in enumerate(Side):
        line = QRectF(box.left(), box.top() + _NAME + 1 + number * _LINE, box.width(), _LINE)
        if side in voices:
            leg, voice = voices[side]
            disc = QRectF(line.left() + 3, line.top() + 1, 15, 15)
            sprites.paint(painter, disc, 4, _disc, voice.number, t.line, t.text)
            words = leg + floor_words.quote(side, voice.price, voice.size)
            write(painter, line.adjusted(18, 0, 0, 0), words, t.side(side), pixels=pixels, bold=True)
        else:
            write(painter, line, f"no {side.noun}", t.muted, pixels=11)


def _blank_card(painter: QPainter, box: QRectF, name: str, role: str) -> None:
    t = theme.tokens()
    painter.setPen(QPen(QColor(t.line), 1))
    painter.setBrush(QColor(t.raised))
    painter.drawRoundedRect(box, 5, 5)
    if lettering.width(f"{name} · {role}", 11) > box.width() - 6:
        role = {"Market Maker": "Maker", "Customer's Broker": "for Cust"}.get(role, role)
    write(painter, QRectF(box.left(), box.top() + 1, box.width(), _NAME), f"{name} · {role}", t.text, pixels=11)


def _blank_bubble(painter: QPainter, box: QRectF, fresh: bool, joined: bool) -> None:
    t, foot = theme.tokens(), QPointF(box.center().x(), box.bottom() - 1)
    tail = [foot + QPointF(-7, 0), foot + QPointF(0, box.height() / 5), foot + QPointF(7, 0)]
    outline = QPen(QColor(t.gold if joined else t.line), 2 if joined else 1)
    _balloon(painter, box, tail, t.bubble if fresh else t.raised, outline)


def _own_bubble(painter: QPainter, box: QRectF, fill: str) -> None:
    tail = [box.topLeft() + QPointF(*point) for point in ((2, 7), (-10, 15), (2, 19))]
    _balloon(painter, box, tail, fill, QPen(Qt.PenStyle.NoPen))


def _balloon(painter: QPainter, box: QRectF, tail: list[QPointF], fill: str, outline: QPen) -> None:
    body, point = QPainterPath(), QPainterPath()
    body.addRoundedRect(box, 9, 9)
    point.addPolygon(QPolygonF(tail))
    painter.setPen(outline)
    painter.setBrush(QColor(fill))
    painter.drawPath(body.united(point))


def _disc(painter: QPainter, box: QRectF, number: int, fill: str, ink: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(fill))
    painter.drawEllipse(box)
    pixels = int(box.width() / 2) + (2 if number > 9 else 3)
    write(painter, box.adjusted(-3, 0, 3, 0), str(number), ink, pixels=pixels, bold=True)
