"""What a broker is not held to, because the instructor put it out of his reach."""

from collections.abc import Iterable
from dataclasses import replace

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.sim.journal.history import Moment
from floorsim.sim.scoring.misses import Miss

_OWED_EVEN_IN_A_HALT = (rules.SOURCE, rules.DISCRETION, rules.LEFT_BEHIND)


def judged_line(head: Moment, *, cut_short: bool) -> list[Moment]:
    """The line on which a broker's duties are judged. It is never empty.

    Work that was cut short is judged as he left it: before whatever the instructor did after his last step, and
    without what was left of the tickets that she had added to it.
    """
    if cut_short:
        unanswered = head.unanswered
        head = _without_her_tickets(unanswered[0].before if unanswered else head)
    return head.line() or [head]


def without_excused(found: Iterable[Miss], last: Moment) -> list[Miss]:
    """The misses that count. In the instructor's halt, nothing that is left at the end could have been traded."""
    counted = [miss for miss in found if not _was_the_best_left(miss.moment)]
    if not last.in_her_halt:
        return counted
    return [miss for miss in counted if miss.moment is not last or miss.rule in _OWED_EVEN_IN_A_HALT]


def _was_the_best_left(moment: Moment) -> bool:
    """Whether a step was the solver's own, on a floor that she had changed. A drill's cues may then never come."""
    return moment.follows_her_change and moment.step == moment.before.best_move.command


def notes(head: Moment, *, cut_short: bool) -> list[str]:
    """A sentence for each allowance that the grade makes."""
    made = []
    if head.in_her_halt:
        made.append("Your instructor had halted trading, so what was left then does not count against you.")
    if cut_short and head.unanswered:
        made.append("You had no turn after your instructor's last step, so you are graded as things stood before it.")
    elif cut_short and _her_tickets(head):
        made.append("What was left of a ticket from your instructor does not count against you.")
    return made


def _her_tickets(head: Moment) -> list[str]:
    handed = (moment.step.ticket for moment in head.line() if isinstance(moment.step, c.HandOut))
    return [ticket.id for ticket in handed if ticket.broker == head.floor.seat]


def _without_her_tickets(last: Moment) -> Moment:
    floor = last.floor
    for name in _her_tickets(last):
        floor, _ = floor.after(c.Withdraw(name), last.at)
    return last if floor is last.floor else replace(last, floor=floor)
