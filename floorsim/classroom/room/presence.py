"""Which seats are connected, and for how long they have been."""

from collections import defaultdict
from collections.abc import Iterable

_RETURN_SECONDS = 15  # that a seat has to dial again after the host starts, before it counts as away
_SAVE_SECONDS = 30


class Presence:
    """Tracks the connected seats. After a restart, `expected` holds the seats that still have time to reconnect."""

    def __init__(self, expected: Iterable[int]) -> None:
        self.expected, self.present = set(expected), set[int]()
        self.unsaved = defaultdict[int, float](float)  # seconds present, by seat
        self._away: set[int] = set()  # whose absence has been noted
        self._running = self._saved_at = 0.0

    def arrive(self, seat: int) -> None:
        self.present.add(seat)
        self.expected.discard(seat)
        self._away.discard(seat)

    def leave(self, seat: int) -> None:
        self.present.discard(seat)

    def begin_absence(self, seat: int) -> bool:
        """Notes that a seat is away, and returns whether that begins a new absence."""
        is_new = seat not in self._away
        self._away.add(seat)
        return is_new

    def pass_time(self, seconds: float) -> bool:
        """Credits the connected seats, and returns whether it is time to save their seconds."""
        self._running += seconds
        if self._running > _RETURN_SECONDS:
            self.expected.clear()
        for seat in self.present:
            self.unsaved[seat] += seconds
        if self._running - self._saved_at < _SAVE_SECONDS:
            return False
        self._saved_at = self._running
        return True
