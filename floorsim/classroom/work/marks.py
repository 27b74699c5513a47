"""What the instructor is told of one seat's work on one task."""

from msgspec import Struct

from floorsim.classroom.net.protocol import TaskStatus
from floorsim.course import rulebook
from floorsim.engine import commands as c
from floorsim.market.prices import dollars
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.entries import Actor, Answer, Hint, Undo
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.views import viewing
from floorsim.study.attempts import Attempt
from floorsim.tasks import registry
from floorsim.tasks.puzzle.view import PuzzleView
from floorsim.tasks.question.item import AnswerForm, ItemView, letter, number


class SeatMark(Struct, frozen=True, omit_defaults=True):
    attempt: str
    standing: TaskStatus
    step: int = 0  # on the floor, the number that the debrief and the records give to `last`
    last: str = ""  # his latest step, in words
    hints: int = 0
    mistakes: tuple[str, ...] = ()  # the title of the rule, for each
    answer: str = ""  # in words that are the same for all who gave it
    score: int | None = None
    passed: bool = False


def of(attempt: Attempt, grade: Grade | None) -> SeatMark:
    runner = attempt.runner
    entries = [entry for entry in registry.journal(runner) if entry.actor is Actor.TRAINEE]
    steps, last_number = [entry.step for entry in entries], 0
    if isinstance(runner, DrillSession):
        moments = runner.history.moments.values()
        mistakes = tuple(breach.ruling.rule.title for moment in moments for breach in moment.breaches)
        mistakes += tuple(title for title in map(_title, grade.missed if grade else ()) if title not in mistakes)
        latest = next((moment for moment in reversed(moments) if moment.by_trainee), None)
        last_number, last = (latest.number, viewing.words(latest)) if latest else (0, "")
        answer = _deeds(runner) if grade else ""
    else:
        mistakes = tuple(map(_title, grade.missed)) if grade else ()
        view = runner.view()
        last = answer = _entered(view) if isinstance(view, ItemView | PuzzleView) else ""
    if steps and isinstance(steps[-1], Hint | Undo):
        last = "asked for a hint" if isinstance(steps[-1], Hint) else "took a step back"
        last_number = entries[-1].number
    return SeatMark(
        attempt.id,
        TaskStatus.DONE if grade else TaskStatus.BEGUN if steps else TaskStatus.BLANK,
        last_number if isinstance(runner, DrillSession) else 0,
        last or "answered" * any(isinstance(step, Answer) for step in steps),
        sum(isinstance(step, Hint) for step in steps),
        mistakes,
        answer,
        grade.score if grade else None,
        bool(grade and grade.passed),
    )


def _title(rule: str) -> str:
    entry = rulebook.shipped().entries.get(rule)
    return entry.title if entry else rule


def _deeds(drill: DrillSession) -> str:
    """What decided a drill: his crosses and refusals or, without any, what became of his tickets."""
    floor, deeds = drill.history.head.floor, []
    for step in (moment.step for moment in drill.history.head.line() if moment.by_trainee):
        if isinstance(step, c.Cross):
            deeds.append(f"{step.kind} cross of {step.size} at {dollars(step.price)}")
        elif isinstance(step, c.Decline | c.Refuse):
            deeds.append(f"{'declined' if isinstance(step, c.Decline) else 'handed back'}: {step.reason.label}")
    filled, booked = (sum(map(count, floor.broker.tickets.values())) for count in (floor.filled, floor.in_book))
    text = "; ".join(deeds) or f"no cross: {filled} filled" + f", {booked} booked" * bool(booked)
    return text[0].upper() + text[1:]


def _entered(view: ItemView | PuzzleView) -> str:
    if isinstance(view, PuzzleView):
        given = [(blank.label, view.entered.get(blank.key, "")) for blank in view.blanks if blank.applies(view.entered)]
    elif view.options:
        picks = [int(pick) for pick in view.entered.get("", "").split()]
        if view.form is AnswerForm.CHOICE and picks:
            return f"{letter(picks[0])}. {view.options[picks[0] - 1]}"
        return ", ".join(map(letter, picks))
    else:
        given = [(label, _plain(view.entered.get(str(n), ""))) for n, label in enumerate(view.labels, 1)]
    if len(given) == 1:
        return given[0][1]
    return "; ".join(f"{label} {text}" for label, text in given if text not in ("", "0"))


def _plain(text: str) -> str:
    value = number(text)
    return text if value is None else f"{value:.0f}" if value == int(value) else f"{value:.2f}"
