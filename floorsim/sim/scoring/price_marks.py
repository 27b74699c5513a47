"""The price part of a drill's score."""

from collections.abc import Iterator
from fractions import Fraction

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine.arithmetic.division import in_turn
from floorsim.market.tickets import Ticket
from floorsim.sim.journal.history import Moment
from floorsim.sim.scoring import allowances, corrected
from floorsim.sim.scoring.grade import Part
from floorsim.sim.solver import cross_chances

POINTS = 30
TICKS_TO_NOTHING = 3


class Loss(Struct, frozen=True):
    """Contracts of one step that missed a better price for good."""

    moment: Moment
    ticket: Ticket
    size: int
    price: int
    better: int

    @property
    def ticks(self) -> int:
        low, high = sorted((self.price, self.better))
        high = min(high, low + 100)  # ticks beyond a dollar would not change the score
        return max(len(self.moment.floor.ticks_of(self.ticket.series).between(low, high)) - 1, 1)

    @property
    def cost(self) -> int:
        """In dollars, which is what a cent on a contract comes to."""
        return abs(self.price - self.better) * self.size

    @property
    def words(self) -> str:
        ticket, missed = self.ticket, f"with {self.ticket.priced(self.better)} in view"
        if self.better == ticket.limit:
            missed = f"beyond its limit of {ticket.priced(self.better)}"
        return f"{self.size} of {ticket.id} traded at {ticket.priced(self.price)} {missed}, which cost ${self.cost:,}."


def losses(line: list[Moment], name: str) -> list[Loss]:
    """Every loss of price on the ticket with this id."""
    held = [moment for moment in line if name in moment.before.floor.broker.tickets]
    return [
        Loss(moment, ticket, *given_up)
        for moment in held
        if moment.by_trainee and isinstance(moment.step, c.Trade | c.Cross | c.Book | c.Rebook)
        if corrected.is_still_the_clients(line[-1].floor, name, moment)
        for ticket in [moment.floor.broker.tickets[name]]
        for given_up in _given_up(moment, ticket, held)
        if not (moment.floor.terms.parity and allowances.was_the_best_left(moment))
    ]


def ticks_worse(found: list[Loss], filled: int) -> Fraction:
    """How far a ticket's average price is from the best that was in view. A spread's tick is its legs' MPV."""
    total = Fraction(0)
    for loss in found:
        in_mpvs = Fraction(abs(loss.price - loss.better), loss.moment.floor.ticks.mpv(0))
        total += loss.size * (in_mpvs if loss.ticket.legs else loss.ticks)
    return total / filled if filled else total


def part(found: list[Loss], unearned: int, total: int) -> Part:
    """The price part of the score. Each contract earns its share, and loses a third of it for each tick given up."""
    lost = sum(loss.size * Fraction(min(loss.ticks, TICKS_TO_NOTHING), TICKS_TO_NOTHING) for loss in found)
    notes = [f"Step {loss.moment.number}: {loss.words}" for loss in found]
    if unearned:
        notes.append(f"The {unearned} that were left undone, or done without hearing the crowd, earn no price marks.")
    points = max(int(POINTS * (total - unearned - lost) / Fraction(total)), 0)
    return Part("Price", points, POINTS, tuple(notes) or ("No better price was in view.",))


def _given_up(moment: Moment, ticket: Ticket, line: list[Moment]) -> Iterator[tuple[int, int, int]]:
    """Contracts of this step that missed a better price for good, as (size, price, better price)."""
    fills = moment.floor.broker.fills[ticket.id][len(moment.before.floor.broker.fills[ticket.id]) :]
    if not fills:
        return
    floor, side = moment.before.floor, ticket.side
    size, price = sum(fill.size for fill in fills), fills[0].price
    contra = floor.broker.tickets[fills[0].party] if fills[0].rank is None else None
    chances = _better_crosses(moment, ticket, contra, price, line)
    if ticket.limit is not None and not ticket.accepts(price):
        chances.append((ticket.limit, ticket.size))  # leaving it working was always in view
    if not ticket.legs:  # passing over a better response to a complex order is either a breach or an open question
        chances += floor.facing(ticket)
    better = sorted((each for each in chances if side.prefers(each[0], price)), key=lambda x: side.other.rank(x[0]))
    # The balance can still take the best of those prices, unless this was a cross, which uses the contra up.
    spared = 0 if contra else floor.balance(ticket) - size
    rooms = {str(n): room for n, (_, room) in enumerate(better)}
    with_step, without = in_turn(spared + size, rooms), in_turn(spared, rooms)
    for key, (at, _) in zip(rooms, better, strict=True):
        if missed := with_step[key] - without[key]:
            yield missed, price, at


def _better_crosses(
    moment: Moment, ticket: Ticket, contra: Ticket | None, price: int, line: list[Moment]
) -> list[tuple[int, int]]:
    """The price and size of each cross that would have bettered a fill, at this step or at an earlier one."""
    floor, side = moment.before.floor, ticket.side
    a_cent_better = price + side.rank(1)
    if not any(other.opposes(ticket) and other.accepts(a_cent_better) for other in floor.held()):
        return []
    chances = []
    if not (contra and contra.is_customer):
        chances = [(at, room) for at, room in cross_chances.of(floor, ticket) if side.prefers(at, price)]
    shown = [x for each in (ticket, contra) if each for x in floor.exposures(each, price) if x.quoted]
    at_risk = isinstance(moment.step, c.Cross) and moment.step.kind is c.CrossKind.AT_RISK
    if at_risk and (voice := floor.voice_of(ticket)):  # the Customer's price binds the ATP Holder's
        shown = [x for x in voice.exposures if x.quoted] + shown
    if chances and shown:
        # A broker is bound by his price, so a better cross must also have been in view when he showed it.
        then = next(each.before.floor for each in line if each.floor.now == shown[0].at)
        earlier = min((at for at, _ in cross_chances.of(then, ticket)), key=side.other.rank, default=price)
        chances = [(max(at, earlier, key=side.other.rank), room) for at, room in chances]
    for earlier_step in line[: line.index(moment)]:
        if earlier_step.by_trainee:
            chances += cross_chances.forgone(earlier_step.before.floor, earlier_step.floor, ticket, price)
    return chances
