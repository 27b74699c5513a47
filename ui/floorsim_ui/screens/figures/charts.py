"""Paints quantities: bars, an order's shares, scales, the opening's curves and a payoff."""

from itertools import groupby, pairwise

from PySide6.QtCore import QPointF, QRectF

from floorsim.course.figures import drawings as d
from floorsim.market.prices import dollars
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.screens.figures.canvas import CENTRE, RIGHT, Canvas


def bars(c: Canvas, drawing: d.Bars) -> None:
    groups = [(name, list(members)) for name, members in groupby(drawing.bars, lambda bar: bar.group)]
    gaps = Space.M * (len(groups) - 1)
    room = c.under(drawing.heading, most=92 * len(drawing.bars) + gaps)
    height, top = (room.height() - gaps) / len(drawing.bars), room.top()
    longest = max(bar.size for bar in drawing.bars) or 1
    names = min(
        max(max(c.width(x.name, Type.PROMPT, bold=True), c.width(x.about, Type.LEAD)) for x in drawing.bars), 190
    )
    numbers = max(c.width(f"{bar.words}0", Type.PROMPT, bold=True) for bar in drawing.bars) + Space.L
    for name, members in groups:
        left = room.left()
        if name:
            band = QRectF(left, top, room.width(), height * len(members))
            c.box(band, c.colour(members[0].colour), 0.09)
            words = QRectF(left + Space.M, top, 112, band.height())
            c.text(words, name, Type.LEAD, c.colour(members[0].colour), bold=True)
            left += 140
        for bar in members:
            c.titled(
                QRectF(left, top + 1, names + 2, height - 2), bar.name, bar.about, Type.LEAD if name else Type.PROMPT
            )
            start, colour = left + names + Space.L, c.colour(bar.colour)
            unit = (room.right() - numbers - Space.M - start) / longest
            whole = QRectF(start, top + height * 0.22, max(bar.size * unit, 2), height * 0.56)
            c.box(whole, colour, 0.1, edge=colour, radius=4)
            c.box(QRectF(start, whole.top(), bar.filled * unit, whole.height()), colour, radius=4)
            count = QRectF(room.right() - numbers - Space.M, top, numbers, height)
            c.text(count, bar.words, Type.PROMPT, c.t.text if bar.filled else c.t.muted, bold=True, align=RIGHT)
            top += height
        top += Space.M


def split(c: Canvas, drawing: d.Split) -> None:
    """The order as one bar, with a ribbon from each of its shares to whoever gets it."""
    (room,) = c.rows(c.area, 1, 400, 0)
    c.text(QRectF(0, room.top(), room.width(), 36), drawing.heading, Type.HEADLINE, bold=True, align=CENTRE)
    unit, gap = room.width() / sum(share.size for share in drawing.shares), Space.M
    count = len(drawing.shares)
    width = min((room.width() - gap * (count - 1)) / count, 220)
    left, first = room.left(), room.center().x() - (width * count + gap * (count - 1)) / 2
    for number, share in enumerate(drawing.shares):
        colour = c.colour(share.colour)
        piece = QRectF(left + 1, room.top() + 52, max(share.size * unit - 2, 1), 72)
        card = QRectF(first + number * (width + gap), room.bottom() - 160, width, 160)
        c.shape(piece.bottomLeft(), piece.bottomRight(), card.topRight(), card.topLeft(), colour=colour, opacity=0.13)
        c.box(piece, colour, 1 if share.filled else 0.15, edge=colour, radius=4)
        if piece.width() > c.width(f"{share.size:,}", Type.BODY, bold=True) + 4:
            ink = c.t.on_accent if share.filled else c.t.text
            c.text(piece, f"{share.size:,}", Type.HEADLINE, ink, bold=True, align=CENTRE)
        c.box(card, c.t.raised, edge=colour, radius=4)
        c.text(card.adjusted(6, 12, -6, -92), share.words, Type.FIGURE, colour, bold=True, align=CENTRE)
        c.titled(card.adjusted(6, 70, -6, -10), share.name, share.about, align=CENTRE)
        left += share.size * unit


def _apart(wanted: list[tuple[float, float]], room: QRectF) -> list[float]:
    """The left edges of labels, given each one's centre and width from left to right, so that none overlaps."""
    lefts, edge = [], room.left()
    for centre, width in wanted:
        lefts.append(max(centre - width / 2, edge))
        edge = lefts[-1] + width + Space.XS
    edge = room.right()
    for number in reversed(range(len(lefts))):
        lefts[number] = min(lefts[number], edge - wanted[number][1])
        edge = lefts[number] - Space.XS
    return lefts


def _axis(c: Canvas, room: QRectF, axis: d.Axis, *, alone: bool) -> None:
    def x(value: int) -> float:
        return room.left() + 12 + (room.width() - 24) * (value - axis.low) / (axis.high - axis.low)

    unit = room.height() / 10
    track = QRectF(x(axis.low), room.top() + 4.4 * unit, x(axis.high) - x(axis.low), 3.4 * unit)
    c.box(track, c.t.raised, radius=4)
    if not alone:
        c.text(
            QRectF(track.left() + 6, track.top(), track.width() / 4 - 10, track.height()),
            axis.heading,
            Type.BODY,
            bold=True,
        )
    for band in (band for band in axis.bands if band.low < band.high):
        box = QRectF(x(band.low), track.top(), x(band.high) - x(band.low), track.height())
        c.box(box, c.colour(band.colour), 0.22, edge=c.colour(band.colour), radius=4)
        c.text(box.adjusted(4, 2, -4, -2), band.label, Type.PROMPT if alone else Type.BODY, bold=alone, align=CENTRE)
    widths = [c.width(words, Type.LEAD) + 4 for _, words in axis.ticks]
    lefts = _apart([(x(at), width) for (at, _), width in zip(axis.ticks, widths, strict=True)], room)
    for (at, words), left, width in zip(axis.ticks, lefts, widths, strict=True):
        c.line(QPointF(x(at), track.bottom()), QPointF(x(at), track.bottom() + 6), colour=c.t.muted)
        c.text(QRectF(left, track.bottom() + 7, width, 20), words, Type.LEAD, align=CENTRE)
    marks = sorted(axis.marks, key=lambda mark: mark.low)
    most = room.width() / max(len(marks), 1) - Space.XS
    widths = [min(max(c.width(m.label, Type.LEAD), c.width(m.value, Type.PROMPT, bold=True)) + 24, most) for m in marks]
    lefts = _apart([(x(mark.low), width) for mark, width in zip(marks, widths, strict=True)], room)
    for mark, left, width in zip(marks, lefts, widths, strict=True):
        colour, flag = c.colour(mark.colour), QRectF(left, room.top(), width, min(3.4 * unit, 64))
        foot = QPointF(x(mark.low), track.top())
        c.line(QPointF(flag.center().x(), flag.bottom()), foot, colour=colour, width=2)
        c.disc(foot, 7, colour)
        c.box(flag, colour, 0.16, edge=colour)
        c.titled(flag.adjusted(4, 1, -4, -1), mark.value, mark.label, align=CENTRE)


def axes(c: Canvas, drawing: d.Axes) -> None:
    alone = len(drawing.axes) == 1
    room = c.under(drawing.axes[0].heading if alone else "")
    if drawing.verdict:
        colour = c.t.buy if drawing.lawful else c.t.bad
        strip = QRectF(room.left(), room.bottom() - 58, room.width(), 58)
        c.box(strip, colour, 0.14, edge=colour)
        c.icon(QPointF(strip.left() + 30, strip.center().y()), 26, "check" if drawing.lawful else "x", colour)
        c.text(strip.adjusted(56, 3, -Space.M, -3), drawing.verdict, Type.LEAD, bold=True)
        room.setBottom(strip.top() - Space.L)
    for box, axis in zip(c.rows(room, len(drawing.axes), 300, Space.L), drawing.axes, strict=True):
        _axis(c, box, axis, alone=alone)


def curves(c: Canvas, drawing: d.Curves) -> None:
    room = c.under(drawing.heading)
    if not drawing.points:
        c.icon(room.center() - QPointF(0, 40), 72, "ban", c.t.muted)
        c.text(room.adjusted(0, 90, 0, 0), "No market is of legal width.", Type.PROMPT, c.t.muted, align=CENTRE)
        return
    legend = (("Would buy", c.t.buy), ("Would sell", c.t.sell), ("Can trade", c.t.accent))
    for number, (words, colour) in enumerate(legend):
        left = room.center().x() - 180 + 125 * number
        c.disc(QPointF(left, room.top() + 8), 5, colour)
        c.text(QRectF(left + 12, room.top() - 2, 100, 20), words, Type.BODY)
    plot = room.adjusted(0, 50, 0, -30)
    step = plot.width() / len(drawing.points)
    unit = plot.height() / (max(max(at.buying, at.selling) for at in drawing.points) or 1)
    every = -(-len(drawing.points) // 11)
    buying: list[QPointF] = []
    selling: list[QPointF] = []
    for number, at in enumerate(drawing.points):
        left, chosen = plot.left() + number * step, at.price == drawing.price
        bar = QRectF(left + step * 0.14, plot.bottom() - at.volume * unit, step * 0.72, at.volume * unit)
        c.box(bar, c.t.gold if chosen else c.t.accent, 0.9 if chosen else 0.25, radius=3)
        for line, size in ((buying, at.buying), (selling, at.selling)):
            line += [QPointF(edge, plot.bottom() - size * unit) for edge in (left, left + step)]
        if number % every == 0:
            price = QRectF(left + step / 2 - 30, plot.bottom() + 6, 60, 22)
            c.text(price, dollars(at.price), Type.LEAD, c.t.gold if chosen else "", bold=chosen, align=CENTRE)
        if every == 1:
            more, side = max((at.buying, c.t.buy), (at.selling, c.t.sell))
            c.text(QRectF(left, plot.bottom() - more * unit - 22, step, 20), f"{more:,}", Type.BODY, side, align=CENTRE)
        if bar.height() > 18 and every == 1:
            c.text(bar, f"{at.volume:,}", Type.HEADLINE, c.t.on_accent if chosen else "", bold=True, align=CENTRE)
    c.line(plot.bottomLeft(), plot.bottomRight(), colour=c.t.line)
    c.line(*buying, colour=c.t.buy, width=3)
    c.line(*selling, colour=c.t.sell, width=3, dashed=True)


def profit(c: Canvas, drawing: d.Profit) -> None:
    room = c.under(drawing.heading)
    plot = room.adjusted(64, 44, -24, -34)
    stocks, profits = zip(*drawing.corners, strict=True)
    least, most = min(*profits, 0), max(*profits, 1)

    def at(stock: int, gain: int) -> QPointF:
        x = plot.left() + plot.width() * (stock - stocks[0]) / (stocks[-1] - stocks[0])
        return QPointF(x, plot.bottom() - plot.height() * (gain - least) / (most - least))

    c.line(at(stocks[0], 0), at(stocks[-1], 0), colour=c.t.muted, width=1)
    for gain in {least, 0, max(profits)}:
        label = QRectF(0, at(0, gain).y() - 10, 56, 20)
        c.text(label, f"{gain / 100:+,.2f}" if gain else "0", Type.BODY, c.t.muted, align=RIGHT)
    for (left, before), (right, after) in pairwise(drawing.corners):
        colour = c.t.buy if before + after > 0 else c.t.sell
        c.shape(at(left, 0), at(left, before), at(right, after), at(right, 0), colour=colour, opacity=0.18)
        c.line(at(left, before), at(right, after), colour=colour, width=3.5)
    lefts = _apart([(at(stock, 0).x(), 52) for stock in stocks], room)
    for (stock, gain), edge in zip(drawing.corners, lefts, strict=True):
        foot = QPointF(at(stock, 0).x(), plot.bottom() + 8)
        c.line(at(stock, gain), foot, colour=c.t.line, width=1, dashed=True)
        c.text(QRectF(edge, foot.y() + 2, 52, 22), dollars(stock), Type.LEAD, align=CENTRE)
    if drawing.now:
        point, words = at(*drawing.now), f"At {dollars(drawing.now[0])} it {drawing.in_words(drawing.now[1])}"
        width = c.width(words, Type.LEAD, bold=True) + 24
        flag = QRectF(_apart([(point.x(), width)], room)[0], room.top(), width, 30)
        c.line(QPointF(point.x(), flag.bottom()), point, colour=c.t.gold)
        c.disc(point, 7, c.t.gold)
        c.chip(flag, words, c.t.gold, Type.LEAD)
