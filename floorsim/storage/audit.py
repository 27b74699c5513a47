"""The audit trail: what an instructor has done to the records. The database refuses to change or delete an entry."""

import uuid
from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.storage.database import Database
from floorsim.storage.disk import saving

LONGEST_REASON = 500
_COPY_SUFFIX = "+"  # ends the id of an entry's copy in a second trainee's record


class AuditAction(StrEnum):
    WITHDRAW = "withdraw"  # a round that was pushed by mistake; the subject is the round's id
    VOID = "void"
    REINSTATE = "reinstate"
    OVERRULE = "overrule"  # the referee; the subject is the attempt's id, or the round's if only bots are touched
    ANNOTATE = "annotate"
    END_EARLY = "end early"  # a class was ended, or its round closed, while the trainee sat an exam
    GRANT_TIME = "grant time"
    RELEASE = "release"  # an assignment's keys
    MERGE = "merge"
    UNDO_MERGE = "undo merge"
    KEEP_APART = "keep apart"
    MOVE = "move"
    CORRECT = "correct"  # a trainee's name, CRD number, firm or cohort
    REMOVE = "remove"
    CONFIRM_SEAT = "confirm seat"
    REMOVE_SEAT = "remove seat"
    REQUIRE = "require"


class AuditEntry(Struct, frozen=True):
    id: str
    at: datetime
    action: AuditAction
    trainee: int | None  # whose record shows it; None if it concerns no one trainee
    subject: str  # the id of the attempt, run, round or assignment that it is about
    words: str  # what was done, as a sentence
    reason: str  # as the instructor gave it
    detail: str  # as JSON: the details that were corrected, or a requirement's terms

    @property
    def original_id(self) -> str:
        """The same for an entry and for its copy in a second trainee's record."""
        return self.id.removesuffix(_COPY_SUFFIX)


def append(
    database: Database,
    action: AuditAction,
    words: str,
    *,
    trainee: int | None = None,
    also: int | None = None,
    subject: str = "",
    reason: str = "",
    detail: str = "",
) -> None:
    """Adds an entry. `also` is a second trainee whose record shows it.

    Within a transaction, the entry is saved with the change that it describes or not at all.
    """
    entry_id = uuid.uuid4().hex
    now = database.clock.stamp()
    rows = [(entry_id, now, action, trainee, subject, words, reason, detail)]
    if also is not None:
        rows.append((entry_id + _COPY_SUFFIX, now, action, also, subject, words, reason, detail))
    with database.writing() as connection:
        connection.executemany("INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)


def checked_reason(text: str) -> str:
    """Returns the reason on one line. Raises InputError if it is empty or too long."""
    reason = saving.printable(" ".join(text.split()))
    if not 0 < len(reason) <= LONGEST_REASON:
        raise InputError("", f"Give a reason, of up to {LONGEST_REASON} characters. The record will show it.")
    return reason


def entries(database: Database) -> list[AuditEntry]:
    """Returns the whole trail, the earliest entry first."""
    return _once_each(entries_in_each_record(database))


def entries_in_each_record(database: Database) -> list[AuditEntry]:
    """Returns the whole trail, with an entry that is in two trainees' records given for each."""
    return _read(database, "TRUE")


def about(database: Database, subject: str) -> list[AuditEntry]:
    return _once_each(_read(database, "subject = ?", subject))


def of_trainee(database: Database, trainee: int) -> list[AuditEntry]:
    """Returns a trainee's entries, with those of everyone who is merged into that trainee."""
    condition = "trainee IN (SELECT id FROM trainees WHERE survivor = ?1 UNION SELECT ?1)"
    return _once_each(_read(database, condition, trainee))


def _read(database: Database, condition: str, *values: object) -> list[AuditEntry]:
    rows = database.rows(f"SELECT * FROM audit WHERE {condition} ORDER BY at, rowid", values)
    return [AuditEntry(key, datetime.fromisoformat(at), AuditAction(action), *rest) for key, at, action, *rest in rows]


def _once_each(listed: list[AuditEntry]) -> list[AuditEntry]:
    found: dict[str, AuditEntry] = {}
    for entry in listed:
        found.setdefault(entry.original_id, entry)
    return list(found.values())
