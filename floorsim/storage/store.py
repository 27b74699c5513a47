"""Attempts, saved action by action, and the few settings."""

import secrets
import uuid
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import msgspec
from msgspec import Struct

from floorsim import __version__
from floorsim.engine import rules
from floorsim.storage.database import Database, StorageError, data_folder
from floorsim.training import tasks
from floorsim.training.course import bank
from floorsim.training.documents import InputError
from floorsim.training.grade import Grade
from floorsim.training.journal import Entry, Mode
from floorsim.training.lessons import Lesson
from floorsim.training.tasks import Task

_SUMMARY = "SELECT id, title, mode, touched, score, passed FROM attempts"


class Heading(Struct, frozen=True):
    """What an attempt is of. `part` counts from 0."""

    title: str
    mode: Mode
    lesson: str | None = None
    part: int | None = None
    retry_of: str | None = None


class Summary(Struct, frozen=True):
    id: str
    title: str
    mode: Mode
    touched: datetime
    score: int | None
    passed: bool | None


class Attempt:
    """A task being worked. Its runner saves each step before that takes effect."""

    def __init__(
        self,
        database: Database,
        attempt_id: str,
        task: Task,
        heading: Heading,
        journal: Sequence[Entry],
        *,
        saved: bool,
    ) -> None:
        self.id, self.task, self.heading = attempt_id, task, heading
        self._database = database
        self._saved = saved
        if journal and not saved:
            self._record(journal)
        self.runner = tasks.start(task, heading.mode, journal, self._record)

    def conclude(self) -> Grade:
        """The grade, saved if the task is finished. A grade once saved is never replaced."""
        grade = self.runner.grade()
        if self.runner.finished:
            with self._database.writing() as connection:
                connection.execute(
                    "UPDATE attempts SET score = ?, passed = ?, grade = ?, app_version = ?, rules_version = ? "
                    "WHERE id = ? AND grade IS NULL",
                    (
                        grade.score,
                        grade.passed,
                        msgspec.json.encode(grade).decode(),
                        __version__,
                        rules.VERSION,
                        self.id,
                    ),
                )
        return grade

    def _record(self, entries: Sequence[Entry]) -> None:
        now, heading = datetime.now(UTC).isoformat(timespec="microseconds"), self.heading
        with self._database.writing() as connection:
            if not self._saved:
                connection.execute(
                    "INSERT INTO attempts (id, kind, content, title, mode, lesson, part, retry_of, "
                    "app_version, rules_version, started, touched) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    (
                        self.id,
                        *tasks.pack(self.task),
                        *msgspec.structs.astuple(heading),
                        __version__,
                        rules.VERSION,
                        now,
                        now,
                    ),
                )
            connection.execute("UPDATE attempts SET touched = ?, set_aside = 0 WHERE id = ?", (now, self.id))
            rows = [(self.id, entry.number, msgspec.json.encode(entry).decode()) for entry in entries]
            connection.executemany("INSERT INTO journal VALUES (?, ?, ?)", rows)
        self._saved = True


class Store:
    def __init__(self, folder: Path | None = None) -> None:
        self._database = Database(folder or data_folder())

    def close(self) -> None:
        self._database.close()

    def begin(self, task: Task, heading: Heading, journal: Sequence[Entry] = ()) -> Attempt:
        """Start an attempt. Nothing is stored until something happens in it."""
        return Attempt(self._database, uuid.uuid4().hex, task, heading, journal, saved=False)

    def begin_lesson(self, lesson: Lesson, part: int, mode: Mode | None = None) -> Attempt:
        title = f"{lesson.title}, part {part + 1} of {len(lesson.parts)}"
        asked = lesson.parts[part].ask
        task = bank.shipped()[secrets.choice(asked)].pose(secrets.randbits(48)) if asked else lesson.parts[part].task
        return self.begin(task, Heading(title, mode or lesson.parts[part].mode, lesson.id, part))

    def open(self, attempt_id: str) -> Attempt:
        """An attempt as it was left, from its own content and journal."""
        query = "SELECT kind, content, title, mode, lesson, part, retry_of FROM attempts WHERE id = ?"
        kind, content, title, mode, *origin = self._database.rows(query, [attempt_id])[0]
        rows = self._database.rows("SELECT entry FROM journal WHERE attempt = ? ORDER BY number", [attempt_id])
        try:
            task = tasks.unpack(kind, content)
            journal = [msgspec.json.decode(entry, type=Entry) for (entry,) in rows]
        except (InputError, msgspec.DecodeError) as error:
            raise StorageError(f'Cannot read the attempt "{title}" in {self._database.path}: {error}') from error
        return Attempt(self._database, attempt_id, task, Heading(title, Mode(mode), *origin), journal, saved=True)

    def recent(self, count: int) -> list[Summary]:
        rows = self._database.rows(f"{_SUMMARY} ORDER BY touched DESC LIMIT ?", [count])
        return [_summary(*row) for row in rows]

    def interrupted(self) -> Summary | None:
        """The last attempt worked on, if it was left unfinished and has not been set aside."""
        query = f"{_SUMMARY} WHERE touched = (SELECT max(touched) FROM attempts) AND score IS NULL AND NOT set_aside"
        return next((_summary(*row) for row in self._database.rows(query)), None)

    def unfinished(self, lesson: Lesson, part: int) -> str | None:
        """The id of the last attempt at a part, if it was left unfinished."""
        query = "SELECT id, score FROM attempts WHERE lesson = ? AND part = ? ORDER BY touched DESC LIMIT 1"
        return next(
            (str(found) for found, score in self._database.rows(query, [lesson.id, part]) if score is None), None
        )

    def set_aside(self, attempt_id: str) -> None:
        """Stop offering to resume an attempt. It is kept, and can still be opened."""
        with self._database.writing() as connection:
            connection.execute("UPDATE attempts SET set_aside = 1 WHERE id = ?", [attempt_id])

    def passed_parts(self, lesson: Lesson) -> set[int]:
        rows = self._database.rows("SELECT DISTINCT part FROM attempts WHERE lesson = ? AND passed", [lesson.id])
        return {part for (part,) in rows if part < len(lesson.parts)}

    def next_part(self, lesson: Lesson) -> int | None:
        """The first part not yet passed."""
        return min(set(range(len(lesson.parts))) - self.passed_parts(lesson), default=None)

    def setting(self, name: str, default: str) -> str:
        rows = self._database.rows("SELECT value FROM settings WHERE name = ?", [name])
        return str(rows[0][0]) if rows else default

    def choose(self, name: str, value: str) -> None:
        with self._database.writing() as connection:
            connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))


def _summary(attempt_id: str, title: str, mode: str, touched: str, score: int | None, passed: int | None) -> Summary:
    return Summary(
        attempt_id, title, Mode(mode), datetime.fromisoformat(touched), score, None if passed is None else bool(passed)
    )
