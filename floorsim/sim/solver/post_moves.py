"""Where the solver goes next on a floor with several posts. It leaves one only when its work there is done."""

from collections.abc import Iterator

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.engine.broker import duties
from floorsim.engine.chores import Chore
from floorsim.engine.day import delays
from floorsim.engine.floor import Floor
from floorsim.engine.outcry import trading_duties
from floorsim.market.series import Phase
from floorsim.market.tickets import Ticket
from floorsim.sim.solver.plans import Move


def series_to_work(floor: Floor) -> list[str]:
    """The series to work at this post, in order: one that is begun, those that cannot wait, and then the rest.

    The rest are left for later while another post has something that cannot wait.
    """
    working, pressing = floor.working(), list(_pressing(floor))
    begun = [ticket for ticket in working if floor.voice_of(ticket) or floor.request_of(ticket).open]
    is_pressed_elsewhere = any(not _is_here(floor, ticket) for ticket in pressing)
    rest = [ticket for ticket in working if floor.heard(ticket) or not is_pressed_elsewhere]
    return list(dict.fromkeys(floor.key(x.series) for x in (*begun, *pressing, *rest) if _is_here(floor, x)))


def leaving(floor: Floor) -> Iterator[Move]:
    """The walk to the post where the broker is most wanted, after whatever cannot be left behind here."""
    wanted = (*_pressing(floor), *(ticket for ticket in floor.working() if _needs_a_crowd(floor, ticket)))
    key = next((floor.key(ticket.series) for ticket in wanted if not _is_here(floor, ticket)), None)
    if key is None:
        return
    for ticket in floor.working():
        if floor.on_screen(ticket):
            nudge = "What of yours will still be here when you have gone?"
            yield Move(c.TakeDown(ticket.id), nudge, rules.LEFT_BEHIND)
        if floor.heard(ticket) and _needs_a_crowd(floor, ticket) and not duties.bookable(floor, ticket):
            yield Move(c.Refuse(ticket.id, c.Ground.TERMS), f"Can {ticket.id} go on working without you?")
    yield Move(c.Walk(floor.post_of[key]), "Your work here is done. Where are you wanted?", rules.CONTINUOUS)


def _pressing(floor: Floor) -> Iterator[Ticket]:
    """The orders that cannot wait, and those whose callers want a market. In real time the oldest is first."""
    broker = floor.broker
    chores = sorted(delays.waiting(floor, broker), key=lambda each: broker.waiting.get(each, 0))
    asking = {name: paper.order for name, paper in broker.papers.items() if paper.wants_market}
    orders = asking | broker.tickets
    return (orders[each.ticket] for each in chores if each.chore is not Chore.REPORT and each.ticket in orders)


def _is_here(floor: Floor, ticket: Ticket) -> bool:
    return floor.is_at(floor.seat, floor.key(ticket.series))


def _needs_a_crowd(floor: Floor, ticket: Ticket) -> bool:
    is_open = floor.series_of(ticket).phase is Phase.OPEN
    is_a_leftover = not ticket.is_customer and bool(floor.filled(ticket)) and ticket.id not in floor.broker.trading_out
    is_his_to_work = trading_duties.workable(floor, ticket) and not duties.is_contra(floor, ticket)
    return is_open and is_his_to_work and not is_a_leftover
