"""Breaks a graded sitting down by task and by chapter."""

from msgspec import Struct

from floorsim.course import rulebook, syllabus
from floorsim.generators import topics
from floorsim.study.runs.sittings import Sitting
from floorsim.tasks import registry


class TaskMark(Struct, frozen=True):
    attempt: str
    subject: str  # the title of its rule or topic
    chapter: str  # of its rule, if it has one
    passed: bool


def of_sitting(sitting: Sitting) -> list[TaskMark]:
    marks = []
    for position, (rule, passed) in enumerate(sitting.verdicts()):
        entry = rulebook.shipped().entries.get(rule)
        subject, chapter = (entry.title, entry.chapter.id) if entry else (_subject(sitting, position), "")
        marks.append(TaskMark(sitting.ids[position], subject, chapter, passed))
    return marks


def by_chapter(marks: list[TaskMark]) -> dict[str, tuple[int, int]]:
    """For each chapter, in the order of the course, the number right and the number asked."""
    verdicts = {each.id: [mark.passed for mark in marks if mark.chapter == each.id] for each in syllabus.CHAPTERS}
    return {chapter: (sum(passed), len(passed)) for chapter, passed in verdicts.items() if passed}


def _subject(sitting: Sitting, position: int) -> str:
    attempt = sitting.attempt(position)
    pick = topics.decode(registry.code(attempt.task))
    return pick.topic.title if pick else registry.title(attempt.task, attempt.heading.title)
