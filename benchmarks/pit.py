"""Thirty people in one pit, and then 240 in eight, trade over TLS on loopback from a process of their own.

The instructor's window hosts them. `p99_ms` runs from before a person's word is sent until the last of the other seats
in his pit has decoded a view with it. No seat's screen is drawn.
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

from msgspec import structs

from benchmarks.classroom import hear
from floorsim.classroom.client import SeatClient
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.net.codes import ClassCode
from floorsim.classroom.room.pits import saved
from floorsim.engine import commands as c
from floorsim.pit.admission import PersonsStep
from floorsim.pit.places import PitRole
from floorsim.pit.setup import MOST_PEOPLE, PitSetup
from floorsim.pit.views.view import PitView
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal import pit_steps
from floorsim.sim.journal.entries import Actor, Entry
from floorsim.study.store import Store
from floorsim_ui.app.frame import SIZE, application
from floorsim_ui.app.window import Window
from floorsim_ui.kit.collector import Collector

SECONDS = 100
SETUP = PitSetup("busy-post", minutes=3, people=MOST_PEOPLE)
ANSWERING = (0.3, 2.0)  # seconds after a call, within which every maker answers it
THINKING = (2.0, 5.0)  # seconds before each step of a broker's or the Official's
_PROTESTS = 0.01  # the chance that a maker protests a trade


class Word(NamedTuple):
    sent: float
    step: PersonsStep


class Part(NamedTuple):
    """What one seat said and heard."""

    pit: int
    place: str
    words: list[Word]
    heard: dict[int, float]  # when it first had each entry of the journal


class Person:
    """A seat that acts on its view alone. A broker asks, bids his limit and trades; a maker answers every call."""

    def __init__(self, code: ClassCode, number: int) -> None:
        self.dice, self.words, self.heard = random.Random(number), list[Word](), dict[int, float]()
        self._seen, self._asked = set[int](), set[str]()
        self.client: SeatClient | None = None
        self.client = SeatClient(code, f"Seat {number}", f"{number:032d}", self._listen)

    @property
    def view(self) -> PitView:
        return self.client.state.pit.view

    def _listen(self) -> None:
        if self.client and self.client.state and self.client.state.pit:
            now, latest = time.monotonic(), next(reversed(self.heard), 0)
            lines = self.view.floor.transcript
            self.heard |= {line.number: now for line in lines if line.number > latest}

    def play(self, seconds: float) -> None:
        self.client.wait(lambda: self.client.state.pit, 60)
        ends = time.monotonic() + seconds
        while (left := ends - time.monotonic()) > 0:
            if not self.view.role.makes_markets:
                time.sleep(self.dice.uniform(*THINKING))
                self._say(self._brokers_step() if self.view.role is PitRole.BROKER else self._ruling())
            elif self.client.wait(self._new_calls, left):
                self._answer()

    def _new_calls(self) -> list:
        return [call for call in self.view.calls if call.number not in self._seen]

    def _answer(self) -> None:
        for call in self._new_calls():
            self._seen.add(call.number)
            due = self.heard.get(call.number, time.monotonic()) + self.dice.uniform(*ANSWERING)
            time.sleep(max(due - time.monotonic(), 0))
            middle = round(self.view.sheet.lines[call.series].value, -1)
            bid, offer = middle - self.dice.choice((10, 20)), middle + self.dice.choice((10, 20))
            quote = c.Respond("", self.dice.choice((10, 20, 50)), bid if bid > 0 else None, offer, series=call.series)
            self._say(quote if self.dice.random() < 0.85 else c.Pass("", series=call.series))
        if self.view.deeds and self.dice.random() < _PROTESTS:
            self._say(pit_steps.Protest("", self.view.deeds[-1].number))

    def _ruling(self) -> PersonsStep | None:
        return next((pit_steps.Decide(each.deed.number) for each in self.view.disputes if not each.judgment), None)

    def _brokers_step(self) -> PersonsStep | None:
        view = self.view
        held = next((each for each in view.floor.tickets if each.balance and not each.closed), None)
        if held is None or any(call.who == view.who for call in view.calls):
            return None
        ticket, series = held.ticket, view.floor.series[held.ticket.series]
        if ticket.id not in self._asked:
            self._asked.add(ticket.id)
            return c.Ask(series=series.key)
        if held.shown is None and ticket.limit is not None:
            return c.Show(ticket.id, ticket.limit)
        best = next((quote for quote in series.standing if quote.side is not ticket.side), None)
        return best and c.Trade(ticket.id, best.member, ticket.pays(best.price), min(best.size, held.balance))

    def _say(self, step: PersonsStep | None) -> None:
        if step is None:
            return
        word, client = Word(time.monotonic(), structs.replace(step, who=self.view.who)), self.client
        try:
            client.ask(p.InPit(word.step))
        except NotAllowedError:  # it was turned away, or its answer is late
            client.wait(lambda: client.ready or client.ended, 30)
            assert client.ready, client.ended
        if not client.state.complaint:
            self.words.append(word)


def people(code: ClassCode, seats: int, seconds: float, pipe: Connection) -> None:
    """Join, play for so long, and report each seat's part once the host has stopped the pits."""
    everyone = [Person(code, number) for number in range(1, seats + 1)]
    for person in everyone:
        person.client.wait(lambda client=person.client: client.state or client.ended, 120)
        assert person.client.state, person.client.ended
    gc.freeze()
    gc.disable()  # a collection would stop every seat at once, which no real class suffers
    pipe.send(None)
    with ThreadPoolExecutor(seats) as pool:
        list(pool.map(lambda person: person.play(seconds), everyone))
    pipe.send(None)
    for person in everyone:
        person.client.wait(lambda client=person.client: client.state.paused, 30)
    pipe.send([Part(x.client.state.pit.number, x.view.who, x.words, x.heard) for x in everyone])


def teach(window: Window, seats: int, seconds: float) -> tuple[list[Part], float]:
    """Each seat's part, and the share of a core that the instructor's process used while the pits were open."""
    teacher = window.teacher
    teacher.start_screen.start_wanted.emit(LOOPBACK, True)
    ours, theirs = multiprocessing.Pipe()
    arguments = (teacher.host.code, seats, seconds, theirs)
    child = multiprocessing.get_context("spawn").Process(target=people, args=arguments)
    child.start()
    theirs.close()

    hear(ours)
    teacher.host.do(lambda room: room.open_pit(SETUP))
    began, used = time.monotonic(), time.process_time()
    hear(ours)
    load = (time.process_time() - used) / (time.monotonic() - began)
    teacher.host.do(lambda room: room.change_meeting(paused=True))
    parts = hear(ours)
    child.join()
    return parts, load


def delays_in(parts: list[Part], journal: list[Entry]) -> tuple[list[float], int]:
    """The milliseconds in which each word in one pit reached all its other seats, and how many were lost."""
    delays, lost = [], 0
    for part in parts:
        stored = [entry for entry in journal if entry.actor is Actor.TRAINEE and entry.who == part.place]
        lost += abs(len(stored) - len(part.words))
        for word, entry in zip(part.words, stored, strict=False):
            arrivals = [other.heard.get(entry.number) for other in parts if other is not part]
            if entry.step != word.step or (any(arrivals) and not all(arrivals)):
                lost += 1
            elif any(arrivals):
                delays.append(1000 * (max(arrivals) - word.sent))
            else:  # a trade that could not be done is heard by nobody
                lost += not isinstance(entry.step, c.Trade)
    return delays, lost


def measure(seats: int, seconds: float = SECONDS) -> dict[str, object]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application()
    with TemporaryDirectory() as folder, closing(Store(Path(folder))) as store:
        window = Window(store)
        window.resize(*SIZE)
        window.show()
        with Collector():
            parts, load = teach(window, seats, seconds)
        pushed = window.teacher.host.overview.round
        window.close()  # which stops the host, so what follows is what is on disk
        pits = saved.pits_of(store.database, pushed.id)
    results = [delays_in([part for part in parts if part.pit == number], journal) for number, _, journal in pits]
    delays = [delay for each, _ in results for delay in each]
    sent = [word.sent for part in parts for word in part.words]
    return {
        "seats": len(parts),
        "pits": len(pits),
        "p99_ms": round(quantiles(delays, n=100, method="inclusive")[98], 1),
        "lost": sum(lost for _, lost in results),
        "median_ms": round(median(delays), 1),
        "slowest_ms": round(max(delays), 1),
        "words": len(delays),
        "most_in_a_second": max(sum(0 <= other - at < 1 for other in sent) for at in sent),
        "host_cpu_percent": round(100 * load),
    }


def run() -> dict[str, object]:
    return measure(MOST_PEOPLE) | {"eight_pits": measure(8 * MOST_PEOPLE)}
