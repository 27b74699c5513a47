"""Reads the instructor's line as an intervention. It needs no floor, so that one line can go to all of them."""

import re

from msgspec import structs

from floorsim.classroom.floor import acts
from floorsim.engine.commands import LONGEST_WORDS
from floorsim.market.orders import Account, OrderType, Side
from floorsim.market.typed_text import folded, plain, ungrouped
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.figures import NUMBER, read_price, read_size
from floorsim.sim.wording.floor_words import OFFICIAL
from floorsim.storage.disk import saving

LONGEST_LINE = 300

_STOCK = re.compile(rf"stock(?: at| to| (?P<way>up|down))? (?P<price>{NUMBER})")
_TICKET = re.compile(
    r"ticket:? (?:an? )?(?:(?P<solicited>solicited) )?(?:(?P<whose>customer|firm|broker[- ]?dealer) )?"
    rf"(?P<side>buy|sell)s? (?P<size>{NUMBER})(?: at (?:(?P<price>{NUMBER})|(?:the )?(?P<at>market|bid|offer)))?"
    r"(?:,? (?P<type>aon|fok|ioc))?(?: from (?P<holder>\w{1,20}))?(?: in (?P<series>.+))?"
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
