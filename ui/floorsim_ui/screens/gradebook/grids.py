"""The whole class in one table, by rule or by assignment."""

from html import escape
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from floorsim.course.mastery import MasteryLevel
from floorsim.records.gradebook import book, results
from floorsim.records.gradebook.book import Record, RuleTally, SetWork
from floorsim.records.gradebook.results import Graded, RunRecord
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import ROOMY_ROW_HEIGHT, Cell, Column, TableModel
from floorsim_ui.kit.widgets import column

_FEW_ROWS = 7  # which are then twice as tall
_FEW = 5  # columns, which then share the width
RULES_LEGEND = "right of tried, unaided   ✓ mastered   ▼ weak   * some of it unsupervised"
_TITLES, _NARROWEST = 330, 96  # pixels
_LONGEST_NAME, _LONGEST_TITLE = 16, 28  # characters in a line of a heading


class _TitledRows(TableModel):
    """A table's model with a title for each row."""

    titles: list[str]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical and role == Qt.ItemDataRole.DisplayRole:
            return self.titles[section]
        return super().headerData(section, orientation, role)


class GradeGrid(QTableView):
    """A table whose row titles stay in view as it scrolls sideways. It shows `stand_in` while it has no rows."""

    def __init__(self, name: str, stand_in: QWidget) -> None:
        super().__init__()
        self._stand_in = stand_in
        self.viewport().setLayout(column(stand_in))
        self.setAccessibleName(name)
        self.setProperty("roomy", True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        titles, headings = self.verticalHeader(), self.horizontalHeader()
        titles.setFixedWidth(_TITLES)
        titles.setTextElideMode(Qt.TextElideMode.ElideRight)
        titles.setMinimumSectionSize(ROOMY_ROW_HEIGHT)
        titles.setDefaultSectionSize(ROOMY_ROW_HEIGHT)
        headings.setMinimumSectionSize(_NARROWEST)
        self.setCornerButtonEnabled(False)
        self.setStyleSheet("QTableCornerButton::section { background: transparent; border: none; }")
        self.rows = _TitledRows([], self)

    def show_rules(self, records: list[Record]) -> None:
        """Show a row for each rule, with those that the class finds hardest first."""
        totals = {}
        for rule in book.rules_in(records):
            tallies = [each.rules[rule] for each in records if rule in each.rules]
            totals[rule] = 100 * sum(x.right for x in tallies) // sum(x.tried for x in tallies)
        order, names = sorted(totals, key=totals.__getitem__), (each.trainee.name for each in records)
        self._fill(
            [_heading(name.split(" ", 1), _LONGEST_NAME) for name in ("Whole class", *names)],
            [book.rule_title(rule) for rule in order],
            [[Cell(f"{totals[x]}%", bold=True), *(_tally_cell(each.rules.get(x)) for each in records)] for x in order],
        )

    def show_work(self, records: list[Record], works: list[SetWork]) -> None:
        whole = [_passes_cell(records, work) for work in works]
        self._fill(
            [_heading([x.title, f"{x.when.astimezone():%d %b %Y}, {x.setting}"], _LONGEST_TITLE) for x in works],
            ["Whole class", *(", ".join(filter(None, (each.trainee.name, each.trainee.crd))) for each in records)],
            [whole, *([_result_cell(each, work) for work in works] for each in records)] if works else [],
        )

    def _fill(self, columns: list[Column], titles: list[str], rows: list[list[Cell]]) -> None:
        old, self.rows = self.rows, _TitledRows(columns, self)
        self.rows.titles = titles
        self.rows.update(rows)
        self.setModel(self.rows)
        self.resizeColumnsToContents()
        modes = QHeaderView.ResizeMode
        self.horizontalHeader().setSectionResizeMode(modes.Stretch if len(columns) <= _FEW else modes.Interactive)
        self._stand_in.setVisible(not rows)
        self.verticalHeader().setDefaultSectionSize(ROOMY_ROW_HEIGHT * (2 if len(rows) <= _FEW_ROWS else 1))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setVisible(bool(rows))
        old.deleteLater()


def sign_and_colour(level: MasteryLevel) -> tuple[str, str]:
    t = theme.tokens()
    return {MasteryLevel.MASTERED: ("✓ ", t.buy), MasteryLevel.WEAK: ("▼ ", t.bad)}.get(level, ("", ""))


def colour_of(work: Graded | RunRecord) -> str:
    """Choose a result's colour. One that is not wholly verified differs from both a pass and a fail."""
    t = theme.tokens()
    if not work.counts:
        return t.muted
    if work.note or (isinstance(work, RunRecord) and work.undecided):
        return t.gold
    return t.buy if work.passed else t.bad


def _heading(lines: list[str], most: int) -> Column:
    cut = (line if len(line) <= most else f"{line[: most - 1]}…" for line in lines)
    return Column("\n".join(cut), tip=f"<qt>{escape(' '.join(lines))}</qt>")


def _passes_cell(records: list[Record], work: SetWork) -> Cell:
    if work.withdrawn:
        return Cell("withdrawn", theme.tokens().muted, bold=True)
    papers = (each.paper(work) for each in records)
    return Cell(f"{sum(x.counts and x.passed for x in papers if x)} of {len(records)} passed", bold=True)


def _result_cell(record: Record, work: SetWork) -> Cell:
    paper, t = record.paper(work), theme.tokens()
    if paper is None:
        return Cell(work.standing(None), t.muted)
    return Cell(f"{paper.percent} {work.standing(paper)}{results.hints_suffix(paper.hints)}", colour_of(paper))


def _tally_cell(tally: RuleTally | None) -> Cell:
    if tally is None:
        return Cell("·", theme.tokens().muted)
    sign, colour = sign_and_colour(tally.level)
    star = "*" if tally.unsupervised else ""
    return Cell(f"{sign}{tally.right} of {tally.tried}{star}", colour, colour)
