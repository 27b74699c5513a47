"""A merge fills the kept record's blank details from the merged record. They are only lent: an undo takes them back."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, get_args

import msgspec

from floorsim.storage.database import Database
from floorsim.storage.trainees import crd_key, fuller_crd

Field = Literal["crd", "firm", "cohort", "exam_date"]
# For each field, the survivor's own value and the lent one; or None once the instructor has changed what was lent.
Loans = dict[Field, tuple[str | None, str] | None]

_FIELDS: tuple[Field, ...] = get_args(Field)


def read(text: str) -> Loans:
    return msgspec.json.decode(text, type=Loans)


def take_back(details: dict[str, Any], loans: Loans) -> Loans:
    """Restore a survivor's own values in `details`. Returns the fields that must not be lent again."""
    declined: Loans = {}
    for field, loan in loans.items():
        own, lent = loan or (None, None)
        if loan and details[field] == lent:
            details[field] = own
        else:
            declined[field] = None
    return declined


@contextmanager
def suspended(database: Database) -> Iterator[None]:
    """Take back all lent details for the length of the block. Afterwards the merges that then stand lend theirs."""
    with database.writing():
        for merge, _, survivor, lent in reversed(_merges_in_force(database)):
            details = _details(database, survivor)
            _save(database, merge, take_back(details, read(lent)), survivor, details)
        yield
        for merge, twin, survivor, lent in _merges_in_force(database):
            details, loans = _details(database, survivor), read(lent)
            for field, offered in _details(database, twin).items():
                if field not in loans and _improves(field, details[field], offered):
                    loans[field] = (details[field], offered)
                    details[field] = offered
            _save(database, merge, loans, survivor, details)


def in_order(merges: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Sort merges into the order in which they lend: in a chain, a trainee borrows before lending.

    Each row begins with an id, a twin and a survivor, and the rows come the earliest first.
    """
    parents = {twin: survivor for _, twin, survivor, *_ in merges}

    def depth(trainee: int) -> int:
        seen = set()
        while trainee in parents and trainee not in seen:
            seen.add(trainee)
            trainee = parents[trainee]
        return len(seen)

    return sorted(merges, key=lambda merge: -depth(merge[1]))


def _merges_in_force(database: Database) -> list[tuple[Any, ...]]:
    return in_order(database.rows("SELECT id, trainee, other, lent FROM merges WHERE NOT undone ORDER BY at, id"))


def _improves(field: str, own: str | None, offered: str | None) -> bool:
    if own and offered and field == "crd" and crd_key(own) == crd_key(offered):
        return fuller_crd(own, offered) != own
    return bool(offered and not own)


def _details(database: Database, trainee: int) -> dict[Any, Any]:
    (values,) = database.rows(f"SELECT {', '.join(_FIELDS)} FROM trainees WHERE id = ?", [trainee])
    return dict(zip(_FIELDS, values, strict=True))


def _save(database: Database, merge: str, loans: Loans, survivor: int, details: dict[str, Any]) -> None:
    columns = ", ".join(f"{field} = :{field}" for field in _FIELDS)
    with database.writing() as connection:
        connection.execute(f"UPDATE trainees SET {columns} WHERE id = :id", details | {"id": survivor})
        connection.execute("UPDATE merges SET lent = ? WHERE id = ?", (msgspec.json.encode(loans).decode(), merge))
