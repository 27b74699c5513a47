"""One trainee's attempts, and the machine's few settings."""

import secrets
import uuid
from collections.abc import Sequence
from copy import copy
from datetime import datetime
from pathlib import Path

from msgspec import Struct, structs

from floorsim.course.bank import Template
from floorsim.course.lessons import Lesson
from floorsim.sim.journal.entries import Entry, Mode
from floorsim.storage import trainees
from floorsim.storage.content.library import Library
from floorsim.storage.database import Database
from floorsim.storage.disk.clock import Clock
from floorsim.storage.disk.folder import data_folder
from floorsim.storage.trainees import Trainee, Trainees
from floorsim.study import attempts
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading
from floorsim.tasks.runners import Task

_SUMMARY = "SELECT id, title, mode, touched, score, passed FROM attempts WHERE trainee = ? AND sitting IS NULL"


class Summary(Struct, frozen=True):
    id: str
    title: str
    mode: Mode
    touched: datetime
    score: int | None
    passed: bool | None


class Store:
    """It opens at the trainee who last worked here."""

    def __init__(self, folder: Path | None = None, clock: Clock | None = None) -> None:
        self.database = Database(folder or data_folder(), clock or Clock())
        self.trainees, self.library = Trainees(self.database), Library(self.database.path.parent)
        last = self.setting("trainee", "")
        self.who = int(last) if last.isdecimal() and self.trainees.get(int(last)) else trainees.FIRST

    def close(self) -> None:
        self.database.close()

    @property
    def trainee(self) -> Trainee:
        found = self.trainees.get(self.who)
        assert found is not None
        return found

    def switch(self, trainee: int) -> None:
        self.choose("trainee", str(trainee))
        self.who = trainee

    def of(self, trainee: int) -> "Store":
        """Another's work in the same database."""
        other = copy(self)
        other.who = trainee
        return other

    def begin(self, task: Task, heading: Heading, journal: Sequence[Entry] = ()) -> Attempt:
        """Start an attempt. Nothing is stored until something happens in it."""
        return Attempt(self.database, uuid.uuid4().hex, self.who, task, heading, journal, saved=False)

    def begin_question(self, template: Template, heading: Heading) -> Attempt:
        """With new numbers."""
        heading = structs.replace(heading, question=template.id, rule=template.rule)
        return self.begin(template.pose(secrets.randbits(48)), heading)

    def begin_lesson(self, lesson: Lesson, number: int, mode: Mode | None = None) -> Attempt:
        part, joint = lesson.parts[number], " Part" if lesson.title.endswith("?") else ", part"
        title = f"{lesson.title}{joint} {number + 1} of {len(lesson.parts)}"
        heading = Heading(title, mode or part.mode, lesson.id, number)
        if part.ask:
            return self.begin_question(self.least_seen(self.library.asked(part.ask)), heading)
        return self.begin(part.task, heading)

    def least_seen(self, templates: Sequence[Template]) -> Template:
        """The one that was worked longest ago, or any of those never worked."""
        query = "SELECT coalesce(max(touched), '') FROM attempts WHERE trainee = ? AND question = ?"
        return min(templates, key=lambda x: (self.database.rows(query, [self.who, x.id])[0][0], secrets.randbits(30)))

    def open(self, attempt_id: str) -> Attempt:
        return attempts.load(self.database, attempt_id)

    def recent(self, count: int, skip: int = 0) -> list[Summary]:
        """The latest first, without the questions of exams."""
        rows = self.database.rows(f"{_SUMMARY} ORDER BY touched DESC LIMIT ? OFFSET ?", [self.who, count, skip])
        return [
            Summary(
                name, title, Mode(mode), datetime.fromisoformat(at), score, None if passed is None else bool(passed)
            )
            for name, title, mode, at, score, passed in rows
        ]

    def interrupted(self) -> Summary | None:
        """The last attempt worked on, if it was left unfinished and has not been set aside."""
        query = "SELECT 1 FROM attempts WHERE id = ? AND NOT set_aside"
        return next((x for x in self.recent(1) if x.score is None and self.database.rows(query, [x.id])), None)

    def unfinished(self, lesson: Lesson, part: int) -> str | None:
        """The id of the last attempt at a part, if it was left unfinished."""
        query = (
            "SELECT id, score FROM attempts WHERE trainee = ? AND lesson = ? AND part = ? ORDER BY touched DESC LIMIT 1"
        )
        rows = self.database.rows(query, [self.who, lesson.id, part])
        return next((str(found) for found, score in rows if score is None), None)

    def set_aside(self, attempt_id: str) -> None:
        """Stop offering to resume an attempt. It is kept, and can still be opened."""
        with self.database.writing() as connection:
            connection.execute("UPDATE attempts SET set_aside = 1 WHERE id = ?", [attempt_id])

    def passed_parts(self, lesson: Lesson) -> set[int]:
        query = "SELECT 1 FROM attempts WHERE trainee = ? AND lesson = ? AND part = ? AND passed = 1 LIMIT 1"
        return {part for part in range(len(lesson.parts)) if self.database.rows(query, [self.who, lesson.id, part])}

    def next_part(self, lesson: Lesson) -> int | None:
        """The first part not yet passed."""
        return min(set(range(len(lesson.parts))) - self.passed_parts(lesson), default=None)

    def setting(self, name: str, default: str) -> str:
        rows = self.database.rows("SELECT value FROM settings WHERE name = ?", [name])
        return str(rows[0][0]) if rows else default

    def choose(self, name: str, value: str) -> None:
        with self.database.writing() as connection:
            connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))
