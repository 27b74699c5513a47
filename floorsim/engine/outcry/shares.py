"""Who is due how much of one ticket at one price in open outcry.

Shares are cumulative: each is a party's total for the price, including what it has already traded.
"""

from msgspec import Struct, structs

from floorsim.engine.commands import Manner
from floorsim.engine.division import equally, forty_percent, in_turn, pro_rata
from floorsim.engine.rules import Reading

FACILITATION_MINIMUM = 50  # also the least for a solicited 40%, and for an at-risk cross


class Claim(Struct, frozen=True):
    """A crowd member's interest at the price. `size` includes the contracts that he `had`."""

    party: str
    size: int
    had: int
    manner: Manner = Manner.ALONE
    specialist: bool = False
    ahead: bool = False  # a Customer order that is filled before the firm's 40% is worked out
    had_ahead: int = 0  # what he has had as such an order, though he may since have lost that place


class Interest(Struct, frozen=True):
    """Everything that competes for a ticket at a price. Claims are in the order spoken."""

    ticket: str
    price: int
    original: int
    quantity: int
    book_customers: int
    claims: tuple[Claim, ...]
    firm_had: int = 0
    others_had: int = 0  # book broker-dealers, away markets and the broker's other dealers
    gone: int = 0  # part of the quantity that has since traded at other prices, or with a Customer's ticket
    guarantees_firm: bool = False  # the contra side may claim 40%
    solicited: bool = False  # the contra side, which the other fields call the firm, is a solicited party
    net: str = ""  # a spread's price in words, as a debit or a credit


class Portion(Struct, frozen=True):
    """How some contracts were divided among members who rank together."""

    manner: Manner
    quantity: int
    sizes: dict[str, int]
    shares: dict[str, int]


class Allocation(Struct, frozen=True):
    interest: Interest
    ahead: dict[str, int]  # crowd Customers filled before the 40%
    balance: int  # what Customers leave
    forty: int
    firm: int
    guarantee: int  # the Specialist's, before comparing it with his place
    by_place: int  # what his place alone would give him
    stand: dict[str, int]  # completed trades above a reworked share
    portions: tuple[Portion, ...]
    shares: dict[str, int]
    spare: int  # what the crowd leaves
    shorted: bool  # the trades that stand cut into another member's share

    @property
    def guaranteed(self) -> bool:
        return self.guarantee > self.by_place

    @property
    def specialist(self) -> Claim | None:
        return next((claim for claim in self.interest.claims if claim.specialist), None)

    def had(self, party: str) -> int:
        return sum(claim.had for claim in self.interest.claims if claim.party == party)

    def due(self, party: str) -> int:
        return max(self.shares.get(party, 0) - self.had(party), 0)


def allocate(interest: Interest, firm: int, reading: Reading, *, facilitating: bool) -> Allocation:
    """Work out every share, given that the facilitating firm has `firm` contracts in all."""
    balance = max(interest.quantity - interest.book_customers, 0)
    leading = {c.party: c.size if c.ahead else c.had_ahead for c in interest.claims if c.ahead or c.had_ahead}
    ahead = in_turn(balance, leading if facilitating else {})
    balance -= sum(ahead.values())
    forty = forty_percent(balance, reading)
    guarantee = forty - firm
    if reading.one_forty_of_original:
        guarantee = min(forty_percent(balance - firm, reading), forty_percent(interest.original, reading) - firm)
    claims = [
        structs.replace(c, size=c.size - c.had_ahead, had=c.had - c.had_ahead) if c.party in ahead else c
        for c in interest.claims
        if not (c.party in ahead and c.ahead)
    ]
    quantity = max(balance - firm - interest.gone - interest.others_had, 0)

    stand: dict[str, int] = {}
    first: dict[str, int] | None = None
    while True:
        promised, by_place, portions, shares = _divide(quantity, claims, max(guarantee, 0))
        first = shares if first is None else first
        over = {claim.party: claim.had for claim in claims if claim.had > shares[claim.party]}
        if not over:
            break
        stand |= over
        claims = [claim for claim in claims if claim.party not in over]
        quantity = max(quantity - sum(over.values()), 0)

    shorted = any(share < first[party] for party, share in shares.items())
    spare = quantity - sum(shares.values())
    shares = stand | shares
    shares = {party: ahead.get(party, 0) + shares.get(party, 0) for party in (*ahead, *shares)}
    return Allocation(
        interest, ahead, balance, forty, firm, promised, by_place, stand, portions, shares, spare, shorted
    )


def _divide(quantity: int, claims: list[Claim], guarantee: int) -> tuple[int, int, tuple[Portion, ...], dict[str, int]]:
    """Give the Specialist the greater of his guarantee and his place, and the rest to the others."""
    portions = _in_order_spoken(quantity, claims)
    shares = {party: share for portion in portions for party, share in portion.shares.items()}
    specialist = next((claim for claim in claims if claim.specialist), None)
    if specialist is None:
        return 0, 0, portions, shares
    guarantee, by_place = min(guarantee, specialist.size, quantity), shares[specialist.party]
    if guarantee > by_place:
        portions = _in_order_spoken(quantity - guarantee, [c for c in claims if c is not specialist])
        shares = {specialist.party: guarantee} | {p: s for part in portions for p, s in part.shares.items()}
    return guarantee, by_place, portions, shares


def _in_order_spoken(quantity: int, claims: list[Claim]) -> tuple[Portion, ...]:
    """Members who answered as one, or on a parity, take the place of the first of them."""
    groups: dict[tuple[Manner, str], dict[str, int]] = {}
    for claim in claims:
        key = (claim.manner, claim.party if claim.manner is Manner.ALONE else "")
        groups.setdefault(key, {})[claim.party] = claim.size
    portions = []
    for (manner, _), sizes in groups.items():
        shares = (equally if manner is Manner.TIED else pro_rata)(quantity, sizes)
        portions.append(Portion(manner if len(sizes) > 1 else Manner.ALONE, quantity, sizes, shares))
        quantity -= sum(shares.values())
    return tuple(portions)
