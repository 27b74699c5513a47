"""Copies a workbook without its styling.

openpyxl refuses a whole workbook over one font, fill, margin or property that breaks the standard, although Excel opens
it. A roster needs only values, number formats and merges, so openpyxl is given a copy that has nothing else.
"""

import io
import zipfile
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from floorsim.files.errors import InputError

MOST_UNPACKED, MOST_PARTS = 20_000_000, 1_000
_CONTENTS = "[Content_Types].xml"
_KEPT = {  # the elements that are copied, each with the attributes that are copied
    "Types": (),
    "Default": ("Extension", "ContentType"),
    "Override": ("PartName", "ContentType"),
    "Relationships": (),
    "Relationship": ("Id", "Type", "Target", "TargetMode"),
    "workbook": (),
    "workbookPr": ("date1904",),
    "sheets": (),
    "sheet": ("name", "sheetId", "state", "id"),
    "styleSheet": (),
    "numFmts": (),
    "numFmt": ("numFmtId", "formatCode"),
    "cellXfs": (),
    "xf": ("numFmtId",),
    "worksheet": (),
    "sheetData": (),
    "row": ("r",),
    "c": ("r", "s", "t"),
    "v": (),
    "is": (),
    "mergeCells": (),
    "mergeCell": ("ref",),
    "sst": (),
    "si": (),
    "r": (),
    "t": (),
}
_USUAL_NAMESPACES = {  # these replace the namespaces of Excel's "Strict Open XML"
    "http://purl.oclc.org/ooxml/spreadsheetml/main": "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    "http://purl.oclc.org/ooxml/officeDocument/relationships": (
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}


def copy_of(data: bytes) -> io.BytesIO:
    """Returns the unstyled copy. Raises InputError past a limit, and zipfile's or expat's errors on damage."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        parts = source.infolist()
        if len(parts) > MOST_PARTS or sum(part.file_size for part in parts) > MOST_UNPACKED:
            raise InputError("", f"unpacks to more than {MOST_UNPACKED:,} bytes or {MOST_PARTS:,} parts")
        if _CONTENTS not in source.namelist():
            raise InputError("", "is not an Excel workbook; save it as .xlsx or .csv")
        for part in parts:
            if part.filename.endswith((".xml", ".rels")) and not part.filename.startswith(("docProps", "__MACOSX")):
                with source.open(part) as file:
                    kept = _XmlFilter().filtered(file.read(part.file_size))  # no more than the size that it states
                if kept:
                    target.writestr(part.filename, kept)
    return copy


class _XmlFilter:
    """Copies the kept elements of one part. Everything inside any other element is dropped with it."""

    def __init__(self) -> None:
        self._copy = io.StringIO()
        self._dropped_depth = 0

    def filtered(self, xml: bytes) -> str:
        if not xml:
            return ""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self._copy.getvalue()

    def _refuse_doctype(self, *_: object) -> None:
        raise ValueError("a document type can define text that expands without end")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = _without_prefix(tag)
        if self._dropped_depth or name not in _KEPT:
            self._dropped_depth += 1
            return
        self._copy.write(f"<{tag}")
        for key, value in attributes.items():
            if key.startswith("xmlns"):
                self._copy.write(f" {key}={quoteattr(_USUAL_NAMESPACES.get(value, value))}")
            elif value and _without_prefix(key) in _KEPT[name]:
                self._copy.write(f" {key}={quoteattr(value)}")
        self._copy.write(">")
        if name == "worksheet":  # without a stated size, openpyxl reads the whole sheet in search of one
            self._copy.write(f'<{tag.removesuffix(name)}dimension ref="A1"/>')

    def _end(self, tag: str) -> None:
        if self._dropped_depth:
            self._dropped_depth -= 1
        else:
            self._copy.write(f"</{tag}>")

    def _text(self, text: str) -> None:
        if not self._dropped_depth:
            self._copy.write(escape(text))


def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]
