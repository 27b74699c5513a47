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
# The records that a class made for doubtful claims to a roster's name. No roster line matches one, unless kept apart.
_CLAIMANTS = """
    SELECT ifnull(f.trainee, s.trainee)
    FROM seats s LEFT JOIN filings f ON f.kind = 'seats' AND f.piece = class || ':' || number
    WHERE json_extract(state, '$.cause') IS NOT NULL AND ifnull(f.moved, '') = ''
    EXCEPT SELECT trainee FROM doubts WHERE apart
    EXCEPT SELECT other FROM doubts WHERE apart
"""


class Enrolment(Struct, frozen=True):
    """What a roster did to the class. Its fields are keys of the command line's JSON."""

    added: int
    known: int
    renamed: tuple[tuple[str, str], ...] = ()  # the old name and the new, where a CRD number or an address matched
    twice: tuple[str, ...] = ()  # added beside a namesake whom the roster does not list
    doubts: tuple[Doubt, ...] = ()

    def __str__(self) -> str:
        sentences = [f"Added {self.added:,} to the class."]
        if self.known:
            sentences.append(f"It already had {self.known:,} of them.")
        renamed = [f'"{old}" is now "{new}", who has the same CRD number or address.' for old, new in self.renamed]
        return " ".join([*sentences, *doubts.first_few(renamed), doubts.summary(self.doubts)]).strip()


def enrol(store: Store, people: Iterable[Person], addresses: Sequence[str] = ()) -> Enrolment:
    """Update the members whom a roster certainly lists, and add its other people. Nobody is removed.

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
                roster_lines.add(database, match.record, address)
                if _update_member(database, directory, match, person):
                    renamed.append((match.certain.name, person.name))
        for person, address, match in lines:
            if not match.certain:
                repeated = _same_as_earlier_line(directory, person, address)
                others = dict.fromkeys(other.id for other in (*repeated, *match.possible))
                newcomer = directory.add(person, address)
                roster_lines.add(database, newcomer.id, address)
                raised += [doubts.add(database, newcomer, directory.refresh(other)) for other in others]
                added += 1
    twice = {doubt.trainee.id: doubt.trainee.name for doubt in raised if _are_namesakes(doubt)}
    return Enrolment(added, len(listed) - added, tuple(renamed), tuple(twice.values()), tuple(raised))


def _are_namesakes(doubt: Doubt) -> bool:
    return names.reordered(names.spelling(doubt.trainee.name), names.spelling(doubt.other.name))


def _update_member(database: Database, directory: Directory, match: Match, person: Person) -> bool:
    """Save a roster's details, unless they are outdated ones, which only fill blanks. Says if the name changed."""
    assert match.certain is not None
    member = directory.refresh(match.certain.id)
    if match.outdated:
        corrections.fill_blanks(database, match, person, _REASON)
    else:
        corrections.save_details(database, member, _merged_details(details_of(member), person), _REASON)
    return not names.same(names.spelling(member.name), names.spelling(directory.refresh(member.id).name))


def _merged_details(known: Person, given: Person) -> Person:
    """The roster's details, except for its blanks and its poorer spellings of the same name or firm."""
    new = corrections.with_blanks_filled(given, known)
    if names.same(names.spelling(known.name), names.spelling(new.name)):
        new = structs.replace(new, name=names.fuller(known.name, new.name))
    if names.firm_key(known.firm) == names.firm_key(new.firm):
        new = structs.replace(new, firm=names.fuller(known.firm, new.firm))
    return new


def _same_as_earlier_line(directory: Directory, person: Person, address: str) -> list[Trainee]:
    """The trainee, if any, whom this line of a roster may repeat: by a CRD number, or with nothing to differ."""
    match, number = directory.match(person, address=address), crd_key(person.crd)
    if match.certain:
        return [match.certain]
    for other in match.possible:
        alike = exact_key(details_of(other)) == exact_key(person) and not directory.has_other_address(other.id, address)
        if alike or (number and crd_key(other.crd) == number):
            return [other]
    return []
