"""The ear test's kind."""

from collections.abc import Iterable

from floorsim.sim.drill_session import Recorder
from floorsim.sim.journal.entries import Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.tasks.ear import questions, scene
from floorsim.tasks.ear.listening import LISTEN, EarView, Listening
from floorsim.tasks.ear.scene import EarTest
from floorsim.tasks.kind import TaskKind, WorkSummary
from floorsim.tasks.runners import in_brief, steps_to_hand_in


class EarTaskKind(TaskKind[EarTest, Listening]):
    name = "ear"
    content = EarTest
    view = EarView
    format = scene.FORMAT

    def start(self, task: EarTest, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> Listening:
        return Listening(task, mode, journal, record)

    def solution(self, task: EarTest) -> list[TraineeStep]:
        return [LISTEN, *steps_to_hand_in(questions.of(task).key)]

    def load(self, text: str) -> EarTest:
        return scene.checked(super().load(text))

    def check_limits(self, task: EarTest) -> None:
        scene.check_lawful(task)

    def title(self, task: EarTest) -> str:
        return questions.title(task.drill)

    def has_answer(self, runner: Listening) -> bool:
        return any(runner.answers.values())

    def evidence(self, runner: Listening, grade: Grade, about: str) -> dict[str, bool]:
        """Nothing: a slip of the ear does not show that a rule is unknown, nor a quick ear that it is known."""
        return {}

    def summary(self, runner: Listening) -> WorkSummary:
        answer = in_brief([(blank.label, runner.answers[blank.key]) for blank in runner.question.blanks])
        return WorkSummary(answer, answer)


KINDS = (EarTaskKind(),)
