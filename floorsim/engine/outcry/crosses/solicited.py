"""The solicited cross.

Tickets: an order and one marked solicited.
Also needs: the terms disclosed as solicited; the order shown, then a wait.
Price: the shown price.
The contra side keeps: the greater of what the crowd leaves and, if the order is a Customer's, the solicited order is
for 50 or more and the price is strictly inside the quoted market, 40%.
"""

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM, Interest
from floorsim.engine.commands import CrossKind, Disclosure
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.interest import interest_for_contra
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


class SolicitedCross(Procedure):
    kind = CrossKind.SOLICITED
    disclosure = Disclosure.SOLICITED
    share_rule = rules.SOLICITED_FORTY

    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        return contra.solicited

    def why_unfit(self, floor: FloorState, buy: Ticket, sell: Ticket) -> str:
        return f"Neither {buy.id} nor {sell.id} is marked solicited"

    def goes_ahead_of(self, cross: Proposal, voice: Voice) -> bool:
        return cross.order.is_customer and cross.spoke_after_the_show(voice)

    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        claims = [interest_for_contra(cross.floor, interest, cross.contra, solicited=True) for interest in interests]
        why_not = _why_no_forty(cross)
        if not why_not:
            return [ContraShare(*cross.forty_or_the_rest(claim), self.share_rule) for claim in claims]
        note = f"{why_not}, so there is no 40%."
        without_forty = (structs.replace(claim, guarantees_firm=False) for claim in claims)
        disputed = (claim for claim in claims if claim.guarantees_firm)
        return [
            *(ContraShare(*cross.forty_or_the_rest(claim), self.share_rule, note) for claim in without_forty),
            *(ContraShare(*cross.forty_or_the_rest(claim), rules.SOLICITED_AT_QUOTE) for claim in disputed),
        ]


def _why_no_forty(cross: Proposal) -> str:
    """The reason, in words, that the solicited party has no 40%, or "" if it has one."""
    if not cross.order.is_customer:
        return f"{cross.order.id} is not a Customer's"
    if cross.contra.size < FACILITATION_MINIMUM:
        return f"The solicited order is for {cross.contra.size}, under {FACILITATION_MINIMUM}"
    markets = cross.floor.quoted_to(cross.order, cross.price)
    if any(market.inside(cross.price) for market in markets):
        return ""
    quoted = markets[0] if markets else "market"
    return f"{dollars(cross.price)} is not inside the crowd's {quoted}"
