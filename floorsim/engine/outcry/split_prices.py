"""Split-price priority. The manual cites Rule 963NY(f) without its text, so a cross that relies on it stands."""

from floorsim.engine import rules
from floorsim.engine.events import Ruling
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket

LARGE_ORDER, LARGE_TRADE = 100, 50


def priority_ruling(
    floor: FloorState, ticket: Ticket, price: int, size: int, *, over_customers: bool = False
) -> Ruling | None:
    """The ruling that lets a ticket go first for `size` contracts, if it traded as many at one tick worse."""
    if ticket.legs or not (fills := floor.fills_of(ticket)):
        return None
    worse = ticket.side.improve(price, floor.ticks)
    before = sum(fill.size for fill in fills if fill.price == worse)
    since = sum(fill.size for fill in fills if fill.price == price)
    if size > before - since or (over_customers and (ticket.size < LARGE_ORDER or before < LARGE_TRADE)):
        return None
    finding = (
        f"{ticket.id} traded {before} at {dollars(worse)}, which may put it first for as many at {dollars(price)}."
    )
    return Ruling(rules.SPLIT_PRICE, finding)
