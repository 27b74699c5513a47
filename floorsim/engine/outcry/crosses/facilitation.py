"""The facilitation cross.

Tickets: a Customer and the same ATP Holder's firm order.
Also needs: disclosure as a facilitation; the Customer order shown, then a wait.
Price: the shown price, at or between the quoted market.
The contra side keeps: the greater of what the crowd leaves and, if the Customer order is for 50 or more, 40%.
"""

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM, Interest
from floorsim.engine.commands import CrossKind, Disclosure
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.interest import interest_for_contra
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.tickets import Ticket


class FacilitationCross(Procedure):
    kind = CrossKind.FACILITATION
    disclosure = Disclosure.FACILITATION
    price_rule = rules.FACILITATION_PRICE
    share_rule = rules.FIRM_FORTY

    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        return contra.facilitates(order)

    def price_fault(self, side: Side, price: int, quoted: Market, crowd: Market) -> tuple[Market, str] | None:
        at_or_between = all(each.within(price, quoted.price(each.other)) for each in Side)
        return None if at_or_between else (quoted, "is outside it")

    def goes_ahead_of(self, cross: Proposal, voice: Voice) -> bool:
        return cross.spoke_after_the_show(voice)

    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        note = ""
        if cross.order.size < FACILITATION_MINIMUM:
            note = f"The order is for {cross.order.size}, under {FACILITATION_MINIMUM}, so there is no 40%."
        claims = (interest_for_contra(cross.floor, interest, cross.contra, solicited=False) for interest in interests)
        return [ContraShare(*cross.forty_or_the_rest(claim), self.share_rule, note) for claim in claims]
