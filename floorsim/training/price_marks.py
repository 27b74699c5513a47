"""The price part of a drill's score."""

from collections.abc import Iterator
from fractions import Fraction

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.engine.division import in_turn
from floorsim.market.series import Phase
from floorsim.market.tickets import Ticket
from floorsim.training import benchmark
from floorsim.training.grade import Part
from floorsim.training.history import Moment

POINTS = 30
TICKS_TO_NOTHING = 3
UNASKED = {rules.REQUEST.name, rules.TIME_TO_QUOTE.name}


def part(line: list[Moment], tickets: list[Ticket], done: int, total: int) -> Part:
    """Marks are earned contract by contract, and each tick given up loses a third of a contract's."""
    lost, notes = Fraction(0), []
    for ticket in tickets:
        held = [moment for moment in line if ticket.id in moment.before.floor.tickets]
        if blind := unheard(line, ticket):
            lost += blind
            notes.append(
                f"{blind} of {ticket.id} traded without your hearing the crowd, which may have had a better price. "
                "Due diligence means asking first, so they earn no price marks and half the completion marks."
            )
            continue
        for moment in held:
            for size, price, better in _given_up(moment, moment.floor.tickets[ticket.id], held):
                low, high = sorted((price, better))  # a dollar is more ticks than count
                ticks = len(moment.floor.ticks_of(ticket.series).between(low, min(high, low + 100))) - 1
                lost += size * Fraction(min(max(ticks, 1), TICKS_TO_NOTHING), TICKS_TO_NOTHING)
                missed = f"with {ticket.priced(better)} in view"
                if better == moment.floor.tickets[ticket.id].limit:
                    missed = f"beyond its limit of {ticket.priced(better)}"
                notes.append(
                    f"Step {moment.number}: {size} of {ticket.id} traded at {ticket.priced(price)} {missed}, "
                    f"which cost ${abs(price - better) * size:,}."
                )
    if done < total:
        notes.append(f"The {total - done} left undone earn no price marks.")
    points = max(int(POINTS * (done - lost) / total), 0)
    return Part("Price", points, POINTS, tuple(notes) or ("No better price was in view.",))


def unheard(line: list[Moment], ticket: Ticket) -> int:
    """What was filled of a ticket that left the broker's hands before the crowd had given a market.

    It is no breach to go straight to the book. Where it was one, the procedure marks have paid for it.
    """
    line = [moment for moment in line if ticket.id in moment.before.floor.tickets]
    if not line or any(m.floor.heard(ticket) and m.floor.balance(ticket) for m in line):
        return 0
    early = any(isinstance(m.step, c.Book) and m.floor.series_of(ticket).phase is not Phase.OPEN for m in line)
    charged = any(b.ruling.rule.name in UNASKED and b.series == ticket.series for m in line for b in m.breaches)
    return 0 if early or charged or not line[-1].floor.crowd else line[-1].floor.filled(ticket)


def _given_up(moment: Moment, ticket: Ticket, line: list[Moment]) -> Iterator[tuple[int, int, int]]:
    """Contracts of this step that missed a better price for good, as (size, price, better price)."""
    fills = moment.floor.fills[ticket.id][len(moment.before.floor.fills[ticket.id]) :]
    if not fills or not moment.by_trainee:
        return
    floor, side = moment.before.floor, ticket.side
    size, price = sum(fill.size for fill in fills), fills[0].price
    contra = floor.tickets[fills[0].party] if fills[0].rank is None else None
    chances = [] if contra and contra.is_customer else benchmark.cross_chances(floor, ticket)
    chances = [(at, room) for at, room in chances if side.prefers(at, price)]
    shown = [x for each in (ticket, contra) if each for x in floor.pit_of(ticket).exposures(each.id, price) if x.quoted]
    if isinstance(moment.step, c.Cross) and moment.step.kind is c.CrossKind.AT_RISK:
        customers = floor.pit_of(ticket).showings.get(ticket.id)  # his price binds the ATP Holder's
        shown = [x for x in customers.exposures if x.quoted] + shown if customers else shown
    if chances and shown:
        # A broker is bound by his price, so a better cross must also have been in view when he showed it.
        then = next(each.before.floor for each in line if each.floor.now == shown[0].at)
        earlier = min((at for at, _ in benchmark.cross_chances(then, ticket)), key=side.other.rank, default=price)
        chances = [(max(at, earlier, key=side.other.rank), room) for at, room in chances]
    for earlier_step in line[: line.index(moment)]:
        if earlier_step.by_trainee:
            chances += benchmark.forgone(earlier_step.before.floor, earlier_step.floor, ticket, price)
    if ticket.limit is not None and not ticket.accepts(price):
        chances.append((ticket.limit, ticket.size))  # leaving it working was always in view
    # Passing over a better response to a complex order is either a breach or an open question.
    chances += [] if ticket.legs else floor.facing(ticket)
    better = sorted((each for each in chances if side.prefers(each[0], price)), key=lambda x: side.other.rank(x[0]))
    # The balance can still take the best of those prices, unless this was a cross, which uses the contra up.
    spared = 0 if contra else floor.balance(ticket) - size
    rooms = {str(n): room for n, (_, room) in enumerate(better)}
    with_step, without = in_turn(spared + size, rooms), in_turn(spared, rooms)
    for key, (at, _) in zip(rooms, better, strict=True):
        if missed := with_step[key] - without[key]:
            yield missed, price, at
