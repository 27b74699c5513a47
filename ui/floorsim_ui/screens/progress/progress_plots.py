"""The plots of a trainee's progress."""

from datetime import date
from typing import Any

from PySide6.QtCore import Qt

from floorsim.storage.disk.clock import study_day
from floorsim.study.progress import Day
from floorsim.study.rating.ratings import Track
from floorsim_ui.kit import theme

SCORES_LEGEND = "● a day's mean, outside exams   ◆ a mock exam   - - pass mark"
RATING_LEGEND = "Drill by drill. The band narrows as the rating settles."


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


def ratings(track: Track, pg: Any, plot: Any) -> None:
    """A rating after each result, in a band of one deviation either way. The results are evenly spaced."""
    t, line = theme.tokens(), [track.points[0].before, *(point.after for point in track.points)]
    lows, highs = ([each.value + side * each.deviation for each in line] for side in (-1, 1))
    edges = (pg.PlotCurveItem(lows), pg.PlotCurveItem(highs))
    plot.addItem(pg.FillBetweenItem(*edges, brush=theme.tint(t.accent, 0.14)))
    curve = pg.PlotCurveItem([each.value for each in line], pen=pg.mkPen(t.accent, width=2), antialias=True)
    curve.setSegmentedLineMode("off")  # or its joints would show
    plot.addItem(curve)
    plot.getAxis("bottom").setTicks([_day_ticks(track)])
    plot.getAxis("left").setTicks([[(points, str(points)) for points in range(0, round(max(highs)), 200)]])
    plot.setRange(xRange=(0, len(line) - 1), yRange=(min(lows), max(highs)), padding=0.06)


def _day_ticks(track: Track) -> list[tuple[int, str]]:
    """A few evenly spaced results, each with its day, and no day twice."""
    places: dict[date, int] = {}
    for place in range(len(track.points), 0, -max(len(track.points) // 5, 1)):
        places.setdefault(study_day(track.points[place - 1].result.at), place)
    return [(place, day.strftime("%d %b")) for day, place in places.items()]
