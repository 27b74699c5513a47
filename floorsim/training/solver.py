"""Picks the broker's next move from what he can see. Hints and the model line both come from here."""

from collections.abc import Iterator
from itertools import combinations

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import trades
from floorsim.engine.floor import Floor
from floorsim.engine.interest import as_it_stands, interests
from floorsim.market.orders import Side, Ticket, best
from floorsim.market.series import Phase
from floorsim.training import plans
from floorsim.training.plans import Move

LONGEST_LINE = 400


def principals(floor: Floor) -> list[Ticket]:
    """The tickets that the broker must see done: the Customers', or all of them if none is."""
    tickets = list(floor.tickets.values())
    return [ticket for ticket in tickets if ticket.is_customer] or tickets


def next_move(floor: Floor) -> Move:
    """A lawful step towards the best result in view. Ask again after the crowd has answered it."""
    floor = floor.fork(hidden=False)
    mine = [ticket for ticket in principals(floor) if floor.balance(ticket)]
    for ticket in mine:
        if floor.series_of(ticket).phase is not Phase.OPEN and ticket.id not in floor.booked:
            return Move(c.Book(ticket.id), "Nothing can trade yet. How does an order get into the opening?")
    mine = [ticket for ticket in mine if floor.series_of(ticket).phase is Phase.OPEN]
    for ticket in mine:
        contras = [contra for order, contra in plans.pairs(floor) if order == ticket]
        official = not floor.pit_of(ticket).asked and any(not contra.facilitates(ticket) for contra in contras)
        if move := plans.request(floor, ticket, official=official):
            return move
    if (plan := plans.best_plan(floor)) and (move := plans.advance(floor, plan)):
        return move
    for move in _alone(floor, mine):
        if not any(isinstance(event, e.Breached) for event in floor.fork().apply(move.command)):
            return move
    return Move(c.Finish(), "Is there anything more that you can do for these tickets?")


def project(floor: Floor) -> Floor:
    """Where the solver's line ends if nobody says anything more."""
    floor = floor.fork(hidden=False)
    for _ in range(LONGEST_LINE):
        if floor.finished:
            break
        floor.apply(next_move(floor).command)
    return floor


def obstacles(floor: Floor) -> list[c.Reason]:
    """What stands in the way of crossing the working tickets as the market is now, the plainest first."""
    working = floor.working()
    opposed = [(a, b) for a, b in combinations(working, 2) if a.side is not b.side and a.series == b.series]
    if not opposed:
        return [c.Reason.LIMITS] if len(working) > 1 else []
    found = [_obstacles(floor, *(pair if pair[0].side is Side.BUY else pair[::-1])) for pair in opposed]
    return list(dict.fromkeys(reason for reasons in found for reason in reasons)) if all(found) else []


def rightly_declined(floor: Floor, reason: c.Reason) -> bool:
    """Whether the reason holds and no cross remains, even after trading with better prices at the post."""
    if reason not in obstacles(floor):
        return False
    series = floor.series[floor.current]
    barred_away = any(
        away is not None and not contra.accepts(away)
        for order, other in plans.pairs(floor)
        for ticket, contra in ((order, other), (other, order))
        for away in [series.best_away(ticket.side.other)]
    )
    crossed = any(fill.rank is None for fills in project(floor).fills.values() for fill in fills)
    return barred_away or not crossed


def _obstacles(floor: Floor, buy: Ticket, sell: Ticket) -> list[c.Reason]:
    def no_tick(bid: int | None, offer: int | None) -> bool:
        low, high = best(Side.BUY, sell.limit, bid), best(Side.SELL, buy.limit, offer)
        return low is not None and high is not None and floor.ticks.up(low) > high

    nbbo, reasons = floor.series_of(buy).nbbo(), []
    if not buy.is_customer and not sell.is_customer:
        reasons.append(c.Reason.NO_CUSTOMER)
    if no_tick(None, None):
        return [*reasons, c.Reason.LIMITS]
    if no_tick(nbbo.bid, nbbo.offer):
        reasons.append(c.Reason.NBBO)
    asked = floor.pit_of(buy).quoted is not None
    if asked and (buy.is_customer or sell.is_customer) and not plans.best_plan(floor):
        away = floor.series_of(buy)
        if not no_tick(away.best_away(Side.BUY), away.best_away(Side.SELL)):
            reasons.append(c.Reason.NO_ROOM)
    return reasons


def _alone(floor: Floor, mine: list[Ticket]) -> Iterator[Move]:
    """What to try when no cross is open, in order of preference."""
    for ticket in floor.working():
        if floor.series_of(ticket).phase is not Phase.OPEN:
            continue
        price = floor.best_market(floor.key(ticket.series)).price(ticket.side.other)
        if price is None or not ticket.accepts(price):
            continue
        # A firm's order trades by itself only to honour its price, or to clear one that bars the cross.
        bars = any(contra == ticket and _barred(order, contra, price) for order, contra in plans.pairs(floor))
        if ticket in mine or bars or floor.pit_of(ticket).takers(ticket):
            yield from _executions(floor, ticket, price)
    if not any(floor.fills.values()) and not floor.booked and (reasons := obstacles(floor)):
        yield Move(c.Decline(reasons[0]), "Is there any price at which these tickets may be crossed?", None)
    for ticket in mine:
        pit = floor.pit_of(ticket)
        if ticket.limit is not None:
            price = floor.ticks.down(ticket.limit) if ticket.side is Side.BUY else floor.ticks.up(ticket.limit)
            exposures = pit.exposures(ticket.id, price)
            if not exposures:
                yield Move(c.Show(ticket.id, price), "Nobody is at your limit. Might someone come to it?")
            elif pit.waited_at < exposures[0].at:
                yield Move(c.Wait(plans.named_series(floor, ticket)), "Has the crowd had its chance at your price?")
        if not floor.in_book(ticket) and (ticket.limit is not None or ticket.id not in floor.booked):
            yield Move(c.Book(ticket.id), f"The crowd has had its chance. Where can {ticket.id} keep working?")


def _barred(order: Ticket, contra: Ticket, price: int) -> bool:
    """Whether the limits meet, but `price` is better for the contra order than the Customer can match."""
    return not order.accepts(price) and (contra.limit is None or order.accepts(contra.limit))


def _executions(floor: Floor, ticket: Ticket, price: int) -> Iterator[Move]:
    if move := plans.book_customers(floor, ticket, price):
        yield move
    allocation = as_it_stands(floor, interests(floor, ticket, price)[0])
    away = [quote.market for quote in floor.series_of(ticket).firm_away(ticket.side.other)]
    for party in (*allocation.shares, c.BOOK, *away):
        size = min(
            trades.due(floor, allocation, party), trades.on_offer(floor, ticket, party, price), floor.balance(ticket)
        )
        if size > 0:
            nudge = f"Who is next in line at the best price for {ticket.id}, and for how many?"
            yield Move(c.Trade(ticket.id, party, price, size), nudge, trades.share_rule(floor, allocation, party))
