"""Writes tables as CSV and XLSX files, so that text stays text."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from datetime import date

from floorsim.storage.disk import saving

_FORMULA = re.compile(r"(^|[;\t\r\n])(?=\s*[=+\-@＝＋－＠])")  # some Excels split a line at its semicolons

Value = str | int | date | None
Table = Sequence[Sequence[Value]]


def as_csv(table: Table) -> bytes:
    """A table in UTF-8, with the byte order mark that Excel needs. An apostrophe goes before any formula."""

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
        text_cell = WriteOnlyCell(sheet, saving.printable(value))
        text_cell.data_type, text_cell.number_format = "s", "@"  # text now, and text after it is edited
        if header:
            text_cell.font, text_cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        return text_cell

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
