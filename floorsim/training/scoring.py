"""A floor drill's score: procedure, price and completion."""

from collections.abc import Iterator
from fractions import Fraction

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.division import in_turn
from floorsim.engine.floor import Floor
from floorsim.market.orders import Ticket
from floorsim.market.prices import dollars, market_text
from floorsim.market.series import Phase
from floorsim.training import benchmark, plans, solver
from floorsim.training.grade import PASS_MARK, Finding, Grade, Part
from floorsim.training.history import History, Moment
from floorsim.training.journal import Hint, Mode

PROCEDURE, PRICE, COMPLETION = 40, 30, 30
MISTAKE = 20
TICKS_TO_NOTHING = 3
UNCLAIMED = 15

# One thing left undone can spoil several trades, and is still one mistake.
_UNASKED = {rules.REQUEST.name, rules.TIME_TO_QUOTE.name}
_OMISSIONS = _UNASKED | {
    rule.name
    for rule in (rules.OFFICIAL, rules.DISCLOSE, rules.EXPOSE, rules.BOOK_CUSTOMER, rules.AWAY, rules.BOOK_PRICE)
}


def grade(history: History, mode: Mode) -> Grade:
    """Score the attempt as it stands. Outside Learn mode a breach counts even if it was taken back."""
    line = history.head.line()
    faulty = [m for m in (line if mode is Mode.LEARN else history.moments.values()) if m.breaches]
    breaches = tuple(dict.fromkeys(Finding(m.number, b.ruling.rule.name) for m in faulty for b in m.breaches))
    hints = sum(isinstance(entry.step, Hint) for entry in history.journal)
    last = history.head
    declined = last.step.reason if isinstance(last.step, c.Decline) else None
    rightly = declined is not None and solver.rightly_declined(last.before.floor, declined)
    verdict = [] if declined is None else [decline_note(last.before.floor, declined)]

    procedure = _procedure(faulty)
    if not rightly and not any(last.floor.fills.values()) and not last.floor.booked:
        idle = "Nothing was traded, booked or rightly declined."
        parts = (
            Part("Procedure", 0, PROCEDURE, procedure.notes if faulty else (idle,)),
            Part("Price", 0, PRICE, ("Nothing traded.",)),
            Part("Completion", 0, COMPLETION, (*verdict, idle)),
        )
        return Grade(0, False, parts, breaches, hints)

    tickets = solver.principals(last.floor)
    total = sum(ticket.size for ticket in tickets)
    undone = {} if rightly else {ticket: _undone(last, line, ticket) for ticket in tickets}
    done = total - sum(undone.values())
    parts = (procedure, _price(line, tickets, done, total), _completion(last, line, undone, total, verdict))
    score = sum(part.points for part in parts)
    return Grade(score, score >= PASS_MARK and not breaches and last.floor.finished, parts, breaches, hints)


def _procedure(faulty: list[Moment]) -> Part:
    omitted: set[tuple[str, str]] = set()
    notes = []
    for moment in faulty:
        new = [b for b in moment.breaches if (b.series, b.ruling.rule.name) not in omitted]
        omitted |= {(b.series, b.ruling.rule.name) for b in new if b.ruling.rule.name in _OMISSIONS}
        if new:
            titles = "; ".join(dict.fromkeys(breach.ruling.rule.title for breach in new))
            notes.append(f"Step {moment.number}, −{MISTAKE}: {titles}.")
    return Part("Procedure", max(PROCEDURE - MISTAKE * len(notes), 0), PROCEDURE, tuple(notes) or ("No breach.",))


def _price(line: list[Moment], tickets: list[Ticket], done: int, total: int) -> Part:
    """Marks are earned contract by contract, and each tick given up loses a third of a contract's."""
    lost, notes = Fraction(0), []
    for ticket in tickets:
        if blind := _unheard(line, ticket):
            lost += blind
            notes.append(
                f"{blind} of {ticket.id} traded without your hearing the crowd, which may have had a better price. "
                "Due diligence means asking first, so they earn no price marks."
            )
            continue
        for moment in line:
            for size, price, better in _given_up(moment, ticket, line):
                ticks = len(moment.floor.ticks.between(min(price, better), max(price, better))) - 1
                lost += size * Fraction(min(max(ticks, 1), TICKS_TO_NOTHING), TICKS_TO_NOTHING)
                notes.append(
                    f"Step {moment.number}: {size} of {ticket.id} traded at {dollars(price)} with {dollars(better)} "
                    f"in view, which cost ${abs(price - better) * size:,}."
                )
    if done < total:
        notes.append(f"The {total - done} left undone earn no price marks.")
    return Part(
        "Price", max(int(PRICE * (done - lost) / total), 0), PRICE, tuple(notes) or ("No better price was in view.",)
    )


def _unheard(line: list[Moment], ticket: Ticket) -> int:
    """What was filled of a ticket that left the broker's hands before the crowd had given a market.

    It is no breach to go straight to the book. Where it was one, the procedure marks have paid for it.
    """
    heard = any(m.floor.pit_of(ticket).quoted is not None and m.floor.balance(ticket) for m in line)
    heard |= any(isinstance(m.step, c.Book) and m.floor.series_of(ticket).phase is not Phase.OPEN for m in line)
    charged = any(breach.ruling.rule.name in _UNASKED for moment in line for breach in moment.breaches)
    return 0 if heard or charged or not line[-1].floor.crowd else line[-1].floor.filled(ticket)


def _given_up(moment: Moment, ticket: Ticket, line: list[Moment]) -> Iterator[tuple[int, int, int]]:
    """Contracts of this step that missed a better price for good, as (size, price, better price)."""
    fills = moment.floor.fills[ticket.id][len(moment.before.floor.fills[ticket.id]) :]
    if not fills or not moment.by_trainee:
        return
    floor, side = moment.before.floor, ticket.side
    size, price = sum(fill.size for fill in fills), fills[0].price
    two_customers = fills[0].rank is None and floor.tickets[fills[0].party].is_customer
    chances = [] if two_customers else benchmark.cross_chances(floor, ticket)
    if exposures := [each for each in floor.pit_of(ticket).exposures(ticket.id, price) if each.quoted]:
        # A broker is bound by his price, so a better cross must also have been in view when he showed it.
        then = next(each.before.floor for each in line if each.floor.now == exposures[0].at)
        earlier = min((at for at, _ in benchmark.cross_chances(then, ticket)), key=side.other.rank, default=price)
        chances = [(max(at, earlier, key=side.other.rank), room) for at, room in chances]
    for earlier_step in line[: line.index(moment)]:
        chances += benchmark.forgone(earlier_step.before.floor, earlier_step.floor, ticket)
    if ticket.limit is not None and not ticket.accepts(price):
        chances.append((ticket.limit, ticket.size))  # leaving it working was always in view
    better = [(at, room) for at, room in chances + plans.market_chances(floor, ticket) if side.prefers(at, price)]
    better.sort(key=lambda chance: side.other.rank(chance[0]))
    # The balance can still take the best of those prices, unless this was a cross, which uses the contra up.
    spared = 0 if fills[0].rank is None else floor.balance(ticket) - size
    rooms = {str(n): room for n, (_, room) in enumerate(better)}
    with_step, without = in_turn(spared + size, rooms), in_turn(spared, rooms)
    for key, (at, _) in zip(rooms, better, strict=True):
        if missed := with_step[key] - without[key]:
            yield missed, price, at


def _undone(last: Moment, line: list[Moment], ticket: Ticket) -> int:
    """Contracts that could have been filled when the broker booked the ticket or stopped."""
    floor = last.before.floor if last.floor.finished else last.floor
    if not floor.balance(ticket):  # then judge by the last moment at which he held any of it
        floor = next((m.before.floor for m in reversed(line) if m.before.floor.balance(ticket)), floor)
    if not floor.balance(ticket) or floor.series_of(ticket).phase is not Phase.OPEN:
        return 0 if ticket.id in last.floor.booked else last.floor.balance(ticket)
    if last.floor.in_book(ticket) and last.floor.balance(ticket):
        floor = floor.fork()
        floor.apply(c.Unbook(ticket.id))
    return max(benchmark.fillable(floor, ticket) - (last.floor.filled(ticket) - floor.filled(ticket)), 0)


def _completion(last: Moment, line: list[Moment], undone: dict[Ticket, int], total: int, verdict: list[str]) -> Part:
    floor, notes = last.floor, list(verdict)
    points = Fraction(COMPLETION * (total - sum(undone.values())), total)
    for ticket, size in undone.items():
        left = ticket.size - floor.filled(ticket)
        if size and floor.pit_of(ticket).quoted is None:
            notes.append(f"{size} of {ticket.id} were left without hearing the crowd's market.")
        elif size:
            notes.append(f"{size} more of {ticket.id} could have been filled.")
        else:
            notes.append(
                f"{ticket.id}: {floor.filled(ticket)} filled" + (f", {left} rightly left working." if left else ".")
            )
    unclaimed = sum(_unclaimed(last, line, ticket) for ticket in undone)
    if unclaimed:
        crossed = sum(event.size for moment in line for event in moment.events if isinstance(event, e.Crossed))
        points -= Fraction(UNCLAIMED * unclaimed, unclaimed + crossed)
        notes.append(
            f"You could have crossed {unclaimed + crossed} and crossed {crossed}. "
            f"That is no breach, but your other order missed {unclaimed}."
        )
    return Part("Completion", max(int(points), 0), COMPLETION, tuple(notes))


def _unclaimed(last: Moment, line: list[Moment], ticket: Ticket) -> int:
    """Contracts handed to others at a price at which the broker's opposite ticket was entitled to them."""
    lost = 0
    for moment in line:
        if isinstance(trade := moment.step, c.Trade) and trade.ticket == ticket.id:
            given = sum(x.size for x in moment.events if isinstance(x, e.Traded) and x.rank is not e.Rank.BOOK_CUSTOMER)
            before, after = (benchmark.crossable(m.floor, ticket, trade.price) for m in (moment.before, moment))
            lost += min(max(before - after, 0), given)
    floor = last.floor
    opposite = (t for t in floor.tickets.values() if t.side is not ticket.side and t.series == ticket.series)
    return min(lost, sum(other.size - floor.filled(other) for other in opposite))


def decline_note(floor: Floor, reason: c.Reason) -> str:
    """Whether declining on this floor was right, with the prices that decide it."""
    true = [each for each in c.Reason if solver.rightly_declined(floor, each)]
    if reason in true:
        verdict = f"Rightly declined: {reason.label}."
    elif true:
        verdict = f"No cross was lawful, but not for the reason that you gave: {true[0].label}."
    elif reason in solver.obstacles(floor):
        verdict = f"As things stood {reason.label}, but trading with the better price here would have cleared the way."
    else:
        verdict = f"You declined because {reason.label}, but nothing in view showed that."
    limits = (
        f"{t.id} ({t.account.label}) {t.side}s at {'the market' if t.limit is None else dollars(t.limit)}"
        for t in floor.working()
    )
    nbbo, crowd = floor.series[floor.current].nbbo(), floor.pits[floor.current].market()
    markets = f"NBBO {market_text(nbbo.bid, nbbo.offer)}; crowd {market_text(crowd.bid, crowd.offer)}"
    return f"{verdict} {'; '.join([*limits, markets])}; MPV {floor.ticks.describe()}."
