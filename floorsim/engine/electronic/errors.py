"""Rules on a claim that a trade was an obvious error (manual, Obvious Errors)."""

from floorsim.engine.arithmetic.opening_auction import table_width
from floorsim.engine.commands import Appeal, Review
from floorsim.engine.electronic import rules
from floorsim.engine.events import Outcome, Refused, Reviewed, Ruling, house_if
from floorsim.engine.rules import Standing
from floorsim.market.orders import Account, Side
from floorsim.market.prices import dollars
from floorsim.market.series import Series

APPEAL_FEE = 50_000  # cents
SMALL_ADJUSTMENT, LARGE_ADJUSTMENT, LARGE_ADJUSTMENT_FROM = 15, 30, 300  # cents
MAKER_NOTICE, OTHER_NOTICE = 5, 20  # minutes
MAKERS_AGREEMENT, OTHER_AGREEMENT = 10, 30  # minutes
_OPENING_DEADLINE = 7 * 60  # minutes, from 9:30 to 4:30


def review(series: Series, claim: Review) -> Reviewed | Refused:
    """Decide a claim: whether it is in time, whether the error is obvious, the remedy, and any appeal."""
    in_time, notice = _judge_notice(claim)
    if not in_time:
        return _after_appeal(claim, Outcome.LATE, None, [notice], None)
    theoretical, source = theoretical_price(series, claim.side)
    theoretical = claim.theoretical if theoretical is None else theoretical
    if theoretical is None:
        missing = "an offer" if claim.side is Side.BUY else "a bid"
        return Refused(f'No other exchange has {missing}, so the review needs a "theoretical" price.')
    rests_on = house_if(chosen_by_size(series, claim.side.other))
    least = table_width(theoretical)
    high, low = (claim.price, theoretical) if claim.side is Side.BUY else (theoretical, claim.price)
    obvious = high - low >= least
    gap = f"{dollars(claim.price)} is better than the theoretical price."
    if high >= low:
        verdict = "reaches" if obvious else "does not reach"
        gap = f"{dollars(high)} − {dollars(low)} = {dollars(high - low)}, which {verdict} it."
    measure = Ruling(
        rules.THEORETICAL,
        f"It is {'an' if obvious else 'no'} obvious error.",
        sums=(
            f"The theoretical price is {source}, {dollars(theoretical)}.",
            f"At that price the minimum amount is {dollars(least)}.",
            gap,
        ),
        rests_on=rests_on,
    )
    outcome, price, remedy = _remedy(claim, theoretical, rests_on)
    if obvious:
        return _after_appeal(claim, outcome, price, [notice, measure, *remedy], None)
    return _after_appeal(claim, Outcome.STANDS, None, [notice, measure], (outcome, price))


def notice_period(claim: Review) -> tuple[int, str]:
    """The minutes within which a claim must be made, and the words for who has so long."""
    if claim.opening and claim.by is Account.CUSTOMER:
        return _OPENING_DEADLINE, "On the opening auction a Customer has until 4:30 pm, which is"
    if claim.by.is_maker:
        return MAKER_NOTICE, "A Market Maker, which includes a Specialist, has"
    return OTHER_NOTICE, "Anyone but a Market Maker has"


def _judge_notice(claim: Review) -> tuple[bool, Ruling]:
    allowed, who = notice_period(claim)
    in_time = claim.minutes <= allowed
    finding = f"{who} {allowed} minutes. {claim.minutes:g} is {'in time' if in_time else 'late, so the trade stands'}."
    # The manual allows a few exceptions to the deadline, and here the Panel makes none.
    overturned = not in_time and claim.appeal is Appeal.OVERTURNED
    return in_time, Ruling(rules.NOTICE, finding, rests_on=house_if(overturned))


def theoretical_price(series: Series, erroneous: Side) -> tuple[int | None, str]:
    """The theoretical price for a buy or a sell, if another exchange quotes one, and its source in words.

    It comes from the most liquid away market. If none is marked so, that is the one quoting the most contracts.
    """
    side = erroneous.other
    quoting = [quote for quote in series.away.values() if quote.price(side) is not None]
    if not quoting:
        return None, "set by the Exchange's staff"
    market = max(quoting, key=lambda quote: (quote.id == series.most_liquid, sum(map(quote.size, Side))))
    return market.price(side), f"the {side.noun} of {market.id}, the most liquid market"


def chosen_by_size(series: Series, side: Side) -> bool:
    """Whether the away markets differ on the price, and none of them is marked the most liquid."""
    prices = {name: quote.price(side) for name, quote in series.away.items() if quote.price(side) is not None}
    return series.most_liquid not in prices and len(set(prices.values())) > 1


def _remedy(claim: Review, theoretical: int, rests_on: Standing) -> tuple[Outcome, int | None, list[Ruling]]:
    """The outcome, the adjusted price and the rulings, supposing that the error is obvious."""
    makers = claim.by.is_maker and claim.against.is_maker
    outcome = Outcome.BUST
    price = None
    finding = "One party is no Market Maker, so the trade is busted."
    if makers:
        margin = SMALL_ADJUSTMENT if theoretical < LARGE_ADJUSTMENT_FROM else LARGE_ADJUSTMENT
        buy = claim.side is Side.BUY
        outcome, price = Outcome.ADJUST, max(theoretical + (margin if buy else -margin), 1)
        arithmetic = f"{dollars(theoretical)} {'+' if buy else '−'} {dollars(margin)} = {dollars(price)}"
        finding = f"Both parties are Market Makers, so the price is adjusted to {arithmetic}."
    rulings = [Ruling(rules.REMEDY, finding, rests_on=rests_on if makers else Standing.TEXT)]
    if agreed := claim.agreed:
        allowed = MAKERS_AGREEMENT if makers else OTHER_AGREEMENT
        terms = "to bust it" if agreed.price is None else f"on {dollars(agreed.price)}"
        holds = agreed.minutes <= allowed
        finding = f"They agreed {terms} after {agreed.minutes:g} minutes, and had {allowed}"
        rulings.append(Ruling(rules.AGREEMENT, f"{finding}, so that {'holds' if holds else 'is too late'}."))
        if holds:
            outcome = Outcome.BUST if agreed.price is None else Outcome.ADJUST
            price = agreed.price
    return outcome, price, rulings


def _after_appeal(
    claim: Review, outcome: Outcome, price: int | None, rulings: list[Ruling], relief: tuple[Outcome, int | None] | None
) -> Reviewed:
    """The result after any appeal. `relief` is the remedy if the Panel finds an error that the Exchange did not."""
    fee = APPEAL_FEE if claim.appeal is Appeal.UPHELD else 0
    if claim.appeal is Appeal.UPHELD:
        rulings.append(Ruling(rules.PANEL, f"The Panel upholds the decision, so the appeal costs ${fee // 100}."))
    elif claim.appeal is Appeal.OVERTURNED and outcome is not Outcome.LATE:
        outcome, price = relief or (Outcome.STANDS, None)
        unadjusted = "stands" if outcome is Outcome.STANDS else "is busted"
        result = unadjusted if price is None else f"is adjusted to {dollars(price)}"
        rulings.append(Ruling(rules.PANEL, f"The Panel overturns the decision: the trade {result}. There is no fee."))
    return Reviewed(outcome, price, fee, tuple(rulings))
