"""Closes a fill-or-kill or an immediate-or-cancel ticket after its one turn: a request, a bid, and its trades."""

from floorsim.engine import commands as c
from floorsim.engine.broker import ledger
from floorsim.engine.events import Event, TurnEnded, breaches
from floorsim.engine.outcry import trades
from floorsim.engine.state.broker_state import Broker, Closure
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.tickets import Ticket


def end_turns(floor: FloorState, broker: Broker, step: c.BrokerCommand) -> list[Event]:
    """Close each immediate order whose turn is over when the broker takes this step."""
    events: list[Event] = []
    for ticket in broker.tickets.values():
        if ticket.immediate and floor.balance(ticket) and ends_turn(floor, ticket, step):
            events.append(TurnEnded(ticket.id, floor.balance(ticket)))
            events += breaches(broker.name, floor.key(ticket.series), trades.backing_away(floor, ticket), ticket.id)
            events += ledger.close(floor, ticket, Closure.HAD_ITS_TURN)
    return events


def ends_turn(floor: FloorState, ticket: Ticket, step: c.BrokerCommand) -> bool:
    """Whether an immediate order is closed by this step, or by its broker's having turned to another series."""
    request, voice = floor.request_of(ticket), floor.voice_of(ticket)
    if isinstance(step, c.StandBy | c.Walk):
        return floor.heard(ticket)
    answered = voice is not None and voice.made < request.waited_at
    if floor.takers(ticket) or not (answered or floor.filled(ticket)):
        return False
    own_series = (ticket.series, *(leg.series for leg in ticket.legs))
    if floor.broker_of(ticket).current not in own_series:
        return True
    if isinstance(step, c.Show) and step.ticket == ticket.id:
        return answered and not floor.exposures(ticket, ticket.pays(step.price))
    if request.given and request.given.lapse:
        return False  # he has to ask again, so that is part of the same turn
    # Asking again only to bring in the Trading Official is part of the same turn.
    return isinstance(step, c.Ask) and (request.official or not step.official)
