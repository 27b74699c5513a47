"""A draft being changed, with undo and redo."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from floorsim.authoring.forms.fields import Record
from floorsim.files.errors import KeyPath

_REMEMBERED = 200


class Editing:
    def __init__(self, draft: Record) -> None:
        self.draft = draft
        self.done: list[Record] = []
        self.undone: list[Record] = []
        self._typing: KeyPath | None = None

    def set(self, place: KeyPath, value: object, *, typing: bool = False) -> None:
        """None clears a field. A run of typing in one field is undone at once."""
        with self._change(place if typing else None):
            record = self.record(place[:-1])
            if value is None:
                record.pop(place[-1], None)
            else:
                record[place[-1]] = deepcopy(value)

    def add(self, place: KeyPath, *rows: Record, at: int | None = None) -> int:
        """Put rows in a list, by default at its end, and say where the first went."""
        with self._change():
            listed = self.record(place[:-1]).setdefault(place[-1], [])
            at = len(listed) if at is None else at
            listed[at:at] = deepcopy(rows)
        return at

    def remove(self, place: KeyPath) -> None:
        with self._change():
            del self.record(place[:-1])[place[-1]]

    def move(self, place: KeyPath, to: int) -> None:
        with self._change():
            listed = self.record(place[:-1])
            listed.insert(to, listed.pop(place[-1]))

    def undo(self) -> None:
        self._travel(self.done, self.undone)

    def redo(self) -> None:
        self._travel(self.undone, self.done)

    def _travel(self, source: list[Record], target: list[Record]) -> None:
        if source:
            target.append(self.draft)
            self.draft, self._typing = source.pop(), None

    def record(self, place: KeyPath) -> Any:
        found: Any = self.draft
        for step in place:
            found = found[step] if isinstance(step, int) else found.setdefault(step, {})
        return found

    @contextmanager
    def _change(self, typing: KeyPath | None = None) -> Iterator[None]:
        """A change makes a new draft, so one that was handed out never changes."""
        before, self.draft = self.draft, deepcopy(self.draft)
        yield
        if self.draft != before:
            if typing is None or typing != self._typing:
                self.done = [*self.done[-_REMEMBERED:], before]
            self.undone, self._typing = [], typing
