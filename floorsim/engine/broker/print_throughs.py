"""What a broker owes when the market trades through a limit order in his hand, and the error account that pays it."""

from collections.abc import Iterator

from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.broker import duties
from floorsim.engine.broker.state import Debt
from floorsim.engine.commands import Trade, Where
from floorsim.engine.division import in_turn
from floorsim.engine.events import Rank, Ruling, Verdict
from floorsim.engine.outcry import bounds, queue
from floorsim.engine.state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


def incur(floor: FloorState, event: e.Execution | e.Auctioned | e.Printed) -> None:
    """Note what each broker owes after a print on this exchange."""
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
            limit, debts = ticket.stated, broker.owed.get(ticket.id, ())
            if limit is None or ticket.series != event.series or not ticket.side.prefers(price, limit):
                continue
            free = floor.balance(ticket) - sum(debt.size for debt in debts)
            if (owed := min(left, free)) > 0 and _has_a_claim(floor, ticket, event):
                why = (
                    f"{left} {'opened' if opening else 'printed'} at {dollars(price)}, through {ticket.id}'s "
                    f"{dollars(limit)} limit. You owe the lesser of those and the {free} that you held: {owed}, "
                    f"at the {'opening price' if opening else 'limit'}."
                )
                broker.owed = broker.owed | {ticket.id: (*debts, Debt(price if opening else limit, owed, why))}
                left -= owed


def _printed_here(event: e.Execution | e.Auctioned | e.Printed) -> bool:
    """The opening counts once, as a whole, and not trade by trade."""
    if isinstance(event, e.Printed):
        return event.where is not Where.AWAY
    return not isinstance(event, e.Traded) or event.rank not in (Rank.AWAY, Rank.AUCTION, Rank.ERROR_ACCOUNT)


def _has_a_claim(floor: FloorState, ticket: Ticket, event: e.Execution | e.Auctioned | e.Printed) -> bool:
    """A complex order has no claim on prints, and an order with a contingency has no standing."""
    if not ticket.is_customer or ticket.legs or ticket.contingency or not duties.workable(floor, ticket):
        return False
    if not isinstance(event, e.Execution):
        return True
    his = floor.broker_of(ticket).tickets
    same_side, other_side = (event.buyer, event.seller) if ticket.side is Side.BUY else (event.seller, event.buyer)
    if same_side in his:
        return not his[same_side].is_customer
    # An order that was in the queue at that price has missed nothing: others were ahead of it.
    voice = floor.voice_of(ticket)
    in_queue = voice is not None and ticket.side.within(event.price, voice.price)
    by_voice = isinstance(event, e.Crossed) or event.rank is Rank.CROWD
    if other_side in his:  # a dealer's ticket that could have met it went to the crowd
        return by_voice and not in_queue and not his[other_side].is_customer
    return not (by_voice and in_queue)


def pay(floor: FloorState, ticket: Ticket, price: int, size: int) -> None:
    """A fill from anyone settles debts at that price or a worse one, the dearest first."""
    broker, left = floor.broker_of(ticket), []
    for debt in sorted(broker.owed[ticket.id], key=lambda debt: ticket.side.other.rank(debt.price)):
        paid = min(size, debt.size) if ticket.side.within(price, debt.price) else 0
        size -= paid
        if paid < debt.size:
            left.append(Debt(debt.price, debt.size - paid, debt.why))
    broker.owed = broker.owed | {ticket.id: tuple(left)}


def cap(floor: FloorState, ticket: Ticket) -> None:
    """Nobody is owed more than is left of his order, nor a price that it no longer accepts."""
    broker = floor.broker_of(ticket)
    debts = [debt for debt in broker.owed.get(ticket.id, ()) if ticket.accepts(debt.price)]
    sizes = in_turn(ticket.size - floor.filled(ticket), {str(n): debt.size for n, debt in enumerate(debts)})
    kept = (Debt(debt.price, size, debt.why) for debt, size in zip(debts, sizes.values(), strict=True) if size)
    broker.owed = broker.owed | {ticket.id: tuple(kept)}


def judge(floor: FloorState, ticket: Ticket, trade: Trade) -> Verdict:
    """A fill from the error account."""
    price, debts = trade.price, floor.broker_of(ticket).owed.get(ticket.id, ())
    broken = [*bounds.tick(floor.ticks, price), *bounds.terms(floor, ticket, price, trade.size)]
    if not debts:
        at_limit = " A print at the limit is not through it." * (ticket.limit is not None)
        return [*broken, Ruling(rules.ERROR_ACCOUNT, f"You owe {ticket.id} nothing.{at_limit}")], None
    broken += bounds.asked_and_waited(floor.request_of(ticket))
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
    else:
        broken += _ahead_of_the_market(floor, ticket, trade, owed, sums)
    finding = f"You owe {owed} at {dollars(price)}, and you gave {trade.size}."
    return broken, None if broken else Ruling(rules.PRINT_THROUGH, finding, sums=sums)


def supply(floor: FloorState, ticket: Ticket, price: int) -> int:
    """What the book and the crowd can give a ticket at a price."""
    series, side = floor.series_of(ticket), ticket.side.other
    voices = [] if queue.ahead_of_ticket(floor, ticket, price) else floor.takeable(series.key, side, ticket.broker)
    return shown_size(series.book.displayed(side, price)) + sum(x.left for x in voices if x.price == price)


def _ahead_of_the_market(
    floor: FloorState, ticket: Ticket, trade: Trade, owed: int, sums: tuple[str, ...]
) -> Iterator[Ruling]:
    series, side, at = floor.series_of(ticket), ticket.side.other, dollars(trade.price)
    there = supply(floor, ticket, trade.price)
    if trade.size > (short := max(owed - there, 0)):
        finding = f"You owe {owed}, and the book and the crowd have {there} at {at}. That leaves {short} for the"
        yield Ruling(rules.ERROR_ACCOUNT, f"{finding} error account, and you gave {trade.size}.", sums=sums)
    yield from bounds.book_customers(series, side, trade.price)
    crowd = floor.takeable(series.key, side, ticket.broker) if there else []
    for voice in (*crowd, *queue.own_customers(floor, ticket, side)):
        if voice.customer and voice.price == trade.price:
            yield Ruling(rules.ERROR_ACCOUNT, f"{queue.standing(voice)}, for a Customer. He trades first.", sums=sums)


def unpaid(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    if debts := floor.broker_of(ticket).owed.get(ticket.id):
        owed = " and ".join(f"{debt.size} at {dollars(debt.price)}" for debt in debts)
        yield Ruling(rules.PRINT_THROUGH, f"You still owe {ticket.id} {owed}.", sums=tuple(d.why for d in debts))
