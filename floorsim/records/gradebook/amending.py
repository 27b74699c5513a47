"""Voids, reinstates and annotates results, and withdraws rounds. Each is an audit entry; nothing is deleted.

Each function returns a sentence that says what it did, and raises InputError if it did nothing.
"""

from floorsim.files.errors import InputError
from floorsim.records import wording
from floorsim.records.gradebook import book, results, rounds
from floorsim.records.gradebook.book import Record
from floorsim.records.gradebook.results import RunRecord, TaskResult
from floorsim.storage import audit, voids
from floorsim.storage.audit import AuditAction
from floorsim.storage.database import Database
from floorsim.study.store import Store

VOIDING_A_TASK = (
    "A voided task counts neither way: its assignment or exam is scored on the other tasks, and is undecided if "
    "the pass turns on the voided one. Voiding never makes a fail into a pass."
)


def void(store: Store, subject: str, reason: str) -> str:
    """Stop an attempt or a paper from counting. `subject` is its id."""
    with store.database.writing():
        record, result = find(store, subject)
        if result.voided:
            raise InputError("", f"{_describe(result)} is already {results.why_void(result)}.")
        return _log_amendment(store, AuditAction.VOID, f"Voided {_describe(result)}.", record, result, reason)


def reinstate(store: Store, subject: str, reason: str) -> str:
    """Let a voided attempt or paper, or a withdrawn round, count again. `subject` is its id."""
    database = store.database
    with database.writing():
        void_ids = voids.read(database)
        if subject in void_ids.withdrawn:
            words = f"Reinstated {rounds.get(database, subject).described} for everyone."
            audit.append(database, AuditAction.REINSTATE, words, subject=subject, reason=audit.checked_reason(reason))
            return words
        record, result = find(store, subject)
        if subject not in void_ids.voided:
            raise InputError("", f"{_describe(result)} {_why_not_reinstated(result)}.")
        return _log_amendment(store, AuditAction.REINSTATE, f"Reinstated {_describe(result)}.", record, result, reason)


def annotate(store: Store, subject: str, note: str) -> str:
    with store.database.writing():
        record, result = find(store, subject)
        return _log_amendment(store, AuditAction.ANNOTATE, f"Annotated {_describe(result)}.", record, result, note)


def withdraw(database: Database, round_id: str, reason: str) -> str:
    """Withdraw a round: nobody's work on it counts, and nobody is shown as having missed it."""
    with database.writing():
        pushed = rounds.get(database, round_id)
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


def _describe(result: TaskResult | RunRecord) -> str:
    return f'"{result.title}" of {wording.format_time(result.finished)}'


def _why_not_reinstated(result: TaskResult | RunRecord) -> str:
    if result.withdrawn:
        return "was withdrawn with its round; reinstate the round"
    if not result.voided:
        return "is not voided"
    if isinstance(result, RunRecord):
        return "was voided task by task; reinstate its tasks"
    return "was voided with its whole assignment or exam; reinstate that"


def _log_amendment(
    store: Store, action: AuditAction, words: str, record: Record, result: TaskResult | RunRecord, reason: str
) -> str:
    reason = audit.checked_reason(reason)
    audit.append(store.database, action, words, trainee=record.trainee.id, subject=result.id, reason=reason)
    return words
