"""The broker's steps at his desk: the telephone, the ticket and the reports."""

from floorsim.engine import commands as c
from floorsim.market.prices import dollars
from floorsim.sim.talk.steps.declarations import BrokerWords, TicketsHeld
from floorsim.sim.views.view import FloorView

EXAMPLES: tuple[tuple[str, str], ...] = ()


class PickUpWords(BrokerWords[c.PickUp]):
    def phrase(self, step: c.PickUp, hand: TicketsHeld) -> str:
        return f"pick up {step.ticket}"

    def preview(self, step: c.PickUp, view: FloorView) -> str:
        return "Answer the telephone"


class GiveMarketWords(BrokerWords[c.GiveMarket]):
    def phrase(self, step: c.GiveMarket, hand: TicketsHeld) -> str:
        bid, offer = ("nothing" if price is None else dollars(price) for price in (step.bid, step.offer))
        return f"tell the client {bid} bid, offered at {offer} on {step.ticket}"

    def preview(self, step: c.GiveMarket, view: FloorView) -> str:
        return "Give the client that market"


class QueryWords(BrokerWords[c.Query]):
    def phrase(self, step: c.Query, hand: TicketsHeld) -> str:
        return f"ask the client for {f'the {step.term.label}' if step.term else 'it again'} on {step.ticket}"

    def preview(self, step: c.Query, view: FloorView) -> str:
        return "Ask the client"


class WriteWords(BrokerWords[c.Write]):
    def phrase(self, step: c.Write, hand: TicketsHeld) -> str:
        price = "the market" if step.limit is None else dollars(step.limit)
        return f"write {step.ticket}: {step.side} {step.size} {hand.name(step.series or hand.current)} at {price}"

    def preview(self, step: c.Write, view: FloorView) -> str:
        return f"Write {step.ticket}"


class ReadBackWords(BrokerWords[c.ReadBack]):
    def phrase(self, step: c.ReadBack, hand: TicketsHeld) -> str:
        return f"read back {step.ticket}"

    def preview(self, step: c.ReadBack, view: FloorView) -> str:
        return f"Read {step.ticket} back to its client"


class RecordWords(BrokerWords[c.RecordOrder]):
    def phrase(self, step: c.RecordOrder, hand: TicketsHeld) -> str:
        return f"record {step.ticket}" + (f" as of {step.earlier} seconds ago" if step.earlier else "")

    def preview(self, step: c.RecordOrder, view: FloorView) -> str:
        return f"Record {step.ticket}"


class TellAnnouncedWords(BrokerWords[c.TellAnnounced]):
    def phrase(self, step: c.TellAnnounced, hand: TicketsHeld) -> str:
        return f"tell the client {step.ticket} is announced"

    def preview(self, step: c.TellAnnounced, view: FloorView) -> str:
        return f"Tell the client that {step.ticket} is announced"


class TellFillWords(BrokerWords[c.TellFill]):
    def phrase(self, step: c.TellFill, hand: TicketsHeld) -> str:
        done = f"{step.size} done at {step.average}" if step.size else "nothing done"
        return f"tell the client {done} on {step.ticket}"

    def preview(self, step: c.TellFill, view: FloorView) -> str:
        return f"Tell the client how {step.ticket} stands"


class ReportWords(BrokerWords[c.ReportTrade]):
    def phrase(self, step: c.ReportTrade, hand: TicketsHeld) -> str:
        whom = f"with {' and '.join(step.with_)}" if step.with_ else "crossed"
        return f"report {step.size} at {dollars(step.price)} {whom} on {step.ticket}"

    def preview(self, step: c.ReportTrade, view: FloorView) -> str:
        return "Report that trade to the Exchange"
