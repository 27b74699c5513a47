"""Ways to divide contracts among parties, in whole numbers. Sizes are given earliest first."""

from floorsim.engine.rules import Reading


def forty_percent(size: int, reading: Reading) -> int:
    return (size * 4 + (5 if reading.forty_to_nearest else 0)) // 10


def in_turn(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    shares = {}
    for party, size in sizes.items():
        shares[party] = min(size, quantity)
        quantity -= shares[party]
    return shares


def pro_rata(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    """Exact shares rounded down; spare contracts go one each by largest fraction, ties by time."""
    total = sum(sizes.values())
    if total <= quantity:
        return dict(sizes)
    shares = {party: quantity * size // total for party, size in sizes.items()}
    by_fraction = sorted(sizes, key=lambda party: -(quantity * sizes[party] % total))
    for party in by_fraction[: quantity - sum(shares.values())]:
        shares[party] += 1
    return shares


def equally(quantity: int, sizes: dict[str, int]) -> dict[str, int]:
    """Equal shares, each up to its size; spare contracts go one each by time."""
    small = {party: size for party, size in sizes.items() if size * len(sizes) <= quantity}
    if not small:
        return pro_rata(quantity, dict.fromkeys(sizes, quantity + 1))
    rest = equally(quantity - sum(small.values()), {p: size for p, size in sizes.items() if p not in small})
    return {party: (small | rest)[party] for party in sizes}
