"""When each rule is next reviewed, by the FSRS algorithm. Every wait is a number of calendar days."""

import sqlite3
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import TYPE_CHECKING

from msgspec import Struct

from floorsim.storage.disk.clock import stamp, study_day

if TYPE_CHECKING:
    from fsrs import Scheduler


class ReviewCard(Struct, frozen=True):
    """`missed` is None unless the last attempt failed; then it is that question's id, if it had one."""

    rule: str
    stability: float  # days until recall falls to 90%
    reviewed: date
    due: date
    missed: str | None

    def day(self, exam: date | None, today: date) -> date:
        """The day of the next review. Before an exam, no wait is more than half the time left."""
        if exam is None or exam < today or exam <= self.reviewed:
            return self.due
        longest_wait = max((exam - self.reviewed).days // 2, 1)
        return min(self.due, self.reviewed + timedelta(days=longest_wait))

    def fading(self, today: date) -> float:
        """FSRS's chance of recall falls as this rises."""
        return (today - self.reviewed).days / self.stability


def stored_card(rule: str, stability: float, reviewed: str, due: str, missed: str | None) -> ReviewCard:
    """A row of the `cards` table. Its `due` is `reviewed` plus 24 hours for each day of the wait.

    Daylight saving can put that moment on the day before or after, so only the length of the wait is taken from it.
    """
    moment = datetime.fromisoformat(reviewed)
    wait = datetime.fromisoformat(due) - moment
    return ReviewCard(rule, stability, study_day(moment), study_day(moment) + wait, missed)


def review(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, missed: str | None) -> None:
    """Record an answer on a rule, which was right if `missed` is None, and plan the rule's next review."""
    import fsrs  # it is not needed to paint the home screen

    today = _for_fsrs(when)
    card = fsrs.Card(card_id=0)
    query = "SELECT stability, difficulty, reviewed FROM cards WHERE trainee = ? AND rule = ?"
    for stability, difficulty, reviewed in connection.execute(query, (trainee, rule)).fetchall():
        last = min(_for_fsrs(datetime.fromisoformat(reviewed)), today)  # the clock may have been set back
        card = fsrs.Card(0, fsrs.State.Review, None, stability, difficulty, last_review=last)
    rating = fsrs.Rating.Good if missed is None else fsrs.Rating.Again
    card, _ = _scheduler().review_card(card, rating, today)
    wait = card.due - today
    connection.execute(
        "INSERT OR REPLACE INTO cards VALUES (?, ?, ?, ?, ?, ?, ?)",
        (trainee, rule, card.stability, card.difficulty, stamp(when), stamp(when.astimezone(UTC) + wait), missed),
    )


def owe(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, question: str) -> None:
    """A question left blank is one to retry. It says nothing of recall, so a rule's planned review stays."""
    query = "UPDATE cards SET missed = ? WHERE trainee = ? AND rule = ?"
    if not connection.execute(query, (question, trainee, rule)).rowcount:
        review(connection, trainee, rule, when, question)


def _for_fsrs(moment: datetime) -> datetime:
    """FSRS counts whole spans of 24 hours, so it is given each study day as midnight UTC of that date."""
    return datetime.combine(study_day(moment), time(), UTC)


@cache
def _scheduler() -> "Scheduler":
    """In whole days: a miss comes back the same day through "Retry my mistakes"."""
    from fsrs import Scheduler

    return Scheduler(learning_steps=(), relearning_steps=(), enable_fuzzing=False)
