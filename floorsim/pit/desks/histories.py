"""One desk's history, read twice: by the broker, who has only what his clerk has handed him, and by the clerk.

To record a ticket is to hand it over. Each history holds only the breaches for which its reader answers.
"""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine.corrections import bad_fills
from floorsim.engine.desk import rules
from floorsim.engine.floor import Floor
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.paperwork import Paperwork
from floorsim.market.tickets import OrderTerm, Via
from floorsim.pit.desks import duties
from floorsim.pit.desks.duties import ClerksStep
from floorsim.sim.journal.entries import Entry
from floorsim.sim.journal.history import History, Moment
from floorsim.sim.journal.overrulings import Overrule
from floorsim.sim.situations.situation import Situation

_ON_THE_TELEPHONE = (
    *(d.PhoneRang, d.MarketGiven, d.OrderGiven, d.TermGiven, d.OrderChanged, d.TicketWritten, d.TicketReadBack),
    *(d.TicketRecorded, d.ClientChased, d.ToldAnnounced, d.ToldFill, d.ClientHungUp),
)
_OF_TAKING_AN_ORDER = (rules.TRUE_TICKET, rules.READ_BACK, rules.RECORD_FIRST)


class _DeskHistory(History):
    def __init__(self, situation: Situation, public: History, broker: str, clerk: str) -> None:
        super().__init__(situation, seat=broker, beside=public)
        self._broker, self._clerk = broker, clerk


class BrokersHistory(_DeskHistory):
    def __init__(self, situation: Situation, public: History, broker: str, clerk: str) -> None:
        super().__init__(situation, public, broker, clerk)
        self.head = self.moments[0] = Moment(_as_handed_over(self.head.floor))

    def _as_seen(self, moment: Moment) -> Moment:
        assert moment.entry
        floor, entry = _as_handed_over(moment.floor.seen_by(self._broker)), moment.entry
        withheld = _withheld(moment.floor.brokers[self._broker])
        events = [event for event in moment.events if self._reaches_him(event, moment, withheld)]
        if isinstance(entry.step, ClerksStep) and entry.who == self._broker:
            entry = structs.replace(entry, step=structs.replace(entry.step, who=self._clerk))
            events += (e.TicketArrived(x) for x in floor.broker.tickets if x not in self.head.floor.broker.tickets)
        return Moment(floor, entry, tuple(events), self.head, moment.fired)

    def _reaches_him(self, event: e.Event, moment: Moment, withheld: set[str]) -> bool:
        if isinstance(event, e.Breached) and event.who == self._broker:
            is_excused = event.ruling.rule is rules.TELL_CLIENT or _is_only_for_withheld(event, moment, withheld)
            return not (is_excused or _is_the_clerks(event, moment))
        if isinstance(event, e.TicketArrived | e.TicketAmended | e.TicketCancelled | e.TurnEnded | e.HandedBack):
            return event.ticket not in withheld
        if isinstance(event, d.MarketWanted):
            return isinstance(moment.step, c.PickUp) and duties.needs_the_crowd(
                moment.floor, moment.step.who, event.ticket
            )
        return not isinstance(event, _ON_THE_TELEPHONE)


class ClerksHistory(_DeskHistory):
    """Its seat is the broker's, since the floor has none for a clerk."""

    def append(self, entry: Entry) -> None:
        if isinstance(entry.step, Overrule):
            who = {self._clerk: self._broker, self._broker: self._clerk}.get(entry.who, entry.who)
            entry = structs.replace(entry, step=structs.replace(entry.step, who=who))
        super().append(entry)

    def _as_seen(self, moment: Moment) -> Moment:
        events = (x for x in moment.events if not isinstance(x, e.Breached) or _is_the_clerks(x, moment))
        return Moment(moment.floor.seen_by(self._broker), moment.entry, tuple(events), self.head, moment.fired)


def _is_the_clerks(breach: e.Breached, moment: Moment) -> bool:
    """Whether a breach was in a clerk's step, or is a lapse in taking an order that shows when it is worked."""
    step = moment.step
    if isinstance(step, ClerksStep):
        return True
    if not isinstance(step, c.BrokerCommand) or breach.ruling.rule not in _OF_TAKING_AN_ORDER:
        return False
    papers = moment.floor.brokers[step.who].papers
    return any(name in papers and papers[name].order.via is Via.PHONE for name in step.ticket_ids)


def _is_only_for_withheld(breach: e.Breached, moment: Moment, withheld: set[str]) -> bool:
    """Whether every ticket in a breach's series is one that the broker could not have worked."""
    tickets = moment.floor.brokers[breach.who].tickets.values()
    there = {ticket.id for ticket in tickets if ticket.series == breach.series}
    return bool(there) and there <= withheld


def _withheld(broker: Broker) -> set[str]:
    return {name for name, paper in broker.papers.items() if not (paper.recorded or broker.filled[name])}


def _as_handed_over(whole: Floor) -> Floor:
    """The floor without the orders that the clerk still has, and with his part of the others taken as done.

    The broker answers for a client who waits for a market, since only he can ask the crowd.
    """
    floor = whole.fork(screens=False)
    broker, withheld = floor.broker, _withheld(floor.broker)
    bad_fills.forget_unfound(broker)
    broker.tickets = {name: ticket for name, ticket in broker.tickets.items() if name not in withheld}
    unknown = {name for name in withheld if not duties.needs_the_crowd(whole, broker.name, name)}
    broker.coming = {name: ticket for name, ticket in broker.coming.items() if name not in unknown}
    broker.papers = {
        name: paper if name in withheld else _settled(broker, name)
        for name, paper in broker.papers.items()
        if name not in unknown
    }
    return floor


def _settled(broker: Broker, name: str) -> Paperwork:
    paper = broker.papers[name]
    return structs.replace(
        paper,
        order=paper.order if paper.error_found else broker.tickets[name],
        told=frozenset(OrderTerm),
        read_back=True,
        chased=None,
        fill_told=broker.filled[name],
        fill_changed=False,
    )
