"""The SQLite file: where it is, its schema, and writes that are on disk before they return."""

import os
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import appdirs

from floorsim.storage import faults, locks
from floorsim.storage.clock import Clock
from floorsim.storage.faults import DamagedError
from floorsim.storage.faults import StorageError as StorageError

FILE_NAME = "floorsim.db"

# The database's version is the number of these that it has had. Add to the end; never edit one.
MIGRATIONS = (
    (
        """CREATE TABLE attempts (
            id TEXT PRIMARY KEY,
            kind TEXT NOT NULL,
            content TEXT NOT NULL,
            title TEXT NOT NULL,
            mode TEXT NOT NULL,
            lesson TEXT,
            part INTEGER,
            retry_of TEXT,
            app_version TEXT NOT NULL,
            rules_version INTEGER NOT NULL,
            started TEXT NOT NULL,
            touched TEXT NOT NULL,
            set_aside INTEGER NOT NULL DEFAULT 0,
            score INTEGER,
            passed INTEGER,
            grade TEXT
        )""",
        """CREATE TABLE journal (
            attempt TEXT NOT NULL REFERENCES attempts (id),
            number INTEGER NOT NULL,
            entry TEXT NOT NULL,
            PRIMARY KEY (attempt, number)
        ) WITHOUT ROWID""",
        "CREATE INDEX attempts_by_time ON attempts (touched)",
        "CREATE INDEX attempts_by_lesson ON attempts (lesson, part, score, passed)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
    (
        """CREATE TABLE trainees (
            id INTEGER PRIMARY KEY,
            name TEXT NOT NULL,
            crd TEXT NOT NULL DEFAULT '',
            firm TEXT NOT NULL DEFAULT '',
            local INTEGER NOT NULL DEFAULT 1,
            exam_date TEXT,
            daily_cap INTEGER NOT NULL DEFAULT 20
        )""",
        "INSERT INTO trainees (id, name) VALUES (1, 'Trainee')",
        "ALTER TABLE attempts ADD trainee INTEGER NOT NULL DEFAULT 1",
        "ALTER TABLE attempts ADD question TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD rule TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD purpose TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD sitting TEXT",
        "ALTER TABLE attempts ADD first INTEGER",  # whether it was an unaided first attempt; null until assessed
        "ALTER TABLE attempts ADD fingerprint TEXT",
        "ALTER TABLE attempts ADD chapter TEXT",
        "DROP INDEX attempts_by_time",
        "DROP INDEX attempts_by_lesson",
        "CREATE INDEX attempts_by_time ON attempts (trainee, touched)",
        "CREATE INDEX attempts_by_lesson ON attempts (trainee, lesson, part, passed)",
        "CREATE INDEX attempts_by_question ON attempts (trainee, question, touched)",
        "CREATE INDEX attempts_by_task ON attempts (trainee, fingerprint, touched)",
        "CREATE INDEX attempts_by_sitting ON attempts (sitting, part) WHERE sitting IS NOT NULL",
        "CREATE INDEX first_attempts ON attempts (trainee, first, chapter, touched, score, passed)",
        "CREATE INDEX unassessed ON attempts (touched) WHERE first IS NULL AND score IS NOT NULL",
        """CREATE TABLE evidence (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            rule TEXT NOT NULL,
            first INTEGER NOT NULL,
            at TEXT NOT NULL,
            attempt TEXT NOT NULL REFERENCES attempts (id),
            correct INTEGER NOT NULL,
            PRIMARY KEY (trainee, rule, first, at, attempt)
        ) WITHOUT ROWID""",
        """CREATE TABLE cards (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            rule TEXT NOT NULL,
            stability REAL NOT NULL,
            difficulty REAL NOT NULL,
            reviewed TEXT NOT NULL,
            due TEXT NOT NULL,
            missed TEXT,
            PRIMARY KEY (trainee, rule)
        ) WITHOUT ROWID""",
        """CREATE TABLE sittings (
            id TEXT PRIMARY KEY,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            started TEXT NOT NULL,
            state TEXT NOT NULL,
            score INTEGER
        )""",
    ),
    (
        "CREATE TABLE classes (id TEXT PRIMARY KEY, started TEXT NOT NULL, state TEXT NOT NULL)",
        """CREATE TABLE seats (
            class TEXT NOT NULL REFERENCES classes (id),
            number INTEGER NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            state TEXT NOT NULL,
            PRIMARY KEY (class, number)
        ) WITHOUT ROWID""",
        """CREATE TABLE rounds (
            id TEXT PRIMARY KEY,
            class TEXT NOT NULL REFERENCES classes (id),
            playlist TEXT NOT NULL,
            state TEXT NOT NULL
        )""",
        """CREATE TABLE papers (
            round TEXT NOT NULL REFERENCES rounds (id),
            seat INTEGER NOT NULL,
            state TEXT NOT NULL,
            PRIMARY KEY (round, seat)
        ) WITHOUT ROWID""",
    ),
    (
        """CREATE TABLE assignments (
            id TEXT PRIMARY KEY,
            title TEXT NOT NULL,
            made TEXT NOT NULL,
            set_here INTEGER NOT NULL,
            content TEXT NOT NULL
        )""",
        """CREATE TABLE takings (
            id TEXT PRIMARY KEY,
            assignment TEXT NOT NULL REFERENCES assignments (id),
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            name TEXT NOT NULL,
            crd TEXT NOT NULL,
            firm TEXT NOT NULL,
            started TEXT NOT NULL,
            saved INTEGER NOT NULL,
            returned INTEGER NOT NULL
        )""",
    ),
)


def data_folder() -> Path:
    return Path(os.environ.get("FLOORSIM_HOME") or appdirs.user_data_dir("floorsim", appauthor=False)).expanduser()


def version_of(connection: sqlite3.Connection, path: Path) -> int:
    """Raises StorageError if it is newer than this floorsim."""
    if (version := int(connection.execute("PRAGMA user_version").fetchone()[0])) > len(MIGRATIONS):
        raise StorageError(
            f"{path} was saved by a newer floorsim (format {version}; this one reads {len(MIGRATIONS)}). "
            "It has not been changed. Upgrade floorsim to open it."
        )
    return version


def migrate(connection: sqlite3.Connection, version: int, target: int | None = None) -> None:
    for number, statements in enumerate(MIGRATIONS[version:target], version + 1):
        for statement in statements:
            connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {number}")


class Database:
    """Once it is found damaged it takes no more writes, and `on_damage` is told."""

    def __init__(self, folder: Path, clock: Clock) -> None:
        self.path, self.clock = folder / FILE_NAME, clock
        self.damage: DamagedError | None = None
        self.on_damage: Callable[[DamagedError], object] = lambda error: None
        with faults.explained("open", self.path, " Set FLOORSIM_HOME to another folder."), ExitStack() as stack:
            folder.mkdir(parents=True, exist_ok=True)
            if not faults.writable(self.path):
                raise StorageError(f"Cannot save to {self.path}: {faults.READ_ONLY}.")
            stack.enter_context(closing(locks.for_use(folder)))
            self._refuse_if_lost()
            self._connection = sqlite3.connect(self.path, isolation_level=None)
            stack.callback(self._disconnect)
            with self._explained("open"):
                self._prepare()
            self._held = stack.pop_all()

    def __enter__(self) -> "Database":
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, DamagedError) and error.path == self.path:  # found in a copy that was being made
            self.damage = error
        self.close()

    def close(self) -> None:
        self._held.close()

    def rows(self, query: str, values: Sequence[object] = ()) -> list[Any]:
        with self._explained("read"):
            return self._connection.execute(query, values).fetchall()

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction: all of it is saved, or none. One begun within another is part of that."""
        if self._connection.in_transaction:
            yield self._connection
            return
        with self._explained("save to"), self._connection:
            if self.damage:
                raise DamagedError(self.path, self.damage.cause)
            self._connection.execute("BEGIN IMMEDIATE")
            version_of(self._connection, self.path)  # a newer floorsim may have been started beside this one
            yield self._connection

    def _disconnect(self) -> None:
        """The last connection to close folds the log into the file, unless it is one that can only read."""
        if not self.damage:
            self._connection.close()
            return
        from floorsim.storage import backups

        with ExitStack() as stack:
            with suppress(sqlite3.Error, UnicodeDecodeError):
                stack.enter_context(closing(backups.reading(self.path))).execute("PRAGMA user_version")
            self._connection.close()

    def _refuse_if_lost(self) -> None:
        """SQLite would begin anew without a word, and delete the log of the latest writes."""
        if _size(self.path):
            return
        if _size(self.path.with_name(f"{FILE_NAME}-wal")) or any(self.path.parent.glob("backups/*.db")):
            raise DamagedError(self.path, "it is missing or empty")

    def _prepare(self) -> None:
        version = version_of(self._connection, self.path)
        if version < 1 and self.rows("SELECT 1 FROM sqlite_master, pragma_user_version WHERE user_version < 1"):
            raise DamagedError(self.path, "it is not a floorsim database")
        for setting in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "cell_size_check = ON"):
            self._connection.execute(f"PRAGMA {setting}")
        if version < len(MIGRATIONS):
            with self.writing() as connection:
                version = version_of(connection, self.path)  # read again, now that we hold the lock
                if 0 < version < len(MIGRATIONS):
                    from floorsim.storage import backups  # it is not needed to paint the home screen

                    backups.take(self.path, self.clock, backups.Reason.UPGRADE)
                migrate(connection, version)

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        try:
            with faults.explained(action, self.path):
                try:
                    yield
                except sqlite3.IntegrityError as error:
                    if "journal." not in str(error) and "attempts.id" not in str(error):
                        raise
                    raise StorageError(
                        "This attempt has gone on in another floorsim. Go Home and resume it."
                    ) from error
        except DamagedError as error:
            if error.path == self.path:
                self.damage = error
                self.on_damage(error)
            raise


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0
