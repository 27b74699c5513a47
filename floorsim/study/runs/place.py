"""How far a trainee has come in a run of tasks. It is stored as JSON, with the fields that a subclass adds."""

from datetime import datetime

from msgspec import Struct

FORMAT = 2


class Absence(Struct, frozen=True):
    """A time for which a trainee's laptop was not connected to the class."""

    began: datetime
    seconds: float


class RunPlace(Struct, frozen=True, kw_only=True):
    position: int = 0
    flagged: frozenset[int] = frozenset()
    used: float = 0  # seconds on its clock
    granted: float = 0  # seconds that the instructor has given back
    absences: tuple[Absence, ...] = ()
    handed_in: bool = False  # no more work is taken, though some may still await its grade
    format: int = FORMAT

    @property
    def away(self) -> float:
        """The seconds of all absences."""
        return sum(absence.seconds for absence in self.absences)

    @property
    def owed(self) -> float:
        """The seconds of absence that have not been granted back."""
        return max(self.away - self.granted, 0)
