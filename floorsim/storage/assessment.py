"""Turns a graded attempt into evidence on each rule, and moves those rules' reviews."""

import sqlite3
from datetime import datetime, timedelta

from floorsim.storage import schedule
from floorsim.storage.clock import stamp, start_of, study_day
from floorsim.training.course import evidence, rulebook
from floorsim.training.grade import Grade
from floorsim.training.journal import Mode
from floorsim.training.tasks import Runner, Task

_FORGOTTEN = timedelta(days=7)  # calendar days, after which the very same task is a first attempt again


def assess(
    connection: sqlite3.Connection,
    attempt_id: str,
    task: Task,
    runner: Runner,
    grade: Grade,
    *,
    answered: bool,
    recall: bool,
    second_try: bool,
) -> None:
    """Once for each attempt. A question that an exam never reached says nothing of its rule.

    With `recall`, floorsim set the question to review its rule, so the review moves even if it was seen before.
    A `second_try` is at something that was got wrong, with its answer still fresh, so it proves nothing yet.
    """
    columns = "trainee, touched, retry_of, question, rule, sitting, content"
    query = f"SELECT {columns} FROM attempts WHERE id = ? AND first IS NULL"
    for trainee, at, retry_of, question, about, sitting, content in connection.execute(query, [attempt_id]).fetchall():
        when, book = datetime.fromisoformat(at), rulebook.shipped()
        same = evidence.fingerprint(task) if answered or not sitting else ""
        remembered_from = start_of(study_day(when) - _FORGOTTEN + timedelta(days=1))
        seen = _seen_before(connection, attempt_id, trainee, (same, content), stamp(remembered_from))
        counts = bool(same) and runner.mode is not Mode.LEARN
        first = counts and not (grade.hints or retry_of or second_try or seen)
        chapter = entry.chapter.id if (entry := book.entries.get(about)) and entry.scored else ""
        connection.execute(
            "UPDATE attempts SET first = ?, fingerprint = ?, chapter = ? WHERE id = ?",
            (first, same, chapter, attempt_id),
        )
        for rule, right in evidence.of(runner, grade, book, about).items() if counts and not retry_of else ():
            connection.execute(
                "INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?)", (trainee, rule, first, at, attempt_id, right)
            )
            if first or not right or (recall and rule == about):
                missed = None if right and not grade.hints else question * (rule == about)
                schedule.review(connection, trainee, rule, when, missed)


def _seen_before(
    connection: sqlite3.Connection, attempt_id: str, trainee: int, task: tuple[str, str], since: str
) -> bool:
    """Whether the trainee lately finished the task, or began it and left it. `task` is its fingerprint and text."""
    fingerprint, content = task
    recent = "SELECT 1 FROM attempts INDEXED BY attempts_by_task WHERE trainee = ? AND touched > ? AND"
    finished = connection.execute(f"{recent} fingerprint = ?", (trainee, since, fingerprint))
    left = connection.execute(
        f"{recent} fingerprint IS NULL AND score IS NULL AND id != ? AND content = ? "
        "AND EXISTS (SELECT 1 FROM journal WHERE attempt = id)",
        (trainee, since, attempt_id, content),
    )
    return bool(finished.fetchone() or left.fetchone())
