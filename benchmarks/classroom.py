"""Two hundred seats, in a process of their own, join at once and work drills over TLS on loopback.

The instructor's window hosts them. `p99_ms` runs from a trainee's action until the console has painted it, and
`answer_p99_ms` until the trainee has the host's answer. `join_s` runs until the last seat has its first state.
"""

import gc
import multiprocessing
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from typing import NamedTuple

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from floorsim.classroom.client import SeatClient
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.net.codes import ClassCode
from floorsim.course.playlist import Exercise, Playlist
from floorsim.generators import topics
from floorsim.sim import drill_session
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Actor, TraineeStep
from floorsim.study.store import Store
from floorsim_ui.app.frame import SIZE, application
from floorsim_ui.app.window import Window

SEATS = 200
THINKING = (1.0, 3.0)  # seconds between one seat's actions, which is faster than anyone types them
DRILLS = tuple(Exercise(topic=topic.name) for topic in topics.TOPICS if topic.ideas)[1:4]

Scripts = dict[str, list[list[TraineeStep]]]  # by seat's name, in the order of their numbers, and by drill


class Timing(NamedTuple):
    sent: float
    answered: float


class Measured(NamedTuple):
    timings: list[list[Timing]]  # by seat and by request
    painted: dict[tuple[int, int], float]  # when the console showed each seat's request
    scripts: Scripts
    join: float  # seconds
    push: float


def trainees(code: ClassCode, seats: int, pipe: Connection) -> None:
    """Join, be given each seat's steps, take them, and report when each was sent and answered."""
    began = time.monotonic()
    clients = {f"Seat {n}": SeatClient(code, f"Seat {n}", f"{n:032d}") for n in range(1, seats + 1)}
    for client in clients.values():
        client.wait(lambda client=client: client.state or client.ended, 120)
        assert client.state, client.ended
    pipe.send(time.monotonic() - began)
    scripts: Scripts = pipe.recv()
    gc.freeze()

    def work(name: str, seed: int) -> list[Timing]:
        client, dice, timings = clients[name], random.Random(seed), []
        client.wait(lambda: client.state.sheet, 30)
        for position, steps in enumerate(scripts[name]):
            turn = [p.Turn(position)] if position else []
            for action in (*turn, *map(p.Take, steps)):
                time.sleep(dice.uniform(*THINKING) if timings else dice.uniform(0, THINKING[1]))
                sent = time.monotonic()
                try:
                    client.ask(action)
                except NotAllowedError:  # the count of what was lost will show whether it arrived
                    client.wait(lambda: client.ready, 30)
                timings.append(Timing(sent, time.monotonic()))
        return timings

    with ThreadPoolExecutor(seats) as pool:
        pipe.send(list(pool.map(work, scripts, range(seats))))


def steps_of(played: drill_session.DrillSession) -> list[TraineeStep]:
    return [entry.step for entry in played.history.journal if entry.actor is Actor.TRAINEE]


def hear(pipe: Connection) -> object:
    """The other process's next message. The window goes on painting until it comes."""
    loop, poll = QEventLoop(), QTimer(interval=200)
    poll.timeout.connect(lambda: pipe.poll() and loop.quit())
    poll.start()
    loop.exec()
    poll.stop()
    return pipe.recv()


def teach(window: Window, seats: int) -> Measured:
    teacher, seen, done = window.teacher, {}, {}
    teacher.start_screen.start_wanted.emit(LOOPBACK, True)
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("spawn").Process(target=trainees, args=(teacher.host.code, seats, theirs))
    child.start()
    theirs.close()

    def painted() -> None:
        QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
        now = time.monotonic()
        for row in teacher.console.overview.rows:
            for request in range(done.get(row.seat.number, 0) + 1, row.seat.done + 1):
                seen[row.seat.number, request] = now
            done[row.seat.number] = row.seat.done

    teacher.changes.changed.connect(painted)  # after the console's own slot
    join = hear(ours)
    began = time.monotonic()
    teacher.host.do(lambda room: room.push(Playlist("Benchmark", DRILLS), same=False))
    push, pushed = time.monotonic() - began, teacher.host.overview.round
    scripts = {
        row.seat.name: [steps_of(drill_session.model(pushed.task(row.seat.number, k))) for k in range(pushed.count)]
        for row in teacher.host.overview.rows
    }
    ours.send(scripts)
    timings = hear(ours)
    child.join()
    return Measured(timings, seen, scripts, join, push)


def run(seats: int = SEATS) -> dict[str, object]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application()
    with TemporaryDirectory() as folder, closing(Store(Path(folder))) as store:
        window = Window(store)
        window.resize(*SIZE)
        window.show()
        gc.freeze()  # as the window does once it has started
        timings, seen, scripts, join, push = teach(window, seats)
        rows = window.teacher.host.overview.rows
        window.close()  # which stops the host, so what follows is what is on disk
        marks = [(row.mark(k), x) for row in rows for k, x in enumerate(scripts[row.seat.name])]
        kept = [(steps_of(store.open(mark.attempt).runner) if mark else [], steps) for mark, steps in marks]
    stamps = {(seat, request): x.sent for seat, own in enumerate(timings, 1) for request, x in enumerate(own, 1)}
    waits = [1000 * (x.answered - x.sent) for own in timings for x in own]
    delays = [1000 * (seen[key] - at) for key, at in stamps.items() if key in seen]
    return {
        "seats": len(rows),
        "p99_ms": round(quantiles(delays, n=100)[98], 1),
        "answer_p99_ms": round(quantiles(waits, n=100)[98], 1),
        "lost": len(stamps) - len(delays) + sum(len(steps) for stored, steps in kept if stored != steps),
        "median_ms": round(median(delays), 1),
        "slowest_ms": round(max(delays), 1),
        "actions": len(stamps),
        "per_second": round(len(stamps) / (max(stamps.values()) - min(stamps.values()))),
        "join_s": round(join, 1),
        "push_ms": round(1000 * push),
    }
