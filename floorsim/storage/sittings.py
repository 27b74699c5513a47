"""A mock exam being sat: its questions, its flags, and a clock that nothing can stop or wind back."""

import secrets
import sqlite3
import uuid
from collections import Counter
from datetime import datetime
from math import inf

import msgspec
from msgspec import Struct, structs

from floorsim.engine.commands import Finish
from floorsim.storage import attempts, schedule
from floorsim.storage.attempts import Attempt, Heading
from floorsim.storage.store import Store
from floorsim.training.course import bank, paper, rulebook
from floorsim.training.course.paper import Plan
from floorsim.training.documents import InputError
from floorsim.training.drill import Drill, NotAllowedError
from floorsim.training.item import Response
from floorsim.training.journal import Answer, Mode
from floorsim.training.puzzles.worksheet import Worksheet


class State(Struct, frozen=True):
    """`used` is the seconds gone when the two clocks read `wall` and `uptime`."""

    plan: Plan
    used: float
    wall: float
    uptime: float
    position: int = 0
    flagged: frozenset[int] = frozenset()
    closed: bool = False  # no answer is taken any more, though some may still await their grades
    format: int = 1
    title: str = ""  # of an assignment; a mock exam has none


class Mark(Struct, frozen=True):
    attempt: str
    rule: str
    passed: bool


class Result(Struct, frozen=True):
    plan: Plan
    marks: tuple[Mark, ...]

    @property
    def right(self) -> int:
        return sum(mark.passed for mark in self.marks)

    @property
    def score(self) -> int:
        """Rounded down, so that a fail never reads as the pass mark."""
        return 100 * self.right // len(self.marks)

    @property
    def passed(self) -> bool:
        return self.score >= self.plan.pass_mark

    def by_chapter(self) -> dict[str, tuple[int, int]]:
        """The number right and the number asked, in the order of the course."""
        entries, right, asked = rulebook.shipped().entries, Counter[str](), Counter[str]()
        for entry in entries.values():
            marks = [mark.passed for mark in self.marks if mark.rule == entry.id]
            right[entry.chapter.id] += sum(marks)
            asked[entry.chapter.id] += len(marks)
        return {chapter: (right[chapter], count) for chapter, count in asked.items() if count}


class Past(Struct, frozen=True):
    id: str
    started: datetime
    plan: Plan
    score: int | None
    title: str = ""


class Sitting:
    def __init__(self, store: Store, sitting_id: str) -> None:
        self.id, self._store, self._clock = sitting_id, store, store.database.clock
        ((text,),) = store.database.rows("SELECT state FROM sittings WHERE id = ?", [sitting_id])
        query = "SELECT id FROM attempts WHERE sitting = ? ORDER BY part"
        self._ids = [str(name) for (name,) in store.database.rows(query, [sitting_id])]
        self._open: dict[int, Attempt] = {}
        self.state = state = msgspec.json.decode(text, type=State)
        if not state.closed:
            # While floorsim was shut, either clock may have lost time, and a restart begins the uptime anew.
            uptime = self._clock.uptime()
            away = max(self._clock.now().timestamp() - state.wall, uptime - state.uptime * (uptime >= state.uptime))
            self.state = structs.replace(state, used=state.used + away, uptime=uptime)
            self.save()

    def __len__(self) -> int:
        return len(self._ids)

    @property
    def remaining(self) -> float:
        """In seconds; endless with no limit. While floorsim runs, setting the wall clock changes nothing."""
        used = self.state.used + self._clock.uptime() - self.state.uptime
        return 0 if self.state.closed else max(60 * (self.state.plan.minutes or inf) - used, 0)

    def attempt(self, position: int) -> Attempt:
        if position not in self._open:
            self._open[position] = self._store.open(self._ids[position])
            self._open[position].guard = self._in_time
        return self._open[position]

    def answered(self) -> set[int]:
        query = "SELECT DISTINCT part FROM attempts JOIN journal ON attempt = id WHERE sitting = ?"
        return {part for (part,) in self._store.database.rows(query, [self.id]) if self.has_answer(part)}

    def unfinished(self) -> set[int]:
        """The tasks on the floor that were begun, and not ended with "done"."""
        runners = {position: self.attempt(position).runner for position in self.answered()}
        return {position for position, runner in runners.items() if isinstance(runner, Drill) and not runner.finished}

    def has_answer(self, position: int) -> bool:
        """An answer that was taken back is none."""
        attempt = self.attempt(position)
        if not isinstance(attempt.runner, Response | Worksheet):
            return attempt.answered
        steps = (entry.step for entry in attempt.runner.journal)
        return any({step.blank: step.text for step in steps if isinstance(step, Answer)}.values())

    def save(self, **changes: object) -> None:
        """Keep the time used, with any change of place or flags."""
        uptime = self._clock.uptime()
        used = self.state.used + uptime - self.state.uptime
        state = structs.replace(self.state, used=used, wall=self._clock.now().timestamp(), uptime=uptime, **changes)
        with self._store.database.writing() as connection:
            query = "UPDATE sittings SET state = ? WHERE id = ? AND score IS NULL"
            connection.execute(query, (msgspec.json.encode(state).decode(), self.id))
        self.state = state

    def hand_in(self) -> Result:
        """Grade what was answered. It may be called again, after a crash or to read the result."""
        database = self._store.database
        if not self.state.closed:
            self.save(closed=True)
        for (position,) in database.rows("SELECT part FROM attempts WHERE sitting = ? AND grade IS NULL", [self.id]):
            attempt = self._store.open(self._ids[position])
            if not attempt.runner.finished:
                attempt.runner.send(Finish())
            attempt.conclude()
        rows = database.rows("SELECT id, rule, passed FROM attempts WHERE sitting = ? ORDER BY part", [self.id])
        result = Result(self.state.plan, tuple(Mark(name, rule, bool(passed)) for name, rule, passed in rows))
        if database.rows("SELECT 1 FROM sittings WHERE id = ? AND score IS NULL", [self.id]):
            blank = self._left_blank(result)
            with database.writing() as connection:
                query = "UPDATE sittings SET score = ? WHERE id = ? AND score IS NULL"
                for each in blank if connection.execute(query, (result.score, self.id)).rowcount else ():
                    schedule.owe(connection, each.trainee, each.heading.rule, self._clock.now(), each.heading.question)
        return result

    @property
    def discardable(self) -> bool:
        """A mock exam with no answer may have been begun by accident. An assignment's start is part of its record."""
        return not (self.state.title or self.state.closed or self.answered())

    def discard(self) -> None:
        with self._store.database.writing() as connection:
            if not Sitting(self._store, self.id).discardable:  # read afresh: another copy may have answered
                raise InputError("The mock exam", "it has an answer now, so it can no longer be discarded")
            for table in ("journal", "evidence"):
                query = f"DELETE FROM {table} WHERE attempt IN (SELECT id FROM attempts WHERE sitting = ?)"
                connection.execute(query, [self.id])
            connection.execute("DELETE FROM attempts WHERE sitting = ?", [self.id])
            connection.execute("DELETE FROM sittings WHERE id = ?", [self.id])

    def _left_blank(self, result: Result) -> list[Attempt]:
        """The questions to retry. A paper with no answer at all was abandoned, and has none."""
        answered, entries = self.answered(), rulebook.shipped().entries
        missed = (n for n, mark in enumerate(result.marks) if not mark.passed and mark.rule in entries)
        blank = (self.attempt(n) for n in missed if answered and n not in answered)
        return [each for each in blank if each.heading.mode is not Mode.LEARN and entries[each.heading.rule].scored]

    def _in_time(self) -> None:
        if not self.remaining:
            raise NotAllowedError("Time is up.")


def start(store: Store, plan: Plan) -> Sitting:
    """Every question is drawn and saved before the clock starts. Raises InputError if the bank has too few."""
    sitting, seed, clock = uuid.uuid4().hex, secrets.randbits(48), store.database.clock
    drawn = [(each, each.pose(seed)) for each in paper.draw(plan, bank.shipped(), rulebook.shipped(), seed)]
    with store.database.writing() as connection:
        for n, (template, task) in enumerate(drawn):
            title = f"Question {n + 1} of {len(drawn)}"
            heading = Heading(title, Mode.EXAM, part=n, question=template.id, rule=template.rule, sitting=sitting)
            attempts.insert(connection, uuid.uuid4().hex, store.who, task, heading, clock.stamp())
        insert(connection, store, sitting, plan)
    return Sitting(store, sitting)


def insert(connection: sqlite3.Connection, store: Store, sitting: str, plan: Plan, title: str = "") -> None:
    """Start the clock of a sitting whose questions have been saved."""
    clock = store.database.clock
    state = msgspec.json.encode(State(plan, 0, clock.now().timestamp(), clock.uptime(), title=title)).decode()
    connection.execute("INSERT INTO sittings VALUES (?, ?, ?, ?, NULL)", (sitting, store.who, clock.stamp(), state))


def past(store: Store) -> list[Past]:
    """The latest first. One with no score is still being sat, or awaits its grade."""
    query = "SELECT id, started, state, score FROM sittings WHERE trainee = ? ORDER BY started DESC"
    rows = store.database.rows(query, [store.who])
    read = ((name, started, msgspec.json.decode(state, type=State), score) for name, started, state, score in rows)
    return [Past(name, datetime.fromisoformat(at), state.plan, score, state.title) for name, at, state, score in read]


def running(store: Store) -> Past | None:
    return next((each for each in past(store) if each.score is None), None)
