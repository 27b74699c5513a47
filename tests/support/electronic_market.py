"""Short ways to write an electronic market and to read what it did. Prices are in cents."""

from functools import partial

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.electronic import explanation
from floorsim.market.orders import Account, AwayQuote, Order, Side
from floorsim.sim.situations.situation import Situation

BUY, SELL = Side.BUY, Side.SELL


def order(account, name, side, size, price=None, **rest):
    return Order(name, side, size, price, account, **rest)


customer = partial(order, Account.CUSTOMER)
firm = partial(order, Account.FIRM)
maker = partial(order, Account.MARKET_MAKER)
specialist = partial(order, Account.SPECIALIST)
e_specialist = partial(order, Account.E_SPECIALIST)


def two_sided(bid, offer, size=10, owner="M"):
    return maker(f"{owner}b", BUY, size, bid, owner=owner), maker(f"{owner}o", SELL, size, offer, owner=owner)


def away(name, bid=None, offer=None, size=20, **rest):
    return AwayQuote(name, bid, offer=offer, **{"bid_size": size, "offer_size": size, **rest})


def market(*entries, **rest):
    """A floor with these orders and away quotes, earliest first."""
    book = tuple(entry for entry in entries if isinstance(entry, Order))
    elsewhere = tuple(entry for entry in entries if isinstance(entry, AwayQuote))
    return Situation(book=book, away=elsewhere, **rest).floor()


def do(floor, step, at=None):
    """Take a step. An order or an away quote stands for its arrival."""
    arrival = {Order: c.Submit, AwayQuote: c.QuoteAway}.get(type(step))
    return floor.apply(arrival(step) if arrival else step, at)


def buy(floor, size, price=None, name="IN", **rest):
    return do(floor, customer(name, BUY, size, price, **rest))


def sell(floor, size, price=None, name="IN", **rest):
    return do(floor, customer(name, SELL, size, price, **rest))


def series(floor):
    return floor.series[floor.first]


def trades(events):
    return [(x.buyer, x.seller, x.size, x.price) for x in events if isinstance(x, e.Traded)]


def fills(events, taker="IN"):
    """Whom an order met, in order."""
    return [(seller if buyer == taker else buyer, size, price) for buyer, seller, size, price in trades(events)]


def story(events):
    """Every event that changes something or gives a ruling, in brief."""
    return [brief for event in events if (brief := _brief(event))]


def _brief(event):
    match event:
        case e.Arrived() | e.Divided() | e.AwayMoved() | e.Printed():
            return None
        case e.Traded():
            return "trade", event.buyer, event.seller, event.size, event.price
        case e.Rested():
            return "rest", event.order.id, event.size, event.price
        case e.Routed():
            return "route", event.id, event.market, event.size, event.price
        case e.Cancelled():
            return "cancel", event.id, event.size, event.rule.name
        case e.Noted():
            return "note", event.ruling.rule.name
        case e.Breached():
            return "breach", event.ruling.rule.name
        case e.Auctioned():
            return "auction", event.auction.opens, event.auction.volume, event.auction.price
        case e.Refused():
            return "refuse", event.why
    return event


def resting(floor):
    """What is left of everything that can still trade."""
    return {entry.id: each.left(entry.id) for each in floor.series.values() for entry, _ in each.live()}


def queue(floor, side, price):
    return [(entry.order.id, entry.shown) for entry in series(floor).book.at(side, price)]


def bbo(floor):
    """OPRA's bid and offer."""
    return tuple(top and (top.market, top.price, top.size) for top in map(series(floor).bbo.get, Side))


def lines(*rulings):
    return [line for ruling in rulings for line in (ruling.finding, *ruling.sums)]


def words(events):
    return lines(*(stage.ruling for stage in explanation.stages(events)))
