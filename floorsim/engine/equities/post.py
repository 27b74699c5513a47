"""One stock at its post: every live order by time, the other markets' quotes, and the last sale."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from msgspec import Struct

from floorsim.market.orders import Order, OrderType, Side, best
from floorsim.market.series import Series, Top

NYSE = "NYSE"
ON_THE_OPEN = frozenset((OrderType.MOO, OrderType.LOO))
ON_THE_CLOSE = frozenset((OrderType.MOC, OrderType.LOC, OrderType.CO))
_CONTINUOUS = frozenset((None, OrderType.G))


class Session(StrEnum):
    OPEN = "open"
    PRE_OPEN = "pre-open"
    HALTED = "halted"
    PAUSED = "paused"
    SUSPENDED = "suspended"
    CLOSED = "closed"

    @property
    def words(self) -> str:
        irregular = {Session.PRE_OPEN: "not yet open", Session.SUSPENDED: "open, with automatic execution suspended"}
        return irregular.get(self, self.value)

    @property
    def awaits_opening(self) -> bool:
        return self in (Session.PRE_OPEN, Session.HALTED, Session.PAUSED)


class Tick(StrEnum):
    """Which way the price last changed. A sale at an unchanged price keeps the tick before it."""

    PLUS = "plus"
    MINUS = "minus"


class Entry(Struct, frozen=True):
    order: Order
    left: int
    shown: int


@dataclass(slots=True)
class Post:
    stock: Series  # its name and its away quotes; the options book in it stays empty
    session: Session = Session.OPEN
    last_sale: int | None = None
    last_tick: Tick = Tick.PLUS
    offsets_only: bool = False  # the rival reading: interest at an auction's price trades only against the imbalance
    entries: dict[str, Entry] = field(default_factory=dict)  # earliest first

    def copy(self) -> "Post":
        return replace(self, stock=self.stock.copy(), entries=dict(self.entries))

    def add(self, order: Order, left: int) -> None:
        """Keep an order, behind all the others."""
        self.entries.pop(order.id, None)
        self.entries[order.id] = Entry(order, left, left if order.display is None else min(left, order.display))

    def fill(self, order_id: str, size: int) -> None:
        """Take shares from an order, displayed ones first."""
        entry = self.entries[order_id]
        if size < entry.left:
            self.entries[order_id] = Entry(entry.order, entry.left - size, max(entry.shown - size, 0))
        else:
            del self.entries[order_id]

    def refresh(self) -> None:
        """Display more of each reserve order whose displayed size is used up. It takes a new time."""
        for entry in [entry for entry in self.entries.values() if entry.order.display and not entry.shown]:
            self.add(entry.order, entry.left)

    def sold(self, price: int) -> None:
        if self.last_sale not in (None, price):
            self.last_tick = Tick.PLUS if price > (self.last_sale or 0) else Tick.MINUS
        self.last_sale = price

    def tick_bound(self, order: Order) -> int | None:
        """The worst price that an order's tick restriction allows, if it has one."""
        if not order.tick_sensitive or self.last_sale is None:
            return None
        if order.side is Side.BUY:
            return self.last_sale - (self.last_tick is Tick.PLUS)
        return self.last_sale + (self.last_tick is Tick.MINUS)

    def limit(self, order: Order) -> int | None:
        """The tighter of an order's own limit and its tick's."""
        return best(order.side.other, order.price, self.tick_bound(order)) if order.tick_sensitive else order.price

    def book(self, side: Side) -> list[tuple[int, Entry]]:
        """What an arriving order can trade with on a side, earliest first, each with its price."""
        return [
            (price, entry)
            for entry in self.entries.values()
            if entry.order.side is side
            and entry.order.type in _CONTINUOUS
            and (price := self.limit(entry.order)) is not None
        ]

    def top(self, side: Side) -> Top | None:
        """The NYSE's own bid or offer. There is none unless the stock is open."""
        shown = [(price, entry.shown) for price, entry in self.book(side) if entry.shown]
        first = best(side, *(price for price, _ in shown))
        if first is None or self.session not in (Session.OPEN, Session.SUSPENDED):
            return None
        return Top(NYSE, first, sum(size for price, size in shown if price == first))

    def national(self, side: Side) -> Top | None:
        """The best price of all markets, the largest first."""
        tops = filter(None, (self.top(side), *self.stock.firm_away(side)))
        return min(tops, key=lambda top: (side.rank(top.price), -top.size), default=None)
