"""Every way to price a spread's legs at a net, each with the referee's ruling."""

import re
from collections.abc import Iterator
from itertools import product
from math import gcd, prod

from msgspec import Struct

from floorsim.engine.commands import Submit
from floorsim.engine.events import Ruling
from floorsim.engine.floor import Floor
from floorsim.engine.outcry.complex import legs as leg_rules
from floorsim.market.orders import Account, Order, Side
from floorsim.market.prices import Ticks, dollars, net_text
from floorsim.market.tickets import Leg, Ticket

_BROKER, _MEMBER = "Broker", "Member"
_MOST_TRIED = 1000  # sets of prices, so that the answer keeps up with typing


class LegMarket(Struct, frozen=True):
    """One leg of the broker's spread, and the book's market in its series."""

    side: Side
    ratio: int
    bid: int
    offer: int
    customer_bids: bool = False
    customer_offers: bool = False


class LegPricing(Struct, frozen=True):
    """A price for each leg. They are lawful unless they have a `fault`."""

    prices: tuple[int, ...]
    fault: Ruling | None
    sums: tuple[str, ...]


def leg_name(index: int) -> str:
    return f"Leg {index + 1}"


def pricings(markets: list[LegMarket], paid: int, ticks: Ticks) -> list[LegPricing]:
    """Each set of prices within the book that makes the net `paid`. Raises ValueError, saying why, if there is none."""
    floor = _floor(markets, ticks)
    ticket = floor.broker.tickets[_BROKER]
    found = []
    for prices in _within_book(markets, ticket.legs, paid):
        by_series = {leg_name(index): price for index, price in enumerate(prices)}
        broken, sums = leg_rules.judge(floor, ticket, _MEMBER, by_series)
        found.append(LegPricing(prices, broken[0] if broken else None, tuple(map(_without_ids, sums))))
    if found:
        return found
    ends = [
        sorted((leg.weight * each.bid, leg.weight * each.offer)) for leg, each in zip(ticket.legs, markets, strict=True)
    ]
    least, most = map(sum, zip(*ends, strict=True))
    if least <= paid <= most:
        raise ValueError(f"In this ratio, no whole cents within the book add up to {net_text(paid)}.")
    raise ValueError(
        f"At {net_text(paid)} a leg would trade through the book. "
        f"The book's markets allow from {net_text(least)} to {net_text(most)}."
    )


def _without_ids(line: str) -> str:
    """The book's orders have ids, which the form never shows."""
    return re.sub(r"Customer C\d+'s", "A Customer's", line)


def runs(found: list[LegPricing]) -> list[list[LegPricing]]:
    """Gather the pricings that follow one another, each leg by an even step, and have the same ruling."""
    gathered: list[list[LegPricing]] = []
    for pricing in found:
        if gathered and _continues(gathered[-1], pricing):
            gathered[-1].append(pricing)
        else:
            gathered.append([pricing])
    return gathered


def _continues(run: list[LegPricing], pricing: LegPricing) -> bool:
    last = run[-1]
    findings = {each.fault.finding if each.fault else "" for each in (last, pricing)}
    return len(findings) == 1 and last.prices[:-2] == pricing.prices[:-2]


def _floor(markets: list[LegMarket], ticks: Ticks) -> Floor:
    if (common := gcd(*(each.ratio for each in markets))) > 1:
        lowest = " by ".join(str(each.ratio // common) for each in markets)
        raise ValueError(f"Give the ratio in its lowest terms, {lowest}, and the net for one such spread.")
    legs = tuple(Leg(leg_name(index), each.side, each.ratio) for index, each in enumerate(markets))
    floor = Floor({leg.series: leg.series for leg in legs}, {}, [Ticket(_BROKER, Side.BUY, 1, legs=legs)], ticks)
    for number, (leg, market) in enumerate(zip(legs, markets, strict=True)):
        if market.bid >= market.offer:
            raise ValueError(f"{leg.series}: the bid must be below the offer.")
        quotes = ((Side.BUY, market.bid, market.customer_bids), (Side.SELL, market.offer, market.customer_offers))
        for place, (side, price, customer) in enumerate(quotes, 2 * number + 1):
            if not ticks.allows(price):
                raise ValueError(f"{leg.series}: {dollars(price)} is off the MPV of {dollars(ticks.mpv(price))}.")
            if customer and not price:
                raise ValueError(f"{leg.series}: a Customer cannot bid zero.")
            if price:
                account = Account.CUSTOMER if customer else Account.BROKER_DEALER
                floor.apply(Submit(Order(f"C{place}", side, 1, price, account, leg.series)))
    return floor


def _within_book(markets: list[LegMarket], legs: tuple[Leg, ...], paid: int) -> Iterator[tuple[int, ...]]:
    """Try every price for each leg but the last, whose price then follows from the net."""
    *spans, last_span = (range(max(each.bid, 1), each.offer + 1) for each in markets)
    if prod(map(len, spans)) > _MOST_TRIED:
        raise ValueError("These markets are too wide to list every price. Narrow one of them.")
    for prices in product(*spans):
        rest = paid - sum(leg.weight * price for leg, price in zip(legs, prices, strict=False))
        last, remainder = divmod(rest, legs[-1].weight)
        if not remainder and last in last_span:
            yield (*prices, last)
