"""Who has priority over whom in the crowd's queue. Both sides of a trade or a cross are judged against it."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.commands import Disclosure, Manner
from floorsim.engine.events import PassedOver, Ruling
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Leg, Ticket


def rivals(floor: FloorState, ticket: Ticket, side: Side, *, apart: Ticket | None = None) -> list[Voice]:
    """The live voices on a side that rank against a ticket: the crowd's, and its broker's other Customers'.

    `apart` is the ticket with which it is being crossed, and is left out.
    """
    key = floor.key(ticket.series)
    voices = floor.takeable(key, side, ticket.broker)
    if own := own_customers(floor, ticket, side, apart=apart):
        return sorted([*voices, *own], key=lambda voice: (side.rank(voice.price), voice.place))
    return voices


def own_customers(floor: FloorState, ticket: Ticket, side: Side, *, apart: Ticket | None = None) -> list[Voice]:
    """The bids or offers that a ticket's broker has standing for other Customers.

    Once an ATP Holder's order has been shown, the crowd may take it whatever that holder's own Customer bids, so that
    Customer is left out.
    """
    voices = _own_other_voices(floor, ticket, side)
    if not voices:
        return []
    left_out = {apart.id if apart else None}
    if floor.voice_of(ticket):
        left_out |= {order.id for order in floor.broker_of(ticket).tickets.values() if ticket.from_holder_of(order)}
    voices = [voice for voice in voices if voice.customer and voice.party not in left_out]
    if side is ticket.side:
        return voices
    return [rest for voice in voices if (rest := _not_yet_taken(floor, voice)).left]


def _not_yet_taken(floor: FloorState, voice: Voice) -> Voice:
    """A ticket's bid or offer, less what the crowd has taken of it and is owed."""
    ticket = floor.ticket(voice.party)
    taken = sum(taker.left for taker in floor.takers(ticket)) if ticket else 0
    return structs.replace(voice, left=max(voice.left - taken, 0))


def _own_other_voices(floor: FloorState, ticket: Ticket, side: Side) -> list[Voice]:
    """The tradable bids or offers that a ticket's broker has standing for his other tickets."""
    own = [
        voice
        for voice in floor.auction_of(ticket).voices.values()
        if voice.broker == ticket.broker and voice.side is side and voice.party != ticket.id
    ]
    if not own:
        return []
    return [voice for voice in floor.takeable(floor.key(ticket.series), side, None) if voice in own]


def place_at(floor: FloorState, ticket: Ticket, price: int) -> int:
    """A ticket's place in the order spoken at a price: first if it has bid better, last if it has not bid it."""
    voice = floor.voice_of(ticket)
    if voice is None or not voice.left or ticket.side.prefers(voice.price, price):
        return floor.now + 1
    return voice.place if voice.price == price else -1


def is_facilitated(floor: FloorState, ticket: Ticket) -> bool:
    """Whether a ticket has been disclosed as a facilitation, and is one."""
    if (ticket.id, Disclosure.FACILITATION) not in floor.request_of(ticket).disclosures:
        return False
    return any(other.facilitates(ticket) for other in floor.broker_of(ticket).tickets.values())


def ahead_of_ticket(floor: FloorState, ticket: Ticket, price: int) -> list[Voice]:
    """Those on the ticket's own side whom a member must satisfy before trading with it at a price.

    A broker's own dealers keep their places against one another, and yield to his Customers.
    """
    place = place_at(floor, ticket, price)
    facilitated = is_facilitated(floor, ticket)
    voices = rivals(floor, ticket, ticket.side)
    if not ticket.is_customer:
        voices = voices + [voice for voice in _own_other_voices(floor, ticket, ticket.side) if not voice.customer]
    return [
        voice
        for voice in voices
        if ticket.side.prefers(price, voice.price)
        or (voice.price == price and voice.place < place and (voice.customer or not facilitated))
    ]


def passes_earlier_dealer(floor: FloorState, ticket: Ticket, price: int) -> bool:
    """Whether a lawful trade or cross goes ahead of a non-Customer who spoke its price first."""
    place = place_at(floor, ticket, price)
    return any(voice.price == price and voice.place < place for voice in rivals(floor, ticket, ticket.side))


def passes_untradable_net(floor: FloorState, ticket: Ticket, price: int) -> bool:
    """Whether a better net was spoken, and is left out only because no legs are lawful for it."""
    if not ticket.legs:
        return False
    for side in Side:
        tradable = floor.crowd_voices(floor.key(ticket.series), side, None)
        for voice in floor.auction_of(ticket).queue(side):
            if side.prefers(price, voice.price) and not voice.whole and voice not in tradable:
                return True
    return False


def out_of_turn(floor: FloorState, ticket: Ticket, member: str, price: int) -> Iterator[Ruling]:
    """The breach, if any, in trading a ticket with a member who must first trade with someone ahead of it."""
    for voice in ahead_of_ticket(floor, ticket, price):
        if voice.party != member:
            yield _owed_first(voice, member, ticket.id, price)
            return


def leg_out_of_turn(floor: FloorState, ticket: Ticket, leg: Leg, member: str, price: int) -> Iterator[Ruling]:
    """Like `out_of_turn`, for one leg of a complex ticket, which has no bid or offer in that series."""
    for voice in floor.takeable(leg.series, leg.side, ticket.broker):
        if voice.party != member and leg.side.within(price, voice.price):
            yield _owed_first(voice, member, f"{ticket.id}'s leg in {floor.called(leg.series)}", price)
            return


def ahead_of_member(floor: FloorState, key: str, voice: Voice) -> Iterator[Ruling]:
    """The breach, if any, in trading with a member's bid or offer while another stands ahead of it."""
    side = voice.side
    for other in floor.takeable(key, side, None):
        as_one = (other.price, other.level) == (
            voice.price,
            voice.level,
        ) and other.manner is voice.manner is not Manner.ALONE
        if (side.rank(other.price), other.place) >= (side.rank(voice.price), voice.place):
            return
        if not as_one:
            yield Ruling(rules.ORDER_SPOKEN, f"{voice_text(other)}, which is ahead of {voice.party}'s.")
            return


def voice_text(voice: Voice) -> str:
    """A bid or offer in words, such as "B1 is bidding 2.10 for 100"."""
    name = voice.party if voice.broker is None else f"{voice.broker}, for {voice.party},"
    if voice.side is Side.BUY:
        return f"{name} is bidding {dollars(voice.price)} for {voice.left}"
    return f"{name} is offering {voice.left} at {dollars(voice.price)}"


def passing_over(voice: Voice, price: int) -> PassedOver:
    """The record of a voice that has priority over an execution at a price."""
    return PassedOver(voice.party, voice.side, voice.price, voice.price != price)


def _owed_first(voice: Voice, member: str, ticket_name: str, price: int) -> Ruling:
    why = "spoke first" if voice.price == price else f"that betters your {dollars(price)}"
    finding = f"{voice_text(voice)}, and {why}. {member} owes that {voice.side.noun} before trading with {ticket_name}."
    return Ruling(rules.ONE_QUEUE, finding, passed_over=passing_over(voice, price))
