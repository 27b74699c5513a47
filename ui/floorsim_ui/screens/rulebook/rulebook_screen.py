"""The Rulebook area: one search box above its tabs. A tab is built when it is first opened."""

from enum import Enum
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from floorsim.course import rulebook
from floorsim.storage.disk import saving
from floorsim.study.card_box import CardBox
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.kit import notices
from floorsim_ui.kit.fields import text_field
from floorsim_ui.kit.file_choice import FileChoice
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import PAGE_MARGINS, STRETCH, ShortLabel, button, column, label, row, shortcut, tabs
from floorsim_ui.printing import cram_sheet
from floorsim_ui.screens.navigator import TraineeScreen
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.rulebook import sheets
from floorsim_ui.screens.rulebook.calculators.calculators_tab import CalculatorsTab
from floorsim_ui.screens.rulebook.flashcards_tab import FlashcardsTab
from floorsim_ui.screens.rulebook.rules_tab import RulesTab


class RulebookTab(Enum):
    RULES = "Rules"
    NUMBERS = "Numbers"
    CROSSES = "Crosses"
    TABLES = "Tables"
    FLASHCARDS = "Flashcards"
    CALCULATORS = "Calculators"
    GLOSSARY = "Glossary"


class RulebookScreen(TraineeScreen):
    over_area = Place.RULEBOOK

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._built: dict[RulebookTab, QWidget] = {}
        self.back = button("← Back (Esc)", look="quiet")
        example = "Search: a rule number, a figure, or a question in your own words"
        self.query = text_field("Search the rulebook", placeholder=example, longest=100)
        self.query.setProperty("large", True)
        self.query.setClearButtonEnabled(True)
        self.query.textChanged.connect(self._search)
        self.pdf = button("Save the cram sheet as a PDF", self._choose_file)
        self.notice = ShortLabel(rulebook.CAVEAT, "muted")
        buttons = tabs(self, [tab.value for tab in RulebookTab], self._clicked)
        self.tabs = dict(zip(RulebookTab, buttons, strict=True))
        for tab, each in self.tabs.items():
            each.toggled.connect(partial(self._toggled, tab))  # the arrow keys check a tab without a click
        self.rules = RulesTab()
        self.rules.query_wanted.connect(self.query.setText)
        self._stack = QStackedWidget()
        self._toggled(RulebookTab.RULES, True)
        top = row(label("Rulebook", "title"), (self.query, 1), self.pdf, self.back, gap=Space.L)
        choices = row(*buttons, STRETCH, self.notice, gap=0)
        self.setLayout(column(top, choices, (self._stack, 1), gap=Space.S, margins=PAGE_MARGINS))
        shortcut("Esc", self, self.back.click)
        shortcut("Ctrl+F", self, self._focus_search)
        shortcut("Ctrl+Tab", self, partial(self._step_tab, 1))
        shortcut("Ctrl+Shift+Tab", self, partial(self._step_tab, -1))

    @cached_property
    def flashcards(self) -> FlashcardsTab:
        tab = FlashcardsTab(CardBox(self._store), lambda error: notices.show(self.notice, error, "bad"))
        tab.rule_wanted.connect(self.open)
        return tab

    @cached_property
    def calculators(self) -> CalculatorsTab:
        return CalculatorsTab()

    def open(self, name: str = "") -> None:
        """Show the rules, at the entry with this id. Any other name, such as a term, is searched for."""
        is_entry = name in rulebook.shipped().entries
        self.rules.shelf.setCurrentIndex(0)
        self.query.setText("" if is_entry else name)
        self._search()
        if is_entry:
            self.rules.choose(name)
        self._focus_search()

    def turn_to(self, tab: RulebookTab) -> QWidget:
        self.tabs[tab].setChecked(True)
        self._built[tab].setFocus()
        return self._built[tab]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows move through what was found, without leaving the search box."""
        step = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}.get(event.key())
        if step and self.query.hasFocus():
            self.rules.step(step)
        else:
            super().keyPressEvent(event)

    def _clicked(self, number: int) -> None:
        """Give the keys to a tab that is worked, and not only read."""
        if (tab := list(RulebookTab)[number]) in (RulebookTab.FLASHCARDS, RulebookTab.CALCULATORS):
            self.turn_to(tab)

    def _toggled(self, tab: RulebookTab, checked: bool) -> None:
        if checked:
            if tab not in self._built:
                self._built[tab] = self._build(tab)
                self._stack.addWidget(self._built[tab])
            self._stack.setCurrentWidget(self._built[tab])
            notices.show(self.notice, rulebook.CAVEAT, "muted")

    def _build(self, tab: RulebookTab) -> QWidget:
        match tab:
            case RulebookTab.RULES:
                self.rules.look_up("")
                return self.rules
            case RulebookTab.NUMBERS:
                return sheets.numbers()
            case RulebookTab.CROSSES:
                return sheets.crosses()
            case RulebookTab.TABLES:
                return sheets.figures()
            case RulebookTab.FLASHCARDS:
                return self.flashcards
            case RulebookTab.CALCULATORS:
                return self.calculators
            case RulebookTab.GLOSSARY:
                return sheets.GlossaryTab()

    def _step_tab(self, step: int) -> None:
        order = list(RulebookTab)
        here = next(number for number, tab in enumerate(order) if self.tabs[tab].isChecked())
        self.turn_to(order[(here + step) % len(order)])

    def _search(self) -> None:
        self.tabs[RulebookTab.RULES].setChecked(True)
        self.rules.look_up(self.query.text())

    def _focus_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _choose_file(self) -> None:
        save = notices.reporting(self.notice, self._save)
        FileChoice(self, self._store).to_save("Save the cram sheet", "Cram sheet.pdf", save, kinds="PDF files (*.pdf)")

    def _save(self, path: Path, replace: bool) -> str:
        closed_book.check(self._store)  # a class's exam may have begun while the dialog was open
        saving.write(path, cram_sheet.pdf(), replace=replace)
        return f"Saved {path.name}."
