"""Checks a returned journal by playing the trainee's steps again. Every other entry must then come of itself."""

from collections.abc import Callable, Sequence
from functools import partial

from floorsim.engine.commands import Wait
from floorsim.files.errors import InputError
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Actor, Entry, Mode, TraineeStep
from floorsim.tasks import registry
from floorsim.tasks.runners import Runner, Task

_MOST_RESUMES = 50  # that left a trace; each costs a fold of the journal


class _DepartureError(Exception):
    """The runner would write something that the journal does not have."""


def retraced(task: Task, mode: Mode, journal: Sequence[Entry]) -> Runner:
    """The finished runner that writes this very journal. Raises InputError if none would."""
    trail = _Trail(journal)
    try:
        runner = trail.follow(task, mode)
    except (LookupError, ValueError, ArithmeticError, AssertionError) as error:  # a step that no screen sends
        raise InputError(f"step {trail.begun}", "it is not one that floorsim could have recorded") from error
    if runner is None:
        raise InputError(f"step {trail.done + 1}", "it is not what happens when the trainee's steps are played again")
    if not runner.finished:
        raise InputError("", "it stops before its end")
    return runner


class _Trail:
    def __init__(self, journal: Sequence[Entry]) -> None:
        self._journal, self.done = journal, 0
        self.begun = 1  # the entry last tried, which a runner records before it takes effect

    def follow(self, task: Task, mode: Mode) -> Runner | None:
        """Resuming a drill stops its idle clock and lets the market move, so at a dead end a resume is tried."""
        for _ in range(_MOST_RESUMES):
            start = self.done
            try:
                runner = registry.start(task, mode, self._journal[:start], self._record)
                while self.done < len(self._journal):
                    self._step(runner)
            except _DepartureError:
                if self.done == start:
                    break
            else:
                return runner
        return None

    def _step(self, runner: Runner) -> None:
        """Do whatever writes the next entry: a step, a voice from the crowd, or else a second of a shift."""
        self.begun = self.done + 1
        if any(self._wrote(move) for move in self._moves(runner)):
            return
        drill = registry.floor_session(runner)
        if drill is None or drill.finished or not drill.history.head.floor.shift:
            raise _DepartureError
        drill.tick()  # it cannot go on for ever without an entry, because the bell is one

    def _moves(self, runner: Runner) -> list[Callable[[], None]]:
        entry = self._journal[self.done]
        if entry.cuts_short:
            return [runner.cut_short]
        if entry.actor is Actor.TRAINEE:
            return [partial(runner.send, entry.step)] if isinstance(entry.step, TraineeStep) else []
        drill = registry.floor_session(runner)
        if drill is None:
            return []
        step = next((each.step for each in self._journal[self.done :] if each.actor is Actor.TRAINEE), None)
        return [drill.advance, *([partial(runner.send, step)] if isinstance(step, Wait) else [])]

    def _wrote(self, move: Callable[[], None]) -> bool:
        before = self.done
        try:
            move()
        except (_DepartureError, NotAllowedError):
            if self.done > before:  # cut off half way, as by a crash, after which the market must move
                raise _DepartureError from None
        return self.done > before

    def _record(self, entries: Sequence[Entry]) -> None:
        if list(entries) != list(self._journal[self.done : self.done + len(entries)]):
            raise _DepartureError
        self.done += len(entries)
