"""Opens a roster as a workbook or as delimited text, whatever its name ends in."""

import csv
import io
import re
from itertools import count
from pathlib import Path

from floorsim.files import text_files
from floorsim.files.errors import InputError
from floorsim.records.rosters.sheets import workbook
from floorsim.records.rosters.sheets.cells import SheetCells, SheetRow, filled_rows

_STATED_DELIMITER = re.compile(r'"?sep=(.)"?[ ,;]*(?=\n)', re.IGNORECASE)
_WITH_MAC_ROMAN = (*text_files.TEXT_ENCODINGS, "mac_roman")  # Excel for Mac still writes it
_WINDOWS_SIGN = re.compile(rb"\x80|\x99(?![a-z])")  # "€" and a word's "™", which would be taken for "Ä" and "ô"


def sheets_in(path: Path) -> list[SheetCells]:
    """Returns a workbook's sheets, or a text file split once by each likely delimiter. Raises InputError."""
    data = text_files.read_bytes(path, text_files.MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("", "is an old Excel file, or has a password; save it as .xlsx or .csv without one")
    if data.startswith(b"PK\x03\x04"):
        return workbook.sheets_in(data)
    encodings = text_files.TEXT_ENCODINGS if _WINDOWS_SIGN.search(data) else _WITH_MAC_ROMAN
    text = text_files.decode(data, encodings)
    text = re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")
    if text.lstrip().startswith("<"):
        raise InputError("", "is a web page or XML; open it in a spreadsheet, and save it as .xlsx or .csv")
    if stated := _STATED_DELIMITER.match(text):
        return [SheetCells("", _csv_rows(text[stated.end() :], stated[1]))]
    delimiters = [",", *(delimiter for delimiter in ";\t|" if delimiter in text)]
    return [SheetCells("", _csv_rows(text, delimiter)) for delimiter in delimiters]


def _csv_rows(text: str, delimiter: str) -> list[SheetRow]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    starts = (reader.line_num + 1 for _ in count())  # lazy, so each is the line at which the next row begins
    try:
        return filled_rows(zip(starts, reader, strict=False))
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {reader.line_num}", f"is not CSV ({error})") from error
