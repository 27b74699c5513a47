"""Gathers from the floor what competes for a ticket at a price."""

from collections import Counter

from msgspec import structs

from floorsim.engine.division import in_turn
from floorsim.engine.events import Rank
from floorsim.engine.pit import Role
from floorsim.engine.shares import Allocation, Claim, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.orders import Ticket


def interests(floor: FloorState, ticket: Ticket, price: int) -> list[Interest]:
    """The interest under each reading that is accepted, the plainest first.

    Two matters are unsettled, so both answers to each are lawful: whether contracts traded elsewhere since
    the ticket began at this price still count in the base of the 40%, and whether another broker's Customer
    comes before the firm's 40% when he spoke behind someone else.
    """
    had: Counter[str] = Counter()
    book_customers = firm_had = others_had = gone = 0
    started = False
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
        elif floor.tickets[fill.party].facilitates(ticket):
            firm_had += fill.size
        else:
            gone += fill.size
    quantity = floor.balance(ticket) + book_customers + had.total() + firm_had + others_had
    book_customers += shown_size(floor.series_of(ticket).book.customers(ticket.side.other, price))

    found = [
        Interest(ticket.id, price, ticket.size, quantity, book_customers, claims, firm_had, others_had)
        for claims in _claims(floor, ticket, price, had, quantity - book_customers - firm_had - others_had)
    ]
    if gone:
        found += [structs.replace(interest, quantity=quantity + gone, gone=gone) for interest in found]
    return found


def _claims(floor: FloorState, ticket: Ticket, price: int, had: Counter[str], room: int) -> list[tuple[Claim, ...]]:
    voices = [
        voice
        for voice in floor.pit_of(ticket).voices.values()
        if voice.side is not ticket.side and voice.price == price and (voice.left or had[voice.member])
    ]
    voices.sort(key=lambda voice: voice.place)
    spoke = {voice.member for voice in voices}
    moved_on = [Claim(member, size, size) for member, size in had.items() if member not in spoke]
    unclaimed = room - had.total() - sum(voice.left - voice.surplus for voice in voices)
    extra = in_turn(max(unclaimed, 0), {voice.member: voice.surplus for voice in voices})
    leading = next((index for index, voice in enumerate(voices) if not voice.customer), len(voices))
    reaches = [leading, len(voices)] if any(voice.customer for voice in voices[leading:]) else [leading]
    return [
        (
            *moved_on,
            *(
                Claim(
                    voice.member,
                    had[voice.member] + voice.left - voice.surplus + extra[voice.member],
                    had[voice.member],
                    voice.manner,
                    floor.crowd[voice.member] is Role.SPECIALIST,
                    voice.customer and index < reach,
                )
                for index, voice in enumerate(voices)
            ),
        )
        for reach in reaches
    ]


def as_it_stands(floor: FloorState, interest: Interest) -> Allocation:
    """The shares if the firm crosses no more than it has."""
    return allocate(interest, interest.firm_had, floor.reading, facilitating=interest.firm_had > 0)


def with_firm_forty(floor: FloorState, interest: Interest) -> Allocation | None:
    """The shares if a firm order in hand takes the rest of its 40%; None if there is none to take."""
    ticket = floor.tickets[interest.ticket]
    firms = [other for other in floor.working() if other.facilitates(ticket) and other.accepts(interest.price)]
    if not firms or not interest.guarantees_firm:
        return None
    forty = allocate(interest, 0, floor.reading, facilitating=True).forty
    firm = min(forty, interest.firm_had + sum(map(floor.balance, firms)))
    return allocate(interest, firm, floor.reading, facilitating=True) if firm > interest.firm_had else None
