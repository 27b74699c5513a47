"""Draws the figures that need no floor."""

from collections.abc import Sized
from itertools import pairwise

from floorsim.course.figures import drawings as d
from floorsim.course.figures import kinds as k
from floorsim.files.errors import BadValueError, InputError, at_item, at_key
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.strategies import strike_text


def draw(figure: k.General) -> d.Drawing:
    """Raises InputError."""
    match figure:
        case k.PayoffFigure():
            return _payoff(figure)
        case k.HandsFigure():
            return _hands(figure)
        case k.ScaleFigure():
            return _scale(figure)
        case k.BarsFigure():
            return _bars(figure)
        case k.TableFigure():
            return _table(figure)
    return _boxes(figure)


def check_count(key: str, items: Sized, most: int, least: int = 1) -> None:
    if not least <= len(items) <= most:
        raise BadValueError(at_key(key), f"needs from {least} to {most}, not {len(items)}")


def _boxes(figure: k.FlowFigure | k.TimelineFigure | k.TilesFigure) -> d.Drawing:
    if isinstance(figure, k.FlowFigure):
        check_count("steps", figure.steps, 7)
        return d.Steps(tuple(d.Box(x.title, x.text, x.colour, branch=x.branch) for x in figure.steps))
    if isinstance(figure, k.TimelineFigure):
        check_count("events", figure.events, 6)
        return d.Deadlines(tuple(d.Box(x.title, x.text, x.colour, x.when) for x in figure.events))
    check_count("tiles", figure.tiles, 6)
    return d.Tiles(tuple(d.Box(x.title, x.text, x.colour, x.value, x.icon) for x in figure.tiles))


def _hands(figure: k.HandsFigure) -> d.Signallers:
    check_count("signals", figure.signals, 3)
    for index, signal in enumerate(figure.signals):
        if signal.size > 100 and signal.size % 100:
            raise InputError(at_item("signals", index), f"two hands show whole hundreds only, not {signal.size}")
    return d.Signallers(tuple(d.Signaller(each.side, each.size, each.text) for each in figure.signals))


def _amount(hundredths: int, unit: str) -> str:
    """A number as a price if it has no unit, and otherwise with no needless decimals."""
    if not unit:
        return dollars(hundredths)
    number = f"{hundredths / 100:,.2f}".rstrip("0").removesuffix(".")
    if unit == "%":
        return number + unit
    return f"{number} {unit.removesuffix('s') if number == '1' else unit}"


def _scale(figure: k.ScaleFigure) -> d.Axes:
    low, high, unit = figure.low, figure.high, figure.unit
    if low >= high:
        raise BadValueError(at_key("to"), 'must be more than "from"')
    check_count("bands", figure.bands, 6, 0)
    check_count("marks", figure.marks, 4, 0)
    bands = tuple(
        d.Stretch(x.low, x.high, x.label, f"{_amount(x.low, unit)} to {_amount(x.high, unit)}", x.colour)
        for x in figure.bands
    )
    marks = tuple(d.Stretch(x.at, x.at, x.label, _amount(x.at, unit), x.colour) for x in figure.marks)
    for key, stretches in (("bands", bands), ("marks", marks)):
        for index, each in enumerate(stretches):
            if not low <= each.low <= each.high <= high:
                scale = f"{_amount(low, unit)} to {_amount(high, unit)}"
                raise InputError(at_item(key, index), f"{each.value} is not on the scale, which runs from {scale}")
    edges = sorted({edge for band in bands for edge in (band.low, band.high)} or {low, high})
    return d.Axes((d.Axis(figure.title, low, high, bands, marks, tuple((x, _amount(x, unit)) for x in edges)),))


def _bars(figure: k.BarsFigure) -> d.Bars:
    check_count("bars", figure.bars, 8)
    bars = []
    for index, bar in enumerate(figure.bars):
        size = bar.value if bar.out_of is None else bar.out_of
        if not 0 <= bar.value <= size:
            raise InputError(at_item("bars", index), '"value" must be from 0 to "out_of"')
        bars.append(d.Bar(bar.label, bar.text, size, bar.value, _amount(bar.value, figure.unit), bar.colour))
    return d.Bars(figure.title, tuple(bars))


def _table(figure: k.TableFigure) -> d.Comparison:
    columns, *rows = (tuple(cell.strip() for cell in line.split("|")) for line in (figure.columns, *figure.rows))
    check_count("columns", columns, 6, 2)
    check_count("rows", rows, 8)
    for index, cells in enumerate(rows):
        if len(cells) != len(columns):
            raise InputError(at_item("rows", index), f"has {len(cells)} cells, and there are {len(columns)} columns")
    if figure.mark > len(rows):
        raise BadValueError(at_key("mark"), f"must be at most {len(rows)}, the number of rows")
    return d.Comparison(columns, tuple(rows), figure.mark - 1 if figure.mark else None)


def _profit(options: tuple[k.HeldOption, ...], stock: int) -> int:
    total = 0
    for option in options:
        worth = max(stock - option.strike if option.right == "call" else option.strike - stock, 0)
        total += (worth - option.premium) * option.ratio * (1 if option.side is Side.BUY else -1)
    return total


def _payoff(figure: k.PayoffFigure) -> d.Profit:
    options = figure.options
    check_count("options", options, 4)
    strikes = sorted({option.strike for option in options})
    reach = max(strikes[-1] // 5, 2 * sum(option.premium * option.ratio for option in options), 100)
    ends = [max(strikes[0] - reach, 0), strikes[-1] + reach, *filter(None, [figure.stock])]
    corners = {stock: _profit(options, stock) for stock in sorted({min(ends), *strikes, max(ends)})}
    for (left, before), (right, after) in pairwise(list(corners.items())):
        if before * after < 0:
            corners.setdefault(left + round((right - left) * before / (before - after)), 0)
    held = ", ".join(
        f"{x.side} {x.ratio} of the {strike_text(x.strike)} {x.right} at {dollars(x.premium)}".replace(" 1 of", "")
        for x in options
    )
    now = None if figure.stock is None else (figure.stock, _profit(options, figure.stock))
    return d.Profit(f"{held.capitalize()}: at expiry", tuple(sorted(corners.items())), now)
