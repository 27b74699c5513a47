"""All that a trainee is sent of his work. Whatever must be kept from him is taken out here."""

from msgspec import structs

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room.seat_run import SeatRun
from floorsim.classroom.work.marks import SeatMark
from floorsim.sim import drill_session
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.entries import Mode
from floorsim.sim.situations.situation import Member, Situation
from floorsim.study.attempts import Attempt
from floorsim.tasks import registry
from floorsim.tasks.puzzle.view import PuzzleView
from floorsim.tasks.question.item import ItemView
from floorsim.tasks.registry import Runner


def of(paper: SeatRun) -> p.RoundSheet:
    """Its title says nothing of the task: a drill's own holds its seed, and a playlist's may name the rule."""
    pushed, progress, attempt = paper.round, paper.place, paper.attempt()
    runner, marks, terms = attempt.runner, progress.marks, pushed.terms
    noun = "Question" if pushed.exam else "Task"
    title = f"{noun} {progress.position + 1} of {pushed.count}" if pushed.count > 1 else "From your instructor"
    scored, mark = terms.revealed or not pushed.exam, marks.get(progress.position)
    graded = mark and mark.score is not None and scored
    sheet = p.RoundSheet(
        attempt.id,
        title,
        runner.mode,
        progress.position,
        tuple(marks[n].standing if n in marks else p.TaskStatus.BLANK for n in range(pushed.count)),
        progress.flagged,
        len(registry.journal(runner)),
        paper.over,
        paper.remaining,
        _verdict(mark) if mark and graded else "",
        str(paper.result()) if scored and progress.handed_in and pushed.count > 1 else "",
        progress.handed_in,
    )
    if not (paper.over or runner.finished):
        if isinstance(runner, DrillSession):
            return structs.replace(sheet, floor=structs.replace(runner.view(), title=title))
        return _with_view(sheet, runner.view())
    if not (terms.revealed or (terms.explain and not pushed.exam and runner.finished)):
        return sheet
    if not isinstance(runner, DrillSession):
        return _with_view(sheet, _handed_in(attempt).view())
    if paper.review is None or paper.review[0] != attempt.id:
        model = drill_session.model_beside(runner).history.journal
        review = p.SeatDebrief(_bare(runner.situation), runner.grade(), tuple(runner.history.journal), tuple(model))
        paper.review = attempt.id, review
    return structs.replace(sheet, review=paper.review[1])


def _handed_in(attempt: Attempt) -> Runner:
    """One that he never finished is explained as it stood, and nothing is saved."""
    runner = registry.start(attempt.task, Mode.EXAM, registry.journal(attempt.runner))
    runner.cut_short()
    return runner


def _with_view(sheet: p.RoundSheet, view: object) -> p.RoundSheet:
    if isinstance(view, PuzzleView):
        return structs.replace(sheet, puzzle=view)
    assert isinstance(view, ItemView)
    if verdict := view.verdict:
        view = structs.replace(view, verdict=structs.replace(verdict, item=structs.replace(verdict.item, floor=None)))
    return structs.replace(sheet, item=view)


def _bare(situation: Situation) -> Situation:
    """Enough to fold a journal, and too little to run the crowd or to draw the drill again."""
    crowd = tuple(Member(member.id, member.role, account=member.account) for member in situation.crowd)
    return structs.replace(situation, title="", code="", seed=0, volatility=0, cues=(), crowd=crowd)


def _verdict(mark: SeatMark) -> str:
    why = " A breach fails the drill." * bool(mark.step and mark.mistakes and not mark.passed)
    return f"{'Passed' if mark.passed else 'Not passed'}, with {mark.score} of 100.{why}"
