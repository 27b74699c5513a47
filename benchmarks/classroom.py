"""Two hundred seats work drills on one host over loopback. The clients are in a process of their own."""

import gc
import multiprocessing
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from floorsim.classroom import protocol as p
from floorsim.classroom.addresses import LOOPBACK
from floorsim.classroom.client import Client
from floorsim.classroom.codes import Code
from floorsim.classroom.host import Host
from floorsim.storage.store import Store
from floorsim.training import drill, topics
from floorsim.training.course.playlist import Exercise, Playlist
from floorsim.training.drill import NotAllowedError
from floorsim.training.journal import Actor, TraineeStep

SEATS = 200
THINKING = (1.0, 3.0)  # seconds between one seat's actions, which is faster than anyone types them
DRILLS = tuple(Exercise(topic=topic.name) for topic in topics.TOPICS if topic.ideas)[1:4]


def trainees(code: Code, seats: int, pipe: Connection) -> None:
    """Join, be given each seat's steps, take them, and report when each was sent."""
    clients = []
    for number in range(1, seats + 1):
        clients.append(client := Client(code, f"Seat {number}", f"{number:032d}"))
        assert client.wait(lambda client=client: client.desk, 30), client.ended
    pipe.send("joined")
    scripts: list[list[list[TraineeStep]]] = pipe.recv()
    gc.freeze()

    def work(client: Client, script: list[list[TraineeStep]], seed: int) -> list[float]:
        dice, sent = random.Random(seed), []
        client.wait(lambda: client.desk.sheet, 30)
        for position, steps in enumerate(script):
            for wish in (*[p.Turn(position)] * bool(position), *map(p.Take, steps)):
                time.sleep(dice.uniform(*THINKING) if sent else dice.uniform(0, THINKING[1]))
                sent.append(time.monotonic())
                try:
                    client.ask(wish)
                except NotAllowedError:  # the count of what was lost will show whether it arrived
                    client.wait(lambda: client.ready, 30)
        return sent

    with ThreadPoolExecutor(seats) as pool:
        pipe.send(list(pool.map(work, clients, scripts, range(seats))))


def watch(host: Host, news: threading.Event, over: threading.Event, seen: dict[tuple[int, int], float]) -> None:
    """Read the overview as the console does: on another thread, when the host says that it has changed."""
    done: dict[int, int] = {}
    while news.wait() and not over.is_set():
        news.clear()
        rows, now = host.overview.rows, time.monotonic()
        for row in rows:
            for request in range(done.get(row.seat.number, 0) + 1, row.seat.done + 1):
                seen[row.seat.number, request] = now
            done[row.seat.number] = row.seat.done


def steps_of(played: drill.Drill) -> list[TraineeStep]:
    return [entry.step for entry in played.history.journal if entry.actor is Actor.TRAINEE]


def run(seats: int = SEATS) -> dict[str, object]:
    news, over, seen = threading.Event(), threading.Event(), {}
    with TemporaryDirectory() as folder:
        host = Host(Path(folder), LOOPBACK, 0, changed=news.set)
        ours, theirs = multiprocessing.Pipe()
        child = multiprocessing.get_context("spawn").Process(target=trainees, args=(host.code, seats, theirs))
        child.start()
        theirs.close()
        ours.recv()
        began = time.monotonic()
        host.do(lambda room: room.push(Playlist("Benchmark", DRILLS), same=False))
        push, pushed = time.monotonic() - began, host.overview.round
        scripts = [[steps_of(drill.model(pushed.task(n + 1, k))) for k in range(pushed.count)] for n in range(seats)]
        gc.freeze()
        console = threading.Thread(target=watch, args=(host, news, over, seen))
        console.start()
        began = time.monotonic()
        ours.send(scripts)
        sent = ours.recv()
        seconds = time.monotonic() - began
        child.join()
        rows = host.overview.rows
        host.stop()
        over.set()
        news.set()
        console.join()
        with closing(Store(Path(folder))) as store:  # what is on disk, with the host gone
            marks = [(row.mark(k), x) for row, his in zip(rows, scripts, strict=True) for k, x in enumerate(his)]
            kept = [(steps_of(store.open(mark.attempt).runner) if mark else [], steps) for mark, steps in marks]
    stamps = {(seat, request): at for seat, his in enumerate(sent, 1) for request, at in enumerate(his, 1)}
    delays = [1000 * (seen[key] - at) for key, at in stamps.items() if key in seen]
    return {
        "seats": len(rows),
        "p99_ms": round(quantiles(delays, n=100)[98], 1),
        "lost": len(stamps) - len(delays) + sum(len(steps) for stored, steps in kept if stored != steps),
        "median_ms": round(median(delays), 1),
        "slowest_ms": round(max(delays), 1),
        "actions": len(stamps),
        "per_second": round(len(stamps) / seconds),
        "push_ms": round(1000 * push),
    }
