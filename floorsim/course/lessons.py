"""Lessons: a few tasks in order, with notes to read beside the live floor. They are data files."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Struct, field, structs

from floorsim.course import cards, outline, rulebook, syllabus
from floorsim.course.cards import LessonCard, Takeaway
from floorsim.course.figures.figure import CardFigure, Picture
from floorsim.course.figures.general import check_count
from floorsim.course.questions import bank
from floorsim.engine.commands import BOOK, ERROR_ACCOUNT
from floorsim.files import codec, spelling, text_files
from floorsim.files.errors import BadValueError, InputError, about_key, at_item, at_key, in_file, within
from floorsim.files.spelling import as_declared, unknown
from floorsim.generators import pits
from floorsim.generators.solo_pits import SoloPit
from floorsim.sim.crowd import playable
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.puzzle import puzzle
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.question.item import AnswerForm
from floorsim.tasks.question.lesson_question import QuestionTable
from floorsim.tasks.registry import PackedTask
from floorsim.tasks.runners import Task

FORMAT = 2


class PanelName(StrEnum):
    TICKETS = "tickets"
    CROWD = "crowd"
    LADDER = "ladder"
    BOOK = "book"
    AWAY = "away"
    TRANSCRIPT = "transcript"
    CHART = "chart"
    TALK = "talk"
    DESK = "desk"  # only on a floor that has paperwork


class ActionName(StrEnum):
    ASK = "ask"
    DISCLOSE = "disclose"
    SHOW = "show"
    TRADE = "trade"
    CROSS = "cross"
    BOOK = "book"
    DECLINE = "decline"
    WAIT = "wait"
    FINISH = "finish"
    # Those from here on are at the desk.
    PICK_UP = "pick-up"
    QUERY = "query"
    GIVE_MARKET = "give-market"
    WRITE = "write"
    READ_BACK = "read-back"
    RECORD = "record"
    TELL = "tell"
    REPORT = "report"
    CORRECT = "error"
    LARGE_ORDER = "large-order"

    @property
    def at_desk(self) -> bool:
        every = list(ActionName)
        return every.index(self) > every.index(ActionName.FINISH)

    @property
    def label(self) -> str:
        irregular = {ActionName.SHOW: "Bid/Offer", ActionName.FINISH: "Done", ActionName.QUERY: "Ask the client"}
        return irregular.get(self, self.replace("-", " ").capitalize())


# fmt: off
_EndsANote = Literal[
    "ask", "official", "wait", "disclose", "show", "trade", "cross", "book", "rebook",
    "pick-up", "give-market", "query", "write", "read-back", "record", "tell-announced", "tell-fill", "report",
    "ring-round", "mark-solicited", "move-to-error",
]
# fmt: on


class Note(Struct, frozen=True):
    """Text that stays beside the floor, pointing at a panel, until the trainee takes a kind of step.

    "official" is a request made with the Official aware, and a wait. `with` names the other side of a trade.
    """

    text: str
    point: PanelName | None = None
    until: _EndsANote | None = None
    with_: str = field(default="", name="with")

    @property
    def needs(self) -> Counter[str]:
        if self.until == "official":
            return Counter(("official", "wait"))
        return Counter([f"{self.until} {self.with_}".strip()])


class LessonPart(Struct, frozen=True):
    """One task of a lesson, with the notes that go beside it."""

    drill: Situation | None = None
    question: QuestionTable | None = None
    puzzle: Puzzle | None = None
    packed: Annotated[PackedTask | None, codec.UNLISTED] = field(default=None, name="task")  # of a kind with no key
    pit: SoloPit | None = None  # a part among bots, which is dealt afresh each time
    ask: tuple[str, ...] = ()  # questions of the bank, of which one is drawn afresh each time
    mode: Mode = Mode.PRACTICE
    notes: tuple[Note, ...] = ()
    panels: tuple[PanelName, ...] = ()  # those that the floor shows beside a drill; none means all
    actions: tuple[ActionName, ...] = ()  # likewise, those that have a button

    @property
    def task(self) -> Task:
        """The task of a part that has one of its own."""
        if self.packed:
            return self.packed.posed()
        if self.pit:
            return self.pit.deal(0)
        task = self.question.item() if self.question else self.drill or self.puzzle
        assert task is not None
        return task

    @property
    def label(self) -> str:
        """What kind of part it is, in a word."""
        if self.mode is Mode.LEARN:
            return "Guided"
        if self.pit:
            return "Pit"
        asked = [bank.shipped().get(name) for name in self.ask]
        if self.drill or self.packed or (asked and all(each and each.kind is AnswerForm.FLOOR for each in asked)):
            return "Drill"
        return "Puzzle" if self.puzzle else "Question"

    def notes_on(self, task: Task) -> list[str]:
        """The notes' text. They speak of a written task's own numbers, so one that has been given others has none."""
        return [note.text for note in self.notes] if self.notes and (self.ask or self.pit or task == self.task) else []

    def note(self, done: Sequence[str] | Counter[str]) -> Note | None:
        """The first note whose step is still to come, given the view's `done` or a count of it."""
        left = Counter(done)
        for note in self.notes:
            if note.until is None or note.needs - left:
                return note
            left -= note.needs
        return self.notes[-1] if self.notes else None


class Lesson(Struct, frozen=True):
    id: str
    title: str
    summary: str
    parts: tuple[LessonPart, ...]
    chapter: str = ""
    order: int = 0  # within its chapter
    rules: tuple[str, ...] = ()  # the rulebook's entries that it teaches
    reading: str = ""
    why: str = ""
    cards: tuple[LessonCard, ...] = ()
    takeaways: tuple[Takeaway, ...] = ()  # the key points of its closing summary
    format: int = FORMAT

    @property
    def deck(self) -> list[LessonCard]:
        """Everything that there is to read, as cards."""
        return [*cards.from_text(self.title, self.reading), *self.cards, *cards.from_text("Why", self.why)]

    def cover(self) -> Picture | None:
        """Its first figure, if it has any."""
        return next((CardFigure(card.figure).picture() for card in self.cards if card.figure is not None), None)


def load(path: Path) -> Lesson:
    """Read a lesson; raises InputError."""
    return loads(text_files.read_text(path))


def loads(text: str) -> Lesson:
    return checked(codec.loads(text, Lesson, FORMAT))


def checked(lesson: Lesson) -> Lesson:
    for index, card in enumerate(lesson.cards[: cards.MOST_CARDS]):
        if card.figure is not None:
            with within(at_item("cards", index), at_key("figure")):
                CardFigure(card.figure).picture()
    return _checked_without_figures(lesson)


def _checked_without_figures(lesson: Lesson) -> Lesson:
    check_count("cards", lesson.cards, cards.MOST_CARDS, 0)
    check_count("takeaways", lesson.takeaways, cards.MOST_TAKEAWAYS, 0)
    if not lesson.parts:
        raise BadValueError(at_key("parts"), "is empty")
    rules = tuple(map(rulebook.shipped_id, lesson.rules))
    lesson = structs.replace(lesson, chapter=as_declared(lesson.chapter, syllabus.BY_ID), rules=rules, format=FORMAT)
    if lesson.chapter and lesson.chapter not in syllabus.BY_ID:
        raise InputError(at_key("chapter"), unknown("value", lesson.chapter, syllabus.BY_ID))
    return structs.replace(lesson, parts=tuple(_checked_part(part, index) for index, part in enumerate(lesson.parts)))


def _checked_part(part: LessonPart, index: int) -> LessonPart:
    with within(at_item("parts", index)):
        if sum(map(bool, (part.drill, part.question, part.puzzle, part.packed, part.pit, part.ask))) != 1:
            raise BadValueError("", 'needs one of "drill", "question", "puzzle", "pit" and "ask"')
        if part.packed:
            part.packed.posed()
        if part.pit:
            with within(at_key("pit")):
                pits.scenario(part.pit.scenario)
        drill = part.drill and situation_file.checked(part.drill)
        posed = part.puzzle and puzzle.checked(part.puzzle)
        with within(about_key("question"), about_key("floor")):
            question = part.question and part.question.checked()
    return structs.replace(
        part,
        drill=drill and playable.as_drill(drill),
        question=question,
        puzzle=posed,
        ask=tuple(map(bank.shipped_id, part.ask)),
        notes=tuple(structs.replace(note, with_=as_declared(note.with_, _parties(part))) for note in part.notes),
    )


def _parties(part: LessonPart) -> list[str]:
    floor = part.drill or Situation()
    return [BOOK, ERROR_ACCOUNT, *(member.id for member in floor.crowd), *(quote.id for quote in floor.away)]


@cache
def numbered() -> dict[int, Lesson]:
    """The shipped lessons by the numbers in their file names, which never change, in the order of the course."""
    return {_number(path): load_shipped(path) for path in outline.shipped()}


def _number(path: Path) -> int:
    return int(path.name.partition("-")[0])


@cache
def load_shipped(path: Path) -> Lesson:
    """Read a shipped lesson. Its figures are drawn only when they are shown, so that the course opens quickly."""
    with in_file(path):
        return _checked_without_figures(codec.loads(text_files.read_text(path), Lesson, FORMAT))


def course() -> tuple[Lesson, ...]:
    return tuple(numbered().values())


def teaching(rule: str) -> Lesson | None:
    """The first lesson that teaches a rulebook entry."""
    return next((lesson for lesson in course() if rule in lesson.rules), None)


def find(name: str, own: Sequence[Lesson] = ()) -> Lesson | None:
    """A lesson by its id or, if it is shipped, by its number, or both as in its file's name.

    Here and below, `own` are an instructor's lessons, which come last.
    """
    match = re.fullmatch(r"0*(\d{0,3})-?(.*)", spelling.slug(name), re.DOTALL)
    assert match is not None
    for path, outlined in outline.shipped().items():  # so that only the lesson that is found is read whole
        if any(match.groups()) and match[1] in ("", str(_number(path))) and match[2] in ("", outlined.id):
            return load_shipped(path)
    return next((lesson for lesson in own if lesson.id == name), None)


def part_at(lesson_id: str | None, part: int | None, own: Sequence[Lesson] = ()) -> LessonPart | None:
    """A part of a lesson, if the course still has it."""
    lesson = find(lesson_id or "", own)
    return lesson.parts[part] if lesson and part is not None and part < len(lesson.parts) else None


def following(lesson_id: str | None, part: int | None, own: Sequence[Lesson] = ()) -> tuple[Lesson, int] | None:
    """The lesson and part that come after this one."""
    order: list[tuple[str, int, Path | Lesson]] = [
        *((each.id, number, path) for path, each in outline.shipped().items() for number in each.parts),
        *((each.id, number, each) for each in own for number in range(len(each.parts))),
    ]
    for (this_id, this_part, _), (_, next_part, source) in pairwise(order):
        if (this_id, this_part) == (lesson_id, part):
            return load_shipped(source) if isinstance(source, Path) else source, next_part
    return None
