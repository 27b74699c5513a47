"""Carries out a broker's trade or cross. One that breaks a rule still takes effect, unless it is impossible."""

from itertools import permutations

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.arithmetic.workings import explain
from floorsim.engine.broker import booking, print_throughs
from floorsim.engine.electronic import matching
from floorsim.engine.events import Crossed, Event, Rank, Refused, Verdict
from floorsim.engine.outcry import bounds, spreads, trades, trading_duties
from floorsim.engine.outcry.complex import legs, responses
from floorsim.engine.outcry.crosses import judging
from floorsim.engine.rules import Standing
from floorsim.engine.state import leg_search
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import net_text
from floorsim.market.series import Phase
from floorsim.market.tickets import Ticket

Result = tuple[list[Event], Verdict]


def apply(floor: FloorState, command: c.Trade | c.Cross) -> Result:
    ticket = floor.brokers[command.who].tickets[command.ticket if isinstance(command, c.Trade) else command.buy]
    if (phase := floor.series_of(ticket).phase) is not Phase.OPEN:
        why = "Trading is halted" if phase is Phase.HALTED else "The series has not opened"
        return _refused(f"{why}, so nothing can trade.")
    if ticket.legs:
        prices = _leg_prices(floor, ticket, command)
        if prices.keys() != {leg.series for leg in ticket.legs}:
            return _refused(f"{ticket.id} needs a price for each leg, adding up to {net_text(command.price)}.")
        command = structs.replace(command, price=ticket.pays(legs.net(ticket.legs, prices)), legs=prices)
    return _cross(floor, ticket, command) if isinstance(command, c.Cross) else _trade(floor, ticket, command)


def _leg_prices(floor: FloorState, ticket: Ticket, command: c.Trade | c.Cross) -> dict[str, int]:
    """The leg prices that the broker named or, if he named only a net, prices that add up to it."""
    if command.legs:
        return command.legs
    if isinstance(command, c.Trade) and command.with_ == c.BOOK:
        in_book = responses.legging(floor, ticket, crowd=False)
        if in_book and ticket.pays(in_book.price) == command.price:
            return in_book.prices
    return leg_search.nearest_prices(floor, ticket.legs, command.price) or {}


def _trade(floor: FloorState, ticket: Ticket, trade: c.Trade) -> Result:
    trade = structs.replace(trade, with_=_counterparty(floor, ticket, trade))
    party, series = trade.with_, floor.series_of(ticket)
    if floor.holders.get(party) == ticket.broker:
        return _refused("Two of your own tickets meet only by a cross.")
    neglected = list(trading_duties.execution_faults(floor, ticket, trade.price, aloud=floor.in_crowd(party)))
    if ticket.legs:
        if party != c.BOOK and not floor.in_crowd(party):
            return _refused("A complex order trades with the crowd or the book.")
        events, (broken, upheld) = spreads.trade(floor, ticket, trade)
        return events, (broken + neglected, upheld)
    judge = print_throughs.judge if party == c.ERROR_ACCOUNT else trades.judge
    broken, upheld = judge(floor, ticket, trade)
    broken += neglected
    if bounds.impossible(broken):
        return [], (broken, None)
    trades.note_ceded(floor, ticket, party, trade.price, trade.size)
    if party == c.BOOK:
        done = trades.take_book(floor, series, ticket.id, ticket.side, trade.price, trade.size)
        return [*done], (broken + booking.met_in_the_book(floor, done), upheld)
    if party == c.ERROR_ACCOUNT:
        rank = Rank.ERROR_ACCOUNT
    elif floor.in_crowd(party):
        rank = Rank.CROWD
        floor.auction_of(ticket).fill(party, ticket.side.other, trade.size)
    else:
        rank = Rank.AWAY
        series.fill_away(party, ticket.side.other, trade.size)
    return [matching.traded(series, ticket.side, ticket.id, party, trade.price, trade.size, rank)], (broken, upheld)


def _counterparty(floor: FloorState, ticket: Ticket, trade: c.Trade) -> str:
    """The party to a trade. Another broker's name stands for the ticket for which he first spoke that price."""
    for voice in floor.auction_of(ticket).queue(ticket.side.other):
        if voice.speaker == trade.with_ and voice.price == trade.price:
            return voice.party
    return trade.with_


def _cross(floor: FloorState, named: Ticket, cross: c.Cross) -> Result:
    tickets = floor.broker_of(named).tickets
    other = cross.sell
    if named.legs and named.side is Side.SELL:  # either complex ticket may be named as the one that pays the net
        cross = structs.replace(cross, buy=cross.sell, sell=cross.buy)
    broken, upheld = judging.judge(floor, cross)
    if not judging.opposed(tickets[cross.buy], tickets[cross.sell]):
        return [], (broken, None)
    events: list[Event] = [Crossed(floor.current, cross.buy, cross.sell, cross.price, cross.size, cross.kind)]
    if named.legs:
        faults, sums = legs.judge(floor, named, other, cross.legs)
        broken += faults
        for ticket in (named, tickets[other]):
            broken += spreads.legged_better(floor, ticket, cross.price)
        events += spreads.leg_trades(named.legs, named.id, other, cross.legs, cross.size)
        if upheld:
            shares = explain(upheld.workings) if upheld.workings else ()
            standing = Standing.weakest(upheld.standing, legs.standing(floor, named, cross.legs))
            upheld = structs.replace(upheld, workings=None, sums=(*sums, *shares), rests_on=standing)
    if bounds.impossible(broken):
        return [], (broken, upheld)
    for order, contra in permutations((tickets[cross.buy], tickets[cross.sell])):
        if order.is_customer and not (contra.is_customer or contra.solicited or contra.facilitates(order)):
            trades.note_ceded(floor, order, contra.id, cross.price, cross.size)
    return events, (broken, upheld)


def _refused(why: str) -> Result:
    return [Refused(why)], ([], None)
