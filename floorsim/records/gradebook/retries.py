"""Traces a step that "Retry from here" copied back to the attempt in which it was taken."""

from collections import defaultdict
from itertools import takewhile
from typing import NamedTuple

import msgspec
from msgspec import structs

from floorsim.records.assignments import returns
from floorsim.sim.journal.entries import Aside, Entry, Hint, Undo
from floorsim.storage.database import Database
from floorsim.study import attempts
from floorsim.study.runs import sittings


class StepTaken(NamedTuple):
    attempt: str
    number: int  # in that attempt's journal


class _Retry(NamedTuple):
    of: str
    carried: int | None  # how many entries were copied; None if it was stored before that was kept


class Retries:
    """Every retry in a database. Journals are read only when a step of a retry is asked about."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._superseded = returns.superseded(database)
        self._retries: dict[str, _Retry] = {}
        self._of_attempt = defaultdict[str, list[str]](list)  # the earliest first
        self._copied: dict[str, dict[int, StepTaken]] = {}
        query = "SELECT id, retry_of, carried FROM attempts WHERE retry_of IS NOT NULL ORDER BY started, id"
        for name, retry_of, carried in database.rows(query):
            self._retries[name] = _Retry(retry_of, carried)
            self._of_attempt[retry_of].append(name)

    def first_taken(self, step: StepTaken) -> StepTaken:
        """The step of which this one is a copy, or else itself. Returned homework is named by its returned id."""
        visited = set[str]()  # an imported file could make two attempts retries of each other
        while step.attempt in self._retries and step.attempt not in visited:
            visited.add(step.attempt)
            if step.attempt not in self._copied:
                self._copied[step.attempt] = self._find_sources(step.attempt)
            step = self._copied[step.attempt].get(step.number, step)
        if step.attempt in self._superseded:
            submission_id, _, part = step.attempt.partition("-")
            return StepTaken(sittings.attempt_id(returns.returned_id(submission_id), int(part)), step.number)
        return step

    def owner(self, attempt: str) -> int | None:
        """The id of an attempt's trainee, or None if the attempt is not here."""
        rows = self._database.rows("SELECT trainee FROM attempts WHERE id = ?", [attempt])
        return int(rows[0][0]) if rows else None

    def _find_sources(self, name: str) -> dict[int, StepTaken]:
        """Each copied step's source, by its number. If the retried attempt is gone, its earlier retries stand in."""
        retry = self._retries[name]
        carried = self._journal(name)[: retry.carried]
        if source := self._journal(retry.of):
            shared = takewhile(lambda pair: pair[0] == pair[1], zip(carried, source, strict=False))
            return _match_copy(carried, retry.of, source) | {x.number: StepTaken(retry.of, x.number) for x, _ in shared}
        copied: dict[int, StepTaken] = {}
        others = self._of_attempt[retry.of]
        for other in others[: others.index(name)]:
            copied |= _match_copy(carried, other, self._journal(other)[: self._retries[other].carried])
        return copied

    def _journal(self, attempt: str) -> list[Entry]:
        """An attempt's journal. Empty if the attempt is gone or cannot be read."""
        try:
            return attempts.journal_of(self._database, attempt)
        except msgspec.DecodeError:
            return []


def _match_copy(carried: list[Entry], source: str, journal: list[Entry]) -> dict[int, StepTaken]:
    """Find the entry of `source`'s journal from which each `carried` entry was copied.

    A copy is one line of play, numbered afresh, without hints or steps that were taken back. So the source is followed
    along every line that it took, and the longest that the copy begins with is chosen.
    """
    before: dict[int, int] = {}  # the entry that each matching entry followed
    depths = {0: 0}  # how many entries of the copy are matched after each matching entry
    head = furthest = 0
    for entry in journal:
        if isinstance(entry.step, Undo):
            head = entry.step.to
        elif not isinstance(entry.step, Hint | Aside):
            depth = depths.get(head, len(carried))
            if depth < len(carried) and structs.replace(entry, number=depth + 1) == carried[depth]:
                before[entry.number], depths[entry.number] = head, depth + 1
                if depth + 1 >= depths[furthest]:
                    furthest = entry.number
            head = entry.number
    copied = {}
    while furthest:
        copied[depths[furthest]] = StepTaken(source, furthest)
        furthest = before[furthest]
    return copied
