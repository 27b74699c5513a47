"""The host's clock for its pits. It alone decides who spoke first.

A host that is busy cannot hear, so the clock all but stops while it is. Two voices that arrive together are then
stamped together, however long the host takes between reading one and reading the other.
"""

import asyncio
import time
from collections.abc import Callable

from floorsim.classroom.room.class_room import Room

_TICK = 0.05  # seconds
_LONGEST_STEP = 0.09  # three are within a parity, and the loop may turn so often before a word that has come is read


class PitClock:
    """Moves a room's pits on in real time. `report` is given each error, which does not stop the class."""

    def __init__(
        self, room: Room, report: Callable[[Exception], None], now: Callable[[], float] = time.monotonic
    ) -> None:
        self._room, self._report, self._now = room, report, now
        self._read_at = now()
        self._stamp: float | None = None

    def stamp(self) -> None:
        """Notes that a request has been read. The pits go no further than this instant until it is carried out."""
        if self._stamp is None:
            self._stamp = self._now()

    def catch_up(self) -> None:
        """Brings the pits up to the stamp of the requests that are about to be carried out, or else to this instant."""
        before, self._read_at = self._read_at, self._now() if self._stamp is None else self._stamp
        self._stamp = None
        try:
            self._room.pass_pit_time(min(self._read_at - before, _LONGEST_STEP))
        except Exception as error:
            self._report(error)

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            if self._stamp is None and self._now() - self._read_at >= _TICK / 2:
                self.catch_up()
