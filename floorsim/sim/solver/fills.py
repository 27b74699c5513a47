"""The trades that would fill one ticket without a cross, in order of preference. Some may be unlawful."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.engine.floor import Floor
from floorsim.engine.outcry import parity, trades
from floorsim.engine.outcry.complex import responses
from floorsim.engine.outcry.interest import current_allocation, interests
from floorsim.engine.state import leg_search
from floorsim.market.tickets import Ticket
from floorsim.sim.solver import plans
from floorsim.sim.solver.plans import Move


def at_price(floor: Floor, ticket: Ticket, price: int) -> Iterator[Move]:
    """A trade with each party who is due a share at the price, in order of priority."""
    if move := plans.book_customers(floor, ticket, price):
        yield move
    allocation = current_allocation(floor, interests(floor, ticket, price)[0])
    away = [quote.market for quote in floor.series_of(ticket).firm_away(ticket.side.other)]
    for party in (*allocation.shares, c.BOOK, *away):
        due = min(trades.due(floor, allocation, party), floor.balance(ticket))
        if floor.in_crowd(party):
            due = min(due, parity.most_for(floor, ticket, price))
        if due > 0 and (size := min(due, trades.on_offer(floor, ticket, party, price))):
            nudge = f"Who is next in line at the best price for {ticket.id}, and for how many?"
            trade = c.Trade(ticket.id, floor.holders.get(party, party), price, size)
            yield Move(trade, nudge, trades.share_rule(floor, allocation, party))


def making_good(floor: Floor, ticket: Ticket) -> Iterator[Move]:
    """The trades that pay a print-through: in the market if that is as good, or else with the error account."""
    market = floor.best_facing(ticket)
    if debts := floor.broker.owed.get(ticket.id):
        debt = debts[0]
        if market is not None and ticket.side.within(market, debt.price):
            yield from at_price(floor, ticket, market)
        trade = c.Trade(ticket.id, c.ERROR_ACCOUNT, debt.price, min(debt.size, floor.balance(ticket)))
        yield Move(trade, f"Look at the tape. What has happened to {ticket.id}'s limit?", rules.PRINT_THROUGH)


def complex_order(floor: Floor, ticket: Ticket) -> Iterator[Move]:
    """The trades for a complex ticket, best net first. At one net they go by time, with book dealers last."""
    ranked: list[tuple[int, int, Move]] = []
    for voice in responses.tradable_nets(floor, ticket):
        allocation = current_allocation(floor, interests(floor, ticket, voice.price)[0])
        if size := min(allocation.due(voice.party), voice.left, parity.most_for(floor, ticket, voice.price)):
            paid = ticket.pays(voice.price)
            trade = c.Trade(
                ticket.id, voice.speaker, paid, size, leg_search.lawful_prices(floor, ticket.legs, paid) or {}
            )
            nudge = "Who answered first within the limit? Then price the legs, with an eye on the book's Customers."
            ranked.append((voice.price, voice.place, Move(trade, nudge, rules.FIRST_RESPONSE)))
    for crowd, dealers in ((True, False), (False, False), (False, True), (True, True)):
        found = responses.legging(floor, ticket, crowd=crowd, dealers=dealers)
        if found and ticket.accepts(found.price):
            party = found.first.party if found.first else c.BOOK
            trade = c.Trade(ticket.id, party, ticket.pays(found.price), found.size, found.prices)
            if found.first:
                rule, place = rules.SINGLE_LEG, found.first.place
            else:
                rule, place = rules.DEALERS_LAST if dealers else rules.BOOK_HAS_NET, 0
            if dealers:
                place = floor.now + 1
            ranked.append((found.price, place, Move(trade, "Can the legs be traded one by one at this net?", rule)))
    ranked.sort(key=lambda each: (ticket.side.other.rank(each[0]), each[1]))
    yield from (move for _, _, move in ranked)
