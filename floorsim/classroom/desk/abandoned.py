"""The pits of a class that was never ended, and that a new class is about to replace."""

import logging

from floorsim.classroom.room import saved
from floorsim.classroom.room.class_room import Room
from floorsim.storage.disk.faults import StorageError
from floorsim.study.store import Store

_LOG = logging.getLogger(__name__)


def close_pits(store: Store) -> None:
    """Grades them as they stood, since until then nobody's part is in the records."""
    try:
        meeting = saved.unfinished(store.database)
        pushed = saved.current_round(store.database, meeting) if meeting else None
        if pushed and pushed.terms.pit and not pushed.terms.closed:
            Room(store, meeting, lambda _seats: None).close()
    except StorageError as error:  # a new class is the way out of one that cannot be read
        _LOG.warning("The last class's pit could not be graded: %s", error)
