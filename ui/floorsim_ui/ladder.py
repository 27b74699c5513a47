"""The ladder: buys left, prices in the centre, sells right. Its price axis stands still."""

from collections import Counter

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent

from floorsim.engine.commands import BOOK
from floorsim.market.orders import Account, Side
from floorsim.market.prices import dollars
from floorsim.training.view import FloorView, SeriesView
from floorsim_ui import theme
from floorsim_ui.table import ROW_HEIGHT, Cell, Column, Table

_CUSTOMER, _DEALER, _CROWD, _AWAY = _SOURCES = ("Cust", "B/D", "Crowd", "Away")
_LAYOUT = (*((Side.BUY, s) for s in reversed(_SOURCES)), None, *((Side.SELL, s) for s in _SOURCES))
_COLUMNS = {
    _CUSTOMER: Column(_CUSTOMER, width=36, tip="Customers in the book: anyone who is not a broker-dealer"),
    _DEALER: Column(_DEALER, width=36, tip="Broker-dealers in the book: firms' orders and makers' quotes"),
    _CROWD: Column(_CROWD, width=42, tip="Bids and offers spoken in the crowd"),
    _AWAY: Column(_AWAY, width=38, tip="Firm quotes on other exchanges"),
}
_TICKS_EACH_WAY = 60


class Ladder(Table):
    price_picked = Signal(object, int)  # the side whose half was clicked, or None; the price
    size_picked = Signal(object, str, int)  # the resting side; who, or "" if several; the price
    booking_picked = Signal(object, int)  # by the right button, or Shift+Enter: the side, or None; the price

    def __init__(self) -> None:
        super().__init__("Ladder", [_COLUMNS[each[1]] if each else Column("Price") for each in _LAYOUT])
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerItem)
        self.prices: list[int] = []
        self._middle = 0
        self._parties: dict[tuple[Side, str, int], set[str]] = {}
        self.clicked.connect(self._pick)

    def reset_axis(self) -> None:
        self.prices = []

    def show_series(self, view: FloorView, series: SeriesView) -> None:
        self._middle = middle(view, series)
        fresh = not self.prices or not self.prices[-1] <= self._middle <= self.prices[0]
        if fresh:
            reach = _TICKS_EACH_WAY * view.ticks.mpv(self._middle)
            self.prices = view.ticks.between(max(self._middle - reach, 1), self._middle + reach)[::-1]
        resting = [
            *(
                (
                    r.side,
                    _CUSTOMER if r.account is Account.CUSTOMER else _DEALER,
                    r.price,
                    r.size,
                    r.id if r.mine else BOOK,
                )
                for r in series.book
            ),
            *((s.side, _CROWD, s.price, s.size, s.member) for s in series.standing),
            *((side, _AWAY, q.price(side) or 0, q.size(side), q.id) for q in series.away for side in Side if q.firm),
        ]
        sizes: Counter[tuple[Side, str, int]] = Counter()
        self._parties = {}
        for side, source, price, size, party in resting:
            if size:
                sizes[side, source, price] += size
                self._parties.setdefault((side, source, price), set()).add(party)
        shown = {(held.ticket.side, held.shown) for held in view.tickets if held.ticket.series == series.key}
        shown |= {(row.side, row.price) for row in series.book if row.mine}
        last = series.prints[-1].price if series.prints else None
        self.rows.update([_row(price, sizes, shown, last) for price in self.prices])
        if fresh:
            self.recentre()

    def recentre(self) -> None:
        if self.prices:
            nearest = min(range(len(self.prices)), key=lambda row: abs(self.prices[row] - self._middle))
            self.updateGeometries()
            self.verticalScrollBar().setValue(nearest - self.viewport().height() // ROW_HEIGHT // 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.recentre()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.recentre()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            (self._book if shifted else self._pick)(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)
        elif (index := self.indexAt(event.position().toPoint())).isValid():
            self._book(index)

    def _book(self, index: QModelIndex) -> None:
        place = _LAYOUT[index.column()]
        self.booking_picked.emit(place[0] if place else None, self.prices[index.row()])

    def _pick(self, index: QModelIndex) -> None:
        place, price = _LAYOUT[index.column()], self.prices[index.row()]
        if place and (parties := self._parties.get((*place, price))):
            self.size_picked.emit(place[0], min(parties) if len(parties) == 1 else "", price)
        else:
            self.price_picked.emit(place[0] if place else None, price)


def middle(view: FloorView, series: SeriesView) -> int:
    """Where the action is: between the NBBO, the crowd's best prices and the tickets' limits."""
    crowd = [next((s.price for s in series.standing if s.side is side), None) for side in Side]
    limits = [held.ticket.limit for held in view.tickets if held.ticket.series == series.key]
    prices = [price for price in (series.nbbo.bid, series.nbbo.offer, *crowd) if price is not None]
    prices = prices or [limit for limit in limits if limit is not None] or [200]
    return (min(prices) + max(prices)) // 2


def _row(
    price: int, sizes: Counter[tuple[Side, str, int]], shown: set[tuple[Side, int | None]], last: int | None
) -> list[Cell]:
    t = theme.tokens()
    cells = []
    for place in _LAYOUT:
        if place is None:
            text = "▸" * ((Side.BUY, price) in shown) + dollars(price) + "◂" * ((Side.SELL, price) in shown)
            cells.append(
                Cell(f"•{text}" if price == last else text, t.gold if price == last else t.text, t.muted, True)
            )
        else:
            side, source = place
            size, customer = sizes[side, source, price], source == _CUSTOMER
            colour = t.gold if customer else t.muted if source == _AWAY else t.side(side)
            cells.append(Cell(str(size), colour, t.side(side), customer) if size else Cell())
    return cells
