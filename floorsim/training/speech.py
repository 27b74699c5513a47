"""Steps and events in the words of the floor."""

from collections.abc import Mapping

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.events import Ruling
from floorsim.engine.workings import explain
from floorsim.market.orders import AwayQuote, OrderType, Side, Ticket
from floorsim.market.prices import dollars, market_text

YOU = "You"
OFFICIAL = "Official"
DECLINE_PHRASES = {
    c.Reason.LIMITS: "limits do not meet",
    c.Reason.NO_CUSTOMER: "no customer",
    c.Reason.NBBO: "outside the NBBO",
    c.Reason.NO_ROOM: "no room",
}


def quote(side: Side, price: int, size: int) -> str:
    """A bid is price for size; an offer is size at price."""
    return f"{dollars(price)} for {size}" if side is Side.BUY else f"{size} at {dollars(price)}"


def response(respond: c.Respond) -> str:
    if respond.bid is not None and respond.offer is not None:
        return f"{dollars(respond.bid)} at {dollars(respond.offer)}, {respond.size} up"
    side = Side.BUY if respond.offer is None else Side.SELL
    return quote(side, respond.price(side) or 0, respond.size)


def phrase(command: c.BrokerCommand, held: Mapping[Ticket, int]) -> str:
    """What to say on the talk line to give a command, holding these tickets with these balances."""
    tickets = {ticket.id: ticket for ticket in held}

    def on(name: str) -> str:
        alike = sum(other.side is tickets[name].side for other in held)
        return f" on {name}" if alike > 1 else ""

    match command:
        case c.Ask():
            market = "official, how's the market" if command.official else "how's the market"
            return market if command.series is None else f"{market} in {command.series}"
        case c.Wait():
            return "wait" if command.series is None else f"wait in {command.series}"
        case c.Disclose():
            customers = [ticket.id for ticket in held if ticket.is_customer]
            return f"{command.as_} order" + ("" if customers == [command.ticket] else f" on {command.ticket}")
        case c.Show():
            ticket = tickets[command.ticket]
            return quote(ticket.side, command.price, command.size or held[ticket] or ticket.size) + on(ticket.id)
        case c.Trade():
            return trade(command, tickets[command.ticket].side) + on(command.ticket)
        case c.Cross():
            named = "" if len(held) == 2 else f" on {command.buy} and {command.sell}"
            return f"cross {command.size} at {dollars(command.price)} {command.kind}{named}"
        case c.Book():
            return " ".join(["book", "it" if len(held) == 1 else command.ticket, *order_terms(command)])
        case c.Unbook():
            return f"cancel {'it' if len(held) == 1 else command.ticket}"
        case c.Rebook():
            return f"replace {'it' if len(held) == 1 else command.ticket} with {new_terms(command.size, command.price)}"
        case c.Decline():
            return f"decline: {DECLINE_PHRASES[command.reason]}"
        case c.Finish():
            return "done"


def order_terms(entry: c.Book) -> list[str]:
    """The words for whatever differs from a Day order for the balance at its limit."""
    words = (
        entry.size and str(entry.size),
        "at the market" if entry.market else entry.price is not None and f"at {dollars(entry.price)}",
        entry.type and entry.type.label,
        entry.display and f"showing {entry.display}",
        entry.stop is not None and f"stop {dollars(entry.stop)}",
        entry.gtc and "GTC",
    )
    return [word for word in words if isinstance(word, str) and word]


def new_terms(size: int | None, price: int | None) -> str:
    if price is None:
        return f"{size} contracts"
    return f"{size} at {dollars(price)}" if size else f"a price of {dollars(price)}"


def trade(command: c.Trade, side: Side) -> str:
    party = "the book" if command.with_ == c.BOOK else command.with_
    return f"{side} {command.size} {'from' if side is Side.BUY else 'to'} {party} at {dollars(command.price)}"


def narrate(event: e.Event) -> str:
    """What an event adds to a transcript beyond the words that were said, if anything."""
    match event:
        case e.Waited():
            return f"The crowd is quiet: {market_text(event.market.bid, event.market.offer)}."
        case e.Traded():
            return f"{event.buyer} buys {event.size} from {event.seller} at {dollars(event.price)}."
        case e.Crossed():
            return f"{event.buyer} buys {event.size} from {event.seller} at {dollars(event.price)}, crossed."
        case e.Rested(order=order) if event.price is not None and order.type not in (OrderType.AON, OrderType.TRACKING):
            size = min(event.size, order.display or event.size)
            return f"In the book: {order.id}, {order.account.label}, {quote(order.side, event.price, size)}."
        case e.Cancelled():
            return f"{event.id} is cancelled."
        case e.Routed():
            return f"{event.size} of {event.id} are routed to {event.market} at {dollars(event.price)}."
        case e.Printed():
            return f"{event.size} trade at {dollars(event.price)} on another exchange."
        case e.Auctioned(auction=held) if held.price is not None:
            return f"The series opens: {held.volume} trade at {dollars(held.price)}."
        case e.Auctioned(auction=held):
            return "The series opens on the quote." if held.opens else "The series cannot open yet."
        case e.AwayMoved():
            return f"{event.quote.id} is now {away(event.quote)}."
        case e.Refused():
            return event.why
    return ""


def away(market: AwayQuote) -> str:
    sides = [
        quote(side, price, market.size(side))
        for side in Side
        if market.size(side) and (price := market.price(side)) is not None
    ]
    return (", ".join(sides) or "not quoting") + ("" if market.firm else " (not firm)")


def arithmetic(ruling: Ruling) -> list[str]:
    return explain(ruling.workings) if ruling.workings else list(ruling.sums)


def ruling_lines(ruling: Ruling) -> list[str]:
    """A ruling in full, as plain text."""
    rule = ruling.rule
    return [
        " ".join(filter(None, (ruling.finding, ruling.misconception))),
        *(f"- {line}" for line in arithmetic(ruling)),
        f"Rule: {rule.statement}",
        f"Source: {rule.section}. Standing: {rule.standing}.",
    ]
