"""The class by rule: a row for each rule, whose title stays in view, and a column for each trainee."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from floorsim.storage.gradebook import book
from floorsim.storage.gradebook.book import Record, Tally
from floorsim.training.course.mastery import Level
from floorsim_ui.kit import theme
from floorsim_ui.kit.table import ROW_HEIGHT, Cell, Column, Rows

LEGEND = "right of tried, unaided   ✓ mastered   ▼ weak   * some of it unsupervised"
_TITLES, _NARROWEST = 330, 78  # pixels


class _TitledRows(Rows):
    titles: list[str]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical and role == Qt.ItemDataRole.DisplayRole:
            return self.titles[section]
        return super().headerData(section, orientation, role)


class RuleGrid(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The class by rule")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        rules, names = self.verticalHeader(), self.horizontalHeader()
        rules.setFixedWidth(_TITLES)
        rules.setTextElideMode(Qt.TextElideMode.ElideRight)
        rules.setMinimumSectionSize(ROW_HEIGHT)
        rules.setDefaultSectionSize(ROW_HEIGHT)
        names.setMinimumSectionSize(_NARROWEST)
        self.setCornerButtonEnabled(False)
        self.setStyleSheet("QTableCornerButton::section { background: transparent; border: none; }")
        self.rows = _TitledRows([], self)

    def refresh(self, records: list[Record]) -> None:
        """The rules that the class finds hardest come first."""
        totals = {}
        for rule in book.rules_in(records):
            tallies = [each.rules[rule] for each in records if rule in each.rules]
            totals[rule] = 100 * sum(x.right for x in tallies) // sum(x.tried for x in tallies)
        order, names = sorted(totals, key=totals.__getitem__), (each.trainee.name for each in records)
        old, self.rows = (
            self.rows,
            _TitledRows([Column(x.replace(" ", "\n", 1)) for x in ("Whole class", *names)], self),
        )
        self.rows.titles = [book.rule_title(rule) for rule in order]
        self.rows.update(
            [[Cell(f"{totals[x]}%", bold=True), *(_cell(each.rules.get(x)) for each in records)] for x in order]
        )
        self.setModel(self.rows)
        self.resizeColumnsToContents()
        old.deleteLater()


def level(found: Level) -> tuple[str, str]:
    """Its sign and its colour."""
    t = theme.tokens()
    return {Level.MASTERED: ("✓ ", t.buy), Level.WEAK: ("▼ ", t.bad)}.get(found, ("", ""))


def _cell(tally: Tally | None) -> Cell:
    if tally is None:
        return Cell("·", theme.tokens().muted)
    sign, colour = level(tally.level)
    return Cell(f"{sign}{tally.right} of {tally.tried}{'*' * bool(tally.unsupervised)}", colour, colour)
