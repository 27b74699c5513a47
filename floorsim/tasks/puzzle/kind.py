"""The puzzle's kind: blanks whose answers come from the engine."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.sim.drill_session import Recorder
from floorsim.sim.journal.entries import Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.kind import TaskKind, WorkSummary
from floorsim.tasks.puzzle import keys, puzzle
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.puzzle.view import PuzzleView
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.runners import in_brief, steps_to_hand_in


class PuzzleTaskKind(TaskKind[Puzzle, Worksheet]):
    name = "puzzle"
    content = Puzzle
    view = PuzzleView
    format = puzzle.FORMAT
    lesson_key = "puzzle"
    generated = True

    def start(self, task: Puzzle, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> Worksheet:
        return Worksheet(task, mode, journal, record)

    def solution(self, task: Puzzle) -> list[TraineeStep]:
        return steps_to_hand_in(keys.house_key(task).right[0])

    def load(self, text: str) -> Puzzle:
        return puzzle.checked(super().load(text))

    def from_situation(self, situation: Situation) -> Puzzle | None:
        return None if situation.tickets else puzzle.asked_by(situation)

    def as_file(self, runner: Worksheet) -> str:
        return situation_file.dumps(runner.task.floor)

    def title(self, task: Puzzle) -> str:
        return task.kind.question  # the title in its file may tell the answer

    def code(self, task: Puzzle) -> str:
        return task.floor.code

    def with_code(self, task: Puzzle, code: str) -> Puzzle:
        return structs.replace(task, floor=task.floor.with_code(code))

    def evidence(self, runner: Worksheet, grade: Grade, about: str) -> dict[str, bool]:
        deciding = keys.house_key(runner.task).deciding.values() if grade.passed else ()
        return {rule.id: True for rule in deciding} | super().evidence(runner, grade, about)

    def summary(self, runner: Worksheet) -> WorkSummary:
        entered = runner.entered
        answer = in_brief([(x.label, entered.get(x.key, "")) for x in runner.blanks if x.applies(entered)])
        return WorkSummary(answer, answer)


KINDS = (PuzzleTaskKind(),)
