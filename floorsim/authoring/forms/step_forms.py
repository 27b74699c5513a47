"""The form for one step, whoever takes it."""

from collections.abc import Iterator
from functools import partial

from floorsim.authoring.forms import market_forms as market
from floorsim.authoring.forms.entry_kinds import labelled, named, net, price, whole
from floorsim.authoring.forms.fields import Choice, Field, Group, Kept, Record, RowList, Shape, Text, YesNo
from floorsim.engine import commands as c
from floorsim.market.orders import OPTION_TYPES

_EITHER = {
    "order": "An order arrives",
    "cancel": "An order is cancelled",
    "replace": "An order is changed",
    "away": "An away market moves",
    "open": "Trading opens",
    "halt": "Trading halts",
    "end-of-day": "The day ends",
}
_STOCK = {
    "close": "The stock closes",
    "pause": "Trading pauses",
    "suspend": "Automatic execution stops",
    "resume": "Automatic execution resumes",
}
_CROWD = {"respond": "A member bids or offers", "pass": "A member passes", "meet": "A member trades"}
_OPTIONS = {
    "print": "Others trade",
    "stock": "The stock trades",
    "reprice": "The stock and the screens move",
    "ticket": "A ticket arrives",
    "amend": "A client changes a ticket",
    "withdraw": "A client cancels a ticket",
    "call-away": "The broker is called away",
    "return": "A slow market answers",
    "enable": "A maker enables his quotes",
    "late-open": "NYSE is late to open",
    "override": "The Trade Desk widens quotes",
    "corporate-action": "A corporate action",
    "review": "An obvious error is claimed",
    "bell": "The shift ends",
}
_BROKER = {
    "ask": "Broker asks for a market",
    "wait": "Broker waits",
    "disclose": "Broker discloses",
    "show": "Broker bids or offers",
    "take-down": "Broker takes it down",
    "trade": "Broker trades",
    "cross": "Broker crosses",
    "book": "Broker books",
    "rebook": "Broker replaces",
    "unbook": "Broker cancels",
    "decline": "Broker declines",
    "refuse": "Broker hands it back",
    "stand-by": "Broker stands by",
    "finish": "Broker is done",
}
_ALL = _CROWD | _EITHER | _STOCK | _OPTIONS | _BROKER
_SIZE, _PRICE = whole("size", "Size", required=True), price("price", "Price", required=True)
_NEW_TERMS = price("price", "New price", "as it is"), whole("size", "New size left", "as it is")


def step(floor: Record, record: Record, *, cued: bool = False) -> Iterator[Field]:
    """A cue takes no step of the broker's."""
    kinds = _EITHER | _STOCK if market.is_stock(floor) else _CROWD | _EITHER | _OPTIONS | ({} if cued else _BROKER)
    yield Choice("do", "What happens", kinds, required=True)
    do = str(record.get("do"))
    yield from (_brokers if do in _BROKER else _others)(floor, record, do)
    if do in ("ask", "wait", "respond", "pass", "meet"):
        yield from market.series(floor, record, "The one being worked")
    elif do in ("print", "review"):
        yield from market.series(floor, record)
    yield Kept("at") if cued else Text("at", "At, in seconds", "two after the last", rare=True)


def fresh(floor: Record) -> Record:
    """A likely next step, with a name and a side ready in case she makes it an order."""
    common = {"id": market.new_id(floor, "X"), "side": "buy"}
    crowd = [] if market.is_stock(floor) else market.ids(floor, "crowd")
    return common | ({"do": "respond", "who": crowd[0]} if crowd else {"do": "order"})


def line(record: Record) -> str:
    do = str(record.get("do"))
    if do in ("order", "away"):
        return (market.order_line if do == "order" else market.away_line)(record)
    size, at = record.get("size", ""), f"at {record['price']}" if "price" in record else ""
    if do == "respond":
        prices = " ".join(f"{word} {record[word]}" for word in ("bid", "offer", "net") if word in record)
        return f"{record.get('who', '')}: {prices}, size {size or '?'}"
    who = record.get("ticket") or record.get("who") or (record.get("id") if do in ("cancel", "replace") else "")
    details = " ".join(str(each) for each in (who, size, at, record.get("with"), record.get("kind")) if each)
    return _ALL.get(do, do) + f": {details}" * bool(details)


def _ticket(floor: Record, key: str = "ticket", label: str = "Ticket") -> Field:
    return Choice(key, label, named(market.ids(floor, "tickets")), required=True)


def _others(floor: Record, record: Record, do: str) -> Iterator[Field]:
    orders = market.ids(floor, "book", "order") + market.ids(floor, "tickets") * (do != "replace")
    if do in _CROWD:
        yield Choice("who", "Who", named(market.ids(floor, "crowd")), required=True)
    elif do in ("cancel", "replace", "return"):
        yield Choice("id", "Order", named(orders), required=True)
    elif do in ("ticket", "amend", "withdraw"):
        yield _ticket(floor)
    match do:
        case "order":
            yield from market.order(floor, record)
        case "away":
            yield from market.away(floor, record)
        case "respond":
            yield from (net("bid", "Bid", "none"), net("offer", "Offer", "none"), _SIZE)
            yield net("net", "Or a net", tip="What the complex ticket would pay him", rare=True)
            yield YesNo("together", "As one with the last voice", rare=True)
            yield YesNo("tied", "On a parity with the last voice", rare=True)
            yield Choice("account", "Acting for", market.accounts(floor, "Himself"), rare=True)
        case "pass":
            yield YesNo("out", "He takes back his prices")
        case "meet":
            yield Choice("side", "Side", market.SIDES, "sell")
            yield Choice("with", "With", named(market.ids(floor, "crowd")) | {c.BOOK: "The book"}, required=True)
            yield from (_SIZE, net("price", "Price", required=True))
        case "call-away":
            yield market.broker(floor, "broker", "Broker")
        case "replace":
            yield from _NEW_TERMS
        case "return":
            yield whole("filled", "It fills", "0")
        case "amend":
            yield from (net("limit", "New limit", "as it is"), whole("size", "New whole size", "as it is"))
        case "open" if market.is_stock(floor):
            yield price("price", "Price", "on a quote")
        case "close":
            yield _PRICE
        case "print":
            yield from (_PRICE, whole("size", "Size", "1"), Choice("where", "Where", labelled(c.Where), "away"))
        case "stock":
            yield from (_PRICE, YesNo("primary", "In its primary market", True))
        case "reprice":
            yield price("stock", "Stock", required=True)
            yield RowList("orders", "New quotes", "quote", partial(market.order, floor), summary=market.order_line)
            yield RowList("away", "Away markets", "market", partial(market.away, floor), summary=market.away_line)
        case "enable":
            yield Text("owner", "Maker", required=True)
        case "late-open":
            yield Text("minutes", "Minutes after 9:30", required=True)
            yield whole("exchanges", "Exchanges open", required=True)
        case "override":
            yield price("width", "Width allowed", required=True)
        case "review":
            yield Choice("by", "Claimed by", market.accounts(floor), required=True)
            yield from (Choice("side", "His side", market.SIDES, required=True), _PRICE)
            yield Choice("against", "Against", market.accounts(floor), required=True)
            yield Text("minutes", "Minutes later", required=True)
            yield YesNo("opening", "In the opening auction", rare=True)
            yield price("theoretical", "Staff's price", rare=True)
            yield Choice("appeal", "On appeal", labelled(c.Appeal, "No appeal"), rare=True)
            yield Group("agreed", "An agreement", _agreement, rare=True)


def _agreement(_: Record) -> Iterator[Field]:
    yield Text("minutes", "After minutes", required=True)
    yield price("price", "Price", "a bust")


def _brokers(floor: Record, record: Record, do: str) -> Iterator[Field]:
    if do not in ("ask", "wait", "cross", "decline", "stand-by", "finish"):
        yield _ticket(floor)
    yield market.broker(floor, "who", "Broker")
    match do:
        case "ask":
            yield YesNo("official", "Through the Trading Official")
        case "disclose":
            yield Choice("as", "As", labelled(c.Disclosure), required=True)
        case "show":
            yield from (net("price", "Price", required=True), whole("size", "Size", "the balance"))
            yield YesNo("screen", "Put it on the screen")
        case "trade":
            parties = named((*market.ids(floor, "crowd"), *market.ids(floor, "away", "away")))
            parties |= {c.BOOK: "The book", c.ERROR_ACCOUNT: "The error account"}
            yield Choice("with", "With", parties, required=True)
        case "cross":
            yield Choice("kind", "Kind", labelled(c.CrossKind), required=True)
            yield from (_ticket(floor, "buy", "Buyer"), _ticket(floor, "sell", "Seller"))
        case "book":
            yield from (price("price", "Price", "its limit"), whole("size", "Size", "the balance"))
            yield Choice("type", "Type", labelled(OPTION_TYPES, "Plain"))
            yield from (YesNo("market", "At the market", rare=True), YesNo("gtc", "Good till cancelled", rare=True))
            yield from (whole("display", "Showing", "all of it", rare=True), price("stop", "Stop price", rare=True))
        case "rebook":
            yield from _NEW_TERMS
        case "decline" | "refuse":
            yield Choice("reason", "Because", labelled(c.Reason if do == "decline" else c.Ground), required=True)
    if do in ("trade", "cross"):
        yield from (_SIZE, net("price", "Price", required=not record.get("legs")))
        yield RowList("legs", "Legs' prices", "leg", partial(_leg_price, floor), shape=Shape.PAIRS, rare=True)


def _leg_price(floor: Record, _: Record) -> Iterator[Field]:
    yield Choice("name", "Series", named(market.series_keys(floor)), required=True)
    yield price("value", "Price", required=True)
