"""Complex trades: with one member at a net, or leg by leg against single-series bids and offers."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.broker import duties
from floorsim.engine.commands import BOOK, Trade
from floorsim.engine.electronic import matching
from floorsim.engine.events import Event, LegTraded, Rank, Ruling, Verdict
from floorsim.engine.outcry import bounds, queue, trades
from floorsim.engine.outcry.auction import Voice
from floorsim.engine.outcry.complex import legs
from floorsim.engine.outcry.complex.leg_search import Prices, rivals
from floorsim.engine.outcry.complex.responses import filled_by, in_the_crowd, queue_for, tradable
from floorsim.engine.outcry.workings import explain, listed
from floorsim.engine.state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Leg, Ticket


def trade(floor: FloorState, ticket: Ticket, said: Trade) -> tuple[list[Event], Verdict]:
    """Rule on a trade whose `price` is the strategy's and, unless it is impossible, do it."""
    prices = said.legs
    theirs = [floor.auctions[leg.series].voices.get((said.with_, leg.side.other)) for leg in ticket.legs]
    spoke = [v for leg, v in zip(ticket.legs, theirs, strict=True) if v and v.left and v.price == prices[leg.series]]
    if said.with_ == BOOK or (spoke and not trades.on_offer(floor, ticket, said.with_, said.price)):
        return _leg_by_leg(floor, ticket, said, prices, min(spoke, key=lambda voice: voice.place, default=None))
    verdict = _judge_net(floor, ticket, said, prices)
    if bounds.impossible(verdict[0]):
        return [], verdict
    trades.cede(floor, ticket, said.with_, said.price, said.size)
    floor.auction_of(ticket).fill(said.with_, ticket.side.other, said.size)
    whole = matching.traded(
        floor.series_of(ticket), ticket.side, ticket.id, said.with_, said.price, said.size, Rank.CROWD
    )
    return [whole, *printed(ticket.legs, ticket.id, said.with_, prices, said.size)], verdict


def printed(held: tuple[Leg, ...], holder: str, other: str, prices: Prices, size: int) -> list[LegTraded]:
    """Each counterparty takes every leg, in ratio."""
    return [_leg(leg, holder, other, prices[leg.series], size * leg.ratio, None) for leg in held]


def legged_better(floor: FloorState, ticket: Ticket, price: int) -> Iterator[Ruling]:
    """Single-series responses that beat a cross's price."""
    if (found := in_the_crowd(floor, ticket)) and ticket.side.prefers(found.price, price):
        finding = f"Leg by leg, {found.size} of {ticket.id} can trade at {ticket.priced(found.price)}"
        sums = (legs.net_sum(ticket, found.prices),)
        yield Ruling(rules.CROWD_PRICE, f"{finding}, which is better than {ticket.priced(price)}.", sums=sums)


def _judge_net(floor: FloorState, ticket: Ticket, said: Trade, prices: Prices) -> Verdict:
    broken, share = trades.judge(floor, ticket, said)
    faults, sums = legs.judge(floor, ticket, said.with_, prices)
    broken = [_with_sums(r, sums[0]) if r.rule in (rules.LIMIT, rules.SIZE) else r for r in broken] + faults
    his = floor.auction_of(ticket).voices.get((said.with_, ticket.side.other))
    if his and his.left and his.price != said.price:
        finding = f"Your legs make {ticket.priced(said.price)}, and {his.party} said {ticket.priced(his.price)}."
        return [Ruling(rules.AGREED_NET, finding, sums=(sums[0],)), *(r for r in broken if r.rule != rules.SIZE)], None
    if bounds.impossible(broken):
        return broken, None
    place = floor.auction_of(ticket).voices[said.with_, ticket.side.other].place
    others = [voice for voice in tradable(floor, ticket) if voice.price != said.price]
    broken += _passed(ticket, said, [voice for voice in others if voice.place < place])
    broken += _single_leg_first(floor, ticket, said, place)
    if broken or share is None:
        return broken, None
    working = (*sums, *(explain(share.workings) if share.workings else ()))
    if rival := next((v for v in others if (v.place < place) != ticket.side.prefers(v.price, said.price)), None):
        finding = f"{rival.party} said {ticket.priced(rival.price)} and {said.with_} {ticket.priced(said.price)}."
        return [], Ruling(rules.FIRST_OR_BEST, f"{finding} One was first, and the other better.", sums=working)
    customers = [rival for way in (ticket.legs, [x.opposite for x in ticket.legs]) for rival in rivals(floor, way)]
    level = any(rival.price == prices[rival.leg.series] for rival in customers)
    rule = rules.LOCKED_BOOK if level else rules.LEG_TEST if customers else rules.FIRST_RESPONSE
    finding = f"{share.finding} The net is {ticket.priced(said.price)}."
    return [], Ruling(rule, finding, sums=working, rests_on=share.standing)


def _passed(ticket: Ticket, said: Trade, voices: list[Voice]) -> Iterator[Ruling]:
    for voice in [voice for voice in voices if ticket.side.prefers(voice.price, said.price)][:1]:
        yield Ruling(
            rules.FIRST_RESPONSE,
            f"{voice.party} is ahead, with {voice.left} at {ticket.priced(voice.price)}. "
            f"At {ticket.priced(said.price)} {ticket.id} does {dollars(abs(voice.price - said.price))} worse.",
        )


def _single_leg_first(floor: FloorState, ticket: Ticket, said: Trade, place: int) -> Iterator[Ruling]:
    found = in_the_crowd(floor, ticket)
    if not found or not found.first or found.first.place > place or not ticket.side.within(found.price, said.price):
        return
    if said.size > (left := floor.balance(ticket) - found.size):
        finding = (
            f"{found.first.party} answered first, in one series. That trades with the other leg's market for "
            f"{found.size}, which leaves {floor.balance(ticket)} − {found.size} = {left}, and you traded {said.size}."
        )
        yield Ruling(
            rules.SINGLE_LEG, finding, sums=(legs.net_sum(ticket, found.prices), _smallest(floor, ticket, found.sizes))
        )


def _leg_by_leg(
    floor: FloorState, ticket: Ticket, said: Trade, prices: Prices, voice: Voice | None
) -> tuple[list[Event], Verdict]:
    net_sum = legs.net_sum(ticket, prices)
    broken = [_with_sums(ruling, net_sum) for ruling in bounds.terms(floor, ticket, said.price, said.size)]
    broken += legs.judge(floor, ticket, None, prices)[0]
    fills, sizes = {}, {}
    for leg in ticket.legs:
        price = prices[leg.series]
        everyone = queue_for(floor, ticket, leg, price)
        named = {key: size for key, size in everyone.items() if voice or key[1] is not Rank.CROWD}
        sizes[leg.series] = sum(named.values())
        fills[leg] = filled_by(floor, ticket, leg, price, named, said.size * leg.ratio)
        if said.size * leg.ratio > sizes[leg.series]:
            finding = f"At {dollars(price)} there are {sizes[leg.series]} {leg.series} to {leg.side}"
            broken.append(Ruling(rules.SIZE, f"{finding}, and you need {said.size * leg.ratio}."))
        broken += bounds.better_in_crowd(floor.takeable(leg.series, leg.side.other, ticket.broker), price)
        for member in [party for party, rank in fills[leg] if rank is Rank.CROWD][:1]:
            broken += queue.leg_out_of_turn(floor, ticket, leg, member, price)
        waiting = {party: size for (party, rank), size in everyone.items() if rank is Rank.CROWD}
        if not voice and waiting and (BOOK, Rank.BOOK_DEALER) in fills[leg]:
            finding = f"In {leg.series} the crowd is at {dollars(price)} too ({listed(waiting)})."
            broken.append(Ruling(rules.DEALERS_LAST, finding))
    if bounds.impossible(broken):
        return [], (broken, None)
    ranks = {rank for each in fills.values() for _, rank in each}
    broken += duties.unasked(floor, ticket)
    if voice and not any((voice.party, Rank.CROWD) in each for each in fills.values()):
        broken.append(Ruling(rules.ORDER_SPOKEN, f"Others are ahead of {voice.party} for all {said.size}."))
    place = voice.place if voice and Rank.BOOK_DEALER not in ranks else floor.now
    ahead = [each for each in tradable(floor, ticket) if each.place < place]
    broken += _passed(ticket, said, ahead)
    level = {each.party: each.left for each in ahead if each.price == said.price}
    if level and said.size > floor.balance(ticket) - sum(level.values()):
        finding = f"At {ticket.priced(said.price)} the responses for the whole spread come first ({listed(level)})."
        broken.append(Ruling(rules.FIRST_RESPONSE if voice else rules.DEALERS_LAST, finding))
    customers = ranks == {Rank.BOOK_CUSTOMER}
    rule = rules.SINGLE_LEG if voice else rules.BOOK_HAS_NET if Rank.BOOK_CUSTOMER in ranks else rules.DEALERS_LAST
    finding = f"{said.size} trade leg by leg at {ticket.priced(said.price)}."
    upheld = Ruling(rule, finding, sums=(net_sum, _smallest(floor, ticket, sizes)))
    rank = Rank.CROWD if voice else Rank.BOOK_CUSTOMER if customers else Rank.BOOK_DEALER
    whole = matching.traded(floor.series_of(ticket), ticket.side, ticket.id, said.with_, said.price, said.size, rank)
    done = [event for leg in ticket.legs for event in _take(floor, ticket, leg, prices[leg.series], fills[leg])]
    return [whole, *done], (broken, None if broken else upheld)


def _take(
    floor: FloorState, ticket: Ticket, leg: Leg, price: int, fills: dict[tuple[str, Rank], int]
) -> Iterator[LegTraded]:
    from_book = sum(size for (party, _), size in fills.items() if party == BOOK)
    for done in trades.take_book(floor, floor.series[leg.series], ticket.id, leg.side, price, from_book):
        yield LegTraded(*structs.astuple(done))
    for (party, rank), size in fills.items():
        if rank is Rank.CROWD:
            floor.auctions[leg.series].fill(party, leg.side.other, size)
            yield _leg(leg, ticket.id, party, price, size, rank)


def _leg(leg: Leg, holder: str, other: str, price: int, size: int, rank: Rank | None) -> LegTraded:
    buyer, seller = (holder, other) if leg.side is Side.BUY else (other, holder)
    return LegTraded(leg.series, buyer, seller, price, size, rank)


def _smallest(floor: FloorState, ticket: Ticket, sizes: dict[str, int]) -> str:
    spreads = {ticket.id: floor.balance(ticket), **{leg.series: sizes[leg.series] // leg.ratio for leg in ticket.legs}}
    return f"The sizes, in spreads, are {listed(spreads)}. The smallest is {min(spreads.values())}."


def _with_sums(ruling: Ruling, *sums: str) -> Ruling:
    return structs.replace(ruling, sums=sums)
