"""What has been said aloud in one series, and in which order.

Times here are the floor's step count: a broker is judged by the order of events, never by a stopwatch.
"""

from dataclasses import dataclass, field
from enum import StrEnum

from msgspec import Struct, structs

from floorsim.engine.commands import Disclosure, Manner, Respond
from floorsim.market.orders import Account, Market, Side, best
from floorsim.market.tickets import Ticket


class Role(StrEnum):
    MARKET_MAKER = "market-maker"
    SPECIALIST = "specialist"
    BROKER = "broker"

    @property
    def label(self) -> str:
        return self.replace("-", " ").title()


class Voice(Struct, frozen=True):
    """A member's standing bid or offer."""

    member: str
    side: Side
    price: int
    spoken: int
    left: int
    manner: Manner
    customer: bool
    place: int  # in the order spoken
    made: int  # when he first named this price
    repeated: int  # when he last did
    surplus: int = 0  # the part of `left` that he added by repeating himself after a fill; it holds no place


class Exposure(Struct, frozen=True):
    """One time that the broker called out a price, and the quoted market as it then stood."""

    at: int
    quoted: Market | None
    withheld: int


class Showing(Struct, frozen=True):
    """The broker's standing bid or offer. Repeating it adds an exposure and forfeits none."""

    price: int
    exposures: tuple[Exposure, ...]


@dataclass
class Pit:
    voices: dict[tuple[str, Side], Voice] = field(default_factory=dict)
    showings: dict[str, Showing] = field(default_factory=dict)
    disclosures: dict[tuple[str, Disclosure], int] = field(default_factory=dict)
    official: bool = False
    quoted: Market | None = None
    asked_at: int = 0
    waited_at: int = 0

    @property
    def asked(self) -> bool:
        return self.asked_at > 0

    @property
    def request_open(self) -> bool:
        return self.asked_at > self.waited_at

    def ask(self, official: bool, now: int) -> None:
        self.official |= official
        self.asked_at = now

    def wait(self, now: int) -> None:
        if self.request_open:
            self.quoted = self.market()
        self.waited_at = now

    def hear(self, response: Respond, role: Role, now: int) -> None:
        manner = response.manner
        customer = role is Role.BROKER and response.account in (None, Account.CUSTOMER)
        for side in Side:
            price, size = response.price(side), response.size
            if price is None:
                continue
            voice = Voice(response.who, side, price, size, size, manner, customer, now, now, now)
            earlier = self.voices.get((response.who, side))
            if earlier and earlier.left and earlier.price == price:
                voice = structs.replace(voice, made=earlier.made)
                if size <= earlier.spoken:
                    kept = earlier.manner if manner is Manner.ALONE else manner
                    surplus = max(size - earlier.left + earlier.surplus, 0)
                    voice = structs.replace(voice, place=earlier.place, manner=kept, surplus=surplus)
            self.voices[response.who, side] = voice

    def withdraw(self, member: str) -> None:
        for side in Side:
            self.voices.pop((member, side), None)

    def show(self, ticket: str, price: int, withheld: int, now: int) -> None:
        earlier = self.showings.get(ticket)
        exposures = earlier.exposures if earlier and earlier.price == price else ()
        self.showings[ticket] = Showing(price, (*exposures, Exposure(now, self.quoted, withheld)))

    def fill(self, member: str, side: Side, size: int) -> None:
        voice = self.voices[member, side]
        self.voices[member, side] = structs.replace(
            voice, left=voice.left - size, surplus=min(voice.surplus, voice.left - size)
        )

    def live(self, side: Side) -> list[Voice]:
        """The standing bids or offers, by price and then in the order spoken."""
        voices = (voice for voice in self.voices.values() if voice.side is side and voice.left)
        return sorted(voices, key=lambda voice: (side.rank(voice.price), voice.place))

    def sizes(self, side: Side, price: int) -> dict[str, int]:
        """Who is bidding or offering a price, in the order spoken, and for how many."""
        return {voice.member: voice.left for voice in self.live(side) if voice.price == price}

    def market(self) -> Market:
        return Market(*(best(side, *(voice.price for voice in self.live(side))) for side in Side))

    def exposures(self, ticket: str, price: int) -> tuple[Exposure, ...]:
        showing = self.showings.get(ticket)
        return showing.exposures if showing and showing.price == price else ()

    def quoted_to(self, ticket: str, price: int) -> list[Market]:
        """The quoted markets on which a cross of the ticket at this price may rely."""
        markets = [exposure.quoted for exposure in self.exposures(ticket, price)]
        return [market for market in (markets if any(markets) else [self.quoted]) if market]

    def takers(self, ticket: Ticket) -> list[Voice]:
        """Those who answered the ticket's shown price with that price, and are not yet filled."""
        showing = self.showings.get(ticket.id)
        if not showing:
            return []
        return [
            voice
            for voice in self.live(ticket.side.other)
            if voice.price == showing.price and voice.repeated > showing.exposures[0].at
        ]

    def copy(self) -> "Pit":
        return Pit(
            dict(self.voices),
            dict(self.showings),
            dict(self.disclosures),
            self.official,
            self.quoted,
            self.asked_at,
            self.waited_at,
        )
