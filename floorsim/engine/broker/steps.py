"""Carries out a floor broker's commands, and charges the broker with any rule that they break."""

from collections.abc import Iterable

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import booking, duties, executions, immediate, ledger, print_throughs, repeats
from floorsim.engine.events import Event, Ruling
from floorsim.engine.outcry import bounds, trades, trading_duties
from floorsim.engine.state.auction import Exposure
from floorsim.engine.state.broker_state import Broker, Closure
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.tickets import Ticket


def apply(floor: FloorState, step: c.BrokerCommand) -> list[Event]:
    """Turn the broker to the series that a command is about, and carry the command out."""
    broker = floor.brokers.get(step.who)
    if broker is None:
        return [e.Refused(f"{step.who} holds no ticket.")]
    if names := step.ticket_ids:
        for name in names:
            if name not in broker.tickets:
                why = "has not reached you yet" if name in broker.coming else "is another broker's ticket"
                return [e.Refused(f"{name} {why}.")]
        broker.current = floor.key(broker.tickets[names[0]].series)
    elif isinstance(step, (c.Ask, c.Wait)) and step.series is not None:
        broker.current = step.series
    floor.current = broker.current
    ended = immediate.end_turns(floor, broker, step)
    return _carry_out(floor, broker, step) + ended


def _carry_out(floor: FloorState, broker: Broker, step: c.BrokerCommand) -> list[Event]:
    key = broker.current
    request = broker.request(key)
    match step:
        case c.Ask():
            broker.requests[key] = request.after_asking(floor.now, official=step.official)
            if not floor.series[key].active:
                floor.series[key].activate()
            return [e.Asked(key, step.official)]
        case c.Wait():
            market = floor.crowd_market(key, broker.name)
            broker.requests[key] = request.after_waiting(floor.now, market)
            repeats.forget_waits(floor, broker, key)
            return [e.Waited(key, market)]
        case c.Disclose():
            ticket = broker.tickets[step.ticket]
            false = [*duties.false_disclosure(floor, ticket, step.as_), *duties.misstatement(floor, ticket, step)]
            broker.requests[key] = request.after_disclosing(floor.now, step.ticket, step.as_)
            return [e.Disclosed(step.ticket, step.as_), *_breached(broker, false)]
        case c.Show():
            return _show(floor, broker, step)
        case c.TakeDown():
            ticket = broker.tickets[step.ticket]
            owed = list(trades.backing_away(floor, ticket))
            broker.posted -= {ticket.id}
            floor.auction_of(ticket).withdraw(ticket.id)
            return [e.TakenDown(ticket.id), *_breached(broker, owed)]
        case c.Trade() | c.Cross():
            events, (broken, upheld) = executions.apply(floor, step)
            if upheld and not broken:
                return [*events, e.Upheld(upheld)]
            return events + _breached(broker, broken)
        case c.Book() | c.Unbook() | c.Rebook():
            events, broken = booking.apply(floor, step)
            return events + _breached(broker, broken)
        case c.Refuse():
            return _hand_back(floor, broker, broker.tickets[step.ticket], step.reason)
        case c.StandBy():
            return []
        case c.Decline():
            return _finish(floor, broker, step.reason)
        case c.Finish():
            return _finish(floor, broker, None)
    raise c.unhandled(step)


def _breached(broker: Broker, rulings: Iterable[Ruling]) -> list[Event]:
    return e.breaches(broker.name, broker.current, rulings)


def _show(floor: FloorState, broker: Broker, show: c.Show) -> list[Event]:
    """Bid or offer for a ticket, unless its price or its size is impossible."""
    ticket = broker.tickets[show.ticket]
    key = broker.current
    if show.screen and (twin := duties.exposed_twin(floor, ticket)) and floor.in_book(twin):
        return [booking.refuse_both_twins(ticket, twin)]
    price = ticket.pays(show.price)
    size = show.size or floor.balance(ticket)
    broken = [*bounds.tick(floor.ticks_of(key), price), *bounds.terms(floor, ticket, price, size)]
    if bounds.impossible(broken):
        return _breached(broker, broken)
    if not floor.exposures(ticket, price):
        broken += trades.backing_away(floor, ticket)
    broken += duties.showing_faults(floor, ticket, screen=show.screen)
    crowd = floor.crowd_market(key, broker.name)
    withheld = floor.balance(ticket) - size
    floor.auctions[key].show(ticket, price, size, Exposure(floor.now, broker.request(key).quoted, crowd, withheld))
    if floor.terms.parity:
        floor.auctions[key].level(ticket.id, floor.now, floor.clock, floor.terms.parity)
    repeats.forget_exposures(floor, ticket)
    if show.screen:
        broker.posted |= {ticket.id}
    return [e.Shown(ticket.id, price, size), *_breached(broker, broken)]


def _hand_back(floor: FloorState, broker: Broker, ticket: Ticket, reason: c.Ground) -> list[Event]:
    """Close a ticket. If the reason holds the refusal is upheld, and otherwise what the crowd was owed is a breach."""
    if not floor.balance(ticket) and not floor.in_book(ticket):
        return [e.Refused(f"Nothing is left of {ticket.id} to hand back.")]
    if ticket.id in broker.trading_out:
        return [e.Refused(f"{ticket.id} is your own error account's, so there is nobody to hand it back to.")]
    owed = [*trades.backing_away(floor, ticket), *trading_duties.unvocalised(floor, ticket, once_shown=True)]
    objection = trading_duties.objections(floor, ticket).get(reason)
    events = [e.HandedBack(ticket.id, reason), *ledger.close(floor, ticket, Closure.HANDED_BACK)]
    if objection:
        return [*events, e.Upheld(objection)]
    return events + _breached(broker, owed)


def _finish(floor: FloorState, broker: Broker, declined: c.Reason | None) -> list[Event]:
    """End a broker's work and rule on what is left undone. His spoken prices stand, unless he was called away."""
    broker.finished = True
    breaches = [
        e.Breached(broker.name, floor.key(ticket.series), ruling, ticket.id)
        for ticket in broker.tickets.values()
        for duty in (trades.backing_away, duties.leaving_faults, print_throughs.unpaid)
        for ruling in duty(floor, ticket)
    ]
    for ticket in broker.tickets.values():
        if broker.called_away and ticket.id not in broker.posted:
            floor.auction_of(ticket).withdraw(ticket.id)
    return [e.Finished(declined), *breaches]
