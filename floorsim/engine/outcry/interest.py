"""Gathers from the floor what competes for a ticket at a price."""

from collections import Counter
from math import inf

from msgspec import structs

from floorsim.engine.commands import Disclosure
from floorsim.engine.division import in_turn
from floorsim.engine.events import Rank
from floorsim.engine.outcry import queue
from floorsim.engine.outcry.auction import Role, Voice
from floorsim.engine.outcry.shares import FACILITATION_MINIMUM, Allocation, Claim, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.tickets import Ticket


def interests(floor: FloorState, ticket: Ticket, price: int, contra: Ticket | None = None) -> list[Interest]:
    """The interest under each reading that is accepted, the plainest first.

    Some matters are unsettled, so both answers to each are lawful: whether contracts traded elsewhere since
    the ticket began at this price still count in the base of the 40%; whether another broker's Customer
    comes before the firm's 40% when he spoke behind someone else; and whether the Specialist has a guarantee in
    a complex order.

    The broker's other Customers compete as another broker's would, all but `contra`, which is to be crossed.
    """
    had: Counter[str] = Counter()
    book_customers = firm_had = others_had = gone = 0
    started = solicited = False
    for fill in floor.fills_of(ticket):
        started |= fill.price == price
        if fill.price != price:
            gone += fill.size if started else 0
        elif fill.rank is Rank.BOOK_CUSTOMER:
            book_customers += fill.size
        elif fill.rank is Rank.CROWD:
            had[fill.party] += fill.size
        elif fill.rank is not None:
            others_had += fill.size
        elif (crossed := floor.broker_of(ticket).tickets[fill.party]).solicited or crossed.facilitates(ticket):
            firm_had += fill.size
            solicited = not crossed.facilitates(ticket)
        elif crossed.is_customer:
            gone += fill.size
        else:
            others_had += fill.size
    quantity = floor.balance(ticket) + book_customers + had.total() + firm_had + others_had
    book_customers += shown_size(floor.series_of(ticket).book.customers(ticket.side.other, price))

    facilitated = (ticket.id, Disclosure.FACILITATION) in floor.request_of(ticket).disclosures
    forty = _improves(floor, ticket, price) if solicited else facilitated and ticket.size >= FACILITATION_MINIMUM
    room = quantity - book_customers - firm_had - others_had
    found = [
        Interest(
            ticket.id, price, ticket.size, quantity, book_customers, claims, firm_had, others_had, 0, forty, solicited
        )
        for claims in _claims(floor, ticket, _voices(floor, ticket, price, had, contra), price, had, room)
    ]
    if ticket.legs and any(claim.specialist for claim in found[0].claims):
        plain = [tuple(structs.replace(claim, specialist=False) for claim in each.claims) for each in found]
        found = [structs.replace(found[0], claims=claims) for claims in plain] + found
    if ticket.legs:
        found = [structs.replace(interest, net=ticket.priced(price)) for interest in found]
    if gone:
        found += [structs.replace(interest, quantity=quantity + gone, gone=gone) for interest in found]
    return found


def has_guarantee(floor: FloorState, ticket: Ticket, member: str) -> bool:
    """Whether a member is the Specialist, and quoted on a call for the ticket's market.

    Once the crowd has quoted and the ticket's price is shown, a later call does not change the shares at that price.
    """
    if floor.crowd.get(member) is not Role.SPECIALIST:
        return False
    keys = (floor.key(ticket.series), *(leg.series for leg in ticket.legs))
    voice = floor.voice_of(ticket)
    shown_at = next((each.at for each in voice.exposures if each.quoted), inf) if voice else inf
    return any(floor.broker_of(ticket).request(key).answered.get(member, inf) < shown_at for key in keys)


def _voices(floor: FloorState, ticket: Ticket, price: int, had: Counter[str], contra: Ticket | None) -> list[Voice]:
    """Those who face the ticket at a price, and those who have been filled there."""
    theirs = [
        voice
        for voice in floor.auction_of(ticket).voices.values()
        if voice.side is not ticket.side and voice.broker != ticket.broker and not voice.whole
        if voice.left or had[voice.party]
    ]
    own = queue.own_customers(floor, ticket, ticket.side.other, apart=contra)
    return [voice for voice in (*theirs, *own) if voice.price == price]


def _claims(
    floor: FloorState, ticket: Ticket, facing: list[Voice], price: int, had: Counter[str], room: int
) -> list[tuple[Claim, ...]]:
    """A member who has traded keeps his standing for those contracts, whatever he has said since."""
    voices = {voice.party: voice for voice in facing}
    filled = [(fill.voice, fill.size) for fill in floor.fills_of(ticket) if fill.voice and fill.voice.price == price]
    for voice, _ in filled:
        voices.setdefault(voice.party, structs.replace(voice, left=0, surplus=0))
    legged = [Claim(member, size, size) for member, size in had.items() if member not in voices]
    spoken = sorted(voices.values(), key=lambda voice: voice.place)
    unclaimed = room - had.total() - sum(voice.left - voice.surplus for voice in spoken)
    extra = in_turn(max(unclaimed, 0), {voice.party: voice.surplus for voice in spoken})
    heard = (*spoken, *(voice for voice, _ in filled))
    first_dealer = min((voice.place for voice in heard if not voice.customer), default=inf)
    reaches = [first_dealer, inf] if any(x.customer and x.place > first_dealer for x in heard) else [first_dealer]

    def claim(voice: Voice, reach: float) -> Claim:
        name = voice.party
        return Claim(
            name,
            had[name] + voice.left - voice.surplus + extra[name],
            had[name],
            voice.manner,
            has_guarantee(floor, ticket, name),
            voice.customer and voice.place < reach,
            sum(size for was, size in filled if was.party == name and was.customer and was.place < reach),
        )

    return [(*legged, *(claim(voice, reach) for voice in spoken)) for reach in reaches]


def as_it_stands(floor: FloorState, interest: Interest) -> Allocation:
    """The shares if the firm crosses no more than it has."""
    return allocate(interest, interest.firm_had, floor.reading, facilitating=interest.firm_had > 0)


def claimed_by(floor: FloorState, interest: Interest, contra: Ticket, *, solicited: bool) -> Interest:
    """The interest as it is for a facilitating firm or a solicited party, on the reading that is kindest to it."""
    order = floor.broker_of(contra).tickets[interest.ticket]
    if solicited:
        priced = _improves(floor, order, interest.price) or at_customers_quote(floor, order, interest.price)
        forty = priced and contra.size >= FACILITATION_MINIMUM
    else:
        forty = order.size >= FACILITATION_MINIMUM
    return structs.replace(interest, guarantees_firm=forty, solicited=solicited)


def with_firm_forty(floor: FloorState, ticket: Ticket, interest: Interest) -> Allocation | None:
    """The shares if a firm or a solicited order in hand takes the rest of its 40%; None if there is none to take."""
    claims = {
        other: claim
        for other in floor.working(ticket.broker)
        if other.opposes(ticket) and other.accepts(interest.price)
        for solicited, fits in ((True, other.solicited), (False, other.facilitates(ticket)))
        if fits and (claim := claimed_by(floor, interest, other, solicited=solicited)).guarantees_firm
    }
    if not claims:
        return None
    interest = next(iter(claims.values()))
    forty = allocate(interest, 0, floor.reading, facilitating=True).forty
    firm = min(forty, interest.firm_had + sum(map(floor.balance, claims)))
    return allocate(interest, firm, floor.reading, facilitating=True) if firm > interest.firm_had else None


def at_customers_quote(floor: FloorState, order: Ticket, price: int) -> bool:
    """Whether a solicited party goes right across the quoted market, to the price on the Customer's own side."""
    return order.is_customer and any(market.price(order.side) == price for market in floor.quoted_to(order, price))


def _improves(floor: FloorState, order: Ticket, price: int) -> bool:
    """Whether a solicited party improves the quoted market for a Customer."""
    return order.is_customer and any(market.inside(price) for market in floor.quoted_to(order, price))
