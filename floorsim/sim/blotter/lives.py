"""When each ticket reached each stage of its life, and how long its chores waited."""

from collections import defaultdict
from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.chores import Chore
from floorsim.engine.desk_events import TicketRecorded, ToldFill
from floorsim.market.tickets import Via
from floorsim.sim.blotter import bearing
from floorsim.sim.blotter.rows import LongestWait, TicketStage
from floorsim.sim.journal.history import Moment

_FIRST_TIME_COUNTS = (TicketStage.RECORDED, TicketStage.REPRESENTED)
_REPRESENTS = e.Shown | e.Disclosed | e.Booked | e.Execution


def times(head: Moment) -> dict[str, dict[TicketStage, float]]:
    """The stages that each of the seated broker's orders has reached, with their times."""
    broker, found = head.floor.broker, defaultdict[str, dict[TicketStage, float]](dict)
    for name in broker.tickets:
        found[name][TicketStage.CAME] = broker.received.get(name, 0)
    for name, paper in broker.papers.items():
        found[name][TicketStage.CAME] = paper.received
        if paper.order.via is Via.BOOTH and paper.recorded:
            found[name][TicketStage.RECORDED] = paper.received
    for moment in head.line():
        for name, stage in _reached(moment):
            if stage not in _FIRST_TIME_COUNTS or stage not in found[name]:
                found[name][stage] = moment.at
    return found


def longest_waits(head: Moment) -> dict[str, tuple[LongestWait, ...]]:
    """For each order, by the referee's own clocks. Outside real time there are none."""
    longest = defaultdict[str, dict[Chore, float]](dict)
    for moment in head.line():
        for waiting, since in moment.before.floor.broker.waiting.items():
            so_far = longest[waiting.ticket]
            so_far[waiting.chore] = max(so_far.get(waiting.chore, 0), moment.at - since)
    limits = head.floor.terms.limits
    return {
        name: tuple(LongestWait(chore, waits[chore], limits.of(chore)) for chore in Chore if chore in waits)
        for name, waits in longest.items()
    }


def _reached(moment: Moment) -> Iterator[tuple[str, TicketStage]]:
    before, after = moment.before.floor.broker, moment.floor.broker
    for event in moment.events:
        if isinstance(event, TicketRecorded):
            yield event.ticket, TicketStage.RECORDED
        elif isinstance(event, ToldFill) and event.size:
            yield event.ticket, TicketStage.TOLD
        elif isinstance(event, _REPRESENTS):
            yield from ((name, TicketStage.REPRESENTED) for name in bearing.named_by(moment))
    if before.filled is not after.filled:
        yield from (
            (name, TicketStage.FILLED) for name, size in after.filled.items() if size > before.filled.get(name, 0)
        )
    if isinstance(moment.step, c.ReportTrade):  # one report of a cross serves both of its tickets
        for name, paper in before.papers.items():
            if after.papers[name].reported != paper.reported:
                yield name, TicketStage.REPORTED
