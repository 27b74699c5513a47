"""Who is in the class: finds the trainee whom a roster or a result names, or adds him."""

import re
import sqlite3
import unicodedata
from collections.abc import Iterable

from msgspec import Struct, structs

from floorsim.storage.gradebook.roster import Person
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee


class Enrolment(Struct, frozen=True):
    added: int
    known: int

    def __str__(self) -> str:
        return f"Added {self.added:,} to the class; it already had {self.known:,} of them."


def find(person: Person, members: Iterable[Trainee]) -> Trainee | None:
    """By CRD number and part of the name, since a digit may be mistyped; or by a name that only one can have."""
    words, number, members = _words(person.name), person.crd.lstrip("0"), list(members)
    numbered = [each for each in members if number and each.crd.lstrip("0") == number and words & _words(each.name)]
    named = [each for each in numbered or members if _words(each.name) == words]
    if numbered:
        return (named or numbered)[0]
    named = [each for each in named if not (number and each.crd)]
    if len(named) == 1:
        return named[0]
    named = [each for each in named if each.firm.casefold() == person.firm.casefold()]
    return next((each for each in named if not each.crd or (person.firm and len(named) == 1)), None)


def add(connection: sqlite3.Connection, person: Person) -> int:
    query = "INSERT INTO trainees (name, crd, firm, local) VALUES (?, ?, ?, 0)"
    return connection.execute(query, structs.astuple(person)).lastrowid or 0


def complete(connection: sqlite3.Connection, member: Trainee, person: Person) -> int:
    """What he says of himself fills the gaps in what is known."""
    values = (member.crd or person.crd, member.firm or person.firm, member.id)
    connection.execute("UPDATE trainees SET crd = ?, firm = ? WHERE id = ?", values)
    return member.id


def enrol(store: Store, people: Iterable[Person]) -> Enrolment:
    """A roster's spelling, CRD number and firm replace what was known. Nobody is removed."""
    unclaimed, added, known = store.trainees.all(local=False), 0, 0
    with store.database.writing() as connection:
        for person in sorted(people, key=lambda each: not each.crd):
            if found := find(person, unclaimed):
                unclaimed.remove(found)
                values = (person.name, person.crd or found.crd, person.firm or found.firm, found.id)
                connection.execute("UPDATE trainees SET name = ?, crd = ?, firm = ? WHERE id = ?", values)
                known += 1
            else:
                add(connection, person)
                added += 1
    return Enrolment(added, known)


def merge(store: Store, twin: int, into: int) -> None:
    """Two members of the class are one person: the twin's work becomes the other's, and the twin goes."""
    with store.database.writing() as connection:
        columns = "SELECT m.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE c.name = 'trainee'"
        connection.execute("DELETE FROM cards WHERE trainee = ?", [twin])  # a review schedule, of no use here
        for (table,) in connection.execute(f"{columns} AND m.type = 'table'").fetchall():
            connection.execute(f"UPDATE {table} SET trainee = ? WHERE trainee = ?", (into, twin))
        connection.execute("DELETE FROM trainees WHERE id = ?", [twin])


def _words(name: str) -> frozenset[str]:
    """Whatever their case, accents and order."""
    plain = "".join(x for x in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(x))
    words = re.findall(r"\w+", re.sub("['’]", "", plain))
    return frozenset(words or [plain])
