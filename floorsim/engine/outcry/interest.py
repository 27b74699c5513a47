"""Gathers from the floor what competes for a ticket at a price."""

from collections import Counter
from math import inf

from msgspec import structs

from floorsim.engine.arithmetic.division import in_turn
from floorsim.engine.arithmetic.shares import FACILITATION_MINIMUM, Allocation, Claim, Interest, allocate
from floorsim.engine.commands import Disclosure
from floorsim.engine.events import Rank
from floorsim.engine.outcry import queue
from floorsim.engine.state.auction import Role, Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.tickets import Ticket


def interests(floor: FloorState, ticket: Ticket, price: int, contra: Ticket | None = None) -> list[Interest]:
    """What competes for a ticket at a price, once for each accepted reading, the plainest first.

    Three questions are unsettled, so both answers to each are lawful:
    - Do contracts traded elsewhere, since the ticket began at this price, still count in the base of the 40%?
    - Does another broker's Customer who spoke behind a non-Customer come before the firm's 40%?
    - Does the Specialist have a guarantee in a complex order?

    The broker's other Customers compete as another broker's would, except `contra`, which is to be crossed.
    """
    had: Counter[str] = Counter()
    book_customers = firm_had = others_had = gone = 0
    started = solicited = False
    for fill in floor.fills_of(ticket):
        if fill.price != price:
            if started:
                gone += fill.size
            continue
        started = True
        if fill.rank is Rank.BOOK_CUSTOMER:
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
    large_enough = ticket.size >= FACILITATION_MINIMUM
    has_forty = _improves_the_quote(floor, ticket, price) if solicited else facilitated and large_enough
    net = ticket.priced(price) if ticket.legs else ""
    common = Interest(ticket.id, price, ticket.size, quantity, book_customers, (), firm_had, others_had)
    common = structs.replace(common, guarantees_firm=has_forty, solicited=solicited, net=net)
    room = quantity - book_customers - firm_had - others_had
    readings = _claims(floor, ticket, _facing_voices(floor, ticket, price, had, contra), price, had, room)
    if ticket.legs and any(claim.specialist for claim in readings[0]):
        unguaranteed = [tuple(structs.replace(claim, specialist=False) for claim in claims) for claims in readings]
        readings = unguaranteed + readings
    found = [structs.replace(common, claims=claims) for claims in readings]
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


def _facing_voices(
    floor: FloorState, ticket: Ticket, price: int, had: Counter[str], contra: Ticket | None
) -> list[Voice]:
    """The voices opposite the ticket at a price, including those that have been filled there."""
    others = [
        voice
        for voice in floor.auction_of(ticket).voices.values()
        if voice.side is not ticket.side and voice.broker != ticket.broker and not voice.whole
        if voice.left or had[voice.party]
    ]
    own = queue.own_customers(floor, ticket, ticket.side.other, apart=contra)
    return [voice for voice in (*others, *own) if voice.price == price]


def _claims(
    floor: FloorState, ticket: Ticket, facing: list[Voice], price: int, had: Counter[str], room: int
) -> list[tuple[Claim, ...]]:
    """The crowd's claims at a price, once for each reading of which Customers come before the firm's 40%.

    `room` is what the crowd can share. A member who has traded keeps his priority for those contracts, whatever he has
    said since.
    """
    voices = {voice.party: voice for voice in facing}
    filled = [(fill.voice, fill.size) for fill in floor.fills_of(ticket) if fill.voice and fill.voice.price == price]
    for voice, _ in filled:
        voices.setdefault(voice.party, structs.replace(voice, left=0, surplus=0))
    legged = [Claim(member, size, size) for member, size in had.items() if member not in voices]
    spoken = sorted(voices.values(), key=lambda voice: (voice.place, -had[voice.party] if voice.level else 0))
    unclaimed = room - had.total() - sum(voice.left - voice.surplus for voice in spoken)
    extra = in_turn(max(unclaimed, 0), {voice.party: voice.surplus for voice in spoken})
    heard = (*spoken, *(voice for voice, _ in filled))
    first_dealer = min((voice.place for voice in heard if not voice.customer), default=inf)
    cutoffs = [first_dealer]  # a Customer whose place is before the cutoff comes before the 40%
    if any(voice.customer and voice.place >= first_dealer for voice in heard):
        cutoffs.append(inf)

    def claim(voice: Voice, cutoff: float) -> Claim:
        name = voice.party
        had_ahead = sum(size for then, size in filled if then.party == name and then.customer and then.place < cutoff)
        return Claim(
            name,
            size=had[name] + voice.left - voice.surplus + extra[name],
            had=had[name],
            manner=voice.manner,
            specialist=has_guarantee(floor, ticket, name),
            ahead=voice.customer and voice.place < cutoff,
            had_ahead=had_ahead,
            level=voice.level,
        )

    return [(*legged, *(claim(voice, cutoff) for voice in spoken)) for cutoff in cutoffs]


def current_allocation(floor: FloorState, interest: Interest) -> Allocation:
    """The allocation if the firm crosses no more contracts than it already has."""
    return allocate(interest, interest.firm_had, floor.reading, facilitating=interest.firm_had > 0)


def interest_for_contra(floor: FloorState, interest: Interest, contra: Ticket, *, solicited: bool) -> Interest:
    """The interest with `guarantees_firm` set for this contra order, on the reading most favourable to it."""
    order = floor.broker_of(contra).tickets[interest.ticket]
    if solicited:
        on_own_quote = any(each.price(order.side) == interest.price for each in floor.quoted_to(order, interest.price))
        price_qualifies = _improves_the_quote(floor, order, interest.price) or (order.is_customer and on_own_quote)
        has_forty = price_qualifies and contra.size >= FACILITATION_MINIMUM
    else:
        has_forty = order.size >= FACILITATION_MINIMUM
    return structs.replace(interest, guarantees_firm=has_forty, solicited=solicited)


def with_firm_forty(floor: FloorState, ticket: Ticket, interest: Interest) -> Allocation | None:
    """The shares if a firm or a solicited order in hand takes the rest of its 40%; None if there is none to take."""
    claims: dict[Ticket, Interest] = {}
    for other in floor.working(ticket.broker):
        if not (other.opposes(ticket) and other.accepts(interest.price)):
            continue
        for solicited, fits in ((True, other.solicited), (False, other.facilitates(ticket))):
            if fits:
                claim = interest_for_contra(floor, interest, other, solicited=solicited)
                if claim.guarantees_firm:
                    claims[other] = claim
    if not claims:
        return None
    interest = next(iter(claims.values()))
    forty = allocate(interest, 0, floor.reading, facilitating=True).forty
    firm = min(forty, interest.firm_had + sum(map(floor.balance, claims)))
    return allocate(interest, firm, floor.reading, facilitating=True) if firm > interest.firm_had else None


def _improves_the_quote(floor: FloorState, order: Ticket, price: int) -> bool:
    """Whether the order is a Customer's, and the price is strictly inside the crowd's quoted market."""
    return order.is_customer and any(market.inside(price) for market in floor.quoted_to(order, price))
