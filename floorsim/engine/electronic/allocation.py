"""How the displayed non-Customers at one price divide what Customers leave of an electronic order."""

from enum import StrEnum
from fractions import Fraction

from msgspec import Struct, structs

from floorsim.engine.division import forty_percent, pro_rata
from floorsim.engine.rules import Reading
from floorsim.market.book import Resting
from floorsim.market.orders import Account, Order

SMALL_ORDER = 5


class Pool(Struct, frozen=True):
    """The Specialist's weight, and the Pool's members who have had a small order, the longest ago first."""

    weight: int = 2
    rotation: tuple[str, ...] = ()

    def in_turn(self, members: list[Order]) -> list[Order]:
        """Those who have had no turn come first, the Specialist before the e-Specialists."""
        turns = {owner: number for number, owner in enumerate(self.rotation, 1)}
        return sorted(members, key=lambda m: (turns.get(m.party, 0), m.account is not Account.SPECIALIST))

    def after(self, owner: str) -> "Pool":
        return Pool(self.weight, (*(other for other in self.rotation if other != owner), owner))


class Basis(StrEnum):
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
    balance: int
    sizes: dict[str, int]
    shares: dict[str, int]
    basis: Basis = Basis.NONE
    holders: tuple[str, ...] = ()  # of the guarantee; with no basis, those who would hold it at the NBBO
    forty: int = 0
    trial: int = 0  # the holders' share of a plain pro rata
    guarantee: dict[str, int] = {}  # empty where the trial stands
    weighting: Weighting | None = None
    too_small: bool = False  # a small order, but nobody in the Pool could take all of it
    only_quotes: bool = False  # a maker's order would have changed the shares, had it earned what a quote does


def divide(order: Order, balance: int, entries: list[Resting], pool: Pool, reading: Reading, at_nbbo: bool) -> Division:
    """One guarantee, at the NBBO and where it beats pro rata; then pro rata. Entries are earliest first."""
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

    shares, forty = pro_rata(balance, sizes), forty_percent(balance, reading)
    trial = sum(shares[name] for name in names)
    entitlement = min(forty, sum(sizes[name] for name in names))
    guarantee: dict[str, int] = {}
    weighting = None
    if entitlement > trial:
        guarantee, weighting = _share(entitlement, holders, sizes, pool.weight)
        others = {party: size for party, size in sizes.items() if party not in guarantee}
        shares = guarantee | pro_rata(balance - entitlement, others)
    basis = Basis.DIRECTED if directed else Basis.POOL
    return Division(balance, sizes, shares, basis, names, forty, trial, guarantee, weighting, small)


def _share(
    entitlement: int, holders: list[Order], sizes: dict[str, int], weight: int
) -> tuple[dict[str, int], Weighting | None]:
    """Divide the entitlement by size. The Specialist's is weighted and capped, but he takes what the rest cannot."""
    mine = {holder.id: sizes[holder.id] for holder in holders if holder.account is Account.SPECIALIST}
    theirs = {holder.id: sizes[holder.id] for holder in holders if holder.account is Account.E_SPECIALIST}
    if not (mine and theirs):
        return pro_rata(entitlement, {holder.id: sizes[holder.id] for holder in holders}), None
    size, room = sum(mine.values()), sum(theirs.values())
    cap = Fraction(2, 3) if len(theirs) == 1 else Fraction(1, 2)
    weighted = pro_rata(entitlement, {h.id: sizes[h.id] * (weight if h.id in mine else 1) for h in holders})
    uncapped = sum(weighted[name] for name in mine)
    his = max(min(uncapped, int(entitlement * cap), size), entitlement - room)
    weighting = Weighting(next(iter(mine)), weight, uncapped, cap.as_integer_ratio())
    return pro_rata(his, mine) | pro_rata(entitlement - his, theirs), weighting
