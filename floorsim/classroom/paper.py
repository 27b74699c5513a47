"""One seat's work on one round. Its caller wraps each change in a transaction, and restores it if that fails."""

from collections.abc import Iterator
from hashlib import blake2b

from msgspec import structs

from floorsim.classroom import injections, marks, saved
from floorsim.classroom import protocol as p
from floorsim.classroom.injections import Injection
from floorsim.classroom.rounds import Round
from floorsim.classroom.saved import Progress
from floorsim.engine import commands as c
from floorsim.storage import attempts
from floorsim.storage.attempts import Attempt, Heading, Purpose
from floorsim.storage.database import Database
from floorsim.training import situation_file, tasks
from floorsim.training.documents import InputError
from floorsim.training.drill import Drill, NotAllowedError
from floorsim.training.item import Response
from floorsim.training.journal import Actor, TraineeStep
from floorsim.training.situation import Recorded

LONGEST_JOURNAL = 3000  # entries; the longest shift has under a thousand


class Paper:
    def __init__(self, database: Database, pushed: Round, seat: int, progress: Progress) -> None:
        self.round, self.progress = pushed, progress
        self.review: tuple[str, p.Review] | None = None  # the last one built, with its attempt's id
        self._database, self._seat = database, seat
        self._open: dict[int, Attempt] = {}

    @property
    def over(self) -> bool:
        return self.round.terms.closed or self.progress.handed_in

    @property
    def remaining(self) -> float | None:
        minutes = self.round.playlist.minutes
        return max(60 * minutes - self.progress.used, 0) if minutes and not self.over else None

    def restore(self, pushed: Round, progress: Progress) -> None:
        """Forget whatever was not saved."""
        self.round, self.progress, self._open = pushed, progress, {}

    def attempt(self, position: int | None = None) -> Attempt:
        """Its id follows from its place, so a host that starts again cannot make it twice."""
        position = self.progress.position if position is None else position
        if position not in self._open:
            name = blake2b(f"{self.round.id} {self._seat} {position}".encode(), digest_size=16).hexdigest()
            if self._database.rows("SELECT 1 FROM attempts WHERE id = ?", [name]):
                self._open[position] = attempts.load(self._database, name)
            else:
                task, heading = self.round.task(self._seat, position), self._heading(position)
                trainee = saved.trainee(self._database, self.round, self._seat)
                self._open[position] = Attempt(self._database, name, trainee, task, heading, (), saved=False)
        return self._open[position]

    def take(self, wish: p.Work, task: str, seen: int) -> None:
        """Raises NotAllowedError, having changed nothing."""
        attempt = self.attempt()
        if task != attempt.id:
            raise NotAllowedError("That was meant for a task that is no longer in front of you.")
        if isinstance(wish, p.Turn):
            if wish.position >= self.round.count:
                raise NotAllowedError(f"There are only {self.round.count} tasks.")
            self._change(position=wish.position)
            self.attempt()
        elif self.over:
            raise NotAllowedError("This round is over.")
        elif isinstance(wish, p.Flag):
            here, flagged = {self.progress.position}, self.progress.flagged
            self._change(flagged=flagged | here if wish.up else flagged - here)
        elif isinstance(wish, p.HandIn):
            self.hand_in()
        else:
            self._work(attempt, wish, seen)
            self._mark(self.progress.position)

    def inject(self, injection: Injection) -> None:
        """Raises NotAllowedError."""
        runner = self.attempt().runner
        if self.over or runner.finished or not isinstance(runner, Drill):
            raise NotAllowedError("no drill on the floor is being worked")
        runner.inject(injections.step(injection, runner))
        self._mark(self.progress.position)

    def spend(self, seconds: float) -> None:
        self._change(used=self.progress.used + seconds)
        if self.remaining == 0:
            self.hand_in()

    def hand_in(self) -> None:
        """Grade what he answered. Outside an exam, a drill or a puzzle cut short is kept without a grade."""
        for position, mark in self.progress.marks.items():
            if mark.standing is p.Standing.BEGUN:
                runner = self.attempt(position).runner
                answered = isinstance(runner, Response) and not runner.view().trouble
                if self.round.exam or answered:
                    runner.send(c.Finish())
                    self._mark(position)
        self._change(handed_in=True)

    def _work(self, attempt: Attempt, wish: p.Take | p.Advance | p.Tick, seen: int) -> None:
        runner, journal = attempt.runner, tasks.journal(attempt.runner)
        if len(journal) >= LONGEST_JOURNAL and wish != p.Take(c.Finish()):
            raise NotAllowedError("This task has had too many steps. Hand it in.")
        if isinstance(wish, p.Take):
            if any(entry.actor is Actor.INSTRUCTOR for entry in journal[seen:]):
                raise NotAllowedError("The market moved as you spoke, so that was not done. Look again.")
            runner.send(_named(wish.step, runner) if isinstance(runner, Drill) else wish.step)
        elif isinstance(runner, Drill) and isinstance(wish, p.Advance):
            runner.advance()
        elif isinstance(runner, Drill):
            runner.tick()

    def _mark(self, position: int) -> None:
        attempt = self.attempt(position)
        mark = marks.of(attempt, attempt.conclude() if attempt.runner.finished else None)
        self._change(marks=self.progress.marks | {position: mark})

    def _change(self, **changes: object) -> None:
        self.progress = structs.replace(self.progress, **changes)

    def _heading(self, position: int) -> Heading:
        playlist, count = self.round.playlist, self.round.count
        title, exercise = playlist.title, playlist.exercises[position]
        template = exercise.template
        return Heading(
            exercise.titled(f"{title}, {position + 1} of {count}" if count > 1 else title),
            playlist.mode,
            question=template.id if template else "",
            rule=template.rule if template else "",
            purpose=Purpose.CLASS,
        )


def _named(step: TraineeStep, drill: Drill) -> TraineeStep:
    """The step as a situation file would have it. The refusal lists no names, because some are still to come."""
    if not isinstance(step, c.BrokerCommand):
        return step
    floor = drill.history.head.floor
    away = {name: quote for series in floor.series.values() for name, quote in series.away.items()}
    record = structs.replace(
        drill.situation, book=(), cues=(), wants=(), risk={}, rotation=(), away=tuple(away.values())
    )
    unknown = NotAllowedError("That step does not fit the tickets, the parties or the series on this floor.")
    try:
        named = situation_file.checked(structs.replace(record, steps=(Recorded(step),))).steps[0].command
    except InputError as error:
        raise unknown from error
    assert isinstance(named, c.BrokerCommand)
    if not floor.broker.tickets.keys() >= set(_tickets(named)):
        raise unknown
    return named


def _tickets(step: c.BrokerCommand) -> Iterator[str]:
    if isinstance(step, c.Cross):
        yield from (step.buy, step.sell)
    elif isinstance(step, c.TicketCommand):
        yield step.ticket
