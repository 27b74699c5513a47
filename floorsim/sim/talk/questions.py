"""The trainee's questions, and the answers of the crowd, the Official and the booth.

A question is not a step. It is answered from the view and never reaches the journal, so it costs nothing, cuts nobody
off, and tells nothing that is hidden.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import dropwhile, groupby, pairwise

from floorsim.engine.commands import BOOK, Manner
from floorsim.market.orders import Account, Side
from floorsim.market.prices import dollars, market_text
from floorsim.sim.people import manners
from floorsim.sim.talk.amounts import PriceScale
from floorsim.sim.talk.grammar import says
from floorsim.sim.talk.lexicon.sentence import Sentence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.views.view import FloorView, LiveQuote, Speech
from floorsim.sim.wording import floor_words
from floorsim.sim.wording.floor_words import OFFICIAL

EXAMPLES = (
    ("what's your size?", 'Ask the crowd, at no cost; or "M1, how many?", "who\'s offering?", "say again?".'),
    ("who was first?", 'Ask the Trading Official, at no cost; or "what\'s in the book?", "what\'s away?".'),
    ("what's left?", 'Ask your booth, at no cost; or "what\'s my limit?", "where\'s the stock?".'),
)

_CROWD, _BOOTH = "Crowd", "Booth"
_WORTH_REPEATING = (Speech.QUOTE, Speech.TAKE, Speech.PASS)
_LEVELS = 3  # of the book's prices that are read out on each side


@dataclass(frozen=True)
class FloorQuestion:
    """A question about one series. It may be put to one party, and be about one side or one price."""

    preview: str
    reply: "Callable[[FloorQuestion, FloorView], Iterator[str]]"
    series: str
    party: str = ""
    side: Side | None = None
    price: int | None = None

    def answer(self, view: FloorView) -> list[str]:
        return list(self.reply(self, view))

    @property
    def is_for_the_crowd(self) -> bool:
        return self.reply in (_quotes, _again)

    @property
    def is_about_own_work(self) -> bool:
        return self.reply is _tickets

    def covers(self, side: Side, price: int) -> bool:
        return self.side in (None, side) and self.price in (None, price)

    def standing(self, view: FloorView) -> list[LiveQuote]:
        return [quote for quote in view.series[self.series].standing if self.covers(quote.side, quote.price)]


def _quotes(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    quotes = [quote for quote in question.standing(view) if question.party in ("", quote.member)]
    if not quotes and view.answering and question.series == view.current:
        yield f'{_CROWD}: Give us a moment. Say "wait" to hear the answer.'
    elif not quotes:
        what = question.side.noun if question.side else "bid or offer"
        where = "" if question.price is None else f" at {dollars(question.price)}"
        yield f"{question.party}: I have no {what}{where}." if question.party else f"{_CROWD}: No {what}{where}."
    for member in dict.fromkeys(quote.member for quote in sorted(quotes, key=lambda quote: quote.number)):
        own = (floor_words.quote(each.side, each.price, each.size) for each in quotes if each.member == member)
        yield _in_character(member, ", ".join(own), view)


def _in_character(member: str, words: str, view: FloorView) -> str:
    temper = next(each.temper for each in view.crowd if each.id == member)
    return f"{member}: {manners.answer(temper, words)}"


def _again(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    bubbles = view.series[question.series].bubbles
    fresh = [who for who, bubble in bubbles.items() if bubble.fresh and bubble.kind in _WORTH_REPEATING]
    speakers = [who for who in fresh if question.party in ("", who)]
    if not speakers:  # older words may no longer hold, so what still stands is said instead
        yield from _quotes(question, view)
    for who in sorted(speakers, key=lambda who: bubbles[who].number):
        yield f"{who}: {bubbles[who].text}"


def _first(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    """The order of speaking at each price. It is no ruling on who is owed what."""
    quotes = question.standing(view)
    facing = {held.ticket.side.other for held in view.tickets if held.ticket.series == question.series}
    if question.side is None and question.price is None:
        quotes = [quote for quote in quotes if quote.side in facing] or quotes
    if not quotes:
        yield f"{OFFICIAL}: Nobody in the crowd has such a bid or offer."
    for (side, price), at_price in groupby(quotes, lambda quote: (quote.side, quote.price)):
        voices = [_voice(list(together)) for _, together in groupby(at_price, lambda quote: quote.number)]
        yield f"{OFFICIAL}: On the {dollars(price)} {side.noun}, {', then '.join(voices)}."


def _voice(quotes: list[LiveQuote]) -> str:
    names = " and ".join(quote.member for quote in quotes)
    if len(quotes) == 1:
        return names
    return f"{names} together" if quotes[0].manner is Manner.TOGETHER else f"{names} on a parity"


def _book(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    for key in _single_series(question, view):
        rows = [row for row in view.series[key].book if row.size and question.covers(row.side, row.price)]
        levels = []
        for side in Side:
            for price in list(dict.fromkeys(row.price for row in rows if row.side is side))[:_LEVELS]:
                level = [row for row in rows if (row.side, row.price) == (side, price)]
                customers = sum(row.size for row in level if row.account is Account.CUSTOMER)
                quote = floor_words.quote(side, price, sum(row.size for row in level))
                levels.append(f"{quote} ({customers or 'no'} Customer)")
        yield f"{OFFICIAL}: The book{_in(key, view)} shows {', '.join(levels) or 'nothing there'}."


def _away(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    for key in _single_series(question, view):
        series = view.series[key]
        markets = [f"{x.id} is {floor_words.away(x)}" for x in series.away if question.party in ("", x.id)]
        nbbo = market_text(series.nbbo.bid, series.nbbo.offer)
        yield f"{_BOOTH}: {'; '.join(markets) or 'Nothing is quoted away'}. The NBBO{_in(key, view)} is {nbbo}."


def _tickets(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    if not view.tickets:
        yield f"{_BOOTH}: You hold no ticket."
    for held in view.tickets:
        ticket = held.ticket
        limit = "the market" if ticket.stated is None else ticket.priced(ticket.stated)
        order = ", ".join(filter(None, (f"{ticket.side} {ticket.size} at {limit}", ticket.contingency)))
        booked = f", {held.booked} in the book" if held.booked else ""
        yield f"{_BOOTH}: {ticket.id}, {order}: {held.filled} filled{booked}, {held.balance} left in your hand."
        if held.shown is not None:
            yield f"{_BOOTH}: Your {ticket.side.noun} for {ticket.id} is {ticket.priced(held.shown)}."


def _stock(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    stock = view.stock_of(question.series)
    yield f"{_BOOTH}: " + (f"The stock is at {dollars(stock)}." if stock else "I have no price for the stock.")


def _last_sale(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    for key in _single_series(question, view):
        prints = view.series[key].prints
        last = f"was {prints[-1].size} at {dollars(prints[-1].price)}" if prints else "was before you came"
        yield f"{_BOOTH}: The last sale{_in(key, view)} {last}."


def _single_series(question: FloorQuestion, view: FloorView) -> list[str]:
    return [leg.series for leg in view.series[question.series].legs] or [question.series]


def _in(key: str, view: FloorView) -> str:
    return f" in {floor_words.series_names(view.series)[key]}" if len(view.series) > 1 else ""


_OF_THE_BOOK = ("THE_BOOK", "IN_BOOK", "BOOK", "RESTING", "CUSTOMER_IN_BOOK")
_NETS = ("NET", "DEBIT", "CREDIT")
_OF_TICKETS = (
    "LEFT",
    "TO_GO",
    "LEFT_OVER",
    "REST",
    "LIMIT",
    "TICKET",
    "TERMS",
    "DONE",
    "MY_ORDER",
    "MY_BID",
    "MY_OFFER",
)
# The phrases that show what a question is about, with its preview and its reply. The first that fits counts.
_TOPICS = (
    (("STOCK",), "Ask your booth where the stock is", _stock),
    (("LAST_SALE",), "Ask your booth for the last sale", _last_sale),
    (("AWAY", "NBBO", "SCREEN", "ON_SCREEN"), "Ask your booth what the other exchanges show", _away),
    (_OF_THE_BOOK, "Ask the Trading Official what is in the book", _book),
    (("FIRST",), "Ask the Trading Official who was first", _first),
    (_OF_TICKETS, "Ask your booth about your tickets", _tickets),
    (("CUSTOMER", "THE_CUSTOMER"), "Ask the Trading Official what is in the book", _book),
    (("HOW_MANY", "SIZE"), "Ask the crowd for its sizes", _quotes),
    (("AGAIN", "SORRY"), "Ask the crowd to say it again", _again),
    (
        ("BID", "OFFER", "PRICE", "STILL", "BEST", "INTEREST", "WHO", "LEGS", *_NETS),
        "Ask the crowd what stands",
        _quotes,
    ),
)


def _is_a_whole_question(clause: Sentence) -> bool:
    return clause.has_word("?") and clause.has_word("what", "who", "where", "how") and clause.has_word("is", "was")


def _opens_with_own_quote(said: Sentence, view: FloorView) -> bool:
    """Whether the words start as the broker's own bid or offer would, as "2.10 bid, how many?" does."""
    parts = list(dropwhile(lambda part: part.kind in ("SORRY", "NOW", "AND") or part.said == "again", said.parts))
    clause = Sentence(tuple(parts)).clauses[0] if parts else said
    if not clause.has_figures or clause.has("QUERY", "WH", "WHO", "HOW_MANY", "AGAIN", "IS", "REQUEST", "YOU", "YOUR"):
        return False
    if clause.has("SMALL_TALK", "DO", "PARTY"):
        return False
    sides = {Side.BUY} if clause.has("BID", "MY_BID", "FOR") else set()
    sides |= {Side.SELL} if clause.has("OFFER", "MY_OFFER") or (clause.has("AT") and parts[0].figures) else set()
    return any(held.ticket.side in sides for held in view.tickets)


@says("""
    question: (_small_talk | _topic | _detail)+
    _topic: TO_GO | STOCK | LAST_SALE | AWAY | NBBO | SCREEN | ON_SCREEN | THE_BOOK | IN_BOOK | BOOK | RESTING | FIRST
        | LEFT | REST | LIMIT | TICKET | TERMS | DONE | MY_ORDER | CUSTOMER | THE_CUSTOMER | HOW_MANY | SIZE | AGAIN
        | SORRY | BID | OFFER | MY_BID | MY_OFFER | PRICE | STILL | BEST | INTEREST
    _detail: PARTY | OFFICIAL | BOOTH | SERIES | COUNTED | MARKET | QUOTE | ORDER | NUMBER | AT | FOR | UP | LOTS | ALL
        | CUSTOMER_IN_BOOK | LEFT_OVER | SHOWING | BUYING | SELLING | TO_BUY | TO_SELL | WAIT | TRADING | FIRM
        | AT_MARKET | PLEA | AS | CHOICE | BETTER | CLEAR | LEGS | NET | DEBIT | CREDIT | EACH
    HOW_MANY: "how" ("many" | "much" | "big" | "deep" | "large") | "good for" | "depth" | "good to"
    FIRST: ("spoke" | "came" | "answered" | "responded" | "quoted" | "said it" | "went" | "goes" | "comes")? _RANK
        | "priority" | "ahead" | "before" | "after" | "behind" | "in line" | "parity" | "together" | "sequence"
        | "line up" | "queue" | "whose turn" | "who is" ("up"? "next" | "up") | "what order" | "spoke" | "speak" "in"?
        | "at the same time" | ("you are" | "you were" | "was") "first"
    _RANK: "first" | "second" | "third"
    AGAIN: "again" | "come again" | "repeat" | "say" | "said" | "pardon" "me"? | "huh" | "once more" | "speak up"
        | "what was that" | "what is that" | "louder" | "run that by me" | "beg your pardon" | "i beg your pardon"
        | "missed" | ("did" | "could" | "can") "not" "quite"? _CATCH
    _CATCH: "catch" | "hear" | "get" ("that" | "it")
    SORRY: "sorry" | "excuse me ?"
    LEFT: "left" | "leaves" | "remaining" | "remains" | "remain" | "outstanding" | "unfilled" | "filled" | "fills"
        | "so far"
        | "to do" | "to fill" | "open" | "holding" | "leaving me" | "working"
        | "do" _I ("stand" | "still"? ("have" | "need"))
        | ("have" | "did") _I ("bought" | "sold" | "traded" | "got" | "buy" | "sell" | "do" | "get done")
    MY_ORDER: ("my" | "our") ("size" | "fill" | "position" | "tickets" | "orders") | "read" "me"? "back" | "status"
        | "where am i" | "how am i doing"
        | "what does" ("my" | "the") ("order" | "ticket") "say"
        | ("what is" "on"? | "read" "me"? "back"?) ("my" | "the") ("order" | "ticket") "back"?
    RESTING: "resting" | "sitting" | ("is" | "anything") "booked" | "booked" ("orders" | "customers" | "size")
    LAST_SALE: "last" ("sale" | "trade" | "print" | "price")? | ("traded" | "trade") "last" | "last traded"
    STILL: "still" | ("any" | "do") "more" | "confirm" | "firm at" | "stand" | "standing"
    BEST: "best" | "highest" | "lowest" | "high" | "low" | "top" | "inside" | "total" | "in total"
    SCREEN: "screen" | "screens"
    BOOTH: "booth" | "clerk"
""")
def read(said: Sentence, context: PhraseContext) -> list[FloorQuestion]:
    view = context.view
    first = said.parts[0]
    opens_as_one = first.is_("IS", "REQUEST", "GIVE_ME") or first.words[0].text in (
        "do",
        "did",
        "does",
        "was",
        "were",
        "has",
    )
    is_worded_as_one = opens_as_one or said.has("WH", "WHO", "HOW_MANY", "AGAIN", "MY_ORDER", "LEFT_OVER", "PLEA")
    if not is_worded_as_one and (not said.has_word("?") or said.has("DONE")):
        return []
    if said.has("CHOICE") and not is_worded_as_one:
        return []
    if said.has("MARKET", "QUOTE") and said.has("CUSTOMER", "ORDER") and not said.has("IN_BOOK"):
        return []  # it discloses an order, and asks for a market
    if sum(map(_is_a_whole_question, said.clauses)) > 1:
        return []  # each is a question of its own
    if said.has("DONE") and said.has("MARKET", "QUOTE"):
        return []
    if said.has("MARKET", "QUOTE") and said.has("FIRST") and not said.has("WHO", "PARTY"):
        return []  # in "before anything, give me a market", nobody is asked who came first
    if first.figures and not (said.has_word("?") or said.has("AGAIN", "WHO", "HOW_MANY")):
        return []  # it is a trade or a quote that trails off
    if said.has("CLEAR") and not opens_as_one:
        return []
    for part, following in pairwise(said.parts):
        asks_for_advice = part.kind == "BOOK" and following.kind in ("IT", "REST", "NUMBER")
        holds_a_quote = part.kind == "NUMBER" and following.kind in ("FOR", "AT") and not said.has("AGAIN", "HOW_MANY")
        checks_what_was_heard = said.has_word("that") and said.has_word("is", "was") and said.has_word("?")
        if asks_for_advice:
            return []
        if holds_a_quote and not (said.has("STILL", "IN_BOOK") or first.is_("WHO") or checks_what_was_heard):
            return []
    if _opens_with_own_quote(said, view) or (said.parts[0].said == "good for" and said.has_figures):
        return []
    party = next((part.name for part in said.all("PARTY")), "")
    is_a_member = party in {member.id for member in view.crowd}
    kinds = {part.kind for part in said.parts}
    if {"FIRST", "CUSTOMER"} <= kinds:
        kinds.add("BOOK")
    if party and not is_a_member:
        kinds.add("BOOK" if party == BOOK else "AWAY")
    if "LEGS" in kinds and not (is_a_member or said.has("YOU", "YOUR", "CUSTOMER", *_OF_THE_BOOK)):
        kinds.add("SCREEN")
    is_an_echo = (
        said.has_figures and said.has("IT") and (opens_as_one or said.has_word("was") or is_a_member)
    )  # "was that 2.15?"
    if is_an_echo or (kinds <= {"WH", "QUERY", "PARTY"} and said.has_word("what")):
        kinds.add("AGAIN")
    if kinds & {"LEFT", "LEFT_OVER", "REST"} and (is_a_member or said.has("YOU", "YOUR")):
        kinds = {"SIZE"}
    is_put_to_a_member = is_a_member and not said.has_figures and (is_worded_as_one or said.has("YOU"))
    if is_put_to_a_member or kinds & {"SHOWING", "BUYING", "SELLING", "PLEA"} or said.has_word("anyone"):
        kinds.add("PRICE")
    topics = [(preview, reply) for signs, preview, reply in _TOPICS if kinds.intersection(signs)]
    # With a number in it and no word that asks, "2.10 bid?" is a hesitant bid as likely as a question.
    asks_outright = kinds & {"WHO", "HOW_MANY", "AGAIN", "STILL", "SIZE", "FIRST"} or said.has_word(
        "what", "any", "anyone"
    )
    if not topics or (said.has_figures and topics[0][1] in (_quotes, _again, _tickets) and not asks_outright):
        return []
    key = context.series_named(said) or context.series(None) or view.current
    sides = {Side.BUY} if said.has("BID", "BUYING") else set()
    sides |= {Side.SELL} if said.has("OFFER", "SELLING") else set()
    scale = PriceScale.of(view.series[key], view)
    figures = [part.figure for part in said.all("NUMBER")]
    prices = [scale.price(each) for each in figures if each.is_only_a_price or (each.as_size and scale.is_near(each))]
    side = sides.pop() if len(sides) == 1 else None
    return [FloorQuestion(*topics[0], key, party, side, prices[0] if len(prices) == 1 else None)]
