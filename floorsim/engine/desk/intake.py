"""Taking an order by telephone: the call, the client's terms, the ticket, its read-back and its record."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine.broker import clients, ledger
from floorsim.engine.desk import papers, rules, terms
from floorsim.engine.events import Event, Ruling
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.floor_state import FloorState
from floorsim.engine.state.paperwork import Paperwork
from floorsim.market import strategies
from floorsim.market.orders import Market
from floorsim.market.tickets import TICKET_TYPES, OrderTerm, Ticket, Via

MOST_SLIPS = 2  # the terms that a client will correct for nothing, of those that he had made clear


def receive(floor: FloorState, order: Ticket) -> list[Event]:
    """Begin an order's paperwork. One from the booth is written and recorded, and one by telephone only rings."""
    broker = floor.broker_of(order)
    if order.via is Via.PHONE:
        broker.papers = broker.papers | {order.id: Paperwork(order, floor.clock, ringing=True, rang_at=floor.now)}
        return [d.PhoneRang(order.id)]
    clients.take_in_hand(broker, order)
    done = Paperwork(strategies.as_meant(order), floor.clock, told=frozenset(OrderTerm), read_back=True, recorded=True)
    broker.papers = broker.papers | {order.id: done}
    return []


def pick_up(floor: FloorState, broker: Broker, name: str) -> list[Event]:
    paper = broker.papers[name]
    if not paper.ringing:
        return [e.Refused("You have answered that call.")]
    papers.change(broker, name, ringing=False, wants_market=paper.order.asks_market)
    if not paper.order.asks_market:
        return _give_order(broker, name)
    clients.begin_afresh(floor, broker, floor.key(paper.order.series))
    papers.change(broker, name, told=frozenset({OrderTerm.SERIES}))
    return [d.MarketWanted(name)]


def give_market(floor: FloorState, broker: Broker, step: c.GiveMarket) -> list[Event]:
    """Pass a market on. The best anywhere and the crowd's own are both true answers."""
    name, paper = step.ticket, broker.papers[step.ticket]
    if not paper.wants_market:
        return [e.Refused("That client has not asked for a market.")]
    key, given = floor.key(paper.order.series), Market(step.bid, step.offer)
    best, crowds = floor.best_market(key, broker.name), floor.crowd_market(key, broker.name)
    finding = ""
    if floor.crowd and broker.request(key).quoted is None:
        finding = f"You gave the client {given} before the crowd had given you a market in {floor.called(key)}."
    elif given != best and not (given == crowds and crowds.two_sided):
        finding = f"You gave the client {given}, and the market was {best}."
    papers.change(broker, name, wants_market=False)
    broken = papers.breach(floor, broker, name, Ruling(rules.TRUE_MARKET, finding)) if finding else []
    return [d.MarketGiven(name), *_give_order(broker, name), *broken]


def query(broker: Broker, step: c.Query) -> list[Event]:
    name, paper = step.ticket, broker.papers[step.ticket]
    if paper.wants_market:
        return [d.MarketWanted(name)]
    if step.term is None:
        return _give_order(broker, name)
    papers.change(broker, name, told=paper.told | {step.term})
    return [d.TermGiven(name, step.term)]


def write(floor: FloorState, broker: Broker, step: c.Write) -> list[Event]:
    """Put in the broker's hand what he wrote, whatever the client said. Who sent it is known from the line."""
    name, paper, old = step.ticket, broker.papers[step.ticket], broker.tickets.get(step.ticket)
    if refusal := _why_not_written(floor, broker, step):
        return [e.Refused(refusal)]
    fields = {field: getattr(step, field) for field in step.__struct_fields__ if field not in ("who", "ticket")}
    ticket = structs.replace(paper.order, **fields | {"series": floor.key(step.series)})
    ticket = strategies.with_limit(ticket, step.limit)
    pulled = ledger.pull(floor, old) if old else []
    has_the_crowds_market = paper.order.asks_market and ticket.series == paper.order.series
    if not has_the_crowds_market and (old is None or old.series != ticket.series):
        clients.begin_afresh(floor, broker, floor.key(ticket.series), name)
    if not floor.working(broker.name) or (old and old.series == broker.current):
        broker.current = floor.key(ticket.series)
    clients.take_in_hand(broker, ticket)
    papers.change(broker, name, read_back=False, contradicted=False, recorded=False, represented=False)
    return [d.TicketWritten(name), *pulled]


def read_back(floor: FloorState, broker: Broker, name: str) -> list[Event]:
    """The client corrects a slip for nothing, but does not dictate an order that he has given already."""
    paper = broker.papers[name]
    if paper.order.hurried:
        papers.change(broker, name, read_back=True)
        return [d.ClientHungUp(name)]
    wrong = terms.differences(broker.tickets[name], paper.order)
    unsaid = set(terms.of(paper.order)) - paper.told
    slips = paper.slips | (set(wrong) - unsaid)
    told = paper.told | set(wrong or OrderTerm)
    papers.change(broker, name, read_back=True, contradicted=bool(wrong), slips=slips, told=told)
    events: list[Event] = [d.TicketReadBack(name, wrong)]
    if paper.order.via is Via.PHONE and len(slips) > MOST_SLIPS:
        labels = ", ".join(term.label for term in OrderTerm if term in slips)
        finding = (
            f"The client had given you {name}, and had to correct {len(slips)} of its terms: {labels}. "
            f"A read-back is for a slip or two. If you did not catch an order, ask for it again."
        )
        events += papers.breach_once(floor, broker, name, Ruling(rules.TRUE_TICKET, finding))
    return events


def record(floor: FloorState, broker: Broker, step: c.RecordOrder) -> list[Event]:
    name, paper, ticket = step.ticket, broker.papers[step.ticket], broker.tickets[step.ticket]
    if paper.recorded:
        return [e.Refused(f"{name} is recorded already.")]
    papers.change(broker, name, recorded=True)
    finding = ""
    if step.earlier:
        finding = f"You recorded {name} under a time {step.earlier} seconds before the true one."
    elif ticket.limit is None and paper.order.stated is not None and OrderTerm.PRICE in paper.told:
        price = terms.words(floor, paper.order, OrderTerm.PRICE)
        finding = f"You recorded {name} as a market order, and it was given {price}."
        papers.change(broker, name, charged=paper.charged | {rules.TRUE_TICKET.id})
    broken = papers.breach(floor, broker, name, Ruling(rules.TRUE_RECORD, finding)) if finding else []
    return [d.TicketRecorded(name), *broken]


def lapses_in_working(floor: FloorState, broker: Broker, name: str) -> list[Event]:
    """The breaches in letting the crowd or the book hear of a ticket whose paperwork is wrong or unfinished."""
    paper, ticket, found = broker.papers[name], broker.tickets[name], []
    if paper.order.via is Via.BOOTH and paper.error_found:
        found.append(Ruling(rules.TRUE_TICKET, f"You worked {name} after its client had told you that it was wrong."))
    elif paper.order.via is Via.PHONE and (wrong := terms.differences(ticket, paper.order)):
        pairs = (f'"{terms.words(floor, ticket, x)}" for "{terms.words(floor, paper.order, x)}"' for x in wrong)
        unread = "" if paper.read_back else " A read-back would have caught it."
        found.append(Ruling(rules.TRUE_TICKET, f"On {name} you wrote {', and '.join(pairs)}.{unread}"))
    elif not paper.read_back:
        found.append(Ruling(rules.READ_BACK, f"You worked {name} without reading it back to its client."))
    if not paper.recorded:
        found.append(Ruling(rules.RECORD_FIRST, f"You worked {name} before you had recorded it."))
    return [event for ruling in found for event in papers.breach_once(floor, broker, name, ruling)]


def _give_order(broker: Broker, name: str) -> list[Event]:
    """The client leaves out the same terms each time that he says it, until he is asked for them."""
    paper = broker.papers[name]
    said = tuple(term for term in terms.of(paper.order) if term not in paper.order.omits or term in paper.told)
    papers.change(broker, name, told=paper.told | set(said))
    return [d.OrderGiven(name, said)]


def _why_not_written(floor: FloorState, broker: Broker, step: c.Write) -> str:
    name, paper = step.ticket, broker.papers[step.ticket]
    series = floor.series.get(floor.key(step.series))
    if paper.order.via is not Via.PHONE:
        return f"{name} came to you written."
    if not paper.has_order:
        return "That client has not given you an order yet."
    if broker.filled[name] or name in broker.closed:
        return f"{name} has traded or ended, so it cannot be written again."
    if series is None or series.legs:
        return "A telephoned order is in one of the series that are listed here."
    if step.type not in (None, *TICKET_TYPES) or step.size_discretion > step.size:
        return "No ticket can have those terms."
    if step.discretion and step.limit is None:
        return "Discretion on price needs a limit."
    return ""
