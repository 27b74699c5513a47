"""The talk line: floor language in, steps out. It sees only the view, so it can give nothing away."""

import re
from difflib import SequenceMatcher, get_close_matches

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.typed_text import folded, ungrouped
from floorsim.sim.journal.entries import Hint, TraineeStep, Undo
from floorsim.sim.talk import order_talk, spread_talk
from floorsim.sim.talk.grammar import NUMBER, Grammar, Words, cross_kind, read_price, read_size
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError, needs_legs
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

LONGEST = 200

PHRASES = (
    ("how's the market", "Ask the crowd for a market."),
    ("official", "Ask, and make the Trading Official aware."),
    ("wait", "Let the crowd finish."),
    ("facilitation order", 'Disclose the order; or "customer order", "solicited order".'),
    ("all or none", 'Vocalise the order\'s contingency; or "fill or kill", "immediate or cancel", "state the terms".'),
    ("2.10 for 100", "Bid: price for size."),
    ("100 at 2.10", "Offer: size at price."),
    ("2.05 at 2.15, 100 up", "Bid and offer at once."),
    ("2.10 for 100, put it up", 'Have your bid or offer put on the screen. "Take it down" removes it.'),
    ("1.00 debit for 100", 'Bid for a spread; or "100 at 1.00 credit", "even for 100".'),
    ("take the book", "Trade at the book's best price: with its Customers if it has any."),
    ("buy 48 from M1", 'Trade with a member, "the book" or an away market; add "at 2.10" to name the price.'),
    ("sell 48 to M1", "The same, selling."),
    ("buy 'em", "Buy from the member with the first, best offer, for his whole size."),
    ("sold", "Sell to the member with the first, best bid, for his whole size."),
    ("cross 32 at 2.10 facilitation", 'Cross your tickets; or "customer", "regular", "solicited", "at-risk".'),
    ("cross 50 at 2.10 and 50 at 2.15 customer", "Cross at split prices."),
    ("trade 48 with M1: APR at 1.00, JUL at 2.00", 'Trade a spread, with a price for each leg; or with "the book".'),
    ("cross 32 facilitation: APR at 1.00, JUL at 2.00", "Cross two spreads."),
    ("buy 48 from the error account at 2.10", "Fill the order yourself."),
    ("book it", "Send the balance to the book at its limit."),
    ("book 100 at 2.10 IOC", 'Or "at the market"; FOK, AON, NOW, PNP, MOA, LOA, GTC; "showing 10"; "stop 2.20".'),
    ("route it", 'Take the best prices here and away, and keep the rest: a NOW order. Or "route 20 to ISE".'),
    ("replace it with 100 at 2.10", "Change your order in the book: its price, its size, or both."),
    ("cancel it", "Call your order back from the book."),
    ("decline: no room", 'Refuse to cross; or "limits do not meet", "no customer", "outside the NBBO".'),
    ("refuse it: not my client", 'Hand one ticket back; or "discretion", "nothing done".'),
    ("stand by", "In a shift, let time pass until there is news."),
    ("done", 'Stop, and see the debrief; or "leave".'),
    ("hint", "A nudge, then the rule, then the move."),
    ("undo", "Take a step back."),
)

_REASONS = {  # the first that fits: "no room for a customer cross" is about room
    c.Reason.NBBO: "nbbo|away|through",
    c.Reason.NO_ROOM: "room|tick",
    c.Reason.LIMITS: "limit|meet",
    c.Reason.NO_CUSTOMER: "customer|eligible",
}
_GROUNDS = {
    c.Ground.DISCRETION: "discretion|side|series|choose",
    c.Ground.SOURCE: "client|source|holder|professional|customer|public|licen",
    c.Ground.TERMS: "nothing|terms|fill|kill",
}

_COURTESIES = re.compile(
    r"^(?:(?:ok|okay|now|then|please|can i|i have|ive got|ill|i will|i am|im|i|lets) )+| (?:please|thanks)$"
)
_TYPE = "(?P<type>all or none|aon|fill or kill|fok|immediate or cancel|ioc)"
_WITH_TERMS = re.compile(f"(?P<rest>.+?),? {_TYPE}")
_NEAR_ENOUGH = 0.6
_GRAMMAR = Grammar()
_says = _GRAMMAR.says


def read(text: str, view: FloorView) -> list[TraineeStep]:
    """The steps that a line stands for. Raises UnreadableError with the nearest thing that can be said."""
    said, referents = PhraseContext.taken_from(_tidy(text[:LONGEST]), view)
    if steps := _steps(said, referents):
        return steps
    if (joined := _WITH_TERMS.fullmatch(said)) and (steps := _steps(joined["rest"], referents)):
        return [*_vocalise({"type": joined["type"]}, referents), *steps]
    phrase, likeness = _nearest(said, view)
    if likeness < _NEAR_ENOUGH:
        raise UnreadableError(f'I cannot read that. The nearest phrase is "{phrase}"; say "help" for them all.')
    raise UnreadableError(f'I cannot read that. Did you mean "{phrase}"?')


def _steps(said: str, referents: PhraseContext) -> list[TraineeStep] | None:
    return (
        spread_talk.read(said, referents) or _GRAMMAR.read(said, referents) or order_talk.GRAMMAR.read(said, referents)
    )


def _tidy(text: str) -> str:
    text = folded(ungrouped(text)).replace("@", " at ").replace("…", " ")
    text = re.sub(r"['`´\"]", "", text)
    text = re.sub(r"(?<=\d) ?\$(?! ?[\d.])", "", text)  # as in 2,10 $
    text = " ".join(re.sub(r"[!?;:()]|[.,](?!\d)|(?<!\d),|(?<=[a-z])-(?=[a-z])", " ", text).split())
    return _COURTESIES.sub("", text)


@_says(
    "MARKET(?: (?:in|on|for) (?P<series>.+))?",
    "(?:call |tell )?(?:the )?(?:trading )?(?P<official>official)(?: MARKET)?(?: in (?P<series>.+))?",
    "MARKET (?:with |through )?(?:the )?(?:trading )?(?P<official>official)",
    "how(?: i?s| are)? the (?P<series>.+)",
    "(?P<official>official) (?:the |this )?markets? (?:is )?too wide",
)
def _ask(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [c.Ask("official" in words, referents.series(words.get("series")))]


@_says("wait(?: in (?P<series>.+))?")
def _wait(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [c.Wait(referents.series(words.get("series")) if words or referents.named else None)]


@_says("(?P<word>done|finish(?:ed)?|leav(?:e|ing)(?: the post)?|hint|undo|take (?:it )?back|stand by|next(?: ticket)?)")
def _word(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    steps: dict[str, TraineeStep] = {"h": Hint(), "u": Undo(), "t": Undo(), "s": c.StandBy(), "n": c.StandBy()}
    return [steps.get(words["word"][0], c.Finish())]


@_says(
    f"(?:its |this is )?{_TYPE}(?: order)?",
    "(?:state |vocali[sz]e |disclose |announce )?(?:the )?(?:terms|contingen(?:cy|t))(?: order)?",
    "(?:only |contingent )?(?:with|on|if) (?:the )?stock.*",
    "one cancels (?:the )?other|oco",
)
def _vocalise(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    ticket = referents.contingent().ticket
    if "type" in words and words["type"][0] != (ticket.type or " ")[0]:
        raise UnreadableError(f"That is not what {ticket.id} says.")
    return [c.Disclose(ticket.id, c.Disclosure.TERMS)]


@_says("take (?:IT|my bid|my offer) down", "(?:take down|remove|pull|withdraw) (?:my|the) (?P<quote>bid|offer)", "out")
def _take_down(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [c.TakeDown(referents.showing().ticket.id)]


@_says("(?:refuse|reject|return|hand back|can(?:no)?t (?:accept|take)) IT(?P<why>.*)", "(?P<why>nothing done|kill) IT")
def _refuse(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    for ground, pattern in _GROUNDS.items():
        if re.search(pattern, words.get("why", "")):
            return [c.Refuse(referents.only().ticket.id, ground)]
    grounds = ", ".join(f'"{phrase}"' for phrase in floor_words.REFUSAL_PHRASES.values())
    raise UnreadableError(f'Say "refuse it:" and why: {grounds}.')


@_says("(?:disclose |this is |subject to )?(?:as )?(?:an? )?(?P<kind>facilitation|customer|solicited)(?: order)?")
def _disclose(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [c.Disclose(referents.order().ticket.id, c.Disclosure(words["kind"]))]


def _show(side: Side, price: str, words: Words, referents: PhraseContext) -> c.Show:
    cents, size, held = read_price(price), read_size(words["size"]) if "size" in words else None, referents.ticket(side)
    return c.Show(held.ticket.id, held.ticket.pays(cents), None if size == held.balance else size, "screen" in words)


@_says("PRICE (?:bid )?at OFFER,? SIZE up")
def _market(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    prices = {Side.BUY: words["price"], Side.SELL: words["offer"]}
    return [_show(side, price, words, referents) for side, price in prices.items()]


@_says(
    "(?:bid(?:ding)? |pay )?PRICE (?:bid )?for SIZESCREEN",
    "(?:bid(?:ding)?|pay) PRICESCREEN",
    "PRICE bid",
    "bid SIZE at PRICE",
)
def _bid(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [_show(Side.BUY, words["price"], words, referents)]


@_says("(?:offer(?:ing)? )?SIZE (?:offered )?at PRICESCREEN", "offer(?:ing)? (?:at )?PRICESCREEN", "PRICE offer(?:ed)?")
def _offer(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [_show(Side.SELL, words["price"], words, referents)]


@_says("(?P<verb>take|clear|hit|lift) (?:the )?book(?: customers?)?(?: at PRICE)?")
def _take_book(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    side = {"hit": Side.SELL, "lift": Side.BUY}.get(words["verb"])
    return [referents.take_book(side, read_price(words["price"]) if "price" in words else None)]


@_says("(?:hit|lift|take) (?:the |your )?(?:PRICE )?(?P<quote>bid|offer)")
def _take_quote(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    price = read_price(words["price"]) if "price" in words else None
    return [referents.trade(Side.SELL if words["quote"] == "bid" else Side.BUY, None, price, None)]


@_says(
    "(?P<verb>buy|sell|bought|sold) SIZE (?:at|for) PRICE (?:from|to) PARTY",
    "(?P<verb>buy|sell|bought|sold)(?: th?em| em| SIZE)?(?: (?:from|to) PARTY)?(?: at PRICE)?",
)
def _trade(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    side = Side.BUY if words["verb"].startswith("b") else Side.SELL
    if re.search(r"\band \d", words.get("party", "")):
        raise UnreadableError("Say one trade at a time.")
    size = read_size(words["size"]) if "size" in words else None
    return [referents.trade(side, words.get("party"), read_price(words["price"]) if "price" in words else None, size)]


@_says(
    "cross(?:ing)? SIZE at PRICE(?:,? KIND)?",
    "cross(?:ing)? PRICE for SIZE(?:,? KIND)?",
    "(?:cross )?KIND SIZE at PRICE",
    rf"cross(?:ing)? SIZE at PRICE,? and (?P<more>{NUMBER}) at OFFER(?:,? KIND)?",
)
def _cross(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    parts = [
        (read_price(words[p]), read_size(words[s])) for p, s in (("price", "size"), ("offer", "more")) if p in words
    ]
    kind = cross_kind(words, f"cross {parts[0][1]} at {dollars(parts[0][0])}")
    buy, sell = referents.pair()
    if buy.legs:
        raise UnreadableError(needs_legs(buy, f"cross {parts[0][1]} {kind}"))
    return [c.Cross(kind, buy.id, sell.id, *part) for part in parts]


@_says("(?:decline|no cross)(?P<why>.*)")
def _decline(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    for reason, pattern in _REASONS.items():
        if re.search(pattern, words.get("why", "")):
            return [c.Decline(reason)]
    if any(phrase in words.get("why", "") for phrase in floor_words.REFUSAL_PHRASES.values()):
        return _refuse(words, referents)
    reasons = ", ".join(f'"{phrase}"' for phrase in floor_words.DECLINE_PHRASES.values())
    raise UnreadableError(f'Say "decline:" and why: {reasons}.')


def _nearest(said: str, view: FloorView) -> tuple[str, float]:
    """The most similar phrase, with the trainee's own numbers and words where they fit, and how similar."""
    numbers = re.findall(rf"(?<![a-z\d.]){NUMBER}", said)
    price = next((number for number in numbers if re.search(r"[.,]\d\d?$", number)), "PRICE")
    size = next((number for number in numbers if number != price), "SIZE")
    words = said.split()
    parties = {folded(member.id): member.id for member in view.crowd} | {c.BOOK: "the book"}
    party = next((parties[word] for word in words if word in parties), "WHOM")
    kind = next((near[0] for word in words if (near := get_close_matches(word, list(c.CrossKind), 1))), "KIND")
    own = {"2.10": price, "100": size, "48": size, "32": size, "M1": party}
    phrases = [
        re.sub(r"2\.10|100|48|32|M1", lambda found: own[found[0]], phrase).replace(" facilitation", f" {kind}")
        for phrase, _ in PHRASES
        if not phrase.endswith(" up") and " and " not in phrase and "error" not in phrase
        if any(held.ticket.legs for held in view.tickets) or not re.search("APR|debit", phrase)
    ]
    phrases += ["customer order", "solicited order"]
    # A word that names an action counts for more than any likeness of letters.
    verbs = {"bid": " for ", "offer": f"{size} at ", **{verb: f"{verb} " for verb in ("cross", "buy", "sell")}}
    meant = [phrase for phrase in phrases if any(verbs.get(word, "\0") in phrase for word in words)]
    likeness = {phrase: SequenceMatcher(None, said, phrase.lower()).ratio() for phrase in meant or phrases}
    phrase = max(likeness, key=likeness.__getitem__)
    return phrase, 1 if meant else likeness[phrase]
