"""The talk line: floor language in, steps out. It sees only the view, so it can give nothing away."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from difflib import SequenceMatcher, get_close_matches

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType, Side
from floorsim.market.prices import MAX_SIZE, dollars, parse_price, parse_whole
from floorsim.training import speech
from floorsim.training.journal import Hint, TraineeStep, Undo
from floorsim.training.referents import Referents, UnreadableError
from floorsim.training.view import FloorView

LONGEST = 200

PHRASES = (
    ("how's the market", "Ask the crowd for a market."),
    ("official", "Ask, and make the Trading Official aware."),
    ("wait", "Let the crowd finish."),
    ("facilitation order", 'Disclose the order; or "customer order", "solicited order".'),
    ("2.10 for 100", "Bid: price for size."),
    ("100 at 2.10", "Offer: size at price."),
    ("2.05 at 2.15, 100 up", "Bid and offer at once."),
    ("take the book", "Trade at the book's best price: with its Customers if it has any."),
    ("buy 48 from M1", 'Trade with a member, "the book" or an away market; add "at 2.10" to name the price.'),
    ("sell 48 to M1", "The same, selling."),
    ("buy 'em", "Buy from the member with the first, best offer, for his whole size."),
    ("sold", "Sell to the member with the first, best bid, for his whole size."),
    ("cross 32 at 2.10 facilitation", 'Cross your tickets; or "customer", "regular".'),
    ("book it", "Send the balance to the book at its limit."),
    ("book 100 at 2.10 IOC", 'Or "at the market"; FOK, AON, NOW, PNP, MOA, LOA, GTC; "showing 10"; "stop 2.20".'),
    ("route it", 'Take the best prices here and away, and keep the rest: a NOW order. Or "route 20 to ISE".'),
    ("replace it with 100 at 2.10", "Change your order in the book: its price, its size, or both."),
    ("cancel it", "Call your order back from the book."),
    ("decline: no room", 'Refuse to cross; or "limits do not meet", "no customer", "outside the NBBO".'),
    ("done", "Stop, and see the debrief."),
    ("hint", "A nudge, then the rule, then the move."),
    ("undo", "Take a step back."),
)

_NUMBER = r"\$?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d*\.\d+|\d+,\d\d?(?!\d)|\d+)(?![\d]|\.\d)"
_KIND = r"(?P<kind>customer(?: to customer)?|regular(?: way)?|non facilitation|facilitation)(?: cross)?"
_PARTS = {
    "PRICE": rf"(?P<price>{_NUMBER})",
    "OFFER": rf"(?P<offer>{_NUMBER})",
    "SIZE": rf"(?P<size>{_NUMBER})(?: (?:contracts?|lots?))?",
    "KIND": _KIND,
    "IT": r"(?:it|th?em|em|(?:the|my) (?:rest|balance|order))?",
    "PARTY": r"(?:the )?(?P<party>.+?)",
    "MARKET": r"(?:(?:(?:how|what|where)(?: i?s)?|give me|get|ask for)?(?: the| your| a)? (?:market|quote)|ask)",
}
_REASONS = {  # the first that fits: "no room for a customer cross" is about room
    c.Reason.NBBO: "nbbo|away|through",
    c.Reason.NO_ROOM: "room|tick",
    c.Reason.LIMITS: "limit|meet",
    c.Reason.NO_CUSTOMER: "customer|eligible",
}

_COURTESIES = re.compile(r"^(?:(?:ok|okay|now|then|please|can i|ill|i will|i am|im|i|lets) )+| (?:please|thanks)$")
_NEAR_ENOUGH = 0.6

Words = dict[str, str]
Handler = Callable[[Words, Referents], list[TraineeStep]]
_GRAMMAR: list[tuple[re.Pattern[str], Handler]] = []


def read(text: str, view: FloorView) -> list[TraineeStep]:
    """The steps that a line stands for. Raises UnreadableError with the nearest thing that can be said."""
    said, referents = Referents.taken_from(_tidy(text[:LONGEST]), view)
    for pattern, handler in _GRAMMAR:
        if match := pattern.fullmatch(said):
            return handler({key: value for key, value in match.groupdict().items() if value}, referents)
    phrase, likeness = _nearest(said, view)
    if likeness < _NEAR_ENOUGH:
        raise UnreadableError(f'I cannot read that. The nearest phrase is "{phrase}"; say "help" for them all.')
    raise UnreadableError(f'I cannot read that. Did you mean "{phrase}"?')


def preview(step: TraineeStep, view: FloorView) -> str:
    """What a step will do, without a word on whether it is lawful."""
    sides = {held.ticket.id: held.ticket.side for held in view.tickets}
    match step:
        case c.Ask():
            return "Ask the crowd for a market" + (", with the Trading Official aware" if step.official else "")
        case c.Disclose():
            return f"Disclose {step.ticket} as a {step.as_} order"
        case c.Show():
            size = step.size or next(held.balance for held in view.tickets if held.ticket.id == step.ticket)
            bid = sides[step.ticket] is Side.BUY
            return f"{'Bid' if bid else 'Offer'} {dollars(step.price)} to {sides[step.ticket]} {size} for {step.ticket}"
        case c.Trade():
            return f"For {step.ticket}, {speech.trade(step, sides[step.ticket])}"
        case c.Cross():
            terms = f"{step.buy} buys {step.size} from {step.sell} at {dollars(step.price)}"
            return f"{step.kind.capitalize()} cross: {terms}"
        case c.Book():
            held = next(held for held in view.tickets if held.ticket.id == step.ticket)
            limit = None if step.market or step.type is OrderType.MOA else step.price or held.ticket.limit
            words = speech.order_terms(structs.replace(step, size=None, price=limit, market=limit is None))
            return f"Send to the book: {step.ticket}, {held.ticket.side} {step.size or held.balance} {' '.join(words)}"
        case c.Unbook():
            return f"Cancel {step.ticket}'s order in the book, and hold it again"
        case c.Rebook():
            return f"Change {step.ticket}'s order in the book to {speech.new_terms(step.size, step.price)}"
        case c.Decline():
            return f"Decline to cross, and stop: {step.reason.label}"
        case c.Finish():
            left = [f"{held.balance} of {held.ticket.id}" for held in view.tickets if held.balance]
            return "Stop and see the debrief" + (f", with {' and '.join(left)} unfilled" if left else "")
    plain = {c.Wait: "Let the crowd finish", Undo: "Take a step back"}
    return plain.get(type(step), "Get a hint")


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("@", " at ")
    text = re.sub(r"['’‘`\"“”]", "", text)
    text = " ".join(re.sub(r"[!?;:()]|[.,](?!\d)|(?<!\d),|(?<=[a-z])-(?=[a-z])", " ", text).split())
    return _COURTESIES.sub("", text)


def _says(*patterns: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        for pattern in patterns:
            expanded = re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], pattern)
            _GRAMMAR.append((re.compile(expanded.replace(" ", r"\s?")), handler))
        return handler

    return register


def read_price(text: str) -> int:
    try:
        price = parse_price(text)
    except ValueError as error:
        raise UnreadableError(f"{error}.") from error
    if not price:
        raise UnreadableError("A price is above zero.")
    return price


def read_size(text: str) -> int:
    if "." in text or "$" in text or re.search(r",\d\d?$", text):
        raise UnreadableError(f'{text} is not a size. A bid is "price for size", and an offer is "size at price".')
    with suppress(ValueError):
        if 0 < (size := parse_whole(text)) <= MAX_SIZE:
            return size
    raise UnreadableError(f"A size is a whole number of contracts from 1 to {MAX_SIZE:,}.")


_TYPES = {
    **{kind.value: kind for kind in OrderType},
    "immediate or cancel": OrderType.IOC,
    "fill or kill": OrderType.FOK,
    "all or none": OrderType.AON,
    "post no preference": OrderType.PNP,
    "market on auction": OrderType.MOA,
    "limit on auction": OrderType.LOA,
}
_TERMS: tuple[tuple[str, str, Callable[[str], object]], ...] = (
    ("type", rf"(?:as )?(?:an? )?({'|'.join(_TYPES)})(?: order)?", _TYPES.__getitem__),
    ("market", r"(?:at )?(?:the )?(market|mkt)", bool),
    ("gtc", r"(gtc|good (?:till?|until) cancell?ed|(?:for the )?day)", lambda word: word.startswith("g")),
    ("stop", rf"(?:with a )?stop (?:limit )?(?:at |of )?({_NUMBER})", read_price),
    ("display", rf"(?:reserve,? )?(?:showing|show|display(?:ing)?) ?({_NUMBER})", read_size),
    ("price", rf"(?:at|(?:a )?price(?: of)?|limit) ?({_NUMBER})", read_price),
    ("price", r"(\$?\d*\.\d+)", read_price),
    ("size", rf"(?:for|(?:a )?size(?: of)?)? ?({_NUMBER})(?: (?:contracts?|lots?))?", read_size),
)


@_says(
    "MARKET(?: in (?P<series>.+))?",
    "(?:call |tell )?(?:the )?(?:trading )?(?P<official>official)(?: MARKET)?(?: in (?P<series>.+))?",
    "MARKET (?:with |through )?(?:the )?(?:trading )?(?P<official>official)",
)
def _ask(words: Words, referents: Referents) -> list[TraineeStep]:
    return [c.Ask("official" in words, referents.series(words.get("series")))]


@_says("wait(?: in (?P<series>.+))?")
def _wait(words: Words, referents: Referents) -> list[TraineeStep]:
    return [c.Wait(referents.series(words.get("series")))]


@_says("(?P<word>done|finish(?:ed)?|hint|undo|take (?:it )?back)")
def _word(words: Words, referents: Referents) -> list[TraineeStep]:
    steps: dict[str, TraineeStep] = {"d": c.Finish(), "f": c.Finish(), "h": Hint()}
    return [steps.get(words["word"][0], Undo())]


@_says("(?:disclose |this is |subject to )?(?:as )?(?:an? )?(?P<kind>facilitation|customer|solicited)(?: order)?")
def _disclose(words: Words, referents: Referents) -> list[TraineeStep]:
    return [c.Disclose(referents.order().ticket.id, c.Disclosure(words["kind"]))]


def _show(side: Side, price: str, size: str | None, referents: Referents) -> c.Show:
    cents, contracts = read_price(price), read_size(size) if size else None
    held = referents.ticket(side)
    return c.Show(held.ticket.id, cents, None if contracts == held.balance else contracts)


@_says("PRICE (?:bid )?at OFFER,? SIZE up")
def _market(words: Words, referents: Referents) -> list[TraineeStep]:
    prices = {Side.BUY: words["price"], Side.SELL: words["offer"]}
    return [_show(side, price, words["size"], referents) for side, price in prices.items()]


@_says("(?:bid(?:ding)? |pay )?PRICE (?:bid )?for SIZE", "(?:bid(?:ding)?|pay) PRICE", "PRICE bid", "bid SIZE at PRICE")
def _bid(words: Words, referents: Referents) -> list[TraineeStep]:
    return [_show(Side.BUY, words["price"], words.get("size"), referents)]


@_says("(?:offer(?:ing)? )?SIZE (?:offered )?at PRICE", "offer(?:ing)? (?:at )?PRICE", "PRICE offer(?:ed)?")
def _offer(words: Words, referents: Referents) -> list[TraineeStep]:
    return [_show(Side.SELL, words["price"], words.get("size"), referents)]


@_says("(?P<verb>take|clear|hit|lift) (?:the )?book(?: customers?)?(?: at PRICE)?")
def _take_book(words: Words, referents: Referents) -> list[TraineeStep]:
    side = {"hit": Side.SELL, "lift": Side.BUY}.get(words["verb"])
    return [referents.take_book(side, read_price(words["price"]) if "price" in words else None)]


@_says("(?:hit|lift|take) (?:the |your )?(?P<quote>bid|offer)")
def _take_quote(words: Words, referents: Referents) -> list[TraineeStep]:
    return [referents.trade(Side.SELL if words["quote"] == "bid" else Side.BUY, None, None, None)]


@_says(
    "(?P<verb>buy|sell|bought|sold) SIZE (?:at|for) PRICE (?:from|to) PARTY",
    "(?P<verb>buy|sell|bought|sold)(?: th?em| em| SIZE)?(?: (?:from|to) PARTY)?(?: at PRICE)?",
)
def _trade(words: Words, referents: Referents) -> list[TraineeStep]:
    side = Side.BUY if words["verb"].startswith("b") else Side.SELL
    if re.search(r"\band \d", words.get("party", "")):
        raise UnreadableError("Say one trade at a time.")
    size = read_size(words["size"]) if "size" in words else None
    return [referents.trade(side, words.get("party"), read_price(words["price"]) if "price" in words else None, size)]


@_says(
    "cross(?:ing)? SIZE at PRICE(?:,? (?:as )?(?:an? )?KIND)?",
    "cross(?:ing)? PRICE for SIZE(?:,? (?:as )?(?:an? )?KIND)?",
    "(?:cross )?KIND SIZE at PRICE",
)
def _cross(words: Words, referents: Referents) -> list[TraineeStep]:
    size, price = read_size(words["size"]), read_price(words["price"])
    if "kind" not in words:
        raise UnreadableError(
            f'Say which kind: "cross {size} at {dollars(price)}" and customer, regular or facilitation.'
        )
    kind = {"c": c.CrossKind.CUSTOMER, "f": c.CrossKind.FACILITATION}.get(words["kind"][0], c.CrossKind.REGULAR)
    buy, sell = (referents.ticket(side).ticket.id for side in Side)
    return [c.Cross(kind, buy, sell, price, size)]


@_says("(?P<verb>book|enter|route) IT(?: away)?(?P<terms>(?!.*\\bto\\b).*)")
def _book(words: Words, referents: Referents) -> list[TraineeStep]:
    entry = c.Book(referents.order().ticket.id, type=OrderType.NOW if words["verb"] == "route" else None)
    return [_with_terms(entry, words.get("terms", ""))]


@_says("route IT(?: SIZE)? to PARTY(?: at PRICE)?")
def _route(words: Words, referents: Referents) -> list[TraineeStep]:
    price = read_price(words["price"]) if "price" in words else None
    size = read_size(words["size"]) if "size" in words else None
    return [referents.trade(referents.order().ticket.side, words["party"], price, size)]


@_says("(?:cancel|pull) IT")
def _cancel(words: Words, referents: Referents) -> list[TraineeStep]:
    return [c.Unbook(referents.booked().ticket.id)]


@_says("(?:(?:cancel (?:and )?)?replace|change|amend) IT(?: with| to)?(?P<terms>.*)")
def _replace(words: Words, referents: Referents) -> list[TraineeStep]:
    entry = _with_terms(c.Book(referents.booked().ticket.id), words.get("terms", ""))
    if entry == c.Book(entry.ticket) or entry != c.Book(entry.ticket, entry.price, entry.size):
        raise UnreadableError("A replacement takes a new price, a new size or both. For other terms, cancel and book.")
    return [c.Rebook(entry.ticket, entry.price, entry.size)]


def _with_terms(entry: c.Book, text: str) -> c.Book:
    """Add an electronic order's terms, said in any order."""
    terms: dict[str, object] = {}
    while text := text.strip(" ,"):
        found = next(((key, read, match) for key, term, read in _TERMS if (match := re.match(term, text))), None)
        if found is None or found[0] in terms:
            raise UnreadableError(f'I cannot read "{text}". Give each term once, as in "book 30 at 2.05 IOC".')
        key, read, match = found
        terms[key], text = read(match[1]), text[match.end() :]
    if "market" in terms and "price" in terms:
        raise UnreadableError("An order has a price or is at the market, not both.")
    return structs.replace(entry, **terms)


@_says("(?:decline|no cross)(?P<why>.*)")
def _decline(words: Words, referents: Referents) -> list[TraineeStep]:
    for reason, pattern in _REASONS.items():
        if re.search(pattern, words.get("why", "")):
            return [c.Decline(reason)]
    reasons = ", ".join(f'"{phrase}"' for phrase in speech.DECLINE_PHRASES.values())
    raise UnreadableError(f'Say "decline:" and why: {reasons}.')


def _nearest(said: str, view: FloorView) -> tuple[str, float]:
    """The most similar phrase, with the trainee's own numbers and words where they fit, and how similar."""
    numbers = re.findall(rf"(?<![a-z\d.]){_NUMBER}", said)
    price = next((number for number in numbers if re.search(r"[.,]\d\d?$", number)), "PRICE")
    size = next((number for number in numbers if number != price), "SIZE")
    words = said.split()
    parties = {member.id.casefold(): member.id for member in view.crowd} | {c.BOOK: "the book"}
    party = next((parties[word] for word in words if word in parties), "WHOM")
    kind = next((near[0] for word in words if (near := get_close_matches(word, list(c.CrossKind), 1))), "KIND")
    own = {"2.10": price, "100": size, "48": size, "32": size, "M1": party}
    phrases = [
        re.sub(r"2\.10|100|48|32|M1", lambda found: own[found[0]], phrase).replace(" facilitation", f" {kind}")
        for phrase, _ in PHRASES
        if not phrase.endswith(" up")
    ]
    phrases += ["customer order", "solicited order"]
    # A word that names an action counts for more than any likeness of letters.
    verbs = {"bid": " for ", "offer": f"{size} at ", **{verb: f"{verb} " for verb in ("cross", "buy", "sell")}}
    meant = [phrase for phrase in phrases if any(verbs.get(word, "\0") in phrase for word in words)]
    likeness = {phrase: SequenceMatcher(None, said, phrase.lower()).ratio() for phrase in meant or phrases}
    phrase = max(likeness, key=likeness.__getitem__)
    return phrase, 1 if meant else likeness[phrase]
