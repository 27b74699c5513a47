"""Claims on a line of the roster that wait for the instructor, who confirms one by merging its record into the line."""

from collections import Counter
from collections.abc import Collection

from floorsim.classroom.room import reports
from floorsim.classroom.room.roll import Roll, WaitingClaim
from floorsim.files.errors import InputError
from floorsim.records.identity import merges
from floorsim.storage.database import Database


def uncontested(waiting: Collection[WaitingClaim]) -> list[WaitingClaim]:
    """Returns the claims that may be confirmed all at once, sorted by name. The others must be checked singly."""
    rivals = Counter(claim.line.id for claim in waiting)
    plain = [claim for claim in waiting if rivals[claim.line.id] == 1 and not claim.suspect]
    return sorted(plain, key=lambda claim: claim.line.name.casefold())


def question(claims: Collection[WaitingClaim]) -> str:
    """Asks whether to confirm these claims. It names everyone, because the instructor vouches for each."""
    names = "; ".join(claim.line.name for claim in claims)
    return (
        f"Is each of these the person named? {names}. Their work then counts in their records, and their laptops are "
        'remembered. Each can be undone in "Who is who", under Merges.'
    )


def confirm(database: Database, claim: WaitingClaim, reason: str = "") -> str:
    """Merges a claim's record into its line, and returns a report. Raises InputError."""
    reason = reason.strip() or f"Confirmed a claim made in class ({claim.cause})."
    return merges.merge(database, claim.record, claim.line.id, reason)


def confirm_all(database: Database, shown: Collection[WaitingClaim]) -> str:
    """Confirms the claims shown, except any contested or settled since, and returns a report. Raises InputError."""
    with database.writing():
        claims = [claim for claim in uncontested(Roll(database).waiting.values()) if claim in shown]
        if not claims:
            raise InputError("", "No uncontested claim is waiting.")
        for claim in claims:
            confirm(database, claim)
    return f"Confirmed {reports.name_list([claim.line.name for claim in claims])}."
