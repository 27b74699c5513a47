"""While an exam is open on this machine, under any profile, its rulebook, lessons and keys are shut."""

from datetime import datetime, timedelta
from typing import TYPE_CHECKING

import msgspec
from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.sim.journal.modes import Mode
from floorsim.study.runs import sitting_list
from floorsim.study.runs.sitting_list import SittingRow
from floorsim.study.store import Store

if TYPE_CHECKING:
    from floorsim.study.attempts import Attempt

_CLASS_EXAM = "class exam"  # a setting, because an exam's work is all on the host
_UNTIMED = timedelta(hours=1)  # for which a class exam with no clock keeps the book shut on a laptop that has left
_LEEWAY = timedelta(minutes=15)  # for pauses, and for time granted back


class ClassSeat(Struct, frozen=True):
    """This laptop's seat in a class. With no `number`, it stands for the whole class."""

    host: str  # its address
    meeting: str  # anything that differs from one class to the next
    number: int | None = None

    def ends_with(self, other: "ClassSeat") -> bool:
        """Whether the end of the other seat's exam ends this one's. A host that has a new class has ended the last."""
        if self.meeting == other.meeting:
            return other.number in (None, self.number)
        return self.host == other.host


class _ClassExam(Struct, frozen=True):
    seat: ClassSeat
    until: datetime
    format: int = 1

    def is_near(self, seat: ClassSeat, until: datetime) -> bool:
        return seat == self.seat and abs(until - self.until) < timedelta(minutes=1)


def _open_exam(store: Store) -> SittingRow | None:
    """An exam on this machine that can still be answered. The trainee's own comes before another profile's."""
    unscored = sitting_list.unscored(store.database)
    found = [each for each in unscored if _is_open(store, each) and _is_sat_here(store, each)]
    return min(found, key=lambda each: each.trainee != store.who, default=None)


def is_open_exam(store: Store, sitting: str) -> bool:
    found = sitting_list.find(store.database, sitting)
    return found is not None and _is_open(store, found)


def why_shut(store: Store) -> str:
    """Why the book is shut, and what will open it. Empty if it is open."""
    shut = "so the rulebook, the lessons and all answers are shut"
    if exam := _open_exam(store):
        title = f'"{exam.title}"' if exam.title else "A mock exam"
        if exam.trainee == store.who:
            return f"{title} is open, {shut} until you hand it in."
        return f"{title} is open under the name {store.of(exam.trainee).trainee.name}, {shut} until it is handed in."
    if until := class_exam_until(store):
        return (
            f"An exam is open in your class, {shut}. Join the class again to hand it in. "
            f"If the class is over, they open at {until.astimezone():%H:%M}."
        )
    return ""


def check(store: Store) -> None:
    """Raises InputError if the book is shut."""
    if why := why_shut(store):
        raise InputError("", why)


def check_attempt(store: Store, attempt: "Attempt") -> None:
    """Raises InputError if opening the attempt outside its own run could show an answer that is held back."""
    check(store)
    if attempt.heading.sitting and holds_back(store, attempt.heading.sitting):
        raise InputError("", "The answers to that exam are held back until the instructor's release code is entered.")


def check_unfinished(store: Store, attempt_id: str) -> None:
    """Raises InputError if an unfinished drill's debrief must stay shut, as while it can be resumed for a rating."""
    check(store)
    rated = store.database.rows("SELECT trainee FROM attempts WHERE id = ? AND skill != ''", [attempt_id])
    if any(store.of(trainee).trainee.local for (trainee,) in rated):
        raise InputError("", "That rated drill can still be resumed here, so its debrief is shut until it is finished.")


def holds_back(store: Store, submission_id: str) -> bool:
    """Whether the answers in a submission of an assignment may not be shown.

    A result that was returned to a machine that has the release code is shown even before the release.
    """
    query = (
        "SELECT 1 FROM takings t JOIN assignments a ON a.id = t.assignment WHERE t.id = ? "
        "AND json_extract(a.content, '$.lock') != '' AND NOT released AND NOT (t.returned AND release_code != '')"
    )
    return bool(store.database.rows(query, [submission_id]))


def note_class_exam(store: Store, seat: ClassSeat, seconds_left: float | None) -> None:
    """Keep the book shut for as long as a class's exam can last, even if this laptop leaves the class."""
    lasts = _UNTIMED if seconds_left is None else timedelta(seconds=seconds_left) + _LEEWAY
    until = store.database.clock.now() + lasts
    exam = _class_exam(store)
    if exam is None or (exam.seat.ends_with(seat) and not exam.is_near(seat, until)):
        store.choose(_CLASS_EXAM, msgspec.json.encode(_ClassExam(seat, until)).decode())


def forget_class_exam(store: Store, seat: ClassSeat) -> None:
    """Open the book, because the seat has no exam open. It stays shut if the exam is another seat's."""
    if (exam := _class_exam(store)) and exam.seat.ends_with(seat):
        store.choose(_CLASS_EXAM, "")


def class_exam_until(store: Store) -> datetime | None:
    exam = _class_exam(store)
    return exam.until if exam else None


def _class_exam(store: Store) -> _ClassExam | None:
    text = store.setting(_CLASS_EXAM, "")
    exam = msgspec.json.decode(text, type=_ClassExam) if text else None
    return exam if exam and exam.until > store.database.clock.now() else None


def _is_sat_here(store: Store, sitting: SittingRow) -> bool:
    """False for an exam that only passed through an import, or whose trainee does not work on this machine."""
    return not sitting.state.imported and store.of(sitting.trainee).trainee.local


def _is_open(store: Store, sitting: SittingRow) -> bool:
    state = sitting.state
    if state.mode is not Mode.EXAM or state.handed_in:
        return False
    return not state.plan.minutes or sitting_list.used_by_now(state, store.database) < 60 * state.plan.minutes
