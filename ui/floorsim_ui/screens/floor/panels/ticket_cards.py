"""The broker's tickets, those still to be worked first. One that is filled or closed is stamped and struck out."""

from functools import partial

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from floorsim.market.tickets import Ticket
from floorsim.sim.views.view import FloorView, TicketView
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing import lettering
from floorsim_ui.kit.text.terms import TermLabel
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import Card, ShortLabel, column, holder, label, restyle, row, scrolling
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.panels import ticket_stub

_TALLEST, _WIDTH = 300, 280
_WIDE = 370  # from this width, a ticket or two are printed larger


class TicketCards(QWidget):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._area = scrolling()
        self.setLayout(column(self._area))
        self.cards: dict[str, TicketCard] = {}
        self.tallest = _TALLEST
        self._shown: object = None
        self._latest: tuple[FloorView, str] | None = None

    def show_view(self, view: FloorView, key: str) -> None:
        self._latest = view, key
        many = len(view.tickets) > 2
        large = self.width() >= _WIDE and self.tallest >= _TALLEST and not many
        tickets = sorted(view.tickets, key=lambda held: (not held.balance, not held.booked)) if many else view.tickets
        briefs = {held.ticket: many and not held.balance for held in tickets}  # whether a card is cut to two lines
        shown = list(briefs.items()), view.licence, [x.name for x in view.series.values()], key, large, self.tallest
        if shown != self._shown:
            self._shown = shown
            self._lay_out(view, key, briefs, large=large)
        for held in tickets:
            self.cards[held.ticket.id].show_progress(held)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.limit_height(self.tallest)

    def limit_height(self, tallest: int) -> None:
        """Scroll the tickets if they need more room than this."""
        self.tallest = tallest
        if self._latest:
            self.show_view(*self._latest)

    def _lay_out(self, view: FloorView, key: str, briefs: dict[Ticket, bool], *, large: bool) -> None:
        self.cards = {}
        several = len({ticket.series for ticket in briefs}) > 1
        for ticket, brief in briefs.items():
            card = self.cards[ticket.id] = TicketCard(ticket, view, brief=brief, large=large)
            card.pressed.connect(partial(self.picked.emit, ticket.id))
            restyle(card, "chosen", several and ticket.series == key)
        notes = [label(text, "small", wrap=True) for text in (view.licence, "" if briefs else "No ticket yet.") if text]
        cards = holder(column(*self.cards.values(), *notes, gap=Space.XS))
        if old := self._area.takeWidget():
            old.setParent(self)
            old.hide()
            old.deleteLater()  # one of its cards may be in the middle of a click
        self._area.setWidget(cards)
        cards.show()
        height = cards.heightForWidth(_WIDTH) if notes else cards.sizeHint().height()
        self._area.setFixedHeight(min(height, self.tallest))


class TicketCard(Card):
    """An order ticket: a stub that gives its side, then its terms and series, and under a rule whose order it is."""

    def __init__(self, ticket: Ticket, view: FloorView, *, brief: bool, large: bool) -> None:
        series = view.series[ticket.series or view.current].name
        small_print = floor_text.small_print(ticket, floor_words.leg_labels(ticket.legs, view.series))
        order = ShortLabel(floor_text.terms(ticket), "title" if large else "" if brief else "strong")
        named, status = TermLabel(series, "strong" if large else ""), ShortLabel(" ", "muted" if large else "small")
        number, stamp = label(ticket.id if brief else f"No. {ticket.id}", "small"), Stamp()
        lines = [TermLabel(line) for line in (floor_text.origin(ticket), *small_print) if not brief]
        ruled = QFrame()
        ruled.setObjectName("ruled")
        ruled.setFixedHeight(Space.S if large else 3)
        if brief:
            body = row((column(row(number, (order, 1)), row(named, (status, 1)), gap=0), 1), stamp)
        else:
            foot = row((column(*lines, status, gap=2 if large else 0), 1), stamp)
            body = column(row((order, 1), number), named, ruled, foot, gap=Space.XS if large else 1)
        super().__init__(body)
        margin = Space.M if large else Space.XS
        body.setContentsMargins(ticket_stub.WIDTH + margin + Space.XS, margin, margin + Space.XS, margin)
        self.order, self.series, self.status, self.stamp = order, named, status, stamp
        self._ticket, self._brief, self._printed = ticket, brief, [order, named, *lines]

    def show_progress(self, held: TicketView) -> None:
        said = [f"{held.ticket.side.noun} {held.ticket.priced(held.shown)}"] if held.shown is not None else []
        status = " · ".join([floor_text.progress(held), *said, *(["disclosed"] if held.disclosed else [])])
        part_filled = f"{held.filled} filled" if 0 < held.filled < held.ticket.size else ""
        self.status.setText(part_filled if self._brief and held.ending else status)
        self.setAccessibleName(f"Ticket {held.ticket.id}: {self.order.text()}, {self.series.text()}. {status}")
        if held.ending != self.stamp.word:
            self.stamp.mark(held.ending, good=held.filled >= held.ticket.size)
            for each in self._printed:
                restyle(each, "dead", bool(held.ending))
            restyle(self.order, "struck", bool(held.ending))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if event.rect().left() <= ticket_stub.WIDTH + ticket_stub.NOTCH:
            word = "EITHER" if self._ticket.choose == "side" else self._ticket.side.upper()
            ticket_stub.paint(self, word, None if self.stamp.word else self._ticket.side)


class Stamp(QWidget):
    """A rubber stamp, set askew. With no word it takes no room."""

    def __init__(self) -> None:
        super().__init__()
        self.word, self._good = "", False
        self.hide()

    def mark(self, word: str, *, good: bool) -> None:
        self.word, self._good = word, good
        self.setFixedSize(lettering.width(word.upper(), Type.SMALL, bold=True) + Space.XL, 30)
        self.setAccessibleName(word)
        self.setVisible(bool(word))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        t = theme.tokens()
        ink = t.buy if self._good else t.bad
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2)
            painter.rotate(-5)
            box = QRectF(3 - self.width() / 2, -9.5, self.width() - 6, 19)
            painter.setPen(QPen(QColor(ink), 1.8))
            painter.drawRoundedRect(box, 3, 3)
            lettering.write(painter, box, self.word.upper(), ink, pixels=Type.SMALL, bold=True)
