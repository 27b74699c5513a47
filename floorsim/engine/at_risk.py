"""What sets the at-risk cross apart: both orders are shown, one MPV from each other."""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.events import Ruling
from floorsim.engine.pit import Exposure
from floorsim.engine.state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


def beside(floor: FloorState, ticket: Ticket, price: int) -> tuple[int, int]:
    """The prices one MPV below and above."""
    ticks = floor.ticks_of(ticket.series)
    return Side.SELL.improve(price, ticks), Side.BUY.improve(price, ticks)


def taken(floor: FloorState, contra: Ticket, price: int) -> dict[str, int]:
    """Those who took the ATP Holder's own bid or offer."""
    return {voice.member: voice.left for voice in floor.pit_of(contra).takers(contra) if voice.price == price}


def exposure(
    floor: FloorState, order: Ticket, contra: Ticket, price: int, holders: Exposure | None
) -> Iterator[Ruling]:
    pit = floor.pit_of(order)
    customers = pit.showings.get(order.id)
    if customers is None:
        yield Ruling(rules.EXPOSE_AT_RISK, f"You made no {order.side.noun} for the Customer's {order.id}.")
    if holders is None:
        yield Ruling(rules.EXPOSE_AT_RISK, f"You made no {contra.side.noun} of {dollars(price)} for {contra.id}.")
    if customers is None or holders is None:
        return
    if customers.exposures[0].at > holders.at:
        yield Ruling(rules.EXPOSE_AT_RISK, f"You showed {contra.id} before the Customer's {order.id}, and not after.")
    if pit.quoted is not None and not any(each.quoted for each in customers.exposures):
        finding = "You showed the Customer's price before the crowd had given its market, and never showed it again."
        yield Ruling(rules.TIME_TO_QUOTE, finding)
    if pit.waited_at < holders.at:
        yield Ruling(rules.TIME_TO_TAKE, f"You showed {dollars(price)} and crossed before the crowd had finished.")
    if price not in (either := beside(floor, order, customers.price)):
        finding = f"The Customer's {order.side.noun} is {dollars(customers.price)}, so {contra.id}'s price is"
        yield Ruling(rules.AT_RISK_PRICE, f"{finding} {' or '.join(map(dollars, either))}, not {dollars(price)}.")
