"""A trainee's attempts and mock exams, the latest first. More are read as the list is scrolled."""

from datetime import datetime

from PySide6.QtCore import Qt, Signal

from floorsim.storage import sittings
from floorsim.storage.sittings import Past
from floorsim.storage.store import Store, Summary
from floorsim_ui import theme
from floorsim_ui.table import LEFT, RIGHT, Cell, Column, Table

_PAGE = 50


class AttemptTable(Table):
    attempt_wanted = Signal(str)
    sitting_wanted = Signal(str)

    def __init__(self, store: Store, *, exams_only: bool = False) -> None:
        columns = [
            Column("Attempt", LEFT),
            Column("Mode", LEFT, 66),
            Column("When", LEFT, 100),
            Column("Result", RIGHT, 106),
        ]
        super().__init__("Your mock exams" if exams_only else "Your attempts", columns, selectable=True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._store, self._exams_only = store, exams_only
        self._attempts: list[Summary] = []
        self._listed: list[Summary | Past] = []
        self.picked.connect(self._open)
        self.verticalScrollBar().valueChanged.connect(self._scrolled)

    def refresh(self) -> None:
        self._attempts = []
        self._read_more()
        self.clearSelection()
        self.scrollToTop()

    def _scrolled(self, position: int) -> None:
        if position and position == self.verticalScrollBar().maximum():
            self._read_more()

    def _read_more(self) -> None:
        self._attempts += () if self._exams_only else self._store.recent(_PAGE, len(self._attempts))
        self._listed = sorted([*self._attempts, *sittings.past(self._store)], key=_when, reverse=True)
        nothing = [Cell("Nothing yet.", theme.tokens().muted), Cell(), Cell(), Cell()]
        self.rows.update([*map(_cells, self._listed)] or [nothing])

    def _open(self, number: int) -> None:
        for each in self._listed[number : number + 1]:
            (self.sitting_wanted if isinstance(each, Past) else self.attempt_wanted).emit(each.id)


def _when(each: Summary | Past) -> datetime:
    return each.started if isinstance(each, Past) else each.touched


def _cells(each: Summary | Past) -> list[Cell]:
    t = theme.tokens()
    if isinstance(each, Past):
        title, mode, passed = (
            f"{each.title or 'Mock exam'}, {each.plan.questions} questions",
            "Exam",
            (each.score or 0) >= each.plan.pass_mark,
        )
    else:
        title, mode, passed = each.title, each.mode.capitalize(), bool(each.passed)
    result = Cell(f"{each.score} {'passed' if passed else 'not passed'}", t.buy if passed else t.bad)
    when = _when(each).astimezone().strftime("%d %b %H:%M")
    return [
        Cell(title),
        Cell(mode, t.muted),
        Cell(when, t.muted),
        Cell("unfinished", t.muted) if each.score is None else result,
    ]
