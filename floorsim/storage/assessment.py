"""Turns a graded attempt into evidence on each rule, and moves those rules' reviews."""

import sqlite3
from datetime import datetime, timedelta

from floorsim.storage import schedule
from floorsim.storage.clock import stamp
from floorsim.training.course import evidence, rulebook
from floorsim.training.grade import Grade
from floorsim.training.journal import Mode
from floorsim.training.tasks import Runner, Task

_FORGOTTEN = timedelta(days=7)  # after which the very same task is a first attempt again


def assess(
    connection: sqlite3.Connection,
    attempt_id: str,
    task: Task,
    runner: Runner,
    grade: Grade,
    *,
    answered: bool,
    recall: bool,
) -> None:
    """Once for each attempt. A question that an exam never reached says nothing of its rule.

    With `recall`, floorsim set the question to review its rule, so the review moves even if it was seen before.
    """
    columns = "trainee, touched, retry_of, question, rule, sitting"
    query = f"SELECT {columns} FROM attempts WHERE id = ? AND first IS NULL"
    for trainee, at, retry_of, question, about, sitting in connection.execute(query, [attempt_id]).fetchall():
        when, book = datetime.fromisoformat(at), rulebook.shipped()
        same = evidence.fingerprint(task) if answered or not sitting else ""
        seen = connection.execute(
            "SELECT 1 FROM attempts WHERE trainee = ? AND fingerprint = ? AND touched > ?",
            (trainee, same, stamp(when - _FORGOTTEN)),
        ).fetchone()
        counts = bool(same) and runner.mode is not Mode.LEARN
        first = counts and not (grade.hints or retry_of or seen)
        chapter = entry.chapter.id if (entry := book.entries.get(about)) and entry.scored else ""
        connection.execute(
            "UPDATE attempts SET first = ?, fingerprint = ?, chapter = ? WHERE id = ?",
            (first, same, chapter, attempt_id),
        )
        for rule, right in evidence.of(runner, grade, book, about).items() if counts else ():
            connection.execute(
                "INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?)", (trainee, rule, first, at, attempt_id, right)
            )
            if first or not right or (recall and rule == about):
                missed = None if right and not grade.hints else question * (rule == about)
                schedule.review(connection, trainee, rule, when, missed)
