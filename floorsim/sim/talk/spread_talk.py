"""Reads a line about a complex order: takes the legs' prices out of it, and has the grammar read the rest."""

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
from floorsim.sim.talk.grammar import NUMBER, Dialect, Grammar, read_net, read_price
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError, needs_legs
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

_STATED_NET = re.compile(rf"\b(?:at|for) (even|{NUMBER}(?: ?(?:debit|credit))?),?")
_IN_ORDER = re.compile(rf"\bat ((?:{NUMBER}(?: and |,? ))+{NUMBER})")
_BY_STRIKE = re.compile(
    rf"(?:\b(?P<month>{'|'.join(MONTHS).lower()})[a-z]* )?(?<![\w.,])(?P<strike>{NUMBER}) (?P<right>call|put)s?\b"
)


def read(grammar: Grammar, said: str, context: PhraseContext) -> list[TraineeStep] | None:
    """The steps for a phrase about a spread, or None if it is no such phrase."""
    spreads = tuple(held for held in context.named or context.view.tickets if held.ticket.legs)
    if not spreads:
        return None
    spread_context = replace(context, named=spreads)
    ticket = spread_context.likeliest().ticket
    rest, prices, sides = _lift_legs(said, ticket, context.view)
    if not prices:
        keys = "|".join(re.escape(folded(leg.series)) for leg in ticket.legs)
        if re.match(rf"(?:buy|sell) \d+ (?:{keys})\b", said):
            raise UnreadableError(needs_legs(ticket, "trade SIZE with WHOM") + " Name whoever answered for one leg.")
        return grammar.read(said, spread_context, Dialect.AT_A_NET)
    stated = _STATED_NET.search(rest)
    unpriced = grammar.read(" ".join(_STATED_NET.sub("", rest).split()), spread_context, Dialect.WITH_LEGS)
    if not unpriced:
        return None
    step = _with_leg_prices(unpriced[0], prices, sides, spread_context.view)
    if stated and abs(read_net(stated[1])) != abs(step.price):
        raise UnreadableError(f"Those legs come to {net_text(step.price)}, not {stated[1]}.")
    return [step]


def _lift_legs(said: str, ticket: Ticket, view: FloorView) -> tuple[str, dict[str, int], dict[str, Side]]:
    """Take the legs out of a phrase, and return what is left, each leg's price, and any sides that were said.

    The prices may be given by the legs' names, or as a list in the ticket's order.
    """
    keys = {_key_pattern(leg.series): leg.series for leg in ticket.legs}
    rights = {folded(view.series[leg.series].name).rpartition(" ")[2]: leg.series for leg in ticket.legs}
    if rights.keys() == {"call", "put"} and len(ticket.legs) == 2:
        keys |= rights
    spelt = "|".join(sorted(keys, key=len, reverse=True))
    prices: dict[str, int] = {}
    sides: dict[str, Side] = {}

    def lift(match: re.Match[str]) -> str:
        key = next(key for pattern, key in keys.items() if re.fullmatch(pattern, match["key"]))
        prices[key] = read_price(match["price"])
        if match["verb"]:
            sides[key] = Side(match["verb"])
        return " "

    leg = rf"(?:\band )?(?:(?P<verb>buy|sell) (?:\d\d? )?)?(?:the )?\b(?P<key>{spelt})s? (?:at ?)?(?P<price>{NUMBER}),?"
    said = re.sub(leg, lift, _with_keys(said, ticket, view))
    if not prices and (listed := _IN_ORDER.search(said)):
        numbers = re.findall(NUMBER, listed[1])
        if len(numbers) == len(ticket.legs):
            said = said.replace(listed[0], " ")
            prices = {leg.series: read_price(text) for leg, text in zip(ticket.legs, numbers, strict=True)}
    return " ".join(said.split()), prices, sides


def _key_pattern(key: str) -> str:
    """A pattern for a series' key as it may be typed. A strike may have its comma, but 1.05 is never the key 105."""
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


def _with_leg_prices(
    step: TraineeStep, prices: dict[str, int], sides: dict[str, Side], view: FloorView
) -> c.Trade | c.Cross:
    """A trade or a cross with its legs' prices and their net, once the legs are checked against the ticket."""
    assert isinstance(step, c.Trade | c.Cross)
    ticket = view.held(step.ticket_ids[0]).ticket
    if prices.keys() != {leg.series for leg in ticket.legs}:
        raise UnreadableError(needs_legs(ticket, f"{c.verb(step)} {step.size} ..."))
    paid = legs.net(ticket.legs, prices)
    if isinstance(step, c.Cross):
        return c.Cross(step.kind, step.buy, step.sell, paid, step.size, prices)
    if any(sides.get(leg.series, leg.side) is not leg.side for leg in ticket.legs):
        raise UnreadableError(f"{ticket.id} is an order to {floor_words.leg_terms(ticket)}.")
    return c.Trade(ticket.id, step.with_, paid, step.size, prices)
