"""The forms for a lesson's cards and their figures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import get_args

from floorsim.authoring.forms.entry_kinds import enum_choices, name_choices, number
from floorsim.authoring.forms.fields import Choice, Field, Form, Group, Record, RowList, Shape, Text, YesNo
from floorsim.course.figures.drawings import Colour
from floorsim.course.figures.kinds import IconName
from floorsim.market.orders import Side

_ON_FLOOR = {
    "queue": "The queue at a price",
    "shares": "An order dividing into shares",
    "sequence": "Steps on the floor, in turn",
    "spread": "A spread's legs against the book",
    "auction": "An opening or a close",
    "ladder": "A ladder, with the NBBO",
    "ticket": "A ticket",
}
_GENERAL = {
    "tiles": "Tiles",
    "flow": "A flow of steps or decisions",
    "table": "A table",
    "timeline": "A timeline",
    "scale": "A scale, with bands and marks",
    "bars": "Bars",
    "payoff": "An option's payoff",
    "hands": "Hand signals",
}
_TICKET_LINES = ("side", "size", "series", "limit", "account", "from", "terms")
_TITLE, _TEXT = Text("title", "Title", required=True), Text("text", "Text")
_LABEL, _NOTE = Text("label", "Label"), Text("text", "Note", required=True)
_FROM, _TO = number("from", "From", required=True), number("to", "To", required=True)
_HEADING, _UNIT = Text("title", "Heading"), Text("unit", "Unit", "prices; or %, days")
_COLOUR = Choice("colour", "Colour", enum_choices(Colour, "The usual"))


def cards(floor: Form) -> RowList:
    """The list of cards. `floor` is the form of a figure's floor."""
    return RowList("cards", "Cards to read", "card", partial(card, floor), summary=_card_title)


def _card_title(record: Record) -> str:
    return str(record.get("title") or "Untitled")


def card(floor: Form, _: Record) -> Iterator[Field]:
    yield _TITLE
    yield Text("text", "Text", 'One idea. Lines that begin "- " are a list.', lines=4, required=True)
    yield Group("figure", "A figure", partial(_figure, floor), {"kind": "tiles", "tiles": [{}]})


def _figure(floor: Form, record: Record) -> Iterator[Field]:
    kind = str(record.get("kind", "")).strip().casefold()
    yield Choice("kind", "Kind", _GENERAL | _ON_FLOOR, required=True)
    yield from _FIELDS.get(kind, ())
    if kind in _ON_FLOOR or "floor" in record:
        yield Group("floor", "The floor", floor, required=kind in _ON_FLOOR)
    yield Text("caption", "Caption", "such as: M1 gets {got('M1')}.")
    slider = (
        Text("name", "Name", "one word", required=True),
        replace(_LABEL, required=True),
        _FROM,
        _TO,
        number("by", "In steps of", "1"),
        number("start", "Starts at", "the lowest"),
    )
    tip = "Write a slider's name in braces, such as {size}, in place of any number in the figure."
    yield RowList("sliders", "Sliders", "slider", lambda _: slider, tip=tip)


def _rows(key: str, label: str, noun: str, *fields: Field, required: bool = True) -> RowList:
    return RowList(key, label, noun, lambda _: fields, required=required)


def _notes(at: Field) -> RowList:
    return _rows("notes", "Notes", "note", at, _NOTE, required=False)


_OF = Text("of", "Ticket or order", "the first ticket, or else the last order")
_LEG = (Text("name", "Series", required=True), number("value", "Price", required=True))
_ROW = Text("value", "Cells", "with | between them", required=True)
_FIELDS: dict[str, tuple[Field, ...]] = {
    "queue": (_OF, number("price", "At the price", "the first that trades")),
    "shares": (_OF,),
    "sequence": (
        number("start", "From step", "1"),
        YesNo("breach", "It shows a breach"),
        _notes(number("at", "Step", required=True)),
    ),
    "spread": (replace(_rows("legs", "Leg prices", "leg", *_LEG), shape=Shape.PAIRS),),
    "auction": (Choice("side", "For a stock, show", enum_choices(Side, "The larger side")),),
    "ladder": (Text("series", "Series", "the first"), _notes(number("at", "Price", required=True))),
    "ticket": (_OF, _notes(Choice("at", "Line", {x: x.capitalize() for x in _TICKET_LINES}, required=True))),
    "tiles": (
        _rows(
            "tiles",
            "Tiles",
            "tile",
            _TITLE,
            _TEXT,
            Text("value", "Large number"),
            Choice("icon", "Or an icon", name_choices(get_args(IconName), "None")),
            _COLOUR,
        ),
    ),
    "flow": (_rows("steps", "Steps", "step", _TITLE, _TEXT, Text("branch", "Way out", "none"), _COLOUR),),
    "table": (
        Text("columns", "Columns", "with | between them", required=True),
        replace(_rows("rows", "Rows", "row", _ROW), shape=Shape.VALUES),
        number("mark", "Row to pick out", "none"),
    ),
    "timeline": (_rows("events", "Events", "event", Text("when", "When", required=True), _TITLE, _TEXT, _COLOUR),),
    "scale": (
        _HEADING,
        _FROM,
        _TO,
        _UNIT,
        _rows("bands", "Bands", "band", _FROM, _TO, _LABEL, _COLOUR, required=False),
        _rows("marks", "Marks", "mark", number("at", "At", required=True), _LABEL, _COLOUR, required=False),
    ),
    "bars": (
        _HEADING,
        _UNIT,
        _rows(
            "bars",
            "Bars",
            "bar",
            replace(_LABEL, required=True),
            number("value", "Value", required=True),
            number("out_of", "Out of", "the value"),
            _TEXT,
            _COLOUR,
        ),
    ),
    "payoff": (
        _rows(
            "options",
            "Options",
            "option",
            Choice("side", "Side", enum_choices(Side), required=True),
            Choice("right", "Call or put", {"call": "Call", "put": "Put"}, required=True),
            number("strike", "Strike", required=True),
            number("premium", "Premium", required=True),
            number("ratio", "Contracts", "1"),
        ),
        number("stock", "Mark the stock at", "nowhere"),
    ),
    "hands": (
        _rows(
            "signals",
            "Signals",
            "signal",
            Choice("side", "Side", enum_choices(Side, "Both")),
            number("size", "Size", "1"),
            _TEXT,
        ),
    ),
}
