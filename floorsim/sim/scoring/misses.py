"""A way in which a client was not served, though no rule was broken; and what would have worked."""

import re
from enum import StrEnum

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.engine.rules import Rule
from floorsim.sim.journal.history import Moment
from floorsim.sim.scoring.grade import Fault
from floorsim.sim.solver import solver
from floorsim.sim.talk import step_words

_LONGEST_REMEDY = 8
_WOULD_HAVE_WORKED = " What would have worked: "
_WHERE = re.compile(r'After step \d+: |Step \d+, ".*?": ')


class Duty(StrEnum):
    """The lines of the checklist, after "No breach"."""

    ASKED = "The crowd was asked"
    FILLED = "All that could be filled or crossed, was"
    KEPT = "The rest is working, or rightly went back"
    PRICED = "Each Customer got within a tick of the best price"
    ENTITLED = "No entitlement or instruction was given up"


class Miss(Struct, frozen=True):
    """A lapse in serving a client. `moment` is the step that caused it, and `size` the contracts that it touched."""

    duty: Duty
    rule: Rule
    moment: Moment
    words: str
    size: int
    ticket: str
    follows: bool = False  # it only follows from another miss, which has the remedy and the cost
    left_over: bool = False  # it is work that was still to do when the line ended
    about: str = ""  # the ticket that it concerns, if it is counted against none


def at_step(moment: Moment, rule: Rule, words: str, *, with_remedy: bool = True) -> Fault:
    """A fault with the step at which it was made, and what would have worked in its place."""
    floor = moment.before.floor if moment.by_trainee else moment.floor
    where = f"After step {moment.number}"
    if isinstance(step := moment.step, c.BrokerCommand) and moment.by_trainee:
        where = f'Step {moment.number}, "{step_words.phrase(step, floor)}"'
    if with_remedy and (remedy := _remedy(floor, moment.step)):
        words += f"{_WOULD_HAVE_WORKED}{remedy}."
    return Fault(moment.number, rule.id, f"{where}: {words}")


def as_fault(miss: Miss) -> Fault:
    """A miss as the checklist has it. For work that was cut short, the remedy starts after the last step."""
    moment = miss.moment
    if not miss.left_over or moment.floor.finished:
        return at_step(moment, miss.rule, miss.words, with_remedy=not miss.follows)
    words = f"After step {moment.number}: {miss.words}"
    if not miss.follows and (remedy := _remedy(moment.floor, None)):
        words += f"{_WOULD_HAVE_WORKED}{remedy}."
    return Fault(moment.number, miss.rule.id, words, left_over=True)


def taken_apart(fault: Fault) -> tuple[str, str]:
    """What went wrong, without its step, and what would have worked. A grade stores them as one text."""
    what, _, remedy = _WHERE.sub("", fault.words, count=1).partition(_WOULD_HAVE_WORKED)
    return what, remedy


def _remedy(floor: Floor, taken: object) -> str:
    """The solver's steps from a floor, as far as the first that trades or ends a ticket and was not the one taken.

    They stop at a wait, because what comes after it depends on the crowd's answer.
    """
    if floor.seat not in floor.brokers:
        return ""
    phrases, before, waited = list[str](), floor, False
    for move, after in solver.line(floor):
        step = move.command
        if waited and isinstance(step, c.Cross) and floor.heard(before.broker.tickets[step.buy]):
            phrases.append(f"the {step.kind} cross that the crowd's answer allows")
            break
        if not waited:
            phrases.append(f'"{step_words.phrase(step, before)}"')
            decisive = isinstance(step, c.Trade | c.Cross | c.Book | c.Refuse) and step != taken
            if decisive or len(phrases) == _LONGEST_REMEDY:
                break
        before = after.fork()  # the line goes on to change `after`
        waited = waited or isinstance(step, c.Wait)
    else:
        if waited:
            phrases.append("whatever the crowd's answer calls for")
    return ", then ".join(phrases)
