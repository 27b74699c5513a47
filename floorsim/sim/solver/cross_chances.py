"""The crosses that were lawfully in view at a moment: a yardstick for the price marks."""

from collections.abc import Iterator
from itertools import islice

from floorsim.engine.events import Rank
from floorsim.engine.floor import Floor
from floorsim.engine.state.broker_state import Fill
from floorsim.market.tickets import Ticket
from floorsim.sim.solver import plans


def of(floor: Floor, ticket: Ticket) -> Iterator[tuple[int, int]]:
    """The price and size at which each opposite ticket could have been crossed with this one.

    Against a firm that is the Customer's best lawful price. Against another Customer it is the worst one,
    because what one gains the other loses.
    """
    # Between two solicited dealers, what one gains the other loses, and neither has the better claim.
    pairs = [] if ticket.solicited and not ticket.is_customer else plans.pairs(floor, ticket.id)
    floor = _without_own_prices(floor) if pairs else floor
    for order, contra in pairs:
        if contra.is_customer:
            found = list(islice(plans.lawful(floor, order, contra, plans.prices(floor, order, contra)[::-1]), 1))
        else:
            found = plans.cheapest(floor, order, contra)
        yield from ((plan.price, plans.room(floor, plan)) for plan, _ in found)


def forgone(before: Floor, after: Floor, ticket: Ticket, price: int) -> list[tuple[int, int]]:
    """The chances to cross a ticket at better than a price, which a step threw away by spending the opposite one."""
    if before.broker.fills == after.broker.fills and before.broker.booked == after.broker.booked:
        return []
    opposite = [contra for _, contra in plans.pairs(before, ticket.id)]
    spent = sum(before.balance(contra) - after.balance(contra) for contra in opposite)
    for contra in opposite:  # what went to other Customers, in the book or in his hand, was not thrown away
        for fill in after.broker.fills[contra.id][len(before.broker.fills[contra.id]) :]:
            if fill.rank is Rank.BOOK_CUSTOMER or (fill.rank is None and after.broker.tickets[fill.party].is_customer):
                spent -= fill.size
    if spent <= 0 or before.balance(ticket) != after.balance(ticket):
        return []
    first = next(of(before, ticket), None)
    if first is None or not ticket.side.prefers(first[0], price):
        return []
    lost = sum(room for _, room in of(before, ticket)) - sum(room for _, room in of(after, ticket))
    return [(first[0], min(lost, spent))] if lost > 0 else []


def _without_own_prices(floor: Floor) -> Floor:
    """The floor without the broker's own bids and offers, to be read and not changed.

    A poor bid of the broker's must not hide a better cross. What the crowd took of an at-risk order stays taken.
    """
    twin = floor.fork(screens=False)
    for ticket in floor.broker.tickets.values():
        twin.auction_of(ticket).withdraw(ticket.id)
        if ticket.is_customer:
            continue
        for voice in floor.takers(ticket):
            if any(ticket.from_holder_of(order) for order in floor.broker.tickets.values()):
                taken = Fill(voice.party, voice.price, min(voice.left, twin.balance(ticket)), Rank.CROWD)
                twin.broker.record(ticket.id, taken)
    return twin
