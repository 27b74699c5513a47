"""A puzzle's or a question's orders, as a table for the projector."""

from collections.abc import Mapping, Sequence

from floorsim.market.orders import Account, AwayQuote, Side
from floorsim.sim.views.auction_view import OrderRow
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import CENTRE, LEFT, RIGHT, Cell
from floorsim_ui.plain_text import floor_text, puzzle_text
from floorsim_ui.screens.large.scenes import GridRow, LargeTable, headings


def book(
    orders: Sequence[OrderRow],
    away: Sequence[AwayQuote],
    fills: Mapping[str, int] | None = None,
    *,
    by_side: bool = True,
) -> list[LargeTable]:
    """The orders as they are listed, under a heading for each side or else all together. `fills` adds a column."""
    t, rows = theme.tokens(), []
    groups = {f"{side.noun.capitalize()}s": [x for x in orders if x.side is side] for side in Side}
    for title, group in groups.items() if by_side else [("Earliest first", list(orders))]:
        if group:
            rows.append(headings(title, "Size", "Price", *([] if fills is None else ["Fills"])))
            rows += [_row(order, fills, with_side=not by_side) for order in group]
    if not orders:
        rows.append(GridRow([Cell("The book is empty.", t.muted)]))
    for quote in away:
        filled = (fills or {}).get(quote.id)
        remarks = {"most liquid": quote.most_liquid, "slow": quote.slow, f"fills {filled}": filled}
        words = "; ".join([floor_words.away(quote), *floor_text.those_that_apply(remarks)])
        name = " in ".join(filter(None, (quote.id, None if by_side else quote.series)))
        rows.append(GridRow([Cell(f"Away, {name}: {words}", t.accent if filled else "")]))
    return [LargeTable("Book", [LEFT, RIGHT, CENTRE, *([] if fills is None else [CENTRE])], rows)]


def _row(order: OrderRow, fills: Mapping[str, int] | None, *, with_side: bool) -> GridRow:
    t = theme.tokens()
    colour = t.gold if order.account is Account.CUSTOMER else ""
    whose = "" if order.account is Account.DMM else floor_text.account(order.account)  # the terms name a DMM
    cells = [
        Cell(f"{order.id}  {', '.join(filter(None, (whose, order.terms)))}", colour),
        Cell(f"{order.side if with_side else ''} {order.size:,}".strip(), colour),
        Cell(puzzle_text.price(order), t.side(order.side), t.side(order.side), True),
    ]
    if fills is not None:
        cells.append(Cell(f"{fills[order.id]:,}", t.accent, t.accent, True) if fills.get(order.id) else Cell())
    return GridRow(cells)
