"""The rulebook and the glossary: search on the left, the entry on the right."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from floorsim.course import rulebook
from floorsim.course.rulebook import RuleEntry, Term
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.table import LEFT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, exclusive, page, row, shortcut
from floorsim_ui.screens.course import rule_pages
from floorsim_ui.screens.navigator import TraineeScreen
from floorsim_ui.screens.places import Place

_SHELVES: dict[str, tuple[type, ...]] = {"Everything": (RuleEntry, Term), "Rules": (RuleEntry,), "Glossary": (Term,)}
_DISPUTED = "Disputed"


class RulebookScreen(TraineeScreen):
    """Searches the rules and the glossary as the trainee types, and shows the chosen entry."""

    over_area = Place.RULEBOOK
    drill_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._found: list[RuleEntry | Term] = []
        self.back = button("Back (Esc)")
        self.query = text_field("Search the rulebook", placeholder="Search for a word, a number or a rule", longest=100)
        self.query.setClearButtonEnabled(True)
        self.query.textChanged.connect(self._search)
        self.shelves = {name: button(name, self._search, "part") for name in (*_SHELVES, _DISPUTED)}
        exclusive(self, self.shelves.values())
        columns = [Column("Entry", LEFT), Column("Chapter", LEFT, 170), Column("Standing", LEFT, 76)]
        self.entries = Table("Entries", columns, selectable=True)
        self.entries.row_changed.connect(self._show)
        self.page = prose.Page("The entry")
        self.drill = button("Drill this", lambda: self.drill_wanted.emit(self._rule()), "primary")
        finding = column(self.query, row(*self.shelves.values(), STRETCH), (self.entries, 1))
        self._list = Panel("Find", finding, margin=12)
        entry = Panel("", (self.page, 1), row(STRETCH, self.drill), margin=18)
        body = column((row((self._list, 1), (entry, 1), gap=10), 1), ShortLabel(rulebook.CAVEAT, "muted"))
        self.setLayout(page("Rulebook", body, back=self.back))
        shortcut("Esc", self, self.back.click)

    def open(self, rule: str = "") -> None:
        self.shelves["Everything"].setChecked(True)
        self.query.clear()
        self._search()
        if wanted := rulebook.shipped().entries.get(rule):
            self.entries.selectRow(self._found.index(wanted))
        self.query.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows move through what was found, without leaving the search box."""
        if step := {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}.get(event.key()):
            self.entries.selectRow(min(max(self.entries.currentIndex().row() + step, 0), len(self._found) - 1))
        else:
            super().keyPressEvent(event)

    def _search(self) -> None:
        shelf = next(name for name, each in self.shelves.items() if each.isChecked())
        found = rulebook.shipped().search(self.query.text())
        if shelf == _DISPUTED:
            self._found = [each for each in found if isinstance(each, RuleEntry) and each.readings]
        else:
            self._found = [each for each in found if isinstance(each, _SHELVES[shelf])]
        self.entries.rows.update(list(map(_cells, self._found)))
        self._list.legend(f"{len(self._found)} found")
        self.entries.selectRow(0)
        self._show()

    def _rule(self) -> str:
        found = self.entries.current(self._found)
        if found is None:
            return ""
        return found.id if isinstance(found, RuleEntry) else found.see

    def _show(self) -> None:
        found = self.entries.current(self._found)
        self.drill.setVisible(bool(self._rule()))
        if found is None:
            self.page.write([prose.paragraph("Nothing has all those words. Try fewer.", theme.tokens().muted)])
        else:
            self.page.write(rule_pages.entry(found) if isinstance(found, RuleEntry) else rule_pages.term(found))


def _cells(found: RuleEntry | Term) -> list[Cell]:
    t = theme.tokens()
    if isinstance(found, Term):
        return [Cell(found.term), Cell("Glossary", t.muted), Cell()]
    standing = Cell(found.standing, t.gold if found.readings else t.muted)
    return [Cell(found.title), Cell(found.chapter.title, t.muted), standing]
