"""How each temper puts things. The figures are always in the floor's standard words, whatever stands around them."""

from msgspec import Struct

from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.sim.people.person import CastMember, Temper


class Manners(Struct, frozen=True):
    """One temper's turns of phrase. Each "{}" takes the plain words."""

    bid: str
    offer: str
    market: str
    passes: str
    confirms: str
    answers: str
    protests: str


MANNERS = {
    Temper.BRASH: Manners("{}!", "{}!", "{}!", "Pass!", "{}!", "You heard me: {}!", "Hey! {}!"),
    Temper.EAGER: Manners(
        "I'm {}!", "I've got {}!", "I'm {}!", "Pass, for now", "{}. Thanks!", "Right here, {}!", "Wait, wait! {}!"
    ),
    Temper.GENIAL: Manners(
        "Okay, {}", "Okay, {}", "Okay, {}", "I'll pass, thanks", "{}. A pleasure.", "Sure, {}.", "Hold on, friend! {}!"
    ),
    Temper.DRY: Manners("{}", "{}", "{}", "I'll pass", "{}.", "As before, {}.", "I do hate to interrupt. {}."),
    Temper.GRUFF: Manners("{}", "{}", "{}", "No. Pass", "{}. Write it down.", "{}. Listen up.", "No you don't! {}!"),
    Temper.CAREFUL: Manners(
        "I'm bidding {}", "I'm offering {}", "I am {}", "I'd better pass", "{}. Agreed?", "To be clear, {}.",
        "Excuse me! {}.",
    ),
}  # fmt: skip


def quote(person: CastMember, side: Side | None, words: str) -> str:
    """A bid, an offer or, with no side, a two-sided market."""
    manners = MANNERS[person.temper]
    return {Side.BUY: manners.bid, Side.SELL: manners.offer, None: manners.market}[side].format(words)


def take(side: Side, words: str) -> str:
    """The words of a member who accepts another's price. Every temper has the same cry, so that none is mistaken."""
    cry = "Take 'em!" if side is Side.BUY else "Sold!"
    return f"{cry} {words}"


def passing(person: CastMember) -> str:
    return MANNERS[person.temper].passes


def deed(side: Side, size: int, price: int) -> str:
    return f"{'Bought' if side is Side.BUY else 'Sold'} {size} at {dollars(price)}"


def confirmation(person: CastMember, done: str) -> str:
    return MANNERS[person.temper].confirms.format(f"{done}, badge {person.badge}")


def answer(temper: Temper, words: str) -> str:
    return MANNERS[temper].answers.format(words)


def protest(person: CastMember, claim: str) -> str:
    return MANNERS[person.temper].protests.format(claim)
