"""The same situation for a seller, or for a spread. A ruling must not depend on which it is."""

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.market.orders import AwayQuote
from floorsim.market.tickets import Leg, opposite_legs
from support.floors import BUY, SELL

CALENDAR = {"APR": "XYZ Apr 20 call", "JUL": "XYZ Jul 20 call"}
BUYING = (Leg("APR", SELL), Leg("JUL", BUY))
SELLING = opposite_legs(BUYING)


def mirrored(situation, total):
    """Buy for sell, with each price taken from `total`. A one-for-one spread keeps its net as its legs change sides."""
    spreads = {ticket.id for ticket in situation.tickets if ticket.legs}

    def reflect(price):
        return None if price is None else total - price

    def mirror(record):
        if isinstance(record, tuple):
            return tuple(map(mirror, record))
        if not isinstance(record, Struct):
            return record
        old = structs.asdict(record)
        new = {key: mirror(value) for key, value in old.items()}
        of_a_spread = bool(spreads & {old.get(key) for key in ("id", "ticket", "buy")})
        if old.get("side") and not of_a_spread:
            new["side"] = record.side.other
        if not of_a_spread:
            new |= {key: reflect(old[key]) for key in ("price", "limit") if key in old}
        if isinstance(record, c.Respond | AwayQuote):
            new |= {"bid": reflect(record.offer), "offer": reflect(record.bid)}
        if isinstance(record, AwayQuote):
            new |= {"bid_size": record.offer_size, "offer_size": record.bid_size}
        if isinstance(record, c.Cross) and not of_a_spread:
            new |= {"buy": record.sell, "sell": record.buy}
        if isinstance(record, c.Cross | c.Trade):
            new["legs"] = {series: reflect(price) for series, price in record.legs.items()}
        return type(record)(**new)

    parts = ("book", "away", "tickets", "steps")
    return structs.replace(situation, **{part: mirror(getattr(situation, part)) for part in parts})


def as_spreads(situation):
    """Each ticket buys a calendar spread for a debit of its old price, or sells it for that credit."""
    signs = {ticket.id: 1 if ticket.side is BUY else -1 for ticket in situation.tickets}

    def ticket(old):
        legs, limit = BUYING if signs[old.id] > 0 else SELLING, old.limit and signs[old.id] * old.limit
        return structs.replace(old, side=BUY, legs=legs, limit=limit)

    def step(old):
        if isinstance(old, c.Show | c.Trade):
            return structs.replace(old, price=signs[old.ticket] * old.price)
        if isinstance(old, c.Cross):
            return structs.replace(old, price=signs[old.buy] * old.price)
        return old

    steps = tuple(structs.replace(each, command=step(each.command)) for each in situation.steps)
    return structs.replace(situation, series=CALENDAR, tickets=tuple(map(ticket, situation.tickets)), steps=steps)
