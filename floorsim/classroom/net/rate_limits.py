"""Limits on how fast anyone may guess at the secret, or send requests. Callers pass in the time."""

from collections import deque
from math import ceil

from floorsim.classroom.net.protocol import RefusedError, Why

WINDOW = 60  # seconds
GUESSES, GUESSES_IN_ALL = 5, 30  # in a window: from one address, and from all together
BURST, PER_SECOND = 120, 40  # requests; a key held down repeats more slowly


class Guesses:
    """The recent wrong guesses at the class's secret."""

    def __init__(self) -> None:
        self._wrong: deque[tuple[float, str]] = deque()

    def wait(self, address: str, now: float) -> int:
        """Returns the seconds until this address may guess. Ask before checking a guess, or the answer leaks."""
        while self._wrong and self._wrong[0][0] <= now - WINDOW:
            self._wrong.popleft()
        its_own = [at for at, source in self._wrong if source == address]
        if len(its_own) >= GUESSES:
            return ceil(its_own[0] + WINDOW - now)
        if len(self._wrong) >= GUESSES_IN_ALL:
            return ceil(self._wrong[0][0] + WINDOW - now)
        return 0

    def note_wrong(self, address: str, now: float) -> None:
        """Counts a wrong guess, unless the address must wait anyway, so that it cannot use up everyone's guesses."""
        if not self.wait(address, now):
            self._wrong.append((now, address))


class Allowance:
    """A token bucket for one seat's requests."""

    def __init__(self) -> None:
        self._left, self._at = float(BURST), 0.0

    def spend(self, now: float) -> None:
        """Counts one request. Raises RefusedError if the seat is sending too many."""
        self._left = min(self._left + (now - self._at) * PER_SECOND, BURST)
        self._at = now
        if self._left < 1:
            raise RefusedError(Why.FLOOD, f"This seat sent more than {PER_SECOND} messages a second.")
        self._left -= 1
