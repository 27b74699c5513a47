"""A mock exam's or a playlist's result: the score by chapter, and each question explained."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from floorsim.course import syllabus
from floorsim.study.attempts import Attempt
from floorsim.study.progress import Progress
from floorsim.study.runs import marks
from floorsim.study.runs.marks import TaskMark
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim_ui.kit import notices, prose, theme
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, label, page, row
from floorsim_ui.screens.presentations import table as presentations


class ExamResult(QWidget):
    """Lists the missed questions of a finished sitting, and explains the chosen one."""

    attempt_wanted = Signal(str)

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._marks: list[TaskMark] = []
        self._listed: list[str] = []  # the attempt of each row
        self.score, self.verdict = label(look="title"), label(wrap=True)
        columns = [Column("Chapter", LEFT), Column("Right", RIGHT, 64), Column("", RIGHT, 60)]
        self.chapters = Table("By chapter", columns)
        columns = [Column("", RIGHT, 50), Column("Rule", LEFT)]
        self.questions = Table("Questions", columns, selectable=True, header=False)
        self.questions.row_changed.connect(self._explain)
        self.every = QCheckBox("Show all")
        self.every.toggled.connect(self._list)
        self.page = prose.Page("Explanation")
        self.replay = button("Open it as you left it", lambda: self.attempt_wanted.emit(self._chosen()))
        self.mistakes = button("Retry my mistakes", look="primary")
        total = Panel("Your score", row(self.score, (self.verdict, 1), gap=12), margin=12)
        self._by_chapter = Panel("By chapter", (self.chapters, 1), margin=12)
        listed = Panel("Your misses", (self.questions, 1), row(self.every, STRETCH, self.mistakes), margin=12)
        left = column(total, (row((self._by_chapter, 1), (listed, 1), gap=10), 1), gap=10)
        why = Panel("Why", (self.page, 1), row(STRETCH, self.replay), margin=14)
        self.setLayout(page("Result", row((left, 10), (why, 8), gap=10)))

    def open(self, sitting: Sitting, remark: str = "") -> None:
        self._marks = marks.of_sitting(sitting)
        t, result = theme.tokens(), sitting.result()
        self.score.setText(f"{result.score}%")
        verdict = f"{remark}{sitting.place.title or 'Mock exam'}. {result}"
        notices.show(self.verdict, verdict, "accent" if result.passed else "bad")
        rows = []
        for chapter, (right, asked) in marks.by_chapter(self._marks).items():
            percent = 100 * right // asked
            share = Cell(f"▼ {percent}%", t.bad) if percent < result.pass_mark else Cell(f"{percent}%", t.buy)
            rows.append([Cell(syllabus.BY_ID[chapter].title), Cell(f"{right} of {asked}", t.muted), share])
        self.chapters.rows.update(rows)
        self._by_chapter.setVisible(all(each.chapter for each in self._marks))
        self.mistakes.setVisible(bool(Progress(self._store).mistakes()))
        self.every.setChecked(result.passes == result.tasks)
        self._list()
        self.questions.setFocus()

    def _list(self) -> None:
        t = theme.tokens()
        shown = {n: mark for n, mark in enumerate(self._marks) if self.every.isChecked() or not mark.passed}
        self._listed = [mark.attempt for mark in shown.values()]
        self.questions.rows.update(
            [Cell(f"✓ {n + 1}", t.buy) if mark.passed else Cell(f"✗ {n + 1}", t.bad), Cell(mark.subject)]
            for n, mark in shown.items()
        )
        self.questions.selectRow(0)
        self._explain()

    def _chosen(self) -> str:
        return self.questions.current(self._listed) or ""

    def _explain(self) -> None:
        chosen = self._chosen()
        self.replay.setVisible(bool(chosen))
        self.page.write(_explained(self._store.open(chosen)) if chosen else ())


def _explained(attempt: Attempt) -> Iterator[str]:
    return presentations.of(attempt.task).explanation(attempt.runner, attempt.heading.rule)
