"""Carries out a broker's steps in putting a trade right, and follows every other step for what it brings to light."""

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine.corrections import account, adjustments, bad_fills, claims, fills
from floorsim.engine.desk import papers
from floorsim.engine.desk import steps as desk
from floorsim.engine.events import Event
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.floor_state import FloorState


def apply(floor: FloorState, step: c.CorrectionCommand) -> list[Event]:
    if refusal := desk.why_not(floor, step):
        return [e.Refused(refusal)]
    broker, name = floor.brokers[step.who], step.ticket
    if broker.tickets[name].legs:
        return [e.Refused("Your booth puts a complex order's trades right.")]
    match step, adjustments.asked_of(broker, name):
        case c.MoveToErrorAccount() as move, _:
            return bad_fills.move(floor, broker, move)
        case c.ClaimObviousError() as claim, _:
            return claims.claim(floor, broker, claim)
        case _, None:
            return [e.Refused(f"Nobody is asking for a trade of {name} to be adjusted.")]
        case c.AskConsent(), int(place):
            return adjustments.ask_consent(broker, name, place)
        case c.Adjust(), int(place):
            return adjustments.adjust(floor, broker, name, place)
        case c.RefuseAdjustment(), int(place):
            return adjustments.refuse(broker, name, place)
    raise c.unhandled(step)


def begin(floor: FloorState) -> None:
    """Make the fills with which tickets come from the booth at the start."""
    for broker in floor.brokers.values():
        fills.note_makers(floor, broker, ())
        for name in broker.papers.keys() & broker.tickets.keys():
            claims.fill_at_booth(floor, broker, name)


def follow(floor: FloorState, step: c.Command, events: list[Event]) -> None:
    """Add to a step's events whatever they mean for errors, once every trade that it set off has been recorded."""
    for broker in floor.brokers.values():
        if broker.papers:
            events += _follow_broker(floor, broker, events)
        if isinstance(step, c.EndOfShift):
            account.carry_over(floor, broker)
    if isinstance(step, c.Finish | c.Decline) and step.who in floor.brokers:
        broker = floor.brokers[step.who]
        for name, ruling in (*bad_fills.left_with_client(broker), *account.left_open(floor, broker)):
            events += papers.breach(floor, broker, name, ruling)


def _follow_broker(floor: FloorState, broker: Broker, events: list[Event]) -> list[Event]:
    added: list[Event] = []
    fills.note_makers(floor, broker, events)
    for name, paper in broker.papers.items():
        if len(paper.facts) < len(broker.fills[name]):
            fills.note_new(floor, broker, name)
    for event in events:
        if isinstance(event, e.TicketArrived) and event.ticket in broker.papers:
            added += claims.fill_at_booth(floor, broker, event.ticket)
        elif isinstance(event, d.TradeReported) and event.ticket in broker.papers:
            added += adjustments.ask(floor, broker, event.ticket)
        elif isinstance(event, d.DeskEvent) and event.ticket in broker.papers:
            added += bad_fills.hear_from_client(floor, broker, event)
    if broker.error_lots:  # first, so that the broker keeps the crowd's market in the series of the error
        added += account.issue_orders(floor, broker)
    for name in broker.trading_out:  # it has no client to tell
        papers.change(broker, name, fill_told=broker.filled[name])
    for name, paper in broker.papers.items():
        if paper.error_found and not paper.bad:
            added += bad_fills.correct_ticket(floor, broker, name)
    return added
