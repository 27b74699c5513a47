"""How the displayed non-Customers at one price divide what Customers leave of an electronic order."""

from enum import StrEnum
from fractions import Fraction

from msgspec import Struct, structs

from floorsim.engine.arithmetic.division import forty_percent, pro_rata
from floorsim.engine.rules import Reading
from floorsim.market.book import Resting
from floorsim.market.orders import Account, Order

SMALL_ORDER = 5


class Pool(Struct, frozen=True):
    """The Specialist Pool: the Specialist's weight, and who has had a small order, the longest ago first."""

    weight: int = 2
    rotation: tuple[str, ...] = ()

    def in_turn(self, members: list[Order]) -> list[Order]:
        """The members in their turn for a small order. Those who have had none lead, the Specialist first."""
        turns = {owner: number for number, owner in enumerate(self.rotation, 1)}
        return sorted(members, key=lambda quote: (turns.get(quote.party, 0), quote.account is not Account.SPECIALIST))

    def after(self, owner: str) -> "Pool":
        """The Pool after `owner` has had a small order."""
        return Pool(self.weight, (*(other for other in self.rotation if other != owner), owner))


class Basis(StrEnum):
    """The kind of guarantee that applies at a price."""

    NONE = "none"
    DIRECTED = "directed"
    POOL = "pool"
    SMALL = "small"


class Weighting(Struct, frozen=True):
    """How the Specialist's part of the Pool's entitlement was found."""

    specialist: str
    weight: int
    uncapped: int
    cap: tuple[int, int]  # a fraction of the entitlement


class Division(Struct, frozen=True):
    """How the non-Customers at a price divide `balance`, with the arithmetic. The dicts are keyed by order id."""

    balance: int
    sizes: dict[str, int]
    shares: dict[str, int]
    basis: Basis = Basis.NONE
    holders: tuple[str, ...] = ()  # the quotes that hold the guarantee or, with no basis, would at the NBBO
    forty: int = 0
    trial: int = 0  # the holders' share of a plain pro rata
    guarantee: dict[str, int] = {}  # empty if the plain pro rata gives the holders as much
    weighting: Weighting | None = None
    too_small: bool = False  # a small order, but nobody in the Pool could take all of it
    only_quotes: bool = False  # a maker's order would have changed the shares, had it earned what a quote does


def divide(order: Order, balance: int, entries: list[Resting], pool: Pool, reading: Reading, at_nbbo: bool) -> Division:
    """Divide a balance among entries, which are earliest first.

    At the NBBO, one guarantee applies if it beats a plain pro rata. The rest is divided pro rata.
    """
    sizes = {entry.order.id: entry.shown for entry in entries}
    makers = [entry.order for entry in entries if entry.order.account.is_maker]
    quotes = [maker for maker in makers if maker.is_quote]
    division = _divide(order, balance, sizes, quotes, pool, reading, at_nbbo)
    if len(quotes) < len(makers):
        with_orders = _divide(order, balance, sizes, makers, pool, reading, at_nbbo)
        return structs.replace(division, only_quotes=differ(division.shares, with_orders.shares))
    return division


def differ(shares: dict[str, int], others: dict[str, int]) -> bool:
    """Whether two divisions give anyone a different number of contracts."""
    return any(shares.get(party, 0) != others.get(party, 0) for party in shares | others)


def _divide(
    order: Order, balance: int, sizes: dict[str, int], quotes: list[Order], pool: Pool, reading: Reading, at_nbbo: bool
) -> Division:
    directed = [quote for quote in quotes if quote.party == order.directed] if order.directed else []
    holders = directed or [quote for quote in quotes if quote.account is not Account.MARKET_MAKER]
    names = tuple(holder.id for holder in holders)
    if not (holders and at_nbbo):
        return Division(balance, sizes, pro_rata(balance, sizes), holders=names)

    small = not directed and (balance if reading.small_by_balance else order.size) <= SMALL_ORDER
    if small:
        in_turn = tuple(member.id for member in pool.in_turn(holders))
        for member in in_turn:
            if sizes[member] >= balance:
                return Division(balance, sizes, {member: balance}, Basis.SMALL, in_turn)

    shares = pro_rata(balance, sizes)
    forty = forty_percent(balance, reading)
    trial = sum(shares[name] for name in names)
    entitlement = min(forty, sum(sizes[name] for name in names))
    guarantee: dict[str, int] = {}
    weighting = None
    if entitlement > trial:
        guarantee, weighting = _share_entitlement(entitlement, holders, sizes, pool.weight)
        others = {party: size for party, size in sizes.items() if party not in guarantee}
        shares = guarantee | pro_rata(balance - entitlement, others)
    basis = Basis.DIRECTED if directed else Basis.POOL
    return Division(balance, sizes, shares, basis, names, forty, trial, guarantee, weighting, small)


def _share_entitlement(
    entitlement: int, holders: list[Order], sizes: dict[str, int], weight: int
) -> tuple[dict[str, int], Weighting | None]:
    """Divide the entitlement by size. The Specialist's is weighted and capped, but he takes what the rest cannot."""
    specialists = {holder.id: sizes[holder.id] for holder in holders if holder.account is Account.SPECIALIST}
    e_specialists = {holder.id: sizes[holder.id] for holder in holders if holder.account is Account.E_SPECIALIST}
    if not (specialists and e_specialists):
        return pro_rata(entitlement, {holder.id: sizes[holder.id] for holder in holders}), None
    specialists_size, others_size = sum(specialists.values()), sum(e_specialists.values())
    cap = Fraction(2, 3) if len(e_specialists) == 1 else Fraction(1, 2)
    weighted = {each.id: sizes[each.id] * (weight if each.id in specialists else 1) for each in holders}
    uncapped = sum(share for name, share in pro_rata(entitlement, weighted).items() if name in specialists)
    own_share = max(min(uncapped, int(entitlement * cap), specialists_size), entitlement - others_size)
    weighting = Weighting(next(iter(specialists)), weight, uncapped, cap.as_integer_ratio())
    return pro_rata(own_share, specialists) | pro_rata(entitlement - own_share, e_specialists), weighting
