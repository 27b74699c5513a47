"""The people in a class's pit who get no result, because the pit gave them nothing on which to be marked."""

from floorsim.pit.grading import clerk_grade, official_grade
from floorsim.pit.places import PitRole
from floorsim.pit.record import PitRecord

_NOT_A_FAIL = "so there is nothing to mark. You have no result for this pit, and it does not count against you."


def why(record: PitRecord, who: str) -> str:
    """Why the person at a place in a closed pit has no result, or nothing if he is due one."""
    if not record.took_part(who):
        return "The pit closed before you could take part. You have no result, and it does not count against you."
    role = record.roles[who]
    if role is PitRole.OFFICIAL and official_grade.had_nothing_to_do(record):
        return f"No protest came to you for a ruling and no call was needed, {_NOT_A_FAIL}"
    if role is PitRole.CLERK and not _had_a_client(record, who):
        return f"No client had to wait for you before the work ended, {_NOT_A_FAIL}"
    if record.clerk_of(who) and not _had_a_ticket(record, who):
        return f"Your clerk handed you no ticket, {_NOT_A_FAIL}"
    return ""


def _had_a_client(record: PitRecord, clerk: str) -> bool:
    graded = clerk_grade.grade(record, record.history_of(clerk), clerk)
    return not graded.cut_short


def _had_a_ticket(record: PitRecord, broker: str) -> bool:
    """Or a client who waits for a market. One who has finished with orders still to come is marked on that."""
    floor = record.history_of(broker).head.floor
    return bool(floor.broker.tickets or floor.broker.papers) or floor.finished
