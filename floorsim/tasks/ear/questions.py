"""What each ear drill asks, and how its answer is read and marked. Every key comes from the played scene."""

import re
from abc import ABC, abstractmethod
from decimal import Decimal

from msgspec import Struct, structs

from floorsim.engine.commands import Manner
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket
from floorsim.market.typed_text import folded
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import LiveQuote
from floorsim.sim.wording import floor_words
from floorsim.tasks.ear import scene
from floorsim.tasks.ear.calls import Caller
from floorsim.tasks.ear.scene import Beat, EarDrill, EarTest
from floorsim.tasks.typed_numbers import read_number

WHO, CALL = "who", "call"


class EarBlank(Struct, frozen=True):
    key: str
    label: str


class EarQuestion(ABC):
    """The question on one test. `brief` is told before the scene, and `prompt` after it."""

    title: str
    brief: str
    prompt: str
    blanks: tuple[EarBlank, ...]
    key: dict[str, str]  # a right answer for each blank

    def __init__(self, test: EarTest) -> None:
        self.played = scene.play(test)

    @abstractmethod
    def is_right(self, blank: str, text: str) -> bool:
        """Mark one blank. Raises UnreadableError if the text is no answer at all."""

    @abstractmethod
    def answer(self) -> str:
        """The right answer, in a sentence."""

    def reasons(self, entered: dict[str, str]) -> list[str]:
        """Why the answer is what it is, or what was wrong with the trainee's."""
        return []

    def deciding(self) -> set[int]:
        """The positions of the beats on which the answer rests."""
        return set()

    def meaning(self, beat: Beat) -> str:
        """A beat as the feedback lists it."""
        return beat.words

    def _best(self, side: Side) -> list[LiveQuote]:
        """The quotes at the best price, in the order of the engine's queue."""
        quotes = [quote for quote in self.played.series.standing if quote.side is side]
        return [quote for quote in quotes if quote.price == quotes[0].price]

    def _beats_behind(self, quotes: list[LiveQuote]) -> set[int]:
        """The beats in which these quotes were made, changed or traded with."""
        return {position for quote in quotes for position in _life_of(quote, self.played.beats)}


class WhoWasFirst(EarQuestion):
    title = "Who was first?"
    blanks = (EarBlank(WHO, "Who"), EarBlank("size", "For how many"))

    def __init__(self, test: EarTest) -> None:
        super().__init__(test)
        self._side, self._at_best = test.side, self._best(test.side)
        self._first = [quote for quote in self._at_best if quote.number == self._at_best[0].number]
        noun = test.side.noun
        self.brief = f"Listen to the {noun}s. Who is first at the best {noun} when they stop, and for how many?"
        self.prompt = f"Who is first at the best {noun}? If several are level, name them all and add their sizes."
        names = " and ".join(self.played.name(quote.member) for quote in self._first)
        self.key = {WHO: names, "size": str(sum(quote.size for quote in self._first))}

    def is_right(self, blank: str, text: str) -> bool:
        if blank == WHO:
            return self._members(text) == {quote.member for quote in self._first}
        return _number(_in_digits(text, is_a_size=True)) == Decimal(self.key[blank])

    def answer(self) -> str:
        level = {Manner.TOGETHER: ", as one", Manner.TIED: ", on a parity"}.get(self._first[0].manner, "")
        quote = floor_words.quote(self._side, self._first[0].price, int(self.key["size"]))
        return f"{self.key[WHO]}{level if len(self._first) > 1 else ''}: {quote}."

    def reasons(self, entered: dict[str, str]) -> list[str]:
        try:
            named = self._members(entered.get(WHO, ""))
        except UnreadableError:
            named = set()
        wrongly = sorted(named - {quote.member for quote in self._first})
        return [self._why_not(member) for member in wrongly]

    def deciding(self) -> set[int]:
        return self._beats_behind(self._first)

    def _why_not(self, member: str) -> str:
        name, side = self.played.name(member), self._side
        quote = next((x for x in self.played.series.standing if (x.member, x.side) == (member, side)), None)
        if quote is None:
            return f"{name} has no {side.noun} standing."
        if quote in self._at_best:
            return f"{name} came to {dollars(quote.price)} later."
        return f"{name}'s {side.noun} is only {dollars(quote.price)}, and a better price goes first."

    def _members(self, text: str) -> set[str]:
        """The members named: by name or its beginning, id, badge, or place from the left."""
        crowd, found = self.played.after.crowd, set()
        places = "".join(str(place) for place in range(1, len(crowd) + 1))
        for word in re.findall(r"[^\s,;&+()]+", folded(text)):
            exact = [x.id for x in crowd if word in (folded(x.id), folded(x.name), str(x.badge))]
            begun = [x.id for x in crowd if folded(x.name).startswith(word)]
            if word == "and" and not exact:
                continue
            if set(word) <= set(places) and not exact:
                found |= {crowd[int(place) - 1].id for place in word}
            elif len(exact or begun) == 1:
                found.update(exact or begun)
            else:
                raise UnreadableError(f'Who is "{word}"? Give a name, or a place from 1 to {len(crowd)}.')
        return found


class MarketNow(EarQuestion):
    title = "What is the market now?"
    brief = "Keep the crowd's best bid and best offer in your head, with all the size that stands at each."
    prompt = "What is the crowd's market now? Add up the sizes at each best price."
    blanks = (
        EarBlank("bid", "Best bid"),
        EarBlank("bid size", "For how many"),
        EarBlank("offer", "Best offer"),
        EarBlank("offer size", "How many offered"),
    )

    def __init__(self, test: EarTest) -> None:
        super().__init__(test)
        self.key = {}
        for side in Side:
            best = self._best(side)
            self.key[side.noun] = dollars(best[0].price) if best else "none"
            self.key[f"{side.noun} size"] = str(sum(quote.size for quote in best))

    def is_right(self, blank: str, text: str) -> bool:
        wanted, is_a_price = _number(self.key[blank]), blank in ("bid", "offer")
        text = _in_digits(text, is_a_size=not is_a_price)
        in_cents = is_a_price and text.strip().isdecimal() and _number(text) == 100 * wanted
        return in_cents or _number(text) == wanted

    def answer(self) -> str:
        sides = []
        for side in Side:
            best = self._best(side)
            size = sum(quote.size for quote in best)
            sides.append(floor_words.quote(side, best[0].price, size) if best else f"no {side.noun}")
        return f"{', and '.join(sides).capitalize()}."

    def reasons(self, entered: dict[str, str]) -> list[str]:
        shares = {side: [f"{self.played.name(x.member)} {x.size}" for x in self._best(side)] for side in Side}
        return [" ".join(f"The {side.noun}: {' + '.join(each)}." for side, each in shares.items() if each)]

    def deciding(self) -> set[int]:
        return self._beats_behind([quote for side in Side for quote in self._best(side)])


class _CallQuestion(EarQuestion):
    """A question that is answered by calling out a bid or an offer."""

    blanks = (EarBlank(CALL, "Call it out"),)

    def _ask_for(self, test: EarTest, ticket: Ticket) -> None:
        self._caller, self._is_spread = Caller(test.floor, ticket), bool(ticket.legs)
        self.key = {CALL: self._caller.words()}

    def is_right(self, blank: str, text: str) -> bool:
        return self._caller.read(text) == self._caller.right()

    def answer(self) -> str:
        return f'"{self.key[CALL]}"'

    def reasons(self, entered: dict[str, str]) -> list[str]:
        try:
            said, right = self._caller.read(entered.get(CALL, "")), self._caller.right()
        except UnreadableError:
            return []
        if said.side is not right.side:
            heard = "a bid" if said.side is Side.BUY else "an offer"
            return [f"You called out {heard}. A bid is price for size, and an offer is size at price."]
        if self._is_spread:
            price = "That is not the ticket's net. It pays a debit, or takes in a credit."
        else:
            price = f"You said {dollars(said.price)}, and the price is {dollars(right.price)}."
        faults = {
            price: said.price != right.price,
            f"You said {said.size}, and the size is {right.size}.": said.size != right.size,
            "The crowd must hear the order's terms too.": right.terms and not said.terms,
            "The order has no such terms.": said.other_terms or (said.terms and not right.terms),
            "That is not the ticket's series.": said.other_series,
        }
        return [words for words, applies in faults.items() if applies]


class ReadTheHands(_CallQuestion):
    title = "Read the hands"

    def __init__(self, test: EarTest) -> None:
        super().__init__(test)
        self._signal = signal = scene.asked_about(test)
        side = scene.side_of(signal)
        assert side is not None
        self._ask_for(test, Ticket("T1", side, signal.size, signal.price(side)))
        market = self.played.series.nbbo
        prices = {"A buyer joins the {} bid.": market.bid, "A seller joins the {} offer.": market.offer}
        joins = " ".join(words.format(dollars(price)) for words, price in prices.items() if price is not None)
        self.brief = f"Watch the hands, for nobody speaks. {joins}"
        self.prompt = f"Put {self.played.name(signal.who)}'s signal into words. {joins}"

    def deciding(self) -> set[int]:
        return {max(n for n, beat in enumerate(self.played.beats) if self._signal.who in beat.bubbles)}

    def meaning(self, beat: Beat) -> str:
        meant = (f"{bubble.side}s {bubble.size}" for bubble in beat.bubbles.values())
        return f"{beat.words}: {'; '.join(meant)}"


class SayTheTicket(_CallQuestion):
    title = "Say this ticket"
    brief = "Read the ticket. You will call out all that is left of it, at its limit, with any terms."
    prompt = "Call out all that is left of the ticket, at its limit, with any terms."

    def __init__(self, test: EarTest) -> None:
        super().__init__(test)
        written = test.floor.tickets[0]
        balance = self.played.after.held(written.id).balance
        self._ask_for(test, structs.replace(written, size=balance or written.size))


_QUESTIONS: dict[EarDrill, type[WhoWasFirst | MarketNow | ReadTheHands | SayTheTicket]] = {
    EarDrill.FIRST: WhoWasFirst,
    EarDrill.MARKET: MarketNow,
    EarDrill.HANDS: ReadTheHands,
    EarDrill.SAY: SayTheTicket,
}


def of(test: EarTest) -> EarQuestion:
    return _QUESTIONS[test.drill](test)


def title(drill: EarDrill) -> str:
    return _QUESTIONS[drill].title


def _life_of(quote: LiveQuote, beats: tuple[Beat, ...]) -> list[int]:
    """The positions of the beats that concern a standing quote, since its member was last out."""
    found: list[int] = []
    for position, beat in enumerate(beats):
        for member, bubble in beat.bubbles.items():
            own = member == quote.member and bubble.side in (None, quote.side) and not bubble.to
            taken = bubble.to == quote.member and bubble.side is quote.side.other
            if own and bubble.text == floor_words.passing(out=True):
                found.clear()
            elif (own or taken) and dollars(quote.price) in re.findall(r"[\d.]+", bubble.text):
                found.append(position)
    return found


def _in_digits(text: str, *, is_a_size: bool) -> str:
    """A spoken number as it is typed: "one fifty five" is a size of 155, or a price of 1.55. Other text is kept."""
    figure = talk.spoken_figure(text) if any(map(str.isalpha, text)) else None
    if figure is None:
        return text
    return str(figure.as_size) if is_a_size and figure.as_size else figure.text


def _number(text: str) -> Decimal:
    number = read_number(text)
    if number is None:
        raise UnreadableError(f'"{text}" is not a number.')
    return number
