"""The question's kind, under the two names by which an item is stored."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.engine.commands import Finish
from floorsim.files import codec
from floorsim.sim.drill_session import Recorder
from floorsim.sim.journal.entries import Actor, Answer, Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.tasks.kind import TaskKind, WorkSummary
from floorsim.tasks.question.item import FORMAT, AnswerForm, Item, ItemView, letter
from floorsim.tasks.question.lesson_question import LessonItem, QuestionTable
from floorsim.tasks.question.response import Response
from floorsim.tasks.runners import in_brief, steps_to_hand_in
from floorsim.tasks.typed_numbers import read_number


class QuestionKind(TaskKind[Item, Response]):
    name = "item"
    content = Item
    view = ItemView
    format = FORMAT
    lesson_key = "ask"

    def start(self, task: Item, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> Response:
        return Response(task, mode, journal, record)

    def solution(self, task: Item) -> list[TraineeStep]:
        return steps_to_hand_in(task.key)

    def essence(self, task: Item) -> Item:
        return structs.replace(task, options=tuple(sorted(task.options, key=lambda option: option.text)))

    def is_shuffled(self, task: Item) -> bool:
        return bool(task.options)

    def has_answer(self, runner: Response) -> bool:
        """Text in a blank is no answer unless it can be read as a number."""
        if runner.task.cells:
            return any(read_number(text) is not None for text in runner.entered.values())
        return super().has_answer(runner)

    def summary(self, runner: Response) -> WorkSummary:
        answer = _answer_given(runner.task, runner.entered)
        return WorkSummary(answer, answer)

    def seat_review(self, runner: Response) -> ItemView:
        """The verdict's item goes without its floor, which holds more than the exhibit shows."""
        view = super().seat_review(runner)
        assert isinstance(view, ItemView)
        assert view.verdict is not None
        verdict = structs.replace(view.verdict, item=structs.replace(view.verdict.item, floor=None))
        return structs.replace(view, verdict=verdict)


class LessonQuestionKind(QuestionKind):
    """Items that are stored in the spelling of a lesson's file."""

    name = "number"
    content = LessonItem
    lesson_key = "question"

    def start(self, task: Item, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> Response:
        entries = list(journal)
        match entries:
            case [Entry(step=Answer(text=text, blank=""))]:  # the older form, in which the answer also handed in
                entries = [Entry(1, 0, Actor.TRAINEE, Answer(text, "1")), Entry(2, 0, Actor.TRAINEE, Finish())]
        return Response(task, mode, entries, record)

    def dump(self, task: Item) -> str:
        assert isinstance(task, LessonItem)
        return codec.dumps(task.table(), self.format)

    def load(self, text: str) -> Item:
        return codec.loads(text, QuestionTable, self.format).checked().item()


KINDS = (QuestionKind(), LessonQuestionKind())


def _answer_given(item: Item, entered: dict[str, str]) -> str:
    if not item.options:
        return in_brief([(x.label, _normalised(entered.get(str(n), ""))) for n, x in enumerate(item.cells, 1)])
    picks = [int(pick) for pick in entered.get("", "").split()]
    if item.form is AnswerForm.CHOICE and picks:
        return f"{letter(picks[0])}. {item.options[picks[0] - 1].text}"
    return ", ".join(map(letter, picks))


def _normalised(text: str) -> str:
    """One spelling for each number, however it was typed."""
    value = read_number(text)
    if value is None:
        return text
    return f"{value:.0f}" if value == int(value) else f"{value:.2f}"
