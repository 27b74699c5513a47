"""Fills that are against the client's true order: how they come to light, and their move to the error account."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine import rules as floor_rules
from floorsim.engine.arithmetic.division import in_turn
from floorsim.engine.broker import clients, ledger, print_throughs
from floorsim.engine.corrections import fills, rules
from floorsim.engine.desk import papers, reporting, terms
from floorsim.engine.events import Event, Ruling
from floorsim.engine.state.broker_state import Broker, Closure
from floorsim.engine.state.corrections import Lot
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.tickets import OrderTerm, Via

_OF_A_TRADE = (OrderTerm.SIDE, OrderTerm.SIZE, OrderTerm.SERIES, OrderTerm.PRICE)


def wrong_terms(broker: Broker, name: str) -> tuple[OrderTerm, ...]:
    """The terms of a trade in which a ticket differs from its client's order."""
    wrong = terms.differences(broker.tickets[name], broker.papers[name].order)
    return tuple(term for term in wrong if term in _OF_A_TRADE)


def forget_unfound(broker: Broker) -> None:
    """Take each ticket from the booth to be right until its broker has heard otherwise. It is for a forecast's copy."""
    for name, paper in broker.papers.items():
        if paper.order.via is Via.BOOTH and not paper.error_found and wrong_terms(broker, name):
            facts = tuple(structs.replace(each, bad=0) for each in paper.facts)
            papers.change(broker, name, order=broker.tickets[name], facts=facts)


def hear_from_client(floor: FloorState, broker: Broker, event: d.DeskEvent) -> list[Event]:
    """Bring an error to light, if this word with the client would. Its ticket leaves the crowd and the book."""
    name, paper = event.ticket, broker.papers[event.ticket]
    if name not in broker.tickets or (paper.error_found and not isinstance(event, d.ToldFill)):
        return []
    wrong = wrong_terms(broker, name)
    can_be_written_again = paper.order.via is Via.PHONE and not broker.filled[name]
    if can_be_written_again or not (wrong or paper.bad) or not _reveals(event, wrong, paper.bad):
        return []
    papers.change(broker, name, error_found=True, told=paper.told | set(wrong))
    return [d.ErrorFound(name, wrong or (OrderTerm.PRICE,)), *ledger.pull(floor, broker.tickets[name])]


def _reveals(event: d.DeskEvent, wrong: tuple[OrderTerm, ...], bad: int) -> bool:
    """A client who calls has seen his trades, and knows nothing of a ticket that has made none."""
    match event:
        case d.ToldFill() | d.OrderGiven():
            return True
        case d.TicketReadBack():
            return bool(wrong)
        case d.TermGiven():
            return event.term in wrong
        case d.ClientChased():
            return bad > 0
    return False


def move(floor: FloorState, broker: Broker, step: c.MoveToErrorAccount) -> list[Event]:
    """Move contracts to the error account. Any that the client did ask for go too, and are a breach."""
    name, ticket, paper = step.ticket, broker.tickets[step.ticket], broker.papers[step.ticket]
    if step.size > broker.filled[name]:
        return [e.Refused(f"{name} has done {broker.filled[name] or 'nothing'}.")]
    if reporting.unreported(broker, name):
        return [e.Refused(f"Report the trades of {name} first. A trade goes to the error account as it was printed.")]
    sizes, series = _chosen(broker, name, step.size), floor.key(ticket.series)
    moved = ((broker.fills[name][place].price, size) for place, size in sorted(sizes.items()))
    broker.error_lots += tuple(Lot(name, series, ticket.side, price, size, moved=True) for price, size in moved)
    fills.remove(broker, name, sizes)
    events: list[Event] = [d.MovedToErrorAccount(name, step.size)]
    if paper.bad:
        papers.change(broker, name, error_found=True)
        events += ledger.pull(floor, ticket)
    if step.size <= paper.bad:
        finding = f"{paper.bad} of {name} were against its client's order, and you took {step.size}."
        return [*events, e.Upheld(Ruling(floor_rules.ERROR_ACCOUNT, finding))]
    finding = f"Every fill of {name} was within its client's order, so there was no error to correct."
    if paper.bad:
        finding = f"Only {paper.bad} of {name} were against its client's order, and you took {step.size}."
    return events + papers.breach(floor, broker, name, Ruling(floor_rules.ERROR_ACCOUNT, finding))


def _chosen(broker: Broker, name: str, size: int) -> dict[int, int]:
    """How many to take from the fill in each place: the bad contracts, and then the latest of the others."""
    latest_first = list(enumerate(fills.with_facts(broker, name)))[::-1]
    bad = in_turn(size, {str(place): facts.bad for place, (_, facts) in latest_first})
    good = {str(place): fill.size - facts.bad for place, (fill, facts) in latest_first}
    others = in_turn(size - sum(bad.values()), good)
    return {int(place): taken for place in good if (taken := bad[place] + others[place])}


def correct_ticket(floor: FloorState, broker: Broker, name: str) -> list[Event]:
    """Put the client's true order in the broker's hand, once no bad fill is left on it. The booth records it."""
    old, order = broker.tickets[name], broker.papers[name].order
    papers.change(broker, name, error_found=False, corrected_at=floor.now)
    if not terms.differences(old, order):
        return []
    pulled = ledger.pull(floor, old)
    broker.posted, broker.booked = broker.posted - {name}, broker.booked - {name}
    if broker.closed.get(name) is Closure.HAD_ITS_TURN:
        broker.closed = {other: why for other, why in broker.closed.items() if other != name}
    if order.series != old.series:
        clients.begin_afresh(floor, broker, floor.key(order.series))
    clients.take_in_hand(broker, order)
    if order.same_side(old):
        print_throughs.trim_debts(floor, order)
    else:
        broker.owed = broker.owed | {name: ()}
    papers.change(
        broker, name, told=frozenset(OrderTerm), read_back=True, contradicted=False, recorded=True, represented=False
    )
    return [d.TicketCorrected(name), *pulled]


def left_with_client(broker: Broker) -> Iterator[tuple[str, Ruling]]:
    """Each error that has come to light, and that a broker who stops now leaves with its client."""
    for name, paper in broker.papers.items():
        if paper.error_found:
            finding = f"{paper.bad} of {name} were against its client's order, and you left them with the client."
            yield name, Ruling(rules.TAKE_THE_ERROR, finding)
