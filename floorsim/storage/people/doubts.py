"""Pairs of trainees who may be one person, which wait until the instructor merges them or keeps them apart."""

from msgspec import Struct

from floorsim.storage import audit
from floorsim.storage.audit import AuditAction
from floorsim.storage.database import Database
from floorsim.storage.people import names
from floorsim.storage.people.person import described
from floorsim.storage.trainees import Trainee, Trainees, crd_key
from floorsim.training.documents import InputError

_BETWEEN_SURVIVORS = (
    "SELECT ifnull(a.survivor, a.id), ifnull(b.survivor, b.id), apart FROM doubts "
    "JOIN trainees a ON a.id = trainee JOIN trainees b ON b.id = other ORDER BY raised, trainee, other"
)


class Doubt(Struct, frozen=True):
    trainee: Trainee  # who was filed apart
    other: Trainee  # who was already here
    why: str

    def __str__(self) -> str:
        return f"{described(self.trainee)} may be {described(self.other)}: {self.why}."


def note(database: Database, trainee: Trainee, other: Trainee) -> Doubt:
    """Ask whether a newcomer is one who was already here. A pair that has been settled is not asked about again."""
    values = (trainee.id, other.id, database.clock.stamp())
    with database.writing() as connection:
        connection.execute("INSERT INTO doubts VALUES (?, ?, ?, 0) ON CONFLICT DO NOTHING", values)
    return Doubt(trainee, other, _why(trainee, other))


def waiting(database: Database) -> list[Doubt]:
    """The earliest first."""
    rows, trainees = database.rows(_BETWEEN_SURVIVORS), Trainees(database)
    passed_over = {frozenset((one, other)) for one, other, apart in rows if apart}
    found = []
    for one, other, _ in rows:
        pair = frozenset((one, other))
        if one == other or pair in passed_over:
            continue
        passed_over.add(pair)
        newcomer, member = trainees.get(one), trainees.get(other)
        if newcomer and member:
            found.append(Doubt(newcomer, member, _why(newcomer, member)))
    return found


def keep_apart(database: Database, trainee: int, other: int, reason: str = "") -> None:
    """Remember that two trainees are different people. Raises InputError."""
    reason = audit.checked_reason(reason) if reason else ""
    with database.writing() as connection:
        one, two = Trainees(database).named(trainee), Trainees(database).named(other)
        if one.id == two.id:
            raise InputError("", f"Both are the record of {one.name}. To part a merged record, undo the merge.")
        values = (one.id, two.id, database.clock.stamp())
        connection.execute("INSERT INTO doubts VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE SET apart = 1", values)
        words = f"{described(one)} and {described(two)} are different people."
        audit.append(database, AuditAction.KEEP_APART, words, trainee=one.id, also=two.id, reason=reason)


def reminder(count: int) -> str:
    """Where to settle the doubts that an import has raised."""
    doubts = "this doubt" if count == 1 else f"these {count:,} doubts"
    return f'Settle {doubts} under "Who is who" in the gradebook, or with "floorsim people doubts".'


def _why(one: Trainee, other: Trainee) -> str:
    ours, theirs = names.spelling(one.name), names.spelling(other.name)
    if names.same(ours, theirs):
        found = "the same name"
    elif ours.words != theirs.words and names.reordered(ours, theirs):
        found = "the same words in another order"
    elif names.alike(ours, theirs):
        found = "a similar name"
    else:
        found = "another name"
    numbers = crd_key(one.crd), crd_key(other.crd)
    firms = names.firm_key(one.firm), names.firm_key(other.firm)
    if all(numbers):
        return f"{found}, with {'the same' if numbers[0] == numbers[1] else 'another'} CRD number"
    if all(firms):
        return f"{found}, at {'the same' if firms[0] == firms[1] else 'another'} firm"
    return found
