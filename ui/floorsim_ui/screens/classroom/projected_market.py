"""A floor's tickets and market, in few enough words for a projector."""

from collections.abc import Iterator

from floorsim.market.orders import Account, Side
from floorsim.market.prices import market_text
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import theme
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.presentations.base import Words

_MOST_TICKETS = 4
_DEEPEST = 2  # orders on a side, beyond the best price


def market(view: FloorView) -> Iterator[Words]:
    t, series = theme.tokens(), view.series[view.current]
    shown = [each for each in view.tickets if each.balance or len(view.tickets) < _MOST_TICKETS]
    names = floor_words.series_names(view.series)
    for held in shown[:_MOST_TICKETS]:
        ticket = held.ticket
        yield Words(f"{ticket.id}: {floor_text.terms(ticket)}", t.side(ticket.side), 1.15, True)
        where = [view.series[ticket.series].name] if ticket.series and len(view.series) > 1 and not ticket.legs else []
        filled = [f"{held.filled} filled"] if held.filled else []
        notes = (*where, floor_text.origin(ticket), *floor_text.small_print(ticket, names), *filled)
        yield Words(". ".join(notes), t.muted, 0.85)
    for each in [view.series[leg.series] for leg in series.legs] or [series]:
        yield Words(f"{each.name}: NBBO\u00a0{market_text(each.nbbo.bid, each.nbbo.offer)}", bold=True, scale=0.95)
    if series.legs:
        return
    for side in Side:
        if orders := [x for x in series.book if x.side is side and x.size]:
            at_best = sum(x.price == orders[0].price for x in orders)
            quotes = (
                floor_words.quote(side, x.price, x.size) + (" (Customer)" if x.account is Account.CUSTOMER else "")
                for x in orders[: at_best + _DEEPEST]
            )
            yield Words(f"Book {side.noun}s: {', '.join(quotes)}", scale=0.9)
    yield from (Words(f"{quote.id}: {floor_words.away(quote)}", scale=0.9) for quote in series.away)
