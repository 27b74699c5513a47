"""The tabs that are only read: every number, the five crosses, the tables and the glossary."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

from msgspec import structs
from PySide6.QtWidgets import QWidget

from floorsim.course import rulebook
from floorsim.course.reference import cram_kit, tables
from floorsim.course.reference.cram_kit import FactGroup
from floorsim.course.reference.tables import Grid
from floorsim.course.rulebook import Term
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, row
from floorsim_ui.printing.typesetter import Typesetter, columns
from floorsim_ui.screens.rulebook.live_page import LivePage, PageBoard, is_large, on_panel

_ACROSS = 3  # tables


def numbers() -> PageBoard:
    """The groups in two columns, each going to the shorter."""
    sides: tuple[list[FactGroup], ...] = ([], [])
    for group in cram_kit.shipped().groups:
        min(sides, key=lambda side: sum(len(each.facts) for each in side)).append(group)
    panels = ([on_panel(group.title, partial(_facts, group)) for group in side] for side in sides)
    stacks = (column(*above, (last, 1), gap=Space.M) for *above, last in panels)
    return PageBoard("Every number", row(*((stack, 1) for stack in stacks), gap=Space.M))


def figures() -> PageBoard:
    panels = [(on_panel(grid.title, partial(_titled, grid)), 1) for grid in tables.figures()]
    rows = (row(*panels[start : start + _ACROSS], gap=Space.M) for start in range(0, len(panels), _ACROSS))
    return PageBoard("The tables", column(*rows, on_panel("Rule numbers", _rule_numbers), gap=Space.M))


def crosses() -> QWidget:
    grid = tables.crosses()
    page = LivePage(grid.title, lambda setter: [setter.grid(grid)], (Type.LEAD - 1, Type.HEADLINE))
    panel = Panel("", (page, 1), margin=Space.L)
    panel.setFocusProxy(page)
    return panel


class GlossaryTab(Panel):
    """Every term, under a row of the letters that lead to them."""

    def __init__(self) -> None:
        by_letter = groupby(rulebook.shipped().terms, lambda term: term.term[0].upper())
        self._terms = {letter: list(terms) for letter, terms in by_letter}
        self.page = LivePage("The glossary")
        self.letters = {x: button(x, partial(self.page.scrollToAnchor, x), "quiet") for x in self._terms}
        super().__init__("", row(*self.letters.values(), STRETCH, gap=2), (self.page, 1), margin=Space.L)
        self.setFocusProxy(self.page)
        self.page.present(self._set)

    def _set(self, setter: Typesetter) -> Iterator[str]:
        across = 4 if is_large(self) else 3
        for letter, terms in self._terms.items():
            initial = setter.words(letter, setter.t.muted, step=Type.TITLE - Type.LEAD, bold=True)
            yield f'<p style="margin:{Space.S}px 0"><a name="{letter}">{initial}</a></p>'
            cells = [_definition(setter, term) for term in terms] + [""] * (-len(terms) % across)
            yield from (columns(cells[n : n + across], Space.XL) for n in range(0, len(cells), across))


def _definition(setter: Typesetter, term: Term) -> str:
    name = setter.words(term.term, setter.t.accent if term.see else "", bold=True, see=term.see)
    return f'<p style="margin:0">{name}<br>{setter.words(term.meaning)}<br></p>'


def _facts(group: FactGroup, setter: Typesetter) -> list[str]:
    return [setter.facts(group)]


def _titled(grid: Grid, setter: Typesetter) -> list[str]:
    rule = setter.words("See the rule", setter.t.accent, step=-2, see=grid.rules[0])
    return [setter.title(grid.title), setter.grid(grid), f'<p style="margin:{Space.XS}px 0 0 0">{rule}</p>']


def _rule_numbers(setter: Typesetter) -> list[str]:
    """The one long table, in two halves."""
    grid = tables.rule_numbers()
    half = (len(grid.rows) + 1) // 2
    first = structs.replace(grid, rows=grid.rows[:half], note="", source="")
    second = structs.replace(grid, rows=grid.rows[half:])
    return [setter.title(grid.title), columns([setter.grid(first), setter.grid(second)], Space.XL)]
