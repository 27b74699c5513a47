"""The at-risk cross.

Tickets: a Customer's 50 or more in an equity option, and the same ATP Holder's order.
Also needs: the Customer order disclosed as one and shown, then a wait; the ATP Holder's order shown, then a wait.
Price: the ATP Holder's shown price, one MPV from the Customer's, in either direction.
The contra side keeps: what the crowd leaves.
"""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM, Interest
from floorsim.engine.arithmetic.workings import listed
from floorsim.engine.commands import CrossKind, Disclosure
from floorsim.engine.events import Ruling
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.interest import current_allocation
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


class AtRiskCross(Procedure):
    kind = CrossKind.AT_RISK
    disclosure = Disclosure.CUSTOMER
    shows_both = True
    show_rule = rules.EXPOSE_AT_RISK
    share_rule = rules.AT_RISK_SHARE

    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        return contra.from_holder_of(order) and order.size >= FACILITATION_MINIMUM and not floor.terms.index

    def why_unfit(self, floor: FloorState, buy: Ticket, sell: Ticket) -> str:
        for order, contra in ((buy, sell), (sell, buy)):
            if contra.from_holder_of(order):
                small = f"{order.id} is for {order.size}, under {FACILITATION_MINIMUM}"
                return "This is an index option" if floor.terms.index else small
        return super().why_unfit(floor, buy, sell)

    def priced_by(self, order: Ticket, contra: Ticket) -> Ticket:
        return contra

    def step_faults(self, cross: Proposal) -> Iterator[Ruling]:
        order, contra, holder_shown = cross.order, cross.contra, cross.exposure
        customer_voice = cross.floor.voice_of(order)
        if customer_voice is None:
            yield Ruling(self.show_rule, f"You made no {order.side.noun} for the Customer's {order.id}.")
        if holder_shown is None:
            yield Ruling(self.show_rule, f"You made no {contra.side.noun} of {dollars(cross.price)} for {contra.id}.")
        if customer_voice is None or holder_shown is None:
            return
        request = cross.floor.request_of(order)
        disclosed = request.disclosures.get((order.id, Disclosure.CUSTOMER), 0)
        answered = [wait for wait in request.waits if customer_voice.made < wait < holder_shown.at]
        if customer_voice.made > holder_shown.at:
            yield Ruling(self.show_rule, f"You showed {contra.id} before the Customer's {order.id}, and not after.")
        elif not answered:
            finding = f"You showed {contra.id} before the crowd had finished answering the Customer's price."
            yield Ruling(rules.TIME_TO_TAKE, finding)
        elif answered[-1] < disclosed < request.waited_at:
            finding = f"You disclosed {order.id} as a Customer's only after the crowd had finished answering its price."
            yield Ruling(rules.DISCLOSE_CUSTOMER, finding)
        if not any(each.quoted for each in customer_voice.exposures):
            yield from cross.shown_too_early()
        yield from cross.waited_after(holder_shown)
        if cross.price not in (allowed := adjacent_prices(cross.floor, order, customer_voice.price)):
            finding = f"The Customer's {order.side.noun} is {dollars(customer_voice.price)}, so {contra.id}'s price is"
            finding += f" {' or '.join(map(dollars, allowed))}, not {dollars(cross.price)}."
            yield Ruling(rules.AT_RISK_PRICE, finding)

    def is_disputed(self, cross: Proposal) -> bool:
        """Whether the price is one MPV against the Customer. The documents leave open whether that is allowed."""
        customer_voice = cross.floor.voice_of(cross.order)
        return customer_voice is not None and cross.order.side.prefers(customer_voice.price, cross.price)

    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        contra = cross.contra
        taken = _taken_by_crowd(cross)
        left = max(cross.floor.balance(contra) - sum(taken.values()), 0)
        note = f"The crowd took {contra.id}'s {contra.side.noun} ({listed(taken)})." if taken else ""
        allocations = (current_allocation(cross.floor, interest) for interest in interests)
        return [
            ContraShare(min(each.spare, left) if taken else each.spare, each, self.share_rule, note)
            for each in allocations
        ]


def adjacent_prices(floor: FloorState, ticket: Ticket, price: int) -> tuple[int, int]:
    """The prices one MPV below and one MPV above a price."""
    ticks = floor.ticks_of(ticket.series)
    return Side.SELL.improve(price, ticks), Side.BUY.improve(price, ticks)


def _taken_by_crowd(cross: Proposal) -> dict[str, int]:
    """The sizes of those who took the ATP Holder's price.

    If the Customer's price falls short of it, those who were already at that price count too.
    """
    floor, order = cross.floor, cross.order
    customer_voice, voices = floor.voice_of(order), floor.takers(cross.contra)
    if customer_voice and order.side.prefers(customer_voice.price, cross.price):
        voices = floor.takeable(floor.key(order.series), order.side, order.broker)
    return {voice.party: voice.left for voice in voices if voice.price == cross.price}
