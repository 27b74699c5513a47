"""Work for the gradebook's tests: classes with no sockets, and drills of a trainee's own study."""

from floorsim.classroom.net import protocol as p
from floorsim.classroom.room.class_room import Room
from floorsim.course import solutions
from floorsim.engine.commands import Finish
from floorsim.generators import topics
from floorsim.records.gradebook import book
from floorsim.sim.debrief import Timeline
from floorsim.sim.journal.modes import Mode
from floorsim.sim.talk import talk
from floorsim.study.heading import Heading
from floorsim.tasks import registry
from support.floors import FACILITATION, say


def record_of(store, name):
    return next(each for each in book.records(store) if each.trainee.name == name)


def held_class(store, pushed, wrong_by_name):
    """Each joins, and answers every task, rightly but for the positions given. Gives the round's id."""
    room = Room(store, None, lambda seats: None)
    room.change_meeting()
    seats = {name: room.join(name, name.ljust(32, "-")) for name in wrong_by_name}
    room.push(pushed)
    for name, seat in seats.items():
        for position in range(len(pushed.exercises)):
            ask(room, seat, p.Turn(position))
            task, _ = room.work(seat, position)
            for step in [Finish()] if position in wrong_by_name[name] else solutions.steps(task):
                ask(room, seat, p.Take(step))
    room.end()
    return room.round.id


def ask(room, seat, action):
    state = room.seat_state(seat)
    room.request(seat, p.SeatRequest(id=state.done + 1, action=action, task=state.sheet.task, seen=10**6))


def drilled(store, topic="facilitation", level=1, seed=0, *, mode=Mode.PRACTICE, before=(), retry_of=None):
    """A generated drill, worked rightly after any steps that come `before`."""
    task = registry.posed_by(topics.Pick(topics.named(topic), level, seed).situation())
    attempt = store.begin(task, Heading(f"Drill {seed}", mode, retry_of=retry_of))
    for step in (*before, *solutions.steps(task)):
        if not attempt.runner.finished:
            attempt.runner.send(step)
    attempt.conclude()
    return attempt


def said(store, *lines, mode=Mode.PRACTICE, retry_of=None):
    """The facilitation lesson's drill, as far as these lines take it."""
    attempt = store.begin(FACILITATION, Heading("Facilitation", mode, retry_of=retry_of))
    for line in lines:
        for step in talk.read(line, attempt.runner.view()):
            attempt.runner.send(step)
    attempt.conclude()
    return attempt


def retried(store, attempt, step, *lines):
    """As "Retry from here" does it, and then as far as these lines take it."""
    heading = Heading("Another try", Mode.PRACTICE, retry_of=attempt.id)
    retry = store.begin(attempt.task, heading, Timeline(attempt.runner).journal_before(step))
    say(retry.runner, *lines)
    retry.conclude()
    return retry
