"""A slow, plain book to hold the engine against: two lists, earliest first, searched afresh for every price.

It knows one Specialist, and nothing of stops, slow markets, risk limits or openings.
"""

import copy
import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

MAKERS = ("market-maker", "specialist")


@dataclass
class Entry:
    id: str
    side: str
    price: int
    left: int
    shown: int = 0
    account: str = ""
    kind: str | None = None
    display: int | None = None
    is_quote: bool = False


def by_size(quantity, entries):
    total = sum(entry.shown for entry in entries)
    exact = {entry.id: Fraction(min(quantity, total) * entry.shown, total) for entry in entries}
    shares = {name: math.floor(share) for name, share in exact.items()}
    while sum(shares.values()) < min(quantity, total):
        shares[max(exact, key=lambda name: exact[name] - shares[name])] += 1
    return shares


def divide(order, balance, dealers, at_nbbo):
    quotes = [entry for entry in dealers if entry.is_quote and at_nbbo]
    directed = [entry for entry in quotes if entry.id == order.directed]
    holders = directed or [entry for entry in quotes if entry.account == "specialist"]
    trial = by_size(balance, dealers)
    if not holders:
        return trial
    (holder,) = holders
    if not directed and order.size <= 5 and holder.shown >= balance:
        return {holder.id: balance}
    forty = min(math.floor(Fraction(40, 100) * balance), holder.shown)
    if forty <= trial[holder.id]:
        return trial
    return {holder.id: forty, **by_size(balance - forty, [entry for entry in dealers if entry is not holder])}


def as_good(side, price, other):
    """Whether someone on this side likes `price` at least as well as `other`."""
    return other is None or (price <= other if side == "buy" else price >= other)


class Book:
    def __init__(self):
        self.entries = []
        self.away = []

    def quote_away(self, quote):
        for side, price, size in (("buy", quote.bid, quote.bid_size), ("sell", quote.offer, quote.offer_size)):
            live = quote.firm and size and price is not None
            old = [entry for entry in self.away if (entry.id, entry.side) == (quote.id, side)]
            if live and old and old[0].price == price:
                old[0].left = size
                continue
            self.away = [entry for entry in self.away if entry not in old]
            if live:
                self.away.append(Entry(quote.id, side, price, size))

    def cancel(self, name):
        self.entries = [entry for entry in self.entries if entry.id != name]

    def submit(self, order):
        """Returns the contracts that each party got at each price."""
        is_quote = order.account in MAKERS and order.type is None
        if any((e.id, e.price, e.left) == (order.id, order.price, order.size) for e in self.entries):
            return Counter()
        self.cancel(order.id)
        routes = order.type in (None, "now") and not is_quote
        trades = order.type != "tracking"
        if order.type in ("fok", "aon"):
            trial = Book()
            trial.entries, trial.away = [copy.copy(e) for e in self.entries], [copy.copy(e) for e in self.away]
            trades = trial.walk(order, routes).total() == order.size
        fills = self.walk(order, routes) if trades else Counter()
        left = order.size - fills.total()
        locks = any(e.side != order.side and as_good(order.side, e.price, order.price) for e in self.away)
        dies = order.price is None or order.type in ("ioc", "fok", "now") or (order.type == "pnp" and locks)
        if left and not dies:
            shown = 0 if order.type in ("aon", "tracking") else min(left, order.display or left)
            terms = order.account, order.type, order.display, is_quote
            self.entries.append(Entry(order.id, order.side, order.price, left, shown, *terms))
        return fills

    def walk(self, order, routes):
        fills = Counter()
        facing = [entry for entry in self.entries if entry.side != order.side]
        elsewhere = [entry for entry in self.away if entry.side != order.side]
        prices = sorted({entry.price for entry in facing + elsewhere}, reverse=order.side == "sell")
        seen = {entry.price for entry in facing if entry.shown} | {entry.price for entry in elsewhere}
        nbbo = next((price for price in prices if price in seen), None)

        def balance():
            return order.size - fills.total()

        def fill(entry, most):
            size = min(most, balance())
            entry.left, entry.shown = entry.left - size, max(entry.shown - size, 0)
            fills[entry.id, entry.price] += size

        for price in (price for price in prices if as_good(order.side, price, order.price)):
            here = [entry for entry in facing if entry.price == price]
            there = [entry for entry in elsewhere if entry.price == price]
            for entry in here:
                if entry.account == "customer":
                    fill(entry, entry.shown)
            dealers = [entry for entry in here if entry.shown and entry.account != "customer"]
            shares = divide(order, balance(), dealers, price == nbbo)
            for entry in dealers:
                fill(entry, shares.get(entry.id, 0))
            for entry in here:
                rivals = (*self.away, *(other for other in self.entries if other.shown))
                fair = all(as_good(entry.side, price, other.price) for other in rivals if other.side == order.side)
                if entry.display or (entry.kind == "aon" and entry.left <= balance() and fair):
                    fill(entry, entry.left)
            for entry in here:
                if there and entry.kind == "tracking" and entry.left >= balance():
                    fill(entry, entry.left)
            if there and not routes:
                break
            for entry in there:
                fill(entry, entry.left)

        self.away = [entry for entry in self.away if entry.left]
        spent = [entry for entry in self.entries if entry.left and entry.display and not entry.shown]
        self.entries = [entry for entry in self.entries if entry.left and entry not in spent] + spent
        for entry in spent:
            entry.shown = min(entry.left, entry.display)
        return +fills
