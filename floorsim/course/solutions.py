"""Works any task by its own key, and a walkthrough by what its notes tell the trainee to say."""

import re
from collections.abc import Sequence

from floorsim.course import floor_parts
from floorsim.course.lessons import LessonPart, Note, PanelName
from floorsim.files.errors import InputError, about_key, at_item
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.solver import solver
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.tasks import registry
from floorsim.tasks.runners import Runner, Task

_TOLD = re.compile(r'(?:[Ss]ay|Type) "([^"]+)"')


def steps(task: Task) -> Sequence[TraineeStep]:
    """The steps that a trainee who knew the answer would send."""
    return registry.kind_of(task).solution(task)


def solved(task: Task) -> Runner:
    """A runner that has taken the steps of the task's solution."""
    runner = registry.start(task, Mode.PRACTICE)
    for step in steps(task):
        runner.send(step)
    return runner


def trouble(part: LessonPart) -> InputError | None:
    """Why a part's own solution does not earn 100; None if it does."""
    if hidden := floor_parts.missing(part):
        key = "panels" if isinstance(hidden[0], PanelName) else "actions"
        return InputError(about_key(key), f'its solution needs "{hidden[0]}", which "{key}" leaves out')
    if not (part.drill and part.notes):
        score = solved(part.task).grade().score
        return None if score == 100 else InputError("", f"its own solution scores {score}")
    run, seen = DrillSession(part.drill, Mode.LEARN), list[Note]()
    for _ in range(solver.LONGEST_LINE):
        if run.finished:
            break
        note, told = part.note(run.view().done), []
        if note and note not in seen:
            seen.append(note)
            told = _TOLD.findall(run.worded(note.text))[-1:]
        try:
            for step in talk.read(told[0], run.view()) if told else [solver.next_move(run.history.head.floor).command]:
                run.send(step)
                if breaches := run.view().breaches:
                    return InputError(about_key("notes"), f"note {len(seen)} leads to a breach: {breaches[0].finding}")
        except (UnreadableError, NotAllowedError) as error:
            return InputError(at_item("notes", len(seen) - 1), str(error))
    if unseen := [number for number, note in enumerate(part.notes, 1) if note not in seen]:
        return InputError(about_key("notes"), f"note {unseen[0]} is never shown")
    score = run.grade().score
    return None if score == 100 else InputError(about_key("notes"), f"what its notes say scores {score}")
