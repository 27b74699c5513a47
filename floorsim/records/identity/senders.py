"""Decides which trainee sent a result file."""

from typing import NamedTuple

from floorsim.records.identity import doubts, names
from floorsim.records.identity.directory import Directory, Match, exact_key
from floorsim.records.identity.doubts import Doubt
from floorsim.records.identity.person import Person, details_of
from floorsim.records.ownership import filing
from floorsim.records.ownership.pieces import PieceKind, WorkPiece
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, Trainees, crd_key


class Sender(NamedTuple):
    trainee: Trainee
    added: bool = False
    doubts: tuple[Doubt, ...] = ()
    has_namesake: bool = False  # another member has the same name, and could also be the sender


def identify(database: Database, directory: Directory, person: Person, assignment: str, submission_id: str) -> Sender:
    """Find or add the sender of a result, which is then to be saved in the same transaction.

    What a trainee typed changes no detail of a member.
    """
    match = directory.match(person)
    if match.certain and not match.outdated and _contradicts_earlier_results(database, match.certain, person):
        match = Match(possible=(match.certain,))
    if match.certain:
        if match.record != match.certain.id:  # so that undoing the merge returns the result to its own name
            filing.claim(database, WorkPiece(PieceKind.ASSIGNMENT, submission_id), match.record)
        return Sender(directory.refresh(match.certain.id))
    if sender := _sender_of_earlier_results(database, match, person, assignment):
        return sender
    newcomer = directory.add(person)
    return Sender(newcomer, True, tuple(doubts.add(database, newcomer, other) for other in match.possible))


def _contradicts_earlier_results(database: Database, member: Trainee, person: Person) -> bool:
    """Whether the member's record lacks a CRD number or a firm, and the results in it all give another."""
    earlier = database.rows("SELECT crd, firm FROM takings WHERE trainee = ? AND returned", [member.id])
    numbers = {crd_key(crd) for crd, _ in earlier if crd}
    if person.crd and (member.crd or numbers):
        return not member.crd and crd_key(person.crd) not in numbers
    firms = {names.firm_key(firm) for _, firm in earlier if firm}
    return bool(person.firm and firms) and not member.firm and names.firm_key(person.firm) not in firms


def _sender_of_earlier_results(database: Database, match: Match, person: Person, assignment: str) -> Sender | None:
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
