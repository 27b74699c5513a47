"""Gathers from the floor what competes for a ticket at a price."""

from collections import Counter
from math import inf

from msgspec import structs

from floorsim.engine.commands import Disclosure
from floorsim.engine.division import in_turn
from floorsim.engine.events import Rank
from floorsim.engine.pit import Role, Voice
from floorsim.engine.shares import FACILITATION_MINIMUM, Allocation, Claim, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.tickets import Ticket


def interests(floor: FloorState, ticket: Ticket, price: int) -> list[Interest]:
    """The interest under each reading that is accepted, the plainest first.

    Some matters are unsettled, so both answers to each are lawful: whether contracts traded elsewhere since
    the ticket began at this price still count in the base of the 40%; whether another broker's Customer
    comes before the firm's 40% when he spoke behind someone else; and whether the Specialist has a guarantee in
    a complex order.
    """
    had: Counter[str] = Counter()
    book_customers = firm_had = others_had = gone = 0
    started = solicited = False
    for fill in floor.fills[ticket.id]:
        started |= fill.price == price
        if fill.price != price:
            gone += fill.size if started else 0
        elif fill.rank is Rank.BOOK_CUSTOMER:
            book_customers += fill.size
        elif fill.rank is Rank.CROWD:
            had[fill.party] += fill.size
        elif fill.rank is not None:
            others_had += fill.size
        elif (contra := floor.tickets[fill.party]).solicited or contra.facilitates(ticket):
            firm_had += fill.size
            solicited = not contra.facilitates(ticket)
        elif contra.is_customer:
            gone += fill.size
        else:
            others_had += fill.size
    quantity = floor.balance(ticket) + book_customers + had.total() + firm_had + others_had
    book_customers += shown_size(floor.series_of(ticket).book.customers(ticket.side.other, price))

    facilitated = (ticket.id, Disclosure.FACILITATION) in floor.pit_of(ticket).disclosures
    forty = _improves(floor, ticket, price) if solicited else facilitated and ticket.size >= FACILITATION_MINIMUM
    found = [
        Interest(
            ticket.id, price, ticket.size, quantity, book_customers, claims, firm_had, others_had, 0, forty, solicited
        )
        for claims in _claims(floor, ticket, price, had, quantity - book_customers - firm_had - others_had)
    ]
    if ticket.legs and any(claim.specialist for claim in found[0].claims):
        plain = [tuple(structs.replace(claim, specialist=False) for claim in each.claims) for each in found]
        found = [structs.replace(found[0], claims=claims) for claims in plain] + found
    if gone:
        found += [structs.replace(interest, quantity=quantity + gone, gone=gone) for interest in found]
    return found


def _claims(floor: FloorState, ticket: Ticket, price: int, had: Counter[str], room: int) -> list[tuple[Claim, ...]]:
    """A member who has traded keeps his standing for those contracts, whatever he has said since."""
    voices = {
        voice.member: voice
        for voice in floor.pit_of(ticket).voices.values()
        if voice.side is not ticket.side and voice.price == price and (voice.left or had[voice.member])
    }
    filled = [(fill.voice, fill.size) for fill in floor.fills[ticket.id] if fill.voice and fill.voice.price == price]
    for voice, _ in filled:
        voices.setdefault(voice.member, structs.replace(voice, left=0, surplus=0))
    legged = [Claim(member, size, size) for member, size in had.items() if member not in voices]
    spoken = sorted(voices.values(), key=lambda voice: voice.place)
    unclaimed = room - had.total() - sum(voice.left - voice.surplus for voice in spoken)
    extra = in_turn(max(unclaimed, 0), {voice.member: voice.surplus for voice in spoken})
    heard = (*spoken, *(voice for voice, _ in filled))
    first_dealer = min((voice.place for voice in heard if not voice.customer), default=inf)
    reaches = [first_dealer, inf] if any(x.customer and x.place > first_dealer for x in heard) else [first_dealer]

    def claim(voice: Voice, reach: float) -> Claim:
        name = voice.member
        return Claim(
            name,
            had[name] + voice.left - voice.surplus + extra[name],
            had[name],
            voice.manner,
            floor.crowd[name] is Role.SPECIALIST,
            voice.customer and voice.place < reach,
            sum(size for was, size in filled if was.member == name and was.customer and was.place < reach),
        )

    return [(*legged, *(claim(voice, reach) for voice in spoken)) for reach in reaches]


def as_it_stands(floor: FloorState, interest: Interest) -> Allocation:
    """The shares if the firm crosses no more than it has."""
    return allocate(interest, interest.firm_had, floor.reading, facilitating=interest.firm_had > 0)


def claimed_by(floor: FloorState, interest: Interest, contra: Ticket, *, solicited: bool) -> Interest:
    """The interest as it is for a facilitating firm, or for a solicited party."""
    order = floor.tickets[interest.ticket]
    if solicited:
        forty = contra.size >= FACILITATION_MINIMUM and _improves(floor, order, interest.price)
    else:
        forty = order.size >= FACILITATION_MINIMUM
    return structs.replace(interest, guarantees_firm=forty, solicited=solicited)


def with_firm_forty(floor: FloorState, interest: Interest) -> Allocation | None:
    """The shares if a firm or a solicited order in hand takes the rest of its 40%; None if there is none to take."""
    ticket = floor.tickets[interest.ticket]
    claims = {
        other: claim
        for other in floor.working()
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


def _improves(floor: FloorState, order: Ticket, price: int) -> bool:
    """Whether a solicited party improves the quoted market for a Customer."""
    return order.is_customer and any(market.inside(price) for market in floor.pit_of(order).quoted_to(order.id, price))
