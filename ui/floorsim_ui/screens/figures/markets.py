"""Paints the things of the floor: a ladder, a ticket, an exchange of words, and hand signals."""

from PySide6.QtCore import QPointF, QRectF

from floorsim.course.figures import drawings as d
from floorsim.market.prices import dollars
from floorsim.sim.people.cast import CAST
from floorsim.sim.wording import signals
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.screens.figures.canvas import CENTRE, LEFT, RIGHT, Canvas
from floorsim_ui.screens.floor.crowd import figures


def ladder(c: Canvas, drawing: d.PriceLadder) -> None:
    head, *rows = c.rows(
        c.under(drawing.heading, most=64 * (len(drawing.rungs) + 1)), len(drawing.rungs) + 1, 64, Space.XS
    )
    half = head.width() / 2 - 44
    c.text(QRectF(head.left(), head.top(), half, head.height()), "Bids", Type.LEAD, c.t.buy, bold=True, align=RIGHT)
    c.text(head.adjusted(head.width() - half, 0, 0, 0), "Offers", Type.LEAD, c.t.sell, bold=True)
    for row, rung in zip(rows, drawing.rungs, strict=True):
        c.box(row, c.t.raised, 0.55, radius=6)
        price = QRectF(row.center().x() - 36, row.top(), 72, row.height())
        best = rung.price in drawing.best
        if best:
            c.box(price, c.t.buy if rung.price == drawing.best[0] else c.t.sell, radius=6)
        c.text(price, dollars(rung.price), Type.PROMPT, c.t.on_accent if best else c.t.muted, bold=best, align=CENTRE)
        for chips, way in ((rung.bids, -1), (rung.offers, 1)):
            widths = [c.width(words, Type.LEAD, bold=True) + 20 for words, _ in chips]
            squeeze = min((half - Space.XS * len(chips)) / (sum(widths) or 1), 1)
            edge = row.center().x() + way * 44
            for (words, colour), width in zip(chips, widths, strict=True):
                box = QRectF(edge, row.top() + 4, way * width * squeeze, row.height() - 8).normalized()
                c.chip(box, words, c.colour(colour), Type.LEAD)
                edge += way * (box.width() + Space.XS)
        on_left = len(rung.bids) < len(rung.offers)
        note = QRectF(row.left() + Space.S if on_left else row.right() - half, row.top(), half - Space.S, row.height())
        c.text(note, rung.note, Type.LEAD, c.t.gold, align=RIGHT if on_left else LEFT)


def slip(c: Canvas, drawing: d.Slip) -> None:
    room = QRectF(c.area)
    noted = any(field.note for field in drawing.fields)
    width = room.width() * (0.52 if noted else 0.7)
    left = room.left() if noted else room.center().x() - width / 2
    head, *rows = c.rows(room, len(drawing.fields) + 1, 62, 0)
    colour = c.t.side(drawing.side)
    c.box(QRectF(left, head.top(), width, rows[-1].bottom() - head.top()), c.t.raised, edge=colour, radius=10)
    band = QRectF(left, head.top(), width, head.height())
    c.box(band, colour, radius=10)
    c.box(band.adjusted(0, 12, 0, 0), colour, radius=0)
    c.icon(QPointF(left + 30, band.center().y()), 26, "ticket", c.t.on_accent)
    c.text(band.adjusted(54, 0, 0, 0), drawing.heading, Type.HEADLINE, c.t.on_accent, bold=True)
    for row, field in zip(rows, drawing.fields, strict=True):
        if row is not rows[0]:
            ends = QPointF(left + Space.M, row.top()), QPointF(left + width - Space.M, row.top())
            c.line(*ends, colour=c.t.line, width=1, dashed=True)
        c.text(QRectF(left + Space.L, row.top(), 72, row.height()), field.name, Type.BODY, c.t.muted)
        c.text(QRectF(left + 92, row.top() + 2, width - 112, row.height() - 4), field.value, Type.HEADLINE, bold=True)
        if field.note:
            start = QPointF(left + width, row.center().y())
            c.line(start, start + QPointF(28, 0), colour=c.t.gold)
            c.disc(start, 5, c.t.gold)
            c.text(row.adjusted(width + 38, 2, 0, -2), field.note, Type.LEAD)


def exchange(c: Canvas, drawing: d.Dialogue) -> None:
    """Each step in turn: who speaks, the words in a bubble, and beside it what the step is for or what it did."""
    rows = c.rows(c.area, len(drawing.turns), 76, 6)
    rail = c.area.left() + 22
    c.line(QPointF(rail, rows[0].center().y()), QPointF(rail, rows[-1].center().y()), colour=c.t.line, width=2)
    aside = any(turn.note or turn.result for turn in drawing.turns)
    split = c.area.width() * (0.56 if aside else 1)
    for row, turn in zip(rows, drawing.turns, strict=True):
        colour = c.t.accent if turn.own else c.t.muted
        colour = c.t.bad if turn.breach else colour
        badge = QRectF(rail - 22, row.center().y() - 13, 44, 26)
        c.box(badge, colour, radius=13)
        if turn.speaker:
            c.text(badge, turn.speaker, Type.BODY, c.t.on_accent, bold=True, align=CENTRE)
        else:
            c.icon(badge.center(), 16, "monitor", c.t.on_accent)
        left = rail + (32 if turn.own else 56)
        width = min(c.width(turn.words, Type.LEAD, bold=True) + 28, split - left)
        bubble = QRectF(left, row.top(), width, min(row.height(), 52))
        bubble.moveCenter(QPointF(bubble.center().x(), row.center().y()))
        c.box(bubble, colour, 0.16, edge=colour if turn.own else "", radius=12)
        c.text(bubble.adjusted(12, 1, -10, -1), turn.words, Type.LEAD, bold=True)
        beside = row.adjusted(split + Space.L, 0, 0, 0)
        if turn.note or turn.result:
            ends = QPointF(bubble.right() + 6, row.center().y()), QPointF(split + Space.S, row.center().y())
            c.line(*ends, colour=c.t.line, width=1, dashed=True)
        if turn.breach:
            c.text(beside, turn.result, Type.LEAD, c.t.bad, bold=True)
        elif turn.note and turn.result:
            c.titled(beside, turn.note, turn.result, Type.LEAD)
        else:
            c.text(beside, turn.note or turn.result, Type.LEAD, "" if turn.note else c.t.gold, bold=bool(turn.note))


def signallers(c: Canvas, drawing: d.Signallers) -> None:
    width = c.area.width() / len(drawing.people)
    size = min(width - 40, c.area.height() - 110)
    top = c.area.center().y() - (size + 110) / 2
    for number, person in enumerate(drawing.people):
        middle = c.area.left() + width * (number + 0.5)
        c.box(QRectF(middle - width / 2 + 5, top, width - 10, size + 110), c.t.raised, radius=12)
        hands = signals.hands(person.side, person.size)
        figure = figures.of(CAST[(number + 1) % len(CAST)])
        figures.draw(c.painter, QRectF(middle - size / 2, top + Space.M, size, size), figure, figures.calling(hands))
        words = QRectF(middle - width / 2 + Space.M, top + size + 22, width - Space.XL, 80)
        c.titled(words, person.meaning, person.words, Type.PROMPT, CENTRE)
