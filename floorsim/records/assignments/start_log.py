"""A log of every submission begun on this machine. It is a file, so that restoring a backup cannot shorten it."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

import msgspec
from msgspec import Struct

from floorsim.records.assignments.files import MOST_EARLIER_NAMES
from floorsim.storage.database import Database
from floorsim.storage.disk import faults, saving
from floorsim.storage.disk.faults import StorageError

FILE_NAME = "goes.json"
FORMAT = 1


class LoggedStart(Struct, frozen=True):
    submission: str = msgspec.field(name="taking")
    assignment: str
    name: str
    started: datetime


class _LogFile(Struct, frozen=True):
    starts: tuple[LoggedStart, ...] = msgspec.field(default=(), name="goes")
    format: int = FORMAT


def of_assignment(database: Database, assignment: str) -> list[LoggedStart]:
    """The starts of an assignment that are in the log or in the database, the earliest first."""
    query = "SELECT id, name, started FROM takings WHERE assignment = ? AND NOT returned"
    stored = [
        LoggedStart(submission_id, assignment, name, datetime.fromisoformat(started))
        for submission_id, name, started in database.rows(query, [assignment])
    ]
    found = {start.submission: start for start in (*_read(_path(database)), *stored) if start.assignment == assignment}
    return sorted(found.values(), key=lambda start: start.started)


def earlier_names(
    submission: str, known: Iterable[str], starts: Iterable[LoggedStart], finished: datetime
) -> tuple[str, ...]:
    """The names that a submission's result lists: those `known`, and those on the other starts before `finished`."""
    others = [start.name for start in starts if start.submission != submission and start.started < finished]
    return tuple(dict.fromkeys((*known, *others)))[:MOST_EARLIER_NAMES]


def add(database: Database, start: LoggedStart) -> None:
    """Append a start to the log. Raises InputError or StorageError."""
    path = _path(database)
    saving.write(path, msgspec.json.encode(_LogFile((*_read(path), start))), replace=True)


def _path(database: Database) -> Path:
    return database.path.with_name(FILE_NAME)


def _read(path: Path) -> tuple[LoggedStart, ...]:
    if not path.exists():
        return ()
    try:
        with faults.explained("read", path):
            log = msgspec.json.decode(path.read_bytes(), type=_LogFile)
    except msgspec.DecodeError as error:
        raise StorageError(f"Cannot read {path} ({error}). It holds no work: delete it, and try again.") from error
    if log.format > FORMAT:
        raise StorageError(f"{path} was saved by a newer floorsim. Upgrade floorsim to work an assignment.")
    return log.starts
