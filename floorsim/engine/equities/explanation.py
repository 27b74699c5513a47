"""Puts the equities desk's events into words, as stages that each have a rule, arithmetic and fills."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from floorsim.engine import events as e
from floorsim.engine.arithmetic.stock_auction import Pairing, RankedOrder
from floorsim.engine.electronic.explanation import Stage
from floorsim.engine.equities import rules
from floorsim.engine.events import Ruling, house_if
from floorsim.market.orders import OrderType, Side
from floorsim.market.prices import dollars


def stages(events: list[e.Event]) -> Iterator[Stage]:
    """Explain one step's events. Between auctions, each trade follows the note that explains it."""
    for event, following in pairwise([*events, None]):
        match event:
            case e.Noted() if isinstance(following, e.Traded):
                yield Stage(event.ruling, dict.fromkeys((following.buyer, following.seller), following.size))
            case e.Noted() | e.Rejected():
                yield Stage(event.ruling)
            case e.Cancelled():
                finding = f"What is left of {event.id}, {event.size:,}, is cancelled."
                yield Stage(Ruling(event.rule, finding, rests_on=event.rests_on))
            case e.Paired():
                yield from _auction_stages(event.pairing)


def sum_text(sizes: dict[str, int]) -> str:
    """A sum with its terms named, such as "A 100 + B 200 = 300"."""
    terms = " + ".join(f"{name} {size:,}" for name, size in sizes.items())
    return f"{terms} = {sum(sizes.values()):,}" if len(sizes) > 1 else terms or "none"


def imbalance_text(size: int) -> str:
    return f"{abs(size):,} to {'buy' if size > 0 else 'sell'}" if size else "none"


def shortfall_ruling(pairing: Pairing) -> Ruling:
    """The ruling that the stock cannot open or close at a price, because shares that must fill would not."""
    heavy = pairing.heavy
    verb = "close" if pairing.closing else "open"
    must, there = pairing.must(heavy), pairing.total(heavy.other)
    sums = (
        f"Must {heavy}: {sum_text(_sizes(_must_fill_places(pairing, heavy)))}.",
        f"All that can {heavy.other}: {sum_text(_sizes(pairing.side(heavy.other)))}.",
        *(f"{place.order.id} takes no part: {place.why}." for place in pairing.places if not place.tier),
        f"{must:,} − {there:,} = {pairing.shortfall:,} short.",
    )
    finding = f"The stock cannot {verb} at {dollars(pairing.price)}: {pairing.shortfall:,} that must fill would not."
    return Ruling(rules.MUST_FILL, finding, sums=sums)


def _sizes(places: list[RankedOrder]) -> dict[str, int]:
    return {place.order.id: place.size for place in places}


def _must_fill_places(pairing: Pairing, side: Side) -> list[RankedOrder]:
    return [place for place in pairing.side(side) if place.tier and place.tier.must]


def _must_fill_by_reading(pairing: Pairing) -> bool:
    """Whether what must fill depends on the meaning of a tick restriction, or on the limit of manual interest."""
    for place in pairing.places:
        order = place.order
        if order.type is OrderType.MANUAL and not place.tier:
            return True
        priced_better = order.price != pairing.price and order.side.within(pairing.price, order.price)
        if order.tick_sensitive and priced_better and (place.tier or place.rule is rules.TICK):
            return True
    return False


def _auction_stages(pairing: Pairing) -> Iterator[Stage]:
    for place in pairing.places:
        if not place.tier:
            finding = f"{place.order.id} takes no part: {place.why}."
            yield Stage(Ruling(place.rule, finding, rests_on=house_if(place.order.type is OrderType.MANUAL)))
    yield _must_fill_stage(pairing)
    for side in (pairing.heavy.other, pairing.heavy):
        yield from _offset_stages(pairing, side)
    price = dollars(pairing.price)
    rule = rules.PAIRING
    if pairing.volume:
        beyond = pairing.volume - pairing.must(pairing.heavy)
        sums = (f"{beyond:,} of them are interest at the price meeting its like.",) if beyond else ()
        finding = f"The stock {'closes' if pairing.closing else 'opens'} on {pairing.volume:,} shares at {price}."
        yield Stage(Ruling(rule, finding, sums=sums))
    else:
        outcome = "closes with no trade" if pairing.closing else "opens on a quote"
        yield Stage(Ruling(rule, f"No buyer meets a seller at {price}, so the stock {outcome}."))


def _must_fill_stage(pairing: Pairing) -> Stage:
    places = [place for side in Side for place in _must_fill_places(pairing, side)]
    sums = []
    for place in places:
        rank = f"rank {place.tier.number}, {place.tier.title}" if place.tier and pairing.closing else ""
        if reasons := "; ".join(filter(None, (rank, place.why))):
            sums.append(f"{place.order.id}: {reasons}.")
    sums += [f"Must {side}: {sum_text(_sizes(_must_fill_places(pairing, side)))}." for side in Side]
    finding = (
        f"At {dollars(pairing.price)}, {pairing.paired:,} of the shares that must fill pair off, "
        f"and the imbalance is {imbalance_text(pairing.imbalance)}."
    )
    rule = rules.MUST_EXECUTE if pairing.closing else rules.MARKET_INTEREST
    rests_on = house_if(_must_fill_by_reading(pairing))
    return Stage(Ruling(rule, finding, sums=tuple(sums), rests_on=rests_on), _sizes(places))


def _offset_stages(pairing: Pairing, side: Side) -> Iterator[Stage]:
    left = pairing.volume - pairing.must(side)
    beyond_the_imbalance = pairing.volume - pairing.must(pairing.heavy)
    for tier, group in groupby(pairing.side(side), lambda place: place.tier):
        places = list(group)
        if tier is None or tier.must:
            continue
        done = sum(place.filled for place in places)
        shares = ", ".join(f"{place.order.id} fills {place.filled:,} of {place.size:,}" for place in places)
        sums = [f"{place.order.id}: {place.why}." for place in places if place.why]
        by_time = len(places) > 1 and 0 < done < sum(place.size for place in places)
        meets_its_like = done > max(left - beyond_the_imbalance, 0)
        by_its_tick = any(place.order.tick_sensitive for place in places)
        if by_time:
            sums.append("Within a rank, the earliest fills first (a house reading).")
        sums.append(
            f"{left:,} − {done:,} = {left - done:,} still to {side}." if left else f"Nothing is left to {side}."
        )
        rule = next((place.rule for place in places if place.rule is not tier.rule), tier.rule)
        finding = f"Offsetting rank {tier.number}, {tier.title}: {shares}."
        ruling = Ruling(rule, finding, sums=tuple(sums), rests_on=house_if(by_time or meets_its_like or by_its_tick))
        yield Stage(ruling, {each.order.id: each.filled for each in places if each.filled})
        left -= done
