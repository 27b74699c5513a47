"""The broker's tickets as cards, those still to be worked first."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.market.tickets import Ticket
from floorsim.sim.views.view import FloorView, TicketView
from floorsim_ui.kit.terms import TermLabel
from floorsim_ui.kit.widgets import STRETCH, Card, ShortLabel, column, holder, label, restyle, row, scrolling
from floorsim_ui.plain_text import floor_text

_TALLEST, _WIDTH = 300, 280


class TicketCards(QWidget):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._area = scrolling()
        self.setLayout(column(self._area))
        self.cards: dict[str, Card] = {}
        self._statuses: dict[str, ShortLabel] = {}
        self.tallest = _TALLEST
        self._shown: object = None

    def show_view(self, view: FloorView, key: str) -> None:
        many = len(view.tickets) > 2
        tickets = sorted(view.tickets, key=lambda held: (not held.balance, not held.booked)) if many else view.tickets
        briefs = {held.ticket: many and not held.balance for held in tickets}  # whether a card is one line
        shown = list(briefs.items()), view.licence, [series.name for series in view.series.values()], key
        if shown != self._shown:
            self._shown = shown
            self._lay_out(view, key, briefs)
        for held in tickets:
            self._statuses[held.ticket.id].setText(_status(held, brief=briefs[held.ticket]))

    def _lay_out(self, view: FloorView, key: str, briefs: dict[Ticket, bool]) -> None:
        self._statuses, self.cards = {}, {}
        several = len({ticket.series for ticket in briefs}) > 1
        for ticket, brief in briefs.items():
            status = self._statuses[ticket.id] = ShortLabel(" ", "small")
            card = self.cards[ticket.id] = Card(row(status), margin=2) if brief else _card(ticket, view, status)
            card.pressed.connect(partial(self.picked.emit, ticket.id))
            restyle(card, "chosen", several and ticket.series == key)
        notes = [label(text, "small", wrap=True) for text in (view.licence, "" if briefs else "No ticket yet.") if text]
        cards = holder(column(*self.cards.values(), *notes, gap=4))
        if old := self._area.takeWidget():
            old.setParent(self)
            old.deleteLater()  # one of its cards may be in the middle of a click
        self._area.setWidget(cards)
        cards.show()
        height = cards.heightForWidth(_WIDTH) if notes else cards.sizeHint().height()
        self._area.setFixedHeight(min(height, self.tallest))


def _status(held: TicketView, *, brief: bool) -> str:
    ticket = held.ticket
    if brief:
        return f"{ticket.id}  {ticket.series}:  {floor_text.progress(held)}"
    said = [f"{ticket.side.noun} {ticket.priced(held.shown)}"] if held.shown is not None else []
    return " · ".join([floor_text.progress(held), *said, *(["disclosed"] if held.disclosed else [])])


def _card(ticket: Ticket, view: FloorView, status: ShortLabel) -> Card:
    series = [ShortLabel(view.series[ticket.series or view.current].name)] if len(view.series) > 1 else []
    top = row(ShortLabel(floor_text.terms(ticket), ticket.side), STRETCH, ShortLabel(ticket.id, "muted"))
    details = [TermLabel(line) for line in (floor_text.origin(ticket), *floor_text.small_print(ticket))]
    return Card(column(top, *series, *details, status, gap=1), margin=5)
