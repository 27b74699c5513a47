"""Tasks: what storage and lessons know of drills and questions alike."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.training import documents, question, records, situation_file
from floorsim.training.drill import Drill, Recorder
from floorsim.training.journal import Entry, Mode
from floorsim.training.question import Question, Quiz
from floorsim.training.situation import Situation

Task = Situation | Question
Runner = Drill | Quiz

FLOOR, NUMBER = "floor", "number"


def start(task: Task, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None) -> Runner:
    """A runner takes steps with `send`, and has `view`, `grade` and `finished`."""
    if isinstance(task, Question):
        return Quiz(task, mode, journal, record)
    return Drill(task, mode, journal, record)


def pack(task: Task) -> tuple[str, str]:
    """The task's kind, and its whole content as versioned text."""
    if isinstance(task, Question):
        return NUMBER, documents.dump(records.write(task), question.FORMAT)
    return FLOOR, situation_file.dumps(task)


def unpack(kind: str, content: str) -> Task:
    if kind == NUMBER:
        return checked_question(records.read(documents.parse(content, question.FORMAT), Question, {}), "")
    return situation_file.loads(content)


def checked_question(asked: Question, place: str) -> Question:
    return structs.replace(asked, floor=situation_file.checked(asked.floor, place))
