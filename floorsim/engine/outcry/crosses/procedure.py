"""A proposed cross, with the checks that several kinds share, and the base class of the five kinds."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator

from msgspec import Struct

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import Allocation, Interest, allocate
from floorsim.engine.commands import CrossKind, Disclosure
from floorsim.engine.events import Ruling
from floorsim.engine.rules import Rule
from floorsim.engine.state.auction import Exposure, Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


class Proposal(Struct, frozen=True):
    """Two tickets and a price. `order` is the one that is represented to the crowd."""

    floor: FloorState
    order: Ticket
    contra: Ticket
    price: int
    exposure: Exposure | None = None  # which of the times that the price was called out the cross relies on

    def shown_after_the_quote(self, rule: Rule) -> Iterator[Ruling]:
        """The breach, if any, in not showing the order at the cross's price after the crowd had quoted."""
        order = self.order
        if self.exposure is None:
            voice = self.floor.voice_of(order)
            said = f"You made no {order.side.noun} for {order.id}"
            if voice:
                said = f"Your {order.side.noun} for {order.id} was {dollars(voice.price)}"
            yield Ruling(rule, f"{said}, and you crossed at {dollars(self.price)}.")
        elif self.exposure.quoted is None:
            yield from self.shown_too_early()

    def shown_too_early(self) -> Iterator[Ruling]:
        """The breach of showing a price before the crowd quoted. If it never quoted, that is reported instead."""
        if self.floor.request_of(self.order).quoted is not None:
            finding = "You showed your price before the crowd had given its market, and never showed it again."
            yield Ruling(rules.TIME_TO_QUOTE, finding)

    def waited_after(self, exposure: Exposure) -> Iterator[Ruling]:
        """The breach, if any, in not letting the crowd answer a price that was shown."""
        if self.floor.request_of(self.order).waited_at < exposure.at:
            finding = f"You showed {dollars(self.price)} and crossed before the crowd had finished."
            yield Ruling(rules.TIME_TO_TAKE, finding)

    def spoke_after_the_show(self, voice: Voice) -> bool:
        return self.exposure is not None and voice.made > self.exposure.at

    def forty_or_the_rest(self, interest: Interest) -> tuple[int, Allocation]:
        """What the contra side may still cross, and the allocation that results.

        Its total is the greater of what the crowd leaves and, if the interest guarantees it, 40%.
        """
        broker = self.floor.broker_of(self.order)
        had = interest.firm_had

        def with_firm(total: int) -> Allocation:
            return allocate(interest, total, self.floor.reading, facilitating=True)

        now = with_firm(had)
        forty = min(now.forty, broker.kept.get((interest.ticket, interest.price), now.forty))
        total = max(had + now.spare, forty if interest.guarantees_firm else 0)
        if (interest.ticket, interest.price) in broker.ceded:
            # What the broker gave away of the 40% cannot be won back out of another member's share.
            # The search finds the largest total that leaves no member short.
            total = had + bisect_left(range(had + 1, total + 1), True, key=lambda firm: with_firm(firm).shorted)
        return total - had, with_firm(total)


class ContraShare(Struct, frozen=True):
    """What the contra side may still cross, and why."""

    size: int
    workings: Allocation
    rule: Rule
    note: str = ""


class Procedure(ABC):
    """One kind of cross: which tickets fit it, the steps that it needs, its price, and the contra side's share."""

    kind: CrossKind
    needs_official = False
    disclosure: Disclosure | None = None
    shows_both = False  # a bid and an offer are made, and not only one for the order
    show_rule = rules.EXPOSE
    price_rule: Rule | None = None
    share_rule: Rule

    @abstractmethod
    def fits(self, floor: FloorState, order: Ticket, contra: Ticket) -> bool:
        """Whether the tickets may be crossed in this way."""

    def why_unfit(self, floor: FloorState, buy: Ticket, sell: Ticket) -> str:
        return " and ".join(f"{ticket.id} is {_account_text(ticket)}" for ticket in (buy, sell))

    def priced_by(self, order: Ticket, contra: Ticket) -> Ticket:
        """The ticket at whose bid or offer the cross takes place."""
        return order

    def step_faults(self, cross: Proposal) -> Iterator[Ruling]:
        """The breaches in the steps before the cross. By default the broker must show the order and then wait."""
        yield from cross.shown_after_the_quote(self.show_rule)
        if cross.exposure:
            yield from cross.waited_after(cross.exposure)

    def price_fault(self, side: Side, price: int, quoted: Market, crowd: Market) -> tuple[Market, str] | None:
        """The market against which the price fails and how it fails, or None if it is good for an order on `side`.

        `quoted` is the crowd's answer to the request, and `crowd` is its market when the price was shown.
        """
        return None

    def goes_ahead_of(self, cross: Proposal, voice: Voice) -> bool:
        """Whether the order goes ahead of a better bid or offer on its own side."""
        return False

    def is_disputed(self, cross: Proposal) -> bool:
        """Whether the cross is lawful only on one reading of an open matter."""
        return False

    @abstractmethod
    def contra_keeps(self, cross: Proposal, interests: list[Interest]) -> list[ContraShare]:
        """The contra side's share under each accepted reading, the plainest first."""


def _account_text(ticket: Ticket) -> str:
    return f"a {ticket.account.label} order" + (f" from {ticket.holder}" if ticket.holder else "")
