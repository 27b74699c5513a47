"""Adds a roster to the class."""

from collections.abc import Iterable

from msgspec import Struct

from floorsim.storage.database import Database
from floorsim.storage.people import corrections, doubts, names, pairing
from floorsim.storage.people.directory import Directory, Match, exact_key
from floorsim.storage.people.doubts import Doubt
from floorsim.storage.people.person import Person, details_of
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee, crd_key

_REASON = "As a roster gave them"


class Enrolment(Struct, frozen=True):
    added: int
    known: int
    renamed: tuple[tuple[str, str], ...] = ()  # from and to, where a CRD number showed a like name to be one person's
    twice: tuple[str, ...] = ()  # added beside a namesake whom the roster does not list
    doubts: tuple[Doubt, ...] = ()

    def __str__(self) -> str:
        sentences = [f"Added {self.added:,} to the class."]
        if self.known:
            sentences.append(f"It already had {self.known:,} of them.")
        renamed = [f'"{old}" is now "{new}", who has the same CRD number.' for old, new in self.renamed]
        return " ".join([*sentences, *doubts.first_few(renamed), doubts.summary(self.doubts)]).strip()


def enrol(store: Store, people: Iterable[Person]) -> Enrolment:
    """A roster's details replace those of a member who is certain. Anyone else is added, and nobody is removed."""
    database, listed = store.database, list(people)
    renamed, raised, added = list[tuple[str, str]](), list[Doubt](), 0
    with database.writing():
        directory = Directory(database)
        matches = pairing.pair(directory, listed)
        for person, match in zip(listed, matches, strict=True):
            if match.certain and _update(database, directory, match, person):
                renamed.append((match.certain.name, person.name))
        for person, match in zip(listed, matches, strict=True):
            if not match.certain:
                others = dict.fromkeys(other.id for other in (*_repeated(directory, person), *match.possible))
                newcomer = directory.add(person)
                raised += [doubts.note(database, newcomer, directory.refresh(other)) for other in others]
                added += 1
    twice = {doubt.trainee.id: doubt.trainee.name for doubt in raised if _namesakes(doubt)}
    return Enrolment(added, len(listed) - added, tuple(renamed), tuple(twice.values()), tuple(raised))


def _update(database: Database, directory: Directory, match: Match, person: Person) -> bool:
    """Says whether the member now has another name. Details that were merged away or corrected replace nothing."""
    assert match.certain is not None
    member = directory.refresh(match.certain.id)
    if match.outdated:
        corrections.complete(database, match, person, _REASON)
    else:
        corrections.change(database, member, corrections.completed(person, details_of(member)), _REASON)
    return not names.same(names.spelling(member.name), names.spelling(directory.refresh(member.id).name))


def _repeated(directory: Directory, person: Person) -> list[Trainee]:
    """Two lines of a roster are two people, unless they share a CRD number or nothing tells them apart."""
    match, number = directory.match(person), crd_key(person.crd)
    if match.certain:
        return [match.certain]
    for other in match.possible:
        if (number and crd_key(other.crd) == number) or exact_key(details_of(other)) == exact_key(person):
            return [other]
    return []


def _namesakes(doubt: Doubt) -> bool:
    return names.reordered(names.spelling(doubt.trainee.name), names.spelling(doubt.other.name))
