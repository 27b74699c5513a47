"""What a broker owes when the market trades through a limit order in his hand, and the error account that pays it."""

from collections.abc import Iterator

from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.arithmetic.division import in_turn
from floorsim.engine.commands import Trade, Where
from floorsim.engine.events import Rank, Ruling, Verdict
from floorsim.engine.outcry import bounds, queue, trading_duties
from floorsim.engine.state.broker_state import Debt
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


def record_debts(floor: FloorState, event: e.Execution | e.Auctioned | e.Printed) -> None:
    """Record what each broker owes his tickets after a print on this exchange."""
    if isinstance(event, e.Auctioned):
        price, size, opening = event.auction.price, event.auction.volume, True
    else:
        price, size = event.price, event.size
        opening = isinstance(event, e.Printed) and event.where is Where.OPENING
    if price is None or not _printed_here(event):
        return
    for broker in floor.brokers.values():
        left = size
        for ticket in floor.working(broker.name):
            limit = ticket.stated
            debts = broker.owed.get(ticket.id, ())
            if limit is None or ticket.series != event.series or not ticket.side.prefers(price, limit):
                continue
            held = floor.balance(ticket) - sum(debt.size for debt in debts)
            if (owed := min(left, held)) > 0 and _has_a_claim(floor, ticket, event):
                why = (
                    f"{left} {'opened' if opening else 'printed'} at {dollars(price)}, through {ticket.id}'s "
                    f"{dollars(limit)} limit. You owe the lesser of those and the {held} that you held: {owed}, "
                    f"at the {'opening price' if opening else 'limit'}."
                )
                broker.owed = broker.owed | {ticket.id: (*debts, Debt(price if opening else limit, owed, why))}
                left -= owed


def _printed_here(event: e.Execution | e.Auctioned | e.Printed) -> bool:
    """Whether an event is a print on this exchange. The opening counts once, as a whole, and not trade by trade."""
    if isinstance(event, e.Printed):
        return event.where is not Where.AWAY
    return not isinstance(event, e.Traded) or event.rank not in (Rank.AWAY, Rank.AUCTION, Rank.ERROR_ACCOUNT)


def _has_a_claim(floor: FloorState, ticket: Ticket, event: e.Execution | e.Auctioned | e.Printed) -> bool:
    """Whether a print through a ticket's limit leaves it owed. Only a plain Customer order in one series can be."""
    if not ticket.is_customer or ticket.legs or ticket.contingency or not trading_duties.workable(floor, ticket):
        return False
    if not isinstance(event, e.Execution):
        return True
    own_tickets = floor.broker_of(ticket).tickets
    same_side, other_side = (event.buyer, event.seller) if ticket.side is Side.BUY else (event.seller, event.buyer)
    if same_side in own_tickets:
        return not own_tickets[same_side].is_customer
    # An order that was in the queue at that price has missed nothing: others were ahead of it.
    voice = floor.voice_of(ticket)
    in_queue = voice is not None and ticket.side.within(event.price, voice.price)
    by_voice = isinstance(event, e.Crossed) or event.rank is Rank.CROWD
    if other_side in own_tickets:  # a dealer's ticket that could have met it went to the crowd
        return by_voice and not in_queue and not own_tickets[other_side].is_customer
    return not (by_voice and in_queue)


def pay_debts(floor: FloorState, ticket: Ticket, price: int, size: int) -> None:
    """Settle a ticket's debts with a fill from anyone. It pays those at its price or worse, the dearest first."""
    broker = floor.broker_of(ticket)
    remaining = []
    for debt in sorted(broker.owed[ticket.id], key=lambda debt: ticket.side.other.rank(debt.price)):
        paid = min(size, debt.size) if ticket.side.within(price, debt.price) else 0
        size -= paid
        if paid < debt.size:
            remaining.append(Debt(debt.price, debt.size - paid, debt.why))
    broker.owed = broker.owed | {ticket.id: tuple(remaining)}


def trim_debts(floor: FloorState, ticket: Ticket) -> None:
    """Trim the debts to an amended ticket: to what is left of it, and to the prices that it still accepts."""
    broker = floor.broker_of(ticket)
    debts = [debt for debt in broker.owed.get(ticket.id, ()) if ticket.accepts(debt.price)]
    sizes = in_turn(ticket.size - floor.filled(ticket), {str(n): debt.size for n, debt in enumerate(debts)})
    kept = (Debt(debt.price, size, debt.why) for debt, size in zip(debts, sizes.values(), strict=True) if size)
    broker.owed = broker.owed | {ticket.id: tuple(kept)}


def judge(floor: FloorState, ticket: Ticket, trade: Trade) -> Verdict:
    """Rule on a fill from the error account."""
    price = trade.price
    debts = floor.broker_of(ticket).owed.get(ticket.id, ())
    broken = [*bounds.tick(floor.ticks, price), *bounds.terms(floor, ticket, price, trade.size)]
    if not debts:
        at_limit = "" if ticket.limit is None else " A print at the limit is not through it."
        return [*broken, Ruling(rules.ERROR_ACCOUNT, f"You owe {ticket.id} nothing.{at_limit}")], None
    broken += bounds.asked_and_waited(floor.request_of(ticket))
    sums = tuple(debt.why for debt in debts)
    market = floor.best_facing(ticket)
    # Each debt is due at its own price or, if the market now has a better one, at that.
    due = [market if market is not None and ticket.side.prefers(market, debt.price) else debt.price for debt in debts]
    owed = sum(debt.size for debt, at in zip(debts, due, strict=True) if at == price)
    if not owed:
        better = "" if due[0] == debts[0].price else f"{dollars(due[0])} is available now, which is better. "
        finding = f"{better}{ticket.id} is owed {dollars(due[0])}, and you gave {dollars(price)}."
        broken.append(Ruling(rules.PRINT_THROUGH, finding, sums=sums))
    elif trade.size > owed:
        broken.append(Ruling(rules.ERROR_ACCOUNT, f"You owe {owed}, and you gave {trade.size}.", sums=sums))
    else:
        broken += _ahead_of_the_market(floor, ticket, trade, owed, sums)
    finding = f"You owe {owed} at {dollars(price)}, and you gave {trade.size}."
    return broken, None if broken else Ruling(rules.PRINT_THROUGH, finding, sums=sums)


def available(floor: FloorState, ticket: Ticket, price: int) -> int:
    """The contracts that the book and the crowd can give a ticket at a price."""
    series, side = floor.series_of(ticket), ticket.side.other
    voices = [] if queue.ahead_of_ticket(floor, ticket, price) else floor.takeable(series.key, side, ticket.broker)
    return shown_size(series.book.displayed(side, price)) + sum(each.left for each in voices if each.price == price)


def _ahead_of_the_market(
    floor: FloorState, ticket: Ticket, trade: Trade, owed: int, sums: tuple[str, ...]
) -> Iterator[Ruling]:
    """The breaches in using the error account for contracts that the book or the crowd could supply."""
    series = floor.series_of(ticket)
    side = ticket.side.other
    at = dollars(trade.price)
    in_market = available(floor, ticket, trade.price)
    if trade.size > (short := max(owed - in_market, 0)):
        finding = f"You owe {owed}, and the book and the crowd have {in_market} at {at}. That leaves {short} for the"
        yield Ruling(rules.ERROR_ACCOUNT, f"{finding} error account, and you gave {trade.size}.", sums=sums)
    yield from bounds.book_customers(series, side, trade.price)
    crowd = floor.takeable(series.key, side, ticket.broker) if in_market else []
    for voice in (*crowd, *queue.own_customers(floor, ticket, side)):
        if voice.customer and voice.price == trade.price:
            yield Ruling(
                rules.ERROR_ACCOUNT, f"{queue.voice_text(voice)}, for a Customer. That order trades first.", sums=sums
            )


def unpaid(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in stopping while a ticket is still owed for a print-through."""
    if debts := floor.broker_of(ticket).owed.get(ticket.id):
        owed = " and ".join(f"{debt.size} at {dollars(debt.price)}" for debt in debts)
        yield Ruling(rules.PRINT_THROUGH, f"You still owe {ticket.id} {owed}.", sums=tuple(each.why for each in debts))
