"""Reads the contract from a series' name, and finds and names the strategies that complex tickets buy and sell."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from msgspec import Struct, structs

from floorsim.market.orders import Side
from floorsim.market.prices import dollars, parse_price
from floorsim.market.tickets import Leg, Ticket, opposite_legs
from floorsim.market.typed_text import folded, plain, ungrouped

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SYMBOL = r"\S+(?: [^\W\d]\S*){0,2}"  # a share class may follow a space, as in "BRK B"
# A plain space separates thousands only before a zero, since "Apr 17 150" is a day and a strike.
_STRIKE = r"(?:[1-9]\d?(?:[,']\d{3}| 0\d\d|\.\d{3}(?=,\d))|\d{1,5})(?:[.,]\d\d?)?"
_NAME = re.compile(rf"({_SYMBOL}) ({'|'.join(MONTHS)})\w*\.? \$?({_STRIKE}) (call|put)s?", re.IGNORECASE)
_STRIKE_IN_NAME = re.compile(rf"(?<![\d.,'])\$?{_STRIKE}(?![.,']?\d)")


class Contract(Struct, frozen=True):
    """The terms of an option. `month` counts from 0 for January, and `strike` is in cents."""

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
    """The terms in a name such as "XYZ Apr 20 call", or None if the name has another form."""
    match = _NAME.fullmatch(" ".join(plain(ungrouped(name)).split()))
    if not match:
        return None
    return Contract(match[1], MONTHS.index(match[2].title()), parse_price(match[3]), match[4].lower() == "call")


def strike_text(strike: int) -> str:
    """A strike in dollars, with no separator and no needless zero: "1050", "362.5"."""
    return dollars(strike).rstrip("0").removesuffix(".")


@lru_cache(maxsize=4096)
def comparable(name: str) -> str:
    """A series' name or key in lower case, with any strike in one form: "Apr $1,050.00" is "apr 1050"."""
    return _STRIKE_IN_NAME.sub(lambda strike: strike_text(parse_price(strike[0])), folded(ungrouped(name)))


def place_tickets(tickets: Iterable[Ticket], keys: Iterable[str]) -> tuple[list[Ticket], dict[str, tuple[Leg, ...]]]:
    """Convert a file's tickets to the form that the floor holds, given the keys of the listed series.

    Returns the tickets, and the legs of each strategy as its buyer holds them. The first ticket in a strategy decides
    which way round the strategy is: a ticket that wants a credit sells it.
    """
    listed = list(keys)
    strategies: dict[str, tuple[Leg, ...]] = {}
    placed = []
    for ticket in tickets:
        series = listed[0] if ticket.series is None else ticket.series
        side = ticket.side
        if ticket.legs:
            ways = {Side.BUY: ticket.legs, Side.SELL: opposite_legs(ticket.legs)}
            known = ((key, way) for key, legs in strategies.items() for way in Side if set(legs) == set(ways[way]))
            new_key = "/".join(leg.series for leg in ticket.legs)
            while new_key in listed or new_key in strategies:
                new_key += "+"
            series, side = next(known, (new_key, Side.SELL if (ticket.limit or 0) < 0 else Side.BUY))
            strategies.setdefault(series, ways[side])
        placed.append(with_limit(structs.replace(ticket, series=series, side=side), ticket.limit))
    return placed, strategies


def with_limit(ticket: Ticket, limit: int | None) -> Ticket:
    """A placed ticket with a new limit, which is given as the client states it: as a net, and without discretion."""
    if limit is not None:
        limit = ticket.pays(limit) - ticket.side.rank(ticket.discretion)
    return structs.replace(ticket, limit=limit)


def as_meant(ticket: Ticket) -> Ticket:
    """A placed ticket as its client meant it."""
    meant = ticket.meant
    if meant is None:
        return ticket
    side, size, series = meant.side or ticket.side, meant.size or ticket.size, meant.series or ticket.series
    order = structs.replace(ticket, side=side, size=size, series=series, meant=None)
    return with_limit(order, ticket.stated if meant.limit is None else meant.limit)


def name(legs: tuple[Leg, ...], names: Mapping[str, str]) -> str:
    """A strategy's name, such as "XYZ Apr/Jul 20 call calendar". `names` gives each series' name by its key."""
    terms = [found for leg in legs if (found := contract(names[leg.series]))]
    if len(terms) < len(legs):
        return f"{'/'.join(names[leg.series] for leg in legs)} spread"
    months = "/".join(dict.fromkeys(MONTHS[term.month] for term in terms))
    strikes = "/".join(dict.fromkeys(strike_text(term.strike) for term in terms))
    rights = "/".join(dict.fromkeys(term.right for term in terms))
    kind = _kind(legs, terms)
    if kind in ("straddle", "strangle"):
        return f"{terms[0].root} {months} {strikes} {kind}"
    return f"{terms[0].root} {months} {strikes} {rights} {kind}"


@lru_cache(64)
def floor_names(listed: tuple[tuple[str, str], ...]) -> dict[str, str]:
    """What the floor calls each series and strategy, by its key, given the keys with their full names.

    The symbol is left out where there is only one. Series that share a name can be told apart only by their keys.
    """
    roots = {terms.root for _, name in listed if (terms := contract(name))}
    called = {}
    for key, name in listed:
        terms = contract(name)
        words = f"{terms.name}s" if terms else name
        root = next((root for root in roots if words.startswith(f"{root} ")), None)
        if root and (terms or "/" in key):
            words = f"the {words.removeprefix(f'{root} ') if len(roots) == 1 else words}"
        called[key] = words
    counts = Counter(called.values())
    return {key: words if counts[words] == 1 else key for key, words in called.items()}


def _kind(legs: tuple[Leg, ...], terms: list[Contract]) -> str:
    one_month = len({term.month for term in terms}) == 1
    one_strike = len({term.strike for term in terms}) == 1
    one_right = len({term.call for term in terms}) == 1
    weights = [leg.weight for _, leg in sorted(zip(terms, legs, strict=True), key=lambda pair: pair[0].strike)]
    if one_month and one_right and weights in ([1, -2, 1], [-1, 2, -1]):
        return "butterfly"
    if len(legs) == 2 and one_right and weights[0] == -weights[1]:
        if one_month:
            return "vertical"
        return "calendar" if one_strike else "diagonal"
    if len(legs) == 2 and one_right and weights[0] * weights[1] < 0:
        return f"{legs[0].ratio}×{legs[1].ratio} ratio spread"
    if len(legs) == 2 and one_month and not one_right and weights[0] == weights[1]:
        return "straddle" if one_strike else "strangle"
    return "spread"
