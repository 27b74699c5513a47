"""A situation file with the best lawful line as its steps."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.equities.floor import EquitiesFloor
from floorsim.engine.equities.pairing import nearest_price
from floorsim.engine.events import Breached
from floorsim.market.prices import dollars
from floorsim.sim import debrief, drill_session
from floorsim.sim.crowd import playable
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.sim.solver import obstacles


def dumps(record: Situation, after: int = 0) -> str:
    """The solved file's text. The first `after` steps are kept. With no ticket, only a stock's price is chosen."""
    if record.equities:
        return _lawful_auctions(record)
    if not record.tickets:
        return situation_file.dumps(record)
    situation = playable.as_drill(record)
    solved = drill_session.model(situation, playable.recorded(record.steps[:after], situation.cues))
    return situation_file.dumps(debrief.Timeline(solved).situation(0)) + _why_no_cross(solved.history.head)


def _lawful_auctions(record: Situation) -> str:
    """The file, with each opening or close that is in breach moved to the nearest lawful price."""
    floor, steps, remarks = EquitiesFloor(record.post()), list(record.steps), ""
    for number, step in enumerate(steps):
        command = step.command
        if isinstance(command, c.Open | c.Close) and isinstance(first := floor.fork().apply(command)[0], Breached):
            price = nearest_price(floor.post, command.price, closing=isinstance(command, c.Close))
            remedy = "No price would do." if price is None else f"The nearest lawful price is {dollars(price)}."
            finding = " ".join(first.ruling.finding.split())  # a comment ends at a line break
            remarks += f"# Step {number + 1}: {finding} {remedy}\n"
            steps[number] = structs.replace(step, command=structs.replace(command, price=price or command.price))
        floor.apply(steps[number].command)
    return situation_file.dumps(structs.replace(record, steps=tuple(steps))) + remarks


def _why_no_cross(last: Moment) -> str:
    line, tickets = last.line(), last.floor.broker.tickets.values()
    opposed = any(a.opposes(b) for a in tickets for b in tickets)
    if not opposed or any(isinstance(moment.step, c.Cross) for moment in line):
        return ""
    reasons = (reason for moment in reversed(line) for reason in obstacles.find(moment.before.floor))
    return f"# No cross is lawful: {next(reasons, c.Reason.NO_ROOM).label}.\n"
