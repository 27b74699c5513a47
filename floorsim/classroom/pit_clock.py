"""The host's clock for its pits. It alone decides who spoke first."""

import asyncio
import time
from collections.abc import Callable

from floorsim.classroom.room.class_room import Room

_TICK = 0.05  # seconds
_LONGEST_STEP = 2  # time that the host slept is not charged to the pits


class PitClock:
    """Moves a room's pits on in real time. `report` is given each error, which does not stop the class."""

    def __init__(self, room: Room, report: Callable[[Exception], None]) -> None:
        self._room, self._report = room, report
        self._read_at = time.monotonic()

    def catch_up(self) -> None:
        """Brings the pits up to this instant, so that the next step is stamped with it."""
        before, self._read_at = self._read_at, time.monotonic()
        try:
            self._room.pass_pit_time(min(self._read_at - before, _LONGEST_STEP))
        except Exception as error:
            self._report(error)

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            self.catch_up()
