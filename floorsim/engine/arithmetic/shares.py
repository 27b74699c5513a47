"""Who is due how much of one ticket at one price in open outcry.

Shares are cumulative: each is a party's total for the price, including what it has already traded.
"""

from msgspec import Struct, structs

from floorsim.engine.arithmetic.division import equally, forty_percent, in_turn, pro_rata
from floorsim.engine.commands import Manner
from floorsim.engine.rules import Reading

FACILITATION_MINIMUM = 50  # also the least for a solicited 40%, and for an at-risk cross


class Claim(Struct, frozen=True):
    """A crowd member's interest at the price. `size` includes `had`, the contracts that he has already traded."""

    party: str
    size: int
    had: int
    manner: Manner = Manner.ALONE
    specialist: bool = False
    ahead: bool = False  # a Customer order that is filled before the firm's 40% is worked out
    had_ahead: int = 0  # the part of `had` that was traded as such an order, even if it is one no longer
    level: int = 0  # tells one parity from another at the same price


class Interest(Struct, frozen=True):
    """Everything that competes for a ticket at a price. Claims are in the order spoken."""

    ticket: str
    price: int
    original: int  # the ticket's whole size
    quantity: int  # what there is to divide at this price, including what has already traded there
    book_customers: int  # their contracts at this price, traded or still displayed
    claims: tuple[Claim, ...]
    firm_had: int = 0  # already crossed with the contra side
    others_had: int = 0  # already traded with book broker-dealers, away markets and the broker's other dealers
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
    """The division of a ticket at a price, with each stage of its arithmetic."""

    interest: Interest
    ahead: dict[str, int]  # crowd Customers filled before the 40%
    balance: int  # what Customers leave
    forty: int  # 40% of the balance
    firm: int  # the contra side's total
    guarantee: int  # the Specialist's, before comparing it with his place
    by_place: int  # what his place alone would give him
    stand: dict[str, int]  # completed trades that exceed the party's share, and stand all the same
    portions: tuple[Portion, ...]
    shares: dict[str, int]
    spare: int  # what the crowd leaves
    shorted: bool  # the trades that stand cut into another member's share

    @property
    def guaranteed(self) -> bool:
        """Whether the Specialist's guarantee gives him more than his place would."""
        return self.guarantee > self.by_place

    @property
    def specialist(self) -> Claim | None:
        return next((claim for claim in self.interest.claims if claim.specialist), None)

    def had(self, party: str) -> int:
        return sum(claim.had for claim in self.interest.claims if claim.party == party)

    def due(self, party: str) -> int:
        """The contracts that a party may still be given."""
        return max(self.shares.get(party, 0) - self.had(party), 0)


def allocate(interest: Interest, firm: int, reading: Reading, *, facilitating: bool) -> Allocation:
    """Work out every share, given that the facilitating firm has `firm` contracts in all."""
    balance = max(interest.quantity - interest.book_customers, 0)
    ahead = {}
    if facilitating:
        customers = (claim for claim in interest.claims if claim.ahead or claim.had_ahead)
        ahead = in_turn(balance, {claim.party: claim.size if claim.ahead else claim.had_ahead for claim in customers})
    balance -= sum(ahead.values())
    forty = forty_percent(balance, reading)
    guarantee = forty - firm
    if reading.one_forty_of_original:
        guarantee = min(forty_percent(balance - firm, reading), forty_percent(interest.original, reading) - firm)
    claims = []
    for claim in interest.claims:
        if claim.party not in ahead:
            claims.append(claim)
        elif not claim.ahead:
            claims.append(structs.replace(claim, size=claim.size - claim.had_ahead, had=claim.had - claim.had_ahead))
    quantity = max(balance - firm - interest.gone - interest.others_had, 0)

    # A trade cannot be undone. Whoever already has more than his share keeps it, and the rest is divided again.
    stand: dict[str, int] = {}
    first_shares: dict[str, int] | None = None
    while True:
        promised, by_place, portions, shares = _divide(quantity, claims, max(guarantee, 0))
        first_shares = shares if first_shares is None else first_shares
        overfilled = {claim.party: claim.had for claim in claims if claim.had > shares[claim.party]}
        if not overfilled:
            break
        stand |= overfilled
        claims = [claim for claim in claims if claim.party not in overfilled]
        quantity = max(quantity - sum(overfilled.values()), 0)

    shorted = any(share < first_shares[party] for party, share in shares.items())
    spare = quantity - sum(shares.values())
    shares = stand | shares
    shares = {party: ahead.get(party, 0) + shares.get(party, 0) for party in (*ahead, *shares)}
    return Allocation(
        interest, ahead, balance, forty, firm, promised, by_place, stand, portions, shares, spare, shorted
    )


def _divide(quantity: int, claims: list[Claim], guarantee: int) -> tuple[int, int, tuple[Portion, ...], dict[str, int]]:
    """Give the Specialist the greater of his guarantee and his share by place, and the rest to the others.

    Returns his guarantee, his share by place, the portions, and everyone's share.
    """
    portions = _in_order_spoken(quantity, claims)
    shares = _merged(portions)
    specialist = next((claim for claim in claims if claim.specialist), None)
    if specialist is None:
        return 0, 0, portions, shares
    guarantee, by_place = min(guarantee, specialist.size, quantity), shares[specialist.party]
    if guarantee > by_place:
        portions = _in_order_spoken(quantity - guarantee, [other for other in claims if other is not specialist])
        shares = {specialist.party: guarantee} | _merged(portions)
    return guarantee, by_place, portions, shares


def _merged(portions: tuple[Portion, ...]) -> dict[str, int]:
    return {party: share for portion in portions for party, share in portion.shares.items()}


def _in_order_spoken(quantity: int, claims: list[Claim]) -> tuple[Portion, ...]:
    """Divide in the order spoken. Members who answered as one, or on a parity, all rank with the first of them."""
    groups: dict[tuple[Manner, str | int], dict[str, int]] = {}
    for claim in claims:
        key = (claim.manner, claim.party if claim.manner is Manner.ALONE else claim.level)
        groups.setdefault(key, {})[claim.party] = claim.size
    portions = []
    for (manner, _), sizes in groups.items():
        shares = equally(quantity, sizes) if manner is Manner.TIED else pro_rata(quantity, sizes)
        portions.append(Portion(manner if len(sizes) > 1 else Manner.ALONE, quantity, sizes, shares))
        quantity -= sum(shares.values())
    return tuple(portions)
