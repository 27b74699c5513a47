"""Rules on a cross: first what every kind needs, and then the procedure of the kind that was named."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import rules
from floorsim.engine.arithmetic.shares import Claim, Interest
from floorsim.engine.commands import Cross, CrossKind, Disclosure
from floorsim.engine.events import Ruling, Verdict, house_if
from floorsim.engine.outcry import bounds, misconceptions, queue, trading_duties
from floorsim.engine.outcry.complex import responses
from floorsim.engine.outcry.crosses.at_risk import AtRiskCross
from floorsim.engine.outcry.crosses.customer import CustomerCross
from floorsim.engine.outcry.crosses.facilitation import FacilitationCross
from floorsim.engine.outcry.crosses.procedure import ContraShare, Procedure, Proposal
from floorsim.engine.outcry.crosses.regular import RegularCross
from floorsim.engine.outcry.crosses.solicited import SolicitedCross
from floorsim.engine.outcry.interest import interests
from floorsim.engine.rules import Standing
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket

PROCEDURES: dict[CrossKind, Procedure] = {
    each.kind: each for each in (CustomerCross(), RegularCross(), FacilitationCross(), SolicitedCross(), AtRiskCross())
}
DISCLOSURE_RULES = {
    Disclosure.FACILITATION: rules.DISCLOSE,
    Disclosure.SOLICITED: rules.DISCLOSE_SOLICITED,
    Disclosure.CUSTOMER: rules.DISCLOSE_CUSTOMER,
}


_LARGE_ORDER, _LARGE_TRADE = 100, 50  # for split-price priority over the book's Customers


def opposed(buy: Ticket, sell: Ticket) -> bool:
    return buy.side is Side.BUY and sell.side is Side.SELL and buy.series == sell.series


def disclosures(procedure: Procedure, order: Ticket, contra: Ticket) -> list[Disclosure]:
    """The disclosures that a cross needs. A ticket marked solicited needs that one, whatever the kind of cross."""
    needed = [procedure.disclosure] if procedure.disclosure else []
    if (order.solicited or contra.solicited) and Disclosure.SOLICITED not in needed:
        needed.append(Disclosure.SOLICITED)
    return needed


def judge(floor: FloorState, cross: Cross) -> Verdict:
    """Rule on a cross. For complex tickets the price is their strategy's, and the legs are judged elsewhere."""
    tickets = floor.brokers[cross.who].tickets
    procedure = PROCEDURES[cross.kind]
    buy, sell = tickets[cross.buy], tickets[cross.sell]
    if not opposed(buy, sell):
        finding = f"A cross takes a buy and a sell in one series, and {buy.id} and {sell.id} are not that."
        return [Ruling(rules.ELIGIBLE, finding)], None
    broken, split = _judge_common(floor, cross, buy, sell)
    pairs = [pair for pair in ((buy, sell), (sell, buy)) if procedure.fits(floor, *pair)]
    if not pairs:
        finding = f"{procedure.why_unfit(floor, buy, sell)}: that is no {cross.kind} cross."
        return [Ruling(rules.ELIGIBLE, finding), *broken], None

    # Either of two Customers may be the one shown, and any repeat of a bid may be the one relied on.
    pairs.sort(key=lambda pair: queue.place_at(floor, pair[0], cross.price))
    possible = not bounds.impossible(broken)
    verdicts = [
        _judge_kind(procedure, Proposal(floor, order, contra, cross.price, exposure), cross.size, possible=possible)
        for order, contra in pairs
        for exposure in floor.exposures(procedure.priced_by(order, contra), cross.price) or (None,)
    ]
    faults, share = min(verdicts, key=lambda verdict: _severity(procedure, verdict[0]))
    already = {ruling.rule for ruling in broken}
    broken += [ruling for ruling in faults if ruling.rule not in already]
    return bounds.with_shares_supposed(broken), None if broken else split or share


def outbid(procedure: Procedure, cross: Proposal) -> Iterator[Ruling]:
    """The breaches, at any size, from live bids and offers that have priority over a cross."""
    floor, order, price = cross.floor, cross.order, cross.price
    yield from bounds.better_in_crowd(queue.rivals(floor, order, order.side.other, apart=cross.contra), price)
    place = queue.place_at(floor, order, price)
    for voice in queue.rivals(floor, order, order.side, apart=cross.contra):
        spoke_first = voice.price == price and voice.place <= place
        if order.side.prefers(price, voice.price) and not procedure.goes_ahead_of(cross, voice):
            why = f". That betters {dollars(price)}, and"
        elif spoke_first and cross.exposure and (voice.customer or not order.is_customer):
            why = ", for a Customer, and spoke before you." if voice.customer else ", and spoke before you."
        else:
            continue
        finding = f"{queue.voice_text(voice)}{why} {cross.contra.id} owes it first."
        yield Ruling(rules.CROSS_OUTBID, finding, passed_over=queue.passing_over(voice, price))
        return


def contra_shares(procedure: Procedure, cross: Proposal, withheld: int = 0) -> list[ContraShare]:
    """What the contra side may still cross under each accepted reading, the plainest first."""
    floor, order = cross.floor, cross.order
    found = [_with_single_legs(floor, order, each) for each in interests(floor, order, cross.price, cross.contra)]
    if withheld:
        found = [structs.replace(interest, quantity=interest.quantity - withheld) for interest in found]
    shares = procedure.contra_keeps(cross, found)
    taken = sum(claim.size for claim in found[0].claims)
    if order.all_or_none and not floor.filled(order) and 0 < taken < order.size:
        without_crowd = procedure.contra_keeps(cross, [structs.replace(found[0], claims=())])[0]
        shares.append(structs.replace(without_crowd, rule=rules.WHOLE_TAKEN_IN_PART))
    return shares


def _judge_common(floor: FloorState, cross: Cross, buy: Ticket, sell: Ticket) -> Verdict:
    """The breaches that do not depend on the kind, and any claim of split-price priority over a book Customer."""
    series = floor.series_of(buy)
    request = floor.request_of(buy)
    price = cross.price
    needs_official = PROCEDURES[cross.kind].needs_official
    broken = list(bounds.tick(floor.ticks_of(buy.series), price))
    split = None
    for ticket in (buy, sell):
        broken += bounds.terms(floor, ticket, price, cross.size)
        broken += bounds.trade_throughs(series, ticket.side, price)
        if customers := list(bounds.book_customers(series, ticket.side, price)):
            split = _split_price_ruling(floor, ticket, price, cross.size, over_customers=True)
            if not split:
                broken += customers
        broken += trading_duties.execution_faults(floor, ticket, price, aloud=False, crossing=True)
        broken += trading_duties.unvocalised(floor, ticket, stock=not needs_official)
    broken += bounds.asked_and_waited(request)
    if needs_official and not request.official:
        broken.append(Ruling(rules.OFFICIAL, f"This is a {cross.kind} cross, and the Official was not told."))
    else:
        broken += trading_duties.too_wide(floor, buy)
    return broken, split


def _severity(procedure: Procedure, faults: list[Ruling]) -> tuple[bool, int, int]:
    """A sort key that puts the kindest view of a cross first: its price was shown, and it breaks fewest rules."""
    unshown = any(fault.rule is procedure.show_rule for fault in faults)
    return unshown, len({fault.rule.name for fault in faults}), len(faults)


def _judge_kind(procedure: Procedure, cross: Proposal, size: int, *, possible: bool) -> Verdict:
    """Rule on all that depends on the kind of cross, on which ticket was shown, and on when it was shown."""
    faults = [*procedure.step_faults(cross), *_undisclosed(procedure, cross)]
    mispriced, split = _judge_price(procedure, cross, size)
    faults += mispriced
    if (blocked := list(outbid(procedure, cross))) or not possible:
        return faults + blocked, None
    withheld = _withheld(procedure, cross)
    for ticket, unshown in withheld.items():
        if size > (shown := max(cross.floor.balance(ticket) - unshown, 0)):
            finding = f"You showed only part of {ticket.id}: {shown} of that is left, and you crossed {size}."
            return [*faults, Ruling(procedure.show_rule, finding)], None
    shares = contra_shares(procedure, cross, withheld.get(cross.order, 0))
    share = max(shares, key=lambda each: min(each.size, size))
    ruling = _share_ruling(procedure, cross, size, share)
    lawful_on_one_reading = min(each.size for each in shares) < size <= share.size
    if lawful_on_one_reading or (size <= share.size and procedure.is_disputed(cross)):
        ruling = structs.replace(ruling, rests_on=Standing.OPEN)
    return ([*faults, ruling] if size > share.size else faults), split or ruling


def _undisclosed(procedure: Procedure, cross: Proposal) -> Iterator[Ruling]:
    order, contra = cross.order, cross.contra
    request = cross.floor.request_of(order)
    shown = cross.floor.voice_of(procedure.priced_by(order, contra))
    for needed in disclosures(procedure, order, contra):
        rule = DISCLOSURE_RULES[needed]
        tickets = (order, contra) if needed is Disclosure.SOLICITED else (order,)
        times = [at for ticket in tickets if (at := request.disclosures.get((ticket.id, needed)))]
        if not times:
            yield Ruling(rule, f"You never disclosed {order.id} as a {needed} order.")
        elif procedure.kind is not CrossKind.CUSTOMER and shown and shown.made < request.waited_at < min(times):
            yield Ruling(rule, f"You disclosed {order.id} only after the crowd had finished answering its price.")


def _judge_price(procedure: Procedure, cross: Proposal, size: int) -> Verdict:
    """The breaches in the price against the crowd's market, and any split-price priority that excuses them."""
    floor, order, price, exposure = cross.floor, cross.order, cross.price, cross.exposure
    request = floor.request_of(order)
    quoted = exposure.quoted if exposure and exposure.quoted else request.quoted
    if quoted is None:
        return [], None
    faults = []
    if not (procedure.needs_official or quoted.two_sided or request.official):
        finding = f"The crowd's answer was {quoted}."
        faults.append(Ruling(rules.OFFICIAL_FOR_QUOTES, finding))
    fault = procedure.price_fault(order.side, price, quoted, exposure.crowd if exposure else quoted)
    if fault is None or procedure.price_rule is None:
        return faults, None
    market, how = fault
    for ticket in (order, cross.contra):
        if market.price(ticket.side) == price and (split := _split_price_ruling(floor, ticket, price, size)):
            return faults, split
    said = "The crowd quoted" if market == quoted else "When you showed your price the crowd had improved to"
    finding = f"{said} {market}, and {dollars(price)} {how}."
    return [*faults, Ruling(procedure.price_rule, finding)], None


def _withheld(procedure: Procedure, cross: Proposal) -> dict[Ticket, int]:
    """The contracts that the broker did not show, of each ticket that this kind of cross must show."""
    withheld = {procedure.priced_by(cross.order, cross.contra): cross.exposure.withheld if cross.exposure else 0}
    if procedure.shows_both:
        for ticket in (cross.order, cross.contra):
            if voice := cross.floor.voice_of(ticket):
                withheld.setdefault(ticket, min(each.withheld for each in voice.exposures))
    return withheld


def _with_single_legs(floor: FloorState, order: Ticket, interest: Interest) -> Interest:
    """The interest, plus the single-series responses that make the order's net, as their first speaker's claim."""
    legged = responses.crowd_legging(floor, order)
    if not (legged and legged.first and legged.price == interest.price):
        return interest
    name = legged.first.party
    claims = {claim.party: claim for claim in interest.claims}
    earlier = claims.get(name, Claim(name, 0, 0))
    claims[name] = structs.replace(earlier, size=earlier.size + legged.size)
    return structs.replace(interest, claims=tuple(claims.values()))


def _share_ruling(procedure: Procedure, cross: Proposal, size: int, share: ContraShare) -> Ruling:
    """The ruling that compares the size crossed with the contra side's share."""
    floor, order, contra, workings = cross.floor, cross.order, cross.contra, share.workings
    if procedure.kind is CrossKind.CUSTOMER:
        left = (
            f"{each.id} has {floor.balance(each)} − {size} = {floor.balance(each) - size}" for each in (order, contra)
        )
        finding = f"{size} cross at {dollars(cross.price)}. {' and '.join(left)} left."
        return Ruling(share.rule, finding, rests_on=_rests_on(cross))
    had = workings.interest.firm_had if procedure.kind.has_forty else 0
    owed = f"{had + share.size} − {had} already crossed = {share.size}" if had else str(share.size)
    finding = f"{share.note} The share for {contra.id} is {owed}, and you crossed {size}.".lstrip()
    if size <= share.size:
        return Ruling(share.rule, finding, workings, rests_on=_rests_on(cross))
    broker = floor.broker_of(order)
    if (order.id, cross.price) in {*broker.ceded, *broker.kept}:
        finding += " Others already have contracts that the firm's 40% would have kept."
    misconception = misconceptions.in_cross(workings, procedure.kind, size, floor.balance(order))
    return Ruling(procedure.share_rule, finding, workings, misconception)


def _rests_on(cross: Proposal) -> Standing:
    """The standing of a lawful cross.

    It is HOUSE if the cross passes a book dealer, an earlier voice or an untradable net, or if a side was not quoted.
    """
    floor, order, price = cross.floor, cross.order, cross.price
    dealers = any(floor.series_of(order).book.displayed(side, price) for side in Side)
    one_sided = not all(market.two_sided for market in floor.quoted_to(order, price))
    passes = queue.passes_earlier_dealer(floor, order, price) or queue.passes_untradable_net(floor, order, price)
    return house_if(dealers or one_sided or passes)


def _split_price_ruling(
    floor: FloorState, ticket: Ticket, price: int, size: int, *, over_customers: bool = False
) -> Ruling | None:
    """The ruling that lets a ticket go first for `size` contracts, if it traded as many at one tick worse.

    The manual cites Rule 963NY(f) without its text, so a cross that relies on it stands.
    """
    if ticket.legs or not (fills := floor.fills_of(ticket)):
        return None
    worse = ticket.side.improve(price, floor.ticks)
    before = sum(fill.size for fill in fills if fill.price == worse)
    since = sum(fill.size for fill in fills if fill.price == price)
    if size > before - since or (over_customers and (ticket.size < _LARGE_ORDER or before < _LARGE_TRADE)):
        return None
    traded = f"{ticket.id} traded {before} at {dollars(worse)}"
    return Ruling(rules.SPLIT_PRICE, f"{traded}, which may put it first for as many at {dollars(price)}.")
