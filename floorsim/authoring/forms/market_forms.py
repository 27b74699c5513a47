"""The forms for what stands in a market: orders, away quotes, the crowd and tickets.

Each takes the draft of the whole situation, as `floor`. A function that ends in `_line` sums up a folded row.
"""

from collections.abc import Iterator
from functools import partial

from floorsim.authoring.forms.entry_kinds import enum_choices, name_choices, net, price, whole
from floorsim.authoring.forms.fields import Choice, Field, Group, Record, RowList, Shape, Text, YesNo, rows, unused_id
from floorsim.engine.state.auction import Role
from floorsim.market.orders import EQUITY_TYPES, OPTION_TYPES, Account, OrderType, Side
from floorsim.market.tickets import TICKET_TYPES, Client, OrderTerm, Position

SIDES = enum_choices(Side)
_ACCOUNTS = enum_choices(Account)


def is_stock(floor: Record) -> bool:
    return floor.get("venue") == "nyse-equities"


def accounts(floor: Record, none: str = "") -> dict[str, str]:
    """The choices of account that the situation's venue has."""
    absent = (Account.SPECIALIST, Account.E_SPECIALIST) if is_stock(floor) else (Account.DMM,)
    return enum_choices((each for each in Account if each not in absent), none)


def ids(floor: Record, key: str, step: str = "") -> list[str]:
    """The ids in one of a situation's lists, and those that its steps of the kind `step` bring."""
    steps = [*rows(floor, "steps"), *(each for cue in rows(floor, "cues") for each in rows(cue, "steps"))]
    found = (*rows(floor, key), *(each for each in steps if step and each.get("do") == step))
    return list(dict.fromkeys(str(each["id"]).strip() for each in found if "id" in each))


def new_id(floor: Record, prefix: str) -> str:
    """An id with this prefix that nothing in the situation has."""
    lists = ids(floor, "book", "order"), ids(floor, "away", "away"), ids(floor, "crowd"), ids(floor, "tickets")
    return unused_id(prefix, (name for names in (*lists, ids(floor, "prospects")) for name in names))


def series_keys(floor: Record) -> list[str]:
    return [str(each.get("name", "")).strip() for each in rows(floor, "series")]


def series(floor: Record, record: Record, none: str = "The first") -> Iterator[Field]:
    """The field for a series, if there is more than one to choose from."""
    if len(keys := series_keys(floor)) > 1 or "series" in record:
        yield Choice("series", "Series", name_choices(keys, none))


def order(floor: Record, record: Record) -> Iterator[Field]:
    stock = is_stock(floor)
    yield Text("id", "Name", required=True)
    yield Choice("account", "Whose", accounts(floor), "customer")
    yield Choice("side", "Side", SIDES, required=True)
    yield whole("size", "Shares" if stock else "Contracts", required=True)
    yield price("price", "Price", "the market")
    yield from series(floor, record)
    yield Choice("type", "Type", enum_choices(EQUITY_TYPES if stock else OPTION_TYPES, "Plain"), rare=not stock)
    yield whole("display", "Showing", "all of it", tip="A reserve order's displayed size", rare=True)
    yield YesNo("gtc", "Good till cancelled", rare=True)
    yield Text("owner", "Owner", "the same party", tip="The maker whose bid and offer these are", rare=True)
    yield YesNo("quote", "A maker's entry is a quote", True, rare=True)
    if not stock:
        yield price("stop", "Stop price", rare=True)
        yield Text("directed", "Directed to", "nobody", rare=True)
        return
    yield YesNo("tick_sensitive", "Buy minus, or sell plus", rare=True)
    if record.get("type") not in (None, *(kind for kind in EQUITY_TYPES if kind is not OrderType.IOC)):
        yield whole("minimum", "Minimum trade size", "none")
        yield YesNo("iso", "Intermarket sweep", rare=True)
        yield YesNo("route", "May route away", True, tip="If not, it is a Regulation NMS IOC", rare=True)


def away(floor: Record, record: Record) -> Iterator[Field]:
    yield Text("id", "Exchange", required=True)
    for side in Side:
        yield price(side.noun, side.noun.capitalize(), "none")
        yield whole(f"{side.noun}_size", f"{side.noun.capitalize()} size")
    yield from series(floor, record)
    yield YesNo("firm", "Its quote is firm", True, rare=True)
    if not is_stock(floor):
        yield YesNo("most_liquid", "The most liquid exchange", rare=True)
        yield YesNo("slow", "Slow to answer a routed order", rare=True)


def member(floor: Record, record: Record) -> Iterator[Field]:
    yield Text("id", "Badge", required=True)
    yield Choice("role", "Role", enum_choices(Role) | {"market-maker": "Market Maker"}, "market-maker")
    yield net("value", "Fair value", "you give the prices", tip="With a value, the member quotes and trades unprompted")
    yield price("width", "Width", "0.20")
    yield whole("appetite", "Size", "50")
    yield YesNo("together", "Answers as one with others", rare=True)
    yield YesNo("keen", "May better a shown price", rare=True)
    yield Choice("account", "Acting for", accounts(floor, "Own account"), rare=record.get("role") != "broker")
    yield net("lean", "Lean", "0.00", tip="On a live floor, how far the member's value is from the fair one", rare=True)


def ticket(floor: Record, record: Record) -> Iterator[Field]:
    keys = series_keys(floor)
    spread = bool(record.get("legs"))
    yield Text("id", "Name", required=True)
    yield Choice("account", "Whose", accounts(floor), "customer")
    yield Text("holder", "ATP Holder", "unnamed", tip="A firm facilitates only its own Customer: give both one name")
    if not spread:
        yield Choice("side", "Side", SIDES, required=True)
        yield from series(floor, record)
    yield whole("size", "Spreads" if spread else "Contracts", required=True)
    yield net("limit", "Net limit" if spread else "Limit", "1.00 debit, or credit" if spread else "the market")
    legs = rows(record, "legs")
    fresh = {
        "series": next((key for key in keys if all(leg.get("series") != key for leg in legs)), ""),
        "side": "sell" if len(legs) % 2 else "buy",
    }
    tip = "A complex order has two to four legs. First add their series, above."
    yield RowList("legs", "Legs", "leg", partial(_leg, keys), fresh, tip=tip, rare=len(keys) < 2)
    yield YesNo("solicited", "Solicited", rare=True)
    yield YesNo("at_risk", "Asks for an at-risk cross", rare=True)
    yield Choice("type", "Contingency", enum_choices(TICKET_TYPES, "None"), rare=True)
    yield price("stock_above", "Stock at or above", rare=True)
    yield price("stock_below", "Stock at or below", rare=True)
    others = (name for name in ids(floor, "tickets") if name != record.get("id"))
    yield Choice("cancels", "Cancels the other", name_choices(others, "None"), rare=True)
    yield price("discretion", "Discretion", "none", rare=True)
    yield whole("size_discretion", "Discretion on size", "none", tip="How much of it may be left undone", rare=True)
    yield Choice("choose", "Left to the broker", {"": "Nothing", "side": "The side", "series": "The series"}, rare=True)
    yield Choice("client", "Handed in by", enum_choices(Client), "atp-holder", rare=True)
    yield whole("assets", "Client's assets, $", rare=True)
    yield YesNo("posted", "Starts on the screen", rare=True)
    yield YesNo("later", "Arrives later, in a step", rare=True)
    yield broker(floor, "broker", "Held by")
    yield from _paperwork(record)
    yield from _mishaps(floor, record)


def _paperwork(ticket: Record) -> Iterator[Field]:
    ways = {"": "Ready to work", "phone": "By telephone", "booth": "Written, with its reports to do"}
    yield Choice("via", "Comes", ways, tip="By telephone, this is the client's order, and the broker writes the ticket")
    by_phone = ticket.get("via") == "phone"
    yield Choice("position", "Opens or closes", enum_choices(Position, "Not marked"), rare=not by_phone)
    yield Text("give_up", "Firm given up", "none", rare=not by_phone)
    yield whole("hedge", "Stock first, in lots of", "no hedge", tip="The whole size, if it is not split", rare=True)
    yield YesNo("ring_round", "The client asks you to ring round", rare=True)
    if by_phone:
        yield YesNo("asks_market", "The client asks for a market first")
        yield RowList("omits", "Left out until asked", "term", _omitted, {"value": "position"}, shape=Shape.VALUES)


def _mishaps(floor: Record, ticket: Record) -> Iterator[Field]:
    via = ticket.get("via")
    if via == "phone":
        yield YesNo("hurried", "The client hangs up on the read-back", rare=True)
    if via == "booth":
        yield Group("meant", "The booth wrote it wrongly", partial(_meant, floor), rare=True)
        yield Group("done", "The booth has done part of it", _done_at_booth, rare=True)
    if via:
        yield Group("dispute", "The other side asks for an adjustment", _dispute, rare=True)


def _meant(floor: Record, _: Record) -> Iterator[Field]:
    yield Choice("side", "Side meant", enum_choices(Side, "As written"))
    yield from (whole("size", "Size meant", "as written"), price("limit", "Limit meant", "as written"))
    yield Choice("series", "Series meant", {"": "As written"} | name_choices(series_keys(floor)))


def _done_at_booth(_: Record) -> Iterator[Field]:
    yield whole("size", "Size done", required=True)
    yield price("beyond", "Worse than the theoretical price by", required=True)


def _dispute(_: Record) -> Iterator[Field]:
    yield net("worse_by", "Worse for the client by", required=True)
    yield YesNo("client_agrees", "The client agrees, if asked")


def _omitted(_: Record) -> Iterator[Field]:
    yield Choice("value", "Term", enum_choices(OrderTerm), required=True)


def broker(floor: Record, key: str, label: str) -> Field:
    """The field that chooses the trainee, or one of the brokers in the crowd."""
    others = (str(each["id"]).strip() for each in rows(floor, "crowd") if "id" in each and each.get("role") == "broker")
    return Choice(key, label, name_choices(others, "The trainee"), rare=True)


def want(floor: Record, record: Record) -> Iterator[Field]:
    yield Choice("who", "Who", name_choices(ids(floor, "crowd")), required=True)
    yield Choice("side", "Side", SIDES, required=True)
    yield whole("size", "Size", required=True)
    yield net("price", "At this price or better", required=True)
    yield from series(floor, record, "The one being worked")
    yield YesNo("together", "As one with the last voice", rare=True)


def want_line(record: Record) -> str:
    return f"{record.get('who', '')}: {record.get('side', '')} {record.get('size', '?')} at {record.get('price', '?')}"


def _leg(keys: list[str], _: Record) -> Iterator[Field]:
    yield Choice("side", "Side", SIDES, required=True)
    yield Choice("series", "Series", name_choices(keys), required=True)
    yield whole("ratio", "Ratio", "1")


def order_line(record: Record) -> str:
    account = str(record.get("account", "customer"))
    terms = f"{record.get('side', '')} {record.get('size', '?')} at {record.get('price', 'market')}"
    kind = f", {str(record['type']).upper()}" if "type" in record else ""
    return f"{record.get('id', '')}: {terms}, {_ACCOUNTS.get(account, account)}{kind}"


def away_line(record: Record) -> str:
    return f"{record.get('id', '')}: {record.get('bid', 'no bid')} at {record.get('offer', 'no offer')}"


def member_line(record: Record) -> str:
    behaviour = f"value {record['value']}" if "value" in record else "on cue"
    return f"{record.get('id', '')}: {str(record.get('role', 'market-maker')).replace('-', ' ')}, {behaviour}"


def ticket_line(record: Record) -> str:
    legs = "/".join(str(leg.get("series", "")) for leg in rows(record, "legs"))
    return order_line(record | {"price": record.get("limit", "market"), "side": legs or record.get("side", "")})
