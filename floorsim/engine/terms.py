"""What the exchange has set for an options class, and for the broker."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.chores import TimeLimits
from floorsim.engine.quote_life import QuoteLife


class Licence(StrEnum):
    """Whose orders the broker is approved to take, besides those of ATP Holders."""

    FLOOR = "floor"
    LIMITED = "limited"
    PUBLIC = "public"

    @property
    def label(self) -> str:
        return {
            Licence.FLOOR: "are registered as a Floor Broker, and no more",
            Licence.LIMITED: "have passed the Series 7 and are approved for a limited public business",
            Licence.PUBLIC: "work for a firm that is approved to deal with the public, and its clients are yours",
        }[self]


class Terms(Struct, frozen=True):
    """The settings of one options class, and the licence that its brokers hold."""

    index: bool = False  # the options are on an index, and not on a stock
    months: int = 1  # until expiry
    risk: dict[str, int] = {}  # each maker's risk limit
    widen: int = 0  # how far the opening band reaches beyond the quotes
    override: int = 0  # an opening width that the desk has allowed
    late_minutes: float = 5  # the wait for a late NYSE opening; the opening notice gives no figure
    licence: Licence = Licence.FLOOR
    by_ear: bool = False  # words fade, and a broker says his own in full; it changes no ruling
    parity: float = 0  # two who name one price within so many seconds cannot be told apart
    real_time: bool = False  # delay is judged by the clock
    limits: TimeLimits = TimeLimits()
    quote_life: QuoteLife | None = None  # with none, a crowd's quote never lapses

    @property
    def long_dated(self) -> bool:
        return self.months > (12 if self.index else 9)
