"""The talk line's phrases for complex orders."""

import re
from dataclasses import replace

from floorsim.engine import commands as c
from floorsim.engine.outcry.complex import legs
from floorsim.market.orders import Side
from floorsim.market.prices import net_text
from floorsim.market.strategies import MONTHS, comparable, contract, strike_text
from floorsim.market.tickets import Ticket
from floorsim.market.typed_text import folded
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import NUMBER, Grammar, Words, cross_kind, read_net, read_price, read_size
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError, needs_legs
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

_AT_A_NET, _WITH_LEGS = Grammar(), Grammar()
_STATED_NET = re.compile(rf"\b(?:at|for) (even|{NUMBER}(?: ?(?:debit|credit))?),?")
_IN_ORDER = re.compile(rf"\bat ((?:{NUMBER}(?: and |,? ))+{NUMBER})")
_BY_STRIKE = re.compile(
    rf"(?:\b(?P<month>{'|'.join(MONTHS).lower()})[a-z]* )?(?<![\w.,])(?P<strike>{NUMBER}) (?P<right>call|put)s?\b"
)


def read(said: str, referents: PhraseContext) -> list[TraineeStep] | None:
    """The steps for a phrase about a spread, or None if it is no such phrase."""
    spreads = tuple(held for held in referents.named or referents.view.tickets if held.ticket.legs)
    if not spreads:
        return None
    about = replace(referents, named=spreads)
    ticket = about.order().ticket
    rest, prices, sides = _lift_legs(said, ticket, referents.view)
    if not prices:
        keys = "|".join(re.escape(folded(leg.series)) for leg in ticket.legs)
        if re.match(rf"(?:buy|sell) \d+ (?:{keys})\b", said):
            raise UnreadableError(needs_legs(ticket, "trade SIZE with WHOM") + " Name whoever answered for one leg.")
        return _AT_A_NET.read(said, about)
    stated = _STATED_NET.search(rest)
    steps = _WITH_LEGS.read(" ".join(_STATED_NET.sub("", rest).split()), about)
    steps = steps and [_priced(step, prices, sides, about) for step in steps]
    if steps and stated and isinstance(steps[0], c.Trade | c.Cross) and abs(read_net(stated[1])) != abs(steps[0].price):
        raise UnreadableError(f"Those legs come to {net_text(steps[0].price)}, not {stated[1]}.")
    return steps


def _lift_legs(said: str, ticket: Ticket, view: FloorView) -> tuple[str, dict[str, int], dict[str, Side]]:
    """The phrase without its legs; their prices, by name or in the ticket's order; and any sides that were said."""
    keys = {_key_pattern(leg.series): leg.series for leg in ticket.legs}
    rights = {folded(view.series[leg.series].name).rpartition(" ")[2]: leg.series for leg in ticket.legs}
    keys |= rights if rights.keys() == {"call", "put"} and len(ticket.legs) == 2 else {}
    spelt = "|".join(sorted(keys, key=len, reverse=True))
    prices: dict[str, int] = {}
    sides: dict[str, Side] = {}

    def lift(match: re.Match[str]) -> str:
        key = next(key for pattern, key in keys.items() if re.fullmatch(pattern, match["key"]))
        prices[key] = read_price(match["price"])
        sides.update({key: Side(match["verb"])} if match["verb"] else {})
        return " "

    leg = rf"(?:\band )?(?:(?P<verb>buy|sell) (?:\d\d? )?)?(?:the )?\b(?P<key>{spelt})s? (?:at ?)?(?P<price>{NUMBER}),?"
    said = re.sub(leg, lift, _with_keys(said, ticket, view))
    if (
        not prices
        and (listed := _IN_ORDER.search(said))
        and len(found := re.findall(NUMBER, listed[1])) == len(ticket.legs)
    ):
        said = said.replace(listed[0], " ")
        prices = {leg.series: read_price(text) for leg, text in zip(ticket.legs, found, strict=True)}
    return " ".join(said.split()), prices, sides


def _key_pattern(key: str) -> str:
    """A series' key as it may be typed. A strike may have its comma, but the price 1.05 is never the key 105."""
    parts = []
    for whole, cents, letter in re.findall(r"(\d+)(?:\.(\d+))?|([^\W_])", comparable(key)):
        digits = f"{whole[:-3]},?{whole[-3:]}" if len(whole) > 3 else whole
        fraction = rf"\.{cents}0?" if cents else ""
        if not cents and ("." in key or len(whole) > 3):
            fraction = r"(?:\.00?)?"
        parts.append(letter or f"0*{digits}{fraction}")
    return r"(?<!\d\.)" + r"[\W_]?".join(parts)


def _with_keys(said: str, ticket: Ticket, view: FloorView) -> str:
    """The phrase with a leg's key in place of words such as "1,050 call" and "Apr 20 puts"."""
    terms = {leg.series: each for leg in ticket.legs if (each := contract(view.series[leg.series].name))}

    def key_for(match: re.Match[str]) -> str:
        fits = [
            key
            for key, each in terms.items()
            if (strike_text(each.strike), each.right) == (comparable(match["strike"]), match["right"])
            and match["month"] in (None, MONTHS[each.month].lower())
        ]
        is_the_size = not re.search(rf"\b{NUMBER}", said[: match.start()])  # as in "cross 50 calls at ..."
        return comparable(fits[0]) if len(fits) == 1 and not is_the_size else match[0]

    return _BY_STRIKE.sub(key_for, said)


def _priced(step: TraineeStep, prices: dict[str, int], sides: dict[str, Side], referents: PhraseContext) -> TraineeStep:
    assert isinstance(step, c.Trade | c.Cross)
    tickets = {held.ticket.id: held.ticket for held in referents.view.tickets}
    ticket = tickets[step.ticket if isinstance(step, c.Trade) else step.buy]
    if prices.keys() != {leg.series for leg in ticket.legs}:
        raise UnreadableError(needs_legs(ticket, f"{c.verb(step)} {step.size} ..."))
    paid = legs.net(ticket.legs, prices)
    if isinstance(step, c.Cross):
        return c.Cross(step.kind, step.buy, step.sell, paid, step.size, prices)
    if any(sides.get(leg.series, leg.side) is not leg.side for leg in ticket.legs):
        raise UnreadableError(f"{ticket.id} is an order to {floor_words.leg_terms(ticket)}.")
    return c.Trade(ticket.id, step.with_, paid, step.size, prices)


@_WITH_LEGS.says("(?P<verb>trade|do|buy|sell)? SIZE (?:with|from|to) PARTY(?: and the book)?")
def _trade(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    ticket = referents.order().ticket
    if words.get("verb") == ticket.side.other:
        other = next((held.ticket for held in referents.named if held.ticket.opposes(ticket)), None)
        if other is None:
            raise UnreadableError(f"{ticket.id} is an order to {ticket.side} the spread.")
        ticket = other
    party = referents.party(words["party"], referents.view.series[ticket.legs[0].series])
    return [c.Trade(ticket.id, party, 0, read_size(words["size"]))]


@_WITH_LEGS.says("cross(?:ing)? SIZE(?:,? KIND)?", "(?:cross )?KIND SIZE")
def _cross(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    size, (buy, sell) = read_size(words["size"]), referents.pair()
    return [c.Cross(cross_kind(words, f"cross {size}"), buy.id, sell.id, 0, size)]


@_AT_A_NET.says(
    "(?:(?P<bid>bid(?:ding)?|pay) )?NET(?: (?P<for>for) SIZE)?SCREEN",
    "(?:offer(?:ing)? )?(?:SIZE )?(?P<at>at) NETSCREEN",
    "(?:buy|sell)(?:ing)? SIZE (?:at|for) NET",
)
def _show(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    """Holding both sides, "net for size" is the buyer's and "size at net" the seller's."""
    paid = read_net(words["net"])
    side = Side.BUY if "for" in words or "bid" in words or (paid > 0 and "at" not in words) else Side.SELL
    held = referents.ticket(side) if any(each.ticket.side is side for each in referents.named) else referents.order()
    size = read_size(words["size"]) if "size" in words else None
    return [c.Show(held.ticket.id, paid, None if size == held.balance else size, "screen" in words)]


@_AT_A_NET.says("(?P<verb>trade|do|cross) SIZE(?P<rest>.*?)(?: (?:at|for) NET)?(?: KIND)?")
def _without_legs(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    ticket, verb = referents.order().ticket, words["verb"]
    start = (
        f"cross {words['size']} {words.get('kind', 'KIND')}" if verb == "cross" else f"trade {words['size']} with WHOM"
    )
    add_up = f" They must come to {net_text(read_net(words['net']))}." if "net" in words else ""
    raise UnreadableError(needs_legs(ticket, start) + add_up)
