"""Each kind of figure as a lesson's file gives it, once its formulas have been worked out."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from floorsim.course.figures.drawings import Colour
from floorsim.market.orders import Side
from floorsim.market.prices import Net, Price

Label = Annotated[str, Meta(max_length=60)]
Words = Annotated[str, Meta(max_length=160)]
Number = Net  # in hundredths, whether or not it is a price
IconName = Literal[
    "", "arrow-down", "arrow-left-right", "arrow-up", "ban", "banknote", "bell", "book-open", "building", "calendar",
    "check", "clock", "eye", "eye-off", "file-text", "gavel", "hand", "landmark", "layers", "megaphone", "monitor",
    "percent", "route", "scale", "shield", "ticket", "triangle-alert", "user", "users", "x", "zap",
]  # fmt: skip


class FigureKind(Struct, frozen=True, kw_only=True, tag_field="kind"):
    caption: Annotated[str, Meta(max_length=320)] = ""


class QueueFigure(FigureKind, frozen=True, tag="queue"):
    of: Label = ""
    price: Price | None = None


class SharesFigure(FigureKind, frozen=True, tag="shares"):
    of: Label = ""


class StepCallout(Struct, frozen=True):
    at: Annotated[int, Meta(ge=1)]
    text: Label


class SequenceFigure(FigureKind, frozen=True, tag="sequence"):
    start: Annotated[int, Meta(ge=1)] = 1
    notes: tuple[StepCallout, ...] = ()
    breach: bool = False


class SpreadFigure(FigureKind, frozen=True, tag="spread"):
    legs: dict[str, Price]


class AuctionFigure(FigureKind, frozen=True, tag="auction"):
    side: Side | None = None


class PriceCallout(Struct, frozen=True):
    at: Price
    text: Label


class LadderFigure(FigureKind, frozen=True, tag="ladder"):
    series: Label = ""
    notes: tuple[PriceCallout, ...] = ()


class TicketCallout(Struct, frozen=True):
    at: Literal["side", "size", "series", "limit", "account", "from", "terms"]
    text: Words


class TicketFigure(FigureKind, frozen=True, tag="ticket"):
    of: Label = ""
    notes: tuple[TicketCallout, ...] = ()


class HeldOption(Struct, frozen=True):
    side: Side
    right: Literal["call", "put"]
    strike: Price
    premium: Price
    ratio: Annotated[int, Meta(ge=1, le=20)] = 1


class PayoffFigure(FigureKind, frozen=True, tag="payoff"):
    options: tuple[HeldOption, ...]
    stock: Price | None = None


class ShownSignal(Struct, frozen=True):
    side: Side | None = None
    size: Annotated[int, Meta(ge=1, le=900)] = 1
    text: Label = ""


class HandsFigure(FigureKind, frozen=True, tag="hands"):
    signals: tuple[ShownSignal, ...]


class ScaleBand(Struct, frozen=True):
    low: Number = field(name="from")
    high: Number = field(name="to")
    label: Label = ""
    colour: Colour = Colour.BLUE


class ScaleMark(Struct, frozen=True):
    at: Number
    label: Label = ""
    colour: Colour = Colour.GOLD


class ScaleFigure(FigureKind, frozen=True, tag="scale"):
    low: Number = field(name="from")
    high: Number = field(name="to")
    title: Label = ""
    unit: Label = ""
    bands: tuple[ScaleBand, ...] = ()
    marks: tuple[ScaleMark, ...] = ()


class GivenBar(Struct, frozen=True):
    label: Label
    value: Number
    out_of: Number | None = None
    text: Label = ""
    colour: Colour = Colour.BLUE


class BarsFigure(FigureKind, frozen=True, tag="bars"):
    bars: tuple[GivenBar, ...]
    title: Label = ""
    unit: Label = ""


class TableFigure(FigureKind, frozen=True, tag="table"):
    columns: Words
    rows: tuple[Annotated[str, Meta(max_length=320)], ...]
    mark: Annotated[int, Meta(ge=0)] = 0


class FlowStep(Struct, frozen=True):
    title: Label
    text: Words = ""
    branch: Words = ""
    colour: Colour = Colour.BLUE


class FlowFigure(FigureKind, frozen=True, tag="flow"):
    steps: tuple[FlowStep, ...]


class TimedEvent(Struct, frozen=True):
    when: Label
    title: Label
    text: Words = ""
    colour: Colour = Colour.BLUE


class TimelineFigure(FigureKind, frozen=True, tag="timeline"):
    events: tuple[TimedEvent, ...]


class GivenTile(Struct, frozen=True):
    title: Label
    text: Words = ""
    value: Label = ""
    icon: IconName = ""
    colour: Colour = Colour.BLUE


class TilesFigure(FigureKind, frozen=True, tag="tiles"):
    tiles: tuple[GivenTile, ...]


OnFloor = QueueFigure | SharesFigure | SequenceFigure | SpreadFigure | AuctionFigure | LadderFigure | TicketFigure
General = (
    PayoffFigure | HandsFigure | ScaleFigure | BarsFigure | TableFigure | FlowFigure | TimelineFigure | TilesFigure
)
