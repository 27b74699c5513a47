"""The panels that show a floor's view. The floor screen and the debrief each lay them out their own way."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from html import escape
from itertools import zip_longest

from PySide6.QtCore import QModelIndex, QObject, Signal
from PySide6.QtWidgets import QTextBrowser

from floorsim.engine.commands import BOOK
from floorsim.market.orders import Account, AwayQuote, Side
from floorsim.market.prices import dollars, market_text, parse_price
from floorsim.training import lessons
from floorsim.training.view import BookRow, FloorView, TicketView, Tone, clock
from floorsim_ui import floor_text, theme
from floorsim_ui.chart import Chart
from floorsim_ui.ladder import Ladder
from floorsim_ui.pit import Pit
from floorsim_ui.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.widgets import STRETCH, Card, Panel, ShortLabel, column, holder, label, row, scrolling

MARKET_WIDTH = 388
_SIDES = (Column("Size", RIGHT, 44), Column("Bid", width=50), Column("Offer", width=50), Column("Size", LEFT, 44))
AWAY_COLUMNS = (Column("Market", LEFT), *_SIDES, Column("", RIGHT))
_TALLEST_TICKETS = 230
_TERMS = (
    "MPV: the minimum price variation, the step in which prices move.\n"
    "NBBO: the best bid and offer displayed on any exchange, this one included."
)


class Board(QObject):
    ticket_picked = Signal(str)
    order_picked = Signal(object, str, int)  # the resting side, the party and the price

    def __init__(self) -> None:
        super().__init__()
        self.facts = ShortLabel()
        self.facts.setToolTip(_TERMS)
        self.pit, self.ladder, self.chart = Pit(), Ladder(), Chart()
        self.tape, self.state = ShortLabel(look="muted"), label(look="small", wrap=True)
        self._mine: dict[tuple[Side, int], str] = {}
        self.transcript = QTextBrowser()
        self.transcript.setAccessibleName("Transcript")
        self.transcript.setMinimumHeight(50)
        self.book = Table("Consolidated Book", [Column("Buyer", LEFT), *_SIDES, Column("Seller", RIGHT)])
        self.away = Table("Away markets", AWAY_COLUMNS)
        self.book.clicked.connect(partial(self._pick, self.book))
        self.away.clicked.connect(partial(self._pick, self.away))
        self._tickets = scrolling()
        self.cards: dict[str, Card] = {}
        self._carded: object = None
        part = lessons.Panel
        self.panels = {
            part.TICKETS: Panel("Your tickets", self._tickets),
            part.CROWD: Panel("The crowd", (self.pit, 1)),
            part.TRANSCRIPT: Panel("Transcript", self.transcript),
            part.LADDER: Panel("Ladder", self.ladder),
            part.BOOK: Panel("Consolidated Book", self.book),
            part.AWAY: Panel("Away markets", self.away, self.state),
        }
        self.panels[part.LADDER].legend("▸ your bid   ◂ your offer   • last   right-click: book")
        self.panels[part.BOOK].legend("in priority order")
        self.chart_panel = Panel("Chart and tape", (self.chart, 1), self.tape)
        self.chart_panel.legend("— NBBO   ··· crowd   ◆ print   depth")

    def show_view(self, view: FloorView, key: str | None = None) -> None:
        series = view.series[key or view.current]
        stock = [] if view.stock is None else [f"Stock {dollars(view.stock)}"]
        nbbo = market_text(series.nbbo.bid, series.nbbo.offer)
        self.facts.setText(
            "    ".join(
                [series.name, *stock, f"MPV {view.ticks.describe()}", series.phase or f"NBBO {nbbo}", clock(view.at)]
            )
        )
        for widget in (self.pit, self.ladder, self.chart):
            widget.show_series(view, series)
        bids, offers = ([entry for entry in series.book if entry.side is side] for side in Side)
        self.book.rows.update([[*_order(bid), *_order(offer)[::-1]] for bid, offer in zip_longest(bids, offers)])
        self.book.fit(3, 5)
        self.away.rows.update(
            [away_cells(quote) for quote in series.away] or [[Cell("none", theme.tokens().muted), *[Cell()] * 5]]
        )
        self.away.fit(1, 3)
        self.state.setText(series.state)
        self._mine = {(row.side, n): row.id for side in (bids, offers) for n, row in enumerate(side) if row.mine}
        prints = (f"{t.size} at {dollars(t.price)}{' cross' if t.crossed else ''}" for t in reversed(series.prints))
        self.tape.setText("Tape:  " + ("  ◆  ".join(prints) or "no trades yet"))
        self._show_tickets(view)
        self._show_transcript(view)

    def _pick(self, table: Table, index: QModelIndex) -> None:
        """Both tables hold bids in their first three columns and offers in the rest."""
        cells, side = table.rows.rows[index.row()], Side.BUY if index.column() < 3 else Side.SELL
        with suppress(ValueError):
            price = parse_price(cells[2 if side is Side.BUY else 3].text)
            party = self._mine.get((side, index.row()), BOOK) if table is self.book else cells[0].text
            self.order_picked.emit(side, party, price)

    def _show_tickets(self, view: FloorView) -> None:
        if self._carded != (view.tickets, view.series.keys()):
            self._carded = (view.tickets, view.series.keys())
            self.cards = {held.ticket.id: _ticket(held, view) for held in view.tickets}
            for ticket, each in self.cards.items():
                each.pressed.connect(partial(self.ticket_picked.emit, ticket))
            cards = holder(column(*self.cards.values(), gap=4))
            self._tickets.setWidget(cards)
            cards.show()
            self._tickets.setFixedHeight(min(cards.sizeHint().height(), _TALLEST_TICKETS))

    def _show_transcript(self, view: FloorView) -> None:
        t = theme.tokens()
        rows = "".join(
            f'<tr><td width="66" style="color:{t.muted}">{clock(line.at)}</td>'
            f'<td width="64" style="color:{t.tone(line.tone)}"><b>{escape(line.speaker)}</b></td>'
            f'<td style="color:{t.tone(line.tone)}">{escape(line.text)}</td></tr>'
            for line in view.transcript
        )
        idle = f'<p style="color:{t.tone(Tone.NOTE)}">Nobody has spoken yet.</p>'
        self.transcript.setHtml(f'<table cellspacing="0">{rows}</table>' if rows else idle)
        self.transcript.moveCursor(self.transcript.textCursor().MoveOperation.End)


def _ticket(held: TicketView, view: FloorView) -> Card:
    ticket = held.ticket
    said = [f"{ticket.side.noun} {dollars(held.shown)}"] if held.shown is not None else []
    status = " · ".join([floor_text.progress(held), *said, *(["disclosed"] if held.disclosed else [])])
    series = [ShortLabel(view.series[ticket.series or view.current].name)] if len(view.series) > 1 else []
    return Card(
        column(
            row(ShortLabel(floor_text.terms(ticket), ticket.side), STRETCH, ShortLabel(ticket.id, "muted")),
            *series,
            ShortLabel(floor_text.origin(ticket)),
            ShortLabel(status, "small"),
            gap=1,
        ),
        margin=5,
    )


def _order(entry: BookRow | None) -> Sequence[Cell]:
    if entry is None:
        return [Cell()] * 3
    t, customer = theme.tokens(), entry.account is Account.CUSTOMER
    who = f"{entry.id} {'yours' if entry.mine else floor_text.account(entry.account)}"
    colour = t.accent if entry.mine else t.gold if customer else t.text
    who += f" +{entry.hidden} hidden" if entry.hidden else ""
    return [
        Cell(who, colour),
        Cell(str(entry.size), colour),
        Cell(dollars(entry.price), t.side(entry.side), t.side(entry.side), True),
    ]


def away_cells(quote: AwayQuote) -> Sequence[Cell]:
    t = theme.tokens()
    bid, offer = (
        [Cell(str(quote.size(side))), Cell(dollars(price), t.side(side), t.side(side), True)]
        if quote.size(side) and (price := quote.price(side)) is not None
        else [Cell(), Cell("–", t.muted)]
        for side in Side
    )
    remark = "not firm" if not quote.firm else "most liquid" if quote.most_liquid else "slow" * quote.slow
    return [Cell(quote.id), *bid, *offer[::-1], Cell(remark, t.gold if quote.firm else t.bad)]
