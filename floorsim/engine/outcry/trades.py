"""Rulings on a broker's trade with the crowd, the book or an away market, and on backing away."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.arithmetic.division import customers_then_pro_rata
from floorsim.engine.arithmetic.shares import Allocation, Interest
from floorsim.engine.arithmetic.workings import listed
from floorsim.engine.commands import BOOK, Disclosure, Manner, Trade
from floorsim.engine.electronic import matching
from floorsim.engine.events import Rank, Ruling, Traded, Verdict
from floorsim.engine.outcry import bounds, misconceptions, parity, queue, trading_duties
from floorsim.engine.outcry.interest import current_allocation, interests, with_firm_forty
from floorsim.engine.rules import Standing
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.book import Resting, shown_size
from floorsim.market.orders import Side
from floorsim.market.series import Series
from floorsim.market.tickets import Ticket


def judge(floor: FloorState, ticket: Ticket, trade: Trade) -> Verdict:
    """Rule on a trade. For a complex ticket the price is its strategy's, and the legs are judged elsewhere."""
    party, price = trade.with_, trade.price
    series, side = floor.series_of(ticket), ticket.side
    broken = [*bounds.tick(floor.ticks_of(ticket.series), price), *bounds.terms(floor, ticket, price, trade.size)]
    broken += _more_than_offered(floor, ticket, trade)
    broken += bounds.trade_throughs(series, side, price)
    if not ticket.legs:
        broken += bounds.better_in_crowd(queue.rivals(floor, ticket, side.other), price)
    if party != BOOK:
        broken += bounds.book_customers(series, side.other, price)
    if floor.in_crowd(party):
        # The member's side of the trade is protected too: by the screens, and by the queue on the broker's side.
        broken += bounds.trade_throughs(series, side.other, price)
        broken += bounds.book_customers(series, side, price)
        broken += queue.out_of_turn(floor, ticket, party, price)
        broken += parity.more_than_its_share(floor, ticket, price, trade.size)
        broken += trading_duties.too_wide(floor, ticket)
    broken += trading_duties.request_faults(floor, ticket)
    if bounds.impossible(broken):
        return broken, None
    found = interests(floor, ticket, price)
    allocations = _allocations_under(floor, ticket, price, found)
    if all(trade.size > due(floor, allocation, party) for allocation in allocations):
        favouring = [_with_the_odd_contract(floor, interest, party) for interest in found]
        generous = _allocations_under(floor, ticket, price, favouring) if favouring != found else []
        if any(trade.size <= due(floor, allocation, party) for allocation in generous):
            found, allocations = favouring, generous
    share = _share_ruling(floor, ticket, trade, allocations)
    is_too_many = all(trade.size > due(floor, allocation, party) for allocation in allocations)
    if is_too_many and not _is_due_but_for_the_book(floor, ticket, trade, found):
        broken.append(share)
    if broken:
        return bounds.with_shares_supposed(broken), None
    return [], structs.replace(share, rests_on=_rests_on(floor, ticket, trade, found))


def _is_due_but_for_the_book(floor: FloorState, ticket: Ticket, trade: Trade, found: list[Interest]) -> bool:
    """Whether a member got no more than his share of an order in which the book's Customers were overlooked.

    That is a breach of its own, and the crowd was still filled in the right order.
    """
    overlooked = shown_size(floor.series_of(ticket).book.customers(ticket.side.other, trade.price))
    if not overlooked or not floor.in_crowd(trade.with_):
        return False
    without = [structs.replace(each, book_customers=each.book_customers - overlooked) for each in found]
    allocations = _allocations_under(floor, ticket, trade.price, without)
    return any(trade.size <= due(floor, allocation, trade.with_) for allocation in allocations)


def _with_the_odd_contract(floor: FloorState, interest: Interest, party: str) -> Interest:
    """The interest with a party first among those whom the clock put on a parity with him.

    Nobody can tell which of them spoke first, so the broker may give an odd contract to any. One that has been given
    stands.
    """
    level = next((claim.level for claim in interest.claims if claim.party == party), 0)
    if not level:
        return interest
    group = [claim for claim in interest.claims if claim.level == level]
    portions = current_allocation(floor, interest).portions
    most = max((share for each in portions if party in each.sizes for share in each.shares.values()), default=0)
    ordered = iter(sorted(group, key=lambda claim: (claim.had < most, claim.party != party)))
    return structs.replace(interest, claims=tuple(next(ordered) if x.level == level else x for x in interest.claims))


def _rests_on(floor: FloorState, ticket: Ticket, trade: Trade, found: list[Interest]) -> Standing:
    """The standing of the weakest reading that a lawful trade needs in order to be lawful."""
    party, price = trade.with_, trade.price
    if len(found) > 1:
        for interest in found:
            allocations = _allocations_under(floor, ticket, price, [interest])
            if all(trade.size > due(floor, allocation, party) for allocation in allocations):
                return Standing.OPEN
    passes_a_dealer = floor.in_crowd(party) and queue.passes_earlier_dealer(floor, ticket, price)
    return Standing.HOUSE if passes_a_dealer or queue.passes_untradable_net(floor, ticket, price) else Standing.TEXT


def _more_than_offered(floor: FloorState, ticket: Ticket, trade: Trade) -> Iterator[Ruling]:
    party, side = trade.with_, ticket.side.other
    size = on_offer(floor, ticket, party, trade.price)
    voice = floor.auction_of(ticket).voices.get((party, side))
    elsewhere = None if size or ticket.legs else _best_price(floor, ticket, party)
    if elsewhere is not None:
        who = "The book" if party == BOOK else party
        finding = f"{who} will {side} at {ticket.priced(elsewhere)}, not at {ticket.priced(trade.price)}."
        yield Ruling(bounds.THEIR_PRICE, finding)
    elif trade.size > size:
        who = "the book displays" if party == BOOK else f"{party} has"
        wants = f"{size} to {side}, not {trade.size}" if size else f"nothing to {side}"
        yield Ruling(rules.SIZE, f"At {ticket.priced(trade.price)} {who} {wants}.")
    elif voice and voice.whole and trade.size < size:
        yield Ruling(rules.SIZE, f"{party} is all or none for {size}, not {trade.size}.")


def _best_price(floor: FloorState, ticket: Ticket, party: str) -> int | None:
    """The best price at which a party stands ready to trade with the ticket, if there is one."""
    series, side = floor.series_of(ticket), ticket.side.other
    if party == BOOK:
        price = series.book.best(side)
    elif voice := floor.auction_of(ticket).voices.get((party, side)):
        price = voice.price
    else:
        price = next((away.price for away in series.firm_away(side) if away.market == party), None)
    return price if price is not None and on_offer(floor, ticket, party, price) else None


def on_offer(floor: FloorState, ticket: Ticket, party: str, price: int) -> int:
    """How many contracts a party stands ready to trade with the ticket at a price.

    Another ticket of the same broker offers none, because the two can meet only in a cross.
    """
    series, side = floor.series_of(ticket), ticket.side.other
    if party == BOOK:
        return shown_size(series.book.displayed(side, price))
    if floor.in_crowd(party):
        voice = floor.auction_of(ticket).voices.get((party, side))
        return voice.left if voice and voice.price == price and voice.broker != ticket.broker else 0
    return sum(away.size for away in series.firm_away(side) if (away.market, away.price) == (party, price))


def book_fills(entries: list[Resting], size: int) -> dict[str, int]:
    """How a broker's trade with the book is divided: Customers by time, then the rest pro rata."""
    customers = {entry.order.id: entry.shown for entry in entries if entry.order.is_customer}
    dealers = {entry.order.id: entry.shown for entry in entries if not entry.order.is_customer}
    return customers_then_pro_rata(size, customers, dealers)


def take_book(floor: FloorState, series: Series, taker: str, side: Side, price: int, size: int) -> list[Traded]:
    """Trade `size` contracts with the orders displayed in the book at a price. `side` is the taker's."""
    entries = {entry.order.id: entry for entry in series.book.displayed(side.other, price)}
    done = []
    for name, share in book_fills(list(entries.values()), size).items():
        rank = Rank.BOOK_CUSTOMER if entries[name].order.is_customer else Rank.BOOK_DEALER
        done.append(matching.take(floor, series, taker, entries[name], share, rank))
        series.book.refresh(name)
    return done


def due(floor: FloorState, allocation: Allocation, party: str) -> int:
    """The contracts that a party may still be given. The book and the away markets get what the crowd leaves."""
    if party in allocation.shares or party in floor.crowd:
        return allocation.due(party)
    return allocation.spare + (_book_customers(floor, allocation) if party == BOOK else 0)


def note_ceded(floor: FloorState, ticket: Ticket, party: str, price: int, size: int) -> None:
    """Record it on the broker if an execution gives away contracts that the firm's 40% could have kept."""
    if not any(other.opposes(ticket) for other in floor.working(ticket.broker)):
        return
    broker = floor.broker_of(ticket)
    found = interests(floor, ticket, price)
    key = (ticket.id, price)
    claimed = [allocation for interest in found if (allocation := with_firm_forty(floor, ticket, interest))]
    if not claimed or any(size <= due(floor, allocation, party) for allocation in claimed):
        return
    if party in floor.crowd or floor.holders.get(party, broker.name) != broker.name:
        broker.ceded |= {key}
    else:
        left = max(each.firm_had + max(due(floor, current_allocation(floor, each), party) - size, 0) for each in found)
        broker.kept = broker.kept | {key: min(left, broker.kept.get(key, left))}


def backing_away(floor: FloorState, ticket: Ticket) -> Iterator[Ruling]:
    """The breach, if any, in leaving the ticket's shown price now, while those who took it are still owed."""
    series, takers = floor.series_of(ticket), floor.takers(ticket)
    if not takers or not floor.balance(ticket):
        return
    price = takers[0].price
    excuses = [
        *bounds.terms(floor, ticket, price, 1),
        *bounds.better_in_crowd(queue.rivals(floor, ticket, ticket.side.other), price),
        *queue.out_of_turn(floor, ticket, takers[0].party, price),
        *bounds.trade_throughs(series, ticket.side, price),
        *bounds.trade_throughs(series, ticket.side.other, price),
        *bounds.book_customers(series, ticket.side, price),
        *trading_duties.execution_faults(floor, ticket, price, aloud=False),
    ]
    lawful = lawful_allocations(floor, ticket, price)
    allocation = min(lawful, key=lambda each: sum(each.due(voice.party) for voice in takers))
    most = parity.most_for(floor, ticket, price)
    owed = {voice.party: size for voice in takers if (size := min(allocation.due(voice.party), most))}
    if owed and not excuses:
        finding = f"Your {ticket.priced(price)} {ticket.side.noun} was taken, and you still owe {listed(owed)}."
        yield Ruling(rules.BACKING_AWAY, finding, allocation)


def lawful_allocations(floor: FloorState, ticket: Ticket, price: int) -> list[Allocation]:
    """Every lawful allocation of a ticket at a price, under every accepted reading."""
    return _allocations_under(floor, ticket, price, interests(floor, ticket, price))


def _allocations_under(floor: FloorState, ticket: Ticket, price: int, found: list[Interest]) -> list[Allocation]:
    """Every lawful allocation under the readings in `found`.

    After a disclosure the contra side may or may not go on to claim its 40%, so both count.
    A broker who showed only part of the ticket may divide that part or the whole.
    """
    disclosures = floor.request_of(ticket).disclosures
    if withheld := min((exposure.withheld for exposure in floor.exposures(ticket, price)), default=0):
        found = [structs.replace(interest, quantity=interest.quantity - withheld) for interest in found] + found
    facilitation = (ticket.id, Disclosure.FACILITATION) in disclosures
    announced = facilitation or any(kind is Disclosure.SOLICITED for _, kind in disclosures)
    lawful = []
    for interest in found:
        if announced and (with_forty := with_firm_forty(floor, ticket, interest)):
            lawful.append(with_forty)
        lawful.append(current_allocation(floor, interest))
    # It is unsettled whether a solicited party and the Specialist share one 40%, so each may also have his own.
    for interest in found:
        if interest.solicited:
            remainder = structs.replace(interest, quantity=interest.quantity - interest.firm_had, firm_had=0)
            lawful.append(current_allocation(floor, remainder))
    return lawful


def _book_customers(floor: FloorState, allocation: Allocation) -> int:
    ticket = floor.ticket(allocation.interest.ticket)
    assert ticket is not None
    return shown_size(floor.series_of(ticket).book.customers(ticket.side.other, allocation.interest.price))


def _share_ruling(floor: FloorState, ticket: Ticket, trade: Trade, allocations: list[Allocation]) -> Ruling:
    """The ruling that compares a trade with the party's share, under the allocation that best covers it."""
    party, size = trade.with_, trade.size
    allocation = max(allocations, key=lambda each: min(due(floor, each, party), size))
    share = due(floor, allocation, party)
    if party == BOOK and size <= share:
        entries = floor.series_of(ticket).book.displayed(ticket.side.other, trade.price)
        fills = listed(book_fills(entries, size))
        if size <= _book_customers(floor, allocation):
            left = f"{floor.balance(ticket)} − {size} = {floor.balance(ticket) - size}"
            return Ruling(rules.BOOK_CUSTOMER, f"The book's Customers trade first: {fills}. That leaves {left}.")
        return Ruling(rules.DEALERS_LAST, f"Customers by time, then the rest pro rata: {fills}.", allocation)
    name = "The book" if party == BOOK else party
    had = allocation.had(party)
    owed = f"{allocation.shares[party]} − {had} already traded = {share}" if had else str(share)
    if size <= share:
        return Ruling(share_rule(floor, allocation, party), f"{name} is due {owed} and got {size}.", allocation)
    still_due = {other: owing for other in allocation.shares if other != party and (owing := allocation.due(other))}
    finding = f"{name} is due {owed}, and you traded {size}."
    if still_due:
        finding += f" Still due: {listed(still_due)}."
    misconception = (
        misconceptions.in_trade(allocation, party, size, floor.reading) if party in allocation.shares else ""
    )
    return Ruling(share_rule(floor, allocation, party), finding, allocation, misconception)


def share_rule(floor: FloorState, allocation: Allocation, party: str) -> rules.Rule:
    """The rule that does most to fix this party's share."""
    if not floor.in_crowd(party):
        return rules.DEALERS_LAST if party == BOOK else rules.AWAY_LAST
    if allocation.interest.solicited and allocation.specialist:
        return rules.SOLICITED_ONE_FORTY
    specialist = allocation.specialist
    is_specialist = specialist is not None and specialist.party == party
    if allocation.firm and (is_specialist or allocation.guaranteed):
        return rules.ONE_FORTY
    if allocation.guaranteed:
        return rules.SPECIALIST
    manner = next((portion.manner for portion in allocation.portions if party in portion.sizes), Manner.ALONE)
    return {Manner.TOGETHER: rules.COLLECTIVE, Manner.TIED: rules.PARITY}.get(manner, rules.ORDER_SPOKEN)
