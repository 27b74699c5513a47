"""The broker's duties to an order that bear on every trade or cross: its source, its contingencies and its turn."""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.commands import Disclosure, Ground
from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.events import Ruling
from floorsim.engine.outcry import bounds
from floorsim.engine.outcry.complex import responses
from floorsim.engine.state.floor_state import FloorState
from floorsim.engine.terms import Licence
from floorsim.market.prices import dollars
from floorsim.market.tickets import Client, Ticket

PROFESSIONAL_ASSETS = 16_000_000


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
    professional = ticket.assets >= PROFESSIONAL_ASSETS if client is Client.COMPANY else client is not Client.PERSON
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
    last, low, high = floor.stock_of(ticket.series), ticket.stock_above, ticket.stock_below
    if ticket.on_stock and (last is None or last < (low or 0) or (high is not None and last > high)):
        price = "not known" if last is None else dollars(last)
        finding = f"{ticket.id} is good only with the {ticket.condition}."
        yield Ruling(rules.STOCK, f"{finding} Its last price in the primary market is {price}.")


def workable(floor: FloorState, ticket: Ticket) -> bool:
    """Whether the broker may accept the ticket, and any condition on the stock is met."""
    return not (objections(floor, ticket) or (ticket.on_stock and any(stock_faults(floor, ticket))))


def size_in_view(floor: FloorState, ticket: Ticket) -> int:
    """The contracts within the ticket's limit: on the screens, in the crowd and in the broker's opposite tickets."""
    facing = sum(size for price, size in floor.facing(ticket) if ticket.accepts(price))
    if ticket.legs:
        legged = responses.legging(floor, ticket)
        facing = sum(voice.left for voice in responses.tradable_nets(floor, ticket))
        facing += legged.size if legged and ticket.accepts(legged.price) else 0
    opposite = (other for other in floor.working(ticket.broker) if other.opposes(ticket))
    meeting = (other for other in opposite if other.limit is None or ticket.accepts(other.limit))
    return facing + sum(map(floor.balance, meeting))


def request_faults(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in trading without asking the crowd and letting it finish. It needs a crowd to ask."""
    if (floor.crowd or len(floor.brokers) > 1) and not floor.heard(ticket):
        yield from bounds.asked_and_waited(floor.request_of(ticket))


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
        finding = f"The crowd quoted {quoted}, which is {dollars(width)} wide."
        yield Ruling(rules.TOO_WIDE, f"{finding} The most is {dollars(WIDEST_QUOTE)}.")
