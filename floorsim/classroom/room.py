"""The class itself: its seats, its round and what the instructor does to them. It knows nothing of sockets.

Each change is one transaction. A request's id is saved with its effects, so it counts once however the host dies.
"""

import secrets
import uuid
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from hashlib import sha256

from msgspec import structs

from floorsim.classroom import codes, saved, seating, sheets
from floorsim.classroom import protocol as p
from floorsim.classroom.injections import Injection
from floorsim.classroom.overview import Overview, Row
from floorsim.classroom.paper import Paper
from floorsim.classroom.rounds import Round, Terms
from floorsim.classroom.saved import Meeting, Progress, Seat
from floorsim.storage.store import Store
from floorsim.training import tasks
from floorsim.training.course import playlist
from floorsim.training.course.playlist import Playlist
from floorsim.training.drill import NotAllowedError
from floorsim.training.journal import Entry
from floorsim.training.tasks import Task


class Room:
    """`changed` is told which seats have a new desk; it is called whenever the overview is new."""

    def __init__(self, store: Store, meeting: Meeting | None, changed: Callable[[Collection[int]], None]) -> None:
        self._store, self._database, self._changed = store, store.database, changed
        self.meeting = meeting or Meeting(uuid.uuid4().hex, secrets.randbelow(codes.SECRETS))
        self.round = saved.current(self._database, self.meeting)
        self.seats = {seat.number: seat for seat in saved.seats(self._database, self.meeting)}
        self._present: set[int] = set()
        self._papers: dict[int, Paper] = {}
        self._earlier: dict[int, tuple[str, ...]] = defaultdict(tuple)
        for name, number, progress in saved.papers(self._database, self.meeting):
            if self.round and name == self.round.id and not self.seats[number].removed:
                self._papers[number] = Paper(self._database, self.round, number, progress)
            else:
                self._earlier[number] += tuple(title for mark in progress.marks.values() for title in mark.mistakes)
        self._rows = {number: self._row(number) for number in self._seated}

    def overview(self) -> Overview:
        return Overview(self.meeting, self.round, tuple(self._rows.values()))

    def desk(self, number: int) -> p.Desk:
        seat, paper = self.seats[number], self._papers.get(number)
        sheet = sheets.of(paper) if paper else None
        return p.Desk(seat.name, seat.done, seat.complaint, self.meeting.paused, bool(seat.hand), sheet)

    def work(self, number: int, position: int) -> tuple[Task, list[Entry]] | None:
        """A seat's task and a copy of its journal, for the instructor to watch or replay."""
        if (paper := self._papers.get(number)) is None or position >= paper.round.count:
            return None
        attempt = paper.attempt(position)
        return attempt.task, list(tasks.journal(attempt.runner))

    def known(self, token: str) -> Seat | None:
        key = _digest(token)
        return next((seat for seat in self.seats.values() if seat.key == key), None)

    def join(self, name: str, token: str, laptop: str = "") -> int:
        """His own seat if he has one, and otherwise a new one. Raises RefusedError."""
        seat = self.known(token)
        if seat and seat.removed:
            raise p.RefusedError(p.Why.REMOVED, seating.REMOVED)
        number = seat.number if seat else seating.number_for(name, self.seats)
        with self._saving([number]):
            if seat is None:
                seat = self.seats.get(number) or seating.newcomer(self._store, self.meeting, self.seats, name)
                self.seats[number] = structs.replace(seat, key=_digest(token), laptop=_digest(laptop) if laptop else "")
                saved.keep_seat(self._database, self.meeting, self.seats[number])
            self._deal(number)
        self.attend(number, present=True)
        return number

    def attend(self, number: int, *, present: bool) -> None:
        (self._present.add if present else self._present.discard)(number)
        self._tell([number])

    def request(self, number: int, request: p.Request) -> None:
        """If it raises, nothing was done, and his desk says so."""
        try:
            self.requests([(number, request)])
        except Exception:
            self._seat(number, done=request.id, complaint="The host could not do that. Tell your instructor.")
            self._tell([number])
            raise

    def requests(self, batch: Collection[tuple[int, p.Request]]) -> None:
        """All in one transaction, or none."""
        with self._saving({number for number, _ in batch}):
            for number, request in batch:
                if request.id > self.seats[number].done:
                    self._seat(number, done=request.id, complaint=self._grant(number, request))

    def pass_time(self, seconds: float) -> None:
        """A timed round's clock runs only for a seat that is connected, in a class that is not paused."""
        timed = [n for n in self._present if n in self._papers and self._papers[n].remaining is not None]
        if timed and not self.meeting.paused:
            with self._saving(timed, quietly=True):
                for number in timed:
                    self._papers[number].spend(seconds)
            self._tell([number for number in timed if self._papers[number].over])

    def settle(self, **changes: object) -> None:
        """Change the meeting: where it listens, or whether it is paused or locked."""
        with self._saving(self._seated):
            self.meeting = structs.replace(self.meeting, **changes)
            saved.keep_meeting(self._database, self.meeting)

    def push(self, chosen: Playlist, *, same: bool = True, explain: bool = False) -> None:
        """Close the round before, and start one. Raises InputError, having changed nothing."""
        pushed = Round(uuid.uuid4().hex, playlist.checked(chosen), Terms(secrets.randbits(48), same, explain))
        self.close()
        earlier = {number: row.earlier + tuple(row.mistakes) for number, row in self._rows.items()}
        with self._saving(self._seated, quietly=True):
            self.round, self._papers = pushed, {}
            self.meeting = structs.replace(self.meeting, round=pushed.id, paused=False)
            saved.keep_meeting(self._database, self.meeting)
            saved.keep_round(self._database, self.meeting, pushed)
            for number in self._present:
                self._deal(number)
        self._earlier.update(earlier)
        self._tell(self._seated)

    def close(self, *, reveal: bool = False) -> None:
        """Take no more work on the round and, with `reveal`, explain it to everyone."""
        if self.round is None:
            return
        terms = structs.replace(self.round.terms, closed=True, revealed=reveal or self.round.terms.revealed)
        with self._saving(self._seated):
            self.round = structs.replace(self.round, terms=terms)
            saved.keep_round(self._database, self.meeting, self.round)
            for paper in self._papers.values():
                paper.round = self.round
                paper.hand_in()

    def inject(self, injection: Injection, only: int | None = None) -> tuple[int, Counter[str]]:
        """How many floors it reached, and why it missed the others."""
        numbers, missed = [number for number in self._papers if only in (None, number)], Counter[str]()
        with self._saving(numbers):
            for number in numbers:
                try:
                    self._papers[number].inject(injection)
                except NotAllowedError as error:
                    missed[str(error)] += 1
        return len(numbers) - missed.total(), missed

    def lower_hand(self, number: int) -> None:
        with self._saving([number]):
            self._seat(number, hand=0)

    def free(self, number: int) -> None:
        """Keep the seat and its work for the next to join under its name, from any laptop."""
        with self._saving([number]):
            self._seat(number, key="")

    def remove(self, number: int) -> None:
        """His attempts stay in the records."""
        with self._saving([number]):
            self._seat(number, removed=True, hand=0)
        self._papers.pop(number, None)

    def end(self) -> None:
        self.close()
        self.settle(ended=True)

    @property
    def _seated(self) -> list[int]:
        return [number for number, seat in self.seats.items() if not seat.removed]

    def _grant(self, number: int, request: p.Request) -> str:
        """Nothing, or why it is not allowed."""
        wish, paper = request.wish, self._papers.get(number)
        if isinstance(wish, p.Hand):
            last = max(seat.hand for seat in self.seats.values())
            self._seat(number, hand=(self.seats[number].hand or last + 1) * wish.up)
            return ""
        if self.meeting.paused:
            return "Your instructor has paused the class."
        if paper is None:
            return "Your instructor has not set you anything yet."
        try:
            paper.take(wish, request.task, request.seen)
        except NotAllowedError as error:
            return str(error)
        return ""

    def _deal(self, number: int) -> None:
        if self.round and not self.round.terms.closed and number not in self._papers:
            self._papers[number] = Paper(self._database, self.round, number, Progress())
            self._papers[number].attempt()

    def _seat(self, number: int, **changes: object) -> None:
        self.seats[number] = structs.replace(self.seats[number], **changes)

    @contextmanager
    def _saving(self, numbers: Collection[int], *, quietly: bool = False) -> Iterator[None]:
        """Save these seats with whatever else is written meanwhile, or put everything back as it was."""
        before = self.meeting, self.round, dict(self.seats), dict(self._papers)
        papers = [(paper, paper.round, paper.place) for n in numbers if (paper := self._papers.get(n))]
        try:
            with self._database.writing():
                yield
                for number in numbers:
                    saved.keep_seat(self._database, self.meeting, self.seats[number])
                    if paper := self._papers.get(number):
                        saved.keep_progress(self._database, paper.round, number, paper.place)
        except BaseException:
            self.meeting, self.round, self.seats, self._papers = before
            for paper, pushed, progress in papers:
                paper.restore(pushed, progress)
            raise
        self._tell(numbers, quietly=quietly)

    def _tell(self, numbers: Collection[int], *, quietly: bool = False) -> None:
        for number in numbers:
            if self.seats[number].removed:
                self._rows.pop(number, None)
            else:
                self._rows[number] = self._row(number)
        self._changed(() if quietly else numbers)

    def _row(self, number: int) -> Row:
        paper = self._papers.get(number)
        return Row(self.seats[number], number in self._present, paper.place if paper else None, self._earlier[number])


def _digest(token: str) -> str:
    return sha256(token.encode()).hexdigest()
