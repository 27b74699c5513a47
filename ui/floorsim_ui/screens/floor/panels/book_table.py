"""The consolidated book: bids beside offers, each in priority order."""

from itertools import islice, zip_longest

from floorsim.market.orders import Side
from floorsim.sim.views.view import BookRow
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import Index, Table
from floorsim_ui.screens.floor.panels.book_cells import BOOK_COLUMNS, order_cells
from floorsim_ui.screens.floor.panels.quick_cells import QuickCells

_PAGE = 15  # rows


class BookTable(Table):
    """The book's table. It gains rows as it is scrolled, so that orders out of sight cost nothing to update."""

    def __init__(self) -> None:
        super().__init__("Consolidated Book", BOOK_COLUMNS, compact=True)
        self.setItemDelegate(QuickCells(self))
        self._orders: tuple[BookRow, ...] = ()
        self._pairs: list[tuple[BookRow | None, ...]] = []
        self._theme: theme.Tokens | None = None
        self._depth = _PAGE
        self.scrolled_to_end.connect(self._deepen)

    def show_orders(self, orders: tuple[BookRow, ...]) -> None:
        if (orders, theme.tokens()) != (self._orders, self._theme):
            self._orders, self._theme = orders, theme.tokens()
            self._fill()

    def order_at(self, index: Index) -> BookRow | None:
        bid, offer = self._pairs[index.row()]
        return bid if index.column() < 3 else offer

    def _deepen(self) -> None:
        if len(self._pairs) == self._depth:
            self._depth += _PAGE
            self._fill()

    def _fill(self) -> None:
        bids, offers = ([order for order in self._orders if order.side is side] for side in Side)
        self._pairs = list(islice(zip_longest(bids, offers), self._depth))
        t = theme.tokens()
        self.rows.update([[*order_cells(bid, t), *order_cells(offer, t)[::-1]] for bid, offer in self._pairs])
        self.fit(3, 5)
