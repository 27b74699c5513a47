"""A broker's claim that a fill of his was an obvious error. `electronic.errors` decides it."""

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import desk_events as d
from floorsim.engine import events as e
from floorsim.engine.arithmetic.opening_auction import table_width
from floorsim.engine.broker import ledger
from floorsim.engine.corrections import fills, rules
from floorsim.engine.desk import papers
from floorsim.engine.electronic import errors
from floorsim.engine.events import Event, Outcome, Rank, Ruling
from floorsim.engine.rules import Standing
from floorsim.engine.state.broker_state import Broker, Closure, Fill
from floorsim.engine.state.corrections import FillFacts
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Side
from floorsim.market.tickets import Ticket


class Claimable(Struct, frozen=True):
    """A fill that the Exchange would review, whatever it would then find."""

    ticket: Ticket
    place: int
    fill: Fill
    facts: FillFacts
    theoretical: int

    @property
    def on_opening(self) -> bool:
        """Whether it is a Customer's trade in the opening auction, which may be claimed until 4:30 pm."""
        return self.fill.rank is Rank.AUCTION and self.ticket.is_customer

    @property
    def deadline(self) -> float:
        return self.facts.at + 60 * errors.notice_period(self._claim(self.facts.at))[0]

    @property
    def is_obvious(self) -> bool:
        return self.ticket.side.other.rank(self.fill.price - self.theoretical) >= table_width(self.theoretical)

    @property
    def is_beyond_dispute(self) -> bool:
        """Whether the theoretical price is the same however the most liquid market is chosen."""
        return not errors.chosen_by_size(self.facts.market, self.ticket.side.other)

    def review(self, now: float) -> e.Reviewed:
        """The Exchange's decision on a claim that is made at this time."""
        reviewed = errors.review(self.facts.market, self._claim(now))
        assert isinstance(reviewed, e.Reviewed)  # it has a theoretical price
        return reviewed

    def _claim(self, now: float) -> c.Review:
        minutes = round((now - self.facts.at) / 60, 2)
        ticket, opening = self.ticket, self.fill.rank is Rank.AUCTION
        return c.Review(ticket.side, self.fill.price, ticket.account, self.facts.against, minutes, opening)


def claimable(broker: Broker, name: str) -> list[Claimable]:
    """A ticket's trades on this exchange, in one series, that have an away quote to be measured by."""
    ticket, found = broker.tickets.get(name), []
    if ticket is None or ticket.legs:
        return []
    for place, (fill, facts) in enumerate(fills.with_facts(broker, name)):
        theoretical, _ = errors.theoretical_price(facts.market, ticket.side)
        if fill.rank not in (Rank.AWAY, Rank.ERROR_ACCOUNT) and not facts.settled and theoretical is not None:
            found.append(Claimable(ticket, place, fill, facts, theoretical))
    return found


def claim(floor: FloorState, broker: Broker, step: c.ClaimObviousError) -> list[Event]:
    """Claim every fill at a price. It is groundless only if none of them was an obvious error."""
    name, ticket = step.ticket, broker.tickets[step.ticket]
    claimed = [each for each in claimable(broker, name) if each.fill.price == step.price]
    if not claimed:
        return [e.Refused(_why_not(broker, ticket, step.price))]
    events: list[Event] = []
    for each in reversed(claimed):  # a bust moves the fills that come after it
        events = _decide(floor, broker, each) + events
    if any(each.is_obvious or not each.is_beyond_dispute for each in claimed):
        return events
    first = claimed[0]
    measure = first.review(first.facts.at).rulings[-1]
    finding = f"{name}'s trade at {ticket.priced(step.price)} was no obvious error."
    return events + papers.breach(floor, broker, name, Ruling(rules.GROUNDS, finding, sums=measure.sums))


def _decide(floor: FloorState, broker: Broker, claimed: Claimable) -> list[Event]:
    name, fill, reviewed = claimed.ticket.id, claimed.fill, claimed.review(floor.clock)
    if reviewed.outcome in (Outcome.STANDS, Outcome.LATE):
        if reviewed.outcome is Outcome.STANDS:  # a late claim stays open, as one that was let lapse
            fills.change_facts(broker, name, claimed.place, settled=True)
        return [d.ClaimDenied(name, fill.size, fill.price, late=reviewed.outcome is Outcome.LATE)]
    events = _remedy(floor, broker, name, claimed.place, reviewed.price)
    if other := floor.ticket(fill.party):
        events += _remedy_other_side(floor, other, claimed, reviewed.price)
    _, measure, remedy = reviewed.rulings
    standing = Standing.weakest(measure.standing, remedy.standing)
    return [*events, e.Upheld(structs.replace(remedy, sums=measure.sums, rests_on=standing))]


def _remedy(floor: FloorState, broker: Broker, name: str, place: int, price: int | None) -> list[Event]:
    """Adjust a fill to a price or, with none, bust it. An immediate order does not get a second turn."""
    fill, ticket = broker.fills[name][place], broker.tickets[name]
    fills.owe_news(broker, name)
    if price is not None:
        fills.reprice(broker, name, place, price)
        return [d.FillAdjusted(name, fill.size, fill.price, price)]
    fills.remove(broker, name, {place: fill.size})
    papers.change(broker, name, corrected_at=floor.now)
    ended = ledger.close(floor, ticket, Closure.HAD_ITS_TURN) if ticket.immediate and name not in broker.closed else []
    return [d.FillBusted(name, fill.size, fill.price), *ended]


def _remedy_other_side(floor: FloorState, other: Ticket, claimed: Claimable, price: int | None) -> list[Event]:
    """Do the same to the ticket that took the other side, whichever broker holds it."""
    broker, name = floor.broker_of(other), other.id
    trade = (claimed.ticket.id, claimed.fill.price)
    place = next((n for n, x in enumerate(broker.fills[name]) if (x.party, x.price) == trade), None)
    if place is None:
        return []
    if name in broker.papers:
        return _remedy(floor, broker, name, place, price)
    kept = list(broker.fills[name])
    kept[place : place + 1] = [] if price is None else [structs.replace(kept[place], price=price)]
    broker.fills = broker.fills | {name: tuple(kept)}
    broker.filled = broker.filled | {name: sum(fill.size for fill in kept)}
    return []


def _why_not(broker: Broker, ticket: Ticket, price: int) -> str:
    there = [(fill, facts) for fill, facts in fills.with_facts(broker, ticket.id) if fill.price == price]
    if not there:
        return f"{ticket.id} has done nothing at {ticket.priced(price)}."
    fill, facts = there[-1]
    if fill.rank in (Rank.AWAY, Rank.ERROR_ACCOUNT):
        return "The Exchange reviews only the trades that were made on it."
    if facts.settled:
        return "That trade has been reviewed or adjusted already."
    missing = "an offer" if ticket.side is Side.BUY else "a bid"
    return f"No other exchange had {missing}, so your booth takes that trade up with the Exchange's staff."


def fill_at_booth(floor: FloorState, broker: Broker, name: str) -> list[Event]:
    """Make the fill with which a ticket comes from the booth. It needs an away quote to take its price from."""
    ticket, done = broker.tickets[name], broker.papers[name].order.done
    theoretical, _ = errors.theoretical_price(floor.series_of(ticket), ticket.side)
    if done is None or theoretical is None:
        return []
    ticks = floor.ticks
    if ticket.side is Side.BUY:
        price = ticks.up(theoretical + done.beyond)
    else:
        price = max(ticks.down(max(theoretical - done.beyond, 0)), ticks.mpv(0))
    size = min(done.size, ticket.size)
    broker.makers_orders |= {c.BOOK}
    broker.record(name, Fill(c.BOOK, price, size, Rank.BOOK_DEALER))
    fills.note_new(floor, broker, name)
    return [d.FilledAtBooth(name, size, price)]
