"""The broker's duties to an order: whether he may take it, its contingencies, and representing it."""

from collections.abc import Iterator

from floorsim.engine import responses, rules
from floorsim.engine.commands import Book, Disclosure, Ground
from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.events import Ruling
from floorsim.engine.state import FloorState
from floorsim.engine.terms import Licence
from floorsim.market.orders import OrderType
from floorsim.market.prices import dollars, market_text
from floorsim.market.tickets import Client, Ticket

PROFESSIONAL_ASSETS = 16_000_000
WHOLE = (OrderType.AON, OrderType.FOK)
IMMEDIATE = (OrderType.IOC, OrderType.FOK)


def objections(floor: FloorState, ticket: Ticket) -> dict[Ground, Ruling]:
    """Why the broker may not accept the order at all."""
    found = {}
    if ticket.client is not Client.ATP_HOLDER and not (source := origin(floor, ticket))[0]:
        found[Ground.SOURCE] = source[1]
    if ticket.choose:
        found[Ground.DISCRETION] = Ruling(rules.DISCRETION, f"{ticket.id} leaves the {ticket.choose} to you.")
    return found


def origin(floor: FloorState, ticket: Ticket) -> tuple[bool, Ruling]:
    """Whether the broker may take an order from this client, and why."""
    client, licence = ticket.client, floor.terms.licence
    professional = client is not Client.PERSON and (
        client is not Client.COMPANY or ticket.assets >= PROFESSIONAL_ASSETS
    )
    allowed = client is Client.ATP_HOLDER or licence is Licence.PUBLIC or (licence is Licence.LIMITED and professional)
    why = f"You {licence.label}."
    if licence is Licence.LIMITED and client is Client.COMPANY:
        why += f" Its ${ticket.assets:,} is {'at least' if professional else 'under'} ${PROFESSIONAL_ASSETS:,}."
    if licence is Licence.LIMITED and client is not Client.ATP_HOLDER:
        why += " A natural person is never a" if client is Client.PERSON else f" It is {'a' if professional else 'no'}"
        why += " Professional Customer."
    return allowed, Ruling(rules.SOURCE, f"{ticket.id} comes straight from {client.label}. {why}")


def unmet(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """A condition on the stock that its last price does not satisfy."""
    last, low, high = floor.stock, ticket.stock_above, ticket.stock_below
    if ticket.on_stock and (last is None or last < (low or 0) or (high is not None and last > high)):
        price = "not known" if last is None else dollars(last)
        finding = f"{ticket.id} is good only with the {ticket.condition}."
        yield Ruling(rules.STOCK, f"{finding} Its last price in the primary market is {price}.")


def workable(floor: FloorState, ticket: Ticket) -> bool:
    return not (objections(floor, ticket) or any(unmet(floor, ticket)))


def marketable(floor: FloorState, ticket: Ticket) -> bool:
    if ticket.limit is None:
        return True
    price = floor.best_facing(ticket)
    return price is not None and ticket.accepts(price) and ticket.type not in WHOLE and not ticket.legs


def in_view(floor: FloorState, ticket: Ticket) -> int:
    """The contracts within the ticket's limit on the screens, in the crowd and in the broker's other hand."""
    facing = sum(size for price, size in floor.facing(ticket) if ticket.accepts(price))
    if ticket.legs:
        legged = responses.legging(floor, ticket)
        facing = sum(voice.left for voice in responses.tradable(floor, ticket))
        facing += legged.size if legged and ticket.accepts(legged.price) else 0
    opposite = (other for other in floor.working() if other.opposes(ticket))
    return facing + sum(
        floor.balance(other) for other in opposite if other.limit is None or ticket.accepts(other.limit)
    )


def showing(floor: FloorState, ticket: Ticket, *, screen: bool) -> Iterator[Ruling]:
    yield from objections(floor, ticket).values()
    yield from _neglected(floor, ticket)
    if screen and ticket.type:
        yield Ruling(rules.NOT_DISSEMINATED, f"{ticket.id} is {ticket.type.label}, and you put it on the screen.")


def executing(floor: FloorState, ticket: Ticket, *, aloud: bool) -> Iterator[Ruling]:
    """A trade or a cross; `aloud` is a trade with the crowd."""
    yield from objections(floor, ticket).values()
    yield from unmet(floor, ticket)
    yield from unvocalised(floor, ticket) if aloud else ()
    if ticket.type in WHOLE and not floor.filled(ticket) and (there := in_view(floor, ticket)) < ticket.size:
        finding = f"{ticket.id} is {ticket.contingency} for {ticket.size}, and only {there} are there within its limit."
        yield Ruling(rules.ALL_OR_NONE, finding)


def unvocalised(
    floor: FloorState, ticket: Ticket, *, once_shown: bool = False, stock: bool = False
) -> Iterator[Ruling]:
    """AON, FOK and IOC are always spoken. With `stock`, for a cross that discloses all terms, so is any condition."""
    pit = floor.pit_of(ticket)
    said, showing = pit.disclosures.get((ticket.id, Disclosure.TERMS)), pit.showings.get(ticket.id)
    if not (ticket.type or (stock and ticket.on_stock)) or (once_shown and not showing):
        return
    if said is None:
        yield Ruling(rules.VOCALISE, f"The crowd never heard {ticket.id}'s contingency: {ticket.contingency}.")
    elif showing and showing.exposures[0].at < pit.waited_at < said:
        yield Ruling(rules.VOCALISE, f"You gave {ticket.id}'s contingency only after the crowd had answered its price.")


def too_wide(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    pit = floor.pit_of(ticket)
    if pit.official or ticket.legs or not pit.quoted or pit.quoted.bid is None or pit.quoted.offer is None:
        return
    if (width := pit.quoted.offer - pit.quoted.bid) > WIDEST_QUOTE:
        finding = f"The crowd quoted {market_text(pit.quoted.bid, pit.quoted.offer)}, which is {dollars(width)} wide."
        yield Ruling(rules.TOO_WIDE, f"{finding} The most is {dollars(WIDEST_QUOTE)}.")


def booking(floor: FloorState, ticket: Ticket, entry: Book) -> Iterator[Ruling]:
    yield from objections(floor, ticket).values()
    yield from _neglected(floor, ticket)
    yield from unvocalised(floor, ticket, once_shown=True)
    kept = {OrderType.AON: WHOLE, OrderType.FOK: (OrderType.FOK,), OrderType.IOC: IMMEDIATE}
    if ticket.type and entry.type not in kept[ticket.type]:
        finding = f"{ticket.id} is {ticket.type.label}, and you booked it without that term."
        yield Ruling(rules.NOT_DISSEMINATED if entry.type is None else rules.ALL_OR_NONE, finding)
    elif ticket.type in WHOLE and entry.size and entry.size < floor.balance(ticket):
        yield Ruling(rules.ALL_OR_NONE, f"{ticket.id} is all or none, and you booked only {entry.size} of it.")
    if entry.type in (*IMMEDIATE, OrderType.NOW):
        yield from unmet(floor, ticket)
    elif ticket.on_stock:
        yield Ruling(rules.STOCK, f"The book cannot watch the stock for {ticket.id} ({ticket.contingency}). You must.")


def leaving(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """What the broker breaks by stopping now."""
    balance, filled = floor.balance(ticket), floor.filled(ticket)
    if floor.on_screen(ticket):
        yield Ruling(rules.LEFT_BEHIND, f"Your {ticket.side.noun} for {ticket.id} is still on the screen.")
    if ticket.type in WHOLE and 0 < filled < ticket.size:
        yield Ruling(rules.ALL_OR_NONE, f"{ticket.id} is all or none, and has {filled} of its {ticket.size}.")
    yield from unvocalised(floor, ticket, once_shown=True) if balance else ()
    watched = floor.called_away or ticket.id in floor.arrived  # otherwise to stop is only to end the drill
    if watched and balance and ticket.is_customer and workable(floor, ticket) and marketable(floor, ticket):
        yield Ruling(rules.CONTINUOUS, f"You left the post holding {balance} of {ticket.id}, which is marketable.")


def _neglected(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """Marketable orders that have reached the broker and not the crowd, while he works one that can wait."""
    for other in (floor.tickets[name] for name in floor.arrived):
        waiting = floor.balance(other) and other.is_customer and other.series != ticket.series
        silent = not (floor.pit_of(other).asked or floor.filled(other))
        if waiting and silent and workable(floor, other) and marketable(floor, other) and not marketable(floor, ticket):
            finding = f"{other.id} is marketable and the crowd has not heard of it. {ticket.id} can wait."
            yield Ruling(rules.PROMPT, finding)
