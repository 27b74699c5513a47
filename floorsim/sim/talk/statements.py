"""What a broker who works by ear must say in full: the series that he asks about, and the order that he discloses.

His words are passed on as he said them. Whether they are true is for the referee.
"""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType, Side
from floorsim.market.prices import dollars
from floorsim.market.strategies import contract
from floorsim.market.tickets import Ticket
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.amounts import Amounts, PriceScale, net_paid
from floorsim.sim.talk.errors import MisfitError, UnreadableError, UnsaidError
from floorsim.sim.talk.lexicon.figures import read_price
from floorsim.sim.talk.lexicon.sentence import Sentence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.views.view import FloorView, TicketView
from floorsim.sim.wording import floor_words

IN_WHAT = "Crowd: In what?"
WHICH_WAY = "Crowd: Which way, how many, what price?"
WHAT_TERMS = "Crowd: What terms?"
CONTINGENCIES = {"AON": OrderType.AON, "FOK": OrderType.FOK, "IOC": OrderType.IOC}

SIDES = {
    **dict.fromkeys(("BUY", "TO_BUY", "BUYING", "WILL_BUY", "CLIENT_BUYS"), Side.BUY),
    **dict.fromkeys(("SELL", "TO_SELL", "SELLING", "WILL_SELL", "CLIENT_SELLS"), Side.SELL),
}


def check_names_series(said: Sentence, context: PhraseContext, key: str) -> None:
    """Refuse a call for a market that does not say in what. "Any better?" follows on from an earlier call."""
    series, parts = context.view.series[key], said.all("SERIES", "COUNTED")
    follows_on = said.has("BETTER") and series.asked
    names_it = any(part.figures or part.name == key != _root(series.name) for part in parts)
    needs_no_strike = bool(series.legs) or not contract(series.name)
    named_in_this_breath = any(isinstance(step, c.Ask) for step in context.earlier)
    if not (follows_on or names_it or (parts and needs_no_strike) or named_in_this_breath):
        raise UnreadableError(f"{IN_WHAT} Name the series, with its month and its strike.")


def _root(name: str) -> str:
    terms = contract(name)
    return terms.root if terms else ""


def read_order(said: Sentence, context: PhraseContext, kind: c.Disclosure) -> list[TraineeStep]:
    """The disclosure of an order with its side, size and price, and of its terms if any were said.

    A price that is said as "2.10 bid" or "2.10 offered" is also that bid or offer.
    """
    side = said.choice(SIDES, "Crowd: Are you buying or selling?")
    if side is None:
        return []
    scale = PriceScale.of(context.series_of(context.likeliest()), context.view)
    amounts = Amounts.of(said, scale)
    size, price = amounts.size(), amounts.price(scale)
    held = _order_meant(context, side, size)
    if nets := said.all("net"):
        paid = net_paid(nets[0], scale)
        if not held.ticket.legs:
            raise UnreadableError("A debit or a credit is for a spread. At what price?")
        price = held.ticket.pays(scale.price(nets[0].figure)) if paid is None else paid
    elif price is not None:
        price = held.ticket.pays(price)
    missing = {"how many": size is None, "what price": (price is None) != said.has("AT_MARKET")}
    if any(missing.values()):
        raise UnsaidError(f"Crowd: {', '.join(what for what in missing if missing[what]).capitalize()}?")
    order = c.Disclose(held.ticket.id, kind, side, size, price)
    terms = [read_terms(said, held)] if said.has(*CONTINGENCIES, "ON_THE_STOCK") else []
    if not said.has("quoted"):
        return [order, *terms]
    if price is None or side is not held.ticket.side or said.has("OFFER" if side is Side.BUY else "BID"):
        raise MisfitError("Crowd: Are you buying or selling?")
    return [order, *terms, c.Show(held.ticket.id, price, context.unless_all(size, held))]


def _order_meant(context: PhraseContext, side: Side, size: int | None) -> TicketView:
    """The ticket that was named, or else a Customer's. What was stated chooses only among several such."""
    likeliest = context.likeliest()
    alike = [
        held
        for held in context.named or context.view.tickets
        if held.balance and held.ticket.is_customer == likeliest.ticket.is_customer
        if held.ticket.series == likeliest.ticket.series
    ]
    return min(alike, key=lambda held: (held.ticket.side is not side, held.balance != size), default=likeliest)


def read_terms(said: Sentence, held: TicketView) -> c.Disclose:
    """The disclosure of a contingency, as it was said."""
    bounds = {}
    for part in said.all("ON_THE_STOCK"):
        words = {word.text for word in part.words}
        above, below = words & {"above", "over", "higher"}, words & {"below", "under", "lower"}
        if not part.figures or bool(above) == bool(below):
            raise UnreadableError("Crowd: With the stock above what, or below what?")
        bounds["stock_above" if above else "stock_below"] = read_price(part.figure.text)
    order_type = said.choice(CONTINGENCIES, "Which contingency?")
    step = c.Disclose(held.ticket.id, c.Disclosure.TERMS, type=order_type)
    return checked_terms(structs.replace(step, **bounds), held)


def checked_terms(step: c.Disclose, held: TicketView) -> c.Disclose:
    """Refuse a contingency that is only begun, since one disclosure stands for all of a ticket's terms."""
    if not step.terms:
        raise UnreadableError(WHAT_TERMS)
    if step.terms < _in_full(step, held.ticket, held.balance).terms:
        raise UnreadableError("Crowd: Is that all of it? Give all the terms in one breath.")
    return plain(step, held)


def completed(steps: list[TraineeStep], view: FloorView) -> list[TraineeStep]:
    """The steps of one breath, if each order that they disclose is stated. A bid or an offer for it states it too."""
    context = PhraseContext(view)
    for place, step in enumerate(steps):
        if isinstance(step, c.Disclose):
            held = context.view.held(step.ticket)
            if not step.side and step.as_ is not c.Disclosure.TERMS:
                step = _stated_by_quote(step, held, [*steps[place:], *reversed(steps[:place])])
            # A step without its statement is written out from the balance, so that balance must be certain.
            if step.as_ is c.Disclosure.TERMS or held.balance == view.held(step.ticket).balance:
                step = plain(step, held)
        context = context.after([step])
    return list(context.earlier)


def _stated_by_quote(step: c.Disclose, held: TicketView, nearby: list[TraineeStep]) -> c.Disclose:
    """A disclosure with the side, size and price of the first bid or offer for its ticket among some steps."""
    show = next((each for each in nearby if isinstance(each, c.Show) and each.ticket == step.ticket), None)
    if show is None:
        raise UnsaidError(f'{WHICH_WAY} Say it as in "{step.as_} order, buy SIZE at PRICE".')
    side, size = held.ticket.side, show.size or held.balance or held.ticket.size
    if size < held.balance:  # he may bid for a part, and then has not said how large the order is
        form = f"{step.as_} order, {side} SIZE at PRICE"
        raise UnreadableError(f'Crowd: How many in all? Say "{form}", and then make your {side.noun}.')
    return structs.replace(step, side=side, size=size, price=show.price)


def reminder(steps: list[TraineeStep], view: FloorView) -> str:
    """For a line that only states an order, and so sounds like a bid or an offer, the words that say it is none."""
    orders = [step for step in steps if isinstance(step, c.Disclose) and step.as_ is not c.Disclosure.TERMS]
    only_tells = all(isinstance(step, c.Disclose | c.Ask | c.Wait) for step in steps)
    if not (view.realism.by_ear and orders and only_tells):
        return ""
    held = view.held(orders[-1].ticket)
    noun = held.ticket.side.noun
    if held.shown is None:
        return f"That only discloses: you have made no {noun} yet."
    return f"That only discloses: your {noun} is still {held.ticket.priced(held.shown)}."


def plain(step: c.Disclose, held: TicketView) -> c.Disclose:
    """The step without its statement if that is just what the ticket says, so that one deed is one step."""
    bare = c.Disclose(step.ticket, step.as_)
    return bare if step == _in_full(bare, held.ticket, held.balance) else step


def _in_full(step: c.Disclose, ticket: Ticket, balance: int) -> c.Disclose:
    """The disclosure that reads out the ticket."""
    if step.as_ is c.Disclosure.TERMS:
        return structs.replace(step, type=ticket.type, stock_above=ticket.stock_above, stock_below=ticket.stock_below)
    price = None if ticket.stated is None else ticket.pays(ticket.stated)
    return structs.replace(step, side=ticket.side, size=balance or ticket.size, price=price)


def wording(step: c.Disclose, ticket: Ticket, balance: int) -> str:
    """A disclosure in full: what it states or, if it states nothing, what the ticket says."""
    if not (step.side or step.terms):
        whole = _in_full(step, ticket, balance)
        step = structs.replace(
            whole, size=step.size or whole.size, price=whole.price if step.price is None else step.price
        )
    if step.as_ is not c.Disclosure.TERMS:
        price = "the market" if step.price is None else ticket.priced(ticket.pays(step.price))
        return f"{step.as_} order, {step.side} {step.size or balance} at {price}"
    bounds = {"above": step.stock_above, "below": step.stock_below}
    terms = [floor_words.CONTINGENCIES.get(step.type, step.type.label)] if step.type else []
    terms += [f"only with the stock at or {way} {dollars(price)}" for way, price in bounds.items() if price is not None]
    return ", ".join(terms) or "no contingency"
