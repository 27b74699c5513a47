"""A task and its replay in few enough words for a projector."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from floorsim.market.orders import Account, Side
from floorsim.market.prices import market_text
from floorsim.sim.debrief import Timeline, TimelineRow
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words
from floorsim.tasks.puzzle.view import PuzzleResult, PuzzleView
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.question.response import Response
from floorsim.tasks.runners import Runner
from floorsim_ui.kit import theme
from floorsim_ui.plain_text import floor_text, item_text, puzzle_text
from floorsim_ui.screens.classroom.large_drawing import Words

_DEEPEST = 2  # orders on a side, beyond the best price


@dataclass(frozen=True)
class ProjectedScene:
    """A floor above its `foot`, or else one or two columns of words."""

    left: Sequence[Words] = ()
    right: Sequence[Words] = ()
    foot: Sequence[Words] = ()
    floor: Callable[[], FloorView] | None = None
    step: int = 0  # of a drill, as the debrief and the records number it


def setting(runner: Runner) -> ProjectedScene:
    """The task as a trainee first sees it."""
    if isinstance(runner, DrillSession):
        brief = runner.situation.brief or "Work your tickets."
        return ProjectedScene(foot=[Words(brief, theme.tokens().muted)], floor=runner.view)
    lines = posed(runner)
    split = lines.index(runner.task.prompt) if isinstance(runner, Response) else len(lines) - 1
    facts = [Words(line.strip()) for line in lines[:split]]
    question = [Words(line.strip(), bold=not n) for n, line in enumerate(lines[split:])]
    return ProjectedScene(facts, question) if facts else ProjectedScene(question)


def replay(runner: Runner, answer: str) -> list[ProjectedScene]:
    """The start, and then each step of a drill or each stage of the working."""
    start = setting(runner)
    if isinstance(runner, DrillSession):
        timeline = Timeline(runner)
        steps = (
            ProjectedScene(foot=_step(row), floor=partial(timeline.floor, row.number), step=row.number)
            for row in timeline.rows
        )
        return [ProjectedScene(foot=start.foot, floor=partial(timeline.floor, 0)), *steps]
    asked, view = [*start.left, *start.right], runner.view()
    said = Words(f"The answer given: {answer}" * bool(answer), theme.tokens().accent, bold=True)
    if isinstance(view, PuzzleView):
        stages = list(_stages(view, view.result)) if view.result else []
    else:
        stages = [[Words(line.strip()) for line in worked(runner)]]
    return [ProjectedScene(asked, words) for words in ([said], *stages)[not answer and bool(stages) :]]


def _step(row: TimelineRow) -> list[Words]:
    t, speaker = theme.tokens(), "Broker" if row.speaker == floor_words.YOU else row.speaker
    return [
        Words(f"{speaker}: {row.text}" if speaker else row.text, t.tone(row.tone), 1.15, True),
        *(Words(f"✗ {each.rule.title}. {each.finding}", t.bad) for each in row.breaches[:2]),
        Words(f"✓ {row.upheld.finding}", t.buy) if row.upheld else Words(row.remark),
    ]


def _stages(view: PuzzleView, result: PuzzleResult) -> Iterator[list[Words]]:
    t = theme.tokens()
    for slide in result.slides:
        if found := slide.ruling:
            sums = (Words(line, scale=0.9) for line in floor_words.arithmetic(found))
            yield [
                Words(slide.happening, t.muted, 0.8),
                Words(found.rule.title, t.accent, bold=True),
                Words(found.finding),
                *sums,
            ]
    right = ((blank.label, result.marks[blank.key].right) for blank in view.blanks)
    yield [Words("The answer", t.buy, bold=True), *(Words(f"{label}: {text}") for label, text in right if text)]


def market(view: FloorView) -> Iterator[Words]:
    t, series = theme.tokens(), view.series[view.current]
    for held in [each for each in view.tickets if each.balance or len(view.tickets) < 4][:4]:
        ticket = held.ticket
        yield Words(f"{ticket.id}: {floor_text.terms(ticket)}", t.side(ticket.side), 1.15, True)
        where = [ticket.series] if ticket.series and len(view.series) > 1 and not ticket.legs else []
        notes = (*where, floor_text.origin(ticket), *floor_text.small_print(ticket))
        yield Words(". ".join((*notes, *[f"{held.filled} filled"] * bool(held.filled))), t.muted, 0.85)
    for each in [view.series[leg.series] for leg in series.legs] or [series]:
        nbbo = market_text(each.nbbo.bid, each.nbbo.offer)
        yield Words(f"{each.name}: NBBO\u00a0{nbbo}", bold=True, scale=0.95)
        for side in () if series.legs else Side:
            orders = [x for x in each.book if x.side is side and x.size]
            deep = orders[: sum(x.price == orders[0].price for x in orders) + _DEEPEST]
            said = (
                floor_words.quote(side, x.price, x.size) + " (Customer)" * (x.account is Account.CUSTOMER) for x in deep
            )
            yield Words(f"Book {side.noun}s: {', '.join(said)}" * bool(deep), scale=0.9)
        yield from (
            Words(f"{quote.id}: {floor_words.away(quote)}", scale=0.9) for quote in each.away if not series.legs
        )


def posed(runner: Runner) -> list[str]:
    """A question or a puzzle, a line at a time."""
    if isinstance(runner, Worksheet):
        return [line for line in puzzle_text.posed(runner.view()) if line]
    return list(item_text.posed(runner.view())) if isinstance(runner, Response) else []


def worked(runner: Runner) -> list[str]:
    """Its answer, and why."""
    if isinstance(runner, Response):
        return [*item_text.key(runner.task), runner.task.explanation]
    if isinstance(runner, Worksheet) and (result := runner.view().result):
        return list(puzzle_text.worked(runner.view(), result))
    return []
