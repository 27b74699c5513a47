"""Rulings on the five crosses."""

from bisect import bisect_left
from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import at_risk, bounds, duties, misconceptions, responses, rules, split_prices
from floorsim.engine.commands import Cross, CrossKind, Disclosure
from floorsim.engine.events import Ruling, Verdict
from floorsim.engine.interest import as_it_stands, claimed_by, interests
from floorsim.engine.pit import Exposure, Pit
from floorsim.engine.shares import FACILITATION_MINIMUM, Allocation, Claim, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.engine.workings import listed
from floorsim.market.orders import Market, Side
from floorsim.market.prices import dollars, market_text
from floorsim.market.tickets import Ticket

PRICE_RULES = {
    CrossKind.CUSTOMER: rules.CUSTOMER_PRICE,
    CrossKind.REGULAR: rules.REGULAR_PRICE,
    CrossKind.FACILITATION: rules.FACILITATION_PRICE,
}
DISCLOSURE_RULES = {
    Disclosure.FACILITATION: rules.DISCLOSE,
    Disclosure.SOLICITED: rules.DISCLOSE_SOLICITED,
    Disclosure.CUSTOMER: rules.DISCLOSE_CUSTOMER,
}
NEED_THE_OFFICIAL = (CrossKind.CUSTOMER, CrossKind.REGULAR)
_WITH_A_FORTY = (CrossKind.FACILITATION, CrossKind.SOLICITED)
_UNSHOWN = (rules.EXPOSE, rules.EXPOSE_BOTH, rules.EXPOSE_AT_RISK)
SHARE_RULES = {
    CrossKind.CUSTOMER: rules.CUSTOMER_SHARE,
    CrossKind.REGULAR: rules.REGULAR_SHARE,
    CrossKind.FACILITATION: rules.FIRM_FORTY,
    CrossKind.SOLICITED: rules.SOLICITED_FORTY,
    CrossKind.AT_RISK: rules.AT_RISK_SHARE,
}


def opposed(buy: Ticket, sell: Ticket) -> bool:
    return buy.side is Side.BUY and sell.side is Side.SELL and buy.series == sell.series


def eligible(floor: FloorState, kind: CrossKind, order: Ticket, contra: Ticket) -> bool:
    """Whether the tickets fit the kind, with `order` as the one that is represented to the crowd."""
    match kind:
        case CrossKind.FACILITATION:
            return contra.facilitates(order)
        case CrossKind.SOLICITED:
            return contra.solicited
        case CrossKind.AT_RISK:
            return contra.is_holders(order) and order.size >= FACILITATION_MINIMUM and not floor.terms.index
    return order.is_customer and (kind is CrossKind.REGULAR or contra.is_customer)


def price_fits(kind: CrossKind, side: Side, price: int, quoted: Market) -> bool:
    """Whether a price stands to the quoted market as the kind needs, for a Customer on `side`."""
    match kind:
        case CrossKind.FACILITATION:
            return all(each.within(price, quoted.price(each.other)) for each in Side)
        case CrossKind.CUSTOMER:
            return quoted.inside(price)
    return kind is not CrossKind.REGULAR or quoted.bettered(side, price)


def disclosures(kind: CrossKind, order: Ticket, contra: Ticket) -> list[Disclosure]:
    needed = {CrossKind.FACILITATION: [Disclosure.FACILITATION], CrossKind.AT_RISK: [Disclosure.CUSTOMER]}.get(kind, [])
    return [*needed, Disclosure.SOLICITED] if order.solicited or contra.solicited else needed


def judge(floor: FloorState, cross: Cross) -> Verdict:
    """For complex tickets, the price is their strategy's, and the legs are judged apart."""
    buy, sell, price = floor.tickets[cross.buy], floor.tickets[cross.sell], cross.price
    if not opposed(buy, sell):
        finding = f"A cross takes a buy and a sell in one series, and {buy.id} and {sell.id} are not that."
        return [Ruling(rules.ELIGIBLE, finding)], None
    series, pit = floor.series_of(buy), floor.pit_of(buy)
    broken, split = [*bounds.tick(floor.ticks_of(buy.series), price)], None
    for ticket in (buy, sell):
        broken += bounds.terms(floor, ticket, price, cross.size)
        broken += bounds.trade_throughs(series, ticket.side, price)
        if customers := list(bounds.book_customers(series, ticket.side, price)):
            split = split_prices.earned(floor, ticket, price, cross.size, over_customers=True)
            broken += [] if split else customers
        broken += duties.executing(floor, ticket, aloud=False)
        broken += duties.unvocalised(floor, ticket, stock=cross.kind not in NEED_THE_OFFICIAL)
    broken += bounds.request(pit)
    if cross.kind in NEED_THE_OFFICIAL and not pit.official:
        broken.append(Ruling(rules.OFFICIAL, f"This is a {cross.kind} cross, and the Official was not told."))
    else:
        broken += duties.too_wide(floor, buy)

    pairs = [pair for pair in ((buy, sell), (sell, buy)) if eligible(floor, cross.kind, *pair)]
    if not pairs:
        return [Ruling(rules.ELIGIBLE, _ineligible(floor, cross.kind, buy, sell)), *broken], None

    # Either of two Customers may be the one shown, and any repeat of a bid may be the one relied on.
    faults, share = min(
        (
            _procedure(floor, cross, order, contra, exposure, sized=not bounds.impossible(broken))
            for order, contra in pairs
            for exposure in pit.exposures(shown_last(cross.kind, order, contra).id, price) or (None,)
        ),
        key=lambda found: (any(ruling.rule in _UNSHOWN for ruling in found[0]), len(found[0])),
    )
    names = {ruling.rule for ruling in broken}
    broken += [ruling for ruling in faults if ruling.rule not in names]
    return broken, None if broken else split or share


def shown_last(kind: CrossKind, order: Ticket, contra: Ticket) -> Ticket:
    """The ticket at whose bid or offer the cross takes place."""
    return contra if kind is CrossKind.AT_RISK else order


def contra_share(
    floor: FloorState, kind: CrossKind, order: Ticket, contra: Ticket, price: int, withheld: int = 0
) -> list[tuple[int, Allocation]]:
    """What the contra side may still cross and the workings, under each accepted reading."""
    found = [_with_single_legs(floor, order, interest) for interest in interests(floor, order, price)]
    if withheld:
        found = [structs.replace(interest, quantity=interest.quantity - withheld) for interest in found]
    if kind in _WITH_A_FORTY:
        solicited = kind is CrossKind.SOLICITED
        return [_firm_share(floor, claimed_by(floor, interest, contra, solicited=solicited)) for interest in found]
    allocations = [as_it_stands(floor, interest) for interest in found]
    if kind is CrossKind.CUSTOMER:
        return [(floor.balance(order) - withheld, allocations[0])]
    if kind is CrossKind.AT_RISK and (taken := at_risk.taken(floor, contra, price)):
        left = max(floor.balance(contra) - sum(taken.values()), 0)
        return [(min(allocation.spare, left), allocation) for allocation in allocations]
    return [(allocation.spare, allocation) for allocation in allocations]


def _with_single_legs(floor: FloorState, order: Ticket, interest: Interest) -> Interest:
    """Responses in single series that make a complex order's net count as their first speaker's claim."""
    legged = responses.in_the_crowd(floor, order)
    if not (legged and legged.first and legged.price == interest.price):
        return interest
    name, claims = legged.first.member, {claim.party: claim for claim in interest.claims}
    his = claims.get(name, Claim(name, 0, 0))
    claims[name] = structs.replace(his, size=his.size + legged.size)
    return structs.replace(interest, claims=tuple(claims.values()))


def _firm_share(floor: FloorState, interest: Interest) -> tuple[int, Allocation]:
    def with_firm(total: int) -> Allocation:
        return allocate(interest, total, floor.reading, facilitating=True)

    had = interest.firm_had
    now = with_firm(had)
    forty = min(now.forty, floor.kept.get((interest.ticket, interest.price), now.forty))
    total = max(had + now.spare, forty if interest.guarantees_firm else 0)
    if (interest.ticket, interest.price) in floor.ceded:
        # What the broker gave away of the 40% cannot be won back out of another member's share.
        total = had + bisect_left(range(had + 1, total + 1), True, key=lambda firm: with_firm(firm).shorted)
    return total - had, with_firm(total)


def _procedure(
    floor: FloorState, cross: Cross, order: Ticket, contra: Ticket, exposure: Exposure | None, *, sized: bool
) -> Verdict:
    """Everything that depends on which ticket was shown, and when."""
    pit, kind, price = floor.pit_of(order), cross.kind, cross.price
    quoted = exposure.quoted if exposure and exposure.quoted else pit.quoted
    if kind is CrossKind.AT_RISK:
        faults = list(at_risk.exposure(floor, order, contra, price, exposure))
    else:
        faults = list(_exposure(pit, cross, order, contra, exposure))
    faults += _disclosure(pit, kind, order, contra)
    split = None
    if quoted is not None:
        market = market_text(quoted.bid, quoted.offer)
        if kind not in NEED_THE_OFFICIAL and not quoted.two_sided and not pit.official:
            faults.append(Ruling(rules.OFFICIAL_FOR_QUOTES, f"The crowd's answer was {market}."))
        if not price_fits(kind, order.side, price, quoted):
            level = [ticket for ticket in (order, contra) if quoted.price(ticket.side) == price]
            split = next(filter(None, (split_prices.earned(floor, t, price, cross.size) for t in level)), None)
            faults += [] if split else [Ruling(PRICE_RULES[kind], _price_finding(kind, order.side, price, market))]
    better = list(bounds.better_in_crowd(floor, order, price))
    # Once shown, the Customer order has precedence over later bids or offers on its own side.
    shown_at = exposure.at if exposure and kind is not CrossKind.CUSTOMER else None
    better += bounds.better_in_crowd(floor, contra, price, shown_at)
    if better or not sized:
        return faults + better, None

    parts = {shown_last(kind, order, contra): exposure.withheld if exposure else 0}
    for ticket in (order, contra) if kind in (CrossKind.CUSTOMER, CrossKind.AT_RISK) else ():
        if showing := pit.showings.get(ticket.id):
            parts.setdefault(ticket, min(each.withheld for each in showing.exposures))
    for ticket, unshown in parts.items():
        if cross.size > (shown := max(floor.balance(ticket) - unshown, 0)):
            finding = f"You showed only part of {ticket.id}: {shown} of that is left, and you crossed {cross.size}."
            return [*faults, Ruling(rules.EXPOSE, finding)], None
    shares = contra_share(floor, kind, order, contra, price, parts.get(order, 0))
    due, allocation = max(shares, key=lambda share: min(share[0], cross.size))
    share = _share(floor, cross, order, contra, due, allocation)
    return ([*faults, share] if cross.size > due else faults), split or share


def _exposure(pit: Pit, cross: Cross, order: Ticket, contra: Ticket, exposure: Exposure | None) -> Iterator[Ruling]:
    both = cross.kind is CrossKind.CUSTOMER
    rule = rules.EXPOSE_BOTH if both else rules.EXPOSE
    if exposure is None:
        showing = pit.showings.get(order.id)
        said = f"Your {order.side.noun} for {order.id} was {dollars(showing.price)}" if showing else ""
        said = said or f"You made no {order.side.noun} for {order.id}"
        yield Ruling(rule, f"{said}, and you crossed at {dollars(cross.price)}.")
        return
    early = exposure.quoted is None
    if not both and pit.waited_at < exposure.at:
        finding = f"You showed {dollars(cross.price)} and crossed before the crowd had finished."
        yield Ruling(rules.TIME_TO_TAKE, finding)
    if both:
        other = pit.showings.get(contra.id)
        markets = [each.quoted for each in other.exposures if each.quoted] if other else []
        early |= other is not None and not markets
        if other is None:
            yield Ruling(rule, f"You made no {contra.side.noun} for {contra.id}.")
        elif other.price != cross.price and markets and not any(m.bettered(contra.side, other.price) for m in markets):
            finding = f"Your {dollars(other.price)} {contra.side.noun} did not better the crowd's"
            yield Ruling(rule, f"{finding} {market_text(markets[-1].bid, markets[-1].offer)}.")
    if early and pit.quoted is not None:
        finding = "You showed your price before the crowd had given its market, and never showed it again."
        yield Ruling(rules.TIME_TO_QUOTE, finding)


def _disclosure(pit: Pit, kind: CrossKind, order: Ticket, contra: Ticket) -> Iterator[Ruling]:
    for needed in disclosures(kind, order, contra):
        solicited = needed is Disclosure.SOLICITED
        rule = DISCLOSURE_RULES[needed]
        tickets = (order, contra) if solicited else (order,)
        times = [at for ticket in tickets if (at := pit.disclosures.get((ticket.id, needed)))]
        showing = pit.showings.get(shown_last(kind, order, contra).id)
        if not times:
            yield Ruling(rule, f"You never disclosed {order.id} as a {needed} order.")
        elif kind is not CrossKind.CUSTOMER and showing and showing.exposures[0].at < pit.waited_at < min(times):
            yield Ruling(rule, f"You disclosed {order.id} only after the crowd had finished answering its price.")


def _share(floor: FloorState, cross: Cross, order: Ticket, contra: Ticket, due: int, workings: Allocation) -> Ruling:
    rule = SHARE_RULES[cross.kind]
    if cross.kind is CrossKind.CUSTOMER:
        left = (
            f"{t.id} has {floor.balance(t)} − {cross.size} = {floor.balance(t) - cross.size}" for t in (order, contra)
        )
        return Ruling(rule, f"{cross.size} cross at {dollars(cross.price)}. {' and '.join(left)} left.")
    had = workings.interest.firm_had if cross.kind in _WITH_A_FORTY else 0
    owed = f"{had + due} − {had} already crossed = {due}" if had else str(due)
    finding = f"The share for {contra.id} is {owed}, and you crossed {cross.size}."
    if cross.kind in _WITH_A_FORTY and not workings.interest.guarantees_firm:
        finding = f"{_no_forty(floor, cross, order, contra)}, so there is no 40%. {finding}"
    if cross.kind is CrossKind.AT_RISK and (taken := at_risk.taken(floor, contra, cross.price)):
        finding = f"The crowd took {contra.id}'s {contra.side.noun} ({listed(taken)}). {finding}"
    if cross.size <= due:
        return Ruling(rule, finding, workings)
    if (order.id, cross.price) in {*floor.ceded, *floor.kept}:
        finding += " Others already have contracts that the firm's 40% would have kept."
    return Ruling(
        rule, finding, workings, misconceptions.in_cross(workings, cross.kind, cross.size, floor.balance(order))
    )


def _no_forty(floor: FloorState, cross: Cross, order: Ticket, contra: Ticket) -> str:
    if cross.kind is CrossKind.FACILITATION:
        return f"The order is for {order.size}, under {FACILITATION_MINIMUM}"
    if not order.is_customer:
        return f"{order.id} is not a Customer's"
    if contra.size < FACILITATION_MINIMUM:
        return f"The solicited order is for {contra.size}, under {FACILITATION_MINIMUM}"
    markets = [market_text(m.bid, m.offer) for m in floor.pit_of(order).quoted_to(order.id, cross.price)]
    return f"{dollars(cross.price)} is not inside the crowd's {markets[0] if markets else 'market'}"


def _ineligible(floor: FloorState, kind: CrossKind, buy: Ticket, sell: Ticket) -> str:
    order = next((order for order, contra in ((buy, sell), (sell, buy)) if contra.is_holders(order)), None)
    if kind is CrossKind.SOLICITED:
        why = f"Neither {buy.id} nor {sell.id} is marked solicited"
    elif kind is CrossKind.AT_RISK and order:
        small = f"{order.id} is for {order.size}, under {FACILITATION_MINIMUM}"
        why = "This is an index option" if floor.terms.index else small
    else:
        why = " and ".join(f"{ticket.id} is {_account(ticket)}" for ticket in (buy, sell))
    return f"{why}: that is no {kind} cross."


def _price_finding(kind: CrossKind, side: Side, price: int, market: str) -> str:
    fault = {
        CrossKind.CUSTOMER: "is not strictly inside it",
        CrossKind.REGULAR: f"does not better its {side.noun}",
        CrossKind.FACILITATION: "is outside it",
    }[kind]
    return f"The crowd quoted {market}, and {dollars(price)} {fault}."


def _account(ticket: Ticket) -> str:
    return f"a {ticket.account.label} order" + (f" from {ticket.holder}" if ticket.holder else "")
