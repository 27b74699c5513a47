"""The solver's moves at the desk. It writes only what the client has told it."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import rules as floor_rules
from floorsim.engine.desk import reporting, rules, terms
from floorsim.engine.floor import Floor
from floorsim.engine.state.paperwork import Paperwork
from floorsim.market.tickets import Ticket, Via
from floorsim.sim.solver.plans import Move


def taking_orders(floor: Floor) -> Iterator[Move]:
    """What comes before any telephoned order is worked. A call that is under way comes before one that rings."""
    broker = floor.broker
    for name, paper in sorted(broker.papers.items(), key=lambda each: each[1].ringing):
        if paper.ringing:
            yield Move(c.PickUp(name), "The telephone is ringing.")
        elif paper.wants_market:
            if floor.is_at(floor.seat, floor.key(paper.order.series)):
                yield _finding_a_market(floor, name, paper)
        elif name not in broker.closed:
            yield from _writing(floor, name, paper)


def after_the_crowd(floor: Floor) -> Iterator[Move]:
    """The reports and the calls to clients that are owed."""
    broker = floor.broker
    for name, paper in broker.papers.items():
        if name not in broker.tickets:
            continue
        ticket, filled = broker.tickets[name], broker.filled[name]
        yield from reports(floor, name)
        if paper.chased is c.Chasing.ANNOUNCED and paper.represented and not filled:
            yield Move(c.TellAnnounced(name), "What may you now tell the client?", rules.ANNOUNCED_UNHEARD)
        elif paper.chased or paper.fill_changed or filled > paper.fill_told:
            average = round(float(reporting.average(ticket, broker.fills[name])) / 100, 4) if filled else None
            yield Move(c.TellFill(name, filled, average), f"Does the client know how {name} stands?", rules.TELL_CLIENT)


def reports(floor: Floor, name: str) -> Iterator[Move]:
    """The report of each trade of a ticket that has yet to have one."""
    for fill in reporting.unreported(floor.broker, name).values():
        other, price = reporting.contra(floor, fill), floor.broker.tickets[name].pays(fill.price)
        report = c.ReportTrade(name, fill.size, price, (other,) if other else ())
        yield Move(report, "Who else needs to know of that trade?", rules.REPORT)


def as_written(order: Ticket) -> c.Write:
    """The step that writes an order's ticket rightly."""
    fields = (field for field in c.Write.__struct_fields__ if field not in ("who", "ticket", "limit"))
    return c.Write(order.id, limit=order.stated, **{field: getattr(order, field) for field in fields})


def _finding_a_market(floor: Floor, name: str, paper: Paperwork) -> Move:
    key = floor.key(paper.order.series)
    request, series = floor.broker.request(key), None if key == floor.broker.current else key
    if floor.crowd and not request.asked:
        return Move(c.Ask(series=series), "The client wants a market. Who has one?", floor_rules.REQUEST)
    if request.open:
        return Move(c.Wait(series), "You have asked a question. Has everyone answered?", floor_rules.TIME_TO_QUOTE)
    market = floor.best_market(key, floor.seat)
    return Move(c.GiveMarket(name, market.bid, market.offer), "The client is still on the line.", rules.TRUE_MARKET)


def _writing(floor: Floor, name: str, paper: Paperwork) -> Iterator[Move]:
    written = floor.broker.tickets.get(name)
    has_traded = floor.broker.filled[name] > 0
    if paper.order.via is Via.PHONE and not has_traded:
        for term in (term for term in terms.of(paper.order) if term not in paper.told):
            yield Move(c.Query(name, term), "Has the client told you all that a ticket needs?", rules.TRUE_TICKET)
        if written is None or terms.differences(written, paper.order):
            yield Move(as_written(paper.order), "What did the client say?", rules.TRUE_TICKET)
        if not paper.read_back:
            yield Move(c.ReadBack(name), "How do you know that you heard it rightly?", rules.READ_BACK)
    if not paper.recorded:
        yield Move(c.RecordOrder(name), "What must come before the crowd hears of an order?", rules.RECORD_FIRST)
