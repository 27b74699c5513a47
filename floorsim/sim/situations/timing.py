"""How time was kept in an attempt, as its record says it."""

from enum import StrEnum


class Timing(StrEnum):
    UNTIMED = ""  # a task that has no clock of its own
    STEPS = "step mode"
    REAL = "real time"

    def beside(self, words: str) -> str:
        """Words such as a mode's, and then the timing if there is one: "Practice, real time"."""
        return f"{words}, {self}" if self else words
