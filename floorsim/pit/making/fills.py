"""Tells a maker what he has just traded, from how his sheet has changed."""

from typing import NamedTuple

from floorsim.market.prices import dollars
from floorsim.pit.sheets import MakerSheet, SheetLine


class MakersFill(NamedTuple):
    series: str
    bought: int  # less sold
    paid: int  # in dollars, less what was received
    edge: int  # in dollars, against his value now

    def words(self, name: str) -> str:
        """What was done, in the series that has this name."""
        price, odd = divmod(abs(self.paid), abs(self.bought))
        deed = f"{'Bought' if self.bought > 0 else 'Sold'} {abs(self.bought)} {name}"
        return f"{deed} at {'about ' if odd else ''}{dollars(price)}"


def since(before: MakerSheet, now: MakerSheet) -> list[MakersFill]:
    fills = []
    for key, line in now.lines.items():
        old = before.lines.get(key)
        if old and (bought := line.position - old.position):
            paid = _cash(old) - _cash(line)
            fills.append(MakersFill(key, bought, paid, bought * line.value - paid))
    return fills


def money(amount: int) -> str:
    """Dollars with their sign, as in "+$1,250"."""
    return f"{'+' if amount > 0 else '−' if amount < 0 else ''}${abs(amount):,}"


def _cash(line: SheetLine) -> int:
    return line.profit - line.position * line.value
