"""The pits and the planned rounds of a class that was never ended, and that a new class is about to replace."""

import logging

from floorsim.classroom.room import saved
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.room.plan import left_open
from floorsim.storage.disk.faults import StorageError
from floorsim.study.store import Store

_LOG = logging.getLogger(__name__)


def close_rounds(store: Store) -> None:
    """Grades them as they stood, since until then nobody's part is in the records."""
    try:
        meeting = saved.unfinished(store.database)
        if meeting is None:
            return
        pushed = saved.current_round(store.database, meeting)
        planned = meeting.plan.rounds.values() if meeting.plan else ()
        if pushed and (pushed.terms.pit or pushed.id in planned) and not pushed.terms.closed:
            Room(store, meeting, lambda _seats: None).close()
        with store.database.writing():
            left_open.close_all(store.database, meeting)
    except StorageError as error:  # a new class is the way out of one that cannot be read
        _LOG.warning("The last class's open rounds could not be graded: %s", error)
