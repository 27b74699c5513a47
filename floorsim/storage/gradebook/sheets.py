"""Tables in CSV and XLSX files: read as people save them, and written so that text stays text."""

import csv
import io
import re
import warnings
import zipfile
from bisect import bisect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

from floorsim.storage import saving
from floorsim.training import documents
from floorsim.training.documents import InputError

MOST_ROWS, MOST_COLUMNS = 10_000, 200
MOST_UNPACKED, MOST_PARTS, MOST_MERGES = 20_000_000, 1_000, 2_000
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')
_DELIMITERS = ",;\t|"
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=\s*[=+\-@＝＋－＠])")  # some Excels split a line at its semicolons

Rows = list[tuple[int, list[str]]]  # those that are not empty, each with its number
Value = str | int | datetime | None
Table = Sequence[Sequence[Value]]


def readings(path: Path) -> Iterator[tuple[str, Rows]]:
    """Each visible sheet of a workbook by name, or a text file under each delimiter. Raises InputError."""
    data = documents.read_bytes(path, documents.MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("", "is an old Excel file, or has a password; save it as .xlsx or .csv without one")
    if data.startswith(b"PK\x03\x04"):
        yield from _workbook(data)
        return
    text = re.sub(r"\r+\n?", "\n", documents.decoded(data)).replace("\ufeff", "").rstrip("\x1a")
    if text.lstrip().startswith("<"):
        raise InputError("", "is a web page or XML; open it in a spreadsheet, and save it as .xlsx or .csv")
    stated = re.match(r'"?sep=(.)"?[ ,;]*\n', text, re.IGNORECASE)
    for delimiter in stated[1] if stated else _DELIMITERS:
        yield "", _delimited("\n" + text[stated.end() :] if stated else text, delimiter)


def _delimited(text: str, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    starts = (reader.line_num + 1 for _ in count())  # each is taken just before its row is read
    try:
        return _kept(zip(starts, reader, strict=False))
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {reader.line_num}", f"is not CSV ({error})") from error


def _kept(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    kept: Rows = []
    for number, cells in rows:
        if any(cell.strip() for cell in cells):
            kept.append((number, cells[:MOST_COLUMNS]))
        if len(kept) > MOST_ROWS:
            raise InputError("", f"has more than {MOST_ROWS:,} rows")
    return kept


def _workbook(data: bytes) -> list[tuple[str, Rows]]:
    import openpyxl  # it is slow to load

    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()  # reading a part stops at the size that it states
        if len(parts) > MOST_PARTS or sum(part.file_size for part in parts) > MOST_UNPACKED:
            raise InputError("", f"unpacks to more than {MOST_UNPACKED:,} bytes or {MOST_PARTS:,} parts")
        if "[Content_Types].xml" not in {part.filename for part in parts}:
            raise InputError("", "is not an Excel workbook; save it as .xlsx or .csv")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it does not know
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return [
                (sheet.title, _unmerged(_kept(_cells(sheet)), sheet))
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets out whatever its zip and XML readers raise
        raise InputError("", "is a damaged workbook; open it, and save it again as .xlsx or .csv") from error


def _cells(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    last = None
    for number, row in enumerate(sheet.iter_rows(max_col=MOST_COLUMNS), 1):
        if number > 2**20:
            raise InputError("", "has more rows than Excel allows")
        if row is not last:  # one object stands for every row of a gap
            used = max((n for n, cell in enumerate(row, 1) if cell.value is not None), default=0)
            yield number, [_shown(cell) for cell in row[:used]]
        last = row


def _unmerged(rows: Rows, sheet: Any) -> Rows:
    """A cell merged down a column, as a firm's over its trainees, is in each of its rows."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:  # openpyxl's streaming reader skips merges, and its other one expands them
        merges = _MERGED_DOWN.findall(source.read())[:MOST_MERGES]
    numbers, by_number = [number for number, _ in rows], dict(rows)
    for letters, top, bottom in merges:
        column, first = column_index_from_string(letters.decode()) - 1, by_number.get(int(top), [])
        for number in numbers[bisect(numbers, int(top)) : bisect(numbers, int(bottom))] if column < len(first) else ():
            by_number[number] += [""] * (column + 1 - len(by_number[number]))
            by_number[number][column] = first[column]
    return rows


def _shown(cell: Any) -> str:
    """A whole number keeps the zeros that its format puts before it."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return "" if value is None else str(value)


def as_csv(table: Table) -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe goes before whatever a spreadsheet would work out."""

    def safe(value: Value) -> object:
        return _FORMULA.sub(r"\1'", saving.printable(value)) if isinstance(value, str) else value

    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([safe(value) for value in row] for row in table)
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(tables: Mapping[str, Table]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    def cell(value: Value, *, header: bool) -> object:
        if not isinstance(value, str):
            return value
        if not value:
            return None
        made = WriteOnlyCell(sheet, saving.printable(value))
        made.data_type, made.number_format = "s", "@"  # text now, and text after it is edited
        if header:
            made.font, made.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        return made

    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for number, values in enumerate(zip(*table[:200], strict=True), 1):
            longest = max((len(str(value or "")) for value in values[1:]), default=0)
            sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 2, 15), 60)
        for number, row in enumerate(table):
            sheet.append([cell(value, header=not number) for value in row])
    book.save(file)
    return file.getvalue()
