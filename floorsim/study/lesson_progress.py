"""How far a trainee has come in a lesson, and how each of its parts went."""

from enum import StrEnum

from msgspec import Struct

from floorsim.course.outline import AnyLesson
from floorsim.study.store import COMPLETES, Store


class LessonStatus(StrEnum):
    DONE = "Done"
    TESTED_OUT = "Tested out"
    BEGUN = "Begun"
    TO_COME = "To come"


class PartRecord(Struct, frozen=True):
    """`tries` counts the finished attempts at a part, up to and including the first that passed."""

    tries: int
    passed: bool

    def __str__(self) -> str:
        if not self.passed:
            return "Not passed yet" if self.tries else "Not tried"
        return "Passed first time" if self.tries == 1 else f"Passed on try {self.tries}"


def status(store: Store, lesson: AnyLesson) -> LessonStatus:
    passed = store.passed_parts(lesson)
    if len(passed) == len(lesson.parts):
        return LessonStatus.DONE
    if store.tested_out(lesson.chapter):
        return LessonStatus.TESTED_OUT
    return LessonStatus.BEGUN if passed else LessonStatus.TO_COME


def parts(store: Store, lesson: AnyLesson) -> list[PartRecord]:
    query = (
        f"SELECT {COMPLETES} FROM attempts WHERE trainee = ? AND lesson = ? AND part = ? AND score IS NOT NULL "
        "ORDER BY touched, rowid"
    )
    records = []
    for part in range(len(lesson.parts)):
        verdicts = [bool(passed) for (passed,) in store.database.rows(query, [store.who, lesson.id, part])]
        records.append(
            PartRecord(verdicts.index(True) + 1, True) if any(verdicts) else PartRecord(len(verdicts), False)
        )
    return records
