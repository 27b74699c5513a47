"""Turns a graded attempt into evidence on each rule, and moves those rules' reviews."""

import json
import sqlite3
from datetime import datetime, timedelta

from floorsim.course import rulebook
from floorsim.engine.commands import Finish
from floorsim.sim.journal.entries import Actor
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.storage.disk.clock import stamp, start_of, study_day
from floorsim.study import schedule
from floorsim.study.heading import REVIEW_PURPOSES, Purpose
from floorsim.tasks import registry
from floorsim.tasks.runners import Runner, Task

_FORGOTTEN_AFTER = timedelta(days=7)  # calendar days, after which the very same task is a first attempt again
# What `_seen_before` would have found when an attempt was graded: the same task finished earlier, or then left open.
_SEEN_AT_THE_TIME = """
    SELECT 1 FROM attempts a JOIN attempts b INDEXED BY attempts_by_task
    ON b.trainee = a.trainee AND b.fingerprint = a.fingerprint AND b.touched > ?2
    WHERE a.id = ?1 AND b.id != a.id AND ((b.touched, b.rowid) < (a.touched, a.rowid) OR b.started < a.touched)
    UNION ALL
    SELECT 1 FROM attempts a JOIN attempts b INDEXED BY attempts_by_task
    ON b.trainee = a.trainee AND b.fingerprint IS NULL AND b.touched > ?2
    WHERE a.id = ?1 AND b.score IS NULL AND b.content = a.content AND b.started <= a.touched
    AND EXISTS (SELECT 1 FROM journal WHERE attempt = b.id)
    LIMIT 1
"""


def assess(
    connection: sqlite3.Connection, attempt_id: str, task: Task, runner: Runner, grade: Grade, purpose: Purpose
) -> None:
    """Record what a graded attempt shows of each rule, and whether it is a first attempt. A second call does nothing.

    A question that an exam left blank says nothing of its rule. A question that was set as a review moves its rule's
    review even if it was seen before. A retry of a mistake, with the answer still fresh, is no first attempt.
    """
    columns = "trainee, touched, retry_of, question, rule, sitting, content"
    query = f"SELECT {columns} FROM attempts WHERE id = ? AND first IS NULL"
    for trainee, at, retry_of, question, about, sitting, content in connection.execute(query, [attempt_id]).fetchall():
        when, book = datetime.fromisoformat(at), rulebook.shipped()
        is_blank = sitting and not registry.kind_of(task).has_answer(runner)
        fingerprint = "" if is_blank else registry.fingerprint(task)
        seen = _seen_before(connection, attempt_id, trainee, fingerprint, content, _remembered_from(when))
        counts = bool(fingerprint) and runner.mode is not Mode.LEARN
        first = counts and not (grade.hints or retry_of or purpose is Purpose.MISTAKES or seen)
        chapter = entry.chapter.id if (entry := book.entries.get(about)) and entry.scored else ""
        connection.execute(
            "UPDATE attempts SET first = ?, fingerprint = ?, chapter = ? WHERE id = ?",
            (first, fingerprint, chapter, attempt_id),
        )
        if retry_of or not counts:
            continue
        for rule, right in _evidence(task, runner, grade, about).items():
            connection.execute(
                "INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?)", (trainee, rule, first, at, attempt_id, right)
            )
            if first or not right or (purpose in REVIEW_PURPOSES and rule == about):
                to_retry = question if rule == about else ""
                schedule.review(connection, trainee, rule, when, None if right and not grade.hints else to_retry)


def replace_evidence(connection: sqlite3.Connection, attempt_id: str, task: Task, runner: Runner, grade: Grade) -> None:
    """Record afresh what an assessed attempt shows of each rule, now that its grade has changed. No review moves."""
    connection.execute("DELETE FROM evidence WHERE attempt = ?", [attempt_id])
    query = (
        "SELECT trainee, first, touched, rule FROM attempts "
        "WHERE id = ? AND retry_of IS NULL AND fingerprint != '' AND mode != ?"
    )
    for trainee, first, at, about in connection.execute(query, [attempt_id, Mode.LEARN]).fetchall():
        shown = _evidence(task, runner, grade, about).items()
        rows = [(trainee, rule, first, at, attempt_id, right) for rule, right in shown]
        connection.executemany("INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?)", rows)


def _evidence(task: Task, runner: Runner, grade: Grade, about: str) -> dict[str, bool]:
    """Whether each rule that the work tested was got right, leaving out those that the sources leave open."""
    entries, shown = rulebook.shipped().entries, registry.kind_of(task).evidence(runner, grade, about)
    return {rule: right for rule, right in shown.items() if rule in entries and entries[rule].scored}


def was_answered(runner: Runner) -> bool:
    return any(entry.actor is Actor.TRAINEE and not isinstance(entry.step, Finish) for entry in runner.journal)


def rejudge_firsts(connection: sqlite3.Connection, trainee: int, moved: list[str]) -> dict[str, bool]:
    """Judge a trainee's first attempts again, after the `moved` attempts came into the record or left it.

    Gives each attempt whose `first` must change, with its new value.
    """
    query = """
        WITH moved AS (SELECT fingerprint, content FROM attempts WHERE id IN (SELECT value FROM json_each(?2)))
        SELECT id, first, touched, mode, purpose, retry_of, json_extract(grade, '$.hints') FROM attempts
        WHERE trainee = ?1 AND fingerprint != '' AND first IS NOT NULL AND (
            fingerprint IN (SELECT fingerprint FROM moved)
            OR content IN (SELECT content FROM moved WHERE fingerprint IS NULL)
        )
    """
    changes = {}
    for name, was, at, mode, purpose, retry_of, hints in connection.execute(query, (trainee, json.dumps(moved))):
        unaided = mode != Mode.LEARN and purpose != Purpose.MISTAKES and not (retry_of or hints)
        since = _remembered_from(datetime.fromisoformat(at))
        first = unaided and not connection.execute(_SEEN_AT_THE_TIME, (name, since)).fetchone()
        if first != bool(was):
            changes[name] = first
    return changes


def _remembered_from(when: datetime) -> str:
    return stamp(start_of(study_day(when) - _FORGOTTEN_AFTER + timedelta(days=1)))


def _seen_before(
    connection: sqlite3.Connection, attempt_id: str, trainee: int, fingerprint: str, content: str, since: str
) -> bool:
    """Whether the trainee has finished the same task, or begun it and left it, after the time `since`."""
    recent = "SELECT 1 FROM attempts INDEXED BY attempts_by_task WHERE trainee = ? AND touched > ? AND"
    finished = connection.execute(f"{recent} fingerprint = ?", (trainee, since, fingerprint))
    left = connection.execute(
        f"{recent} fingerprint IS NULL AND score IS NULL AND id != ? AND content = ? "
        "AND EXISTS (SELECT 1 FROM journal WHERE attempt = id)",
        (trainee, since, attempt_id, content),
    )
    return bool(finished.fetchone() or left.fetchone())
