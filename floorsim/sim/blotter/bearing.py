"""Which tickets each step of a line bears on."""

from collections import defaultdict
from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import ledger
from floorsim.engine.desk_events import DeskEvent
from floorsim.market.tickets import Ticket
from floorsim.sim.journal.history import History, Moment

_IN_A_SERIES = e.Asked | e.Responded | e.Passed | e.Waited | e.Execution | e.Printed | e.QuoteLapsed


def steps_by_ticket(history: History) -> dict[str, set[int]]:
    """The numbers of the steps that bear on each of the seated broker's orders, those taken back included."""
    steps = defaultdict[str, set[int]](set)
    for moment in history.moments.values():
        for name in (*named_by(moment), *_changed(moment), *_within_earshot(moment)):
            steps[name].add(moment.number)
    return steps


def named_by(moment: Moment) -> tuple[str, ...]:
    """The tickets that a step of the seated broker's names."""
    return moment.step.ticket_ids if moment.by_trainee and isinstance(moment.step, c.BrokerCommand) else ()


def _changed(moment: Moment) -> Iterator[str]:
    """The orders that came, or whose terms, fills, paperwork or ending changed, or whose client spoke."""
    before, after = moment.before.floor.broker, moment.floor.broker
    yield from (event.ticket for event in moment.events if isinstance(event, DeskEvent))
    for was, now in (
        (before.tickets, after.tickets),
        (before.fills, after.fills),
        (before.papers, after.papers),
        (before.closed, after.closed),
        (before.owed, after.owed),
    ):
        if was is not now:
            yield from (name for name, value in now.items() if was.get(name) != value)


def _within_earshot(moment: Moment) -> Iterator[str]:
    """The live tickets and open calls in whose market something happened, other than work on another ticket."""
    floor = moment.before.floor
    if named_by(moment):
        return
    heard = {event.series for event in moment.events if isinstance(event, _IN_A_SERIES)}
    if any(isinstance(event, e.Shown | e.Disclosed | e.TakenDown) for event in moment.events):
        heard.add(moment.floor.current)
    for ticket in floor.broker.tickets.values():
        if ledger.is_live(floor, ticket):
            series = floor.series_of(ticket)
            if heard & {series.key, *(leg.series for leg in series.legs)} or _alters_its_chances(moment, ticket):
                yield ticket.id
    for name, paper in floor.broker.papers.items():
        if name not in floor.broker.tickets and not paper.ringing:
            key = floor.key(paper.order.series)
            if key in heard or (moment.floor.is_at(floor.seat, key) and not floor.is_at(floor.seat, key)):
                yield name


def _alters_its_chances(moment: Moment, ticket: Ticket) -> bool:
    """Whether a step opened or halted a ticket's series, moved its stock, or took its broker to or from it."""
    before, after = moment.before.floor, moment.floor
    key = before.key(ticket.series)
    walked = before.is_at(before.seat, key) != after.is_at(after.seat, key)
    return (
        before.series[key].phase is not after.series[key].phase
        or (ticket.on_stock and any(isinstance(event, e.StockTraded) for event in moment.events))
        or (before.balance(ticket) > 0 and (walked or isinstance(moment.step, c.CallAway)))
    )
