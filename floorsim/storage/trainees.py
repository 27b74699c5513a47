"""The people whose work a database holds."""

import unicodedata
from datetime import date

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.storage.database import Database

FIRST, UNNAMED = 1, "Trainee"  # every database begins with this one
LONGEST_NAME = 80


class Trainee(Struct, frozen=True):
    """One who is not `local` belongs to an instructor's class, and does not work on this machine."""

    id: int
    name: str
    crd: str = ""
    firm: str = ""
    local: bool = True
    exam_date: date | None = None
    daily_cap: int = 20
    cohort: str = ""

    @property
    def unnamed(self) -> bool:
        """The one with whom a database starts, until he gives his name."""
        return (self.id, self.name) == (FIRST, UNNAMED)


def crd_key(crd: str) -> str:
    """What two CRD numbers have in common if they are the same number."""
    return crd.lstrip("0")


def fuller_crd(old: str, new: str) -> str:
    """The new number, unless it is the old one with fewer zeros before it."""
    lost_zeros = crd_key(old) == crd_key(new) != "" and len(new) < len(old)
    return old if lost_zeros else new


class Trainees:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self, *, local: bool | None = None) -> list[Trainee]:
        everyone = sorted(
            self._read("survivor IS NULL AND NOT removed"), key=lambda trainee: (trainee.name.casefold(), trainee.id)
        )
        return [trainee for trainee in everyone if local in (None, trainee.local)]

    def get(self, trainee: int) -> Trainee | None:
        """The number of one who was merged finds the trainee who now holds the work. One who was removed is None."""
        condition = "NOT removed AND id = (SELECT ifnull(survivor, id) FROM trainees WHERE id = ?)"
        return next(iter(self._read(condition, trainee)), None)

    def named(self, trainee: int) -> Trainee:
        """As `get`, for a number that a user gave. Raises InputError if it is nobody's."""
        if found := self.get(trainee):
            return found
        raise InputError("", f"There is no trainee number {trainee}.")

    def add(self, name: str, crd: str = "", firm: str = "", cohort: str = "", *, local: bool = True) -> Trainee:
        """Raises InputError if the name will not do."""
        name = self._checked(Trainee(0, name, local=local))
        with self._database.writing() as connection:
            query = "INSERT INTO trainees (name, crd, firm, cohort, local) VALUES (?, ?, ?, ?, ?)"
            number = connection.execute(query, (name, crd, firm, cohort, local)).lastrowid or 0
        return Trainee(number, name, crd, firm, local, cohort=cohort)

    def save(self, trainee: Trainee) -> None:
        """A CRD number that has only lost its leading zeros does not replace the one that is saved."""
        saved = next(iter(self._read("id = ?", trainee.id)), None)
        exam = trainee.exam_date and trainee.exam_date.isoformat()
        values = (
            self._checked(trainee),
            fuller_crd(saved.crd, trainee.crd) if saved else trainee.crd,
            trainee.firm,
            exam,
            trainee.daily_cap,
            trainee.cohort,
            trainee.id,
        )
        with self._database.writing() as connection:
            columns = "name = ?, crd = ?, firm = ?, exam_date = ?, daily_cap = ?, cohort = ?"
            connection.execute(f"UPDATE trainees SET {columns} WHERE id = ?", values)

    def _checked(self, trainee: Trainee) -> str:
        """A class may hold two of one name, but those who share a machine choose by name alone."""
        name = " ".join(unicodedata.normalize("NFC", trainee.name).split())
        if not name or len(name) > LONGEST_NAME:
            raise InputError("", f"A name has from 1 to {LONGEST_NAME} characters.")
        others = (other for other in self.all(local=True) if other.id != trainee.id) if trainee.local else ()
        if any(other.name.casefold() == name.casefold() for other in others):
            raise InputError("", f'There is already a trainee called "{name}" on this machine.')
        return name

    def _read(self, condition: str, *values: object) -> list[Trainee]:
        query = f"SELECT id, name, crd, firm, local, exam_date, daily_cap, cohort FROM trainees WHERE {condition}"
        return [
            Trainee(number, name, crd, firm, bool(local), date.fromisoformat(exam) if exam else None, cap, cohort)
            for number, name, crd, firm, local, exam, cap, cohort in self._database.rows(query, values)
        ]
