"""A draft being changed, with undo and redo."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from floorsim.authoring.forms.fields import Record
from floorsim.files.errors import KeyPath

_MOST_UNDOS = 200


class Editing:
    """The draft that is being edited, and the drafts that undo and redo lead to."""

    def __init__(self, draft: Record) -> None:
        self.draft = draft
        self.done: list[Record] = []
        self.undone: list[Record] = []
        self._typing: KeyPath | None = None  # the field that the last change typed in

    def set(self, place: KeyPath, value: object, *, typing: bool = False) -> None:
        """Set a field, or clear it with None. A run of `typing` in one field is undone in one go."""
        with self._change(place if typing else None):
            record = self.record(place[:-1])
            if value is None:
                record.pop(place[-1], None)
            else:
                record[place[-1]] = deepcopy(value)

    def add(self, place: KeyPath, *rows: Record, at: int | None = None) -> int:
        """Put rows in a list, by default at its end, and return the index of the first."""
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
        self._restore(self.done, self.undone)

    def redo(self) -> None:
        self._restore(self.undone, self.done)

    def _restore(self, source: list[Record], target: list[Record]) -> None:
        if source:
            target.append(self.draft)
            self.draft, self._typing = source.pop(), None

    def record(self, place: KeyPath) -> Any:
        """The record or list at a place. A record that is missing on the way is created."""
        found: Any = self.draft
        for step in place:
            found = found[step] if isinstance(step, int) else found.setdefault(step, {})
        return found

    @contextmanager
    def _change(self, typing: KeyPath | None = None) -> Iterator[None]:
        """Make a change to a copy of the draft, so that a draft that was handed out never changes."""
        before, self.draft = self.draft, deepcopy(self.draft)
        yield
        if self.draft != before:
            if typing is None or typing != self._typing:
                self.done = [*self.done[-_MOST_UNDOS:], before]
            self.undone, self._typing = [], typing
