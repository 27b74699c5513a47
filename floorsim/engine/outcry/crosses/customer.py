"""The customer cross.

Tickets: two Customers.
Also needs: the Official told; both a bid and an offer made.
Price: its bid or its offer, strictly inside the crowd's market.
The contra side keeps: all.
"""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import Interest
from floorsim.engine.commands import CrossKind
from floorsim.engine.events import Ruling
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.interest import current_allocation
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


class CustomerCross(Procedure):
    kind = CrossKind.CUSTOMER
    needs_official = True
    shows_both = True
    show_rule = rules.EXPOSE_BOTH
    price_rule = rules.CUSTOMER_PRICE
    share_rule = rules.CUSTOMER_SHARE

    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        return order.is_customer and contra.is_customer

    def step_faults(self, cross: Proposal) -> Iterator[Ruling]:
        yield from cross.shown_after_the_quote(self.show_rule)
        if cross.exposure:
            yield from _other_side_faults(cross)

    def price_fault(self, side: Side, price: int, quoted: Market, crowd: Market) -> tuple[Market, str] | None:
        for market in (quoted, crowd):
            if not market.inside(price):
                return market, "is not strictly inside it"
        return None

    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        workings = current_allocation(cross.floor, interests[0])
        return [ContraShare(cross.floor.balance(cross.order), workings, self.share_rule)]


def _other_side_faults(cross: Proposal) -> Iterator[Ruling]:
    """The breaches in the other Customer's bid or offer.

    It must have been made, and must better the crowd's market, both as quoted and as it stood at that moment.
    """
    side, voice = cross.contra.side, cross.floor.voice_of(cross.contra)
    if voice is None:
        yield Ruling(rules.EXPOSE_BOTH, f"You made no {side.noun} for {cross.contra.id}.")
        return
    markets = [(each.quoted, each.crowd) for each in voice.exposures if each.quoted]
    if not markets:
        yield from cross.shown_too_early()
    elif not any(all(market.bettered(side, voice.price) for market in pair) for pair in markets):
        failed = next(market for market in markets[-1] if not market.bettered(side, voice.price))
        rule = rules.CUSTOMER_PRICE if voice.price == cross.price else rules.EXPOSE_BOTH
        yield Ruling(rule, f"Your {dollars(voice.price)} {side.noun} did not better the crowd's {failed}.")
