"""The cells of a CSV file or of a workbook's sheet, as text."""

from collections.abc import Iterable

from msgspec import Struct

from floorsim.training.documents import InputError

MOST_ROWS, MOST_COLUMNS = 10_000, 200
_ROOM_FOR_TITLES = 100  # rows


class SheetRow(Struct, frozen=True):
    """A row that is not empty."""

    number: int
    cells: list[str]
    after_gap: bool = False  # an empty row is above it

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class SheetCells(Struct, frozen=True):
    title: str  # empty for a text file
    rows: list[SheetRow]
    hidden: bool = False


def filled_rows(numbered: Iterable[tuple[int, list[str]]]) -> list[SheetRow]:
    """The rows that are not empty. Raises InputError as soon as there are too many."""
    rows: list[SheetRow] = []
    after_gap = False
    for number, cells in numbered:
        is_empty = not any(cell.strip() for cell in cells)
        if not is_empty:
            rows.append(SheetRow(number, cells[:MOST_COLUMNS], after_gap))
            check_length(len(rows) - _ROOM_FOR_TITLES)
        after_gap = is_empty
    return rows


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError("", f"has more than {MOST_ROWS:,} rows")
