"""The prices of a complex trade's legs: their net, the rules on them, and a search for a lawful set."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import gcd

from msgspec import Struct

from floorsim.engine import bounds, rules
from floorsim.engine.events import Ruling
from floorsim.engine.state import FloorState
from floorsim.market.orders import Side
from floorsim.market.prices import MAX_PRICE, dollars, net_text
from floorsim.market.tickets import Leg, Ticket

Prices = Mapping[str, int]
Span = tuple[int, int]
_WIDEST_SEARCH = 60


class Rival(Struct, frozen=True):
    """The best book Customer on a party's side of a leg, and the price that betters him by a full MPV."""

    leg: Leg
    id: str
    price: int
    bettered_at: int

    def bettered(self, prices: Prices) -> bool:
        return self.leg.side.within(self.bettered_at, prices[self.leg.series])


def net(legs: Sequence[Leg], prices: Prices) -> int:
    """What the holder of the legs pays."""
    return sum(leg.weight * prices[leg.series] for leg in legs)


def net_sum(ticket: Ticket, prices: Prices) -> str:
    deeds = ", ".join(f"{leg.side}s {_times(leg)}{leg.series} at {dollars(prices[leg.series])}" for leg in ticket.legs)
    paid = net(ticket.legs, prices)
    more, less = (
        [f"{_times(leg)}{dollars(prices[leg.series])}" for leg in ticket.legs if leg.side is side]
        for side in ((Side.BUY, Side.SELL) if paid >= 0 else (Side.SELL, Side.BUY))
    )
    return f"{ticket.id} {deeds}: {' − '.join([' + '.join(more), *less])} = {net_text(paid)}."


def rivals(floor: FloorState, legs: Sequence[Leg]) -> list[Rival]:
    found = []
    for leg in legs:
        book = floor.series[leg.series].book
        for price in book.prices(leg.side):
            if customers := book.customers(leg.side, price):
                beyond = leg.side.improve(price, floor.ticks)
                found.append(Rival(leg, customers[0].order.id, price, beyond))
                break
    return found


def judge(floor: FloorState, ticket: Ticket, other: str | None, prices: Prices) -> tuple[list[Ruling], list[str]]:
    """The rules that these legs break, and the arithmetic of the tests. `other` is whoever takes every leg."""
    broken = list(_outside_book(floor, ticket, prices))
    sums = [net_sum(ticket, prices)]
    failed = []
    parties = {ticket.id: ticket.legs, **({other: tuple(leg.opposite for leg in ticket.legs)} if other else {})}
    for party, legs in parties.items():
        against = rivals(floor, legs)
        sums += [_compared(party, rival, prices) for rival in against] or [f"No book Customer is on {party}'s side."]
        failed += [party] * (bool(against) and not any(rival.bettered(prices) for rival in against))
    if failed:
        finding = f"{' and '.join(failed)} better{'s' * (len(failed) == 1)} no book Customer by a full MPV."
        broken.append(Ruling(rules.LEG_TEST, finding, sums=tuple(sums)))
    for leg in _heavy(ticket):
        series, price, sides = floor.series[leg.series], prices[leg.series], list(Side) if other else [leg.side]
        if passed := [ruling for side in sides for ruling in bounds.book_customers(series, side, price)]:
            least = min(each.ratio for each in ticket.legs)
            finding = (
                f"Each spread has {leg.ratio} {leg.series}, and only {least} of them is matched one for one. "
                f"The other {leg.ratio - least} cannot trade at {dollars(price)} ahead of the book's Customer."
            )
            broken += [Ruling(rules.ONE_FOR_ONE, finding), *passed]
    return broken, sums


def _outside_book(floor: FloorState, ticket: Ticket, prices: Prices) -> Iterator[Ruling]:
    for leg in ticket.legs:
        price, book = prices[leg.series], floor.series[leg.series].book
        if price < 1:
            yield Ruling(rules.TICK, f"{leg.series} cannot trade at {dollars(price)}: a leg's least price is 0.01.")
        for side in Side:
            if (shown := book.best(side)) is not None and side.other.prefers(shown, price):
                finding = (
                    f"The book's {side.noun} in {leg.series} is {dollars(shown)}, and the leg is {dollars(price)}."
                )
                yield Ruling(rules.LEGS_IN_BOOK, finding, sums=(net_sum(ticket, prices),))


def lawful(floor: FloorState, ticket: Ticket, paid: int) -> dict[str, int] | None:
    """A lawful price for each leg at this net, spread evenly over their markets, if there is such a set."""
    spans = _spans(floor, ticket)
    for leg in _heavy(ticket):
        book, (low, high) = floor.series[leg.series].book, spans[leg.series]
        spans[leg.series] = low + bool(book.customers(Side.BUY, low)), high - bool(book.customers(Side.SELL, high))
    parties = (rivals(floor, ticket.legs), rivals(floor, [leg.opposite for leg in ticket.legs]))
    for chosen in product(*filter(None, parties)):
        narrowed = dict(spans)
        for rival in chosen:
            low, high = narrowed[rival.leg.series]
            buys = rival.leg.side is Side.BUY
            narrowed[rival.leg.series] = (
                (max(low, rival.bettered_at), high) if buys else (low, min(high, rival.bettered_at))
            )
        if found := _split(ticket.legs, narrowed, paid):
            return found
    return None


def nearest(floor: FloorState, ticket: Ticket, paid: int) -> dict[str, int] | None:
    """Legs for a net that was announced without them: lawful ones, or else those that break least."""
    anywhere = {leg.series: (1, MAX_PRICE) for leg in ticket.legs}
    return (
        lawful(floor, ticket, paid)
        or _split(ticket.legs, _spans(floor, ticket), paid)
        or _split(ticket.legs, anywhere, paid)
    )


def _spans(floor: FloorState, ticket: Ticket) -> dict[str, Span]:
    books = {leg.series: floor.series[leg.series].book for leg in ticket.legs}
    return {key: (book.best(Side.BUY) or 1, book.best(Side.SELL) or MAX_PRICE) for key, book in books.items()}


def _split(legs: Sequence[Leg], spans: dict[str, Span], paid: int) -> dict[str, int] | None:
    """Prices within the spans that add up to the net."""
    first, rest = legs[0], legs[1:]
    if any(low > high for low, high in spans.values()):
        return None
    ends = [sorted(leg.weight * end for end in spans[leg.series]) for leg in rest]
    least, most = sum(end[0] for end in ends), sum(end[1] for end in ends)
    near, far = (paid - most, paid - least) if first.weight > 0 else (least - paid, most - paid)
    bid, offer = spans[first.series]
    low, high = max(bid, -(-near // first.ratio)), min(offer, far // first.ratio)
    if low > high or not rest:
        return {first.series: low} if low <= high else None
    step = gcd(*(leg.ratio for leg in rest if spans[leg.series][0] < spans[leg.series][1])) or 1
    # Begin as far across this leg's market as the net is across the strategy's.
    room = first.ratio * (offer - bid) + most - least
    middle = bid + (far - first.ratio * bid) * (offer - bid) // room if room and offer < MAX_PRICE else bid
    middle = min(max(middle, low), high)
    for distance in range(min(max(middle - low, high - middle), _WIDEST_SEARCH * step) + 1):
        for price in dict.fromkeys((middle - distance, middle + distance)):
            left = paid - first.weight * price
            if low <= price <= high and not (left - least) % step and (others := _split(rest, spans, left)):
                return {first.series: price, **others}
    return None


def _heavy(ticket: Ticket) -> list[Leg]:
    """The legs with more contracts than the one-for-one part."""
    least = min(leg.ratio for leg in ticket.legs)
    return [leg for leg in ticket.legs if leg.ratio > least]


def _compared(party: str, rival: Rival, prices: Prices) -> str:
    leg, price = rival.leg, prices[rival.leg.series]
    gain = leg.side.rank(rival.price) - leg.side.rank(price)
    mpv = dollars(abs(rival.bettered_at - rival.price))
    verdict = "only matches it" if not gain else "is behind it" if gain < 0 else f"betters it by {dollars(gain)}"
    if gain > 0:
        verdict += f", a full MPV of {mpv}" if rival.bettered(prices) else f", less than the MPV of {mpv}"
    theirs = f"Customer {rival.id}'s {leg.series} {leg.side.noun} is {dollars(rival.price)}"
    return f"{theirs}. {party}, {leg.side}ing at {dollars(price)}, {verdict}."


def _times(leg: Leg) -> str:
    return f"{leg.ratio} × " if leg.ratio > 1 else ""
