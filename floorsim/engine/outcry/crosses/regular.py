"""The regular cross.

Tickets: a Customer and any other.
Also needs: the Official told; the Customer order shown, then a wait.
Price: the shown price, at least one MPV better than the crowd's on the Customer's own side.
The contra side keeps: what the crowd leaves.
"""

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import Interest
from floorsim.engine.commands import CrossKind
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.interest import current_allocation
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.tickets import Ticket


class RegularCross(Procedure):
    kind = CrossKind.REGULAR
    needs_official = True
    price_rule = rules.REGULAR_PRICE
    share_rule = rules.REGULAR_SHARE

    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        return order.is_customer

    def price_fault(self, side: Side, price: int, quoted: Market, crowd: Market) -> tuple[Market, str] | None:
        for market in (quoted, crowd):
            if not market.bettered(side, price):
                return market, f"does not better its {side.noun}"
        return None

    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        allocations = (current_allocation(cross.floor, interest) for interest in interests)
        return [ContraShare(allocation.spare, allocation, self.share_rule) for allocation in allocations]
