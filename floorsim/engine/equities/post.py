"""One stock at its post: every live order by time, the other markets' quotes, and the last sale."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum

from msgspec import Struct

from floorsim.market.orders import Account, Order, OrderType, Side, best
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


class PriceTick(StrEnum):
    """Which way the price last changed. A sale at an unchanged price keeps the tick before it."""

    PLUS = "plus"
    MINUS = "minus"


class PostedOrder(Struct, frozen=True):
    """A live order: `left` shares of it remain, and `shown` of those are displayed."""

    order: Order
    left: int
    shown: int


# An order's sort key: by price, then G orders last, then hidden ones last, then by time. It ends with the order's id.
Turn = tuple[int, bool, bool, int, str]


@dataclass(slots=True)
class Post:
    """One stock's market. Change `entries` only through `keep` and `remove`, which keep the queues in step."""

    stock: Series  # its name and its away quotes; the options book in it stays empty
    session: Session = Session.OPEN
    last_sale: int | None = None
    last_tick: PriceTick = PriceTick.PLUS
    offsets_only: bool = False  # the rival reading: interest at an auction's price trades only against the imbalance
    entries: dict[str, PostedOrder] = field(default_factory=dict)  # earliest first
    _now: int = 0
    _times: dict[str, int] = field(default_factory=dict)
    # Limit orders in their turn, by side and by whether they are the DMM's, who does not trade with himself.
    _queues: dict[tuple[Side, bool], list[Turn]] = field(
        default_factory=lambda: {(side, dmm): [] for side in Side for dmm in (False, True)}
    )
    _floating: set[str] = field(default_factory=set)  # tick-sensitive, so their prices move with the last sale
    _spent: set[str] = field(default_factory=set)  # reserve orders with nothing displayed

    def copy(self) -> "Post":
        return replace(
            self,
            stock=self.stock.copy(),
            entries=dict(self.entries),
            _times=dict(self._times),
            _queues={key: list(queue) for key, queue in self._queues.items()},
            _floating=set(self._floating),
            _spent=set(self._spent),
        )

    def keep(self, entry: PostedOrder) -> None:
        """Store an entry. An order that is already here keeps its place, and a new one goes behind all the others."""
        order = entry.order
        if order.id in self.entries:
            self._dequeue(self.entries[order.id])
        else:
            self._now += 1
            self._times[order.id] = self._now
        self.entries[order.id] = entry
        if order.display and not entry.shown:
            self._spent.add(order.id)
        if order.type in _CONTINUOUS and order.tick_sensitive:
            self._floating.add(order.id)
        elif order.type in _CONTINUOUS and order.price is not None:
            insort(self._queues[order.side, order.account is Account.DMM], self.turn(order.price, entry))

    def remove(self, order_id: str) -> PostedOrder:
        self._dequeue(self.entries[order_id])
        del self._times[order_id]
        return self.entries.pop(order_id)

    def _dequeue(self, entry: PostedOrder) -> None:
        order = entry.order
        self._spent.discard(order.id)
        self._floating.discard(order.id)
        if order.type in _CONTINUOUS and order.price is not None and not order.tick_sensitive:
            queue = self._queues[order.side, order.account is Account.DMM]
            del queue[bisect_left(queue, self.turn(order.price, entry))]

    def time(self, entry: PostedOrder) -> int:
        return self._times[entry.order.id]

    def turn(self, price: int, entry: PostedOrder) -> Turn:
        order = entry.order
        return order.side.rank(price), order.type is OrderType.G, not entry.shown, self._times[order.id], order.id

    def floating(self, side: Side) -> Iterator[tuple[int, PostedOrder]]:
        """A side's tick-sensitive orders, in no order, each with its price."""
        for name in self._floating:
            entry = self.entries[name]
            if entry.order.side is side and (price := self.limit(entry.order)) is not None:
                yield price, entry

    def leaders(self, side: Side) -> Iterator[tuple[int, PostedOrder]]:
        """The orders that could be first in line on a side, with their prices.

        They are the first of the DMM's, the first of everyone else's, and every tick-sensitive order.
        """
        yield from self.floating(side)
        for dmm in (False, True):
            if queue := self._queues[side, dmm]:
                rank, _, _, _, order_id = queue[0]
                yield abs(rank), self.entries[order_id]

    def add(self, order: Order, left: int) -> None:
        """Put an order behind all the others, even if it is already here."""
        if order.id in self.entries:
            self.remove(order.id)
        self.keep(PostedOrder(order, left, left if order.display is None else min(left, order.display)))

    def fill(self, order_id: str, size: int) -> None:
        """Take shares from an order, displayed ones first."""
        entry = self.entries[order_id]
        if size < entry.left:
            self.keep(PostedOrder(entry.order, entry.left - size, max(entry.shown - size, 0)))
        else:
            self.remove(order_id)

    def refresh(self) -> None:
        """Display more of each reserve order whose displayed size is used up. It takes a new time."""
        for entry in sorted((self.entries[name] for name in self._spent), key=self.time):
            self.add(entry.order, entry.left)

    def sold(self, price: int) -> None:
        """Record a sale at a price, and its tick."""
        if self.last_sale not in (None, price):
            self.last_tick = PriceTick.PLUS if price > (self.last_sale or 0) else PriceTick.MINUS
        self.last_sale = price

    def tick_bound(self, order: Order) -> int | None:
        """The worst price that an order's tick restriction allows, if it has one."""
        if not order.tick_sensitive or self.last_sale is None:
            return None
        if order.side is Side.BUY:
            return self.last_sale - 1 if self.last_tick is PriceTick.PLUS else self.last_sale
        return self.last_sale + 1 if self.last_tick is PriceTick.MINUS else self.last_sale

    def limit(self, order: Order) -> int | None:
        """The tighter of an order's own limit and its tick's."""
        return best(order.side.other, order.price, self.tick_bound(order)) if order.tick_sensitive else order.price

    def book(self, side: Side) -> list[tuple[int, PostedOrder]]:
        """What an arriving order can trade with on a side, earliest first, each with its price."""
        entries = (each for each in self.entries.values() if each.order.side is side and each.order.type in _CONTINUOUS)
        return [(price, entry) for entry in entries if (price := self.limit(entry.order)) is not None]

    def top(self, side: Side) -> Top | None:
        """The NYSE's own bid or offer. There is none unless the stock is open."""
        shown = [(price, entry.shown) for price, entry in self.book(side) if entry.shown]
        first = best(side, *(price for price, _ in shown))
        if first is None or self.session not in (Session.OPEN, Session.SUSPENDED):
            return None
        return Top(NYSE, first, sum(size for price, size in shown if price == first))

    def national(self, side: Side) -> Top | None:
        """The best bid or offer of all markets. Between equal prices, it is the largest."""
        tops = filter(None, (self.top(side), *self.stock.firm_away(side)))
        return min(tops, key=lambda top: (side.rank(top.price), -top.size), default=None)
