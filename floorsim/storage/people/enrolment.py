"""Who is in the class: finds the trainee whom a roster or a result names, or adds him."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from msgspec import Struct, structs

from floorsim.storage.people.person import Person
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee
from floorsim.training.documents import InputError


class Enrolment(Struct, frozen=True):
    added: int
    known: int
    renamed: tuple[tuple[str, str], ...] = ()  # from and to, where a CRD number was taken for the same person's
    twice: tuple[str, ...] = ()  # added beside a namesake whom the roster does not list

    def __str__(self) -> str:
        known = f" It already had {self.known:,} of them." * bool(self.known)
        renamed = (f' "{old}" is now "{new}", who has the same CRD number.' for old, new in self.renamed)
        twice = (f' "{name}" is now listed twice; if that is one person, merge them.' for name in self.twice)
        return "".join((f"Added {self.added:,} to the class.{known}", *renamed, *twice))


def find(person: Person, members: Iterable[Trainee]) -> Trainee | None:
    """By CRD number and part of the name, since a digit may be mistyped; or by a name that only one can have."""
    members = list(members)
    named = [each for each in members if _same_name(each.name, person.name)]
    if found := next((each for each in named if _same_number(each, person)), None):
        return found
    numbered = (x for x in members if _same_number(x, person) and _words(x.name) & _words(person.name))
    if not any(each.crd for each in named) and (found := next(numbered, None)):  # or it may be a relative's number
        return found
    named = [each for each in named if not (person.crd.lstrip("0") and each.crd)]
    if len(named) == 1:
        return named[0]
    named = [each for each in named if each.firm.casefold() == person.firm.casefold()]
    return next((each for each in named if not each.crd or (person.firm and len(named) == 1)), None)


def returner(store: Store, person: Person) -> Trainee | None:
    """Whose a result is. Failing the roster, it joins any others with those very details, as after a merge."""
    if found := find(person, store.trainees.all(local=False)):
        return found
    query = "SELECT DISTINCT trainee FROM takings WHERE returned AND (name, crd, firm) = (?, ?, ?)"
    earlier = store.database.rows(query, (person.name, person.crd, person.firm))
    return store.trainees.get(earlier[0][0]) if len(earlier) == 1 else None


def lookalike(store: Store, person: Person) -> Trainee | None:
    """One whom a stranger may be. Only the instructor can tell a slip from a father and son."""
    members = store.trainees.all(local=False)
    numbered = (each for each in members if _same_number(each, person))
    return next(numbered, None) or next((each for each in members if alike(each.name, person.name)), None)


def alike(one: str, other: str) -> bool:
    """Whether two names differ by no more than words that one leaves out."""
    return _same_name(one, other) or _words(one) <= _words(other) or _words(other) <= _words(one)


def add(store: Store, person: Person) -> int:
    return store.trainees.add(person.name, person.crd, person.firm, local=False).id


def complete(store: Store, member: Trainee, known: Person | Trainee) -> int:
    """Fill the gaps in his details."""
    store.trainees.save(structs.replace(member, crd=member.crd or known.crd, firm=member.firm or known.firm))
    return member.id


def enrol(store: Store, people: Iterable[Person]) -> Enrolment:
    """A roster's spelling, CRD number and firm replace what was known. Nobody is removed."""
    unclaimed, added, known, renamed = store.trainees.all(local=False), list[str](), 0, list[tuple[str, str]]()
    with store.database.writing():
        for person in sorted(people, key=lambda each: not each.crd):
            if found := find(person, unclaimed):
                unclaimed.remove(found)
                complete(store, structs.replace(found, **structs.asdict(person)), found)
                renamed += [(found.name, person.name)] * (not alike(found.name, person.name))
                known += 1
            else:
                add(store, person)
                added.append(person.name)
    left = {_words(each.name) for each in unclaimed}
    return Enrolment(len(added), known, tuple(renamed), tuple(name for name in added if _words(name) in left))


def merge(store: Store, twin: int, into: int) -> None:
    """Two members of the class are one person: the twin's work becomes the other's, and the twin goes."""
    with store.database.writing() as connection:
        complete(store, store.of(into).trainee, store.of(twin).trainee)
        connection.execute("DELETE FROM cards WHERE trainee = ?", [twin])  # a review schedule, of no use here
        for table in _tables_of_work(store):
            connection.execute(f"UPDATE {table} SET trainee = ? WHERE trainee = ?", (into, twin))
        connection.execute("DELETE FROM trainees WHERE id = ?", [twin])


def remove(store: Store, member: Trainee) -> None:
    """One who was listed by mistake. Raises InputError if anything is recorded of him."""
    with store.database.writing() as connection:
        queries = (f"SELECT 1 FROM {table} WHERE trainee = ? LIMIT 1" for table in _tables_of_work(store))
        if member.local or any(store.database.rows(query, [member.id]) for query in queries):
            raise InputError("", f"{member.name} has work or a seat in a class on record, and so stays.")
        connection.execute("DELETE FROM trainees WHERE id = ?", [member.id])


def _tables_of_work(store: Store) -> list[str]:
    query = "SELECT m.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE c.name = 'trainee' AND m.type = ?"
    return [table for (table,) in store.database.rows(query, ["table"])]


def _same_number(member: Trainee, person: Person) -> bool:
    return member.crd.lstrip("0") == person.crd.lstrip("0") != ""


def _same_name(one: str, other: str) -> bool:
    """Whatever the order of its words, or else the spaces between them."""
    return _words(one) == _words(other) or "".join(_spelt(one)) == "".join(_spelt(other))


@lru_cache(maxsize=20_000)
def _words(name: str) -> frozenset[str]:
    return frozenset(_spelt(name))


@lru_cache(maxsize=20_000)
def _spelt(name: str) -> tuple[str, ...]:
    """Its words, whatever their case and accents."""
    plain = "".join(x for x in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(x))
    return tuple(re.findall(r"\w+", re.sub("['’]", "", plain)) or [plain])
