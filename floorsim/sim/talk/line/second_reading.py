"""Restates a line that makes no sentences as it stands: it supplies what speech leaves out, and drops what it adds."""

import re
from dataclasses import replace

from floorsim.market.orders import Side
from floorsim.market.tickets import Ticket
from floorsim.sim.talk.lexicon import series_names
from floorsim.sim.talk.lexicon.sentence import SentencePart
from floorsim.sim.talk.lexicon.words import TICKET, Word
from floorsim.sim.views.view import FloorView

_CARRIED = ("SELL", "WILL_SELL", "HIT", "BUY", "WILL_BUY", "LIFT", "TAKE")
_PARTIES = ("PARTY", "THE_BOOK")
_SHARE = re.compile(r"(YOUR |FOR )?(NUMBER (LOTS )?|REST )(AT NUMBER )?")
_LEG_SIDES = {
    **dict.fromkeys(("BUY", "BUYING", "WILL_BUY", "TO_BUY"), Side.BUY),
    **dict.fromkeys(("SELL", "SELLING", "WILL_SELL", "TO_SELL"), Side.SELL),
}


def restated(phrases: list[SentencePart], view: FloorView) -> list[SentencePart]:
    """The phrases as the grammar would have them. They are the same if there is nothing to restate."""
    phrases = _with_verb_carried(_with_need_as_bid(_without_address(phrases)))
    for held in view.tickets:
        if held.ticket.legs:
            phrases = _with_spread_named(_without_pricing_verbs(phrases), held.ticket, view)
    return phrases


def _without_address(phrases: list[SentencePart]) -> list[SentencePart]:
    """The phrases less the first of "anyone, 2.10 for 50", which speaks to the crowd and asks it nothing."""
    is_addressed = len(phrases) > 1 and phrases[0].kind == "WH" and phrases[0].said.startswith("anyone")
    return phrases[1:] if is_addressed and phrases[1].after_pause else phrases


def _with_need_as_bid(phrases: list[SentencePart]) -> list[SentencePart]:
    """The phrases with "I need fifty at 2.10" as "buying fifty at 2.10"."""
    kinds = [part.kind for part in phrases if part.kind != "LOTS"]
    if kinds == ["REQUEST", "NUMBER", "AT", "NUMBER"] and phrases[0].said.endswith(("need", "looking for")):
        return [replace(phrases[0], kind="BUYING"), *phrases[1:]]
    return phrases


def _with_verb_carried(phrases: list[SentencePart]) -> list[SentencePart]:
    """The phrases with the verb said again for each party, as in "sell M1 fifty and the specialist twenty"."""
    carried: list[SentencePart] = []
    verb, has_a_size = None, False
    for place, part in enumerate(phrases):
        if part.kind in _PARTIES and place:
            previous, share = phrases[place - 1], _share_after(phrases, place)
            is_listed = previous.is_("AND", "THEN") or (part.after_pause and has_a_size)
            if previous.kind in _CARRIED and not part.after_pause and share is not None:
                verb, has_a_size = previous, bool(share)
            elif verb and is_listed and share is not None and bool(share) == has_a_size:
                carried.append(replace(verb, after_pause=True, lead=()))
                part = replace(part, after_pause=False)
            else:
                verb = None
        elif not part.is_("AND", "THEN", "YOUR", "FOR", "NUMBER", "LOTS", "REST", "AT"):
            verb = None
        carried.append(part)
    return carried


def _share_after(phrases: list[SentencePart], party: int) -> list[SentencePart] | None:
    """What follows a party up to the next pause or joint, if that is nothing, or a size and perhaps a price."""
    share = []
    for part in phrases[party + 1 :]:
        if part.after_pause or part.is_("AND", "THEN"):
            break
        share.append(part)
    return share if not share or _SHARE.fullmatch("".join(f"{part.kind} " for part in share)) else None


def _without_pricing_verbs(phrases: list[SentencePart]) -> list[SentencePart]:
    """The phrases less the verb of "print the 50s at 2.20", where the line also names the other party."""
    if not any(part.kind == "PARTY" for part in phrases):
        return phrases
    kept = []
    for place, part in enumerate(phrases):
        following = [each.kind for each in phrases[place + 1 : place + 3]]
        is_a_verb = part.kind == "PRINT" or part.said in ("price", "put")
        if not (is_a_verb and following in (["SERIES", "AT"], ["SERIES", "NUMBER"])):
            kept.append(part)
    return kept


def _with_spread_named(phrases: list[SentencePart], ticket: Ticket, view: FloorView) -> list[SentencePart]:
    """The phrases with a ticket's name for "buying the 50s, selling the 55s", if those are its legs and no other's."""
    legs = {leg.series: leg.side for leg in ticket.legs}
    if sum({leg.series: leg.side for leg in held.ticket.legs} == legs for held in view.tickets) > 1:
        return phrases
    for start in range(len(phrases)):
        sides, end = _legs_from(phrases, start, view)
        if len(sides) == len(legs) and dict(sides) == legs:
            name = Word(TICKET, ticket.id, name=ticket.id)
            return [*phrases[:start], SentencePart("TICKET", (name,), phrases[start].after_pause), *phrases[end:]]
    return phrases


def _legs_from(phrases: list[SentencePart], start: int, view: FloorView) -> tuple[list[tuple[str, Side]], int]:
    """Each series that is bought or sold in a run from a place on, and the place after the run."""
    sides, place, end = [], start, start
    while [part.kind for part in phrases[place + 1 : place + 2]] == ["SERIES"] and phrases[place].kind in _LEG_SIDES:
        words = phrases[place + 1].words
        keys = series_names.fitting(words, view) if series_names.fits_any(words, view) else []
        if len(keys) != 1:
            break
        sides.append((keys[0], _LEG_SIDES[phrases[place].kind]))
        end = place + 2
        place = end + (end < len(phrases) and phrases[end].kind == "AND")
    return sides, end
