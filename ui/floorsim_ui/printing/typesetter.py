"""Sets the cram kit's numbers and tables as rich text, for the screen and for paper alike. All text is escaped."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from urllib.parse import quote

from floorsim.course.reference.cram_kit import FactGroup
from floorsim.course.reference.tables import Grid
from floorsim_ui.kit.theme import Tokens

_FIRST_COLUMN = 10  # per cent, in a table of things side by side


@dataclass(frozen=True)
class Typesetter:
    """`pixels` is the size of the body text, and `room` the space above and below a row. Paper has no links."""

    t: Tokens
    pixels: int
    room: int = 6
    links: bool = True

    def words(self, text: str, colour: str = "", *, step: int = 0, bold: bool = False, see: str = "") -> str:
        """Some text, `step` pixels larger than the body. It leads to the entry or the term that `see` names."""
        style = f"color:{colour or self.t.text}; font-size:{self.pixels + step}px; font-weight:{600 if bold else 400}"
        if see and self.links:
            return f'<a href="entry:{quote(see, safe="")}" style="{style}; text-decoration:none">{escape(text)}</a>'
        return f'<span style="{style}">{escape(text)}</span>'

    def title(self, text: str) -> str:
        return f'<p style="margin:0">{self.words(text, step=3, bold=True)}</p>'

    def note(self, text: str) -> str:
        return f'<p style="margin:0">{self.words(text, self.t.muted, step=-2)}</p>' if text else ""

    def cell(self, content: str, *, width: int = 0, ground: str = "", align: str = "left") -> str:
        """A cell around rich text. Its width is in per cent."""
        sized = f' width="{width}%"' if width else ""
        filled = f' bgcolor="{ground}"' if ground else ""
        style = f"padding:{self.room}px {self.room + 2}px; border-bottom:1px solid {self.t.line}"
        return f'<td{sized}{filled} align="{align}" valign="top" style="{style}">{content}</td>'

    def table(self, rows: Iterable[Sequence[str]]) -> str:
        """A table of rows of cells."""
        body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
        return f'<table width="100%" style="border-collapse:collapse; margin:{self.room}px 0">{body}</table>'

    def headings(self, texts: Sequence[str], *, figures: bool = False) -> list[str]:
        return [
            self.cell(
                self.words(text, self.t.muted, step=-2, bold=True),
                ground=self.t.raised,
                align="right" if figures and column else "left",
            )
            for column, text in enumerate(texts)
        ]

    def facts(self, group: FactGroup) -> str:
        rows = []
        for fact in group.facts:
            value = self.words(fact.value, self.t.accent, step=1, bold=True, see=fact.see)
            source = self.words(fact.source.replace(" ", "\N{NO-BREAK SPACE}"), self.t.muted, step=-2)
            rows.append([self.cell(value, width=29), self.cell(f"{self.words(fact.what)} &nbsp;{source}")])
        return self.title(group.title) + self.table(rows)

    def grid(self, grid: Grid) -> str:
        """A table with its note and its source, but not its title."""
        body = self._side_by_side(grid) if grid.side_by_side else self._rows(grid)
        source = f"Source: {grid.source}." if grid.source else ""
        return self.table(body) + self.note(f"{grid.note} {source}".strip())

    def _rows(self, grid: Grid) -> list[list[str]]:
        """In a table that no one entry explains, each row has a sentence in place of figures."""
        figures = bool(grid.rules)
        rows = [self.headings(grid.headings, figures=figures)]
        for name, *values in grid.rows:
            if figures:
                bold = (self.words(value, self.t.accent, bold=True) for value in values)
                rows.append([self.cell(self.words(name)), *(self.cell(each, align="right") for each in bold)])
            else:
                number = self.words(name, self.t.accent, bold=True, see=f"Rule {name}")
                rows.append([self.cell(number, width=22), *(self.cell(self.words(value)) for value in values)])
        return rows

    def _side_by_side(self, grid: Grid) -> list[list[str]]:
        t, width = self.t, (100 - _FIRST_COLUMN) // len(grid.rules)
        names = zip(grid.headings[1:], grid.rules, strict=True)
        tops = (self.words(name, t.accent, step=2, bold=True, see=rule) for name, rule in names)
        rows = [[self.cell("", ground=t.raised), *(self.cell(top, width=width, ground=t.raised) for top in tops)]]
        for aspect, *cells in grid.rows:
            colour = t.gold if aspect == "The trap" else ""
            name = self.cell(self.words(aspect, colour or t.muted, step=-2, bold=True))
            rows.append([name, *(self.cell(self.words(text, colour)) for text in cells)])
        return rows


def columns(blocks: Sequence[str], gap: int) -> str:
    """Rich text in equal columns."""
    cells = (
        f'<td width="{100 // len(blocks)}%" valign="top" style="padding-left:{gap if column else 0}px">{block}</td>'
        for column, block in enumerate(blocks)
    )
    return f'<table width="100%" cellspacing="0"><tr>{"".join(cells)}</tr></table>'
