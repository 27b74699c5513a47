"""Rulings on the customer, regular and facilitation crosses."""

from bisect import bisect_left
from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import bounds, misconceptions, rules
from floorsim.engine.commands import Cross, CrossKind, Disclosure
from floorsim.engine.events import Ruling
from floorsim.engine.interest import as_it_stands, interests
from floorsim.engine.pit import Exposure, Pit
from floorsim.engine.shares import FACILITATION_MINIMUM, Allocation, Interest, allocate
from floorsim.engine.state import FloorState
from floorsim.market.orders import Market, Side, Ticket
from floorsim.market.prices import dollars, market_text

PRICE_RULES = {
    CrossKind.CUSTOMER: rules.CUSTOMER_PRICE,
    CrossKind.REGULAR: rules.REGULAR_PRICE,
    CrossKind.FACILITATION: rules.FACILITATION_PRICE,
}
SHARE_RULES = {
    CrossKind.CUSTOMER: rules.CUSTOMER_SHARE,
    CrossKind.REGULAR: rules.REGULAR_SHARE,
    CrossKind.FACILITATION: rules.FIRM_FORTY,
}


def opposed(buy: Ticket, sell: Ticket) -> bool:
    return buy.side is Side.BUY and sell.side is Side.SELL and buy.series == sell.series


def eligible(kind: CrossKind, order: Ticket, contra: Ticket) -> bool:
    """Whether the tickets fit the kind, with `order` as the Customer order that is shown."""
    if kind is CrossKind.FACILITATION:
        return contra.facilitates(order)
    return order.is_customer and (kind is CrossKind.REGULAR or contra.is_customer)


def price_fits(kind: CrossKind, side: Side, price: int, quoted: Market) -> bool:
    """Whether a price stands to the quoted market as the kind needs, for a Customer on `side`."""
    if kind is CrossKind.FACILITATION:
        return all(each.within(price, quoted.price(each.other)) for each in Side)
    return all(_improves(each, price, quoted) for each in (Side if kind is CrossKind.CUSTOMER else [side]))


def disclosures(kind: CrossKind, order: Ticket, contra: Ticket) -> list[Disclosure]:
    needed = [Disclosure.FACILITATION] if kind is CrossKind.FACILITATION else []
    return [*needed, Disclosure.SOLICITED] if order.solicited or contra.solicited else needed


def judge(floor: FloorState, cross: Cross) -> tuple[list[Ruling], Ruling | None]:
    """The rules that the cross breaks, or else the ruling that upholds it."""
    buy, sell, price = floor.tickets[cross.buy], floor.tickets[cross.sell], cross.price
    if not opposed(buy, sell):
        finding = f"A cross takes a buy and a sell in one series, and {buy.id} and {sell.id} are not that."
        return [Ruling(rules.ELIGIBLE, finding)], None
    series, pit = floor.series_of(buy), floor.pit_of(buy)
    broken = [*bounds.tick(floor.ticks, price)]
    for ticket in (buy, sell):
        broken += bounds.terms(floor, ticket, price, cross.size)
        broken += bounds.trade_throughs(series, ticket.side, price)
        broken += bounds.book_customers(series, ticket.side, price)
    broken += bounds.request(pit)
    if cross.kind is not CrossKind.FACILITATION and not pit.official:
        broken.append(Ruling(rules.OFFICIAL, f"This is a {cross.kind} cross, and the Official was not told."))

    pairs = [(order, contra) for order, contra in ((buy, sell), (sell, buy)) if eligible(cross.kind, order, contra)]
    if not pairs:
        held = " and ".join(f"{t.id} is {_account(t)}" for t in (buy, sell))
        return [Ruling(rules.ELIGIBLE, f"{held}: that is no {cross.kind} cross."), *broken], None

    # Either of two Customers may be the one shown, and any repeat of a bid may be the one relied on.
    faults, share = min(
        (
            _procedure(floor, cross, order, contra, exposure, sized=not bounds.impossible(broken))
            for order, contra in pairs
            for exposure in pit.exposures(order.id, price) or (None,)
        ),
        key=lambda found: (any(r.rule in (rules.EXPOSE, rules.EXPOSE_BOTH) for r in found[0]), len(found[0])),
    )
    names = {ruling.rule for ruling in broken}
    broken += [ruling for ruling in faults if ruling.rule not in names]
    return broken, None if broken else share


def contra_share(
    floor: FloorState, kind: CrossKind, order: Ticket, price: int, withheld: int = 0
) -> list[tuple[int, Allocation]]:
    """What the contra side may still cross and the workings, under each accepted reading."""
    found = [structs.replace(i, quantity=i.quantity - withheld) for i in interests(floor, order, price)]
    if kind is CrossKind.FACILITATION:
        return [_firm_share(floor, interest) for interest in found]
    allocations = [as_it_stands(floor, interest) for interest in found]
    if kind is CrossKind.CUSTOMER:
        return [(floor.balance(order) - withheld, allocations[0])]
    return [(allocation.spare, allocation) for allocation in allocations]


def _firm_share(floor: FloorState, interest: Interest) -> tuple[int, Allocation]:
    def with_firm(total: int) -> Allocation:
        return allocate(interest, total, floor.reading, facilitating=True)

    had = interest.firm_had
    now = with_firm(had)
    total = max(had + now.spare, now.forty if interest.guarantees_firm else 0)
    if (interest.ticket, interest.price) in floor.ceded:
        # What the broker gave away of the 40% cannot be won back out of another member's share.
        total = had + bisect_left(range(had + 1, total + 1), True, key=lambda firm: with_firm(firm).shorted)
    return total - had, with_firm(total)


def _procedure(
    floor: FloorState, cross: Cross, order: Ticket, contra: Ticket, exposure: Exposure | None, *, sized: bool
) -> tuple[list[Ruling], Ruling | None]:
    """Everything that depends on which ticket was shown, and when."""
    pit, kind, price = floor.pit_of(order), cross.kind, cross.price
    quoted = exposure.quoted if exposure and exposure.quoted else pit.quoted
    faults = [*_exposure(pit, cross, order, contra, exposure), *_disclosure(pit, kind, order, contra)]
    if quoted is not None:
        market = market_text(quoted.bid, quoted.offer)
        if kind is CrossKind.FACILITATION and not quoted.two_sided and not pit.official:
            faults.append(Ruling(rules.OFFICIAL_FOR_QUOTES, f"The crowd's answer was {market}."))
        if not price_fits(kind, order.side, price, quoted):
            faults.append(Ruling(PRICE_RULES[kind], _price_finding(kind, order.side, price, market)))
    better = list(bounds.better_in_crowd(pit, order.side, price))
    # Once shown, the Customer order has precedence over later bids or offers on its own side.
    shown_at = exposure.at if exposure and kind is not CrossKind.CUSTOMER else None
    better += bounds.better_in_crowd(pit, contra.side, price, shown_at)
    if better or not sized:
        return faults + better, None

    withheld = exposure.withheld if exposure else 0
    parts = {order: withheld}
    if kind is CrossKind.CUSTOMER and (other := pit.showings.get(contra.id)):
        parts[contra] = min(each.withheld for each in other.exposures)
    for ticket, unshown in parts.items():
        if cross.size > (shown := max(floor.balance(ticket) - unshown, 0)):
            finding = f"You showed only part of {ticket.id}: {shown} of that is left, and you crossed {cross.size}."
            return [*faults, Ruling(rules.EXPOSE, finding)], None
    due, allocation = max(
        contra_share(floor, kind, order, price, withheld), key=lambda share: min(share[0], cross.size)
    )
    share = _share(floor, cross, order, contra, due, allocation)
    return ([*faults, share] if cross.size > due else faults), share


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
        elif (
            other.price != cross.price and markets and not any(_improves(contra.side, other.price, m) for m in markets)
        ):
            finding = f"Your {dollars(other.price)} {contra.side.noun} did not better the crowd's"
            yield Ruling(rule, f"{finding} {market_text(markets[-1].bid, markets[-1].offer)}.")
    if early and pit.quoted is not None:
        finding = "You showed your price before the crowd had given its market, and never showed it again."
        yield Ruling(rules.TIME_TO_QUOTE, finding)


def _disclosure(pit: Pit, kind: CrossKind, order: Ticket, contra: Ticket) -> Iterator[Ruling]:
    for needed in disclosures(kind, order, contra):
        solicited = needed is Disclosure.SOLICITED
        rule = rules.DISCLOSE_SOLICITED if solicited else rules.DISCLOSE
        tickets = (order, contra) if solicited else (order,)
        times = [at for ticket in tickets if (at := pit.disclosures.get((ticket.id, needed)))]
        showing = pit.showings.get(order.id)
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
    had = workings.interest.firm_had if cross.kind is CrossKind.FACILITATION else 0
    owed = f"{had + due} − {had} already crossed = {due}" if had else str(due)
    finding = f"The share for {contra.id} is {owed}, and you crossed {cross.size}."
    if cross.kind is CrossKind.FACILITATION and not workings.interest.guarantees_firm:
        finding = f"The order is for {order.size}, under {FACILITATION_MINIMUM}, so there is no 40%. {finding}"
    if cross.size <= due:
        return Ruling(rule, finding, workings)
    if (order.id, cross.price) in floor.ceded:
        finding += " The crowd already has contracts that the firm's 40% would have kept."
    return Ruling(
        rule, finding, workings, misconceptions.in_cross(workings, cross.kind, cross.size, floor.balance(order))
    )


def _improves(side: Side, price: int, quoted: Market) -> bool:
    crowd = quoted.price(side)
    return crowd is None or side.rank(price) < side.rank(crowd)


def _price_finding(kind: CrossKind, side: Side, price: int, market: str) -> str:
    fault = {
        CrossKind.CUSTOMER: "is not strictly inside it",
        CrossKind.REGULAR: f"does not better its {side.noun}",
        CrossKind.FACILITATION: "is outside it",
    }[kind]
    return f"The crowd quoted {market}, and {dollars(price)} {fault}."


def _account(ticket: Ticket) -> str:
    return f"a {ticket.account.label} order" + (f" from {ticket.holder}" if ticket.holder else "")
