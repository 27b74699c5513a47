"""What became of a broker's tickets, in words that are the same for all who came to the same result."""

from collections import Counter

from floorsim.engine.commands import BOOK
from floorsim.engine.floor import Floor
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.sim import viewing
from floorsim.sim.wording import floor_words

_MOST_SHARES = 6  # more would not fit on a bar


def who_got_what(floor: Floor) -> str:
    """For example, "Sold 60 at 2.05: 25 to the book, 35 to M1". The order of the trades makes no difference."""
    tickets = floor.broker.tickets.values()
    shares = {side: Counter[tuple[int, str]]() for side in Side}  # by price and party
    for ticket in tickets:
        for fill in floor.fills_of(ticket):
            shares[ticket.side][fill.price, viewing.party_to(floor, fill)] += fill.size
    if sum(map(len, shares.values())) > _MOST_SHARES:
        parts = [f"{sum(map(floor.filled, tickets))} filled"]
    else:
        parts = [_split(side, done) for side, done in shares.items() if done] or ["nothing filled"]
    if booked := sum(map(floor.in_book, tickets)):
        parts.append(f"{booked} booked")
    text = "; ".join(parts)
    return text[0].upper() + text[1:]


def _split(side: Side, shares: Counter[tuple[int, str]]) -> str:
    """The best price comes first, and at each price the book."""
    deed, way, sign = ("bought", "from", 1) if side is Side.BUY else ("sold", "to", -1)
    one_price = len({price for price, _ in shares}) == 1
    in_order = sorted(shares, key=lambda share: (sign * share[0], share[1] != BOOK, share[1]))
    each = (
        f"{shares[price, party]} {way} {floor_words.party(party)}" + ("" if one_price else f" at {dollars(price)}")
        for price, party in in_order
    )
    price = f" at {dollars(in_order[0][0])}" if one_price else ""
    return f"{deed} {shares.total()}{price}: {', '.join(each)}"
