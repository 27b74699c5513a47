"""An Exam-mode assignment's keys are held back until the instructor gives out its release code.

The assignment file holds only a digest of the code. The code stays on the machine that set it.
"""

import re
import secrets
from hashlib import scrypt

from floorsim.files.errors import InputError
from floorsim.records.assignments.files import Assignment
from floorsim.storage import audit
from floorsim.storage.audit import AuditAction
from floorsim.study.runs import closed_book, sitting_list
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store

_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # none that is easily taken for another
_LENGTH = 8


def new_code() -> str:
    return _with_hyphen("".join(secrets.choice(_LETTERS) for _ in range(_LENGTH)))


def digest(code: str, seed: int) -> str:
    """The hash of a release code. It is slow to work out, so that the code cannot be found by trying them all."""
    return scrypt(code.encode(), salt=f"floorsim release {seed}".encode(), n=2**14, r=8, p=1, dklen=16).hex()


def stored_code(store: Store, assignment: Assignment) -> str:
    """The release code, if the assignment was set on this machine or the code has been entered here; else empty."""
    rows = store.database.rows("SELECT release_code FROM assignments WHERE id = ?", [assignment.id])
    return str(rows[0][0]) if rows else ""


def is_withheld(store: Store, assignment: Assignment) -> bool:
    """Whether a trainee who sits the assignment on this machine is shown no grade or answer."""
    released = store.database.rows("SELECT 1 FROM assignments WHERE id = ? AND released", [assignment.id])
    return bool(assignment.lock) and not released


def check_collector(store: Store, assignment: Assignment) -> None:
    """Raises InputError if this machine lacks an exam's code. Or else a trainee could grade a go before it counts."""
    if assignment.lock and not stored_code(store, assignment):
        raise InputError("", "That exam was set on another machine, so its results wait here for its release code.")


def give_out(store: Store, assignment: Assignment) -> str:
    """Release the keys, as the instructor. Returns the code to tell the trainees. Raises InputError."""
    title = assignment.playlist.title
    if not assignment.lock:
        raise InputError("", f'"{title}" holds no keys back: each task is explained once it is graded.')
    if not (code := stored_code(store, assignment)):
        raise InputError("", f'"{title}" was set on another machine, which has its release code.')
    with store.database.writing():
        if is_withheld(store, assignment):
            audit.append(store.database, AuditAction.RELEASE, f'Released the keys of "{title}".', subject=assignment.id)
        enter_code(store, assignment, code)
    return code


def enter_code(store: Store, assignment: Assignment, typed: str) -> None:
    """Release the keys on this machine with a typed code, and grade what was handed in here. Raises InputError."""
    code = _with_hyphen(re.sub(r"[\W_]", "", typed[:100]).upper())
    if digest(code, assignment.seed) != assignment.lock:
        raise InputError("", "That is not this assignment's release code. Compare it with your instructor's.")
    with store.database.writing() as connection:
        query = "UPDATE assignments SET release_code = ?, released = 1 WHERE id = ?"
        connection.execute(query, (code, assignment.id))
        grade_released(store)


def grade_released(store: Store) -> None:
    """Grade each sitting here whose keys are no longer held back."""
    for each in sitting_list.unscored(store.database):
        if each.state.withheld and not closed_book.holds_back(store, each.id):
            sitting = Sitting(store, each.id)
            sitting.change(withheld=False)
            if sitting.place.handed_in:
                sitting.hand_in()


def _with_hyphen(letters: str) -> str:
    return f"{letters[:4]}-{letters[4:]}"
