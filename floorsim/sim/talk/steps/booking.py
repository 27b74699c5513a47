"""The broker's steps that send a ticket to the electronic market, replace its order there, or call it back."""

from itertools import pairwise

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OPTION_TYPES, OrderType, Side
from floorsim.market.prices import dollars
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.amounts import Amounts, PriceScale
from floorsim.sim.talk.errors import MisfitError, UnreadableError
from floorsim.sim.talk.grammar import says
from floorsim.sim.talk.lexicon.sentence import Sentence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.talk.steps.declarations import BrokerWords, TicketsHeld
from floorsim.sim.views.view import FloorView, TicketView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("book it", "Send the balance to the book at its limit."),
    ("book 100 at 2.10 IOC", 'Or "at the market"; FOK, AON, NOW, PNP, MOA, LOA, GTC; "showing 10"; "stop 2.20".'),
    ("route it", 'Take the best prices here and away, and keep the rest: a NOW order. Or "route 20 to ISE".'),
    ("replace it with 100 at 2.10", "Change your order in the book: its price, its size, or both."),
    ("cancel it", "Call your order back from the book."),
)

_TYPES = {kind.name: kind for kind in OPTION_TYPES}


class BookWords(BrokerWords[c.Book]):
    @says("""
        booking: _term* _booking_verb (_term | _booking_verb)*
        _booking_verb: BOOK | ENTER | ROUTE | SEND | LEAVE | IN_BOOK | TO_BOOK | REST_IN_BOOK
        _term: _amount | limit_price | new_size | stop | display | _order_type | _order_word
        limit_price: (LIMIT | PRICE) NUMBER
        new_size: SIZE (TO | IS)? NUMBER
        stop: STOP LIMIT? AT? NUMBER | A_STOP
        display: SHOWING NUMBER LOTS? AT_A_TIME? | WITH_SHOWN
        _order_type: IOC | FOK | AON | NOW | PNP | TRACKING | MOA | LOA | MARKET | AT_MARKET | GTC | DAY | RESERVE
        _order_word: IT | REST | ALL | ORDER | TICKET | SERIES | AS | WITH | AND | AWAY | TO | AT_LIMIT | BID | OFFER
            | MY_BID | MY_OFFER | FOR_CUSTOMER | FIRM | LEFT_OVER | MY
        BOOK: "book" | "booking"
        ENTER: "leave" (_IT | _REST) "with" _BOOK | "enter" | "entering" | "post" _IT ("in" | "to" | "on") _BOOK
            | "send" _IT "in" | "work" _IT? "electronically" | "electronically" | ("in" | "into" | "to") "the system"
            | _IT "goes" ("in" | "into" | "on" | "to") _BOOK
        ROUTE: ("route" | "ship") (_IT | _REST) "out" | "route out" | "route" | "routing" | "ship"
        SEND: "send" | "sending" | "put" | "putting" | "stick" | "place" | "drop" | "throw" | "park" | "post" | "work"
            | "file" | "hand" | "toss" | "submit" | "load" | "dump" | "shoot" | "fire"
            | "let" _IT ("rest" | "sit" | "work")
            | "rest" _IT | "add" | "leave" (_IT | _REST | "@ticket") "resting"?
        REST_IN_BOOK: _REST ("goes" | "go")? ("in" | "into" | "on") (_BOOK | "book") | _REST "goes to" _BOOK
        LEFT_OVER: "what" ("is left" | "remains") | "everything" | "the" ("remaining" | "other")
        A_STOP: "with a # stop"
        STOP: "stop" | "stop price"
        SHOWING: ("showing" | "show" | "display" | "displaying") "only"? | "only" ("show" | "showing")
        WITH_SHOWN: "with" "only"? "#" ("showing" | "displayed" | "shown")
        AT_A_TIME: "at a time"
        PNP: "pnp" | "post no preference"
        TRACKING: "tracking"
        MOA: "moa" | "market on" "the"? "auction"
        LOA: "loa" | "limit on" "the"? "auction"
        AT_MARKET: "at" "the"? "market"
        AT_LIMIT: "at" ("the" | "my" | "its" | "it is")? "limit" | "limit order"
        GTC: "gtc" | "good" ("till" | "until") ("canceled" | "cancel")
        DAY: "good"? "for the day" | "day"
        RESERVE: "reserve" | "iceberg"
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        to_the_book = said.has("IN_BOOK", "TO_BOOK", "REST_IN_BOOK")
        routes = (said.has("ROUTE") and not to_the_book) or (said.has("AWAY") and said.has_word("send"))
        has_a_verb = said.has("BOOK", "ENTER", "ROUTE", "REST_IN_BOOK", "SEND", "LEAVE")
        if not has_a_verb and not said.has("REST", "LEFT_OVER"):
            return []
        sends_a_type = said.has_word("send") and said.has("IOC", "FOK", "PNP", "MOA", "LOA", "GTC")
        if not (routes or to_the_book or sends_a_type or said.has("BOOK", "ENTER")):
            if not said.has("SEND"):
                return []
            raise MisfitError('Where to? Say "book it", "route it" or "put it up".')
        if said.has("AWAY") and (to_the_book or not routes):
            raise MisfitError('To the book, or away? Say "book it" or "route it".')
        verb = next(place for place, part in enumerate(said.parts) if part.kind not in ("NOW", "AND"))
        said = Sentence(said.parts[verb:])  # a "now" that opens the sentence is no NOW order
        if len(said.all("BOOK", "ROUTE")) > 1 or any(part.kind == "AND" for part in said.parts[: _place_of_verb(said)]):
            raise MisfitError("Is that one order or two? Say each in full.")
        if _holds_a_quote(said):
            error = MisfitError if said.has_word("rest", "balance", "other", "remaining") else UnreadableError
            raise error('Is that the order\'s price, or your own quote? Say "book SIZE at PRICE", or "then".')
        if said.has("NOW") and not routes and said.has("SEND", "REST", "REST_IN_BOOK") and not said.has("AS", "ORDER"):
            raise UnreadableError('Is it a NOW order? Say "book it NOW", or else "book it".')
        context = context.about(said)
        sides = {"BID": Side.BUY, "MY_BID": Side.BUY, "OFFER": Side.SELL, "MY_OFFER": Side.SELL}
        side = said.choice(sides, "Is it a bid or an offer?")
        held = context.working(side) if side else context.likeliest()
        orders = [x for x in context.earlier if isinstance(x, c.Book) and x.ticket == held.ticket.id]
        takes_what_comes_back = context.in_turn or said.has("REST", "REST_IN_BOOK", "LEFT_OVER")
        if orders and (not held.balance or (orders[-1].size is None and not takes_what_comes_back)):
            raise UnreadableError("Which of the two orders? The first is for all that is left.")
        step = _with_terms(said, held, context)
        if said.has("MY_BID", "MY_OFFER") and step.price is None:
            raise UnreadableError('At its limit, or at the price that you showed? Say "book it at PRICE".')
        step = structs.replace(step, size=context.unless_all(step.size, held))
        return [structs.replace(step, type=step.type or OrderType.NOW) if routes else step]

    @says("""
        route: NOW? (ROUTE | SEND | GO) _routed* TO? PARTY _routed*
        _routed: _amount | IT | REST | TICKET | SERIES | AWAY | NOW
    """)
    def read_route_to_a_market(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        """Read an order that is routed to a named exchange, which is a trade with that exchange."""
        context = context.about(said)
        held, party = context.likeliest(), said.all("PARTY")[0].name
        series = context.series_of(held)
        if party not in {market.id for market in series.away}:
            raise UnreadableError(f'{party} is no other exchange. Do you "buy from" or "sell to" {party}?')
        if any(isinstance(step, c.Book | c.Rebook) for step in context.earlier):
            raise UnreadableError("Your order may change the screens. See what it does, and then trade.")
        scale = PriceScale.of(series, context.view)
        amounts = Amounts.of(said, scale)
        trade = context.trade(held.ticket.side, party, amounts.price(scale), amounts.size())
        if said.has("REST") and trade.size != held.balance:
            raise UnreadableError(f"How many? The rest is {held.balance}.")
        return [trade]

    def phrase(self, step: c.Book, hand: TicketsHeld) -> str:
        if step.size == hand.balances[hand.tickets[step.ticket]]:
            step = structs.replace(step, size=None)
        if step.size and len(hand.tickets) == 1:
            return " ".join(["book", *_terms(step)])
        return " ".join(["book", hand.it(step.ticket), *_terms(step)])

    def preview(self, step: c.Book, view: FloorView) -> str:
        held = view.held(step.ticket)
        ticket = held.ticket
        if ticket.legs:
            return f"Nothing: the book takes one series at a time, and {ticket.id} is a spread"
        limit = None if step.market or step.type is OrderType.MOA else step.price or ticket.limit
        terms = _terms(structs.replace(step, size=None, price=limit, market=limit is None))
        return f"Send to the book: {ticket.id}, {ticket.side} {step.size or held.balance} {' '.join(terms)}"


class UnbookWords(BrokerWords[c.Unbook]):
    @says("""
        unbook: (TICKET | NOW)* (CANCEL | OUT_OF_BOOK) (CANCEL | OUT_OF_BOOK | _canceled | FROM THE_BOOK)*
        _canceled: MY | IT | REST | TICKET | SERIES | ORDER | BOOKED_ORDER | IN_BOOK | REST_IN_BOOK | NOW
        CANCEL: "cancel" | "canceling" | "cancelling" | "pull" | "yank" | "unbook" | "withdraw"
            | ("pull" | "call") (_IT | _REST) "back" | "pull" (_IT | _REST) "out" | "remove"
        OUT_OF_BOOK: (("take" | "get") ("it" | "my order" | "me") "back"?)? "out of" _BOOK
            | ("take" | "get") "my order" ("off" | "from") _BOOK | ("take" | "get") "it back from" _BOOK
            | ("pull" | "yank" | "take" | "get") (_IT | _REST) "back"? "out of" _BOOK
            | ("cancel" | "pull") "my" ("bid" | "offer") ("in" | "on" | "from" | "out of") _BOOK
        BOOKED_ORDER: ("booked" | "book" | "resting" | "electronic") "order" | "the book order"
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        follows_a_deal = any(isinstance(step, c.Trade | c.Cross) for step in context.earlier[-1:])
        may_take_back = follows_a_deal or (context.same_turn and not context.follows_booking)
        if may_take_back and not said.has("TICKET", "REST", "THE_BOOK", "IN_BOOK", "OUT_OF_BOOK", "BOOKED_ORDER"):
            raise UnreadableError("Do you cancel what you just said, or your order in the book? Say one thing.")
        context = context.about(said)
        tickets = context.named or context.view.tickets
        shown = [held for held in tickets if held.shown is not None]
        if len(shown) == 1 and not any(held.booked for held in tickets) and not said.has_word("book", "unbook"):
            return [c.TakeDown(shown[0].ticket.id)]  # "it" can only be the spoken bid or offer
        return [c.Unbook(context.booked().ticket.id)]

    def phrase(self, step: c.Unbook, hand: TicketsHeld) -> str:
        return f"cancel {hand.it(step.ticket)}"

    def preview(self, step: c.Unbook, view: FloorView) -> str:
        return f"Cancel {step.ticket}'s order in the book, and hold it again"


class RebookWords(BrokerWords[c.Rebook]):
    shows_note = True

    @says("""
        rebook: (TICKET | NOW)* (REPLACE | MAKE_IT | MOVE_QUOTE) (_term | IN_BOOK | BOOKED_ORDER | new_limit)*
        new_limit: NEW_LIMIT NUMBER
        REPLACE: ("cancel" ("and" | "/")?)? "replace" | "change" | "amend" | "modify" | "adjust" | "revise"
            | "move" | "reprice"
            | ("reduce" | "cut") (_IT | "the size")? "down"? "to"
            | ("raise" | "lower" | "bump" | "move") _IT ("up" | "down")? "to" | "cancel and"? "rebook"
        MAKE_IT: "make" ("it" | "that")
        NEW_LIMIT: ("the" | "my")? ("price" | "limit") "to"
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        context = context.about(said)
        if context.same_turn and not (context.follows_booking and said.has("REPLACE")):
            raise UnreadableError("Do you change what you just said, or your order in the book? Say one thing.")
        if not context.is_foreseen:
            raise UnreadableError("Your order may trade as it arrives. See what is left of it, and then change it.")
        held = context.booked()
        if said.has_word(held.ticket.side.other.noun):
            raise UnreadableError(f"{held.ticket.id} is an order to {held.ticket.side}.")
        new = _with_terms(said.without(*said.all("NOW")), held, context)
        scale = PriceScale.of(context.series_of(held), context.view)
        if new.price is None and not said.has("SIZE") and any(scale.is_near(x.figure) for x in said.all("NUMBER")):
            raise UnreadableError('Is that the price or the size? Say "at PRICE" or "SIZE contracts".')
        if new == c.Book(new.ticket) or new != c.Book(new.ticket, new.price, new.size):
            raise UnreadableError(
                "A replacement takes a new price, a new size or both. For other terms, cancel and book."
            )
        return [c.Rebook(new.ticket, new.price, new.size)]

    def phrase(self, step: c.Rebook, hand: TicketsHeld) -> str:
        return f"replace {hand.it(step.ticket)} with {floor_words.new_terms(step.size, step.price)}"

    def preview(self, step: c.Rebook, view: FloorView) -> str:
        return f"Change {step.ticket}'s order in the book to {floor_words.new_terms(step.size, step.price)}"


def _place_of_verb(said: Sentence) -> int:
    verbs = ("BOOK", "ENTER", "ROUTE", "SEND", "LEAVE", "IN_BOOK", "TO_BOOK", "REST_IN_BOOK")
    return next(place for place, part in enumerate(said.parts) if part.kind in verbs)


def _holds_a_quote(said: Sentence) -> bool:
    """Whether a price stands apart from the verb, as in "2.10 for 100, book it" or "book it and bid 2.10"."""
    first, *others = said.clauses
    comes_first = others and len(first.all("NUMBER", "at", "for_", "BID", "OFFER")) > 1
    if comes_first and _place_of_verb(said) >= len(first.parts):
        return True
    return any(one.kind == "AND" and other.is_("NUMBER", "BID", "OFFER") for one, other in pairwise(said.parts))


def _with_terms(said: Sentence, held: TicketView, context: PhraseContext) -> c.Book:
    """The electronic order for a ticket, with the terms that a sentence gives in any order."""
    once = 'Give each term once, as in "book 30 at 2.05 IOC".'
    scale = PriceScale.of(context.series_of(held), context.view)
    amounts = Amounts.of(said, scale)
    if amounts.size_said and amounts.size_may_be_a_price(scale, held.balance + held.booked):
        if not amounts.size_said.as_size:
            raise UnreadableError(f'Is "{amounts.size_said.said}" the price or the size? Say "SIZE at PRICE".')
        amounts = Amounts(amounts.size_said, None)
    if not amounts.size_said and any(part.said.endswith(("half", "quarter")) for part in said.all("NUMBER")):
        raise UnreadableError('Is that a price, or a part of the order? Say "SIZE at PRICE".')
    stops, displays = said.all("stop"), said.all("display")
    if len(stops) > 1 or len(displays) > 1 or (said.has("GTC") and said.has("DAY")):
        raise UnreadableError(once)
    if len({kind for name, kind in _TYPES.items() if said.has(name)}) > 1:
        raise UnreadableError(once)
    step = c.Book(
        held.ticket.id,
        amounts.price(scale),
        amounts.size(),
        market=said.has("MARKET", "AT_MARKET"),
        type=said.choice(_TYPES, once),
        display=displays[0].figure.size() if displays else None,
        stop=scale.price(stops[0].figure) if stops else None,
        gtc=said.has("GTC"),
    )
    if step.market and (step.price or said.has("AT_LIMIT")):
        raise UnreadableError("An order has a price or is at the market, not both.")
    if said.has("RESERVE") and not displays:
        raise UnreadableError('How many does it show? Add "showing SIZE".')
    is_the_verb = said.parts[0].said == "rest"  # as in "rest 50 in the book"
    if step.size not in (None, held.balance + held.booked) and said.has("REST", "REST_IN_BOOK") and not is_the_verb:
        raise MisfitError("How many? Give one size.")
    if stops and stops[0].is_("LIMIT") and said.has("MARKET", "AT_MARKET"):
        raise UnreadableError("A stop limit order has a price, and is not at the market.")
    return step


def _terms(step: c.Book) -> list[str]:
    """The words for whatever differs from a Day order for the ticket's balance at its limit."""
    words = [str(step.size)] if step.size else []
    if step.size and step.price is None:
        words.append("contracts")
    if step.market:
        words.append("at the market")
    elif step.price is not None:
        words.append(f"at {dollars(step.price)}")
    if step.type:
        words.append(step.type.label)
    if step.display:
        words.append(f"showing {step.display}")
    if step.stop is not None:
        words.append(f"stop {dollars(step.stop)}")
    if step.gtc:
        words.append("GTC")
    return words
