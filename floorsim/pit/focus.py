"""The series to which each participant's attention has last been drawn, and in which a step that names none is."""

from floorsim.engine import commands as c
from floorsim.sim.journal.history import Moment


def of_broker(head: Moment) -> str:
    """The series of a broker's last step or new ticket. The crowd's going quiet elsewhere does not turn him."""
    return (head.latest(_turns_the_broker) or head).floor.broker.current


def of_onlooker(head: Moment) -> str:
    """The series in which a broker last called out."""
    call = head.latest(_is_a_call)
    return call.floor.current if call else head.floor.first


def _turns_the_broker(moment: Moment) -> bool:
    if isinstance(moment.step, c.Wait):
        return False
    return moment.by_trainee or moment.floor.broker.current != moment.before.floor.broker.current


def _is_a_call(moment: Moment) -> bool:
    return isinstance(moment.step, c.Ask | c.Show)
