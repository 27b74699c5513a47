"""Reads the sheets of an XLSX workbook as they look in Excel."""

import re
import warnings
from bisect import bisect
from collections.abc import Iterator
from datetime import datetime, time
from itertools import islice
from typing import Any

from floorsim.files.errors import InputError
from floorsim.records.identity.person import tidy
from floorsim.records.rosters.sheets import unstyled
from floorsim.records.rosters.sheets.cells import LONGEST_CELL, MOST_COLUMNS, SheetCells, SheetRow, filled_rows

_LAST_ROW = 2**20
_ROWS_OF_HIDDEN_SHEET = 50  # enough to tell whether it lists people
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_WRITTEN_ZEROS = re.compile(r'(?:\\0|"0+")*')
_NOT_DIGITS = re.compile(r'"[^"]*"|\[[^]]*]|[\\_*].')  # a format's words, colours and padding
_ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-F]_")


def sheets_in(data: bytes) -> list[SheetCells]:
    """Reads every sheet of a workbook. Raises InputError."""
    import openpyxl  # it is slow to load

    try:
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns that the copy has no styles
            book = openpyxl.load_workbook(unstyled.copy_of(data), read_only=True, data_only=True, keep_links=False)
            return [_read_sheet(sheet) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets out whatever its zip and XML readers raise
        raise InputError("", "is a damaged workbook; open it, and save it again as .xlsx or .csv") from error


def _read_sheet(sheet: Any) -> SheetCells:
    title = tidy(sheet.title) or "Sheet"
    if sheet.sheet_state != "visible":
        return SheetCells(title, filled_rows(islice(_numbered_rows(sheet), _ROWS_OF_HIDDEN_SHEET)), hidden=True)
    rows = filled_rows(_numbered_rows(sheet))
    _fill_merges(rows, sheet)
    return SheetCells(title, rows)


def _numbered_rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()
    last = None
    for number, row in enumerate(sheet.iter_rows(max_col=MOST_COLUMNS), 1):
        if number > _LAST_ROW:
            raise InputError("", "has more rows than Excel allows")
        if row is not last:  # openpyxl yields the same object for every row of a gap
            used = max((n for n, cell in enumerate(row, 1) if cell.value is not None), default=0)
            yield number, [_cell_text(cell) for cell in row[:used]]
        last = row


def _fill_merges(rows: list[SheetRow], sheet: Any) -> None:
    """Copies a cell that is merged downwards, such as a firm beside its trainees, into each of its rows."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:  # openpyxl's streaming reader skips merges, and its other one expands them
        found = _MERGE.findall(source.read())
    merges = [(column_index_from_string(letters.decode()) - 1, int(top), int(end)) for letters, top, end in found]
    numbers = [row.number for row in rows]
    by_number = dict(zip(numbers, rows, strict=True))
    filled_to: dict[int, int] = {}  # so that overlapping merges fill no cell twice
    for column, top, end in sorted(merges):
        text = by_number[top].cell(column) if top in by_number else ""
        if text and top > filled_to.get(column, 0):
            filled_to[column] = end
            for row in rows[bisect(numbers, top) : bisect(numbers, end)]:
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = text
                if column in by_number[top].lines:
                    row.lines[column] = by_number[top].lines[column]


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        return _with_zeros(int(value), _number_format(cell))
    return _ESCAPED_CONTROL.sub(" ", str(value)[:LONGEST_CELL])  # one long text can be shared by every cell


def _number_format(cell: Any) -> str:
    try:
        return str(cell.number_format)[:255]
    except IndexError:  # it names a style that the workbook lacks
        return ""


def _with_zeros(number: int, number_format: str) -> str:
    """Writes a whole number with the leading zeros that its number format shows."""
    written = _WRITTEN_ZEROS.match(number_format)
    prefix = "0" * written[0].count("0") if written else ""
    whole_part = re.split(r"[;.Ee]", _NOT_DIGITS.sub("", number_format))[0]
    return prefix + str(number).zfill(whole_part.count("0"))
