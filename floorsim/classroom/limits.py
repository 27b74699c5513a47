"""How fast anyone may guess at the secret, or send requests. The time is passed in."""

from collections import deque
from math import ceil

from floorsim.classroom.protocol import RefusedError, Why

WINDOW = 60  # seconds
GUESSES, GUESSES_IN_ALL = 5, 30  # in a window: from one address, and from all together
BURST, PER_SECOND = 120, 40  # requests; a key held down repeats more slowly


class Guesses:
    def __init__(self) -> None:
        self._wrong: deque[tuple[float, str]] = deque()

    def admit(self, address: str, now: float) -> None:
        """Raises RefusedError before the secret is looked at, so that a guess made too soon tells nothing."""
        while self._wrong and self._wrong[0][0] <= now - WINDOW:
            self._wrong.popleft()
        his = [at for at, source in self._wrong if source == address]
        if len(his) >= GUESSES or len(self._wrong) >= GUESSES_IN_ALL:
            wait = ceil((his[0] if len(his) >= GUESSES else self._wrong[0][0]) + WINDOW - now)
            raise RefusedError(Why.GUESSING, f"Too many wrong codes have been tried. Wait {wait} seconds.")

    def wrong(self, address: str, now: float) -> None:
        self._wrong.append((now, address))


class Allowance:
    """A token bucket."""

    def __init__(self) -> None:
        self._left, self._at = float(BURST), 0.0

    def spend(self, now: float) -> None:
        """Raises RefusedError."""
        self._left, self._at = min(self._left + (now - self._at) * PER_SECOND, BURST), now
        if self._left < 1:
            raise RefusedError(Why.FLOOD, f"This seat sent more than {PER_SECOND} messages a second.")
        self._left -= 1
