"""Tasks: what storage and lessons know of drills, questions and puzzles alike."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.files import codec, toml_files
from floorsim.sim.crowd import playable
from floorsim.sim.drill_session import DrillSession, Recorder
from floorsim.sim.journal.entries import Entry, Mode
from floorsim.sim.situations import limits, situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.puzzle import puzzle
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.question import item, question
from floorsim.tasks.question.item import Item, Response
from floorsim.tasks.question.question import Question, Quiz

Task = Situation | Question | Puzzle | Item
Runner = DrillSession | Quiz | Worksheet | Response

FLOOR, NUMBER, PUZZLE, ITEM = "floor", "number", "puzzle", "item"


def start(task: Task, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None) -> Runner:
    """A runner takes steps with `send`, and has `view`, `grade` and `finished`."""
    if isinstance(task, Question):
        return Quiz(task, mode, journal, record)
    if isinstance(task, Puzzle):
        return Worksheet(task, mode, journal, record)
    if isinstance(task, Item):
        return Response(task, mode, journal, record)
    return DrillSession(task, mode, journal, record)


def journal(runner: Runner) -> list[Entry]:
    return runner.history.journal if isinstance(runner, DrillSession) else runner.journal


def posed_by(situation: Situation) -> Situation | Puzzle:
    """A situation with tickets is a drill, and one without is a puzzle. Raises InputError if it is neither."""
    return playable.staged(situation) if situation.tickets else puzzle.asked_by(situation)


def code(task: Task) -> str:
    """A generated drill's code, or nothing."""
    floor = task if isinstance(task, Situation) else task.floor
    return floor.code if floor else ""


def title(task: Task, otherwise: str) -> str:
    """A puzzle goes by its question, because its file's title may tell the answer."""
    return task.kind.question if isinstance(task, Puzzle) else otherwise


def pack(task: Task) -> tuple[str, str]:
    """The task's kind, and its whole content as versioned text."""
    if isinstance(task, Question):
        return NUMBER, toml_files.dump(codec.write(task), question.FORMAT)
    if isinstance(task, Puzzle):
        return PUZZLE, toml_files.dump(codec.write(task), puzzle.FORMAT)
    if isinstance(task, Item):
        return ITEM, toml_files.dump(codec.write(task), item.FORMAT)
    return FLOOR, situation_file.dumps(task)


def unpack(kind: str, content: str) -> Task:
    if kind == NUMBER:
        return checked_question(codec.read(toml_files.parse(content, question.FORMAT), Question))
    if kind == PUZZLE:
        return puzzle.checked(codec.read(toml_files.parse(content, puzzle.FORMAT), Puzzle))
    if kind == ITEM:
        return codec.read(toml_files.parse(content, item.FORMAT), Item)
    return situation_file.loads(content)


def checked_question(asked: Question) -> Question:
    limits.check_play(asked.floor)
    return structs.replace(asked, floor=situation_file.checked(asked.floor))
