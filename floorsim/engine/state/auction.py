"""The auction in one series: every bid and offer that has been spoken, in one queue.

Times here are the floor's step count: a broker is judged by the order of events, never by a stopwatch. Only
`Auction.level` reads the clock, to find the voices that came too close together to tell apart.
"""

from enum import StrEnum
from math import inf

from msgspec import Struct, structs

from floorsim.engine.commands import Manner, Respond
from floorsim.market.orders import BUY, Account, Market, Side
from floorsim.market.tickets import Ticket


class Role(StrEnum):
    MARKET_MAKER = "market-maker"
    SPECIALIST = "specialist"
    BROKER = "broker"

    @property
    def label(self) -> str:
        return self.replace("-", " ").title()


class Exposure(Struct, frozen=True):
    """One time that a broker called out a price."""

    at: int
    quoted: Market | None  # the crowd's answer to the broker's last request
    crowd: Market  # the crowd's best bid and offer at that moment
    withheld: int  # the part of the ticket's balance that the broker did not show


class Voice(Struct, frozen=True):
    """A standing bid or offer: a member's own, or a broker's for one of his tickets."""

    party: str  # the member, or the ticket
    side: Side
    price: int
    spoken: int  # the size that was named
    left: int
    manner: Manner
    customer: bool
    place: int  # in the order spoken
    made: int  # when this price was first named
    repeated: int  # when it was last named
    surplus: int = 0  # the part of `left` that a member added by repeating himself after a fill; it holds no place
    broker: str | None = None  # who speaks for the ticket
    exposures: tuple[Exposure, ...] = ()  # repeating a ticket's price adds one, and forfeits none
    whole: bool = False  # the order is all or none, so nobody has to yield to it
    seconds: float = -inf  # the time on the clock at which it took its place, on a floor that times its voices
    level: int = 0  # the place that it shares with voices that the clock could not tell from it
    had: int = 0  # the contracts that it has traded since it took its place

    @property
    def speaker(self) -> str:
        return self.broker or self.party


class Auction:
    """The bids and offers spoken in one series, by party and side.

    A voice stays after it is filled, with nothing left, because shares at a price are cumulative.
    """

    def __init__(self, voices: dict[tuple[str, Side], Voice] | None = None) -> None:
        self.voices = voices or {}

    def copy(self) -> "Auction":
        return Auction(dict(self.voices))

    def queue(self, side: Side) -> list[Voice]:
        """The live bids or offers, by price and then in the order spoken."""
        voices = [voice for voice in self.voices.values() if voice.side is side and voice.left]
        if len(voices) > 1:
            sign = side.rank(1)
            voices.sort(key=lambda voice: (sign * voice.price, voice.place))
        return voices

    def is_locked(self) -> bool:
        """Whether any member's bid meets a member's offer."""
        live = [voice for voice in self.voices.values() if voice.left and not voice.broker]
        bids = [voice.price for voice in live if voice.side is BUY]
        return bool(bids) and any(voice.side is not BUY and voice.price <= max(bids) for voice in live)

    def hear(self, response: Respond, role: Role, now: int) -> None:
        """Record a member's bid or offer. A repeat, for no more than was spoken before, keeps its place."""
        manner = response.manner
        customer = role is Role.BROKER and response.account in (None, Account.CUSTOMER)
        for side in Side:
            price, size = response.price(side), response.size
            if price is None:
                continue
            voice = Voice(response.who, side, price, size, size, manner, customer, place=now, made=now, repeated=now)
            earlier = self.voices.get((response.who, side))
            if earlier and earlier.left and earlier.price == price:
                voice = structs.replace(voice, made=earlier.made)
                if size <= earlier.spoken:
                    kept_manner = earlier.manner if manner is Manner.ALONE else manner
                    surplus = max(size - earlier.left + earlier.surplus, 0)
                    voice = structs.replace(_in_place_of(earlier, voice), manner=kept_manner, surplus=surplus)
                    voice = structs.replace(voice, had=earlier.had)
            self.voices[response.who, side] = voice

    def show(self, ticket: Ticket, price: int, size: int, exposure: Exposure) -> None:
        """Record a broker's bid or offer for a ticket. A repeat, for no more than is left, keeps its place."""
        now = exposure.at
        voice = Voice(
            ticket.id, ticket.side, price, size, size, Manner.ALONE, ticket.is_customer,
            place=now, made=now, repeated=now, broker=ticket.broker, exposures=(exposure,), whole=ticket.all_or_none,
        )  # fmt: skip
        earlier = self.voices.get((ticket.id, ticket.side))
        if earlier and earlier.price == price:
            if size <= earlier.left:
                voice = structs.replace(_in_place_of(earlier, voice), had=earlier.had)
            voice = structs.replace(voice, made=earlier.made, exposures=(*earlier.exposures, exposure))
        self.voices[ticket.id, ticket.side] = voice

    def level(self, party: str, now: int, clock: float, within: float) -> None:
        """Put a party's new bid or offer on a parity with one that named its price `within` so many seconds before.

        The time runs from the first voice of a parity, so that a string of voices is not all one.
        """
        for side in Side:
            voice = self.voices.get((party, side))
            if voice is None or voice.place != now or voice.manner is not Manner.ALONE or voice.whole:
                continue
            rivals = (each for each in self.queue(side) if each.price == voice.price and each.speaker != voice.speaker)
            first = next((each for each in rivals if round(clock - each.seconds, 3) <= within), None)
            if first is None:
                self.voices[party, side] = structs.replace(voice, seconds=clock)
            else:
                first = self.voices[first.party, side] = structs.replace(first, manner=Manner.TIED, level=first.place)
                self.voices[party, side] = _in_place_of(first, voice)

    def withdraw(self, party: str) -> None:
        for side in Side:
            self.voices.pop((party, side), None)

    def fill(self, party: str, side: Side, size: int) -> None:
        voice = self.voices[party, side]
        left = voice.left - size
        surplus = min(voice.surplus, left)
        self.voices[party, side] = structs.replace(voice, left=left, surplus=surplus, had=voice.had + size)


def _in_place_of(other: Voice, voice: Voice) -> Voice:
    """A voice with the rank of another."""
    return structs.replace(voice, place=other.place, manner=other.manner, seconds=other.seconds, level=other.level)
