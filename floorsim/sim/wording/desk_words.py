"""What a broker hears at his desk: his clients' words, and what his booth confirms."""

from floorsim.engine import desk_events as d
from floorsim.engine.commands import Chasing
from floorsim.engine.desk import terms
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket

BOOTH = "Booth"
_CHASES = {
    Chasing.PROGRESS: "Where are we on {}?",
    Chasing.ANNOUNCED: "Is {} announced yet?",
    Chasing.CANCEL: "Cancel {}. Am I in time?",
}


def speaker(caller: str | None) -> str:
    """The speaker's name for a client, who may be of no named firm."""
    return f"{caller or 'Client'} (phone)"


def client_of(order: Ticket) -> str:
    return speaker(order.holder)


def lines(event: d.DeskEvent, floor: FloorState) -> list[tuple[str, str]]:
    """The speaker and the words of each line that an event adds. A line with no speaker is narration."""
    name = event.ticket
    order = floor.brokers[floor.holders[name]].papers[name].order
    client = client_of(order)
    match event:
        case d.PhoneRang():
            return [("", f"The telephone rings: {name}.")]
        case d.MarketWanted():
            return [(client, f"How's the market in {floor.called(floor.key(order.series))}?")]
        case d.OrderGiven():
            return [(client, f"An order: {', '.join(terms.words(floor, order, term) for term in event.terms)}.")]
        case d.TermGiven():
            return [(client, f"It's {terms.words(floor, order, event.term)}.")]
        case d.TicketReadBack(corrected=wrong) if wrong:
            return [(client, f"No: {', '.join(terms.words(floor, order, term) for term in wrong)}.")]
        case d.TicketReadBack():
            return [(client, "That's right.")]
        case d.TicketRecorded():
            return [(BOOTH, f"{name} is recorded.")]
        case d.ClientChased():
            return [(client, _CHASES[event.about].format(name))]
        case d.TradeReported():
            return [(BOOTH, f"Reported: {event.size} at {order.priced(event.price)}.")]
        case d.HedgeWanted():
            return [(client, hedge_wish(order))]
        case d.StockHedged():
            return [(BOOTH, f"The stock is done for {event.size} contracts of {name}.")]
        case d.HedgeDeclined():
            return [(client, "All right, take it to the crowd as it is.")]
    return _of_soliciting(event)


def hedge_wish(order: Ticket) -> str:
    """How a client asks for a tied hedge."""
    lots = f", and work it in lots of {order.hedge}" if order.hedge < order.size else ""
    return f"Do my stock first, before the crowd hears the order{lots}."


def _of_soliciting(event: d.DeskEvent) -> list[tuple[str, str]]:
    match event:
        case d.FirmAgreed():
            deal = f"{event.side} {event.size} at {dollars(event.price)}"
            return [(speaker(event.firm), f"We'll {deal}."), ("", f"Its order reaches you as {event.contra}.")]
        case d.FirmNamedPrice():
            return [(speaker(event.firm), f"We would {event.side} at {dollars(event.price)}, and no better.")]
        case d.FirmDeclined():
            return [(speaker(event.firm), "No, not for us.")]
        case d.NobodyFound():
            return [("", "You ring round, and nobody has any interest.")]
        case d.FirmReleased():
            return [("", f"The rest of {event.ticket} is not needed, and its firm takes it back.")]
        case d.TicketMarked():
            return [("", f"{event.ticket} is marked solicited.")]
    return []
