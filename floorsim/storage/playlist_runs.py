"""A trainee's way through a playlist from the library. It is kept until he has seen its result."""

import hashlib
import secrets
from datetime import datetime, timedelta

import msgspec
from msgspec import Struct, structs

from floorsim.engine.commands import Finish
from floorsim.storage import library
from floorsim.storage.attempts import Attempt, Heading, Purpose
from floorsim.storage.store import Store
from floorsim.training.course.playlist import Playlist
from floorsim.training.journal import Mode


class Place(Struct, frozen=True):
    """The first attempt at each exercise has the `id` and its position. One that he never touched is not stored."""

    id: str
    seed: int
    started: datetime
    position: int = 0
    format: int = 1


class Run:
    """It is known by the playlist's content, so a playlist that has been changed starts afresh."""

    def __init__(self, store: Store, playlist: Playlist) -> None:
        self._store, self.playlist = store, playlist
        self._key = f"playlist {store.who} {hashlib.sha256(library.dumps(playlist).encode()).hexdigest()[:16]}"
        self.place = self._kept() or Place(secrets.token_hex(16), secrets.randbits(47), store.database.clock.now())

    @property
    def remaining(self) -> float | None:
        """In seconds, if it is timed. The clock runs while he is away."""
        ends = self.place.started + timedelta(minutes=self.playlist.minutes)
        return (ends - self._store.database.clock.now()).total_seconds() if self.playlist.minutes else None

    def holds(self, attempt: Attempt) -> bool:
        return attempt.id.startswith(self.place.id)

    def take_up(self) -> Attempt | None:
        """The exercise that he is at, as he left it, or else the next. None once they or the time have run out."""
        left = self._stored(self.place.position)
        if left and left.runner.finished:
            return self.go_on()
        position, count, remaining = self.place.position, len(self.playlist.exercises), self.remaining
        if position >= count or (remaining is not None and remaining <= 0):
            return None
        self._store.choose(self._key, msgspec.json.encode(self.place).decode())
        if left:
            return left
        exercise, store = self.playlist.exercises[position], self._store
        title = exercise.titled(f"{library.title(self.playlist)}, {position + 1} of {count}")
        heading = Heading(title, self.playlist.mode, purpose=Purpose.PLAYLIST)
        if template := exercise.template:
            heading = structs.replace(heading, question=template.id, rule=template.rule)
        task = exercise.pose(self.place.seed + position)
        return Attempt(store.database, self._id(position), store.who, task, heading, (), saved=False)

    def go_on(self) -> Attempt | None:
        self._store.set_aside(self._id(self.place.position))
        self.place = structs.replace(self.place, position=self.place.position + 1)
        return self.take_up()

    def end(self) -> list[int]:
        """The scores in order. An exam hands in all that was begun; otherwise what is unfinished earns nothing."""
        scores = []
        for attempt in map(self._stored, range(len(self.playlist.exercises))):
            if attempt and self.playlist.mode is Mode.EXAM and not attempt.runner.finished:
                attempt.runner.send(Finish())
            scores.append(attempt.conclude().score if attempt and attempt.runner.finished else 0)
        self.forget()
        return scores

    def forget(self) -> None:
        with self._store.database.writing() as connection:
            connection.execute("DELETE FROM settings WHERE name = ?", [self._key])

    def _kept(self) -> Place | None:
        """Not one that an import brought here, whose trainee had this one's number on another machine."""
        try:
            place = msgspec.json.decode(self._store.setting(self._key, ""), type=Place)
        except msgspec.DecodeError:
            return None
        query = "SELECT 1 FROM attempts WHERE id BETWEEN ? AND ? AND trainee != ?"
        return None if self._store.database.rows(query, [place.id, f"{place.id}~", self._store.who]) else place

    def _id(self, position: int) -> str:
        return f"{self.place.id}-{position}"

    def _stored(self, position: int) -> Attempt | None:
        found = self._store.database.rows("SELECT id FROM attempts WHERE id = ?", [self._id(position)])
        return self._store.open(found[0][0]) if found else None
