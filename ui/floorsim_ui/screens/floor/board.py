"""The panels that show a floor's view. The floor screen and the debrief each lay them out their own way."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QModelIndex, QObject, Signal
from PySide6.QtWidgets import QBoxLayout, QWidget

from floorsim.course import lessons
from floorsim.engine.commands import BOOK
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, market_text, parse_price
from floorsim.sim.views.view import FloorView, SeriesView, clock
from floorsim_ui.kit import theme
from floorsim_ui.kit.plot import Plot
from floorsim_ui.kit.table import Cell, Table
from floorsim_ui.kit.widgets import Panel, ShortLabel, column, label
from floorsim_ui.screens.floor.crowd.pit import Pit
from floorsim_ui.screens.floor.panels import montage
from floorsim_ui.screens.floor.panels.book_cells import AWAY_COLUMNS, away_cells
from floorsim_ui.screens.floor.panels.book_table import BookTable
from floorsim_ui.screens.floor.panels.chart import Chart
from floorsim_ui.screens.floor.panels.ladder import Ladder
from floorsim_ui.screens.floor.panels.ticket_cards import TicketCards
from floorsim_ui.screens.floor.panels.transcript import Transcript

MARKET_WIDTH = 388
_TERMS = (
    "MPV: the minimum price variation, the step in which prices move.\n"
    "NBBO: the best bid and offer displayed on any exchange, this one included."
)


class Board(QObject):
    order_picked = Signal(object, str, int)  # the resting side, the party and the price

    def __init__(self) -> None:
        super().__init__()
        self.facts = ShortLabel()
        self.facts.setToolTip(_TERMS)
        self.pit, self.ladder, self.chart = Pit(), Ladder(), Chart()
        self.tape, self.state = ShortLabel(look="muted"), label(look="small", wrap=True)
        self.transcript = Transcript()
        self.book = BookTable()
        self.away = Table("Away markets", AWAY_COLUMNS)
        self.book.clicked.connect(self._pick_order)
        self.away.clicked.connect(self._pick_away)
        self.tickets, self.montage, self.payoff = TicketCards(), montage.Montage(), Plot("Payoff at expiry")
        part = lessons.PanelName
        self.panels = {
            part.TICKETS: Panel("Your tickets", self.tickets),
            part.CROWD: Panel("The crowd", (self.pit, 1)),
            part.TRANSCRIPT: Panel("Transcript", self.transcript),
            part.LADDER: Panel("Ladder", self.ladder),
            part.BOOK: Panel("Consolidated Book", self.book),
            part.AWAY: Panel("Away markets", self.away, self.state),
        }
        self.panels[part.LADDER].legend("▸ your bid   ◂ your offer   • last   right-click: book")
        self.panels[part.BOOK].legend("in priority order")
        self.chart_panel = Panel("Chart and tape", (self.chart, 1), self.tape)
        self.chart_panel.legend("— NBBO   ··· crowd   ● print   depth")
        self.montage_panel, self.payoff_panel = Panel("Montage", self.montage), Panel("Payoff", self.payoff)
        self.montage_panel.legend("click a price to put it in the form")
        self.payoff_panel.legend("dollars for one spread, at the first expiry")

    def market_column(self, *, chart: bool) -> QBoxLayout:
        """A series' ladder and books, or in their place a strategy's montage and payoff."""
        panels, part = self.panels, lessons.PanelName
        self._for_series: list[QWidget] = [panels[part.LADDER], panels[part.BOOK], panels[part.AWAY]]
        self._for_series.append(self.chart_panel if chart else self.tape)
        ladder, book, away, last = self._for_series
        return column((ladder, 3), book, away, (last, 2 * chart), (self.montage_panel, 5), (self.payoff_panel, 3))

    def show_view(self, view: FloorView, key: str | None = None) -> None:
        """Given a key, the screen names the series itself where there are several."""
        series = view.series[key or view.current]
        nbbo = market_text(series.nbbo.bid, series.nbbo.offer)
        facts = (
            series.name * (key is None or len(view.series) == 1),
            ""
            if view.stock is None
            else f"Index option, at {dollars(view.stock)}"
            if view.index
            else f"Stock {dollars(view.stock)}",
            "Index option" * (view.index and view.stock is None),
            f"MPV {view.ticks.describe()}",
            series.phase or f"{'Net' if series.legs else 'NBBO'} {nbbo}",
            clock(view.at) + (f" until {clock(view.ends)[:-3]}" if view.ends else ""),
        )
        self.facts.setText("    ".join(filter(None, facts)))
        for area in (self.ladder, self.book, self.transcript):  # spares painting the panel; a new theme undoes it
            area.viewport().setAutoFillBackground(True)
        self.tickets.show_view(view, series.key)
        self.pit.show_series(view, series)
        self.transcript.show_lines(view.transcript)
        hidden, shown = (self._for_series, [self.montage_panel, self.payoff_panel])[:: 1 if series.legs else -1]
        for panel in (*hidden, *shown):
            panel.setVisible(panel in shown)
        if series.legs:
            self.montage.show_strategy(view, series)
            self.payoff.draw(partial(montage.payoff, view, series))
        else:
            self._show_series(view, series)

    def _show_series(self, view: FloorView, series: SeriesView) -> None:
        for widget in (self.ladder, self.chart):
            widget.show_series(view, series)
        self.book.show_orders(series.book)
        self.away.rows.update(
            [away_cells(quote) for quote in series.away] or [[Cell("none", theme.tokens().muted), *[Cell()] * 5]]
        )
        self.away.fit(1, 3)
        self.state.setText(series.state)
        prints = (f"{t.size} at {dollars(t.price)}{' cross' if t.crossed else ''}" for t in reversed(series.prints))
        self.tape.setText("Tape:  " + ("  ◆  ".join(prints) or "no trades yet"))

    def _pick_order(self, index: QModelIndex) -> None:
        if order := self.book.order_at(index):
            self.order_picked.emit(order.side, order.id if order.mine else BOOK, order.price)

    def _pick_away(self, index: QModelIndex) -> None:
        cells, side = self.away.rows.rows[index.row()], Side.BUY if index.column() < 3 else Side.SELL
        with suppress(ValueError):
            self.order_picked.emit(side, cells[0].text, parse_price(cells[2 if side is Side.BUY else 3].text))
