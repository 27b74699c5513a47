"""A broker's walk from one post to another, and the rule that he speaks only where he stands."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import clients, duties, immediate
from floorsim.engine.chores import Chore
from floorsim.engine.events import Event, Ruling
from floorsim.engine.outcry import trades
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.series import Phase
from floorsim.market.tickets import Ticket

WALK_SECONDS = 8
_IN_THE_CROWD = c.Ask | c.Wait | c.Disclose | c.Show | c.TakeDown | c.Trade | c.Cross


def walk(floor: FloorState, step: c.Walk) -> list[Event]:
    """Move a broker. His requests and his spoken prices lapse, and the Official removes any that he left up."""
    broker = floor.brokers.get(step.who)
    if broker is None or not floor.posts:
        return [e.Refused("This floor has only one post.")]
    if step.post > len(floor.posts):
        return [e.Refused(f"The posts are numbered from 1 to {len(floor.posts)}.")]
    if step.post == broker.post:
        return [e.Refused(f"You are at post {step.post} already.")]
    events: list[Event] = [e.Walked(broker.name, step.post), *immediate.end_turns(floor, broker, step)]
    left = [ticket for ticket in broker.tickets.values() if floor.is_at(broker.name, floor.key(ticket.series))]
    for ticket in left:
        events += e.breaches(broker.name, floor.key(ticket.series), _faults(floor, broker, ticket), ticket.id)
    for ticket in left:
        broker.posted -= {ticket.id}
        floor.auction_of(ticket).withdraw(ticket.id)
    for key in broker.requests.copy():
        clients.lapse(floor, broker, key)
    broker.post = step.post
    broker.current = _series_to_turn_to(floor, broker)
    floor.current = broker.current
    return events


def out_of_earshot(floor: FloorState, step: c.Command) -> list[Event]:
    """The refusal of a step that has to be spoken at another post than its speaker's, if it is one."""
    if isinstance(step, c.CrowdCommand):
        who, keys = step.who, [floor.current if step.series is None else step.series]
    elif isinstance(step, _IN_THE_CROWD) and (broker := floor.brokers.get(step.who)):
        tickets = (broker.tickets[name] for name in step.ticket_ids if name in broker.tickets)
        who, keys = step.who, [floor.key(ticket.series) for ticket in tickets]
        keys += [step.series] if isinstance(step, c.Ask | c.Wait) and step.series else []
    else:
        return []
    for key in (key for key in keys if not floor.is_at(who, key)):
        return [e.Refused(f"The crowd in {floor.called(key)} is at post {floor.post_of[key]}, out of earshot.")]
    return []


def keep_to_posts(floor: FloorState) -> None:
    """A broker may book or write a ticket from anywhere, but what he says next is said where he stands."""
    for broker in floor.brokers.values():
        if not floor.is_at(broker.name, broker.current):
            broker.current = _series_to_turn_to(floor, broker)


def _faults(floor: FloorState, broker: Broker, ticket: Ticket) -> Iterator[Ruling]:
    is_open = floor.series_of(ticket).phase is Phase.OPEN
    yield from duties.left_on_screen(floor, ticket)
    if is_open:
        yield from trades.backing_away(floor, ticket)
        for ruling in duties.walking_out(floor, ticket):
            broker.late |= {(Chore.REPRESENT, ticket.id)}  # so that the clock does not call it again
            yield ruling


def _series_to_turn_to(floor: FloorState, broker: Broker) -> str:
    wanted = (floor.key(ticket.series) for ticket in floor.working(broker.name))
    return next((key for key in wanted if floor.is_at(broker.name, key)), floor.posts[broker.post - 1].series[0])
