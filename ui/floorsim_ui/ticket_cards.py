"""The broker's tickets as cards, those still to be worked first."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.training.view import FloorView, TicketView
from floorsim_ui import floor_text
from floorsim_ui.widgets import STRETCH, Card, ShortLabel, column, holder, label, restyle, row, scrolling

_TALLEST, _WIDTH = 300, 280


class TicketCards(QWidget):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._area = scrolling()
        self.setLayout(column(self._area))
        self.cards: dict[str, Card] = {}
        self.tallest = _TALLEST
        self._shown: object = None

    def show_view(self, view: FloorView, key: str) -> None:
        shown = view.tickets, view.licence, [series.name for series in view.series.values()], key
        if shown == self._shown:
            return
        self._shown, many = shown, len(view.tickets) > 2
        tickets = sorted(view.tickets, key=lambda held: many * (not held.balance, not held.booked))
        self.cards = {held.ticket.id: _card(held, view, brief=many and not held.balance) for held in tickets}
        several = len({held.ticket.series for held in tickets}) > 1
        for held in tickets:
            self.cards[held.ticket.id].pressed.connect(partial(self.picked.emit, held.ticket.id))
            restyle(self.cards[held.ticket.id], "chosen", several and held.ticket.series == key)
        notes = [label(text, "small", wrap=True) for text in (view.licence, "No ticket yet." * (not tickets)) if text]
        cards = holder(column(*self.cards.values(), *notes, gap=4))
        if old := self._area.takeWidget():
            old.setParent(self)
            old.deleteLater()  # one of its cards may be in the middle of a click
        self._area.setWidget(cards)
        cards.show()
        height = cards.heightForWidth(_WIDTH) if notes else cards.sizeHint().height()
        self._area.setFixedHeight(min(height, self.tallest))


def _card(held: TicketView, view: FloorView, *, brief: bool) -> Card:
    ticket = held.ticket
    if brief:
        return Card(row(ShortLabel(f"{ticket.id}  {ticket.series}:  {floor_text.progress(held)}", "small")), margin=2)
    said = [f"{ticket.side.noun} {ticket.priced(held.shown)}"] if held.shown is not None else []
    status = " · ".join([floor_text.progress(held), *said, *(["disclosed"] if held.disclosed else [])])
    series = [ShortLabel(view.series[ticket.series or view.current].name)] if len(view.series) > 1 else []
    return Card(
        column(
            row(ShortLabel(floor_text.terms(ticket), ticket.side), STRETCH, ShortLabel(ticket.id, "muted")),
            *series,
            *(ShortLabel(line) for line in (floor_text.origin(ticket), *floor_text.small_print(ticket))),
            ShortLabel(status, "small"),
            gap=1,
        ),
        margin=5,
    )
