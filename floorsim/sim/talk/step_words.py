"""Puts any step into words by its declaration in `steps`. Importing this module fails if a command has none."""

from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.tickets import THE_BROKER
from floorsim.sim.situations.realism import Realism
from floorsim.sim.talk import questions
from floorsim.sim.talk.steps import (
    asking,
    booking,
    correcting,
    crossing,
    desk,
    large_orders,
    others,
    reporting,
    showing,
    stopping,
    trading,
    walking,
)
from floorsim.sim.talk.steps.declarations import BrokerWords, TicketsHeld
from floorsim.sim.views.view import FloorView

_IN_THE_CROWD = (asking, showing, trading, crossing, booking, stopping, walking)  # in the order tried and listed
_AT_THE_DESK = (correcting, desk, large_orders, reporting)
_DECLARED: list[BrokerWords[Any]] = [
    declaration()
    for subject in (*_IN_THE_CROWD, *_AT_THE_DESK)
    for declaration in vars(subject).values()
    if isinstance(declaration, type) and BrokerWords in declaration.__bases__
]

BROKER_WORDS = {declaration.kind: declaration for declaration in _DECLARED}
REPORTS = {report.kind: report for report in others.REPORTS}
PHRASES: tuple[tuple[str, str], ...] = tuple(example for subject in _IN_THE_CROWD for example in subject.EXAMPLES)
PHRASES += questions.EXAMPLES
DESK_PHRASES: tuple[tuple[str, str], ...] = tuple(example for subject in _AT_THE_DESK for example in subject.EXAMPLES)

for _kind in c.kinds(c.Command):
    if _kind not in (BROKER_WORDS if issubclass(_kind, c.BrokerCommand) else REPORTS):
        raise NotImplementedError(f'The step "{c.verb(_kind)}" has no declaration in floorsim.sim.talk.steps.')


_NEED_MORE_BY_EAR = {
    "how's the market": (
        "how's the market in the April 50 calls",
        "Ask for a market, and name the series.",
    ),
    "official": ("official, how's the market in the April 50 calls", "Ask, and make the Trading Official aware."),
    "facilitation order": (
        "facilitation order, buy 100 at 2.10",
        'Disclose the order, with its side, size and price; or "customer order", "solicited order".',
    ),
    "all or none": ("all or none", 'Vocalise the contingency; or "fill or kill", "only with the stock above 51.00".'),
    "buy 48 from M1": ("buy 48 from M1 at 2.10", 'Trade with a member, "the book" or an away market.'),
    "sell 48 to M1": ("sell 48 to M1 at 2.10", "The same, selling."),
}


def examples(realism: Realism, *, paperwork: bool = False) -> tuple[tuple[str, str], ...]:
    """The phrases that help lists at a level of realism, each with its meaning."""
    phrases = DESK_PHRASES + PHRASES if paperwork else PHRASES
    if not realism.by_ear:
        return phrases
    return tuple(_NEED_MORE_BY_EAR.get(each[0], each) for each in phrases if each[0] not in ("buy 'em", "sold"))


def phrase(step: c.BrokerStep, floor: FloorState | FloorView) -> str:
    """What to say on the talk line to take a step, on the floor as its broker has it."""
    hand = TicketsHeld(floor)
    known = [*hand.tickets, *(hand.papers if isinstance(step, c.DeskCommand) else ())]
    if any(name not in known for name in step.ticket_ids):
        return f"{c.verb(step)}, for a ticket that has not come"
    return BROKER_WORDS[type(step)].phrase(step, hand)


def preview(step: c.BrokerStep, view: FloorView) -> str:
    """What a trainee's step will do, with no word on whether it is lawful."""
    return BROKER_WORDS[type(step)].preview(step, view)


def announce(command: c.Command, floor: FloorState) -> str:
    """Report anyone's command, given the floor as it stands before the command takes effect."""
    if isinstance(command, c.BrokerCommand):
        name = "Broker" if command.who == THE_BROKER else command.who
        return f"{name}: {phrase(command, floor.seen_by(command.who))}"
    text = REPORTS[type(command)].text
    return text if isinstance(text, str) else text(command, floor)


def shows_note(command: c.Command) -> bool:
    """Whether the transcript shows the `Noted` event with which the referee answers a command."""
    declarations = BROKER_WORDS if isinstance(command, c.BrokerCommand) else REPORTS
    return declarations[type(command)].shows_note
