"""The cells of a CSV file or of a workbook's sheet, as text."""

from collections.abc import Iterable

from msgspec import Struct, field

from floorsim.files.errors import InputError
from floorsim.records.identity.person import tidy

MOST_ROWS, MOST_COLUMNS = 10_000, 200
_ROOM_FOR_TITLES = 100  # rows
LONGEST_CELL = 1_000  # characters; the rest is not looked at


class SheetRow(Struct, frozen=True):
    """A row that is not empty, with its cells tidied."""

    number: int
    cells: list[str]
    after_gap: bool = False  # an empty row is above it
    lines: dict[int, list[str]] = field(default_factory=dict)  # by column, the raw lines of each multi-line cell

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def first_column(self) -> int:
        return next(column for column, cell in enumerate(self.cells) if cell)

    def lone_text(self) -> str:
        """Returns the row's only text, whether in one cell or repeated across. Returns "" if it has several."""
        texts = set(self.filled())
        return texts.pop() if len(texts) == 1 else ""

    def quoted(self) -> str:
        return f'"{" ".join(self.filled())[:60]}"'


class SheetCells(Struct, frozen=True):
    title: str  # empty for a text file
    rows: list[SheetRow]
    hidden: bool = False

    @property
    def is_text_file(self) -> bool:
        return not self.title

    @property
    def unit(self) -> str:
        """What a note calls one of the sheet's rows."""
        return "Line" if self.is_text_file else "Row"


def filled_rows(numbered: Iterable[tuple[int, list[str]]]) -> list[SheetRow]:
    """Tidies numbered rows and drops the empty ones. Raises InputError as soon as there are too many."""
    rows: list[SheetRow] = []
    after_gap = False
    for number, cells in numbered:
        tidied = [tidy(cell)[:LONGEST_CELL] if cell else "" for cell in cells[:MOST_COLUMNS]]
        is_empty = not any(tidied)
        if not is_empty:
            rows.append(SheetRow(number, tidied, after_gap, _multiline_cells(cells[:MOST_COLUMNS])))
            check_length(len(rows) - _ROOM_FOR_TITLES)
        after_gap = is_empty
    return rows


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError("", f"has more than {MOST_ROWS:,} rows")


def column_letter(column: int) -> str:
    """Returns a column's letter as a spreadsheet shows it: A for 0, and AA for 26."""
    rounds, place = divmod(column, 26)
    letter = chr(ord("A") + place)
    return column_letter(rounds - 1) + letter if rounds else letter


def _multiline_cells(cells: list[str]) -> dict[int, list[str]]:
    return {
        column: [line for line in cell[:LONGEST_CELL].split("\n") if line.strip()]
        for column, cell in enumerate(cells)
        if "\n" in cell.strip()
    }
