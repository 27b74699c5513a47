"""The broker's duties to an order: whether he may take it, its contingencies, and representing it."""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.commands import Book, Disclosure, Ground
from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.events import Ruling
from floorsim.engine.outcry import bounds
from floorsim.engine.outcry.complex import responses
from floorsim.engine.state import FloorState
from floorsim.engine.terms import Licence
from floorsim.market.orders import OrderType
from floorsim.market.prices import dollars, market_text
from floorsim.market.tickets import Client, Ticket

PROFESSIONAL_ASSETS = 16_000_000
# The terms with which a ticket that has one may go to the book.
_BOOKED_AS = {
    OrderType.AON: (OrderType.AON, OrderType.FOK),
    OrderType.FOK: (OrderType.FOK,),
    OrderType.IOC: (OrderType.IOC, OrderType.FOK),
}


def objections(floor: FloorState, ticket: Ticket) -> dict[Ground, Ruling]:
    """The grounds on which the broker may not accept the order at all, each with its ruling."""
    found = {}
    if ticket.client is not Client.ATP_HOLDER:
        allowed, ruling = judge_source(floor, ticket)
        if not allowed:
            found[Ground.SOURCE] = ruling
    if ticket.choose:
        found[Ground.DISCRETION] = Ruling(rules.DISCRETION, f"{ticket.id} leaves the {ticket.choose} to you.")
    return found


def judge_source(floor: FloorState, ticket: Ticket) -> tuple[bool, Ruling]:
    """Whether the broker may take an order from this client, and why."""
    client, licence = ticket.client, floor.terms.licence
    professional = client is not Client.PERSON and (
        client is not Client.COMPANY or ticket.assets >= PROFESSIONAL_ASSETS
    )
    allowed = client is Client.ATP_HOLDER or licence is Licence.PUBLIC or (licence is Licence.LIMITED and professional)
    why = f"You {licence.label}."
    if licence is Licence.LIMITED and client is Client.COMPANY:
        why += f" Its ${ticket.assets:,} is {'at least' if professional else 'under'} ${PROFESSIONAL_ASSETS:,}."
    if licence is Licence.LIMITED and client is Client.PERSON:
        why += " A natural person is never a Professional Customer."
    elif licence is Licence.LIMITED and client is not Client.ATP_HOLDER:
        why += f" It is {'a' if professional else 'no'} Professional Customer."
    return allowed, Ruling(rules.SOURCE, f"{ticket.id} comes straight from {client.label}. {why}")


def stock_faults(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in trading a ticket while the stock's last price does not meet its condition."""
    stock_price, low, high = floor.stock, ticket.stock_above, ticket.stock_below
    if ticket.on_stock and (
        stock_price is None or stock_price < (low or 0) or (high is not None and stock_price > high)
    ):
        price = "not known" if stock_price is None else dollars(stock_price)
        finding = f"{ticket.id} is good only with the {ticket.condition}."
        yield Ruling(rules.STOCK, f"{finding} Its last price in the primary market is {price}.")


def workable(floor: FloorState, ticket: Ticket) -> bool:
    """Whether the broker may accept the ticket, and any condition on the stock is met."""
    return not (objections(floor, ticket) or (ticket.on_stock and any(stock_faults(floor, ticket))))


def bookable(floor: FloorState, ticket: Ticket) -> bool:
    """Whether the ticket may rest in the book."""
    return not (ticket.legs or ticket.on_stock or exposed_twin(floor, ticket))


def exposed_twin(floor: FloorState, ticket: Ticket) -> Ticket | None:
    """The ticket's one-cancels-the-other twin, if it is in the book or on the screen on the same side."""
    for twin in floor.twins(ticket):
        on_screen = floor.on_screen(twin) and floor.balance(twin)
        if twin.same_side(ticket) and (floor.in_book(twin) or on_screen):
            return twin
    return None


def marketable(floor: FloorState, ticket: Ticket) -> bool:
    if ticket.limit is None:
        return True
    price = floor.best_facing(ticket)
    return price is not None and ticket.accepts(price) and not ticket.all_or_none and not ticket.legs


def size_in_view(floor: FloorState, ticket: Ticket) -> int:
    """The contracts within the ticket's limit: on the screens, in the crowd and in the broker's opposite tickets."""
    facing = sum(size for price, size in floor.facing(ticket) if ticket.accepts(price))
    if ticket.legs:
        legged = responses.legging(floor, ticket)
        facing = sum(voice.left for voice in responses.tradable_nets(floor, ticket))
        facing += legged.size if legged and ticket.accepts(legged.price) else 0
    opposite = (other for other in floor.working(ticket.broker) if other.opposes(ticket))
    return facing + sum(
        floor.balance(other) for other in opposite if other.limit is None or ticket.accepts(other.limit)
    )


def showing_faults(floor: FloorState, ticket: Ticket, *, screen: bool) -> Iterator[Ruling]:
    """The duties that the broker breaks by bidding or offering for a ticket."""
    yield from objections(floor, ticket).values()
    yield from _neglected(floor, ticket)
    if screen and ticket.type:
        yield Ruling(rules.NOT_DISSEMINATED, f"{ticket.id} is {ticket.type.label}, and you put it on the screen.")


def request_faults(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in trading without asking the crowd and letting it finish. It needs a crowd to ask."""
    if (floor.crowd or len(floor.brokers) > 1) and not floor.heard(ticket):
        yield from bounds.asked_and_waited(floor.request_of(ticket))


def contras(floor: FloorState, ticket: Ticket) -> list[Ticket]:
    """The broker's opposite tickets, except those that were cancelled or wholly traded with others."""
    crossed = {fill.party for fill in floor.fills_of(ticket)}
    return [
        other
        for other in floor.broker_of(ticket).tickets.values()
        if other.opposes(ticket) and (floor.balance(other) or floor.in_book(other) or other.id in crossed)
    ]


def false_disclosure(floor: FloorState, ticket: Ticket, kind: Disclosure) -> Iterator[Ruling]:
    """The breach, if any, in an untrue disclosure. Either ticket of a facilitation or solicited pair may be named."""
    opposite = contras(floor, ticket)
    facilitation = any(other.facilitates(ticket) or ticket.facilitates(other) for other in opposite)
    if kind is Disclosure.CUSTOMER and not ticket.is_customer:
        why = f"it is a {ticket.account.label} order"
    elif kind is Disclosure.FACILITATION and not facilitation:
        why = "you do not hold a Customer's order and the opposite firm order of the same ATP Holder"
    elif kind is Disclosure.SOLICITED and not any(each.solicited for each in (ticket, *opposite)):
        why = "neither it nor a ticket opposite it is marked solicited"
    else:
        return
    yield Ruling(rules.FALSE_DISCLOSURE, f"You announced {ticket.id} as a {kind} order, and {why}.")


def customers_passed(floor: FloorState, ticket: Ticket, price: int) -> list[Ticket]:
    """The broker's Customer tickets, on the same side, that would take the price given to a dealer's ticket."""
    if ticket.is_customer:
        return []
    return [
        other
        for other in floor.working(ticket.broker)
        if other.is_customer and other.same_side(ticket) and other.accepts(price)
        if not other.all_or_none and workable(floor, other)
    ]


def own_customer_first(floor: FloorState, ticket: Ticket, price: int, *, crossing: bool = False) -> Iterator[Ruling]:
    """The breach, if any, in filling a dealer's ticket ahead of the same broker's Customer.

    In a cross, a Customer whose order has been shown ranks at the shown price, and not at its limit.
    """
    for customer in customers_passed(floor, ticket, price):
        shown = floor.voice_of(customer)
        if not (crossing and shown and ticket.side.prefers(shown.price, price)):
            finding = f"You hold {floor.balance(customer)} of {customer.id}, a Customer who would {ticket.side} at"
            yield Ruling(rules.OWN_CUSTOMER, f"{finding} {ticket.priced(price)}, and {ticket.id} was filled first.")
            return


def is_contra(floor: FloorState, ticket: Ticket) -> bool:
    """Whether a ticket is held only to take the other side of another: a facilitating firm's, or a solicited one."""
    others = floor.broker_of(ticket).tickets.values()
    if ticket.solicited and not ticket.is_customer:
        return any(other.opposes(ticket) and not other.solicited for other in others)
    return any(ticket.facilitates(other) or (ticket.at_risk and ticket.from_holder_of(other)) for other in others)


def execution_faults(
    floor: FloorState, ticket: Ticket, price: int, *, aloud: bool, crossing: bool = False
) -> Iterator[Ruling]:
    """The duties that the broker breaks by a trade or a cross. `aloud` is true for a trade with the crowd."""
    yield from objections(floor, ticket).values()
    yield from stock_faults(floor, ticket)
    yield from own_customer_first(floor, ticket, price, crossing=crossing)
    if aloud:
        yield from unvocalised(floor, ticket)
    if ticket.all_or_none and not floor.filled(ticket) and (there := size_in_view(floor, ticket)) < ticket.size:
        finding = f"{ticket.id} is {ticket.contingency} for {ticket.size}, and only {there} are there within its limit."
        yield Ruling(rules.ALL_OR_NONE, finding)


def unvocalised(
    floor: FloorState, ticket: Ticket, *, once_shown: bool = False, stock: bool = False
) -> Iterator[Ruling]:
    """The breach, if any, in not telling the crowd a ticket's contingency in time.

    AON, FOK and IOC must always be spoken. With `stock`, for a cross that discloses all terms, so must a condition on
    the stock. With `once_shown`, there is no duty until the ticket has been bid or offered.
    """
    request = floor.request_of(ticket)
    disclosed_at = request.disclosures.get((ticket.id, Disclosure.TERMS))
    shown = floor.voice_of(ticket)
    if not (ticket.type or (stock and ticket.on_stock)) or (once_shown and not shown):
        return
    if disclosed_at is None:
        yield Ruling(rules.VOCALISE, f"The crowd never heard {ticket.id}'s contingency: {ticket.contingency}.")
    elif shown and shown.made < request.waited_at < disclosed_at:
        yield Ruling(rules.VOCALISE, f"You gave {ticket.id}'s contingency only after the crowd had answered its price.")


def too_wide(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in acting on a quote that is too wide without bringing in the Trading Official."""
    request = floor.request_of(ticket)
    quoted = request.quoted
    if request.official or ticket.legs or not quoted or quoted.bid is None or quoted.offer is None:
        return
    if (width := quoted.offer - quoted.bid) > WIDEST_QUOTE:
        finding = f"The crowd quoted {market_text(quoted.bid, quoted.offer)}, which is {dollars(width)} wide."
        yield Ruling(rules.TOO_WIDE, f"{finding} The most is {dollars(WIDEST_QUOTE)}.")


def booking_faults(floor: FloorState, ticket: Ticket, entry: Book) -> Iterator[Ruling]:
    """The duties that the broker breaks by sending a ticket to the electronic market."""
    yield from objections(floor, ticket).values()
    yield from _neglected(floor, ticket)
    yield from unvocalised(floor, ticket, once_shown=True)
    if ticket.type and entry.type not in _BOOKED_AS[ticket.type]:
        finding = f"{ticket.id} is {ticket.type.label}, and you booked it without that term."
        yield Ruling(rules.NOT_DISSEMINATED if entry.type is None else rules.ALL_OR_NONE, finding)
    elif ticket.all_or_none and entry.size and entry.size < floor.balance(ticket):
        yield Ruling(rules.ALL_OR_NONE, f"{ticket.id} is all or none, and you booked only {entry.size} of it.")
    if entry.type in (OrderType.IOC, OrderType.FOK, OrderType.NOW):
        yield from stock_faults(floor, ticket)
    elif ticket.on_stock:
        yield Ruling(rules.STOCK, f"The book cannot watch the stock for {ticket.id} ({ticket.contingency}). You must.")


def leaving_faults(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The duties to a ticket that the broker breaks by stopping now."""
    balance, filled = floor.balance(ticket), floor.filled(ticket)
    if floor.on_screen(ticket):
        yield Ruling(rules.LEFT_BEHIND, f"Your {ticket.side.noun} for {ticket.id} is still on the screen.")
    if ticket.all_or_none and 0 < filled < ticket.size:
        yield Ruling(rules.ALL_OR_NONE, f"{ticket.id} is all or none, and has {filled} of its {ticket.size}.")
    if balance:
        yield from unvocalised(floor, ticket, once_shown=True)
    broker = floor.broker_of(ticket)
    leaves_the_post = broker.called_away or ticket.id in broker.arrived  # otherwise, stopping only ends the drill
    if leaves_the_post and balance > ticket.size_discretion and _urgent(floor, ticket):
        yield Ruling(rules.CONTINUOUS, f"You left the post holding {balance} of {ticket.id}, which is marketable.")


def _urgent(floor: FloorState, ticket: Ticket) -> bool:
    return workable(floor, ticket) and marketable(floor, ticket) and not is_contra(floor, ticket)


def _neglected(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breaches in working a ticket that can wait, while the crowd has not heard of a marketable one."""
    for other in floor.working(ticket.broker):
        unheard = other.series != ticket.series and not (floor.request_of(other).asked or floor.filled(other))
        if unheard and _urgent(floor, other) and not marketable(floor, ticket):
            finding = f"{other.id} is marketable and the crowd has not heard of it. {ticket.id} can wait."
            yield Ruling(rules.PROMPT, finding)
