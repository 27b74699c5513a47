"""OPRA's consolidated best bid and offer (OPRA BBO Guidelines)."""

from floorsim.engine.electronic import rules
from floorsim.engine.events import Ruling, house_if
from floorsim.market.orders import Side, best
from floorsim.market.prices import dollars
from floorsim.market.series import AMEX, Phase, Series, Top

SIZE_STEP = 10
_OPEN = Phase.OPEN


def publish(series: Series) -> None:
    """Send Amex's best prices, and bring what OPRA shows up to date."""
    series.book.moved = False
    sent = series.active and series.phase is _OPEN
    for side, half in series.book.sides.items():
        tops, level = series.tops[side], half.top
        top = Top(AMEX, level.price, level.shown) if sent and level else None
        if sent and series.posted:
            top = _with_posted(series, side, top)
        if top != tops.get(AMEX) or series.away:
            series.set_top(side, AMEX, top)
            series.bbo[side] = next_shown(series.bbo[side], tops, half.sign)


def _with_posted(series: Series, side: Side, in_book: Top | None) -> Top | None:
    """Amex's best on a side, counting the bids or offers that floor brokers have put up."""
    sizes = [(posted.price, posted.size) for posted in series.posted if posted.side is side]
    if in_book:
        sizes.append((in_book.price, in_book.size))
    top = best(side, *(price for price, _ in sizes))
    return None if top is None else Top(AMEX, top, sum(size for price, size in sizes if price == top))


def next_shown(shown: Top | None, tops: dict[str, Top], sign: int) -> Top | None:
    """What OPRA shows next on one side, given what it shows now and each market's actual quote, earliest first.

    A price times `sign` is its rank, on which the best is the lowest.
    """
    first = largest = None
    for top in tops.values():
        if first is None or largest is None or sign * top.price < sign * first.price:
            first = largest = top
        elif top.price == first.price and top.size > largest.size:
            largest = top
    if first is None or largest is None:
        return None
    actual = tops.get(shown.market) if shown and shown.price == first.price else None
    if shown is None or actual is None or actual.price != first.price:
        shown = actual = first
    if largest.size >= actual.size + SIZE_STEP:
        return largest
    return actual if abs(actual.size - shown.size) >= SIZE_STEP else shown


def disseminated(series: Series) -> dict[Side, Top] | None:
    """Amex's own message to OPRA: zero on a side with nothing, and no message while closed or inactive."""
    if not series.active or series.phase is not _OPEN:
        return None
    return {side: series.tops[side].get(AMEX) or Top(AMEX, 0, 0) for side in Side}


def _resized_since(series: Series, side: Side, at_price: list[Top]) -> bool:
    """Whether the first market at a price would not be first, if a change of size cost it its time."""
    turns = {market: turn for turn, (each, market) in enumerate(series.changed, 1) if each is side}
    return min(at_price, key=lambda top: turns.get(top.market, 0)) is not at_price[0]


def explain(side: Side, before: Series, after: Series) -> Ruling:
    """Why one side of the BBO is what it is after an update."""
    old = before.bbo[side]
    new = after.bbo[side]
    tops = after.tops[side]
    noun = side.noun
    if new is None:
        return Ruling(rules.OPRA_PRICE, f"No market has a firm {noun}, so OPRA shows none.")
    shows = f"OPRA shows {new.market}, {dollars(new.price)}, size {new.size}."
    at_price = [top for top in tops.values() if top.price == new.price]
    actual = next((top for top in at_price if old and (top.market, top.price) == (old.market, old.price)), None)
    ignored = [
        f"{quote.id}'s {dollars(price)} is not firm, so it is left out."
        for quote in after.away.values()
        if not quote.firm and (price := quote.price(side)) is not None and side.rank(price) <= side.rank(new.price)
    ]
    if not after.active and (price := after.book.best(side)) is not None:
        ignored.append(f"The series is inactive, so Amex does not send its {dollars(price)}.")
    incumbent = actual or at_price[0]
    if incumbent.market != new.market:
        lead = f"{new.size} − {incumbent.size} = {new.size - incumbent.size}"
        finding = f"{new.market}'s {noun} is {lead} above {incumbent.market}'s actual size, and displaces it. {shows}"
        several = sum(top.size >= incumbent.size + SIZE_STEP for top in at_price) > 1
        return Ruling(rules.OPRA_DISPLACED, finding, sums=tuple(ignored), rests_on=house_if(several))
    needed = f"{incumbent.size} + {SIZE_STEP} = {incumbent.size + SIZE_STEP} to displace {incumbent.market}"
    others = (top for top in at_price if top.market != incumbent.market)
    sums = (*ignored, *(f"{top.market} has {top.size} at that price, and needs {needed}." for top in others))
    if old is None or actual is None:
        finding = f"{new.market} is now the earliest at the best {noun}. {shows}"
        return Ruling(rules.OPRA_PRICE, finding, sums=sums, rests_on=house_if(_resized_since(after, side, at_price)))
    gap = abs(actual.size - old.size)
    if not gap:
        return Ruling(rules.OPRA_SIZE, f"{new.market}'s {noun} is unchanged. {shows}", sums=sums)
    verdict = "ten or more, so it is shown" if gap >= SIZE_STEP else "under ten, so the size shown stays"
    change = f"its actual size is {actual.size}, {gap} from the {old.size} shown: {verdict}"
    return Ruling(rules.OPRA_SIZE, f"{new.market}'s {noun}: {change}. {shows}", sums=sums)
