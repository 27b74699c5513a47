"""When each rule is next reviewed, by the FSRS algorithm."""

import sqlite3
from datetime import date, datetime, timedelta
from functools import cache
from typing import TYPE_CHECKING

from msgspec import Struct

from floorsim.storage.clock import stamp

if TYPE_CHECKING:
    from fsrs import Scheduler


class Card(Struct, frozen=True):
    """`missed` is None unless the last attempt failed; then it is that question's id, if it had one."""

    rule: str
    stability: float  # days until recall falls to 90%
    reviewed: datetime
    due: datetime
    missed: str | None

    def day(self, exam: date | None, today: date) -> date:
        """Before an exam no wait is more than half the time left, so reviews come closer as it nears."""
        last, due = self.reviewed.astimezone().date(), self.due.astimezone().date()
        if exam is None or exam < today or exam <= last:
            return due
        return min(due, last + timedelta(days=max((exam - last).days // 2, 1)))

    def fading(self, now: datetime) -> float:
        """FSRS's chance of recall falls as this rises."""
        return (now - self.reviewed) / timedelta(days=self.stability)


def review(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, missed: str | None) -> None:
    import fsrs  # it is not needed to paint the home screen

    card = fsrs.Card(card_id=0)
    query = "SELECT stability, difficulty, reviewed FROM cards WHERE trainee = ? AND rule = ?"
    for stability, difficulty, reviewed in connection.execute(query, (trainee, rule)).fetchall():
        last = min(datetime.fromisoformat(reviewed), when)  # the clock may have been set back
        card = fsrs.Card(0, fsrs.State.Review, None, stability, difficulty, last_review=last)
    card, _ = _scheduler().review_card(card, fsrs.Rating.Good if missed is None else fsrs.Rating.Again, when)
    connection.execute(
        "INSERT OR REPLACE INTO cards VALUES (?, ?, ?, ?, ?, ?, ?)",
        (trainee, rule, card.stability, card.difficulty, stamp(when), stamp(card.due), missed),
    )


def owe(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, question: str) -> None:
    """A question left blank is one to retry. It says nothing of recall, so a rule's planned review stays."""
    query = "UPDATE cards SET missed = ? WHERE trainee = ? AND rule = ?"
    if not connection.execute(query, (question, trainee, rule)).rowcount:
        review(connection, trainee, rule, when, question)


@cache
def _scheduler() -> "Scheduler":
    """In whole days: a miss comes back the same day through "Retry my mistakes"."""
    from fsrs import Scheduler

    return Scheduler(learning_steps=(), relearning_steps=(), enable_fuzzing=False)
