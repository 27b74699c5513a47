"""Runs a mock pit: it takes each person's steps, and lets the bots and the market act as its clock is moved on."""

from collections.abc import Iterable, Iterator
from math import floor

from floorsim.engine import commands as c
from floorsim.pit import admission
from floorsim.pit.admission import PersonsStep
from floorsim.pit.bots import brokers, clerks, makers, market, meetings, official, pacing
from floorsim.pit.bots.turn import PULSE, BotTurn
from floorsim.pit.places import MockPit, PitRole
from floorsim.pit.record import PitRecord
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal import pit_steps as p
from floorsim.sim.journal.entries import Actor, Entry, EntryStep, cutting_short


class PitSession:
    """One pit in progress. `save` is handed each entry before it takes effect.

    The bots act only at whole pulses of the clock, so the journal is the same however often the clock is moved.
    """

    def __init__(self, pit: MockPit, journal: Iterable[Entry] = (), save: Recorder | None = None) -> None:
        self.pit = pit
        self.record = PitRecord(pit, journal)
        self.now = self.record.at
        self._save = save

    @property
    def journal(self) -> list[Entry]:
        return self.record.journal

    @property
    def finished(self) -> bool:
        return self.record.finished

    def run_until(self, seconds: float) -> None:
        """Move the clock on to a time, unless the pit closes first."""
        pulse = (floor(self.now / PULSE) + 1) * PULSE
        while pulse <= seconds and not self.finished:
            self.now = pulse
            for turn in self._turns():
                self._commit(turn.actor, turn.step, turn.cue)
            if pacing.is_over(self.record, pulse):
                self.close()
            pulse += PULSE
        if not self.finished:
            self.now = max(self.now, seconds)

    def say(self, who: str, step: PersonsStep) -> None:
        """Take a person's step, now. Raises NotAllowedError, having changed nothing.

        A broker's wait is not recorded: it is the pit that says when the crowd has had its time.
        """
        if not self.record.is_present(who):
            raise NotAllowedError("You have no place in this pit.")
        step = admission.admitted(self.record, who, step, self.now)
        if not isinstance(step, c.Wait):
            self._commit(Actor.TRAINEE, step)

    def intervene(self, step: EntryStep) -> None:
        """Take a step of the instructor's, now."""
        self._commit(Actor.INSTRUCTOR, step)

    def leave(self, who: str) -> None:
        """Note that a person has dropped out."""
        if self.record.is_present(who) and not self.finished:
            self._commit(Actor.OFFICIAL, p.LeavePlace(who))

    def arrive(self, who: str, name: str) -> None:
        """Put a person in his own place again, or in one of the `free_places`."""
        if not (self.record.is_present(who) or self.finished):
            self._commit(Actor.OFFICIAL, p.TakePlace(who, name))

    def stop_clock(self, who: str) -> None:
        """Note that the one person in a pit plays the rest of it in step mode."""
        if not (self.record.stepped or self.finished):
            self._commit(Actor.OFFICIAL, p.StopClock(who))

    def free_places(self) -> list[str]:
        """The places that a latecomer could take: those of the bot Market Makers whom the situation gives no lines."""
        situation, record = self.pit.situation, self.record
        scripted = {step.who for cue in situation.cues for step in cue.steps} | {want.who for want in situation.wants}
        bots = (place for place, role in record.roles.items() if role is PitRole.MAKER and place not in record.names)
        return [] if self.finished else [place for place in bots if place not in scripted]

    def close(self) -> None:
        """End the pit as it stands."""
        if not self.finished:
            self._append(cutting_short(len(self.journal) + 1, round(self.now, 3)))

    def _turns(self) -> Iterator[BotTurn]:
        """What the market and the bots do at this pulse. Each turn is taken before the next is worked out."""
        for part in (market, meetings, makers, pacing, clerks, brokers, official):
            yield from part.turns(self.record, self.now)

    def _commit(self, actor: Actor, step: EntryStep, cue: tuple[int, int] | None = None) -> None:
        self._append(Entry(len(self.journal) + 1, round(self.now, 3), actor, step, cue))

    def _append(self, entry: Entry) -> None:
        if self._save:
            self._save([entry])
        self.record.append(entry)
