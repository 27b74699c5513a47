"""Finds an order to ask about, and has the referee divide it.

A question tells what the crowd has heard, and what a broker must tell the Official aloud: never a limit or a client.
"""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec import structs

from floorsim.classroom.poll.question import LEFT_OVER, THE_BOOK, THE_CONTRA, KeyedQuestion, LawfulShares, ShareQuestion
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic import workings
from floorsim.engine.arithmetic.shares import Allocation, Interest
from floorsim.engine.floor import Floor
from floorsim.engine.outcry import bounds, interest, queue
from floorsim.engine.state.auction import Role, Voice
from floorsim.market.book import shown_size
from floorsim.market.orders import Side
from floorsim.market.series import Phase
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim.journal.history import Moment
from floorsim.sim.wording import floor_words

_MOST_OTHERS = 3  # voices that are at another price, and get nothing
_WITH_OTHERS = {c.Manner.TIED: "on a parity with", c.Manner.TOGETHER: "as one with"}


class _Outcome(NamedTuple):
    allocation: Allocation
    forty: int  # what the contra side is still due of its 40%
    premise: tuple[str, ...] = ()  # what the allocation's own arithmetic takes as done


def on_the_floor(head: Moment) -> KeyedQuestion | None:
    """The division of the order that was last bid or offered aloud, of those that somebody stands ready to fill."""
    floor = head.floor
    voices = (voice for auction in floor.auctions.values() for voice in auction.voices.values())
    for voice in sorted((each for each in voices if each.broker and each.left), key=lambda each: -each.repeated):
        if (ticket := floor.ticket(voice.party)) and floor.balance(ticket):
            facing = (each.price for each in queue.rivals(floor, ticket, ticket.side.other))
            price = min((voice.price, *facing), key=ticket.side.other.rank)
            if division := _divided(floor, ticket, price):
                return division
    return None


def last_trade(head: Moment) -> KeyedQuestion | None:
    """The division of the last order that traded by voice and can be asked about, as its broker began to fill it."""
    for moment in head.back():
        for name, price in _fills(moment):
            floor = _first_fill(moment, name, price).before.floor
            ticket = floor.ticket(name)
            is_the_order = ticket and (isinstance(moment.step, c.Trade) or floor.voice_of(ticket))
            if ticket and is_the_order and (division := _divided(floor, ticket, price)):
                return division
    return None


def _fills(moment: Moment) -> list[tuple[str, int]]:
    """Each ticket that a step traded or crossed, with the price."""
    names = moment.step.ticket_ids if isinstance(moment.step, c.Trade | c.Cross) else ()
    prices = [event.price for event in moment.events if isinstance(event, e.Execution)][:1]
    return [(name, price) for name in names for price in prices]


def _first_fill(last: Moment, name: str, price: int) -> Moment:
    """The first of a run of fills at one price, during which nothing else was bid, offered or traded in the series."""
    first, key = last, last.floor.current
    for moment in last.before.back():
        if (name, price) in _fills(moment):
            first = moment
        elif moment.floor.auctions[key].voices != moment.before.floor.auctions[key].voices:
            break
    return first


def _divided(floor: Floor, ticket: Ticket, price: int) -> KeyedQuestion | None:
    if not _can_trade(floor, ticket, price):
        return None
    voice = floor.voice_of(ticket)
    total = min(voice.left, floor.balance(ticket)) if voice and voice.left else floor.balance(ticket)
    unshown = floor.balance(ticket) - total
    found = [structs.replace(x, quantity=x.quantity - unshown) for x in interest.interests(floor, ticket, price)]
    contras = _announced_contras(floor, ticket, price)
    facing = _facing(floor, ticket, price)
    others = [THE_BOOK, *([THE_CONTRA[contras[0].solicited]] if contras else []), LEFT_OVER]
    parties = (*(each.party for each in facing), *others)
    lawful: dict[tuple[int, ...], LawfulShares] = {}
    for outcome in _outcomes(floor, ticket, found, has_contra=bool(contras)):
        answer = _shares(floor, ticket, outcome, parties, total, sum(map(floor.balance, contras)))
        lawful.setdefault(answer.shares, answer)
    left_over = next(iter(lawful))[-1]
    if left_over == total or (left_over and ticket.all_or_none):
        return None
    facts = (*_on_the_order(floor, ticket, contras), *_on_the_crowd(floor, ticket, facing), _book(floor, ticket, price))
    question = ShareQuestion(_order(floor, ticket, price, total), facts, parties, total)
    return KeyedQuestion(question, tuple(lawful.values())).renamed(_unticketed(floor, ticket, facing))


def _can_trade(floor: Floor, ticket: Ticket, price: int) -> bool:
    """Whether a plain division is what is due at a price: nobody has a better one, or comes before the order."""
    series, side = floor.series_of(ticket), ticket.side
    facing = queue.rivals(floor, ticket, side.other)
    objections = (
        *bounds.trade_throughs(series, side, price),
        *bounds.trade_throughs(series, side.other, price),
        *bounds.book_customers(series, side, price),
        *bounds.better_in_crowd(facing, price),
        *queue.ahead_of_ticket(floor, ticket, price),
    )
    voices = floor.auction_of(ticket).queue(side.other)
    is_crossing_aloud = any(each.broker == ticket.broker and side.within(each.price, price) for each in voices)
    return series.phase is Phase.OPEN and not (objections or is_crossing_aloud)


def _announced_contras(floor: Floor, ticket: Ticket, price: int) -> list[Ticket]:
    """The firm's or solicited orders that the crowd has been told are on the other side."""
    disclosed = floor.request_of(ticket).disclosures
    facilitation = (ticket.id, c.Disclosure.FACILITATION) in disclosed
    solicited = any(kind is c.Disclosure.SOLICITED for _, kind in disclosed)
    opposed = (each for each in floor.working(ticket.broker) if each.opposes(ticket) and each.accepts(price))
    return [each for each in opposed if (solicited if each.solicited else facilitation and each.facilitates(ticket))]


def _facing(floor: Floor, ticket: Ticket, price: int) -> list[Voice]:
    """Every voice at the price and the nearest few at others, in the order spoken."""
    voices = [each for each in floor.auction_of(ticket).queue(ticket.side.other) if not each.whole]
    worse = [each for each in voices if not ticket.side.within(each.price, price)][:_MOST_OTHERS]
    return sorted([*(each for each in voices if each.price == price), *worse], key=lambda each: each.place)


def _outcomes(floor: Floor, ticket: Ticket, found: list[Interest], *, has_contra: bool) -> Iterator[_Outcome]:
    """The outcome under each accepted reading, with the contra side taking all of any 40%."""
    for each in found:
        with_forty = interest.with_firm_forty(floor, ticket, each) if has_contra else None
        allocation = with_forty or interest.current_allocation(floor, each)
        forty = allocation.firm - each.firm_had
        yield _Outcome(allocation, forty)
        if allocation.interest.solicited:
            rest = structs.replace(each, quantity=each.quantity - allocation.firm, firm_had=0)
            premise = f"The solicited party has {allocation.firm}, and the Specialist may have a 40% of his own."
            yield _Outcome(interest.current_allocation(floor, rest), forty, (premise,))


def _shares(
    floor: Floor, ticket: Ticket, outcome: _Outcome, parties: tuple[str, ...], total: int, contra_size: int
) -> LawfulShares:
    """What each party is still due. What the crowd leaves goes to the contra side, and then to the book."""
    allocation, forty, premise = outcome
    book, price = floor.series_of(ticket).book, allocation.interest.price
    customers = shown_size(book.customers(ticket.side.other, price))
    dealers = shown_size(book.displayed(ticket.side.other, price)) - customers
    due = {party: allocation.due(party) for party in parties} | {THE_BOOK: min(customers, total)}
    forty = min(forty, total - sum(due.values()))  # trades that stand may have cut into it
    spare = total - sum(due.values()) - forty
    to_contra = min(spare, contra_size - forty)
    to_dealers = min(spare - to_contra, dealers)
    due[THE_BOOK] += to_dealers
    due[LEFT_OVER] = spare - to_contra - to_dealers
    working, either = [*premise, *workings.explain(allocation)], min(to_contra, dealers - to_dealers)
    if contra := next((party for party in parties if party in THE_CONTRA), None):
        due[contra] = forty + to_contra
    if to_contra:
        working.append(f"{contra} may have {to_contra} of those.")
    if either:
        working.append(f"It is as lawful to give up to {either} of them to the book's broker-dealers.")
    if to_dealers:
        working.append(f"The book's broker-dealers come last, and get {to_dealers}.")
    return LawfulShares(tuple(due.values()), tuple(working), either)


def _order(floor: Floor, ticket: Ticket, price: int, total: int) -> str:
    series = floor_words.series_name(floor.key(ticket.series), floor)
    broker = THE_BROKER.capitalize() if ticket.broker == THE_BROKER else ticket.broker
    return f"{broker} has {total} to {ticket.side} at {ticket.priced(price)} in {series}."


def _on_the_order(floor: Floor, ticket: Ticket, contras: list[Ticket]) -> Iterator[str]:
    if contras:
        size = sum(map(floor.balance, contras))
        kind = "a solicited cross" if contras[0].solicited else "a facilitation"
        yield (
            f"It is a {ticket.account.label} order for {ticket.size}, announced as {kind}. "
            f"{THE_CONTRA[contras[0].solicited]} wants all that it may have of {size}."
        )
        if contras[0].solicited and (quoted := floor.request_of(ticket).quoted):
            yield f"The crowd had quoted {quoted}."
    if fills := floor.fills_of(ticket):
        done = (f"{x.size} at {ticket.priced(x.price)} with {_other_side(floor, ticket, x.party)}" for x in fills)
        yield f"It has already traded {'; '.join(done)}."


def _other_side(floor: Floor, ticket: Ticket, party: str) -> str:
    if party in floor.holders:
        return "the other side of a cross" if floor.holders[party] == ticket.broker else floor.holders[party]
    return party if party in floor.crowd or party in floor.series_of(ticket).away else "the book"


def _on_the_crowd(floor: Floor, ticket: Ticket, facing: list[Voice]) -> Iterator[str]:
    for number, voice in enumerate(facing):
        notes = ["for a Customer"] if voice.customer else []
        if floor.crowd.get(voice.party) is Role.SPECIALIST:
            quoted = interest.has_guarantee(floor, ticket, voice.party)
            notes.append(f"the Specialist, who {'quoted' if quoted else 'did not quote'} on the call")
        peers = (x for x in facing[:number] if (x.price, x.manner, x.level) == (voice.price, voice.manner, voice.level))
        if voice.manner in _WITH_OTHERS and (first := next(peers, None)):
            notes.append(f"{_WITH_OTHERS[voice.manner]} {first.party}")
        price = ticket.priced(voice.price)
        terms = f"bids {price} for {voice.left}" if voice.side is Side.BUY else f"offers {voice.left} at {price}"
        yield f"{number + 1}. {', '.join((f'{voice.party} {terms}', *notes))}."


def _book(floor: Floor, ticket: Ticket, price: int) -> str:
    book, side = floor.series_of(ticket).book, ticket.side.other
    customers = shown_size(book.customers(side, price))
    sizes = {"Customers": customers, "broker-dealers": shown_size(book.displayed(side, price)) - customers}
    shown = " and ".join(f"{size} for {whom}" for whom, size in sizes.items() if size)
    return f"The book {side.noun}s {shown or 'nothing'} at {ticket.priced(price)}."


def _unticketed(floor: Floor, ticket: Ticket, facing: list[Voice]) -> dict[str, str]:
    """What the crowd calls each ticket, since it never hears one's id."""
    names = {name: f"{broker}'s order" for name, broker in floor.holders.items()}
    speakers = [voice.speaker for voice in facing]
    for number, voice in enumerate(facing):
        if voice.broker and (earlier := speakers[:number].count(voice.broker)):
            names[voice.party] += f" {earlier + 1}"
    return names | {ticket.id: "The order"}
