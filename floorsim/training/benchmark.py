"""What was lawfully in view at a moment: the yardstick for the price and completion marks."""

from floorsim.engine import trades
from floorsim.engine.commands import BOOK
from floorsim.engine.floor import Floor
from floorsim.market.orders import Ticket
from floorsim.training import plans, solver


def cross_chances(floor: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The price and size at which each opposite ticket could have been crossed with this Customer's.

    Against a firm that is the Customer's best lawful price. Against another Customer it is his worst,
    because what one gains the other loses.
    """
    floor = _unbound(floor)
    chances = []
    for order, contra in plans.pairs(floor):
        if order == ticket:
            prices = plans.prices(floor, order, contra)
            for plan, _ in plans.lawful(floor, order, contra, prices[::-1] if contra.is_customer else prices):
                chances.append((plan.price, floor.balance(contra)))
                break
    return chances


def market_chances(floor: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The price and size of everything displayed or spoken opposite the ticket."""
    series, side = floor.series_of(ticket), ticket.side.other
    return [
        *((price, trades.on_offer(floor, ticket, BOOK, price)) for price in series.book.prices(side)),
        *((price, size) for _, price, size in series.firm_away(side)),
        *((voice.price, voice.left) for voice in floor.pit_of(ticket).live(side)),
    ]


def crossable(floor: Floor, ticket: Ticket, price: int) -> int:
    """How many more of a Customer's contracts could be crossed at a price."""
    floor = _unbound(floor)
    return max(
        (
            size
            for order, contra in plans.pairs(floor)
            if order == ticket
            for _, size in plans.lawful(floor, order, contra, [price])
        ),
        default=0,
    )


def fillable(floor: Floor, ticket: Ticket) -> int:
    """How much of a ticket could still be filled. Until the crowd has been heard, it might all be."""
    if floor.pit_of(ticket).quoted is None:
        return floor.balance(ticket)
    return solver.project(floor).filled(ticket) - floor.filled(ticket)


def _unbound(floor: Floor) -> Floor:
    """The visible floor without the broker's own bids and offers: a poor one does not lower the bar."""
    floor = floor.fork(hidden=False)
    for pit in floor.pits.values():
        pit.showings.clear()
    return floor
