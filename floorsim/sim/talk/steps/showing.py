"""The broker's steps that bid or offer for a ticket, and that take a bid or an offer down."""

from dataclasses import replace
from itertools import pairwise

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, net_text
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.amounts import Amounts, PriceScale, net_paid
from floorsim.sim.talk.errors import MisfitError, UnreadableError
from floorsim.sim.talk.grammar import says
from floorsim.sim.talk.lexicon.sentence import Sentence, SentencePart
from floorsim.sim.talk.lexicon.vocabulary import WORDS_FOR_MORE
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.talk.steps import spread_talk
from floorsim.sim.talk.steps.declarations import BrokerWords, TicketsHeld
from floorsim.sim.views.view import FloorView, TicketView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("2.10 for 100", 'Bid: price for size. Or as it is said: "two ten for a hundred", "a dime bid".'),
    ("100 at 2.10", "Offer: size at price."),
    ("2.05 at 2.15, 100 up", "Bid and offer at once."),
    ("2.10 for 100, put it up", 'Have your bid or offer put on the screen. "Take it down" removes it.'),
    ("1.00 debit for 100", 'Bid for a spread; or "100 at 1.00 credit", "even for 100".'),
)


class ShowWords(BrokerWords[c.Show]):
    @says("""
        two_sided: _opening* NUMBER BID? (OFFER? AT | SLASH | OFFER | TO)? NUMBER OFFER? FOR? (up | pair)
            | _opening* (up | pair) NUMBER BID? (OFFER? AT | SLASH) NUMBER OFFER?
            | _opening* pair up
        pair: BY
        _opening: MARKET | MY_MARKET | SERIES | NOW
        up: NUMBER LOTS? UP
        MY_MARKET: "my market" "is"?
    """)
    def read_both_sides(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        context = context.about(said)
        sizes = [figure.size() for figure in said.all("up", "pair")[-1].figures]
        prices = [part.figure for part in said.all("NUMBER")] or said.all("pair")[0].figures
        shows: list[TraineeStep] = []
        for side, figure, size in zip(Side, prices, (sizes[0], sizes[-1]), strict=True):
            held = context.on_side(side)
            price = PriceScale.of(context.series_of(held), context.view).price(figure)
            shows.append(c.Show(held.ticket.id, held.ticket.pays(price), context.unless_all(size, held)))
        return shows

    @says(
        """
        quote: TOO_FAR? (_amount | net | up | for_all | _side | _screen | _quoting | plea)+
        _side: BID | OFFER | MY_BID | MY_OFFER | PAY | ASKING | ASK | TO_BUY | TO_SELL | BUYING | SELLING | WILL_BUY
            | WILL_SELL | GIVE_YOU
        _screen: PUT_UP | ON_SCREEN
        _quoting: SERIES | TICKET | FIRM | HAVE | GO | DO | MOVE_QUOTE | TO_GO | MAKE_IT | SHOWING | SEND | MY | REST
            | ALL | IT | NOW | STILL | LEFT_OVER | new_size | MAKE_QUOTE | LEFT | FOR_CUSTOMER
        for_all: (FOR | ON) (REST | LEFT_OVER | IT | ALL IT?)
        plea: PLEA QUERY? | WH (INTEREST | BUYING | SELLING)? QUERY? | WHO IS (INTEREST | BUYING | SELLING) QUERY?
        PAY: "pay" | "paying" | "pays" | "to pay" | "pay you" | "bid you" | "will pay" | "looking to pay"
            | _I ("will" | "can") "give"
        TOO_FAR: ("that is" | "it is" | "you are")? "too" ("high" | "low" | "rich" | "cheap") ","
        MAKE_QUOTE: (("place" | "make" | "submit" | "put in") ("a" | "an") | "a"? "new") ("bid" | "offer")
        ASKING: "asking" | "asked"
        TO_BUY: "to buy" | "wanted" | (_I _AM "a")? "buyer of" | _I _AM "a buyer" | "looking to buy"
        TO_SELL: "to sell" | "to offer" | "for sale" | "available" | "offering up" | ("is" | "are") "offered"
            | "let" ("them" | "it") "go" | "part with" | (_I _AM "a")? "seller of" | _I _AM "a seller"
            | "looking to sell"
        BUYING: "buying"
        SELLING: "selling"
        WILL_BUY: _I ("will" | "can" | _WISH) "buy"
        WILL_SELL: _I ("will" | "can" | _WISH) "sell"
        TO_GO: "to go"
        GO: "go" ("to" | "as" ("high" | "low") "as")? | "try" | "best" _I "can do" "is"? | "put me" ("down as" | "in")
            | "my" ("price" | "quote") "is" | "new price" | "that is my best" | "start" "with"? | "join" | "joining"
            | ("improving" | "improve" | "step up" | "stepping up") "to"
            | _I ("will" | "can") ("do better" | ("beat" | "better" | "improve" "on"?) ("it" | "that")? | "improve to")
            | "come in" | "stretch to" | "that is my" ("top" | "max")
            | ("come" | "go") ("up" | "down") "to"
        MOVE_QUOTE: ("raise" | "lower" | "move" | "improve" | "bump") "my" ("bid" | "offer") "up"? "to"
        PUT_UP: "and"? (("put" | "get" | "post") (_IT | "me" | "my bid" | "my offer")? "up" | _PUBLISH _IT)
        _PUBLISH: "post" | "disseminate" | "publish" | "display" | "show"
        ON_SCREEN: "and"? (("put" | "get") _IT)? "up"? "on" "the"? ("screen" | "screens" | "board")
        PLEA: "who" ("wants" | "will" ("sell" | "buy") | "is got" | "has" "got"?) _SOME?
            | ("who wants to" | "anyone" ("want" | "wants") "to") ("sell" | "buy" | "sell me") _SOME?
            | "anyone" ("want" | "wants") _SOME | "come and get" ("them" | "it") | "who is with me"
        _SOME: "them" | "some" | "it" | "any"
        """,
        runs_on=True,
    )
    def read_quote(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        if said.parts[0].kind == "plea" or any(not _is_a_plea(part) for part in said.all("plea")):
            return []
        said = said.without(*said.all("plea"))
        if any(part.said not in ("left", "remaining") for part in said.all("LEFT")):
            return []
        if any(part.words[0].text == "my" for part in said.all("FOR_CUSTOMER")):
            return []  # "my customer pays 2.10" may disclose the order too
        if any(part.said != "still" for part in said.all("STILL")) or (said.has("STILL") and not _sides_named(said)):
            return []
        if said.has("GIVE_YOU") and (said.has("at") or all(x.figure.is_only_a_price for x in said.all("for_"))):
            return []  # "I'll give you 2.10 for 40" is a bid, but "I'll give you 40 at 2.10" is a sale
        lone = said.all("NUMBER", "COUNTED")
        names_only_a_size = len(lone) == 1 and lone[0].figure.is_whole and not said.has("at", "for_", "size", "net")
        if names_only_a_size and said.has("WILL_BUY", "WILL_SELL") and said.has_word("will"):
            return []  # "I'll buy 50" is a trade
        if any(part.words[0].text == "at" for part in said.all("BID", "OFFER")):
            return []  # "at the bid" is someone else's price
        if said.has("DO") and not _has_for(said):
            return []  # "do 50 at 2.15" may be a trade
        if said.has("MAKE_IT", "MOVE_QUOTE") and any(held.booked for held in context.view.tickets):
            return []  # it changes the order in the book
        if not said.has_figures and not said.has("net"):
            if said.has("PUT_UP", "ON_SCREEN") and not context.same_turn:
                held = context.about(said).showing()
                if held.shown is not None and _sides_named(said) <= {held.ticket.side}:
                    return [_show(context, held, held.ticket.pays(held.shown), held.shown_size, screen=True)]
            if said.has("BID", "OFFER", "PAY", "PUT_UP", "ON_SCREEN"):
                raise MisfitError('At what price? Say "PRICE for SIZE" to bid, or "SIZE at PRICE" to offer.')
            return []
        context = context.about(said)
        _check_follows(said, context)
        screen = said.has("PUT_UP", "ON_SCREEN")
        if said.has("SEND") and not (said.has("ON_SCREEN") and said.has_word("put", "post")):
            return []
        if said.has("net"):
            return [_net_quote(said, context, screen=screen)]
        scale = PriceScale.of(context.series_of(context.likeliest()), context.view)
        Amounts.of(said, scale, is_quote=True).size()  # a price in a size's place is the first thing to explain
        held = context.working(_side(said, context))
        scale = PriceScale.of(context.series_of(held), context.view)
        amounts = Amounts.of(said, scale, is_quote=True)
        price = _quoted_price(said, amounts, scale, held)
        side = held.ticket.side
        _check_is_his_own(said, held, price, context)
        if said.has("WILL_BUY", "WILL_SELL") and any(isinstance(step, c.Wait) for step in context.earlier):
            raise UnreadableError(f'Do you {side.noun}, or trade? Say "{side.noun}", or hear the crowd out first.')
        if any(side.within(quote.price, price) for quote in context.quotes(held, None)):
            if said.has("WILL_BUY", "WILL_SELL"):
                return []  # someone is there at that price, so it is a trade
            if said.has("BUYING", "SELLING"):
                raise UnreadableError(f'Do you {side.noun}, or trade? Say "{side.noun}", or say with whom you trade.')
        return [_show(context, held, held.ticket.pays(price), amounts.size(), screen=screen)]

    def phrase(self, step: c.Show, hand: TicketsHeld) -> str:
        ticket = hand.tickets[step.ticket]
        size = step.size or hand.balances[ticket] or ticket.size
        price = ticket.priced(ticket.pays(step.price))
        quote = f"{price} for {size}" if ticket.side is Side.BUY else f"{size} at {price}"
        screen = ", put it up" if step.screen else ""
        return f"{quote}{screen}{hand.on(ticket.id)}"

    def preview(self, step: c.Show, view: FloorView) -> str:
        held = view.held(step.ticket)
        ticket = held.ticket
        size = step.size or held.balance
        screen = ", and have it put on the screen" if step.screen else ""
        verb = "Bid" if ticket.side is Side.BUY else "Offer"
        if ticket.legs:
            legs = floor_words.leg_terms(ticket, floor_words.series_names(view.series))
            return f"{verb} {size} of {ticket.id} at {net_text(step.price)} ({legs}){screen}"
        return f"{verb} {dollars(step.price)} to {ticket.side} {size} for {ticket.id}{screen}"


class TakeDownWords(BrokerWords[c.TakeDown]):
    @says("""
        take_down: (TICKET | NOW)* _taking_down (_taking_down | TICKET | SERIES | NOW)*
        _taking_down: TAKE_DOWN | TAKE TICKET DOWN
        TAKE_DOWN: ("take" | "pull" | "taking") (_IT | _MY_QUOTE)? "down" _MY_QUOTE?
            | ("take" | "pull" | "get") (_IT | _MY_QUOTE | "me") "off" "the" ("screen" | "board")
            | ("remove" | "pull" | "pulling" | "withdraw" | "withdrawing" | "cancel" | "kill" | "scratch") _MY_QUOTE
            | (_MY_QUOTE | "bid" | "offer") "is" ("out" | "off" | "withdrawn") | _I _AM "off" _MY_QUOTE?
            | "out" ("on" _MY_QUOTE)? | _I _AM "out of the market" | "take" _MY_QUOTE ("off" | "out")
        _MY_QUOTE: ("my" | "the" | "that") ("bid" | "offer" | "quote")
        DOWN: "down"
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        context = context.about(said)
        if any(isinstance(step, c.Show | c.Trade | c.Cross) for step in context.same_turn):
            raise UnreadableError("Do you mean what you said first, or take it back? Say one thing.")
        for side in Side:
            if said.has_word(side.noun):
                context.working(side)
                tickets = context.named or context.view.tickets
                context = replace(context, named=tuple(held for held in tickets if held.ticket.side is side))
        held = context.showing()
        if held.booked and held.shown is None and not held.posted and not said.has_word("down", "out"):
            raise UnreadableError('Do you mean your order in the book? Then say "cancel it".')
        return [c.TakeDown(held.ticket.id)]

    def phrase(self, step: c.TakeDown, hand: TicketsHeld) -> str:
        return f"take {hand.it(step.ticket)} down"

    def preview(self, step: c.TakeDown, view: FloorView) -> str:
        return f"Take down your {view.held(step.ticket).ticket.side.noun} for {step.ticket}"


def _is_a_plea(part: SentencePart) -> bool:
    """Whether words after a quote only invite an answer, as "anyone?" and "any sellers?" do."""
    return part.is_("PLEA", "INTEREST", "WHO") or part.words[0].text == "anyone"


def _check_follows(said: Sentence, context: PhraseContext) -> None:
    """Refuse a quote that could as well be more about the trade or the order that came before it in the line."""
    follows_a_deal = any(isinstance(step, c.Trade | c.Cross) for step in context.same_turn)
    follows_an_order = any(isinstance(step, c.Book | c.Rebook) for step in context.same_turn)
    is_for_the_rest = said.has("REST", "LEFT_OVER") or said.has_word(*WORDS_FOR_MORE)
    if not is_for_the_rest and (follows_an_order or (follows_a_deal and not said.has("BID", "OFFER", "PAY"))):
        raise UnreadableError("Is the second price a new bid or offer? Say one thing at a time.")
    if said.has("REST") and any(part.figures for part in said.all("for_", "size")):
        raise MisfitError("For how many? Give one size.")


def _check_is_his_own(said: Sentence, held: TicketView, price: int, context: PhraseContext) -> None:
    """Refuse words that could as well tell of a price that someone else has named, or of a further trade at it."""
    side, series = held.ticket.side, context.series_of(held)
    others = [quote.price for quote in series.standing if quote.side is side]
    others += [row.price for row in series.book if row.side is side]
    tells = any(part.words[0].text in ("it", "that", "on") for part in said.all("HAVE", "ON_SCREEN"))
    if tells and price in others and not said.has("MY_BID", "MY_OFFER", "SEND"):
        raise UnreadableError(f'Is that your own {side.noun}? Then say "my {side.noun} is" and your price.')
    deal = next((step for step in reversed(context.same_turn) if isinstance(step, c.Trade | c.Cross)), None)
    says_only_more = said.has("at") and not _sides_named(said) and said.has_word("more", "another")
    if deal and says_only_more and (deal.ticket_ids != (held.ticket.id,) or deal.price == price):
        raise UnreadableError('Is that a further trade, or your offer? Name the party, or say "offered".')


def _sides_named(said: Sentence) -> set[Side]:
    sides = {Side.BUY} if said.has("BID", "MY_BID", "PAY", "TO_BUY", "BUYING", "WILL_BUY") else set()
    sides |= {Side.SELL} if said.has("OFFER", "MY_OFFER", "ASKING", "ASK", "TO_SELL", "SELLING", "WILL_SELL") else set()
    return sides | {
        side for side in Side if said.has("MOVE_QUOTE", "MAKE_QUOTE", "PUT_UP") and said.has_word(side.noun)
    }


def _has_for(said: Sentence) -> bool:
    return any(part.words[0].text == "for" for part in said.all("for_", "for_all", "SERIES"))


def sides_quoted(said: Sentence) -> set[Side]:
    """The sides that a quote names, or that its form shows. A clear one has just one."""
    sides = _sides_named(said)
    is_offered = any(one.kind == "NUMBER" and other.kind == "OFFER" for one, other in pairwise(said.parts))
    if _has_for(said) and not said.has("at", "ASKING", "MY_OFFER") and not is_offered:
        sides.add(Side.BUY)
    elif said.has("at") and not _has_for(said) and not sides:
        sides.add(Side.SELL)
    return sides


def _side(said: Sentence, context: PhraseContext) -> Side:
    sides = sides_quoted(said)
    if not sides and said.has("GO", "MAKE_IT") and (side := context.only_side()):
        sides.add(side)
    if len(sides) != 1:
        raise MisfitError('Is that a bid or an offer? A bid is "price for size", and an offer is "size at price".')
    return sides.pop()


def _quoted_price(said: Sentence, amounts: Amounts, scale: PriceScale, held: TicketView) -> int:
    price, size = amounts.price_said, amounts.size_said
    if price is None:
        raise UnreadableError("At what price?")
    is_unmarked = price.is_whole and size is None and not said.has("at", "for_all")
    if is_unmarked and (not scale.is_near(price) or price.text == str(held.balance)):
        raise UnreadableError(f'Is "{price.said}" the price or the size? Say both.')
    if size and said.has("at") and not _sides_named(said) and size.size() != held.balance:
        sounds_like_a_bid = size.as_size or (price.is_whole and size.size() >= 100)
        if sounds_like_a_bid and scale.is_near(size) and size.size() < scale.price(price):
            raise UnreadableError(f'Is "{size.said}" a size or a bid? For a market, add its size: "100 up".')
    return scale.price(price)


def _net_quote(said: Sentence, context: PhraseContext, *, screen: bool) -> c.Show:
    """A spread's bid or offer. With a ticket on each side, "net for size" is the buyer's and "size at net" is not."""
    spreads = spread_talk.spreads_meant(said, context)
    if spreads is None:
        raise UnreadableError("A debit or a credit is for a spread, and you hold none. What is your price?")
    scale = PriceScale.of(spreads.series_of(spreads.likeliest()), context.view)
    size = Amounts.of(said, scale, is_quote=True).size()
    net, *others = said.all("net")
    if others or len(_sides_named(said)) > 1:
        raise MisfitError("Which price? Say one.")
    paid = net_paid(net, scale)
    has_at = net.is_("AT")
    side = Side.BUY if _has_for(said) or ((paid is None or paid > 0) and not has_at) else Side.SELL
    side = next(iter(_sides_named(said)), side)
    if paid is None:
        held = spreads.working(side)
        paid = held.ticket.pays(scale.price(net.figure))
    elif any(each.ticket.side is side for each in spreads.named) or (_sides_named(said) and not said.has("PAY", "BID")):
        held = spreads.working(side)
    else:
        held = spreads.likeliest()
    return _show(context, held, paid, size, screen=screen)


def _show(context: PhraseContext, held: TicketView, price: int, size: int | None, *, screen: bool) -> c.Show:
    return c.Show(held.ticket.id, price, context.unless_all(size, held), screen)
