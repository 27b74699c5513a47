"""Notes the facts of each fill as it is made, and changes or removes a fill afterwards."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.engine import events as e
from floorsim.engine.desk import papers
from floorsim.engine.events import Event, Rank
from floorsim.engine.state.auction import Role
from floorsim.engine.state.broker_state import Broker, Fill
from floorsim.engine.state.corrections import FillFacts
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Account
from floorsim.market.series import Series
from floorsim.market.tickets import Ticket


def with_facts(broker: Broker, name: str) -> list[tuple[Fill, FillFacts]]:
    """Each fill of a ticket that has paperwork, in the order made."""
    return list(zip(broker.fills[name], broker.papers[name].facts, strict=True))


def note_new(floor: FloorState, broker: Broker, name: str) -> None:
    """Note the facts of a ticket's latest fills. They are judged now, since the order and the market may change."""
    ticket = broker.tickets[name]
    series = floor.series_of(ticket)
    market = Series(series.key, series.name, away=dict(series.away), most_liquid=series.most_liquid)
    for fill in broker.fills[name][len(broker.papers[name].facts) :]:
        bad, against = _bad_part(broker, ticket, fill), _account_of(floor, broker, fill)
        facts = FillFacts(floor.now, floor.clock, bad, market, against)
        papers.change(broker, name, facts=(*broker.papers[name].facts, facts))


def note_makers(floor: FloorState, broker: Broker, events: Iterable[Event]) -> None:
    """Remember which electronic orders are makers', since one that is filled leaves no trace in the book."""
    held = (ticket for ticket in broker.tickets.values() if ticket.account.is_maker)
    for ticket in held:
        orders = [order for order, _ in floor.series_of(ticket).live()]
        orders += [event.order for event in events if isinstance(event, e.Arrived)]
        broker.makers_orders |= {order.id for order in orders if order.account.is_maker}


def change_facts(broker: Broker, name: str, place: int, **changes: object) -> None:
    facts = list(broker.papers[name].facts)
    facts[place] = structs.replace(facts[place], **changes)
    papers.change(broker, name, facts=tuple(facts))


def reprice(broker: Broker, name: str, place: int, price: int) -> None:
    """Give a fill another price. The booth sends the Exchange the corrected report."""
    fills = list(broker.fills[name])
    fills[place] = structs.replace(fills[place], price=price)
    broker.fills = broker.fills | {name: tuple(fills)}
    change_facts(broker, name, place, settled=True, asked=None)
    papers.change(broker, name, reported=broker.papers[name].reported | {place})


def remove(broker: Broker, name: str, sizes: dict[int, int]) -> None:
    """Take so many contracts from the fill in each place, its bad ones first, and give them back to the balance."""
    paper, kept = broker.papers[name], {}
    for place, (fill, facts) in enumerate(with_facts(broker, name)):
        taken = sizes.get(place, 0)
        if taken < fill.size:
            smaller = structs.replace(fill, size=fill.size - taken)
            kept[place] = smaller, structs.replace(facts, bad=max(facts.bad - taken, 0))
    filled = sum(fill.size for fill, _ in kept.values())
    broker.fills = broker.fills | {name: tuple(fill for fill, _ in kept.values())}
    broker.filled = broker.filled | {name: filled}
    papers.change(
        broker,
        name,
        facts=tuple(facts for _, facts in kept.values()),
        reported=frozenset(new for new, old in enumerate(kept) if old in paper.reported),
        fill_told=min(paper.fill_told, filled),
    )


def owe_news(broker: Broker, name: str) -> None:
    """Note that a fill is about to change, so that a client who has been given his fill must be given it again."""
    if broker.papers[name].fill_told and name not in broker.trading_out:
        papers.change(broker, name, fill_changed=True)


def _bad_part(broker: Broker, ticket: Ticket, fill: Fill) -> int:
    """How many contracts of a new fill the client never asked for."""
    paper = broker.papers[ticket.id]
    order = paper.order
    if ticket.legs or ticket.id in broker.trading_out:
        return 0
    if not (order.same_side(ticket) and order.accepts(fill.price)):
        return fill.size
    good = sum(each.size for each in broker.fills[ticket.id][: len(paper.facts)]) - paper.bad
    return min(max(good + fill.size - order.size, 0), fill.size)


def _account_of(floor: FloorState, broker: Broker, fill: Fill) -> Account:
    """The other party's account, as far as it matters: whether he is a maker."""
    if ticket := floor.ticket(fill.party):
        return ticket.account
    if fill.rank is Rank.CROWD:
        return Account.FIRM if floor.crowd.get(fill.party) is Role.BROKER else Account.MARKET_MAKER
    return Account.MARKET_MAKER if fill.party in broker.makers_orders else Account.FIRM
