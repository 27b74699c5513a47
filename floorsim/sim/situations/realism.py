"""The three levels of realism. A drill carries its level in its situation, so every record of it does too."""

from enum import StrEnum


class Realism(StrEnum):
    """How much is left to the trainee's own ear and voice. The members are in rising order."""

    COACHED = "coached"
    FLOOR = "floor"
    PIT = "pit"

    @property
    def label(self) -> str:
        return self.value.capitalize()

    @property
    def by_ear(self) -> bool:
        """Whether the crowd's words fade, and the trainee must say his own in full."""
        return self is not Realism.COACHED

    @property
    def summary(self) -> str:
        return {
            Realism.COACHED: "Quotes stay on the screen, numbered in the order spoken.",
            Realism.FLOOR: "Words fade. You may ask again, and you name the series and state your order in full.",
            Realism.PIT: "As on the Floor, at full speed, with voices that overlap and hand signals.",
        }[self]
