"""What the projector can be given to draw. A scene says what is shown, and the stage decides how large."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import Qt

from floorsim.course.figures.figure import CardFigure
from floorsim.sim.views.view import FloorView
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import Cell
from floorsim_ui.screens.floor.crowd.scene import Company


@dataclass(frozen=True)
class Words:
    """A paragraph."""

    text: str
    colour: str = ""
    scale: float = 1
    bold: bool = False


@dataclass(frozen=True)
class ProjectedBar:
    words: str
    count: int
    colour: str
    sign: str = ""  # after the count


class GridRow(NamedTuple):
    """A row of a grid. A row of one cell spans it."""

    cells: Sequence[Cell]
    heading: bool = False
    after_gap: bool = False  # rows have been left out above it


class LargeTable(NamedTuple):
    """A small table, with the alignment of each column."""

    name: str
    aligns: Sequence[Qt.AlignmentFlag]
    rows: Sequence[GridRow]


@dataclass(frozen=True)
class ProjectedScene:
    """A `floor`, or else two columns: `facts` over `grids`, and `words` over `bars`. Below go `foot` and `working`."""

    facts: Sequence[Words] = ()
    grids: Sequence[LargeTable] = ()
    words: Sequence[Words] = ()
    bars: Sequence[ProjectedBar] = ()
    figure: CardFigure | None = None  # in place of the second column
    floor: Callable[[], FloorView] | None = None
    company: Company = field(default_factory=Company)  # who is who on the floor
    remark: str = ""  # on the floor
    foot: Sequence[Words] = ()
    working: Sequence[Words] | None = None  # beside the foot. Even an empty one keeps its room, so that nothing jumps
    centred: bool = False
    step: int = 0  # of a drill, as the debrief and the records number it
    trade: int = 0  # which of the line's trades the step is, from 1
    landmark: bool = False  # a trade or a breach begins here


def notice(headline: str, remark: str) -> ProjectedScene:
    return ProjectedScene(words=[Words(headline, "", 1.4, True), Words(remark, theme.tokens().muted)], centred=True)


def headings(*texts: str) -> GridRow:
    return GridRow([Cell(text) for text in texts], heading=True)


def in_pages(paragraphs: Iterable[Words], letters: int, lines: int) -> Iterator[list[Words]]:
    """Paragraphs in groups that each fill at most so many lines of so many letters. No paragraph is split."""
    page: list[Words] = []
    used = 0
    for each in paragraphs:
        needed = ceil(len(each.text) / letters)
        if page and used + needed > lines:
            yield page
            page, used = [], 0
        if needed:
            page.append(each)
            used += needed
    yield page
