"""Which results do not count, as the audit trail has it."""

from msgspec import Struct

from floorsim.storage.audit import AuditAction
from floorsim.storage.database import Database


class Voids(Struct, frozen=True):
    voided: frozenset[str]  # the ids of attempts and of papers
    withdrawn: frozenset[str]  # the ids of rounds


def read(database: Database) -> Voids:
    """What is void now. The last entry made on a subject decides, whatever its time, as a clock can be set back."""
    query = "SELECT subject, action FROM audit WHERE action IN (?, ?, ?) ORDER BY rowid"
    last = dict(database.rows(query, [AuditAction.VOID, AuditAction.WITHDRAW, AuditAction.REINSTATE]))
    return Voids(
        voided=frozenset(subject for subject, action in last.items() if action == AuditAction.VOID),
        withdrawn=frozenset(subject for subject, action in last.items() if action == AuditAction.WITHDRAW),
    )
