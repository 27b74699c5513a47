"""An ear test as plain sentences, for the terminal, a screen reader, paper and the projector."""

from collections.abc import Iterator

from floorsim.sim.wording import floor_words
from floorsim.tasks.ear.listening import EarResult, EarView
from floorsim.tasks.ear.questions import EarBlank
from floorsim_ui.plain_text import floor_text

BROKEN_OFF = "You left before the scene ended, so it plays again from the start. That counts as a hint."
PATTERNS = (
    ("PRICE for SIZE", "A bid"),
    ("SIZE at PRICE", "An offer"),
    ("PRICE for SIZE, all or none", "Any terms come with it"),
    ("PRICE debit for SIZE", "A spread that pays"),
    ("SIZE at PRICE credit", "A spread that takes money in"),
)


def crowd(view: EarView) -> str:
    members = (f"[{place}] {member.name}" for place, member in enumerate(view.floor.crowd, 1))
    return f"In the crowd: {', '.join(members)}."


def scene(view: EarView) -> list[str]:
    """A line for each beat or, where there is a ticket, one for that."""
    lines = [f"{beat.speakers}: {beat.words}" for beat in view.beats]
    for held in view.floor.tickets:
        ticket, filled = held.ticket, [f"{held.filled} are filled"] if held.filled else []
        series = view.floor.series[ticket.series or view.floor.current].name
        terms = floor_words.CONTINGENCIES[ticket.type] if ticket.type else ticket.condition
        lines.append(f"Your ticket: {'; '.join(filter(None, [floor_text.terms(ticket), series, terms, *filled]))}.")
    return lines


def given(view: EarView, blank: EarBlank) -> str:
    """What the trainee entered in a blank, with its label unless it is the only one."""
    text = view.entered[blank.key] or "no answer"
    return f"{blank.label}: {text}" if len(view.blanks) > 1 else text


def worked(result: EarResult) -> Iterator[str]:
    """All that was said, with a star on what decides the answer, and then the answer and why."""
    yield from (f"{'*' if line.decides else ' '} {line}" for line in result.heard)
    yield f"The answer: {result.answer}"
    yield from result.reasons
