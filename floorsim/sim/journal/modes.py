"""How a breach is refereed."""

from enum import StrEnum


class Mode(StrEnum):
    LEARN = "learn"
    PRACTICE = "practice"
    EXAM = "exam"

    @property
    def summary(self) -> str:
        return {
            Mode.LEARN: "A breach is stopped and explained. Hints and undo are free.",
            Mode.PRACTICE: "A breach is called at once. You may take it back and go on, but it fails the drill.",
            Mode.EXAM: "No hints and no take-backs. Breaches show only in the debrief.",
        }[self]
