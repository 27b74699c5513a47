"""What was lawfully in view at a moment: the yardstick for the price and completion marks."""

from collections.abc import Iterator
from itertools import islice

from floorsim.engine import duties
from floorsim.engine.events import Rank
from floorsim.engine.floor import Floor
from floorsim.engine.state import Fill
from floorsim.market.tickets import Ticket
from floorsim.training import plans, solver


def cross_chances(floor: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The price and size at which each opposite ticket could have been crossed with this one.

    Against a firm that is the Customer's best lawful price. Against another Customer it is his worst,
    because what one gains the other loses.
    """
    return list(_chances(floor, ticket))


def _chances(floor: Floor, ticket: Ticket) -> Iterator[tuple[int, int]]:
    pairs = plans.pairs(floor, ticket.id)
    floor = _unbound(floor) if pairs else floor
    for order, contra in pairs:
        if contra.is_customer:
            found = list(islice(plans.lawful(floor, order, contra, plans.prices(floor, order, contra)[::-1]), 1))
        else:
            found = plans.cheapest(floor, order, contra)
        yield from ((plan.price, plans.room(floor, plan)) for plan, _ in found)


def forgone(before: Floor, after: Floor, ticket: Ticket, price: int) -> list[tuple[int, int]]:
    """The chances to cross a ticket at better than a price, which a step threw away by spending the opposite one."""
    if before.fills == after.fills and before.booked == after.booked:
        return []
    opposite = [contra for _, contra in plans.pairs(before, ticket.id)]
    spent = sum(before.balance(contra) - after.balance(contra) for contra in opposite)
    for contra in opposite:  # what went to other Customers, in the book or in his hand, was not thrown away
        for fill in after.fills[contra.id][len(before.fills[contra.id]) :]:
            if fill.rank is Rank.BOOK_CUSTOMER or (fill.rank is None and after.tickets[fill.party].is_customer):
                spent -= fill.size
    if spent <= 0 or before.balance(ticket) != after.balance(ticket):
        return []
    first = next(_chances(before, ticket), None)
    if first is None or not ticket.side.prefers(first[0], price):
        return []
    chances = cross_chances(before, ticket)
    lost = sum(room for _, room in chances) - sum(room for _, room in cross_chances(after, ticket))
    return [(first[0], min(lost, spent))] if lost > 0 else []


def crossable(floor: Floor, ticket: Ticket, price: int) -> int:
    """How many more of a ticket's contracts could be crossed at a price."""
    sizes = [0]
    for order, contra in plans.pairs(floor, ticket.id):
        floor = _unbound(floor)
        if price in plans.prices(floor, order, contra):
            sizes += [size for _, size in plans.lawful(floor, order, contra, [price])]
    return max(sizes)


def fillable(floor: Floor, ticket: Ticket) -> int:
    """How much of a ticket could still be filled. Until the crowd has been heard, it might all be."""
    if not duties.workable(floor, ticket):
        return 0
    if not floor.heard(ticket):
        return floor.balance(ticket)
    return solver.project(floor).filled(ticket) - floor.filled(ticket)


def _unbound(floor: Floor) -> Floor:
    """The floor without the broker's own bids and offers, to be read and not changed.

    A poor bid does not lower the bar. What the crowd took of an order that was put at risk is gone, though.
    """
    twin = floor.fork(screens=False)
    for pit in twin.pits.values():
        pit.showings.clear()
    for ticket in floor.tickets.values():
        for voice in () if ticket.is_customer else floor.pit_of(ticket).takers(ticket):
            if any(ticket.is_holders(order) for order in floor.tickets.values()):
                taken = Fill(voice.member, voice.price, min(voice.left, twin.balance(ticket)), Rank.CROWD)
                twin.fills[ticket.id] += (taken,)
    return twin
