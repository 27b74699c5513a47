"""Finds whether an electronic allocation depends on a house reading, because the rival gives other shares."""

from floorsim.engine.arithmetic.allocation import SMALL_ORDER, Basis, Division, differ
from floorsim.engine.arithmetic.division import forty_percent, pro_rata
from floorsim.engine.rules import Reading


def tied_unequally(quantity: int, sizes: dict[str, int]) -> set[str]:
    """The parties of unequal size between whom time decides a spare contract.

    The manual goes by time only between equal fractions of equal sizes.
    """
    total = sum(sizes.values())
    if total <= quantity:
        return set()
    shares = pro_rata(quantity, sizes)
    fractions = {party: quantity * size % total for party, size in sizes.items()}
    passed_over = [party for party, size in sizes.items() if shares[party] == quantity * size // total]
    highest = max(fractions[party] for party in passed_over)
    tied = {party for party in sizes if fractions[party] == highest}
    contested = not tied.issubset(passed_over)
    return tied if contested and len({sizes[party] for party in tied}) > 1 else set()


def small_order_matters(division: Division, original_size: int) -> bool:
    """Whether it matters which size is tested for five or fewer, or whose turn it is in the Pool."""
    large_enough = [holder for holder in division.holders if division.sizes[holder] >= division.balance]
    if division.basis is Basis.SMALL:
        return original_size > SMALL_ORDER or len(large_enough) > 1
    if division.basis is not Basis.POOL or division.balance > SMALL_ORDER:
        return False
    return any(differ(division.shares, {holder: division.balance}) for holder in large_enough)


def guarantee_matters(division: Division) -> bool:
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
