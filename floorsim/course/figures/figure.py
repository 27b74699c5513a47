"""A figure as a whole: its sliders, its floor, and the drawing that they give at each position."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import Any

from msgspec import Struct, field

from floorsim.course.figures import general, kinds, on_floor
from floorsim.course.figures.drawings import Drawing
from floorsim.course.questions.engine_functions import EngineFunctions
from floorsim.course.questions.formulas import Scope, Value, as_text
from floorsim.engine.rules import Reading
from floorsim.files import codec
from floorsim.files.errors import BadValueError, InputError, Location, about_key, at_key, map_items, within
from floorsim.files.spelling import slug
from floorsim.sim.situations import limits, situation_file
from floorsim.sim.situations.situation import Situation

_LONGEST = 8_000  # characters in a figure's table, as Python prints it
_MOST_SLIDERS, _MOST_STOPS = 3, 101


class FigureSlider(Struct, frozen=True):
    """A number that the reader can change. It is a price if any of its own numbers is written with a decimal point."""

    name: str
    label: kinds.Label
    low: Any = field(name="from")
    high: Any = field(name="to")
    by: Any = 1
    start: Any = None

    def stops(self) -> list[int | Decimal]:
        """Every value that it can take. Raises InputError."""
        if not self.name.isidentifier():
            raise BadValueError(at_key("name"), "must be one word, such as size")
        given = {
            "from": self.low,
            "to": self.high,
            "by": self.by,
            "start": self.low if self.start is None else self.start,
        }
        for key, number in given.items():
            is_number = type(number) is int or (isinstance(number, Decimal) and number.is_finite())
            if not (is_number and 0 <= number <= 1_000_000 and number == round(number, 2)):
                raise BadValueError(at_key(key), "needs a whole number or a price, from 0 to 1,000,000")
        if not (self.by > 0 and 1 <= (self.high - self.low) // self.by < _MOST_STOPS):
            raise InputError(about_key("by"), f'"from", "to" and "by" must give from 2 to {_MOST_STOPS} positions')
        stops = [self.low + self.by * n for n in range(int((self.high - self.low) // self.by) + 1)]
        if given["start"] not in stops:
            raise BadValueError(at_key("start"), "is not one of the slider's positions")
        return list(map(Decimal, stops)) if Decimal in map(type, given.values()) else stops


class Picture(Struct, frozen=True):
    """A figure at one position of its sliders."""

    drawing: Drawing
    caption: str

    def lines(self) -> list[str]:
        """The figure in words, for a screen reader or a terminal."""
        return [line for line in (*self.drawing.lines(), self.caption) if line]


class _Sliders(Struct, frozen=True):
    sliders: tuple[FigureSlider, ...] = ()


class _Kind(Struct, frozen=True):
    figure: kinds.OnFloor | kinds.General


class CardFigure:
    """A card's figure. Its table may hold {formulas} anywhere, as a question's does. Raises InputError."""

    def __init__(self, table: object) -> None:
        if not isinstance(table, dict):
            raise BadValueError("", "needs a table in { }")
        if len(repr(table)) > _LONGEST:
            raise BadValueError("", f"is larger than a figure may be, which is about {_LONGEST:,} characters")
        self._table = {key: value for key, value in table.items() if slug(key) not in ("sliders", "floor")}
        apart = {slug(key): value for key, value in table.items()}
        self._floor = apart.get("floor")
        self.sliders = codec.read({"sliders": apart.get("sliders", [])}, _Sliders).sliders
        general.check_count("sliders", self.sliders, _MOST_SLIDERS, 0)
        if len({slider.name.casefold() for slider in self.sliders}) < len(self.sliders):
            raise InputError(at_key("sliders"), "two have the same name")
        self.stops = map_items("sliders", self.sliders, FigureSlider.stops)
        self.start = tuple(
            0 if slider.start is None else stops.index(slider.start)
            for slider, stops in zip(self.sliders, self.stops, strict=True)
        )

    def picture(self, positions: Sequence[int] | None = None) -> Picture:
        """The figure with each slider at the stop of this index, by default where it starts. Raises InputError."""
        engine = EngineFunctions(Reading())
        scope = Scope(self._values(self.start if positions is None else positions), engine.functions())
        if self._floor is not None:
            with within(at_key("floor")):
                if not isinstance(self._floor, dict):
                    raise BadValueError("", "needs a table in { }")
                engine.situation = situation_file.checked(codec.read(_present(scope.filled(self._floor)), Situation))
                limits.check_play(engine.situation)
        filled = scope.filled(self._table)
        try:
            kind = codec.read({"figure": filled}, _Kind).figure
        except InputError as error:
            del error.place[0]  # the caller names the figure
            raise
        if not isinstance(kind, kinds.OnFloor):
            return Picture(general.draw(kind), kind.caption)
        if engine.situation is None:
            raise InputError(about_key("floor"), '"floor" is missing')
        return Picture(on_floor.draw(kind, engine.situation), kind.caption)

    def problems(self) -> Iterator[InputError]:
        """The first fault, if any, with each slider at every stop, and with all of them at their ends."""
        singly = (
            (*self.start[:n], stop, *self.start[n + 1 :])
            for n, stops in enumerate(self.stops)
            for stop in range(len(stops))
        )
        ends = product(*((0, len(stops) - 1) for stops in self.stops))
        for positions in dict.fromkeys((*ends, *singly)):
            try:
                self.picture(positions)
            except InputError as error:
                where = " and ".join(f"{name} at {as_text(value)}" for name, value in self._values(positions).items())
                yield error.add_outer(Location(f"with {where}" if where else "", ()))
                return

    def _values(self, positions: Sequence[int]) -> dict[str, Value]:
        return {each.name: stops[at] for each, stops, at in zip(self.sliders, self.stops, positions, strict=True)}


def _present(floor: dict[str, Any]) -> dict[str, Any]:
    """A floor without the orders and responses whose size a slider has brought to 0."""

    def kept(rows: list[Any]) -> list[Any]:
        return [row for row in rows if not (isinstance(row, dict) and row.get("size") == "0")]

    return {key: kept(value) if isinstance(value, list) else value for key, value in floor.items()}
