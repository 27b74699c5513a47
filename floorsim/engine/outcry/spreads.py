"""Complex trades: with one member at a net, or leg by leg against single-series bids and offers."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.arithmetic.workings import explain, listed
from floorsim.engine.commands import BOOK, Trade
from floorsim.engine.electronic import matching
from floorsim.engine.events import Event, LegTraded, Rank, Ruling, Verdict
from floorsim.engine.outcry import bounds, queue, trades, trading_duties
from floorsim.engine.outcry.complex import legs
from floorsim.engine.outcry.complex.responses import crowd_legging, filled_by, queue_for, tradable_nets
from floorsim.engine.state.auction import Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.engine.state.leg_search import Prices, rivals
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Leg, Ticket, opposite_legs


def trade(floor: FloorState, ticket: Ticket, said: Trade) -> tuple[list[Event], Verdict]:
    """Rule on a trade whose `price` is the strategy's and, unless it is impossible, do it."""
    prices = said.legs
    leg_voices = []  # the counterparty's bids and offers in the single series, at these prices
    for leg in ticket.legs:
        voice = floor.auctions[leg.series].voices.get((said.with_, leg.side.other))
        if voice and voice.left and voice.price == prices[leg.series]:
            leg_voices.append(voice)
    if said.with_ == BOOK or (leg_voices and not trades.on_offer(floor, ticket, said.with_, said.price)):
        return _leg_by_leg(floor, ticket, said, prices, min(leg_voices, key=lambda each: each.place, default=None))
    verdict = _judge_net(floor, ticket, said, prices)
    if bounds.impossible(verdict[0]):
        return [], verdict
    trades.note_ceded(floor, ticket, said.with_, said.price, said.size)
    floor.auction_of(ticket).fill(said.with_, ticket.side.other, said.size)
    whole = matching.traded(
        floor.series_of(ticket), ticket.side, ticket.id, said.with_, said.price, said.size, Rank.CROWD
    )
    return [whole, *leg_trades(ticket.legs, ticket.id, said.with_, prices, said.size)], verdict


def leg_trades(held: tuple[Leg, ...], holder: str, other: str, prices: Prices, size: int) -> list[LegTraded]:
    """The event for each leg, when `holder` trades `size` spreads and `other` takes every leg in ratio."""
    return [_leg_traded(leg, holder, other, prices[leg.series], size * leg.ratio, None) for leg in held]


def legged_better(floor: FloorState, ticket: Ticket, price: int) -> Iterator[Ruling]:
    """The breach, if any, in crossing at a price that trading leg by leg with the crowd would beat."""
    if (found := crowd_legging(floor, ticket)) and ticket.side.prefers(found.price, price):
        finding = f"Leg by leg, {found.size} of {ticket.id} can trade at {ticket.priced(found.price)}"
        sums = (legs.net_sum(floor, ticket, found.prices),)
        yield Ruling(rules.CROWD_PRICE, f"{finding}, which is better than {ticket.priced(price)}.", sums=sums)


def _judge_net(floor: FloorState, ticket: Ticket, said: Trade, prices: Prices) -> Verdict:
    """Rule on a trade with one member who responded at a net."""
    broken, share = trades.judge(floor, ticket, said)
    faults, sums = legs.judge(floor, ticket, said.with_, prices)
    broken = [_with_sums(each, sums[0]) if each.rule in (rules.LIMIT, rules.SIZE) else each for each in broken] + faults
    response = floor.auction_of(ticket).voices.get((said.with_, ticket.side.other))
    if response and response.left and response.price != said.price:
        finding = (
            f"Your legs make {ticket.priced(said.price)}, and {response.party} said {ticket.priced(response.price)}."
        )
        rest = [each for each in broken if each.rule != rules.SIZE]
        return [Ruling(rules.AGREED_NET, finding, sums=(sums[0],)), *rest], None
    if bounds.impossible(broken):
        return broken, None
    place = floor.auction_of(ticket).voices[said.with_, ticket.side.other].place
    others = [voice for voice in tradable_nets(floor, ticket) if voice.price != said.price]
    broken += _passed_better_net(ticket, said, [voice for voice in others if voice.place < place])
    broken += _single_leg_first(floor, ticket, said, place)
    if broken or share is None:
        return broken, None
    all_sums = (*sums, *(explain(share.workings) if share.workings else ()))
    first_or_best = (voice for voice in others if (voice.place < place) != ticket.side.prefers(voice.price, said.price))
    if rival := next(first_or_best, None):
        finding = f"{rival.party} said {ticket.priced(rival.price)} and {said.with_} {ticket.priced(said.price)}."
        return [], Ruling(rules.FIRST_OR_BEST, f"{finding} One was first, and the other better.", sums=all_sums)
    customers = rivals(floor, ticket.legs + opposite_legs(ticket.legs))
    if any(customer.price == prices[customer.leg.series] for customer in customers):
        rule = rules.LOCKED_BOOK
    elif customers:
        rule = rules.LEG_TEST
    else:
        rule = rules.FIRST_RESPONSE
    finding = f"{share.finding} The net is {ticket.priced(said.price)}."
    return [], Ruling(rule, finding, sums=all_sums, rests_on=share.standing)


def _passed_better_net(ticket: Ticket, said: Trade, voices: list[Voice]) -> Iterator[Ruling]:
    """The breach, if any, in trading while one of these earlier responses has a better net."""
    if voice := next((each for each in voices if ticket.side.prefers(each.price, said.price)), None):
        yield Ruling(
            rules.FIRST_RESPONSE,
            f"{voice.party} is ahead, with {voice.left} at {ticket.priced(voice.price)}. "
            f"At {ticket.priced(said.price)} {ticket.id} does {dollars(abs(voice.price - said.price))} worse.",
        )


def _single_leg_first(floor: FloorState, ticket: Ticket, said: Trade, place: int) -> Iterator[Ruling]:
    """The breach, if any, in trading at a net the spreads that an earlier single-series response is due."""
    found = crowd_legging(floor, ticket)
    if not found or not found.first or found.first.place > place or not ticket.side.within(found.price, said.price):
        return
    if said.size > (left := floor.balance(ticket) - found.size):
        finding = (
            f"{found.first.party} answered first, in one series. That trades with the other leg's market for "
            f"{found.size}, which leaves {floor.balance(ticket)} − {found.size} = {left}, and you traded {said.size}."
        )
        sums = legs.net_sum(floor, ticket, found.prices), _smallest_size_text(floor, ticket, found.sizes)
        yield Ruling(rules.SINGLE_LEG, finding, sums=sums)


def _leg_by_leg(
    floor: FloorState, ticket: Ticket, said: Trade, prices: Prices, voice: Voice | None
) -> tuple[list[Event], Verdict]:
    """Rule on a trade against each leg's own market, and do it unless it is impossible.

    `voice` is the earliest single-series bid or offer of the member who was named, or None if the book was named.
    """
    net_sum = legs.net_sum(floor, ticket, prices)
    broken = [_with_sums(ruling, net_sum) for ruling in bounds.terms(floor, ticket, said.price, said.size)]
    broken += legs.judge(floor, ticket, None, prices)[0]
    fills, sizes = {}, {}
    for leg in ticket.legs:
        price = prices[leg.series]
        everyone = queue_for(floor, ticket, leg, price)
        eligible = {(party, rank): size for (party, rank), size in everyone.items() if voice or rank is not Rank.CROWD}
        sizes[leg.series] = sum(eligible.values())
        fills[leg] = filled_by(floor, ticket, leg, price, eligible, said.size * leg.ratio)
        if said.size * leg.ratio > sizes[leg.series]:
            finding = f"At {dollars(price)} there are {sizes[leg.series]} of {floor.called(leg.series)} to {leg.side}"
            broken.append(Ruling(rules.SIZE, f"{finding}, and you need {said.size * leg.ratio}."))
        broken += bounds.better_in_crowd(floor.takeable(leg.series, leg.side.other, ticket.broker), price)
        if member := next((party for party, rank in fills[leg] if rank is Rank.CROWD), None):
            broken += queue.leg_out_of_turn(floor, ticket, leg, member, price)
        waiting = {party: size for (party, rank), size in everyone.items() if rank is Rank.CROWD}
        if not voice and waiting and (BOOK, Rank.BOOK_DEALER) in fills[leg]:
            finding = f"In {floor.called(leg.series)} the crowd is at {dollars(price)} too ({listed(waiting)})."
            broken.append(Ruling(rules.DEALERS_LAST, finding))
    if bounds.impossible(broken):
        return [], (broken, None)
    ranks = {rank for each in fills.values() for _, rank in each}
    broken += trading_duties.request_faults(floor, ticket)
    if voice and not any((voice.party, Rank.CROWD) in each for each in fills.values()):
        broken.append(Ruling(rules.ORDER_SPOKEN, f"Others are ahead of {voice.party} for all {said.size}."))
    place = voice.place if voice and Rank.BOOK_DEALER not in ranks else floor.now
    ahead = [each for each in tradable_nets(floor, ticket) if each.place < place]
    broken += _passed_better_net(ticket, said, ahead)
    same_net = {each.party: each.left for each in ahead if each.price == said.price}
    if same_net and said.size > floor.balance(ticket) - sum(same_net.values()):
        finding = f"At {ticket.priced(said.price)} the responses for the whole spread come first ({listed(same_net)})."
        broken.append(Ruling(rules.FIRST_RESPONSE if voice else rules.DEALERS_LAST, finding))
    if voice:
        rule, rank = rules.SINGLE_LEG, Rank.CROWD
    else:
        rule = rules.BOOK_HAS_NET if Rank.BOOK_CUSTOMER in ranks else rules.DEALERS_LAST
        rank = Rank.BOOK_CUSTOMER if ranks == {Rank.BOOK_CUSTOMER} else Rank.BOOK_DEALER
    finding = f"{said.size} trade leg by leg at {ticket.priced(said.price)}."
    upheld = Ruling(rule, finding, sums=(net_sum, _smallest_size_text(floor, ticket, sizes)))
    whole = matching.traded(floor.series_of(ticket), ticket.side, ticket.id, said.with_, said.price, said.size, rank)
    done = [event for leg in ticket.legs for event in _trade_leg(floor, ticket, leg, prices[leg.series], fills[leg])]
    return [whole, *done], (broken, None if broken else upheld)


def _trade_leg(
    floor: FloorState, ticket: Ticket, leg: Leg, price: int, fills: dict[tuple[str, Rank], int]
) -> Iterator[LegTraded]:
    from_book = sum(size for (party, _), size in fills.items() if party == BOOK)
    for done in trades.take_book(floor, floor.series[leg.series], ticket.id, leg.side, price, from_book):
        yield LegTraded(*structs.astuple(done))
    for (party, rank), size in fills.items():
        if rank is Rank.CROWD:
            floor.auctions[leg.series].fill(party, leg.side.other, size)
            yield _leg_traded(leg, ticket.id, party, price, size, rank)


def _leg_traded(leg: Leg, holder: str, other: str, price: int, size: int, rank: Rank | None) -> LegTraded:
    buyer, seller = (holder, other) if leg.side is Side.BUY else (other, holder)
    return LegTraded(leg.series, buyer, seller, price, size, rank)


def _smallest_size_text(floor: FloorState, ticket: Ticket, sizes: dict[str, int]) -> str:
    by_leg = {floor.called(leg.series): sizes[leg.series] // leg.ratio for leg in ticket.legs}
    spreads = {ticket.id: floor.balance(ticket), **by_leg}
    return f"The sizes, in spreads, are {listed(spreads)}. The smallest is {min(spreads.values())}."


def _with_sums(ruling: Ruling, *sums: str) -> Ruling:
    return structs.replace(ruling, sums=sums)
