"""What a complex ticket could trade with: responses at a net, and bids and offers in its legs."""

from msgspec import Struct

from floorsim.engine.commands import BOOK
from floorsim.engine.events import Rank
from floorsim.engine.outcry.auction import Voice
from floorsim.engine.outcry.complex import legs
from floorsim.engine.outcry.interest import has_guarantee
from floorsim.engine.outcry.shares import Claim, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.market.orders import best
from floorsim.market.tickets import Leg, Ticket

Queue = dict[tuple[str, Rank], int]


class Legging(Struct, frozen=True):
    """What single-series bids and offers make of the whole order. `first` is the earliest of their voices."""

    prices: dict[str, int]
    price: int
    size: int
    first: Voice | None
    sizes: dict[str, int]  # in contracts, by leg


def legging(floor: FloorState, ticket: Ticket, *, crowd: bool = True, dealers: bool = True) -> Legging | None:
    """The best price in every leg: of the book's Customers and, if wanted, the crowd and the rest of the book."""
    prices, sizes = {}, {}
    voices: list[Voice] = []
    for leg in ticket.legs:
        side = leg.side.other
        spoken = floor.crowd_voices(leg.series, side, ticket.broker) if crowd else []
        price = best(side, floor.series[leg.series].book.best(side), *(voice.price for voice in spoken))
        if price is None:
            return None
        ranks = {Rank.BOOK_CUSTOMER, *[Rank.CROWD] * crowd, *[Rank.BOOK_DEALER] * dealers}
        prices[leg.series] = price
        queue = queue_for(floor, ticket, leg, price)
        sizes[leg.series] = sum(size for (_, rank), size in queue.items() if rank in ranks)
        voices += [voice for voice in spoken if voice.price == price]
    size = min(floor.balance(ticket), *(sizes[leg.series] // leg.ratio for leg in ticket.legs))
    first = min(voices, key=lambda voice: voice.place, default=None)
    return Legging(prices, ticket.pays(legs.net(ticket.legs, prices)), size, first, sizes) if size else None


def tradable(floor: FloorState, ticket: Ticket) -> list[Voice]:
    """The net responses within the limit for which there are lawful legs, the best and earliest first."""
    voices = floor.crowd_voices(floor.key(ticket.series), ticket.side.other, ticket.broker)
    return [voice for voice in voices if ticket.accepts(voice.price)]


def queue_for(floor: FloorState, ticket: Ticket, leg: Leg, price: int) -> Queue:
    """Who faces a leg at a price, in order of priority."""
    entries = floor.series[leg.series].book.displayed(leg.side.other, price)
    voices = floor.crowd_voices(leg.series, leg.side.other, ticket.broker)
    return {
        (BOOK, Rank.BOOK_CUSTOMER): sum(entry.shown for entry in entries if entry.order.is_customer),
        **{(voice.party, Rank.CROWD): voice.left for voice in voices if voice.price == price},
        (BOOK, Rank.BOOK_DEALER): sum(entry.shown for entry in entries if not entry.order.is_customer),
    }


def filled_by(floor: FloorState, ticket: Ticket, leg: Leg, price: int, queue: Queue, size: int) -> Queue:
    """How so many contracts of one leg are shared, by the priority of any single series."""
    voices = [floor.auctions[leg.series].voices[party, leg.side.other] for party, rank in queue if rank is Rank.CROWD]
    claims = tuple(Claim(v.party, v.left, 0, v.manner, has_guarantee(floor, ticket, v.party)) for v in voices)
    customers = min(queue[BOOK, Rank.BOOK_CUSTOMER], size)
    shared = allocate(Interest(leg.series, price, size, size, customers, claims), 0, floor.reading, facilitating=False)
    crowd = {(party, Rank.CROWD): share for party, share in shared.shares.items()}
    shares = {(BOOK, Rank.BOOK_CUSTOMER): customers, **crowd, (BOOK, Rank.BOOK_DEALER): shared.spare}
    return {key: share for key, share in shares.items() if share}


def in_the_crowd(floor: FloorState, ticket: Ticket) -> Legging | None:
    """The legging that has priority: a single-series response, with book Customers or the crowd in the other legs."""
    found = legging(floor, ticket, dealers=False) if ticket.legs else None
    return found if found and found.first else None
