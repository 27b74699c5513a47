"""What was lawfully in view at a moment: the yardstick for the price and completion marks."""

from itertools import islice

from floorsim.engine.events import Rank
from floorsim.engine.floor import Floor
from floorsim.market.orders import Ticket
from floorsim.training import plans, solver


def cross_chances(floor: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The price and size at which each opposite ticket could have been crossed with this Customer's.

    Against a firm that is the Customer's best lawful price. Against another Customer it is his worst,
    because what one gains the other loses.
    """
    floor = _unbound(floor)
    found: list[tuple[plans.Plan, int]] = []
    for order, contra in plans.pairs(floor):
        if order == ticket and contra.is_customer:
            found += islice(plans.lawful(floor, order, contra, plans.prices(floor, order, contra)[::-1]), 1)
        elif order == ticket:
            found += plans.cheapest(floor, order, contra)
    return [(plan.price, plans.room(floor, plan)) for plan, _ in found]


def forgone(before: Floor, after: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The chances to cross a ticket that a step threw away by spending the opposite one elsewhere."""
    opposite = [contra for order, contra in plans.pairs(before) if order == ticket]
    spent = sum(before.balance(contra) - after.balance(contra) for contra in opposite)
    # A Customer's own best price may lie with the book's Customers, so that part was never the broker's to keep.
    for contra in filter(lambda each: each.is_customer, opposite):
        fills = after.fills[contra.id][len(before.fills[contra.id]) :]
        spent -= sum(fill.size for fill in fills if fill.rank is Rank.BOOK_CUSTOMER)
    if spent <= 0 or before.balance(ticket) != after.balance(ticket):
        return []
    chances = cross_chances(before, ticket)
    lost = sum(room for _, room in chances) - sum(room for _, room in cross_chances(after, ticket))
    return [(chances[0][0], min(lost, spent))] if lost > 0 else []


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
