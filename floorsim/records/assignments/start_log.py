"""Every go at an assignment that was begun on this machine. The list is a file, so that no restore can shorten it."""

from datetime import datetime
from pathlib import Path

import msgspec
from msgspec import Struct

from floorsim.storage.database import Database
from floorsim.storage.disk import faults, saving
from floorsim.storage.disk.faults import StorageError

FILE_NAME = "goes.json"
FORMAT = 1


class BegunGo(Struct, frozen=True):
    taking: str
    assignment: str
    name: str
    started: datetime


class _GoesFile(Struct, frozen=True):
    goes: tuple[BegunGo, ...] = ()
    format: int = FORMAT


def at(database: Database, assignment: str) -> list[BegunGo]:
    """Those in the file and those in the database, the earliest first."""
    query = "SELECT id, name, started FROM takings WHERE assignment = ? AND NOT returned"
    stored = [
        BegunGo(taking, assignment, name, datetime.fromisoformat(started))
        for taking, name, started in database.rows(query, [assignment])
    ]
    found = {go.taking: go for go in (*_read(_path(database)), *stored) if go.assignment == assignment}
    return sorted(found.values(), key=lambda go: go.started)


def add(database: Database, go: BegunGo) -> None:
    """Raises InputError or StorageError."""
    path = _path(database)
    saving.write(path, msgspec.json.encode(_GoesFile((*_read(path), go))), replace=True)


def _path(database: Database) -> Path:
    return database.path.with_name(FILE_NAME)


def _read(path: Path) -> tuple[BegunGo, ...]:
    if not path.exists():
        return ()
    try:
        with faults.explained("read", path):
            read = msgspec.json.decode(path.read_bytes(), type=_GoesFile)
    except msgspec.DecodeError as error:
        raise StorageError(f"Cannot read {path} ({error}). It holds no work: delete it, and try again.") from error
    if read.format > FORMAT:
        raise StorageError(f"{path} was saved by a newer floorsim. Upgrade floorsim to work an assignment.")
    return read.goes
