"""Returned tasks that cannot be graded here. Each is kept with its journal, and is neither a pass nor a fail."""

import sqlite3
from datetime import datetime

import msgspec
from msgspec import Struct

from floorsim.sim.journal.entries import Entry, Hint
from floorsim.storage.database import Database
from floorsim.storage.disk.clock import stamp
from floorsim.storage.disk.faults import StorageError


class Ungraded(Struct, frozen=True):
    part: int
    kind: str  # of its task; empty if the result file held only a digest
    content: str  # its task, or that digest
    started: datetime
    touched: datetime
    journal: tuple[Entry, ...]
    note: str  # why it has no grade

    @property
    def digest_only(self) -> bool:
        return not self.kind

    @property
    def hints(self) -> int:
        return sum(isinstance(entry.step, Hint) for entry in self.journal)


def save(connection: sqlite3.Connection, submission_id: str, work: Ungraded) -> None:
    journal = msgspec.json.encode(work.journal).decode()
    times = stamp(work.started), stamp(work.touched)
    values = (submission_id, work.part, work.kind, work.content, *times, journal, work.note)
    connection.execute("INSERT INTO ungraded VALUES (?, ?, ?, ?, ?, ?, ?, ?)", values)


def of_submission(database: Database, submission_id: str) -> dict[int, Ungraded]:
    """A submission's ungraded tasks by position, except those that were graded from a later file."""
    query = (
        "SELECT part, kind, content, started, touched, journal, note FROM ungraded u WHERE taking = ? "
        "AND NOT EXISTS (SELECT 1 FROM attempts WHERE id = u.taking || '-' || u.part) ORDER BY part"
    )
    found = {}
    for part, kind, content, started, touched, text, note in database.rows(query, [submission_id]):
        try:
            journal = msgspec.json.decode(text, type=tuple[Entry, ...])
        except msgspec.DecodeError as error:
            raise StorageError(f"Cannot read a returned task in {database.path}: {error}") from error
        times = datetime.fromisoformat(started), datetime.fromisoformat(touched)
        found[part] = Ungraded(part, kind, content, *times, journal, note)
    return found
