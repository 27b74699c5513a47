"""Builds blocks of black-on-white HTML, and prints them as a PDF. All text is escaped."""

import os
from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QGuiApplication, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from floorsim.storage.disk.saving import printable
from floorsim_ui.kit import theme

CAVEAT = "floorsim teaches NYSE Amex rules of 2009 to 2012, and is not affiliated with any exchange."
_DOTS = 96  # to the inch, so that a pixel is what it is on a screen
_FOOT, _GAP = 34, 12  # pixels
_Placed = tuple[QTextDocument, float, float]  # a block, its top on the page, and how much of it earlier pages hold


def text(words: str, size: int = 13, *, bold: bool = False, grey: bool = False, above: int = 0, left: int = 0) -> str:
    style = f"font-size:{size}px; font-weight:{600 if bold else 400}; color:{'#555' if grey else '#000'}"
    return f'<p style="{style}; margin:{above}px 0 3px {left}px">{_escaped(words)}</p>'


def table(titles: Sequence[str], widths: Sequence[int], rows: Iterable[Sequence[str]]) -> str:
    """Make a table whose titles are repeated on each page. Widths are in percent."""
    line = "border-bottom:1px solid #ccc; font-size:11px"
    head = "".join(
        f'<th width="{width}%" align="left" bgcolor="#e6e6e6" style="font-size:11px; color:#000">{_escaped(title)}</th>'
        for title, width in zip(titles, widths, strict=True)
    )
    body = "".join(f"<tr>{''.join(_cell(each, line) for each in cells)}</tr>" for cells in rows)
    return (
        f'<table width="100%" cellpadding="3" style="border-collapse:collapse"><thead><tr>{head}</tr></thead>'
        f"{body}</table>"
    )


def blanks(fields: Sequence[tuple[str, str]], above: int = 16, across: int = 0) -> str:
    """Make a row of lines to write on. Each field is the label under a line, and any text already on it."""
    room, width = '<td width="3%"></td>', 103 // (across or len(fields)) - 3
    rest = f'<td width="{(width + 3) * (across - len(fields))}%"></td>' if across > len(fields) else ""
    style = f'width="{width}%" valign="bottom" style="border-bottom:1px solid #000; font-size:13px; color:#000"'
    lines = room.join(f"<td {style}>{_escaped(value) or '&nbsp;'}</td>" for _, value in fields)
    labels = room.join(_cell(name, "font-size:10px; color:#555") for name, _ in fields)
    rows = f"<tr>{lines}{rest}</tr>"
    if any(name for name, _ in fields):
        rows += f"<tr>{labels}</tr>"
    return f'<table width="100%" style="border-collapse:collapse; margin-top:{above}px">{rows}</table>'


def pdf(title: str, blocks: Iterable[str], *, landscape: bool = False) -> bytes:
    """Print blocks on pages with the title and page number at the foot. A block that fits a page is never split."""
    if QGuiApplication.instance() is None:
        if os.name == "posix":  # on Windows the offscreen platform has no fonts, and the usual one always starts
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication(["floorsim"])
    file = QBuffer()
    file.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(file)
    letter = QLocale().measurementSystem() != QLocale.MeasurementSystem.MetricSystem
    writer.setTitle(title)
    writer.setCreator("floorsim")
    writer.setResolution(_DOTS)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    if landscape:
        writer.setPageOrientation(QPageLayout.Orientation.Landscape)
    margins = QMarginsF(14, 12, 14, 8) if landscape else QMarginsF(18, 16, 18, 12)
    writer.setPageMargins(margins, QPageLayout.Unit.Millimeter)
    width, height = writer.width(), writer.height() - _FOOT
    pages = _paginated([_laid_out(block, writer, height) for block in blocks], height)
    with QPainter(writer) as painter:
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            for document, top, start in page:
                painter.save()
                painter.translate(0, top - start)
                document.drawContents(painter, QRectF(0, start, width, height))
                painter.restore()
            painter.setFont(_font(9))
            foot = QRectF(0, height + 8, width, _FOOT)
            short_title = painter.fontMetrics().elidedText(printable(title), Qt.TextElideMode.ElideRight, width - 90)
            painter.drawText(foot, Qt.AlignmentFlag.AlignLeft, f"{short_title}\n{CAVEAT}")
            painter.drawText(foot, Qt.AlignmentFlag.AlignRight, f"Page {number} of {len(pages)}")
    return bytes(file.data().data())


def _laid_out(html: str, writer: QPdfWriter, height: int) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(writer)
    document.setDocumentMargin(0)
    document.setDefaultFont(_font(13))
    document.setHtml(html)
    document.setTextWidth(writer.width())
    if document.size().height() > height:
        document.setPageSize(QRectF(0, 0, writer.width(), height).size())
    return document


def _paginated(documents: list[QTextDocument], height: int) -> list[list[_Placed]]:
    """Share the blocks among pages."""
    pages: list[list[_Placed]] = [[]]
    top = 0.0
    for document in documents:
        block_height = document.size().height()
        for part in range(document.pageCount()):
            if pages[-1] and top + block_height > height:
                pages.append([])
                top = 0
            pages[-1].append((document, top, part * height))
            top += block_height + _GAP
    return pages


def _cell(words: str, style: str) -> str:
    return f'<td style="color:#000; {style}">{_escaped(words)}</td>'


def _escaped(words: str) -> str:
    return escape(printable(words)).replace("\n", "<br>")


def _font(pixels: int) -> QFont:
    font = QFont(theme.typeface())
    font.setPixelSize(pixels)
    font.setFeature(QFont.Tag("liga"), 0)  # a search of the file does not find "fi" in its ligature
    font.setFeature(QFont.Tag("calt"), 0)  # nor the colon of a time, once it is raised
    return font
