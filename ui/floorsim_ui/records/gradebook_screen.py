"""The gradebook: each trainee with his rules, assignments and attempts, or the whole class in a grid."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from floorsim.storage.gradebook import book, results
from floorsim.storage.gradebook.book import Record
from floorsim.storage.gradebook.results import Graded, NotGraded, Paper, Unfinished
from floorsim.storage.store import Store
from floorsim.training.journal import Mode
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.widgets import (
    STRETCH,
    Panel,
    ShortLabel,
    button,
    column,
    holder,
    label,
    page,
    row,
    switches,
)
from floorsim_ui.people.details_tab import DetailsTab
from floorsim_ui.people.doubts_bar import DoubtsBar
from floorsim_ui.records.grids import RULES_LEGEND, Grid, colour_of, level

_EMPTY = "Nobody is here yet. Import a roster or a folder of results, or start a class."
_NOTES_HEIGHT, _RESULT_WIDTH = 110, 170  # pixels


class GradebookScreen(QWidget):
    home_wanted = Signal()
    action_wanted = Signal(object)  # something to call
    attempt_wanted = Signal(str)
    record_wanted = Signal()

    def __init__(self, store: Store, actions: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self._store = store
        self._records: list[Record] = []
        self._finished: list[Graded | NotGraded] = []
        self.home, self.notice = button("Home", self.home_wanted.emit), label(wrap=True)
        self.buttons = {text: button(text, partial(self.action_wanted.emit, x)) for text, x in actions.items()}
        self._views, self._parts = QStackedWidget(), QStackedWidget()
        self.grid, self.work_grid = Grid("The class by rule"), Grid("The class by assignment")
        self.views = switches(self, ("By trainee", "By rule", "By assignment"), self._views.setCurrentIndex)
        self.parts = switches(
            self, ("Attempts", "Rules", "Assignments and exams", "Details"), self._parts.setCurrentIndex
        )
        counts = (Column(x, RIGHT, 52) for x in ("Tasks", "Passed", "Mean"))
        self.trainees = Table("Trainees", [Column("Name", LEFT), Column("CRD", LEFT, 80), *counts], selectable=True)
        self.trainees.selectionModel().currentRowChanged.connect(self._show_trainee)
        when = (Column("Finished", LEFT, 132), Column("Setting", LEFT, 160))
        self.attempts = Table(
            "Attempts", [Column("Task", LEFT), *when, Column("Result", RIGHT, _RESULT_WIDTH)], selectable=True
        )
        self.attempts.picked.connect(self._replay)
        counts = (Column(x, RIGHT, 96) for x in ("Right", "Unsupervised", "Level"))
        self.rules = Table("Rules", [Column("Rule", LEFT), *counts])
        ends = (Column("Done", RIGHT, 70), Column("Result", RIGHT, _RESULT_WIDTH))
        self.papers = Table("Assignments and exams", [Column("Title", LEFT), *when, *ends])
        self.unverified = prose.Page("What could not be verified")
        self.unverified.setFixedHeight(_NOTES_HEIGHT)
        self.name, self.about, self._empty = ShortLabel(look="strong"), ShortLabel(look="muted"), label(_EMPTY, "muted")
        self.record = button("Training record (PDF)…", self.record_wanted.emit)
        self.details, self.doubts = DetailsTab(store), DoubtsBar(store)
        self._lay_out()

    def _lay_out(self) -> None:
        replay = holder(column((self.attempts, 1), label("Click one, or press Enter, to replay it.", "small")))
        for part in (replay, self.rules, self.papers, self.details):
            self._parts.addWidget(part)
        top = row((column(self.name, self.about, gap=2), 1), self.record)
        self._trainee = holder(column(top, row(*self.parts, STRETCH), (self._parts, 1), self.unverified, gap=10))
        left = Panel("Trainees", (self.trainees, 1), self.doubts, margin=12)
        right = Panel("", self._empty, self._trainee, margin=14)
        by_rule = Panel("Hardest first", (self.grid, 1), margin=12)
        by_rule.legend(RULES_LEGEND)
        self._views.addWidget(holder(row((left, 2), (right, 3), gap=10)))
        self._views.addWidget(by_rule)
        self._views.addWidget(Panel("Who passed what, the latest first", (self.work_grid, 1), margin=12))
        body = column(row(*self.views, STRETCH, *self.buttons.values()), self.notice, (self._views, 1))
        self.setLayout(page("Gradebook", self.home, body))

    @property
    def chosen(self) -> Record:
        return self._records[min(max(self.trainees.currentIndex().row(), 0), len(self._records) - 1)]

    def refresh(self, trainee: int | None = None) -> None:
        """It stays at the same trainee, unless it is given another."""
        wanted = trainee or (self.chosen.trainee.id if self._records else None)
        self._records = records = book.records(self._store)
        self.trainees.rows.update(
            [
                [
                    Cell(str("" if x is None else x))
                    for x in (r.trainee.name, r.trainee.crd, r.attempts, r.passed, r.mean)
                ]
                for r in records
            ]
        )
        self.grid.show_rules(records)
        self.work_grid.show_work(records, book.set_work(self._store, records)[::-1])
        self._empty.setVisible(not records)
        self._trainee.setVisible(bool(records))
        self.notice.clear()
        self.doubts.refresh()
        self.trainees.selectRow(next((n for n, each in enumerate(records) if each.trainee.id == wanted), 0))
        self._show_trainee()

    def _show_trainee(self, *_indexes: QModelIndex) -> None:
        if not self._records:
            return
        record, who = self.chosen, self.chosen.trainee
        self._finished = [task for task in record.tasks if not isinstance(task, Unfinished)]
        facts = (
            who.firm,
            "works on this machine" * who.local,
            f"{record.mastered} of {len(record.rules)} rules mastered",
            f"{cut} unfinished" if (cut := len(record.tasks) - len(self._finished)) else "",
        )
        self.name.setText(who.name)
        self.about.setText(
            " · ".join((*filter(None, facts), f"{record.unsupervised} of {record.attempts} tasks unsupervised"))
        )
        self.attempts.rows.update([[*_what(x), _result(x)] for x in self._finished])
        self.rules.rows.update(
            [
                [
                    *(Cell(text) for text in (book.rule_title(rule), f"{x.right} of {x.tried}", str(x.unsupervised))),
                    Cell(level(x.level)[0] + x.level, level(x.level)[1]),
                ]
                for rule, x in record.rules.items()
            ]
        )
        self.papers.rows.update(
            [
                [
                    *_what(x),
                    Cell(f"{x.done} of {x.tasks}"),
                    Cell(f"{x.percent} second return") if x.repeat else _result(x),
                ]
                for x in record.papers
            ]
        )
        for table in (self.attempts, self.papers):
            _fit_results(table)
        notes = [f"{paper.title}: {paper.note}" for paper in record.papers if paper.note]
        self.unverified.write([prose.paragraph(note, theme.tokens().gold, after=3) for note in notes])
        self.unverified.setVisible(bool(notes))
        self.details.show_trainee(who, [each.trainee for each in self._records])

    def _replay(self, number: int) -> None:
        work = self._finished[number]
        if isinstance(work, Graded):
            self.attempt_wanted.emit(work.id)
        else:
            self.notice.setText(f"{work.title} cannot be replayed. {work.note}")


def _fit_results(table: Table) -> None:
    """Widen the last column for a result that says more, as one from another release does."""
    last = table.rows.columnCount() - 1
    table.setColumnWidth(last, max(_RESULT_WIDTH, table.sizeHintForColumn(last)))


def _what(work: Graded | NotGraded | Paper) -> list[Cell]:
    muted, title = theme.tokens().muted, work.title
    if isinstance(work, Graded) and work.rule and work.mode is Mode.EXAM:
        title += f": {book.rule_title(work.rule)}"
    return [Cell(title), Cell(f"{work.finished.astimezone():%d %b %Y %H:%M}", muted), Cell(work.setting, muted)]


def _result(work: Graded | NotGraded | Paper) -> Cell:
    if isinstance(work, NotGraded):
        return Cell(f"{work.verdict}{results.aid(work.hints)}", theme.tokens().gold)
    score = work.percent if isinstance(work, Paper) else work.score
    return Cell(f"{score} {work.verdict}{results.aid(work.hints)}", colour_of(work))
