"""Reads the instructor's line as an intervention. It needs no floor, so that one line can go to all of them."""

import re

from msgspec import structs

from floorsim.classroom.floor import acts
from floorsim.engine.commands import LONGEST_WORDS
from floorsim.market.orders import Account, OrderType, Side
from floorsim.market.tickets import OrderTerm, Position
from floorsim.market.typed_text import folded, plain, ungrouped
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon.figures import NUMBER, read_price, read_size
from floorsim.sim.wording.floor_words import OFFICIAL
from floorsim.storage.disk import saving

LONGEST_LINE = 300

_STOCK = re.compile(rf"stock(?: at| to| (?P<way>up|down))? (?P<price>{NUMBER})")
_TICKET = re.compile(
    r"ticket:? (?:an? )?(?:(?P<solicited>solicited) )?(?:(?P<whose>customer|firm|broker[- ]?dealer) )?"
    rf"(?P<side>buy|sell)s? (?P<size>{NUMBER})(?: at (?:(?P<price>{NUMBER})|(?:the )?(?P<at>market|bid|offer)))?"
    r"(?:,? (?P<type>aon|fok|ioc))?(?: from (?P<holder>\w{1,20}))?(?: in (?P<series>.+))?"
)
_TERMS = "|".join(OrderTerm)
_ON_THE_PHONE = re.compile(
    r",? (?:to (?P<position>open|close)|give up (?P<give_up>\w{1,20})|(?P<asks_market>market first)"
    rf"|omit(?:s|ting)? (?P<omits>(?:{_TERMS})(?:(?:,| and) (?:{_TERMS}))*))\b"
)
_PHONE_HELP = (
    'Write a telephoned order as a ticket is written: "phone customer buys 20 at 2.10". '
    'Add "to open", "to close", "give up BOLT", "market first", or such as "omits position and give-up".'
)
_TICKET_HELP = (
    'Write a ticket as "customer buys 20 at 2.10", or at "the bid", "the offer" or "the market". '
    'It may end with "AON", "FOK" or "IOC", "from ACME" and "in JUL".'
)


def read(line: str) -> acts.Intervention:
    """What a line stands for. Raises UnreadableError.

    A member's words are free if they are in quotation marks, or have no figure and are no pass. So a mistyped quote is
    refused, and never goes out as talk.
    """
    if len(line) > LONGEST_LINE:
        raise UnreadableError(f"A line has at most {LONGEST_LINE} characters.")
    line = one_line(line)
    said = " ".join(folded(ungrouped(line)).replace("@", " at ").split()).rstrip(".!")
    if said == "halt":
        return acts.TradingHalt()
    if said in ("open", "reopen"):
        return acts.Reopening()
    if re.match(r"stock\b", said):
        return _stock(said)
    if re.match(r"ticket\b", said):
        return _ticket(said)
    if re.match(r"phone\b", said):
        return _telephoned(said)
    return _free_words(line) or acts.FloorTalk(line)


def one_line(text: str) -> str:
    """Someone's own words, with single spaces and nothing that a terminal would obey."""
    return " ".join(saving.printable(" ".join(text.split())).split())


def _free_words(line: str) -> acts.FreeWords | None:
    speaker, colon, words = (part.strip() for part in line.partition(":"))
    if not colon:
        return None
    quoted = len(words) > 1 and plain(words[0]) == plain(words[-1]) == '"'
    if folded(speaker).removeprefix("the ") == folded(OFFICIAL):
        speaker = OFFICIAL
    elif not quoted and (re.search(r"\d", words) or folded(words).rstrip(".!") in ("pass", "out")):
        return None
    words = words[1:-1].strip() if quoted else words
    if not 0 < len(words) <= LONGEST_WORDS:
        raise UnreadableError(f"Give the words, in at most {LONGEST_WORDS} characters.")
    return acts.FreeWords(speaker, words)


def _stock(said: str) -> acts.StockMove:
    found = _STOCK.fullmatch(said)
    if not found or not (cents := read_price(found["price"])):
        raise UnreadableError('Give the stock a price, such as "51.20", or a move, such as "up 0.50" or "down 1.00".')
    return acts.StockMove(-cents if found["way"] == "down" else cents, relative=bool(found["way"]))


def _ticket(said: str) -> acts.NewTicket:
    if not (found := _TICKET.fullmatch(said)):
        raise UnreadableError(_TICKET_HELP)
    whose = found["whose"] or ("broker-dealer" if found["solicited"] else "customer")
    ticket = acts.NewTicket(
        Side(found["side"]),
        read_size(found["size"]),
        read_price(found["price"]) if found["price"] else None,
        Account.BROKER_DEALER if whose.startswith("broker") else Account(whose),
        OrderType(found["type"]) if found["type"] else None,
        solicited=bool(found["solicited"]),
        series=found["series"] or "",
    )
    if found["at"] in ("bid", "offer"):
        ticket = structs.replace(ticket, limit=found["at"])
    return structs.replace(ticket, holder=found["holder"].upper()) if found["holder"] else ticket


def _telephoned(said: str) -> acts.NewTicket:
    """A ticket's line that begins with "phone", and has the terms of a call anywhere after its size."""
    given = [(key, value) for each in _ON_THE_PHONE.finditer(said) for key, value in each.groupdict().items() if value]
    terms, rest = dict(given), _ON_THE_PHONE.sub("", said).replace("phone", "ticket", 1)
    rest = re.sub(r", (from|in) ", r" \1 ", rest)
    if len(terms) < len(given) or not _TICKET.fullmatch(rest):
        raise UnreadableError(_PHONE_HELP)
    return structs.replace(
        _ticket(rest),
        by_phone=True,
        position=Position(terms["position"]) if "position" in terms else None,
        give_up=terms["give_up"].upper() if "give_up" in terms else None,
        omits=tuple(map(OrderTerm, re.findall(_TERMS, terms.get("omits", "")))),
        asks_market="asks_market" in terms,
    )
