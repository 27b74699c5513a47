"""The completion part of a drill's score: each ticket filled, left working or handed back as it should be."""

from collections.abc import Iterator
from fractions import Fraction

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine import duties
from floorsim.engine import events as e
from floorsim.engine.floor import Floor
from floorsim.market.orders import best
from floorsim.market.prices import dollars
from floorsim.market.series import Phase
from floorsim.market.tickets import Client, Ticket
from floorsim.training import benchmark, price_marks
from floorsim.training.grade import Part
from floorsim.training.history import Moment

POINTS = 30
UNCLAIMED = 15


class Outcome(Struct, frozen=True):
    """How many of a ticket's contracts count, how many of those were left undone, and why."""

    size: int
    undone: int
    note: str
    settled: bool = False  # it was right to hand it back or to hold it, though nothing traded


def outcome(last: Moment, line: list[Moment], ticket: Ticket) -> Outcome:
    floor, name = last.floor, ticket.id
    filled, left = floor.filled(ticket), ticket.size - floor.filled(ticket)
    if name in floor.coming:
        return Outcome(ticket.size, ticket.size, f"You stopped before {name} reached you.")
    refusal = next(
        (m for m in line if m.events and isinstance(x := m.events[0], e.HandedBack) and x.ticket == name), None
    )
    if refusal and isinstance(refusal.step, c.Refuse):
        undone, note = refused(refusal.before.floor, ticket, refusal.step.reason)
        dormant = not undone and any(duties.unmet(refusal.before.floor, ticket))
        return Outcome(filled if dormant else ticket.size, undone, note, not undone)
    if objections := duties.objections(floor, ticket):
        finding = next(iter(objections.values())).finding
        return Outcome(ticket.size, ticket.size, f"{name} should have been handed back. {finding}")
    if name in floor.closed and name not in floor.booked:
        return Outcome(filled, 0, f"{name}: {filled} filled before it ended: {floor.closed[name]}.")
    for ruling in duties.unmet(floor, ticket) if left else ():
        advice = "" if filled or floor.heard(ticket) else ' To report that, say "nothing done".'
        return Outcome(filled, 0, f"{ruling.finding}{advice}", floor.heard(ticket))
    undone = _undone(last, line, ticket) if left else 0
    for missed, why in (*_passed_over(last, line, ticket), *_booked_behind(last, line, ticket)) if left else ():
        if min(missed, left) > undone:
            return Outcome(ticket.size, min(missed, left), why)
    if not undone:
        rest = "cancelled" if name in floor.closed or ticket.type in duties.IMMEDIATE else "left working"
        note = f"{name}: {filled} filled" + (f", {left} rightly {rest}." if left else ".")
        return Outcome(ticket.size, 0, note, bool(ticket.legs or ticket.type) and _represented(floor, ticket))
    if not floor.heard(ticket):
        return Outcome(ticket.size, undone, f"{undone} of {name} were left without hearing the crowd's market.")
    return Outcome(ticket.size, undone, f"{undone} more of {name} could have been filled.")


def refused(floor: Floor, ticket: Ticket, reason: c.Ground) -> tuple[int, str]:
    """How many contracts it was wrong to hand back for this reason, and the verdict in words."""
    objections, left = duties.objections(floor, ticket), ticket.size - floor.filled(ticket)
    if reason in objections:
        return 0, f"{ticket.id} was rightly handed back. {objections[reason].finding}"
    if objections:
        return left, f"{ticket.id} had to go back, but for another reason. {next(iter(objections.values())).finding}"
    if reason is c.Ground.SOURCE:
        why = (
            "It comes from an ATP Holder."
            if ticket.client is Client.ATP_HOLDER
            else duties.origin(floor, ticket)[1].finding
        )
        return left, f"You could have taken {ticket.id}. {why}"
    if reason is c.Ground.DISCRETION:
        return left, f"You could have taken {ticket.id}: its series and its side are given."
    if not (ticket.legs or ticket.on_stock or ticket.type in duties.IMMEDIATE):
        return left, f"{ticket.id} could have gone on working, in the crowd or in the book."
    if possible := benchmark.fillable(floor, ticket):
        heard = floor.heard(ticket)
        return possible, f"{possible} of {ticket.id} {'could have been filled' if heard else 'went back unheard'}."
    if duties.workable(floor, ticket) and not floor.filled(ticket) and not _represented(floor, ticket):
        return left, f"{ticket.id} went back before the crowd had heard it and had its chance."
    return 0, f"Nothing more could be done for {ticket.id} on its terms, so {left} rightly went back."


def part(last: Moment, line: list[Moment], outcomes: dict[Ticket, Outcome], total: int, verdict: list[str]) -> Part:
    notes = [*verdict, *(each.note for each in outcomes.values())]
    blind = Fraction(sum(price_marks.unheard(line, ticket) for ticket in outcomes), 2)
    points = POINTS * (total - sum(each.undone for each in outcomes.values()) - blind) / total
    if unclaimed := sum(_unclaimed(last, line, ticket) for ticket in outcomes):
        crossed = sum(event.size for moment in line for event in moment.events if isinstance(event, e.Crossed))
        points -= Fraction(UNCLAIMED * unclaimed, unclaimed + crossed)
        notes.append(
            f"You could have crossed {unclaimed + crossed} and crossed {crossed}. "
            f"That is no breach, but your other order missed {unclaimed}."
        )
    return Part("Completion", max(int(points), 0), POINTS, tuple(notes))


def _represented(floor: Floor, ticket: Ticket) -> bool:
    """Whether the crowd has had its chance at the order: at its limit, or for an immediate one, on its terms."""
    pit = floor.pit_of(ticket)
    if ticket.limit is None or (ticket.type in duties.IMMEDIATE and (ticket.id, c.Disclosure.TERMS) in pit.disclosures):
        return floor.heard(ticket)
    showing, mpv = pit.showings.get(ticket.id), floor.ticks_of(ticket.series).mpv(ticket.limit)
    at_limit = showing is not None and abs(showing.price - ticket.limit) < mpv + ticket.discretion
    return showing is not None and at_limit and showing.exposures[0].at < pit.waited_at


def _undone(last: Moment, line: list[Moment], ticket: Ticket) -> int:
    """Contracts that could have been filled when the broker booked the ticket or stopped."""
    floor = last.before.floor if last.floor.finished else last.floor
    if not floor.balance(ticket):  # then judge by the last moment at which he held any of it
        floor = next((m.before.floor for m in reversed(line) if m.before.floor.balance(ticket)), floor)
    if not floor.balance(ticket) or floor.series_of(ticket).phase is not Phase.OPEN:
        return 0 if ticket.id in last.floor.booked or ticket.legs else last.floor.balance(ticket)
    if last.floor.in_book(ticket) and last.floor.balance(ticket):
        floor = floor.fork()
        floor.apply(c.Unbook(ticket.id))
    possible = benchmark.fillable(floor, floor.tickets.get(ticket.id, ticket))
    return max(possible - (last.floor.filled(ticket) - floor.filled(ticket)), 0)


def _passed_over(last: Moment, line: list[Moment], ticket: Ticket) -> Iterator[tuple[int, str]]:
    """Contracts that a Customer could have had, and that went to a dealer's ticket on his side."""
    for other in last.floor.tickets.values() if ticket.is_customer else ():
        if other.is_customer or (other.side, other.series) != (ticket.side, ticket.series):
            continue
        taken = [
            (moment.before.floor, fill.size)
            for moment in line
            if moment.by_trainee and ticket.id in moment.before.floor.tickets and moment.before.floor.balance(ticket)
            for fill in moment.floor.fills[other.id][len(moment.before.floor.fills[other.id]) :]
            if moment.floor.tickets[ticket.id].accepts(fill.price)
        ]
        if taken:
            then = taken[0][0]
            since = last.floor.filled(ticket) - then.filled(ticket)
            missed = min(benchmark.fillable(then, then.tickets[ticket.id]) - since, sum(size for _, size in taken))
            yield missed, f"{missed} that went to {other.id} could have filled {ticket.id}, and a Customer comes first."


def _booked_behind(last: Moment, line: list[Moment], ticket: Ticket) -> Iterator[tuple[int, str]]:
    """Contracts left in the book at a price behind both the ticket's own and the market's on that side."""
    resting = last.floor.series_of(ticket).book.orders.get(ticket.id)
    entries = (m for m in reversed(line) if isinstance(m.step, c.Book | c.Rebook) and m.step.ticket == ticket.id)
    if resting and (entry := next(entries, None)) and resting.price == resting.order.price:
        floor, side = entry.floor, ticket.side
        market = floor.best_market(floor.key(ticket.series)).price(side)
        due = None if market is None else best(side.other, market, floor.tickets[ticket.id].stated)
        if due is not None and side.within(side.improve(resting.price, floor.ticks), due):
            where = f"{dollars(resting.price)}, though its limit and the market allowed {dollars(due)}"
            yield resting.left, f"{resting.left} of {ticket.id} were left in the book at {where}."


def _unclaimed(last: Moment, line: list[Moment], ticket: Ticket) -> int:
    """Contracts handed to others at a price at which the broker's opposite ticket was entitled to them."""
    floor = last.floor
    missed = sum(other.size - floor.filled(other) for other in floor.tickets.values() if other.opposes(ticket))
    lost = 0
    for moment in line if missed else ():
        if isinstance(trade := moment.step, c.Trade) and trade.ticket == ticket.id:
            done = [x for x in moment.events if isinstance(x, e.Traded) and x.rank is not e.Rank.BOOK_CUSTOMER]
            if done and (before := benchmark.crossable(moment.before.floor, ticket, done[0].price)):
                gone = before - benchmark.crossable(moment.floor, ticket, done[0].price)
                lost += min(max(gone, 0), sum(each.size for each in done))
    return min(lost, missed)
