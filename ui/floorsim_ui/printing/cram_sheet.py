"""The cram sheet on paper: the five crosses, every number, and the tables."""

from collections.abc import Iterator
from dataclasses import replace

from floorsim.course import rulebook
from floorsim.course.reference import cram_kit, tables
from floorsim_ui.kit import theme
from floorsim_ui.printing import pdf as printer
from floorsim_ui.printing.typesetter import Typesetter, columns

TITLE = "Floor Broker cram sheet"
_ACROSS, _GAP = 3, 22


def pdf() -> bytes:
    return printer.pdf(TITLE, _blocks(), landscape=True)


def _blocks() -> Iterator[str]:
    t = theme.THEMES["light"]
    large, small = Typesetter(t, 13, 5, links=False), Typesetter(t, 12, 2, links=False)
    yield f"<p>{large.words(TITLE, step=15, bold=True)}<br>{large.words(rulebook.CAVEAT, t.muted)}</p>"
    crosses = tables.crosses()
    yield large.title(crosses.title) + large.grid(crosses)
    groups = [replace(small, room=4).facts(group) for group in cram_kit.shipped().groups]
    for start in range(0, len(groups), _ACROSS):
        yield columns(groups[start : start + _ACROSS], _GAP)
    *figures, numbers = (
        small.title(grid.title) + small.grid(grid) for grid in (*tables.figures(), tables.rule_numbers())
    )
    yield columns(["<br>".join(figures[:3]), "<br>".join(figures[3:]), numbers], _GAP)
