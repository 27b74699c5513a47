"""Checks a folder of lessons, questions and rulebook entries by playing them, and finds what they leave uncovered."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from floorsim.course import lessons, rulebook, solutions, syllabus
from floorsim.course.figures.figure import CardFigure
from floorsim.course.lessons import Lesson
from floorsim.course.questions import bank
from floorsim.course.questions.bank import Template
from floorsim.course.rulebook import Rulebook
from floorsim.files import toml_files
from floorsim.files.errors import BadValueError, InputError, Location, about_key, about_value, at_item, at_key, in_file
from floorsim.files.spelling import as_declared, unknown
from floorsim.sim.journal.modes import Mode
from floorsim.tasks.question.item import AnswerForm, Item
from floorsim.tasks.runners import Task

T = TypeVar("T")
LEAST_QUESTIONS = 3  # on each section of the sources
_SEEDS = 6
_LEAST_FOR_BIAS = 15  # choices in a file, before the lengths of their right options can show a bias
_BIASED_SHARE = 0.35


class UnknownQuestionError(InputError):
    """A lesson asks a question that no bank has."""


@dataclass
class ContentReport:
    """What a check found: counts, the syllabus's sections that are not covered, and each problem in words."""

    lessons: int = 0
    questions: int = 0
    uncovered: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def check(folder: Path) -> ContentReport:
    """Check every file in a folder of content.

    A folder with no rulebook of its own is read against floorsim's, and its lessons may ask floorsim's questions.
    """
    if not folder.is_dir():
        raise InputError(str(folder), "is not a folder")
    report = ContentReport()

    def read(within: Path, load: Callable[[Path], T]) -> dict[str, T]:
        loaded = {}
        for path in toml_files.files_in(within):
            name = path.relative_to(folder).as_posix()
            try:
                with in_file(name):
                    loaded[name] = load(path)
            except InputError as error:
                report.problems.append(str(error))
        return loaded

    course = read(folder, lessons.load)
    parts = read(folder / "rulebook", rulebook.load)
    files = read(folder / "questions", bank.load)
    book = Rulebook(parts.values()) if parts else rulebook.shipped()
    questions = bank.by_id(files.values())
    askable = questions if parts else bank.shipped() | questions
    report.lessons, report.questions = len(course), len(questions)
    report.problems += _duplicates("lesson", (lesson.id for lesson in course.values()))
    report.problems += _duplicates("question", (template.id for templates in files.values() for template in templates))
    report.problems += _duplicates("entry", (entry.id for part in parts.values() for entry in part.entries))
    report.problems += _duplicates("term", (term.term for part in parts.values() for term in part.terms))
    for name, lesson in course.items():
        report.problems += (str(error.add_outer(name)) for error in lesson_problems(lesson, book, askable))
    for name, templates in files.items():
        found = [each for template in templates for each in question_problems(template, book)]
        found += _length_biases(templates)
        report.problems += (str(error.add_outer(name)) for error in found)
    taught = {as_declared(rule, book.entries) for lesson in course.values() for rule in lesson.rules}
    asked = Counter(as_declared(template.rule, book.entries) for template in questions.values())
    if parts:
        report.problems += (f"rulebook: {found}" for found in _rulebook_gaps(book, taught, asked))
    report.uncovered += _uncovered(book, taught, asked)
    return report


def lesson_problems(lesson: Lesson, book: Rulebook, questions: dict[str, Template]) -> Iterator[InputError]:
    """Play each part of a lesson by its own solution, and yield whatever is wrong with the lesson."""
    for rule in lesson.rules:
        if as_declared(rule, book.entries) not in book.entries:
            yield InputError(about_value(rule), unknown("rule", rule, book.entries))
    for index, card in enumerate(lesson.cards):
        for error in () if card.figure is None else CardFigure(card.figure).problems():
            yield error.add_outer(at_item("cards", index), at_key("figure"))
    for index, part in enumerate(lesson.parts):
        place = at_item("parts", index, heading=True)
        for name in part.ask:
            if as_declared(name, questions) not in questions:
                cause = unknown("question", name, questions)
                yield UnknownQuestionError(about_value(name), cause).add_outer(place)
        if not part.ask and (trouble := solutions.trouble(part)):
            yield trouble.add_outer(place)
    if lesson.chapter:
        if not any(part.mode is Mode.LEARN and part.notes for part in lesson.parts):
            yield BadValueError("", "has no walkthrough")
        if not _ends_unaided(lesson, questions):
            yield BadValueError("", "does not end with an unaided drill on new numbers")


def _ends_unaided(lesson: Lesson, questions: dict[str, Template]) -> bool:
    """Whether the lesson ends with an unaided `ask` on new numbers, which one unaided written drill may follow.

    Any unaided pits, and tasks of a kind with no key of its own such as ear tests, may come after those.
    """
    *earlier, last = lesson.parts
    while earlier and (last.packed or last.pit) and last.mode is not Mode.LEARN and not last.notes:
        last = earlier.pop()
    if earlier and last.drill and last.mode is not Mode.LEARN and not last.notes:
        last = earlier[-1]
    varies = all(questions[name].varies for name in last.ask if name in questions)
    return last.mode is not Mode.LEARN and bool(last.ask) and varies


def question_problems(template: Template, book: Rulebook) -> Iterator[InputError]:
    """Pose a question with a few seeds, answer each by its own key, and yield whatever is wrong with the question."""
    if template.rule and as_declared(template.rule, book.entries) not in book.entries:
        cause = unknown("rule", template.rule, book.entries)
        yield InputError(about_key("rule"), cause).add_outer(template.location)
    try:
        seeds = range(_SEEDS if template.varies else 1)
        items = [] if template.topic else [template.item(seed) for seed in seeds]
        posed: Sequence[Task] = items or [template.pose(seed) for seed in seeds]
    except InputError as error:
        yield error
        return
    places: dict[str, Location | str] = {}  # by cause, so that each cause is given once
    for task in posed:
        if (score := solutions.solved(task).grade().score) != 100:
            places[f"its own solution scores {score}"] = ""
    for item in items:
        places |= dict.fromkeys(_option_flaws(item), about_key("options"))
    yield from (InputError(place, cause).add_outer(template.location) for cause, place in places.items())


def _option_flaws(item: Item) -> Iterator[str]:
    if any(not (option.right or option.rank or option.why) for option in item.options):
        yield 'a wrong option has no "why"'
    if any(re.search(r"\b(all|none) of (the above|these)\b", option.text, re.IGNORECASE) for option in item.options):
        yield "an option speaks of the others, which are shuffled"
    if item.form is AnswerForm.CHOICE and len(item.options) > 2:
        right, wrong = _option_lengths(item)
        if right > 1.25 * max(wrong) + 6 or right < 0.7 * min(wrong) - 6:
            yield "its length gives the right option away"


def _option_lengths(item: Item) -> tuple[int, list[int]]:
    """The length of the right option, and those of the wrong ones."""
    right = next(len(option.text) for option in item.options if option.right)
    return right, [len(option.text) for option in item.options if not option.right]


def _length_biases(templates: Iterable[Template]) -> Iterator[InputError]:
    """Yield a problem if a file's right options are too often the longest, or the shortest."""
    lengths = []
    for template in templates:
        try:
            if template.kind is AnswerForm.CHOICE and not template.topic:
                lengths.append(_option_lengths(template.item(0)))
        except InputError:
            continue  # it is reported with its question
    longest = sum(right > max(wrong) for right, wrong in lengths)
    shortest = sum(right < min(wrong) for right, wrong in lengths)
    for word, count in (("longest", longest), ("shortest", shortest)):
        if len(lengths) >= _LEAST_FOR_BIAS and count > _BIASED_SHARE * len(lengths):
            yield InputError("", f"the right option is the {word} in {count} of {len(lengths)} choices")


def _duplicates(what: str, names: Iterable[str]) -> list[str]:
    counts = Counter(name.casefold() for name in names)
    return [f'{what} "{name}" is given {count} times' for name, count in counts.items() if count > 1]


def _rulebook_gaps(book: Rulebook, taught: set[str], asked: Counter[str]) -> Iterator[str]:
    """What the rulebook lacks, and which of its entries no lesson or question covers."""
    yield from (f"{name} has no entry" for name in rulebook.engine_rules() if name not in book.entries)
    yield from (f'no lesson teaches "{name}"' for name in book.entries if name not in taught)
    yield from (f'no question drills "{name}"' for name in book.entries if not asked[name])
    yield from (f'term "{x.term}": unknown entry "{x.see}"' for x in book.terms if x.see and x.see not in book.entries)


def _uncovered(book: Rulebook, taught: set[str], asked: Counter[str]) -> Iterator[str]:
    """The sections of the syllabus that have no lesson, or too few questions."""
    for section in syllabus.SECTIONS.values():
        names = [entry.id for entry in book.entries.values() if entry.section == section.id]
        count = sum(asked[name] for name in names)
        lacks = []
        if taught.isdisjoint(names):
            lacks.append("no lesson")
        if count < LEAST_QUESTIONS:
            lacks.append(f"only {count} questions")
        if lacks:
            yield f"{section.id} ({section.source}): {' and '.join(lacks)}"
