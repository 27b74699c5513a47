"""Replays a closed pit once, though each of its people has an attempt with a copy of its journal."""

import threading
from collections import deque

from floorsim.pit.places import MockPit
from floorsim.pit.session import PitSession
from floorsim.sim.journal.entries import Entry

_MOST_KEPT = 8  # the pits of the largest class


class _Replayed(threading.local):
    """Each thread has its own, because a record builds its histories as they are read."""

    def __init__(self) -> None:
        self.sessions = deque[PitSession](maxlen=_MOST_KEPT)


_REPLAYED = _Replayed()


def replay(pit: MockPit, journal: list[Entry]) -> PitSession:
    """A session to read, of a journal that has closed its pit. It may be shared."""
    for session in _REPLAYED.sessions:
        if session.journal == journal and session.pit == pit:
            return session
    _REPLAYED.sessions.append(session := PitSession(pit, journal))
    return session
