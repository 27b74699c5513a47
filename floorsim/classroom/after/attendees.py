"""Who came to a class, and who was expected and did not."""

from datetime import datetime

from msgspec import Struct

from floorsim.classroom.room import saved
from floorsim.classroom.room.roll import Roll
from floorsim.classroom.room.saved import Meeting, Seat, SeatClaim
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, Trainees


class Attendee(Struct, frozen=True):
    trainee: Trainee
    present: bool
    joined: datetime | None = None
    seconds: float = 0  # for which the laptop was connected
    check: str = ""  # why the instructor should check who it was
    claims: Trainee | None = None  # the roster's line, while the claim on it is in doubt


def of_class(database: Database, meeting: Meeting) -> list[Attendee]:
    """Those who had a seat, and then the absent, each by name. A class that has ended keeps the list that it had."""
    roll, trainees, seats = Roll(database), Trainees(database), saved.seats(database, meeting)
    present: dict[int, Attendee] = {}
    for seat in sorted((each for each in seats if not each.removed), key=lambda each: each.seconds):
        if trainee := trainees.get(seat.trainee):  # of two seats of one trainee, the longer is kept
            claim = roll.waiting.get(trainee.id)
            line = claim.line if claim else None
            present[trainee.id] = Attendee(trainee, True, seat.joined, seat.seconds, _check(seat, roll), line)
    kept = [trainees.get(each) for each in saved.class_list(database, meeting)]
    seated = roll.lines_taken(seats)
    absent = {each.id: Attendee(each, False) for each in kept or roll.expected(seats) if each and each.id not in seated}
    return sorted((absent | present).values(), key=lambda each: (not each.present, each.trainee.name.casefold()))


def _check(seat: Seat, roll: Roll) -> str:
    match roll.unsettled(seat.trainee):
        case SeatClaim.APART:
            return "not confirmed"
        case SeatClaim.STRANGER:
            return "not on the roster"
    unconfirmed = seat.claim not in (SeatClaim.CONFIRMED, SeatClaim.APART)
    return "on a shared laptop" if seat.shares_with and unconfirmed else ""
