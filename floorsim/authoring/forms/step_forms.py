"""The form for each step of a situation. `floor` is the draft of the situation, and `record` the draft of the step."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from floorsim.authoring.forms import market_forms as market
from floorsim.authoring.forms.entry_kinds import enum_choices, name_choices, net, number, price, whole
from floorsim.authoring.forms.fields import Choice, Field, Group, Hidden, Record, RowList, Shape, Text, YesNo
from floorsim.engine import commands as c
from floorsim.engine.equities.floor import STEPS
from floorsim.market.orders import OPTION_TYPES, Side
from floorsim.market.tickets import TICKET_TYPES, OrderTerm, Position

_Fields = Callable[[Record, Record], Iterable[Field]]

_SIZE = whole("size", "Size", required=True)
_PRICE = price("price", "Price", required=True)
_NET = net("price", "Price", required=True)
_NEW_TERMS = price("price", "New price", "as it is"), whole("size", "New size left", "as it is")
_DISCLOSE = (
    Choice("as", "As", enum_choices(c.Disclosure), required=True),
    Choice("side", "Side stated", enum_choices(Side, "The ticket's"), rare=True),
    whole("size", "Size stated", "the ticket's", rare=True),
    net("price", "Price stated", "with a side, the market", rare=True),
    Choice("type", "Contingency stated", enum_choices(TICKET_TYPES, "The ticket's"), rare=True),
    price("stock_above", "Stated: stock at or above", rare=True),
    price("stock_below", "Stated: stock at or below", rare=True),
)


@dataclass(frozen=True)
class _StepForm:
    """A step's title in the menu, and its fields. Those for `ticket`, `who` and `series` follow from its class."""

    kind: type[c.Command]
    title: str
    fields: tuple[Field, ...] | _Fields = ()


def step(floor: Record, record: Record, *, cued: bool = False) -> Iterator[Field]:
    """The fields of a step. One that is `cued` belongs to a cue, so it cannot be a broker's and has no time."""
    titles = {do: form.title for do, form in _FORMS.items() if _is_offered(form.kind, floor, cued=cued)}
    yield Choice("do", "What happens", titles, required=True)
    if form := _FORMS.get(str(record.get("do"))):
        yield from _fields(form, floor, record)
    yield Hidden("at") if cued else Text("at", "At, in seconds", "two after the last", rare=True)


def fresh(floor: Record) -> Record:
    """The draft of a likely next step, with a name and a side ready in case the author makes it an order."""
    common = {"id": market.new_id(floor, "X"), "side": "buy"}
    crowd = [] if market.is_stock(floor) else market.ids(floor, "crowd")
    return common | ({"do": "respond", "who": crowd[0]} if crowd else {"do": "order"})


def line(record: Record) -> str:
    """The one line that stands for a step while its row is folded."""
    do = str(record.get("do"))
    size = record.get("size", "")
    if do == "order":
        return market.order_line(record)
    if do == "away":
        return market.away_line(record)
    if do == "respond":
        prices = " ".join(f"{word} {record[word]}" for word in ("bid", "offer", "net") if word in record)
        return f"{record.get('who', '')}: {prices}, size {size or '?'}"
    who = record.get("ticket") or record.get("who") or (record.get("id") if do in ("cancel", "replace") else "")
    at = f"at {record['price']}" if "price" in record else ""
    others = record.get("with")
    whom = " and ".join(str(row.get("value", "")) for row in others) if isinstance(others, list) else others
    details = " ".join(str(each) for each in (who, size, at, whom, record.get("kind")) if each)
    title = _FORMS[do].title if do in _FORMS else do
    return f"{title}: {details}" if details else title


def _is_offered(kind: type[c.Command], floor: Record, *, cued: bool) -> bool:
    if market.is_stock(floor):
        return issubclass(kind, STEPS)
    return not issubclass(kind, c.EquitiesCommand) and not (cued and issubclass(kind, c.BrokerCommand))


def _fields(form: _StepForm, floor: Record, record: Record) -> Iterator[Field]:
    keys = form.kind.__struct_fields__
    if "ticket" in keys:
        yield _ticket(floor)
    if issubclass(form.kind, c.BrokerCommand):
        yield market.broker(floor, "who", "Broker")
    elif issubclass(form.kind, c.CrowdCommand):
        yield Choice("who", "Who", name_choices(market.ids(floor, "crowd")), required=True)
    yield from form.fields if isinstance(form.fields, tuple) else form.fields(floor, record)
    if "post" in keys and issubclass(form.kind, c.MarketCommand):
        yield whole("post", "At post", rare=True) if floor.get("posts") else Hidden("post")
    if "series" in keys and issubclass(form.kind, c.MarketCommand):
        yield from market.series(floor, record)
    elif "series" in keys:
        yield from market.series(floor, record, "The one being worked")


def _ticket(floor: Record, key: str = "ticket", label: str = "Ticket") -> Field:
    return Choice(
        key, label, name_choices(market.ids(floor, "tickets") + market.ids(floor, "prospects")), required=True
    )


def _order(floor: Record, *, or_ticket: bool) -> Field:
    tickets = market.ids(floor, "tickets") if or_ticket else []
    return Choice("id", "Order", name_choices(market.ids(floor, "book", "order") + tickets), required=True)


def _respond(floor: Record, _: Record) -> Iterator[Field]:
    yield from (net("bid", "Bid", "none"), net("offer", "Offer", "none"), _SIZE)
    yield net("net", "Or a net", tip="What the complex ticket would pay the member", rare=True)
    yield YesNo("together", "As one with the last voice", rare=True)
    yield YesNo("tied", "On a parity with the last voice", rare=True)
    yield Choice("account", "Acting for", market.accounts(floor, "Own account"), rare=True)


def _meet(floor: Record, _: Record) -> Iterator[Field]:
    yield Choice("side", "Side", market.SIDES, "sell")
    yield Choice("with", "With", name_choices(market.ids(floor, "crowd")) | {c.BOOK: "The book"}, required=True)
    yield from (_SIZE, _NET)


def _open(floor: Record, _: Record) -> Iterator[Field]:
    if market.is_stock(floor):
        yield price("price", "Price", "on a quote")


def _reprice(floor: Record, _: Record) -> Iterator[Field]:
    yield price("stock", "Stock", required=True)
    yield RowList("orders", "New quotes", "quote", partial(market.order, floor), summary=market.order_line)
    yield RowList("away", "Away markets", "market", partial(market.away, floor), summary=market.away_line)


def _review(floor: Record, _: Record) -> Iterator[Field]:
    yield Choice("by", "Claimed by", market.accounts(floor), required=True)
    yield from (Choice("side", "Side", market.SIDES, required=True), _PRICE)
    yield Choice("against", "Against", market.accounts(floor), required=True)
    yield Text("minutes", "Minutes later", required=True)
    yield YesNo("opening", "In the opening auction", rare=True)
    yield price("theoretical", "Staff's price", rare=True)
    yield Choice("appeal", "On appeal", enum_choices(c.Appeal, "No appeal"), rare=True)
    yield Group("agreed", "An agreement", _agreement, rare=True)


def _agreement(_: Record) -> Iterator[Field]:
    yield Text("minutes", "After minutes", required=True)
    yield price("price", "Price", "a bust")


def _trade(floor: Record, record: Record) -> Iterator[Field]:
    parties = name_choices((*market.ids(floor, "crowd"), *market.ids(floor, "away", "away")))
    yield Choice("with", "With", parties | {c.BOOK: "The book", c.ERROR_ACCOUNT: "The error account"}, required=True)
    yield from _size_and_prices(floor, record)


def _cross(floor: Record, record: Record) -> Iterator[Field]:
    yield Choice("kind", "Kind", enum_choices(c.CrossKind), required=True)
    yield from (_ticket(floor, "buy", "Buyer"), _ticket(floor, "sell", "Seller"))
    yield from _size_and_prices(floor, record)


def _size_and_prices(floor: Record, record: Record) -> Iterator[Field]:
    yield from (_SIZE, net("price", "Price", required=not record.get("legs")))
    yield RowList("legs", "Legs' prices", "leg", partial(_leg_price, floor), shape=Shape.PAIRS, rare=True)


def _leg_price(floor: Record, _: Record) -> Iterator[Field]:
    yield Choice("name", "Series", name_choices(market.series_keys(floor)), required=True)
    yield price("value", "Price", required=True)


def _write(floor: Record, _: Record) -> Iterator[Field]:
    yield from (Choice("side", "Side", market.SIDES, required=True), _SIZE, price("limit", "Limit", "the market"))
    yield Choice("account", "Whose", market.accounts(floor), "customer")
    yield Choice("position", "Opens or closes", enum_choices(Position, "Not marked"))
    yield Text("give_up", "Firm given up", "none")
    yield Choice("type", "Contingency", enum_choices(TICKET_TYPES, "None"), rare=True)
    yield price("stock_above", "Stock at or above", rare=True)
    yield price("stock_below", "Stock at or below", rare=True)
    yield price("discretion", "Discretion", "none", rare=True)
    yield whole("size_discretion", "Discretion on size", "none", rare=True)
    yield YesNo("solicited", "Solicited", rare=True)


def _report(floor: Record, _: Record) -> Iterator[Field]:
    member = Choice("value", "Member", name_choices(market.ids(floor, "crowd")), required=True)
    yield from (_SIZE, _NET)
    yield RowList("with", "With", "member", lambda _: [member], tip="With nobody, it is a cross", shape=Shape.VALUES)


_RING_ROUND = (
    Choice("side", "Side stated", market.SIDES, required=True),
    _SIZE,
    price("price", "Price", "each firm names one"),
    Choice("type", "Contingency stated", enum_choices(TICKET_TYPES, "None"), rare=True),
    price("stock_above", "Stated: stock at or above", rare=True),
    price("stock_below", "Stated: stock at or below", rare=True),
)
_TELL_FILL = whole("size", "Done in all", required=True), number("average", "Average price", "none")
_PRINT = _PRICE, whole("size", "Size", "1"), Choice("where", "Where", enum_choices(c.Where), "away")
_AMEND = net("limit", "New limit", "as it is"), whole("size", "New whole size", "as it is")
_LATE_OPEN = Text("minutes", "Minutes after 9:30", required=True), whole("exchanges", "Exchanges open", required=True)
_SHOW = _NET, whole("size", "Size", "the balance"), YesNo("screen", "Put it on the screen")
_BOOK = (
    price("price", "Price", "its limit"),
    whole("size", "Size", "the balance"),
    Choice("type", "Type", enum_choices(OPTION_TYPES, "Plain")),
    YesNo("market", "At the market", rare=True),
    YesNo("gtc", "Good till cancelled", rare=True),
    whole("display", "Showing", "all of it", rare=True),
    price("stop", "Stop price", rare=True),
)

_MENU = (
    _StepForm(c.Respond, "A member bids or offers", _respond),
    _StepForm(c.Pass, "A member passes", (YesNo("out", "Takes back earlier prices"),)),
    _StepForm(c.Meet, "A member trades", _meet),
    _StepForm(c.Submit, "An order arrives", market.order),
    _StepForm(c.Cancel, "An order is cancelled", lambda floor, _: [_order(floor, or_ticket=True)]),
    _StepForm(c.Replace, "An order is changed", lambda floor, _: [_order(floor, or_ticket=False), *_NEW_TERMS]),
    _StepForm(c.QuoteAway, "An away market moves", market.away),
    _StepForm(c.Open, "Trading opens", _open),
    _StepForm(c.Halt, "Trading halts"),
    _StepForm(c.EndOfDay, "The day ends"),
    _StepForm(c.Close, "The stock closes", (_PRICE,)),
    _StepForm(c.Pause, "Trading pauses"),
    _StepForm(c.Suspend, "Automatic execution stops"),
    _StepForm(c.Resume, "Automatic execution resumes"),
    _StepForm(c.Print, "Others trade", _PRINT),
    _StepForm(c.Stock, "The stock trades", (_PRICE, YesNo("primary", "In its primary market", True))),
    _StepForm(c.Reprice, "The stock and the screens move", _reprice),
    _StepForm(c.Arrive, "A ticket arrives"),
    _StepForm(c.Amend, "A client changes a ticket", _AMEND),
    _StepForm(c.Withdraw, "A client cancels a ticket"),
    _StepForm(c.Chase, "A client chases an order", (Choice("about", "About", enum_choices(c.Chasing), "progress"),)),
    _StepForm(c.Urge, "A client presses the broker", (Text("says", "His words", required=True, lines=2),)),
    _StepForm(c.CallAway, "The broker is called away", lambda floor, _: [market.broker(floor, "broker", "Broker")]),
    _StepForm(
        c.Return,
        "A slow market answers",
        lambda floor, _: [_order(floor, or_ticket=True), whole("filled", "It fills", "0")],
    ),
    _StepForm(c.Enable, "A maker enables quoting again", (Text("owner", "Maker", required=True),)),
    _StepForm(c.LateOpen, "NYSE is late to open", _LATE_OPEN),
    _StepForm(c.Override, "The Trade Desk widens quotes", (price("width", "Width allowed", required=True),)),
    _StepForm(c.CorporateAction, "A corporate action"),
    _StepForm(c.Review, "An obvious error is claimed", _review),
    _StepForm(
        c.Headline,
        "News comes out",
        (Text("text", "Headline", required=True), net("move", "The stock moves by", "0.00")),
    ),
    _StepForm(c.Clock, "Time passes"),
    _StepForm(c.EndOfShift, "The shift ends", (YesNo("close", "The market closes too"),)),
    _StepForm(c.Ask, "Broker asks for a market", (YesNo("official", "Through the Trading Official"),)),
    _StepForm(c.Wait, "Broker waits"),
    _StepForm(c.Disclose, "Broker discloses", _DISCLOSE),
    _StepForm(c.Show, "Broker bids or offers", _SHOW),
    _StepForm(c.TakeDown, "Broker takes it down"),
    _StepForm(c.Trade, "Broker trades", _trade),
    _StepForm(c.Cross, "Broker crosses", _cross),
    _StepForm(c.Book, "Broker books", _BOOK),
    _StepForm(c.Rebook, "Broker replaces", _NEW_TERMS),
    _StepForm(c.Unbook, "Broker cancels"),
    _StepForm(c.Decline, "Broker declines", (Choice("reason", "Because", enum_choices(c.Reason), required=True),)),
    _StepForm(c.Refuse, "Broker hands it back", (Choice("reason", "Because", enum_choices(c.Ground), required=True),)),
    _StepForm(c.PickUp, "Broker picks up"),
    _StepForm(c.GiveMarket, "Broker quotes the client", (price("bid", "Bid", "none"), price("offer", "Offer", "none"))),
    _StepForm(c.Query, "Broker asks the client", (Choice("term", "For", enum_choices(OrderTerm, "All of it again")),)),
    _StepForm(c.Write, "Broker writes the ticket", _write),
    _StepForm(c.ReadBack, "Broker reads it back"),
    _StepForm(c.RecordOrder, "Broker records it", (whole("earlier", "Backdated by seconds", "0", rare=True),)),
    _StepForm(c.RingRound, "Broker rings round", _RING_ROUND),
    _StepForm(c.MarkSolicited, "Broker marks it solicited"),
    _StepForm(c.Hedge, "Broker does the stock first", (whole("size", "For contracts", "the whole order"),)),
    _StepForm(c.DeclineHedge, "Broker declines the hedge"),
    _StepForm(c.TellAnnounced, "Broker says it is announced"),
    _StepForm(c.TellFill, "Broker gives the fill", _TELL_FILL),
    _StepForm(c.ReportTrade, "Broker reports a trade", _report),
    _StepForm(c.MoveToErrorAccount, "Broker moves fills to the error account", (_SIZE,)),
    _StepForm(c.ClaimObviousError, "Broker claims an obvious error", (_PRICE,)),
    _StepForm(c.AskConsent, "Broker asks the client about an adjustment"),
    _StepForm(c.Adjust, "Broker adjusts the trade"),
    _StepForm(c.RefuseAdjustment, "Broker refuses to adjust"),
    _StepForm(c.Walk, "Broker walks to another post", (whole("post", "Post", required=True),)),
    _StepForm(c.StandBy, "Broker stands by"),
    _StepForm(c.Finish, "Broker is done"),
)
_FORMS = {c.verb(form.kind): form for form in _MENU}
