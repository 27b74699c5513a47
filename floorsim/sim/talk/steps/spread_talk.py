"""Reads the legs' prices in a trade or a cross of a spread."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from floorsim.engine.outcry.complex import legs
from floorsim.market.orders import Side
from floorsim.market.prices import net_text
from floorsim.market.tickets import Leg, Ticket
from floorsim.sim.talk.amounts import PriceScale, net_paid
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon import series_names
from floorsim.sim.talk.lexicon.sentence import Sentence, SentencePart
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.views.view import FloorView

_VERBS = {
    "buy": Side.BUY,
    "buying": Side.BUY,
    "paying": Side.BUY,
    "pay": Side.BUY,
    "sell": Side.SELL,
    "selling": Side.SELL,
}


@dataclass
class PricedLegs:
    """What a sentence says of a spread's legs, and the rest of the sentence."""

    rest: Sentence
    prices: dict[str, int] = field(default_factory=dict)
    sides: dict[str, Side] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)  # contracts, where a number stands before a leg

    def size(self, ticket: Ticket) -> int:
        """The number of spreads: said once, or shown by the legs' contracts."""
        parts = self.rest.all("NUMBER", "size", "COUNTED", "for_")
        sizes: set[float] = {part.figure.size() for part in parts if not part.figure.is_only_a_price}
        for leg in ticket.legs:
            if self.counts.get(leg.series, leg.ratio) != leg.ratio:
                sizes.add(self.counts[leg.series] / leg.ratio)
        size = sizes.pop() if len(sizes) == 1 else 0
        if not size or size != int(size):
            raise UnreadableError("How many spreads? Give one size.")
        return int(size)

    def net(self, ticket: Ticket, context: PhraseContext, start: str, *, either_side: bool = False) -> int:
        """The net that the ticket pays for the legs. Any net that was said must agree with it."""
        scale = PriceScale.of(context.view.series[ticket.series or ""], context.view)
        stated = [part for part in self.rest.all("NUMBER", "for_") if part.figure.is_only_a_price]
        stated += self.rest.all("at", "net", "for_net", "quoted")
        if self.prices.keys() != {leg.series for leg in ticket.legs}:
            nets = [net for part in stated if (net := net_paid(part, scale)) is not None]
            add_up = f" They must come to {net_text(nets[0])}." if nets else ""
            one_leg = " Name whoever answered for one leg." if self.rest.has("SERIES") else ""
            raise UnreadableError(context.needs_legs(ticket, start) + add_up + one_leg)
        paid = legs.net(ticket.legs, self.prices)
        for part in stated:
            net = net_paid(part, scale)
            size_differs = abs(scale.price(part.figure) if net is None else net) != abs(paid)
            if size_differs or (net == -paid != 0 and not either_side):
                raise UnreadableError(f"Those legs come to {net_text(paid)}, not {part.said.removeprefix('at ')}.")
        return paid


def spreads_meant(said: Sentence, context: PhraseContext, most: int = 1) -> PhraseContext | None:
    """The context of the spreads that a sentence is about, or None if it is about a single series."""
    context = context.about(said.without(*said.all("SERIES", "COUNTED")), most)
    tickets = context.named or context.view.tickets
    spreads = tuple(held for held in tickets if held.ticket.legs)
    if not spreads:
        return None
    mentioned = [series_names.fitting(part.words, context.view) for part in said.all("SERIES")]
    spreads = tuple(held for held in spreads if all(_keys(held.ticket) & set(keys) for keys in mentioned))
    has_singles = any(held.balance and not held.ticket.legs for held in tickets)
    sounds_like_one = said.has("net") or len(said.all("SERIES", "COUNTED")) > 1 or len(_price_list(said)) > 1
    if not spreads or (has_singles and not sounds_like_one and not said.has_word("spread", "spreads")):
        return None
    return replace(context, named=spreads)


def _keys(ticket: Ticket) -> set[str | None]:
    return {ticket.series, *(leg.series for leg in ticket.legs)}


def priced_legs(said: Sentence, ticket: Ticket, view: FloorView) -> PricedLegs:
    """Take the legs out of a sentence. Their prices stand beside their names, or in a list in the ticket's order."""
    parts = _with_strikes(said, len(ticket.legs))
    found = PricedLegs(Sentence(tuple(parts)))
    for place, part in enumerate(parts):
        leg = _leg_named(part, ticket, view) if part.kind == "SERIES" else None
        before = [each for each in parts[:place] if each in found.rest.parts][-2:]
        after = parts[place + 1 : place + 2]
        if leg is None:
            continue
        if part.words[0].text in ("on", "for") and before and before[-1].kind in ("NUMBER", "at"):
            price = before.pop()
        elif after and after[0].kind in ("at", "NUMBER", "for_"):
            price = after[0]
        else:
            continue
        if leg.series in found.prices:
            raise UnreadableError(f'Which price is for "{part.said}"? Give each leg once.')
        found.prices[leg.series] = PriceScale.of(view.series[leg.series], view).price(price.figure)
        used = [part, price]
        if len(before) == 2 and before[1].kind == "NUMBER" and before[0].words[-1].text in _VERBS:
            found.counts[leg.series] = before[1].figure.size()
            used.append(before.pop())
        if before and before[-1].words[-1].text in _VERBS:
            found.sides[leg.series] = _VERBS[before[-1].words[-1].text]
            used.append(before[-1])
        found.rest = found.rest.without(*used)
    listed = _price_list(found.rest)
    if not found.prices and len(listed) == len(ticket.legs):
        for leg, price in zip(ticket.legs, listed, strict=True):
            found.prices[leg.series] = PriceScale.of(view.series[leg.series], view).price(price.figure)
        found.rest = found.rest.without(*listed)
    return found


def _with_strikes(said: Sentence, legs: int) -> list[SentencePart]:
    """The parts, with "50 calls" as a leg. If no other number could be the size, the first is "50" and "calls"."""
    priced = [part for part, price in pairwise(said.parts) if part.kind == "NUMBER" and price.kind == "at"]
    if len(priced) == legs and not said.has("SERIES", "COUNTED"):  # "the 50 at 2.15, the 55 at 1.00"
        return [replace(part, kind="SERIES") if part in priced else part for part in said.parts]
    parts: list[SentencePart] = []
    has_a_size = any(not part.figure.is_only_a_price for part in said.all("NUMBER", "size", "for_"))
    for part in said.parts:
        if part.kind != "COUNTED":
            parts.append(part)
        elif has_a_size:
            parts.append(replace(part, kind="SERIES"))
        else:
            parts += [SentencePart("NUMBER", part.words[:1], part.after_pause), SentencePart("SERIES", part.words[1:])]
            has_a_size = True
    return parts


def _leg_named(part: SentencePart, ticket: Ticket, view: FloorView) -> Leg | None:
    keys = series_names.fitting(part.words, view)
    named = [leg for leg in ticket.legs if leg.series in keys]
    if len(named) > 1:
        raise UnreadableError(f'Which leg is "{part.said}"? Give its strike or its month.')
    return named[0] if named else None


def _price_list(said: Sentence) -> list[SentencePart]:
    """The prices in "at 1.00 and 2.00"."""
    parts = [part for part in said.parts if part.kind not in ("AND", "SLASH")]
    starts = [place for place, part in enumerate(parts) if part.kind == "at"]
    if not starts:
        return [part for part in parts if part.kind == "NUMBER" and not part.figure.is_whole]
    listed = [parts[starts[-1]]]
    for part in parts[starts[-1] + 1 :]:
        if part.kind != "NUMBER" or part.figure.is_whole:
            break
        listed.append(part)
    return listed
