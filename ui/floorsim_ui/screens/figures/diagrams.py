"""Paints arrangements of words: a flow of steps, a timeline, tiles and a table."""

from itertools import pairwise
from math import ceil, sqrt

from PySide6.QtCore import QPointF, QRectF

from floorsim.course.figures import drawings as d
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.screens.figures.canvas import CENTRE, LEFT, RIGHT, Canvas


def steps(c: Canvas, drawing: d.Steps) -> None:
    rows = c.rows(c.area, len(drawing.boxes), 92, 18 if len(drawing.boxes) < 6 else Space.M)
    width = c.area.width() * (0.58 if any(box.branch for box in drawing.boxes) else 1)
    for above, below in pairwise(rows):
        tip = QPointF(above.left() + 30, below.top() - 1)
        c.line(QPointF(tip.x(), above.bottom()), tip - QPointF(0, 4), colour=c.t.muted, width=2)
        c.shape(tip, tip + QPointF(-6, -7), tip + QPointF(6, -7), colour=c.t.muted)
    for number, (row, step) in enumerate(zip(rows, drawing.boxes, strict=True), 1):
        box, colour = QRectF(row.left(), row.top(), width, row.height()), c.colour(step.colour)
        c.box(box, c.t.raised, radius=10)
        c.disc(QPointF(box.left() + 30, box.center().y()), 15, colour, str(number))
        c.titled(box.adjusted(58, 2, -Space.M, -2), step.title, step.text)
        if step.branch:
            tip = QPointF(box.right() + 32, box.center().y())
            c.line(QPointF(box.right(), tip.y()), tip - QPointF(4, 0), colour=c.t.gold, width=2)
            c.shape(tip, tip + QPointF(-8, -6), tip + QPointF(-8, 6), colour=c.t.gold)
            branch = row.adjusted(width + 34, 0, 0, 0)
            c.box(branch, c.t.gold, 0.12, edge=c.t.gold, radius=10)
            c.text(branch.adjusted(Space.M, 2, -Space.S, -2), step.branch, Type.LEAD)


def deadlines(c: Canvas, drawing: d.Deadlines) -> None:
    rows = c.rows(c.area, len(drawing.boxes), 96, Space.M)
    rail = min(max(c.width(event.lead, Type.HEADLINE, bold=True) for event in drawing.boxes), 170) + 28
    c.line(QPointF(rail, rows[0].top()), QPointF(rail, rows[-1].bottom()), colour=c.t.line, width=4)
    for row, event in zip(rows, drawing.boxes, strict=True):
        colour, dot = c.colour(event.colour), QPointF(rail, row.center().y())
        c.text(QRectF(0, row.top(), rail - 22, row.height()), event.lead, Type.HEADLINE, colour, bold=True, align=RIGHT)
        c.line(dot, dot + QPointF(26, 0), colour=colour)
        c.disc(dot, 9, colour)
        box = row.adjusted(rail + 24, 0, 0, 0)
        c.box(box, c.t.raised, radius=10)
        c.titled(box.adjusted(Space.L, 2, -Space.M, -2), event.title, event.text)


def tiles(c: Canvas, drawing: d.Tiles) -> None:
    count = len(drawing.boxes)
    with_text = any(tile.text for tile in drawing.boxes)
    across = 2 if count == 4 else min(count, 3)
    rows = c.rows(c.area, ceil(count / across), 320 if with_text else 220, Space.M)
    width = (c.area.width() - Space.M * (across - 1)) / across
    for number, tile in enumerate(drawing.boxes):
        line, place = divmod(number, across)
        indent = max(across * (line + 1) - count, 0) * (width + Space.M) / 2
        box = QRectF(c.area.left() + indent + place * (width + Space.M), rows[line].top(), width, rows[line].height())
        colour = c.colour(tile.colour)
        c.box(box, c.t.raised, radius=12)
        top = QRectF(box.left(), box.top(), width, box.height() * 0.42 if tile.icon or tile.lead else 8)
        c.box(top, colour, 0.16, radius=12)
        if tile.lead:
            c.text(top.adjusted(8, 4, -8, -4), tile.lead, Type.FIGURE, colour, bold=True, align=CENTRE)
        elif tile.icon:
            c.icon(top.center(), top.height() * 0.52, tile.icon, colour)
        words = box.adjusted(Space.M, top.height() + Space.S, -Space.M, -Space.S)
        heading = QRectF(words.left(), words.top(), words.width(), words.height() * (0.3 if with_text else 1))
        c.text(heading, tile.title, Type.HEADLINE if len(rows) == 1 else Type.PROMPT, bold=True, align=CENTRE)
        height = min(c.height(tile.text, words.width(), Type.LEAD), words.height() * 0.7)
        c.text(
            QRectF(words.left(), heading.bottom(), words.width(), height), tile.text, Type.LEAD, c.t.muted, align=CENTRE
        )


def comparison(c: Canvas, drawing: d.Comparison) -> None:
    head, *rows = c.rows(c.area, len(drawing.rows) + 1, 72, Space.XS)
    by_column = list(zip(drawing.columns, *drawing.rows, strict=True))
    wants = [sqrt(max(c.width(cell, Type.LEAD) for cell in cells) + 20) for cells in by_column]
    for index, row in enumerate(rows):
        if index == drawing.marked:
            c.box(row, c.t.gold, 0.16, edge=c.t.gold)
        else:
            c.box(row, c.t.raised)
    left = c.area.left()
    for number, (want, (title, *cells)) in enumerate(zip(wants, by_column, strict=True)):
        width, align = c.area.width() * want / sum(wants), CENTRE if number else LEFT
        inside = [QRectF(left + Space.M, x.top() + 2, width - Space.L, x.height() - 4) for x in (head, *rows)]
        longest = max(cells, key=len)
        fitting = (
            n for n in (Type.PROMPT, Type.LEAD) if c.height(longest, inside[0].width(), n, bold=True) < head.height()
        )
        pixels = next(fitting, Type.BODY)
        c.text(inside[0], title, Type.LEAD, c.t.accent, bold=True, align=align)
        for box, cell in zip(inside[1:], cells, strict=True):
            if number and cell.casefold() in ("yes", "no"):
                c.icon(box.center(), 24, *(("check", c.t.buy) if cell.casefold() == "yes" else ("x", c.t.sell)))
            else:
                c.text(box, cell, pixels, bold=not number, align=align)
        left += width
