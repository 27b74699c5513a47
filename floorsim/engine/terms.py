"""What the exchange has set for an options class."""

from msgspec import Struct


class Terms(Struct, frozen=True):
    index: bool = False
    months: int = 1
    risk: dict[str, int] = {}  # each maker's risk limit
    widen: int = 0  # how far the opening band reaches beyond the quotes
    override: int = 0  # an opening width that the desk has allowed
    late_minutes: float = 5  # the notice calls this configurable and gives no figure

    @property
    def long_dated(self) -> bool:
        return self.months > (12 if self.index else 9)
