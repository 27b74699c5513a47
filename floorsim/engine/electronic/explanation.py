"""Puts the electronic market's events into words, as stages that each have a rule, arithmetic and fills."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from msgspec import Struct, structs

from floorsim.engine import events as e
from floorsim.engine.arithmetic.allocation import SMALL_ORDER, Basis, Division, differ
from floorsim.engine.arithmetic.division import forty_percent, pro_rata, tied_unequally
from floorsim.engine.arithmetic.opening_auction import OpeningAuction, Point, Test
from floorsim.engine.arithmetic.workings import forty_text, listed
from floorsim.engine.electronic import rules
from floorsim.engine.events import Rank, Ruling, house_if
from floorsim.engine.rules import POSTED, Reading, Rule, Standing
from floorsim.market.orders import Order, OrderType
from floorsim.market.prices import dollars, market_text

_RANK_RULES = {
    Rank.BOOK_CUSTOMER: (rules.CUSTOMERS, "Customers by time"),
    Rank.POSTED: (POSTED, "what floor brokers have put up, in the order spoken"),
    Rank.WORKING: (rules.WORKING, "hidden size by time"),
    Rank.TRACKING: (rules.TRACKING, "the Tracking Order, before any routing"),
    Rank.AWAY: (rules.ROUTING, "routed away"),
}
_RESTING_RULES: dict[OrderType | None, Rule] = {
    OrderType.AON: rules.AON,
    OrderType.PNP: rules.PNP,
    OrderType.TRACKING: rules.TRACKING,
}


class Stage(Struct, frozen=True):
    """One part of an explanation: a ruling, and the contracts that it gave to each party."""

    ruling: Ruling
    fills: dict[str, int] = {}  # of the orders and markets that were waiting


def stages(events: list[e.Event]) -> Iterator[Stage]:
    """Explain one step's events. A trade in open outcry has a ruling of its own, and gets no stage."""
    taker: Order | None = None
    left = 0
    balance_rests_on = Standing.TEXT  # the weakest reading that has decided how much of the taker is left
    # Trades of one rank at one price make one group. Every other event is a group by itself.
    for _, group in groupby(events, lambda each: (each.rank, each.price) if isinstance(each, e.Traded) else id(each)):
        first, *rest = group
        match first:
            case e.Arrived():
                taker, left, balance_rests_on = first.order, first.size, Standing.TEXT
            case e.Traded():
                trades = [first, *(each for each in rest if isinstance(each, e.Traded))]
                if first.rank is Rank.AUCTION:
                    yield _auction_fills(trades)
                elif taker and first.rank in _RANK_RULES:
                    stage = _weakened(_fill_stage(taker, left, trades), balance_rests_on)
                    balance_rests_on = stage.ruling.standing
                    yield stage
                left -= sum(trade.size for trade in trades)
            case e.Divided():
                divided = _division_stages(first.price, first.division, taker.size if taker else first.division.balance)
                yield from (_weakened(stage, balance_rests_on) for stage in divided)
            case e.Routed():
                left -= first.size
                sent = _counted(first.size, first.id, "goes", "go")
                finding = f"{sent} to {first.market} at {dollars(first.price)}, which will answer later."
                yield Stage(Ruling(rules.ROUTING, finding, rests_on=balance_rests_on))
            case e.Rested():
                is_taker = taker is not None and taker.id == first.order.id
                yield _weakened(Stage(_resting_ruling(first)), balance_rests_on if is_taker else Standing.TEXT)
            case e.Cancelled(size=0):
                yield Stage(Ruling(first.rule, f"{first.id} is out at an away market, and is cancelled if it returns."))
            case e.Cancelled():
                finding = f"{_counted(first.size, first.id, 'is', 'are')} cancelled."
                stage = Stage(Ruling(first.rule, finding, rests_on=first.rests_on))
                yield _weakened(stage, balance_rests_on if taker and taker.id == first.id else Standing.TEXT)
            case e.Noted():
                if first.passed_over:
                    balance_rests_on = Standing.weakest(balance_rests_on, first.ruling.standing)
                yield Stage(first.ruling)
            case e.Auctioned():
                yield from map(Stage, _auction_rulings(first.auction))
            case e.Reviewed():
                yield from map(Stage, first.rulings)


def imbalance_text(size: int) -> str:
    return f"{abs(size)} to {'buy' if size > 0 else 'sell'}" if size else "none"


def _weakened(stage: Stage, standing: Standing) -> Stage:
    """The stage, marked as resting on a reading of this standing too."""
    rests_on = Standing.weakest(stage.ruling.rests_on, standing)
    return Stage(structs.replace(stage.ruling, rests_on=rests_on), stage.fills)


def _counted(size: int, order_id: str, singular: str, plural: str) -> str:
    return f"{size} of {order_id} {singular if size == 1 else plural}"


def _fill_stage(taker: Order, left: int, trades: list[e.Traded]) -> Stage:
    rule, words = _RANK_RULES[trades[0].rank]
    fills = Counter[str]()
    for trade in trades:
        fills[trade.seller if trade.buyer == taker.id else trade.buyer] += trade.size
    done = fills.total()
    sums = [f"{left} − {done} = {left - done} of {taker.id} left."]
    if len(trades) > len(fills):
        sums.insert(0, f"A reserve order routes in pieces: {' + '.join(str(trade.size) for trade in trades)}.")
    finding = f"At {dollars(trades[0].price)}, {words}: {listed(fills)}."
    rests_on = trades[0].rests_on if isinstance(trades[0], e.TradedHidden) else Standing.TEXT
    return Stage(Ruling(rule, finding, sums=tuple(sums), rests_on=rests_on), dict(fills))


def _division_stages(price: int, division: Division, original_size: int) -> Iterator[Stage]:
    at = f"At {dollars(price)}"
    balance = division.balance
    holders = " and ".join(division.holders)
    house = division.only_quotes or _small_order_matters(division, original_size)
    if division.basis is Basis.SMALL:
        turn = (f"The turn runs {', '.join(division.holders)}.",) if len(division.holders) > 1 else ()
        small = f"the order is for {SMALL_ORDER} or fewer"
        finding = f"{at}, {small}, so the Pool has what is left: {listed(division.shares)}."
        yield Stage(Ruling(rules.SMALL_ORDER, finding, sums=turn, rests_on=house_if(house)), division.shares)
        return
    if division.too_small:
        finding = f"{at}, the order is small, but no one in the Pool quotes all {balance}."
        yield Stage(Ruling(rules.SMALL_ORDER, finding))
    pro_rata_sizes = {party: size for party, size in division.sizes.items() if party not in division.guarantee}
    if division.basis is not Basis.NONE and len(division.sizes) > 1:
        house = house or _guarantee_matters(division)
        yield from (_weakened(stage, house_if(house)) for stage in _guarantee_stages(at, holders, division))
    elif division.holders and len(division.sizes) > 1:
        finding = f"{dollars(price)} was not the NBBO when the order arrived, so {holders} has no guarantee."
        yield Stage(Ruling(rules.SPECIALIST, finding))
    if pro_rata_sizes:
        shares = {party: division.shares[party] for party in pro_rata_sizes}
        quantity = balance - sum(division.guarantee.values())
        finding = f"{at}, non-Customers by size: {listed(shares)}."
        sums = _pro_rata_sums(quantity, pro_rata_sizes, shares)
        if tied_unequally(quantity, pro_rata_sizes):
            house = True
            sums += ("Between equal fractions of unequal sizes, the earlier has the spare contract (a house reading).",)
        yield Stage(Ruling(rules.PRO_RATA, finding, sums=sums, rests_on=house_if(house)), shares)


def _guarantee_stages(at: str, holders: str, division: Division) -> Iterator[Stage]:
    rule = rules.DIRECTED if division.basis is Basis.DIRECTED else rules.SPECIALIST
    size, total = sum(division.sizes[holder] for holder in division.holders), sum(division.sizes.values())
    sums = [f"{forty_text(division.balance, division.forty)}."]
    if size < division.forty:
        sums.append(f"The quote is for only {size}.")
    sums.append(f"A plain pro rata, by {size} of {total}, would give {division.trial}.")
    given = sum(division.guarantee.values())
    if not given:
        finding = f"{at}, the guarantee adds nothing for {holders}, so all share pro rata."
        yield Stage(Ruling(rule, finding, sums=tuple(sums)))
        return
    sums.append(f"{division.balance} − {given} = {division.balance - given} left for the others.")
    ruling = Ruling(rule, f"{at}, the guarantee is worth more, and gives {holders} {given}.", sums=tuple(sums))
    if len(division.holders) == 1:
        yield Stage(ruling, division.guarantee)
        return
    yield Stage(ruling)
    finding = f"The {given} are shared: {listed(division.guarantee)}."
    yield Stage(Ruling(rules.POOL, finding, sums=_pool_sums(given, division)), division.guarantee)


def _pool_sums(given: int, division: Division) -> tuple[str, ...]:
    sizes = {holder: division.sizes[holder] for holder in division.holders}
    weighting = division.weighting
    if weighting is None:
        return _pro_rata_sums(given, sizes, division.guarantee)
    name = weighting.specialist
    top, bottom = weighting.cap
    share = division.guarantee[name]
    cap = given * top // bottom
    others = sum(sizes.values()) - sizes[name]
    weighted = weighting.weight * sizes[name]
    rest = "The others share the rest by size."
    if share > min(weighting.uncapped, cap):
        rest = f"The others quote only {others}, so {name} takes {given} − {others} = {share}."
    elif share < min(weighting.uncapped, cap):
        rest = f"{name} quotes only {sizes[name]}. {rest}"
    return (
        f"{name}'s {sizes[name]} × {weighting.weight} = {weighted}, of {weighted + others} in all: "
        f"{weighting.uncapped} of the {given}.",
        f"The cap is {top}/{bottom} of {given}, or {cap}. {rest}",
    )


def _pro_rata_sums(quantity: int, sizes: dict[str, int], shares: dict[str, int]) -> tuple[str, ...]:
    total = sum(sizes.values())
    if total <= quantity or len(sizes) == 1:
        done = sum(shares.values())
        return (f"{quantity} to fill and {total} displayed: {quantity} − {done} = {quantity - done} left.",)
    sums = []
    for party, size in sizes.items():
        whole, part = divmod(quantity * size, total)
        exact = f"{whole}.{100 * part // total:02d}, down to {whole}" if part else str(whole)
        spare = ", plus a spare contract" if shares[party] > whole else ""
        sums.append(f"{party}: {quantity} × {size}/{total} {'≈' if 100 * part % total else '='} {exact}{spare}.")
    return tuple(sums)


def _resting_ruling(rested: e.Rested) -> Ruling:
    order, size = rested.order, rested.size
    if order.stop is not None:
        return Ruling(rules.STOP, f"{order.id} waits, unseen, for its stop of {dollars(order.stop)}.")
    waits = _counted(size, order.id, "waits", "wait")
    if rested.price is None:
        return Ruling(rules.PRE_OPEN, f"{waits} for the opening.")
    finding = f"{_counted(size, order.id, 'rests', 'rest')} at {dollars(rested.price)}"
    if rested.price != order.price:
        if order.price is None:
            return Ruling(rules.SWEEP, f"{finding}, held back by the collar.")
        return Ruling(rules.SWEEP, f"{finding}, short of its limit, until the market lets it sweep on.")
    rule = _RESTING_RULES.get(order.type, rules.QUOTE if order.is_quote else rules.LIMIT)
    shown = ""
    if order.type in (OrderType.AON, OrderType.TRACKING):
        shown = ", undisplayed"
    elif order.display:
        rule, shown = rules.RESERVE, f", showing {min(size, order.display)}"
    if isinstance(rested, e.Queued):
        rule, finding = rules.PRE_OPEN, f"{waits} at {dollars(rested.price)} for the opening"
    return Ruling(rule, f"{finding}{shown}.")


def _auction_rulings(auction: OpeningAuction) -> Iterator[Ruling]:
    verdict = "The series opens." if auction.opens else "The series does not open."
    yield Ruling(rules.LEGAL_WIDTH, verdict, sums=tuple(_width_sums(auction)), rests_on=house_if(auction.only_together))
    if auction.band is None:
        return
    low, high = auction.band
    band = Ruling(
        rules.INVERTED if auction.inverted else rules.BAND,
        f"The band is {market_text(low, high)}.",
        sums=("The crossed market is not legal, so it has no part in the band.",) if auction.left_out else (),
        rests_on=house_if(auction.left_out),
    )
    yield band
    if not auction.best:
        finding = "No buyer meets a seller within the band, so it opens on the quote, with no trade."
        yield Ruling(rules.OPENING_PRICE, finding, rests_on=band.standing)
        return
    sums = []
    for (buying, selling), run in groupby(auction.points, lambda point: (point.buying, point.selling)):
        prices = [dollars(point.price) for point in run]
        span = prices[0] if len(prices) == 1 else f"{prices[0]} to {prices[-1]}"
        sums.append(f"At {span}, {buying} would buy and {selling} sell: {min(buying, selling)} trade.")
    best = auction.best[0]
    ties = [point for point in auction.points if point.volume == best.volume]
    if len(ties) > 1:
        sums.append(_tie_break_text(ties, auction.best, low + high))
    finding = f"{best.volume} trade at {dollars(best.price)}. The imbalance there is {imbalance_text(best.imbalance)}."
    short_of_the_edge = any(edge != best for edge in auction.edges)
    rests_on = Standing.weakest(band.standing, house_if(len(ties) > 1 or short_of_the_edge))
    yield Ruling(rules.OPENING_PRICE, finding, sums=tuple(sums), rests_on=rests_on)


def _tie_break_text(ties: list[Point], best: tuple[Point, ...], twice_the_middle: int) -> str:
    if all(point.imbalance > 0 for point in ties):
        return "Of the prices that trade most, buyers are left over at each, so it is the highest (a house reading)."
    if all(point.imbalance < 0 for point in ties):
        return "Of the prices that trade most, sellers are left over at each, so it is the lowest (a house reading)."
    middle = dollars(twice_the_middle // 2) + ("5" if twice_the_middle % 2 else "")  # half a cent
    also = f" {dollars(best[1].price)} is as near, and as right." if len(best) > 1 else ""
    return f"Of the prices that trade most and pass over no better limit, it is the nearest to {middle}.{also}"


def _width_sums(auction: OpeningAuction) -> Iterator[str]:
    makers = auction.makers
    if makers.crossed:
        yield f"The makers' market is crossed at {makers.market}, so one maker's own quote must be of legal width."
        shown = [auction.legal_maker] if auction.legal_maker else list(auction.own)
        yield from (_width_text(f"{maker}'s quote", auction.own[maker]) for maker in shown)
    else:
        yield _width_text("The makers' market", makers)
    if auction.only_together:
        yield "No one maker's quote is of legal width, but their best bid and offer count together (a house reading)."
    yield _width_text("The away market", auction.away)


def _width_text(name: str, test: Test) -> str:
    bid, offer = test.market.bid, test.market.offer
    if test.width is None or offer is None:
        return f"{name} has no offer."
    if test.crossed:
        return f"{name} is crossed at {test.market}: not legal."
    width = f"{dollars(offer)} − {dollars(bid or 0)} = {dollars(test.width)}"
    verdict = "legal" if test.legal else "too wide"
    return f"{name} is {width} wide, and its bid allows {dollars(test.allowed)}: {verdict}."


def _auction_fills(trades: list[e.Traded]) -> Stage:
    buys, sells = Counter[str](), Counter[str]()
    for trade in trades:
        buys[trade.buyer] += trade.size
        sells[trade.seller] += trade.size
    return Stage(Ruling(rules.AUCTION_SHARES, f"Bought: {listed(buys)}. Sold: {listed(sells)}."), {**buys, **sells})


def _small_order_matters(division: Division, original_size: int) -> bool:
    """Whether it matters which size is tested for five or fewer, or whose turn it is in the Pool."""
    large_enough = [holder for holder in division.holders if division.sizes[holder] >= division.balance]
    if division.basis is Basis.SMALL:
        return original_size > SMALL_ORDER or len(large_enough) > 1
    if division.basis is not Basis.POOL or division.balance > SMALL_ORDER:
        return False
    return any(differ(division.shares, {holder: division.balance}) for holder in large_enough)


def _guarantee_matters(division: Division) -> bool:
    """Whether any share depends on how 40% is rounded, or on how it is compared with a plain pro rata."""
    size = sum(division.sizes[holder] for holder in division.holders)
    down = forty_percent(division.balance, Reading())
    nearest = forty_percent(division.balance, Reading(forty_to_nearest=True))
    if max(min(down, size), division.trial) != max(min(nearest, size), division.trial):
        return True
    if division.guarantee:
        return False
    holder_is_tied = not tied_unequally(division.balance, division.sizes).isdisjoint(division.holders)
    # The trial stands. On the rival reading the holders leave with their share, and the rest is divided afresh.
    others = {party: size for party, size in division.sizes.items() if party not in division.holders}
    afresh = pro_rata(division.balance - division.trial, others)
    return holder_is_tied or differ(afresh, {party: division.shares[party] for party in others})
