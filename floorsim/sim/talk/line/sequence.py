"""Several steps in one line: the order in which they are taken, and what the earlier ones leave for the later."""

from collections.abc import Sequence
from itertools import pairwise

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import FloorView, TicketView

_IMMEDIATE = (OrderType.IOC, OrderType.FOK, OrderType.NOW)


def _rests(order: c.Book) -> bool:
    """Whether what is left of an order stays in the book, and does not come back to the broker."""
    return order.type not in _IMMEDIATE


def is_foreseen(view: FloorView, step: TraineeStep) -> bool:
    """Whether the view shows that a step will do just what it says, and no more or less."""
    if not isinstance(step, c.Trade | c.Book | c.Rebook):
        return True
    held = view.held(step.ticket)
    series, side = view.series[held.ticket.series or view.current], held.ticket.side
    if isinstance(step, c.Trade):
        quotes = [(x.member, x.price, x.size) for x in series.standing if x.side is not side]
        quotes += [(c.BOOK, row.price, row.size) for row in series.book if row.side is not side]
        quotes += [(x.id, x.price(side.other) or 0, x.size(side.other)) for x in series.away]
        return step.size <= sum(size for party, price, size in quotes if (party, price) == (step.with_, step.price))
    if isinstance(step, c.Book) and (step.market or not _rests(step)):
        return False
    limit, facing = step.price or held.ticket.limit, series.nbbo.price(side.other)
    return limit is not None and (facing is None or not side.within(facing, limit))


def expected_view(view: FloorView, step: TraineeStep) -> FloorView:
    """The view with the broker's tickets as a step will leave them, if it does what it says."""
    if not isinstance(step, c.BrokerStep):
        return view
    tickets = (_expected_ticket(held, step) if held.ticket.id in step.ticket_ids else held for held in view.tickets)
    return structs.replace(view, tickets=tuple(tickets))


def _expected_ticket(held: TicketView, step: c.BrokerStep) -> TicketView:
    match step:
        case c.Trade() | c.Cross():
            return structs.replace(held, balance=max(held.balance - step.size, 0))
        case c.Book() if _rests(step):
            return _with_booked(held, held.booked + (step.size or held.balance))
        case c.Rebook():
            return _with_booked(held, step.size or held.booked)
        case c.Unbook():
            return _with_booked(held, 0)
        case c.Show():
            return structs.replace(held, shown=held.ticket.pays(step.price), shown_size=step.size, posted=step.screen)
        case c.TakeDown():
            return structs.replace(held, shown=None, posted=False)
    return held


def _with_booked(held: TicketView, booked: int) -> TicketView:
    return structs.replace(held, booked=booked, balance=max(held.balance + held.booked - booked, 0))


def in_order(turns: Sequence[list[TraineeStep]]) -> list[TraineeStep]:
    """The steps of a line whose turns are parted by "then". Raises UnreadableError if they do not agree."""
    steps = [step for turn in turns for step in _one_turn(turn)]
    for place, step in enumerate(steps[:-1]):
        if isinstance(step, c.Finish | c.Decline):
            raise UnreadableError(f'What do you do first? Nothing follows "{c.verb(step)}" in the same breath.')
        if isinstance(step, c.Ask | c.Wait) and any(isinstance(later, c.Trade) for later in steps[place:]):
            raise UnreadableError("The crowd may change its prices as it answers. Hear it out, and then trade.")
    return steps


def _one_turn(said: list[TraineeStep]) -> list[TraineeStep]:
    steps = _with_disclosures_ahead(_with_one_request(said))
    for step, following in pairwise(steps):
        if isinstance(step, c.Wait):
            raise UnreadableError('What do you do first? Nothing follows "wait" in the same breath, except by "then".')
        if isinstance(step, c.Ask) and isinstance(following, c.Trade | c.Cross):
            raise UnreadableError("Do you ask for a market, or trade? Say one and then the other.")
    shows = list(dict.fromkeys(step for step in steps if isinstance(step, c.Show)))
    if len({show.ticket for show in shows}) < len(shows):
        raise UnreadableError("Which price? Say one for each ticket.")
    kinds = {step.as_ for step in steps if isinstance(step, c.Disclose)} - {c.Disclosure.TERMS}
    disclosed = {step.ticket for step in steps if isinstance(step, c.Disclose)}
    if len(kinds) > len(disclosed):
        raise UnreadableError(f"Which kind of order: {' or '.join(sorted(kinds))}?")
    if shows and disclosed and not disclosed & {show.ticket for show in shows}:
        raise UnreadableError('Which ticket is that for? Say each thing on its own, or say "cross" to cross.')
    return [step for place, step in enumerate(steps) if not (isinstance(step, c.Show) and step in steps[:place])]


def _with_one_request(said: list[TraineeStep]) -> list[TraineeStep]:
    """A call for the Official and a call for a market, in one turn, are one request of which he is aware."""
    asks = [step for step in said if isinstance(step, c.Ask)]
    if len(asks) != 2 or asks[0].official == asks[1].official or asks[0].series != asks[1].series:
        return said
    request = structs.replace(asks[1], official=True)
    return [request if step is asks[1] else step for step in said if step is not asks[0]]


def _with_disclosures_ahead(said: list[TraineeStep]) -> list[TraineeStep]:
    """A disclosure belongs to the bid or offer that it follows, and a contingency to any deed. It is heard first."""
    steps: list[TraineeStep] = []
    for step in said:
        place = len(steps)
        while place and _belongs_to(step, steps[place - 1]):
            place -= 1
        steps.insert(place, step)
    return steps


def _belongs_to(step: TraineeStep, deed: TraineeStep) -> bool:
    if not isinstance(step, c.Disclose):
        return False
    return isinstance(deed, c.Show) or (step.as_ is c.Disclosure.TERMS and not isinstance(deed, c.Disclose | c.Ask))
