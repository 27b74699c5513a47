"""Keeps each review card true to its trainee's evidence when work changes hands."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime
from hashlib import blake2b

from floorsim.study import schedule
from floorsim.study.heading import REVIEW_PURPOSES

_CARD = "stability, difficulty, reviewed, due, missed"


@contextmanager
def kept_in_step(connection: sqlite3.Connection, changing: Collection[tuple[int, str]]) -> Iterator[None]:
    """Update the cards of these trainees and rules after the block has changed their evidence.

    Each card is first saved with a digest of the evidence that made it, and comes back unchanged if that evidence does.
    """
    for trainee, rule in changing:
        connection.execute(
            f"INSERT OR REPLACE INTO spare_cards SELECT trainee, rule, ?, {_CARD} FROM cards "
            "WHERE trainee = ? AND rule = ?",
            (_digest(connection, trainee, rule), trainee, rule),
        )
    yield
    for trainee, rule in changing:
        query = (
            f"INSERT OR REPLACE INTO cards SELECT trainee, rule, {_CARD} FROM spare_cards "
            "WHERE trainee = ? AND rule = ? AND evidence = ?"
        )
        if not connection.execute(query, (trainee, rule, _digest(connection, trainee, rule))).rowcount:
            rebuild(connection, trainee, rule)


@contextmanager
def rebuilt_after(connection: sqlite3.Connection, attempt: str) -> Iterator[None]:
    """Plan afresh each review that rested on an attempt, or now does, after the block has replaced its evidence."""
    query = "SELECT trainee, rule FROM evidence WHERE attempt = ?"
    before = set(connection.execute(query, [attempt]))
    yield
    for trainee, rule in before | set(connection.execute(query, [attempt])):
        connection.execute("DELETE FROM spare_cards WHERE trainee = ? AND rule = ?", (trainee, rule))
        rebuild(connection, trainee, rule)


def rebuild(connection: sqlite3.Connection, trainee: int, rule: str) -> None:
    """Plan a rule's review afresh, from the answers that `assessment.assess` counts as reviews."""
    connection.execute("DELETE FROM cards WHERE trainee = ? AND rule = ?", (trainee, rule))
    query = (
        "SELECT at, e.first, correct, json_extract(grade, '$.hints'), purpose, a.rule, question "
        "FROM evidence e JOIN attempts a ON a.id = attempt WHERE e.trainee = ? AND e.rule = ? ORDER BY at, a.rowid"
    )
    for at, first, right, hints, purpose, about, question in connection.execute(query, (trainee, rule)).fetchall():
        set_as_review = purpose in REVIEW_PURPOSES and rule == about
        if first or not right or set_as_review:
            missed = None
            if hints or not right:
                missed = question if rule == about else ""
            schedule.review(connection, trainee, rule, datetime.fromisoformat(at), missed)


def _digest(connection: sqlite3.Connection, trainee: int, rule: str) -> str:
    query = "SELECT attempt || first FROM evidence WHERE trainee = ? AND rule = ? ORDER BY attempt"
    attempts = " ".join(attempt for (attempt,) in connection.execute(query, (trainee, rule)))
    return blake2b(attempts.encode(), digest_size=16).hexdigest()
