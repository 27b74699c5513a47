"""Breaks a graded sitting down by task and by chapter, and says what to study next."""

from collections import Counter

from msgspec import Struct

from floorsim.course import lessons, rulebook, syllabus
from floorsim.course.lessons import Lesson
from floorsim.course.syllabus import SourceDocument
from floorsim.generators import topics
from floorsim.study.heading import Heading
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim.tasks import registry


class TaskMark(Struct, frozen=True):
    attempt: str
    subject: str  # the title of its rule or topic
    chapter: str  # of its rule, if it has one
    passed: bool
    rule: str = ""


def of_sitting(sitting: Sitting) -> list[TaskMark]:
    marks = []
    for position, (rule, passed) in enumerate(sitting.verdicts()):
        entry = rulebook.shipped().entries.get(rule)
        subject, chapter = (entry.title, entry.chapter.id) if entry else (_subject(sitting, position), "")
        marks.append(TaskMark(sitting.ids[position], subject, chapter, passed, rule))
    return marks


def by_chapter(marks: list[TaskMark]) -> dict[str, tuple[int, int]]:
    """For each chapter, in the order of the course, the number right and the number asked."""
    verdicts = {each.id: [mark.passed for mark in marks if mark.chapter == each.id] for each in syllabus.CHAPTERS}
    return {chapter: (sum(passed), len(passed)) for chapter, passed in verdicts.items() if passed}


def by_subject(marks: list[TaskMark]) -> dict[str, tuple[int, int]]:
    """For each subject, in the order of the tasks, the number right and the number asked."""
    asked, right = Counter(mark.subject for mark in marks), Counter(mark.subject for mark in marks if mark.passed)
    return {subject: (right[subject], count) for subject, count in asked.items()}


def to_study(marks: list[TaskMark]) -> list[tuple[Lesson, int]]:
    """The lessons that teach what was missed, each with its number of misses: the most first, then by the course."""
    taught_in = (lessons.teaching(mark.rule) for mark in marks if not mark.passed)
    misses = Counter(lesson.id for lesson in taught_in if lesson)
    found = [(lesson, misses[lesson.id]) for lesson in lessons.course() if lesson.id in misses]
    return sorted(found, key=lambda each: -each[1])


def source_of(store: Store, heading: Heading) -> SourceDocument | None:
    """The document that answers a task, if it is a question that names one."""
    template = store.library.question(heading.question) if heading.question else None
    return template.source if template else None


def _subject(sitting: Sitting, position: int) -> str:
    attempt = sitting.attempt(position)
    pick = topics.decode(registry.code(attempt.task))
    return pick.topic.title if pick else registry.title(attempt.task, attempt.heading.title)
