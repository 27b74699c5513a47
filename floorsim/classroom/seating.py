"""Whose seat, and whose record, a joiner gets."""

import unicodedata
from itertools import count

from floorsim.classroom.protocol import RefusedError, Why
from floorsim.classroom.saved import Meeting, Seat
from floorsim.storage.store import Store
from floorsim.storage.trainees import LONGEST_NAME

MOST_SEATS = 250
REMOVED = "Your instructor has taken this seat out of the class."


def tidy(name: str) -> str:
    """Without control characters, which could upset a terminal. Raises RefusedError."""
    words = " ".join(unicodedata.normalize("NFC", name).split())
    words = " ".join("".join(x for x in words if x.isprintable() or x in "\u200c\u200d").split())
    if not 0 < len(words) <= LONGEST_NAME:
        raise RefusedError(Why.NAME, f"A name has from 1 to {LONGEST_NAME} characters.")
    return words


def number_for(name: str, seats: dict[int, Seat]) -> int:
    """A seat that the instructor has freed for this name, or else the next."""
    wanted = tidy(name).casefold()
    freed = [seat for seat in seats.values() if not (seat.key or seat.removed)]
    his = [seat for seat in freed if seat.name.casefold() == wanted]
    his = his or [seat for seat in freed if seat.name.casefold().startswith(f"{wanted} (")]
    return his[0].number if his else len(seats) + 1


def newcomer(store: Store, meeting: Meeting, seats: dict[int, Seat], name: str) -> Seat:
    """His work goes to the roster's trainee of that name if there is just one, who is not already here."""
    seated = [seat for seat in seats.values() if not seat.removed]
    if meeting.locked:
        raise RefusedError(Why.LOCKED, "Your instructor has closed this class to newcomers. Ask to be let in.")
    if len(seated) >= MOST_SEATS:
        raise RefusedError(Why.FULL, f"This class is full: it has {MOST_SEATS} seats.")
    name = tidy(name)
    listed = [each for each in store.trainees.all(local=False) if each.name.casefold() == name.casefold()]
    if len(listed) == 1 and all(seat.trainee != listed[0].id for seat in seated):
        trainee = listed[0]
    else:
        trainee = store.trainees.add(name, local=False)
    taken = {seat.name.casefold() for seat in seated}
    labels = (trainee.name + f" ({n})" * (n > 1) for n in count(1))
    return Seat(len(seats) + 1, trainee.id, next(label for label in labels if label.casefold() not in taken), "")
