"""What a complex ticket could trade with: responses at a net, and bids and offers in its legs."""

from msgspec import Struct

from floorsim.engine.arithmetic.shares import Claim, Interest, allocate
from floorsim.engine.commands import BOOK
from floorsim.engine.events import Rank
from floorsim.engine.outcry.complex import legs
from floorsim.engine.outcry.interest import has_guarantee
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import best
from floorsim.market.tickets import Leg, Ticket

Queue = dict[tuple[str, Rank], int]  # contracts by party and rank, in order of priority


class Legging(Struct, frozen=True):
    """A way to trade a complex order leg by leg, against bids and offers in the single series."""

    prices: dict[str, int]  # by leg
    price: int  # the strategy's
    size: int  # in spreads
    first: Voice | None  # the earliest of the crowd's voices that take part
    sizes: dict[str, int]  # in contracts, by leg


def legging(floor: FloorState, ticket: Ticket, *, crowd: bool = True, dealers: bool = True) -> Legging | None:
    """The legging at the best price in every leg, or None if not one spread can trade there.

    The book's Customers always count. `crowd` adds the crowd's voices, and `dealers` the rest of the book.
    """
    prices, sizes = {}, {}
    voices: list[Voice] = []
    counts = {Rank.BOOK_CUSTOMER: True, Rank.CROWD: crowd, Rank.BOOK_DEALER: dealers}
    for leg in ticket.legs:
        side = leg.side.other
        spoken = floor.crowd_voices(leg.series, side, ticket.broker) if crowd else []
        price = best(side, floor.series[leg.series].book.best(side), *(voice.price for voice in spoken))
        if price is None:
            return None
        prices[leg.series] = price
        queue = queue_for(floor, ticket, leg, price)
        sizes[leg.series] = sum(size for (_, rank), size in queue.items() if counts[rank])
        voices += [voice for voice in spoken if voice.price == price]
    size = min(floor.balance(ticket), *(sizes[leg.series] // leg.ratio for leg in ticket.legs))
    first = min(voices, key=lambda voice: voice.place, default=None)
    return Legging(prices, ticket.pays(legs.net(ticket.legs, prices)), size, first, sizes) if size else None


def tradable_nets(floor: FloorState, ticket: Ticket) -> list[Voice]:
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
    """Divide `size` contracts of one leg among its queue, by the priority rules of a single series."""
    voices = [floor.auctions[leg.series].voices[party, leg.side.other] for party, rank in queue if rank is Rank.CROWD]
    claims = tuple(
        Claim(each.party, each.left, 0, each.manner, has_guarantee(floor, ticket, each.party), level=each.level)
        for each in voices
    )
    customers = min(queue[BOOK, Rank.BOOK_CUSTOMER], size)
    shared = allocate(Interest(leg.series, price, size, size, customers, claims), 0, floor.reading, facilitating=False)
    crowd = {(party, Rank.CROWD): share for party, share in shared.shares.items()}
    shares = {(BOOK, Rank.BOOK_CUSTOMER): customers, **crowd, (BOOK, Rank.BOOK_DEALER): shared.spare}
    return {key: share for key, share in shares.items() if share}


def crowd_legging(floor: FloorState, ticket: Ticket) -> Legging | None:
    """The legging that has priority: at least one leg with the crowd, and the others with it or book Customers."""
    found = legging(floor, ticket, dealers=False) if ticket.legs else None
    return found if found and found.first else None
