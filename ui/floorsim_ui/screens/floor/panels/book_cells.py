"""Orders and away quotes as table cells: bids in the first three columns, offers in the rest."""

from collections.abc import Sequence
from functools import lru_cache

from floorsim.market.orders import Account, AwayQuote, Side
from floorsim.market.prices import dollars
from floorsim.sim.views.view import BookRow
from floorsim_ui.kit import theme
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column
from floorsim_ui.plain_text import floor_text

_SIDES = (Column("Size", RIGHT, 44), Column("Bid", width=50), Column("Offer", width=50), Column("Size", LEFT, 44))
BOOK_COLUMNS = (Column("Buyer", LEFT), *_SIDES, Column("Seller", RIGHT))
AWAY_COLUMNS = (Column("Market", LEFT), *_SIDES, Column("", RIGHT))


@lru_cache(2048)
def order_cells(entry: BookRow | None, t: theme.Tokens) -> Sequence[Cell]:
    if entry is None:
        return [Cell()] * 3
    customer = entry.account is Account.CUSTOMER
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
