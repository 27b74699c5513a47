"""Ways to divide contracts among parties, in whole numbers. Sizes are given earliest first."""

from floorsim.engine.rules import Reading


def forty_percent(size: int, reading: Reading) -> int:
    """40% of a size, rounded down or, on the rival reading, to the nearest contract."""
    return (size * 4 + (5 if reading.forty_to_nearest else 0)) // 10


def in_turn(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    """Fill each party in full, in the order given, until the quantity runs out."""
    shares = {}
    for party, size in sizes.items():
        shares[party] = min(size, quantity)
        quantity -= shares[party]
    return shares


def pro_rata(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    """Divide by size, rounding down. Spare contracts go one each to the largest fractions, and ties go by time."""
    total = sum(sizes.values())
    if total <= quantity:
        return dict(sizes)
    shares = {party: quantity * size // total for party, size in sizes.items()}
    by_fraction = sorted(sizes, key=lambda party: -(quantity * sizes[party] % total))
    for party in by_fraction[: quantity - sum(shares.values())]:
        shares[party] += 1
    return shares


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


def customers_then_pro_rata(quantity: int, customers: dict[str, int], others: dict[str, int]) -> dict[str, int]:
    """Fill the Customers by time, and divide the rest by size. Whoever gets nothing is left out."""
    shares = in_turn(quantity, customers)
    shares |= pro_rata(quantity - sum(shares.values()), others)
    return {party: share for party, share in shares.items() if share}


def equally(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    """Divide equally, giving no party more than its size. Spare contracts go one each by time."""
    filled_in_full = {party: size for party, size in sizes.items() if size * len(sizes) <= quantity}
    if not filled_in_full:
        return pro_rata(quantity, dict.fromkeys(sizes, quantity + 1))
    others = {party: size for party, size in sizes.items() if party not in filled_in_full}
    rest = equally(quantity - sum(filled_in_full.values()), others)
    return {party: (filled_in_full | rest)[party] for party in sizes}
