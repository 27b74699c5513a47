"""The broker's steps before any price is named: asking for a market, waiting, and disclosing an order."""

from floorsim.engine import commands as c
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk import statements
from floorsim.sim.talk.errors import MisfitError, UnreadableError
from floorsim.sim.talk.grammar import says
from floorsim.sim.talk.lexicon.sentence import Sentence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.talk.statements import CONTINGENCIES
from floorsim.sim.talk.steps.declarations import BrokerWords, TicketsHeld
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("how's the market", 'Ask the crowd for a market; or "how are the April 50 calls", "any better?".'),
    ("official", "Ask, and make the Trading Official aware."),
    ("wait", "Let the crowd finish."),
    ("facilitation order", 'Disclose the order; or "customer order", "solicited order".'),
    ("all or none", 'Vocalise the order\'s contingency; or "fill or kill", "immediate or cancel", "state the terms".'),
)


_KINDS = {
    **dict.fromkeys(("FACILITATION", "FACILITATE", "FIRM_IS_CONTRA"), c.Disclosure.FACILITATION),
    "SOLICITED": c.Disclosure.SOLICITED,
}
_WHICH_KIND = "Facilitation, or solicited?"


_ASKING = ("WH", "WHO", "HOW_MANY", "PLEA")
_TELLING = ("know", "see", "hear", "like", "had", "in")


class AskWords(BrokerWords[c.Ask]):
    @says("""
        ask: (_small_talk | _request | _asking | wanted | to_beat)+
        _asking: SERIES | COUNTED | TICKET | PARTY | CALL | AWARE | TRADING | BEST | SHOWING | AN_ORDER | HOW_MANY
            | PLEA | AT | STILL | NET | ALONE
        _request: MARKET | QUOTE | OFFICIAL | BETTER | INTEREST | PRICE | ASK | TOO_WIDE
        wanted: FOR (NUMBER (LOTS | UP)? | CROSS)? | NUMBER (UP | LOTS) | ON NUMBER LOTS?
        to_beat: BETTER NUMBER
        QUOTE: "quote" | "quotes" | "quoted" | "quoting" | "bid" ("and" "an"? | "/")? ("offer" | "ask")
            | ("market" | "quote") ("and" | "with") ("size" | "sizes" | "how" ("big" | "many" "up"?))
            | "what are we looking at" | "level" | "levels"
            | "indication"
            | "bids and offers" | ("two" | "#") ("sided" | "way" | "sides") | "size market" | "picture"
            | "story" | "a look" "at"?
            | "what is the bid" "what is the offer" | "what do you make" _IT
            | ("what" ("do" | "have")? "you" | "what do we" | "what have we") "guys"? ("got" | "have")
            | "what are you" "guys"? ("showing" | "making" | "quoting") | "what is out there"
            | ("where" | "how") "are"? ("you" "guys"? | "we") "at"? | "talk to me"
            | ("hit me with" | "put up") "a market"
            | "where can" _I ("buy" | "sell" | "trade")
            | ("how" | "where") ("are they" | "is it") "at"?
        AN_ORDER: _I "have" "got"? "an order"
        ASK: "ask"
        BETTER: "better" "than"? | "improve" "on"? | "improvement" | "tighter" | "tighten" (_IT? "up")?
            | "sharpen" (_IT? "up")? | "beat" | "is that" ("the" | "your") "best" ("you can do")? | "best you can do"
            | "anyone else" | "to do better" "than"? | "inside" ("that" | "this")
        INTEREST: "interest" | "interested" | "sellers" | "buyers" | "takers" | "seller" | "buyer"
        TOO_WIDE: "too"? "wide" | ("that" | "it") "is too wide"
        CALL: "call" | "calling" | "tell" | "make" | "making" | "fetch" | "page" | "bring" | "notify" | "alert"
            | "inform" | "request" | "requesting" | "asking for" | "fresh" | "new" | "let" | "come" | "over"
            | _I _AM "after" | "summon" | "paging" | "update" | "refresh" | "size up" | "send an" | "send for"
            | "send over"
            | "shout" | "mind giving" | ("flag" | "wave") "down"? | "step over"
            | "grab an" | "get an" | "needed" | "checking" | "show" ("me" | "us") "a"
        AWARE: "aware" | "present" | "witness" | "watch" | "watching" | "note" | "take note"
            | "join us" | ("to" | "at") ("the" | "this") "post" | "to" ("witness" | "watch")
            | ("to" | "at" | "in") "the @key" ("post" | "pit" | "crowd") | ("to" | "at") "post @key" | "down here"
        ALONE: "by" ("themselves" | "itself") | "on" ("their" | "its") "own" | "alone" | "outright" | "separately"
        TRADING: "trading" | "doing" | "going"
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        """Read a call for a market. "Any better?" is one: Rule 933NY.01 has a broker solicit the best price aloud."""
        crowd = {member.id for member in context.view.crowd}
        if any(part.name not in crowd for part in said.all("PARTY")) or said.has_word("was", "were", "did"):
            return []
        if said.has("STILL") and not (said.has_word("stand") and said.has("SERIES")):
            return []
        if said.has("to_beat") and said.has("wanted") and not said.has(*_ASKING, "REQUEST", "QUERY"):
            return []  # "improve 2.10 for 100" may be his own bid
        if said.has("HOW_MANY"):  # "how much are the April 50s?" asks for their price, and "how many" for a size
            is_for_a_price = said.has_word("much") and [x.kind for x in said.parts[:3]] == ["HOW_MANY", "IS", "SERIES"]
            if not is_for_a_price or said.has("PARTY", "TICKET"):
                return []
        if _only_tells(said):
            return []
        is_a_remark = said.has_word("is", "are") and not said.has(*_ASKING, "QUOTE", "TOO_WIDE", "AWARE", "CALL")
        if is_a_remark and not said.has_word("best", "there"):  # "that is better", "the official is here"
            return []
        asks_of_a_series = said.has("SERIES", "COUNTED") and said.has(
            "WH", "HOW_MANY", "QUERY", "PRICE", "CALL", "REQUEST"
        )
        invites = said.has("INTEREST") and said.has("WH")
        wants_a_price = said.has("PRICE") and said.has("REQUEST", "GIVE_ME", "CALL")
        if said.has("BEST", "SHOWING") and not said.has("QUOTE", "REQUEST", "GIVE_ME", "BETTER", "YOUR"):
            return []
        calls = said.has("MARKET", "QUOTE", "OFFICIAL", "BETTER", "ASK")
        if not (calls or asks_of_a_series or invites or wants_a_price):
            return []
        if said.has("ALONE") and not said.has("SERIES", "COUNTED"):
            return []
        if said.has("ASK") and said.has("WH"):
            raise UnreadableError('Do you want a market, or the offer that stands? Say "market" or "who\'s offering?".')
        if any(part.figures and part.figure.is_only_a_price for part in said.all("wanted")):
            raise UnreadableError("Do you ask for a market, or name a price? Say one and then the other.")
        named = context.series_named(said)
        if named is None and _may_be_for_a_blank_ticket(context):
            raise UnreadableError("In what? Name the series, or write the ticket first.")
        key = context.series(named)
        if context.view.realism.by_ear:
            statements.check_names_series(said, context, key or context.view.current)
        return [c.Ask(said.has("OFFICIAL"), key)]

    def phrase(self, step: c.Ask, hand: TicketsHeld) -> str:
        request = floor_words.request(official=step.official)
        key = step.series or (hand.current if hand.by_ear else None)
        return request if key is None else f"{request} in {hand.name(key)}"

    def preview(self, step: c.Ask, view: FloorView) -> str:
        where = f" in {view.series[step.series].name}" if step.series else ""
        official = ", with the Trading Official aware" if step.official else ""
        return f"Ask the crowd for a market{where}{official}"


def _may_be_for_a_blank_ticket(context: PhraseContext) -> bool:
    """Whether the only work that could be at this post is an order whose series no ticket gives yet."""
    view = context.view
    blank = [paper for paper in view.papers if not (paper.ringing or paper.written)]
    is_known = context.has_work_here or any(paper.market_in for paper in blank)
    return bool(blank) and not is_known and context.is_busy and len(view.series) > 1


def _only_tells(said: Sentence) -> bool:
    """Whether words about a market or the Official ask for nothing, as "I see the market" and "I'm quoting" do not."""
    if said.has(*_ASKING, "REQUEST", "GIVE_ME", "QUERY", "AWARE", "AN_ORDER"):
        return False
    for part in said.parts:
        verb, is_his_own = part.words[0].text, not {"i", "we"}.isdisjoint(part.lead)
        if is_his_own and (verb in ("make", "making", "quoting") or (verb in _TELLING and "to" not in part.lead)):
            return True
    first = said.parts[0]
    return first.kind in ("HAVE", "SMALL_TALK") and first.words[0].text in ("i", "we", "they", "he", "she")


class WaitWords(BrokerWords[c.Wait]):
    @says("""
        wait: NOW? WAIT (WAIT | SERIES | TICKET | NOW | TO_HEAR | (AND | TO | FOR) WAIT)*
        _AWAITED: "the"? "crowd" | "them" | "@party" | "a response" | "an answer" | "responses"
            | "the rest" ("of them" | "of you")?
            | "answers" | "everyone" | "you" "guys"? | "the"? ("quotes" | "market" | "markets" | "others") | "a reply"
        WAIT: ("wait" | "waiting") (("for" | "on") _AWAITED _END? | "and" ("see" | "listen") | "it out" | "a bit")?
            | "let" ("us" | "me") ("see" | "hear") "what" ("they" | "you" "guys"? | "the crowd") ("say" | "says")
            | "give" ("the crowd" | "them" | "you" "guys"? | "everyone") ("a chance" | "time") _END?
            | ("hold" | "sit" | "hang") "tight" | "all ears"
            | "give" ("me" | "the crowd") "a" ("second" | "sec" | "moment" | "minute") | "bear with me"
            | ("wait" | "hold on" | "hang on" | "give" ("it" | "them"))? "a" ("second" | "sec" | "moment" | "minute")
            | "hold on" | "hang on" | "listening" | "let" ("the crowd" | "them" | "everyone") _ANSWER | "take your time"
            | "let me hear" ("the crowd" | "them" | "it") | "hear" ("them" | "everyone" | "the crowd") "out" | "pause"
            | "i will hold" | "i will"? "hold off" | "give it"? "a few" ("seconds" | "moments")
            | "hear" "back"? "from" _EVERYONE | "hear" ("the answers" | "the responses") | "see who else answers"
            | ("hear" | "see") "what" _EVERYONE ("has to say" | "have to say" | "says" | "say")
            | "let us see who else answers"
        TO_HEAR: "to hear" "back"? | _END | "talking" | "speaking" | "answering" | "for" ("the crowd" | "everyone")
            | ("until" | "till") _EVERYONE ("has" | "have" | "is" | "are")? _ANSWERED
        _EVERYONE: "the crowd" | "them" | "they" | "everyone" "else"? | "you" "guys"? | "the others" | "the rest"
        _ANSWERED: "answered" | "answers" | "spoken" | "responded" | "responds" | "finished" | "finishes" | "done"
        _ANSWER: "finish" | "answer" | "respond" | "speak" | "talk"
        _END: "to" _ANSWER
    """)
    def read(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        is_intended = context.in_turn or not context.earlier
        if not is_intended and not isinstance(context.earlier[-1], c.Ask | c.Show | c.Disclose):
            raise UnreadableError("Do you mean that, or take it back? Say it again without the wait.")
        key = context.series_named(said)
        return [c.Wait(context.series(key) if key else None)]

    def phrase(self, step: c.Wait, hand: TicketsHeld) -> str:
        return "wait" if step.series is None else f"wait in {hand.name(step.series)}"

    def preview(self, step: c.Wait, view: FloorView) -> str:
        return "Let the crowd finish"


class DiscloseWords(BrokerWords[c.Disclose]):
    @says("""
        statement: (_telling | _order_kind | _order_side | _priced | _contingency | ON_THE_STOCK)+
        _priced: _amount | net | quoted | AT_MARKET
        _order_side: BUY | TO_BUY | BUYING | WILL_BUY | SELL | TO_SELL | SELLING | WILL_SELL | CLIENT_BUYS
            | CLIENT_SELLS
        CLIENT_BUYS: ("the" | "my")? "customer buys"
        CLIENT_SELLS: ("the" | "my")? "customer sells"
    """)
    def read_statement(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        """Read an order that is stated in full, as it must be by ear. Elsewhere these words disclose and then trade."""
        if not context.view.realism.by_ear or said.parts[0].kind == "IS":
            return []
        if said.has(*_KINDS, "CUSTOMER"):
            about = context.about(said.without(*said.all("FIRM", "COUNTED")))
            return statements.read_order(said, about, said.choice(_KINDS, _WHICH_KIND) or c.Disclosure.CUSTOMER)
        terms = said.all(*CONTINGENCIES, "ON_THE_STOCK", "TERMS", "CONTINGENT")
        others = said.without(*terms)
        if not terms or others.has_figures or others.has(*statements.SIDES, "AT_MARKET", "net"):
            return []
        return [statements.read_terms(said, context.about(said).contingent())]

    @says(
        """
        terms: _stating* _contingency (_stating | _contingency)*
        _stating: HAVE | IT | IS | ORDER | TICKET | DISCLOSE | NOW | AS
        _contingency: AON | FOK | IOC | TERMS | CONTINGENT
        AON: "aon" | "all or none" | "all or nothing"
        FOK: "fok" | "fill or kill"
        IOC: "ioc" | "immediate or cancel"
        CONTINGENT: "contingent" | "contingency" | "oco"
        DISCLOSE: "state" | "stating" | "vocalise" | "disclose" | "disclosing" | "announce" | "announcing" | "marked"
            | ("disclose" | "disclosing" | "announce" | "announcing") "that" | "disclosure" | "declare" | "declaring"
        AS: "as"
        """,
        runs_on=True,
    )
    def read_terms(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        """Read the stating of a ticket's terms. A contingency that is said must be the ticket's own."""
        if said.parts[0].kind == "IS":
            return []
        if context.view.realism.by_ear:
            return [statements.read_terms(said, context.about(said).contingent())]
        ticket = context.about(said).contingent().ticket
        if said.choice(CONTINGENCIES, "Which contingency?") not in (None, ticket.type):
            raise UnreadableError(f"That is not what {ticket.id} says.")
        return [c.Disclose(ticket.id, c.Disclosure.TERMS)]

    @says(
        """
        stock_terms: _stating* ON_THE_STOCK TICKET?
        ON_THE_STOCK: "good"? ("only" | "contingent")? ("with" | "on" | "if") "the"? "stock" _STOCK_PRICE?
        _STOCK_PRICE: "price" | ("is" | "trades" | "trading")? _BOUND "#" ("or" ("better" | "higher" | "lower"))?
        _BOUND: "at" | "at or"? ("above" | "below" | "over" | "under")
        """,
        alone=True,
    )
    def read_stock_terms(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        ticket = context.about(said).contingent().ticket
        if not ticket.contingency:
            raise UnreadableError(f"That is not what {ticket.id} says.")
        return [c.Disclose(ticket.id, c.Disclosure.TERMS)]

    @says(
        """
        disclosure: _telling* _order_kind (_telling | _order_kind)*
        _telling: _stating | AN_ORDER | COMING | AND | WITH | AWARE | OTHER_SIDE | SERIES | FIRM | whom_for
        whom_for: THE_CUSTOMER | FOR_CUSTOMER
        _order_kind: CUSTOMER | FACILITATION | FACILITATE | SUBJECT_TO | SOLICITED | FIRM_IS_CONTRA
        CUSTOMER: ("for a" | "on behalf of a")? "public"? ("customer" "'s"? | "customers") | "public"
        FACILITATION: "on a"? "facilitation" | "subject to" "a"? "facilitation cross"
            | ("being" | "to be" | "will be" | "going to be")? "facilitated" "by"?
        FACILITATE: (_MEANS_TO | _I "intend to" | "order to")? "facilitate" | "facilitates" | "will be"? "facilitating"
        _MEANS_TO: "will"
            | ("wants" | "is going" | "intends" | "plans" | "would like" | "is looking" | "stands ready") "to"
        COMING: "coming" "up"?
        SUBJECT_TO: "subject to"
        SOLICITED: ("was" | "has been")? "solicited" | "solicitation"
        OTHER_SIDE: _OTHER_SIDE
        _OTHER_SIDE: "on"? "the"? ("other side" | "contra" "side"?)
        FIRM_IS_CONTRA: _OUR_FIRM _TAKES? _OTHER_SIDE | _OTHER_SIDE ("is" | "will be") _OUR_FIRM
        _OUR_FIRM: ("the" | "my" | "our")? ("firm" | "house")
        _TAKES: ("is" | "will be")? "taking" | "is" | "has" | "takes" | "wants" | _MEANS_TO ("take" | "be")
        """,
        runs_on=True,
    )
    def read_kind(self, said: Sentence, context: PhraseContext) -> list[TraineeStep]:
        """Read the kind of an order. A Customer's order with the firm on the other side is a facilitation."""
        if said.parts[0].kind == "IS" or said.parts[0].words[0].text == "was":
            return []
        if context.earlier and said.parts[0].words[0].text == "for":
            raise UnreadableError('Do you disclose the order too? Then say "customer order".')
        kind = said.choice(_KINDS, _WHICH_KIND)
        if kind is None and said.has("OTHER_SIDE", "FIRM", "SUBJECT_TO", "WITH"):
            raise MisfitError('Which kind of order? Say "customer order", "facilitation order" or "solicited order".')
        if said.has_word("facilitate") and not said.has("FIRM") and not said.has_word("order", "intend"):
            raise UnreadableError('Do you disclose or cross? Say "facilitation order" or "facilitate SIZE at PRICE".')
        ticket = context.about(said.without(*said.all("FIRM"))).likeliest().ticket
        return [c.Disclose(ticket.id, kind or c.Disclosure.CUSTOMER)]

    def phrase(self, step: c.Disclose, hand: TicketsHeld) -> str:
        ticket = hand.tickets[step.ticket]
        if hand.by_ear or step.side or step.terms:
            words = statements.wording(step, ticket, hand.balances[ticket])
        elif step.as_ is not c.Disclosure.TERMS:
            words = f"{step.as_} order"
        elif order_type := ticket.type:
            words = floor_words.CONTINGENCIES[order_type]
        else:
            words = "state the terms"
        customers = [ticket.id for ticket in hand.balances if ticket.is_customer]
        is_obvious = customers == [step.ticket] or len(hand.tickets) == 1
        return words if is_obvious else f"{words} on {step.ticket}"

    def preview(self, step: c.Disclose, view: FloorView) -> str:
        if view.realism.by_ear:
            held = view.held(step.ticket)
            return f'For {step.ticket}, tell the crowd "{statements.wording(step, held.ticket, held.balance)}"'
        if step.as_ is not c.Disclosure.TERMS:
            return f"Disclose {step.ticket} as a {step.as_} order"
        contingency = view.held(step.ticket).ticket.contingency
        return f"Tell the crowd {step.ticket}'s terms" + (f": {contingency}" if contingency else "")
