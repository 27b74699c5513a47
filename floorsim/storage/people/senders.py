"""Whose a result file is."""

from typing import NamedTuple

from floorsim.storage.database import Database
from floorsim.storage.people import corrections, doubts, filing, names
from floorsim.storage.people.directory import Directory, Match, exact_key
from floorsim.storage.people.doubts import Doubt
from floorsim.storage.people.person import Person, details_of
from floorsim.storage.people.pieces import Piece, PieceKind
from floorsim.storage.trainees import Trainee, Trainees

_REASON = "As a result file gave them"


class Sender(NamedTuple):
    trainee: Trainee
    added: bool = False
    doubts: tuple[Doubt, ...] = ()
    has_namesake: bool = False  # who fits the file's details too


def identify(database: Database, directory: Directory, person: Person, assignment: str, taking: str) -> Sender:
    """Find or add the sender of a result, which is then to be saved in the same transaction."""
    match = directory.match(person)
    if match.certain:
        corrections.complete(database, match, person, _REASON)
        if match.record != match.certain.id:  # if that merge is undone, this result goes with the name that it bears
            filing.claim(database, Piece(PieceKind.ASSIGNMENT, taking), match.record)
        return Sender(directory.refresh(match.certain.id))
    if sender := _as_before(database, match, person, assignment):
        return sender
    newcomer = directory.add(person)
    return Sender(newcomer, True, tuple(doubts.note(database, newcomer, other) for other in match.possible))


def _as_before(database: Database, match: Match, person: Person, assignment: str) -> Sender | None:
    """The one trainee who holds every earlier result with these very details, none of them for this assignment.

    If namesakes fit the details too, only a record that has no other details takes the result.
    """
    query = "SELECT trainee, assignment FROM takings WHERE returned AND (name, crd, firm) = (?, ?, ?)"
    earlier = database.rows(query, (person.name, person.crd, person.firm))
    if len({trainee for trainee, _ in earlier}) != 1:
        return None
    holder, name = Trainees(database).named(earlier[0][0]), names.spelling(person.name)
    if not any(other.id != holder.id and names.same(names.spelling(other.name), name) for other in match.possible):
        return Sender(holder)
    if exact_key(details_of(holder)) == exact_key(person) and (holder.id, assignment) not in earlier:
        return Sender(holder, has_namesake=True)
    return None
