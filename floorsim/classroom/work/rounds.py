"""A round: what the instructor pushed, and the task that it gives each seat."""

from msgspec import Struct

from floorsim.course.playlist import Playlist
from floorsim.generators import new_numbers, topics
from floorsim.pit.setup import PitSetup
from floorsim.sim.dice import draw
from floorsim.sim.journal.modes import Mode
from floorsim.tasks import registry
from floorsim.tasks.runners import Task

SPECIMEN = 0  # no seat has this number; its tasks are the projector's


class RoundTerms(Struct, frozen=True):
    seed: int
    same: bool = True  # the same numbers for all
    explain: bool = False  # each task is explained as it is handed in
    closed: bool = False
    revealed: bool = False
    pit: PitSetup | None = None  # the round is of mock pits, and its playlist holds only a specimen
    withheld: bool = False  # no seat is told its score until the answers are shown


class Round(Struct, frozen=True):
    id: str
    playlist: Playlist
    terms: RoundTerms

    @property
    def count(self) -> int:
        return len(self.playlist.exercises)

    @property
    def exam(self) -> bool:
        return self.playlist.mode is Mode.EXAM

    def task(self, seat: int, position: int) -> Task:
        """Poses a seat's task. Seats with different numbers still have the same idea and level. Raises InputError."""
        return self.playlist.as_set(self._drawn(seat, position))

    def _drawn(self, seat: int, position: int) -> Task:
        exercise = self.playlist.exercises[position]
        common, own = (int(draw(self.terms.seed, position, each) * 2**48) for each in (SPECIMEN, seat))
        if self.terms.same or seat == SPECIMEN:
            return exercise.pose(common)
        draws_own_numbers = exercise.template and not exercise.template.topic
        task = exercise.pose(own if draws_own_numbers else common)
        if not exercise.drill and (pick := topics.decode(registry.code(task))):
            return registry.posed_by(pick.again(own).situation())
        return new_numbers.for_seat(task, own % topics.SEEDS)
