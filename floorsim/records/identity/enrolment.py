"""Adds a roster to the class."""

from collections.abc import Iterable, Sequence

from msgspec import Struct, structs

from floorsim.records.identity import corrections, doubts, names, pairing, roster_lines
from floorsim.records.identity.directory import Directory, Match, exact_key
from floorsim.records.identity.doubts import Doubt
from floorsim.records.identity.person import Person, details_of
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, crd_key
from floorsim.study.store import Store

_REASON = "As a roster gave them"
# A record that a class made for a claim in doubt bears a line's name. No roster means it, unless it was kept apart.
_CLAIMANTS = """
    SELECT ifnull(f.trainee, s.trainee)
    FROM seats s LEFT JOIN filings f ON f.kind = 'seats' AND f.piece = class || ':' || number
    WHERE json_extract(state, '$.cause') IS NOT NULL AND ifnull(f.moved, '') = ''
    EXCEPT SELECT trainee FROM doubts WHERE apart
    EXCEPT SELECT other FROM doubts WHERE apart
"""


class Enrolment(Struct, frozen=True):
    added: int
    known: int
    renamed: tuple[
        tuple[str, str], ...
    ] = ()  # from and to, where a CRD number or an address showed a like name to be one person's
    twice: tuple[str, ...] = ()  # added beside a namesake whom the roster does not list
    doubts: tuple[Doubt, ...] = ()

    def __str__(self) -> str:
        sentences = [f"Added {self.added:,} to the class."]
        if self.known:
            sentences.append(f"It already had {self.known:,} of them.")
        renamed = [f'"{old}" is now "{new}", who has the same CRD number or address.' for old, new in self.renamed]
        return " ".join([*sentences, *doubts.first_few(renamed), doubts.summary(self.doubts)]).strip()


def enrol(store: Store, people: Iterable[Person], addresses: Sequence[str] = ()) -> Enrolment:
    """A roster's details replace those of a member who is certain. Anyone else is added, and nobody is removed.

    `addresses` has each person's e-mail address, if the roster gives any.
    """
    database, listed = store.database, list(people)
    digests = [roster_lines.digest(address) for address in addresses] or [""] * len(listed)
    renamed, raised, added = list[tuple[str, str]](), list[Doubt](), 0
    with database.writing():
        directory = Directory(database)
        matches = pairing.pair(directory, listed, digests, [record for (record,) in database.rows(_CLAIMANTS)])
        lines = list(zip(listed, digests, matches, strict=True))
        for person, address, match in lines:
            if match.certain:
                roster_lines.note(database, match.record, address)
                if _update(database, directory, match, person):
                    renamed.append((match.certain.name, person.name))
        for person, address, match in lines:
            if not match.certain:
                others = dict.fromkeys(other.id for other in (*_repeated(directory, person, address), *match.possible))
                newcomer = directory.add(person, address)
                roster_lines.note(database, newcomer.id, address)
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
        corrections.change(database, member, _updated(details_of(member), person), _REASON)
    return not names.same(names.spelling(member.name), names.spelling(directory.refresh(member.id).name))


def _updated(known: Person, given: Person) -> Person:
    """The roster's details, but for its blanks and its poorer spellings of the same name or firm."""
    new = corrections.completed(given, known)
    if names.same(names.spelling(known.name), names.spelling(new.name)):
        new = structs.replace(new, name=names.fuller(known.name, new.name))
    if names.firm_key(known.firm) == names.firm_key(new.firm):
        new = structs.replace(new, firm=names.fuller(known.firm, new.firm))
    return new


def _repeated(directory: Directory, person: Person, address: str) -> list[Trainee]:
    """Two lines of a roster are two people, unless they share a CRD number or nothing tells them apart."""
    match, number = directory.match(person, address=address), crd_key(person.crd)
    if match.certain:
        return [match.certain]
    for other in match.possible:
        alike = exact_key(details_of(other)) == exact_key(person) and not directory.has_other_address(other.id, address)
        if alike or (number and crd_key(other.crd) == number):
            return [other]
    return []


def _namesakes(doubt: Doubt) -> bool:
    return names.reordered(names.spelling(doubt.trainee.name), names.spelling(doubt.other.name))
