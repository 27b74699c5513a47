"""What a series' name says of its contract, and the strategies that complex tickets buy and sell."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from msgspec import Struct, structs

from floorsim.market.keyboards import folded, plain, ungrouped
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, parse_price
from floorsim.market.tickets import Leg, Ticket

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SYMBOL = r"\S+(?: [^\W\d]\S*){0,2}"  # a share class may follow a space, as in "BRK B"
# A plain space parts thousands only before a zero, since "Apr 17 150" is a day and a strike.
_STRIKE = r"(?:[1-9]\d?(?:[,']\d{3}| 0\d\d|\.\d{3}(?=,\d))|\d{1,5})(?:[.,]\d\d?)?"
_NAME = re.compile(rf"({_SYMBOL}) ({'|'.join(MONTHS)})\w*\.? \$?({_STRIKE}) (call|put)s?", re.IGNORECASE)
_STRIKE_IN_NAME = re.compile(rf"(?<![\d.,'])\$?{_STRIKE}(?![.,']?\d)")


class Contract(Struct, frozen=True):
    root: str
    month: int
    strike: int
    call: bool

    @property
    def right(self) -> str:
        return "call" if self.call else "put"

    @property
    def name(self) -> str:
        return f"{self.root} {MONTHS[self.month]} {strike_text(self.strike)} {self.right}"


@lru_cache(maxsize=1024)
def contract(name: str) -> Contract | None:
    """The terms in a name such as "XYZ Apr 20 call"."""
    match = _NAME.fullmatch(" ".join(plain(ungrouped(name)).split()))
    if not match:
        return None
    return Contract(match[1], MONTHS.index(match[2].title()), parse_price(match[3]), match[4].lower() == "call")


def strike_text(strike: int) -> str:
    """In dollars, with no separator and no needless zero: "1050", "362.5"."""
    return dollars(strike).rstrip("0").removesuffix(".")


@lru_cache(maxsize=4096)
def comparable(name: str) -> str:
    """A series' name or key in lower case, with any strike in one form: "Apr $1,050.00" is "apr 1050"."""
    return _STRIKE_IN_NAME.sub(lambda strike: strike_text(parse_price(strike[0])), folded(ungrouped(name)))


def place(tickets: Iterable[Ticket], keys: Iterable[str]) -> tuple[list[Ticket], dict[str, tuple[Leg, ...]]]:
    """Each ticket as the floor holds it, and each strategy's legs as its buyer has them.

    The first ticket in a strategy decides which way round it is: one that wants a credit sells it.
    """
    taken = list(keys)
    strategies: dict[str, tuple[Leg, ...]] = {}
    placed = []
    for ticket in tickets:
        series, side = taken[0] if ticket.series is None else ticket.series, ticket.side
        if ticket.legs:
            ways = {Side.BUY: ticket.legs, Side.SELL: tuple(leg.opposite for leg in ticket.legs)}
            known = ((key, way) for key, legs in strategies.items() for way in Side if set(legs) == set(ways[way]))
            fresh = "/".join(leg.series for leg in ticket.legs)
            while fresh in taken or fresh in strategies:
                fresh += "+"
            series, side = next(known, (fresh, Side.SELL if (ticket.limit or 0) < 0 else Side.BUY))
            strategies.setdefault(series, ways[side])
        placed.append(with_limit(structs.replace(ticket, series=series, side=side), ticket.limit))
    return placed, strategies


def with_limit(ticket: Ticket, limit: int | None) -> Ticket:
    """A ticket on the floor, given a limit as its client states it."""
    if limit is not None:
        limit = ticket.pays(limit) - ticket.side.rank(ticket.discretion)
    return structs.replace(ticket, limit=limit)


def name(legs: tuple[Leg, ...], names: Mapping[str, str]) -> str:
    """Such as "XYZ Apr/Jul 20 call calendar"."""
    terms = [found for leg in legs if (found := contract(names[leg.series]))]
    if len(terms) < len(legs):
        return f"{'/'.join(leg.series for leg in legs)} spread"
    months, strikes, rights = (
        "/".join(dict.fromkeys(words))
        for words in (
            [MONTHS[t.month] for t in terms],
            [strike_text(t.strike) for t in terms],
            [t.right for t in terms],
        )
    )
    kind = _kind(legs, terms)
    return " ".join([terms[0].root, months, strikes, *[rights] * (kind not in ("straddle", "strangle")), kind])


def _kind(legs: tuple[Leg, ...], terms: list[Contract]) -> str:
    one_month, one_strike, one_right = (
        len({getattr(t, key) for t in terms}) == 1 for key in ("month", "strike", "call")
    )
    weights = [leg.weight for _, leg in sorted(zip(terms, legs, strict=True), key=lambda pair: pair[0].strike)]
    if one_month and one_right and weights in ([1, -2, 1], [-1, 2, -1]):
        return "butterfly"
    if len(legs) == 2 and one_right and weights[0] == -weights[1]:
        return "vertical" if one_month else "calendar" if one_strike else "diagonal"
    if len(legs) == 2 and one_right and weights[0] * weights[1] < 0:
        return f"{legs[0].ratio}×{legs[1].ratio} ratio spread"
    if len(legs) == 2 and one_month and not one_right and weights[0] == weights[1]:
        return "straddle" if one_strike else "strangle"
    return "spread"
