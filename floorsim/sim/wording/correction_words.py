"""What a broker hears as a trade is put right: from his client, his booth, the Exchange and the other side."""

from floorsim.engine import desk_events as d
from floorsim.engine.corrections import account
from floorsim.engine.desk import terms
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.prices import dollars
from floorsim.market.tickets import OrderTerm, Ticket

BOOTH, EXCHANGE = "Booth", "Exchange"
_OF_AN_ORDER = (OrderTerm.SIDE, OrderTerm.SIZE, OrderTerm.SERIES, OrderTerm.PRICE)


def lines(event: d.DeskEvent, floor: FloorState, order: Ticket, client: str) -> list[tuple[str, str]]:
    """The speaker and the words of each line that an event adds, given the true order and its client's name."""
    name = event.ticket
    match event:
        case d.ClientHungUp():
            return [(client, "No time for that. Just get it done."), ("", "The client hangs up.")]
        case d.ErrorFound():
            said = ", ".join(terms.words(floor, order, term) for term in event.terms)
            return [(client, f"That's not my order on {name}. I said {said}.")]
        case d.MovedToErrorAccount():
            return [(BOOTH, f"{event.size} of {name} are in the error account.")]
        case d.TradeOutOrdered():
            position = account.position_words(floor, floor.key(order.series), event.position)
            return [(BOOTH, f"The error account is {position}. {name} is your order to {order.side} them.")]
        case d.TicketCorrected():
            written = ", ".join(terms.words(floor, order, term) for term in _OF_AN_ORDER)
            return [(BOOTH, f"{name} is written and recorded again: {written}.")]
        case d.FilledAtBooth():
            return [(BOOTH, f"We did {event.size} of {name} in the book at {dollars(event.price)}.")]
        case d.ClaimDenied():
            why = "Your notice is late" if event.late else "It is no obvious error"
            return [(EXCHANGE, f"{why}. {name}'s {event.size} at {dollars(event.price)} stand.")]
        case d.FillBusted():
            return [(EXCHANGE, f"It is an obvious error. {name}'s {event.size} at {dollars(event.price)} are busted.")]
        case d.FillAdjusted():
            prices = f"from {dollars(event.price)} to {dollars(event.new_price)}"
            return [(EXCHANGE, f"{name}'s {event.size} are adjusted {prices}.")]
        case d.AdjustmentAsked():
            trade = f"Those {event.size} at {dollars(event.price)}"
            return [(event.member, f"{trade}: I had the wrong price. Can we make it {dollars(event.new_price)}?")]
        case d.ConsentAnswered():
            return [(client, "All right. Adjust it." if event.agrees else "No. A trade is a trade.")]
        case d.AdjustmentRefused():
            return [(event.member, "All right. It stands.")]
    return []


def cost(dollars_lost: int) -> str:
    """What the error account has cost, such as "a cost of $900"."""
    if not dollars_lost:
        return "no cost"
    return f"a {'cost' if dollars_lost > 0 else 'gain'} of ${abs(dollars_lost):,}"


def holding(floor: FloorState, held: account.Holding) -> str:
    """The account's business in one series, as a sentence."""
    if not held.position:
        return f"The error account is flat in {floor.called(held.series)}, at {cost(held.cost)}."
    marked = "with no market to close it in" if held.mark is None else f"if it is closed at {dollars(held.mark)}"
    position = account.position_words(floor, held.series, held.position)
    booth = " Your booth trades it out." if held.is_the_booths else ""
    return f"The error account is {position}, at {cost(held.cost)} {marked}.{booth}"
