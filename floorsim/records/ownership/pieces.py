"""The pieces in which work changes hands: an attempt, an exam, a submission, or a seat in a class."""

from enum import StrEnum
from typing import NamedTuple

from floorsim.storage.database import Database


class PieceKind(StrEnum):
    """A kind of piece. Each value names its table, and a kind that holds others is listed before them."""

    SEAT = "seats"
    ASSIGNMENT = "takings"
    EXAM = "sittings"
    ATTEMPT = "attempts"


class WorkPiece(NamedTuple):
    kind: PieceKind
    id: str  # of a seat, its class's id and its number, with a colon between

    @classmethod
    def seat(cls, class_id: str, number: int) -> "WorkPiece":
        return cls(PieceKind.SEAT, f"{class_id}:{number}")

    @property
    def condition(self) -> tuple[str, list[str]]:
        """The SQL that finds its row, and the values for it."""
        if self.kind is PieceKind.SEAT:
            class_id, _, number = self.id.rpartition(":")
            return "class = ? AND number = ?", [class_id, number]
        return "id = ?", [self.id]


# The id of a submission's task is the submission's id, a hyphen and a number. BETWEEN finds those through the index.
_PARTS = {
    PieceKind.SEAT: (
        "SELECT 'attempts', json_extract(m.value, '$.attempt') FROM rounds r "
        "JOIN papers p ON p.round = r.id AND p.seat = ?2, json_each(p.state, '$.marks') m WHERE r.class = ?1"
    ),
    PieceKind.ASSIGNMENT: (
        "SELECT 'sittings', id FROM sittings WHERE id = ?1 "
        "UNION ALL SELECT 'attempts', id FROM attempts WHERE id BETWEEN ?1 || '-' AND ?1 || '-~'"
    ),
    PieceKind.EXAM: "SELECT 'attempts', id FROM attempts WHERE sitting = ?1",
}


def owner(database: Database, piece: WorkPiece) -> int | None:
    """The id of the trainee who has a piece. None if there is no such piece."""
    condition, values = piece.condition
    rows = database.rows(f"SELECT trainee FROM {piece.kind} WHERE {condition}", values)
    return int(rows[0][0]) if rows else None


def parts(database: Database, piece: WorkPiece) -> list[WorkPiece]:
    """The pieces that a piece holds, which always have the same owner."""
    if piece.kind is PieceKind.ATTEMPT:
        return []
    _, values = piece.condition
    return [WorkPiece(PieceKind(kind), name) for kind, name in database.rows(_PARTS[piece.kind], values)]


def of_trainee(database: Database, trainee: int) -> list[WorkPiece]:
    """All of a trainee's work, without the parts of other pieces."""
    found, held = list[WorkPiece](), set[WorkPiece]()
    for kind in PieceKind:
        key = "class || ':' || number" if kind is PieceKind.SEAT else "id"
        for (name,) in database.rows(f"SELECT {key} FROM {kind} WHERE trainee = ?", [trainee]):
            piece = WorkPiece(kind, name)
            if piece not in held:
                found.append(piece)
                held.update(parts(database, piece))
    return found


def has_any(database: Database, trainee: int) -> bool:
    return any(database.rows(f"SELECT 1 FROM {kind} WHERE trainee = ? LIMIT 1", [trainee]) for kind in PieceKind)
