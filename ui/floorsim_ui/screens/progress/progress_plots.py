"""The plots of a trainee's progress."""

from collections import Counter
from datetime import date
from typing import Any

from PySide6.QtCore import Qt

from floorsim.course.mastery import MasteryLevel
from floorsim.study.progress import Day
from floorsim_ui.kit import theme
from floorsim_ui.kit.plot import add_caption

SCORES_LEGEND = "● a day's mean, unaided   ◆ a mock exam   - - pass mark"
MASTERY_LEGEND = "from the left: mastered, learning, weak, not tried"


def colour(level: MasteryLevel) -> str:
    t = theme.tokens()
    return {
        MasteryLevel.MASTERED: t.buy,
        MasteryLevel.LEARNING: t.gold,
        MasteryLevel.WEAK: t.bad,
        MasteryLevel.UNTRIED: t.muted,
    }[level]


def scores(days: list[Day], exams: list[tuple[date, int]], today: date, pass_mark: int, pg: Any, plot: Any) -> None:
    """Each day's mean score and each mock exam's score, against the pass mark."""
    t, last = theme.tokens(), max([today, *(each.day for each in days)]).toordinal()
    places, sat = [each.day.toordinal() for each in days], [day.toordinal() for day, _ in exams]
    first = min([*places, *sat, last - 6])
    plot.addItem(pg.InfiniteLine(pass_mark, 0, pg.mkPen(t.muted, style=Qt.PenStyle.DashLine)))
    dots = {"symbol": "o", "symbolSize": 7 if len(days) < 60 else 3, "symbolBrush": t.accent, "symbolPen": None}
    plot.plot(places, [each.mean for each in days], pen=pg.mkPen(t.accent), **dots)
    diamonds = {"symbol": "d", "symbolSize": 14, "symbolBrush": t.gold, "symbolPen": None}
    plot.plot(sat, [score for _, score in exams], pen=None, **diamonds)
    ticks = range(last, first - 1, -max((last - first) // 6, 1))
    plot.getAxis("bottom").setTicks([[(day, date.fromordinal(day).strftime("%d %b")) for day in ticks]])
    plot.getAxis("left").setTicks([[(score, str(score)) for score in range(0, 101, 25)]])
    plot.setRange(xRange=(first, last), yRange=(0, 100), padding=0.06)


def mastery(chapters: dict[str, Counter[MasteryLevel]], pg: Any, plot: Any) -> None:
    """A bar for each chapter, of the share of its rules at each level."""
    t, places = theme.tokens(), [-number for number in range(len(chapters))]
    starts = [0.0] * len(chapters)
    for level in reversed(MasteryLevel):
        widths = [100 * counts[level] / counts.total() for counts in chapters.values()]
        brush = t.raised if level is MasteryLevel.UNTRIED else colour(level)
        plot.addItem(pg.BarGraphItem(x0=starts, width=widths, y=places, height=0.7, brush=brush, pen=t.panel))
        starts = [start + width for start, width in zip(starts, widths, strict=True)]
    for place, counts in zip(places, chapters.values(), strict=True):
        mastered = f"{counts[MasteryLevel.MASTERED]} of {counts.total()}"
        add_caption(plot, mastered, t.muted, (100, place), pixels=10, anchor=(0, 0.5))
    plot.hideAxis("bottom")
    plot.getAxis("left").setWidth(140)
    plot.getAxis("left").setStyle(tickLength=0)
    plot.getAxis("left").setTicks([list(zip(places, chapters, strict=True))])
    plot.setRange(xRange=(0, 114), yRange=(0.3 - len(chapters), 0.7), padding=0)
