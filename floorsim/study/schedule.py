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
    """When a trainee last reviewed one rule, and when the next review is due."""

    rule: str
    stability: float  # days until recall falls to 90%
    reviewed: date
    due: date
    missed: str | None  # None if the last attempt was right; else its question's id, or "" if it had none

    def day(self, exam: date | None, today: date) -> date:
        """The day of the next review. Before an exam, no wait is more than half the time left."""
        if exam is None or exam < today or exam <= self.reviewed:
            return self.due
        longest_wait = max((exam - self.reviewed).days // 2, 1)
        return min(self.due, self.reviewed + timedelta(days=longest_wait))

    def fading(self, today: date) -> float:
        """The days since the last review, in units of stability. FSRS's chance of recall falls as this rises."""
        return (today - self.reviewed).days / self.stability


def stored_card(rule: str, stability: float, reviewed: str, due: str, missed: str | None) -> ReviewCard:
    """Read a row of the `cards` table, whose `due` is `reviewed` plus 24 hours for each day of the wait.

    Daylight saving can put that moment on the day before or after, so only the length of the wait is taken from it.
    """
    moment = datetime.fromisoformat(reviewed)
    wait = datetime.fromisoformat(due) - moment
    return ReviewCard(rule, stability, study_day(moment), study_day(moment) + wait, missed)


def review(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, missed: str | None) -> None:
    """Record an answer on a rule, which was right if `missed` is None, and plan the rule's next review."""
    import fsrs  # it is not needed to paint the home screen

    today = _fsrs_day(when)
    card = fsrs.Card(card_id=0)
    query = "SELECT stability, difficulty, reviewed FROM cards WHERE trainee = ? AND rule = ?"
    for stability, difficulty, reviewed in connection.execute(query, (trainee, rule)).fetchall():
        last = min(_fsrs_day(datetime.fromisoformat(reviewed)), today)  # the clock may have been set back
        card = fsrs.Card(0, fsrs.State.Review, None, stability, difficulty, last_review=last)
    rating = fsrs.Rating.Good if missed is None else fsrs.Rating.Again
    card, _ = _scheduler().review_card(card, rating, today)
    wait = card.due - today
    connection.execute(
        "INSERT OR REPLACE INTO cards VALUES (?, ?, ?, ?, ?, ?, ?)",
        (trainee, rule, card.stability, card.difficulty, stamp(when), stamp(when.astimezone(UTC) + wait), missed),
    )


def mark_for_retry(connection: sqlite3.Connection, trainee: int, rule: str, when: datetime, question: str) -> None:
    """List a question that was left blank for a retry. It says nothing of recall, so a planned review stays."""
    query = "UPDATE cards SET missed = ? WHERE trainee = ? AND rule = ?"
    if not connection.execute(query, (question, trainee, rule)).rowcount:
        review(connection, trainee, rule, when, question)


def _fsrs_day(moment: datetime) -> datetime:
    """A moment's study day as midnight UTC of that date, because FSRS counts whole spans of 24 hours."""
    return datetime.combine(study_day(moment), time(), UTC)


@cache
def _scheduler() -> "Scheduler":
    """A scheduler of whole days. It has no same-day steps, because "Retry my mistakes" does that job."""
    from fsrs import Scheduler

    return Scheduler(learning_steps=(), relearning_steps=(), enable_fuzzing=False)
