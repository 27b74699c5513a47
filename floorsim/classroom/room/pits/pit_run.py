"""A seat's part in a pit that has closed. From then on it is a finished round like any other."""

from floorsim.classroom.room import saved
from floorsim.classroom.room.pits.class_pit import ClassPit
from floorsim.classroom.room.saved import SeatProgress
from floorsim.classroom.room.seat_run import SeatRun
from floorsim.classroom.work.rounds import Round
from floorsim.storage.database import Database
from floorsim.storage.disk.clock import stamp
from floorsim.study import attempts
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading, Purpose
from floorsim.tasks import registry
from floorsim.tasks.pit.part import PartRunner, PitPart


class PitRun(SeatRun):
    """Its attempt has its own copy of the pit's journal, but reads the pit's session and does not replay it."""

    def __init__(self, database: Database, pushed: Round, seat: int, progress: SeatProgress, pit: ClassPit) -> None:
        super().__init__(database, pushed, seat, progress)
        self.pit = pit

    def store(self) -> None:
        """Save the part as a graded attempt, and hand it in."""
        attempt = self.attempt()
        with self._database.writing() as connection:
            packed, opened = registry.pack(attempt.task), stamp(self.pit.dealt.opened)
            attempts.insert(connection, attempt.id, attempt.trainee, packed, attempt.heading, opened)
            connection.execute(
                "UPDATE attempts SET touched = ? WHERE id = ?", (self._database.clock.stamp(), attempt.id)
            )
            attempts.save_entries(connection, attempt.id, attempt.runner.journal)
            self.mark(0)
        self.hand_in()

    def _open(self, position: int) -> Attempt:
        held, work = self.pit.seats[self._seat], self.round.playlist
        part = PitPart(self.pit.session.pit, held.place)
        heading = Heading(f"{work.title}, as {held.role.label}", work.mode, purpose=Purpose.CLASS)
        trainee = saved.trainee_at(self._database, self.round, self._seat)
        runner = PartRunner(part, work.mode, self.pit.session)
        return Attempt(
            self._database, self._attempt_id(position), trainee, part, heading, (), saved=True, runner=runner
        )
