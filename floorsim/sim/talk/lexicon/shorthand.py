"""Spells out the short forms whose meaning depends on the words around them, or on the floor."""

import re

from floorsim.market.orders import Account, Side
from floorsim.market.strategies import MONTHS, comparable, contract, strike_text
from floorsim.market.tickets import Ticket
from floorsim.sim.talk.lexicon.figures import NUMBER_WORDS
from floorsim.sim.talk.lexicon.words import FIGURE, KEY, TICKET, Word
from floorsim.sim.views.view import FloorView

_MONTHS = [month.lower() for month in MONTHS]
_RIGHTS = {"c": "calls", "p": "puts"}
_AFTER_A_PRICE = ("for", "bid", "offer", "offered", "debit", "credit")
_ORDINALS = ("first", "second", "third", "fourth")
_LONGEST_DESCRIPTION = 4  # words
_BY_NUMBER = re.compile(r"ticket (?:number |# )?(\w+)")
_BY_PLACE = re.compile(rf"(?:the |my )?({'|'.join(_ORDINALS)}) ticket")
_BY_OWNER = re.compile(r"(?:the |my |our )?(customer|client|firm|house) (?:'s |is )?ticket")
_BY_OWNERS_ORDER = re.compile(r"(?:the|my) (customer|client) 's order")
_BY_SIDE = re.compile(r"(?:the|my) (buy|sell) (?:ticket|order|side)")
_BEFORE_OWN_ORDER = ("book", "put", "send", "route")  # elsewhere "the customer's order" may be one in the book


def spelt_out(words: list[Word], view: FloorView) -> list[Word]:
    """The words, with "50c" and "100x100" in full, and a ticket's name in place of "the firm's ticket"."""
    full: list[Word] = []
    start = 0
    while start < len(words):
        ticket, length = _ticket_at(words, start, view)
        if ticket:
            full.append(Word(TICKET, _said(words[start : start + length]), name=ticket.id))
        else:
            full = _with_word(full, words[start], [word.text for word in words[start + 1 : start + 4]], view)
        start += length
    return full


def _said(words: list[Word]) -> str:
    return " ".join(word.said for word in words)


def _with_word(before: list[Word], word: Word, after: list[str], view: FloorView) -> list[Word]:
    """The words so far with one more, which is spelt out if it is a letter or two after a number."""
    earlier, previous = ["", "", *(each.text for each in before)][-2:]
    following = after[0] if after else ""
    meaning = word.text
    if word.text == "x" and following == FIGURE and previous in (FIGURE, "bid"):
        meaning = "by" if previous == FIGURE else "for"
    elif word.text == "x" and previous == FIGURE:
        meaning = "times"
    elif word.text == "cts" and previous == FIGURE and (earlier == "for") != (following in _AFTER_A_PRICE):
        meaning = "contracts" if earlier == "for" else "cents"
    elif word.text in _RIGHTS and previous == FIGURE:
        if after == ["/", FIGURE, word.text]:
            return before
        follows_a_name = earlier in (KEY, "/") or earlier[:3] in _MONTHS
        is_cheap = any((series.nbbo.bid or 0) < 100 for series in view.series.values())
        is_placed_as_a_price = earlier in ("at", "pay", "paying") or (is_cheap and following in _AFTER_A_PRICE)
        is_a_strike = follows_a_name or (_is_a_strike(before[-1], view) and not is_placed_as_a_price)
        if is_a_strike and not follows_a_name and earlier != "the":  # "50 calls" could be a size, and "50c" cannot
            before = [*before[:-1], Word("the", "the"), before[-1]]
        if is_a_strike:
            meaning = _RIGHTS[word.text]
        elif word.text == "c":
            meaning = "cents"
    return [*before, word if meaning == word.text else Word(meaning, meaning)]


def _is_a_strike(number: Word, view: FloorView) -> bool:
    listed = (contract(series.name) for series in view.series.values())
    return any(terms and strike_text(terms.strike) == comparable(number.said) for terms in listed)


def _ticket_at(words: list[Word], start: int, view: FloorView) -> tuple[Ticket | None, int]:
    """The one ticket that the words from a place on describe, and how many words that takes."""
    previous = words[start - 1].text if start else ""
    for end in range(min(start + _LONGEST_DESCRIPTION, len(words)), start + 1, -1):
        if not any(word.text in ("ticket", "order", "side") for word in words[start:end]):
            break
        following = words[end].text if end < len(words) else ""
        number_goes_on = words[end - 1].text in NUMBER_WORDS and following in (*NUMBER_WORDS, "hundred", "point")
        tickets = _described(_said(words[start:end]), previous, view)
        if len(tickets) == 1 and not number_goes_on:
            return tickets[0], end - start
    return None, 1


def _described(said: str, previous: str, view: FloorView) -> list[Ticket]:
    tickets = [held.ticket for held in view.tickets]
    if previous not in ("the", "my", "this", "that") and (found := _BY_NUMBER.fullmatch(said)):
        return [ticket for ticket in tickets if _number(ticket) == str(NUMBER_WORDS.get(found[1], found[1]))]
    if found := _BY_PLACE.fullmatch(said):  # "second" must be true of both its place in the hand and its number
        place = _ORDINALS.index(found[1])
        return [ticket for ticket in tickets[place : place + 1] if _number(ticket) in ("", str(place + 1))]
    if previous == "a":
        return []
    as_an_order = _BY_OWNERS_ORDER.fullmatch(said) if previous in _BEFORE_OWN_ORDER else None
    if found := _BY_OWNER.fullmatch(said) or as_an_order:
        account = Account.FIRM if found[1] in ("firm", "house") else Account.CUSTOMER
        return [ticket for ticket in tickets if ticket.account is account]
    if found := _BY_SIDE.fullmatch(said):
        return [ticket for ticket in tickets if ticket.side is Side(found[1])]
    return []


def _number(ticket: Ticket) -> str:
    return re.sub(r"\D", "", ticket.id)
