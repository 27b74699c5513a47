"""Voids, reinstates and annotates results, and withdraws rounds. Each is an audit entry; nothing is deleted.

Each function returns a sentence that says what it did, and raises InputError if it did nothing.
"""

from floorsim.files.errors import InputError
from floorsim.records.gradebook import book, results, rounds, voids
from floorsim.records.gradebook.book import Record
from floorsim.records.gradebook.results import RunRecord, TaskResult
from floorsim.storage import audit
from floorsim.storage.audit import AuditAction
from floorsim.storage.database import Database
from floorsim.study.store import Store

VOIDING_A_TASK = (
    "A voided task counts neither way: its assignment or exam is scored on the other tasks, and is undecided if "
    "the pass turns on the voided one. Voiding never makes a fail into a pass."
)


def void(store: Store, subject: str, reason: str) -> str:
    """`subject` is the id of an attempt or a paper."""
    with store.database.writing():
        record, result = find(store, subject)
        if result.voided:
            raise InputError("", f"{described(result)} is already {results.why_void(result)}.")
        return _append(store, AuditAction.VOID, f"Voided {described(result)}.", record, result, reason)


def reinstate(store: Store, subject: str, reason: str) -> str:
    """`subject` is the id of an attempt or a paper that was voided, or of a round that was withdrawn."""
    database = store.database
    with database.writing():
        marked = voids.read(database)
        if subject in marked.withdrawn:
            words = f"Reinstated {rounds.named(database, subject).described} for everyone."
            audit.append(database, AuditAction.REINSTATE, words, subject=subject, reason=audit.checked_reason(reason))
            return words
        record, result = find(store, subject)
        if subject not in marked.voided:
            raise InputError("", f"{described(result)} {_why_not_reinstated(result)}.")
        return _append(store, AuditAction.REINSTATE, f"Reinstated {described(result)}.", record, result, reason)


def annotate(store: Store, subject: str, note: str) -> str:
    with store.database.writing():
        record, result = find(store, subject)
        return _append(store, AuditAction.ANNOTATE, f"Annotated {described(result)}.", record, result, note)


def withdraw(database: Database, round_id: str, reason: str) -> str:
    """Nobody's work on the round counts, and nobody is shown as having missed it."""
    with database.writing():
        pushed = rounds.named(database, round_id)
        words = f"Withdrew {pushed.described} for everyone."
        if pushed.withdrawn:
            raise InputError("", "That round is already withdrawn.")
        audit.append(database, AuditAction.WITHDRAW, words, subject=round_id, reason=audit.checked_reason(reason))
    return words


def find(store: Store, subject: str) -> tuple[Record, TaskResult | RunRecord]:
    """The result with this id, and the record that lists it."""
    query = (
        "SELECT trainee FROM attempts WHERE id = ?1 UNION SELECT trainee FROM sittings WHERE id = ?1 "
        "UNION SELECT trainee FROM takings WHERE id = ?2 "
        "UNION SELECT trainee FROM seats JOIN rounds USING (class) WHERE id = ?3 AND number = ?4"
    )
    round_id, seat = rounds.round_and_seat(subject)
    for (trainee,) in store.database.rows(query, [subject, subject.partition("-")[0], round_id, seat]):
        record = book.record(store.of(trainee))
        listed: list[TaskResult | RunRecord] = [*record.tasks, *record.papers, *record.single_tasks]
        for result in listed:
            if result.id == subject:
                return record, result
    raise InputError("", f'No result has the id "{subject[:80]}".')


def described(result: TaskResult | RunRecord) -> str:
    return f'"{result.title}" of {results.day_and_time(result.finished)}'


def _why_not_reinstated(result: TaskResult | RunRecord) -> str:
    if result.withdrawn:
        return "was withdrawn with its round; reinstate the round"
    if not result.voided:
        return "is not voided"
    if isinstance(result, RunRecord):
        return "was voided task by task; reinstate its tasks"
    return "was voided with its whole assignment or exam; reinstate that"


def _append(
    store: Store, action: AuditAction, words: str, record: Record, result: TaskResult | RunRecord, reason: str
) -> str:
    reason = audit.checked_reason(reason)
    audit.append(store.database, action, words, trainee=record.trainee.id, subject=result.id, reason=reason)
    return words
