"""What a broker owes when the market trades through a limit order in his hand, and the error account that pays it."""

from collections.abc import Iterator

from floorsim.engine import bounds, duties, rules
from floorsim.engine.commands import Trade
from floorsim.engine.division import in_turn
from floorsim.engine.events import Ruling, Verdict
from floorsim.engine.state import Debt, FloorState
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


def incur(floor: FloorState, series: str, price: int, size: int, *, opening: bool) -> None:
    """A complex order has no claim on single-series prints, and an order with a contingency has no standing."""
    for ticket in floor.working():
        limit, debts = ticket.stated, floor.owed.get(ticket.id, ())
        plain = ticket.series == series and ticket.is_customer and not ticket.contingency
        if plain and limit is not None and ticket.side.prefers(price, limit) and duties.workable(floor, ticket):
            free = floor.balance(ticket) - sum(debt.size for debt in debts)
            if (owed := min(size, free)) > 0:
                why = (
                    f"{size} {'opened' if opening else 'printed'} at {dollars(price)}, through {ticket.id}'s "
                    f"{dollars(limit)} limit. You owe the lesser of those and the {free} that you held: {owed}, "
                    f"at the {'opening price' if opening else 'limit'}."
                )
                floor.owed = floor.owed | {ticket.id: (*debts, Debt(price if opening else limit, owed, why))}
                size -= owed


def pay(floor: FloorState, ticket: Ticket, price: int, size: int) -> None:
    """A fill from anyone settles debts at that price or a worse one, the dearest first."""
    left = []
    for debt in sorted(floor.owed[ticket.id], key=lambda debt: ticket.side.other.rank(debt.price)):
        paid = min(size, debt.size) if ticket.side.within(price, debt.price) else 0
        size -= paid
        left += [Debt(debt.price, debt.size - paid, debt.why)] * (paid < debt.size)
    floor.owed = floor.owed | {ticket.id: tuple(left)}


def cap(floor: FloorState, ticket: Ticket) -> None:
    """Nobody is owed more than is left of his order, nor a price that it no longer accepts."""
    debts = [debt for debt in floor.owed.get(ticket.id, ()) if ticket.accepts(debt.price)]
    sizes = in_turn(ticket.size - floor.filled(ticket), {str(n): debt.size for n, debt in enumerate(debts)})
    kept = (Debt(debt.price, size, debt.why) for debt, size in zip(debts, sizes.values(), strict=True) if size)
    floor.owed = floor.owed | {ticket.id: tuple(kept)}


def judge(floor: FloorState, ticket: Ticket, trade: Trade) -> Verdict:
    """A fill from the error account."""
    price, debts = trade.price, floor.owed.get(ticket.id, ())
    broken = [*bounds.tick(floor.ticks, price), *bounds.terms(floor, ticket, price, trade.size)]
    if not debts:
        at_limit = " A print at the limit is not through it." * (ticket.limit is not None)
        return [*broken, Ruling(rules.ERROR_ACCOUNT, f"You owe {ticket.id} nothing.{at_limit}")], None
    broken += bounds.request(floor.pit_of(ticket))
    sums = tuple(debt.why for debt in debts)
    market = floor.best_facing(ticket)
    due = [market if market is not None and ticket.side.prefers(market, d.price) else d.price for d in debts]
    owed = sum(debt.size for debt, at in zip(debts, due, strict=True) if at == price)
    if not owed:
        better = f"{dollars(due[0])} is available now, which is better. " * (due[0] != debts[0].price)
        finding = f"{better}{ticket.id} is owed {dollars(due[0])}, and you gave {dollars(price)}."
        broken.append(Ruling(rules.PRINT_THROUGH, finding, sums=sums))
    elif trade.size > owed:
        broken.append(Ruling(rules.ERROR_ACCOUNT, f"You owe {owed}, and you gave {trade.size}.", sums=sums))
    finding = f"You owe {owed} at {dollars(price)}, and you gave {trade.size}."
    return broken, None if broken else Ruling(rules.PRINT_THROUGH, finding, sums=sums)


def unpaid(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    if debts := floor.owed.get(ticket.id):
        owed = " and ".join(f"{debt.size} at {dollars(debt.price)}" for debt in debts)
        yield Ruling(rules.PRINT_THROUGH, f"You still owe {ticket.id} {owed}.", sums=tuple(d.why for d in debts))
