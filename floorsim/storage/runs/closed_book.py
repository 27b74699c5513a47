"""While an exam is open on this machine, under any profile, its rulebook, lessons and keys are shut."""

from datetime import datetime, timedelta

from floorsim.storage import sittings
from floorsim.storage.assignments import release
from floorsim.storage.attempts import Attempt
from floorsim.storage.clock import stamp
from floorsim.storage.sittings import Past
from floorsim.storage.store import Store
from floorsim.training.documents import InputError
from floorsim.training.journal import Mode

# Settings, because a seat's work is all on the host.
_CLASS_EXAM, _ITS_CLASS = "class exam until", "class exam of"
_UNTIMED = timedelta(hours=3)  # for which a class exam with no clock keeps the book shut on a laptop that has left
_LEEWAY = timedelta(minutes=15)  # for pauses, and for time granted back


def open_exam(store: Store) -> Past | None:
    """An exam on this machine that can still be answered; the trainee's own before another's."""
    found = [each for each in sittings.unscored(store.database) if _is_open(store, each)]
    return min(found, key=lambda each: each.trainee != store.who, default=None)


def is_open_exam(store: Store, sitting: str) -> bool:
    found = sittings.find(store.database, sitting)
    return found is not None and _is_open(store, found)


def reason(store: Store) -> str:
    """Why the book is shut, and what will open it; or nothing, if it is open."""
    shut = "so the rulebook, the lessons and all answers are shut"
    if exam := open_exam(store):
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
    if why := reason(store):
        raise InputError("", why)


def check_attempt(store: Store, attempt: Attempt) -> None:
    """Raises InputError if opening the attempt outside its own run could show an answer that is held back."""
    check(store)
    if attempt.heading.sitting and release.holds_back(store, attempt.heading.sitting):
        raise InputError("", "The answers to that exam are held back until the instructor's release code is entered.")


def note_class_exam(store: Store, seat: str, seconds_left: float | None) -> None:
    """Keep the book shut for as long as a class's exam can last, even if this laptop leaves the class."""
    lasts = _UNTIMED if seconds_left is None else timedelta(seconds=seconds_left) + _LEEWAY
    until, noted = store.database.clock.now() + lasts, class_exam_until(store)
    if noted and store.setting(_ITS_CLASS, "") != seat:
        return  # joining another class must not shorten it
    if noted is None or abs(until - noted) > timedelta(minutes=1):
        store.choose(_ITS_CLASS, seat)
        store.choose(_CLASS_EXAM, stamp(until))


def forget_class_exam(store: Store, seat: str) -> None:
    """Only for the `seat` that was sitting it."""
    if store.setting(_CLASS_EXAM, "") and store.setting(_ITS_CLASS, "") == seat:
        store.choose(_CLASS_EXAM, "")


def class_exam_until(store: Store) -> datetime | None:
    noted = store.setting(_CLASS_EXAM, "")
    return datetime.fromisoformat(noted) if noted > store.database.clock.stamp() else None


def _is_open(store: Store, sitting: Past) -> bool:
    state = sitting.state
    if state.mode is not Mode.EXAM or state.handed_in:
        return False
    return not state.plan.minutes or sittings.used_by_now(state, store.database) < 60 * state.plan.minutes
