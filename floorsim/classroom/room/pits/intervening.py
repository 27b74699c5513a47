"""The instructor's interventions in one pit."""

from floorsim.classroom.floor import acts, steps
from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.pit import focus
from floorsim.pit.places import PitRole
from floorsim.pit.record import PitRecord
from floorsim.pit.session import PitSession
from floorsim.sim.drill_session import NotAllowedError

_SECONDS_FOR_A_TICKET = 30  # that a pit must still have to run


def carry_out(session: PitSession, act: acts.Intervention, place: str = "", series: str = "") -> None:
    """Raises NotAllowedError, having changed nothing.

    A ticket goes to the broker at `place`, or else to the one who has least in hand. An act that names no series is in
    `series`, or else in the one that was last called.
    """
    record = session.record
    if record.finished:
        raise NotAllowedError("the pit has closed")
    broker = _broker_for_a_ticket(session, place) if isinstance(act, acts.NewTicket) else record.pit.lead
    floor = _turned_to(record, broker, series if series in record.floor.series else focus.of_onlooker(record.head))
    commands = steps.commands_for(act, floor, record.pit.situation, len(record.journal) + 1)
    for command in commands:
        if isinstance(command, c.Respond | c.Pass) and command.who in record.names:
            raise NotAllowedError(f"{command.who} is a trainee, who would be held to it. Give the price to a bot")
    for command in commands:
        session.intervene(command)


def _turned_to(record: PitRecord, broker: str, series: str) -> Floor:
    floor = record.history_of(broker).head.floor.fork(screens=False)
    floor.broker.current = series
    return floor


def _broker_for_a_ticket(session: PitSession, place: str) -> str:
    record, floor = session.record, session.record.floor
    after_the_bell = record.pit.situation.minutes and not floor.shift
    if after_the_bell or record.pit.closes - session.now < _SECONDS_FOR_A_TICKET:
        raise NotAllowedError("the pit is about to close")
    if place and record.roles.get(place) is not PitRole.BROKER:
        raise NotAllowedError(f"{place} is not a floor broker")
    brokers = [place] if place else [each for each, role in record.roles.items() if role is PitRole.BROKER]
    at_work = [broker for broker in brokers if not floor.brokers[broker].finished]
    if not at_work:
        raise NotAllowedError("the broker has finished")
    return min(at_work, key=lambda broker: (not record.is_present(broker), len(floor.working(broker))))
