"""The Consolidated Book of one series."""

from collections import OrderedDict
from collections.abc import Iterator

from msgspec import Struct
from sortedcontainers import SortedDict

from floorsim.market.orders import CUSTOMER, SIDES, Order, OrderType, Side
from floorsim.market.prices import MAX_PRICE

NOWHERE = MAX_PRICE + 1  # ranks behind every price
_UNDISPLAYED = frozenset((OrderType.AON, OrderType.TRACKING))


class Resting(Struct, frozen=True, gc=False):
    """An order in the book, with what is left of it and how much of that is displayed."""

    order: Order
    price: int
    left: int
    shown: int

    @property
    def hidden(self) -> int:
        return self.left - self.shown


class Level:
    """The ids at one price, each queue earliest first. A reserve order is in `working` too."""

    __slots__ = ("customers", "dealers", "price", "rank", "shown", "working")

    def __init__(self, price: int, rank: int) -> None:
        self.price, self.rank, self.shown = price, rank, 0
        # A plain dict is slow to find its first key once many have been deleted from the front.
        self.customers: OrderedDict[str, None] = OrderedDict()
        self.dealers: dict[str, None] = {}
        self.working: dict[str, None] = {}

    def copy(self) -> "Level":
        twin = Level.__new__(Level)
        twin.price, twin.rank, twin.shown = self.price, self.rank, self.shown
        twin.customers, twin.dealers, twin.working = self.customers.copy(), self.dealers.copy(), self.working.copy()
        return twin


class Half:
    """The bids or the offers. A level's rank is its price times `sign`, so the best is the lowest."""

    __slots__ = ("first", "levels", "sign", "top")

    def __init__(self, side: Side) -> None:
        self.sign = side.rank(1)
        self.levels: SortedDict[int, Level] = SortedDict()
        self.first = NOWHERE  # the best rank, displayed or not
        self.top: Level | None = None  # the best level with anything displayed

    def survey(self) -> None:
        """Find the best level, and the best displayed one, again."""
        self.first, self.top = NOWHERE, None
        for rank in self.levels:
            if rank < self.first:
                self.first = rank
            if self.levels[rank].shown:
                self.top = self.levels[rank]
                return

    def after(self, rank: int) -> int:
        """The best rank that is worse than this one."""
        if self.first > rank:
            return self.first
        return next(self.levels.irange(rank + 1), NOWHERE)


class Book:
    __slots__ = ("against", "moved", "orders", "sides")

    def __init__(self) -> None:
        self.orders: dict[str, Resting] = {}  # earliest first
        self.sides = {side: Half(side) for side in SIDES}
        self.against = {side: self.sides[side.other] for side in SIDES}
        self.moved = False  # the best displayed price or size has changed since this was last cleared

    def __iter__(self) -> Iterator[Resting]:
        """Bids and then offers, in priority order."""
        for side in Side:
            for price in self.prices(side):
                yield from self.at(side, price)

    def add(self, order: Order, price: int, left: int) -> None:
        """Rest an order behind everything at its price."""
        if order.type is None and order.display is None:
            self._put(order, price, left, left)
        else:
            self._put(order, price, left, 0 if order.type in _UNDISPLAYED else min(left, order.display or left))

    def remove(self, order_id: str) -> Resting:
        entry = self.orders[order_id]
        self.shrink(entry, 0, 0)
        return entry

    def fill(self, entry: Resting, size: int) -> None:
        """Take contracts from an order, displayed ones first."""
        self.shrink(entry, entry.left - size, entry.shown - size if size < entry.shown else 0)

    def shrink(self, entry: Resting, left: int, shown: int) -> None:
        """Make an order smaller. It keeps its place."""
        order = entry.order
        half = self.sides[order.side]
        level = half.levels[half.sign * entry.price]
        if left:
            self.orders[order.id] = Resting(order, entry.price, left, shown)
        else:
            del self.orders[order.id]
        if shown == left and entry.shown < entry.left:
            del level.working[order.id]
        if entry.shown and not shown:
            del (level.customers if order.account is CUSTOMER else level.dealers)[order.id]
        level.shown -= entry.shown - shown
        if level is half.top:
            self.moved = True
        if not level.shown:
            if not level.working:
                del half.levels[level.rank]
            if level is half.top or level.rank == half.first:
                half.survey()

    def refresh(self, order_id: str) -> None:
        """Display more of a reserve order whose displayed size is used up. It takes a new time."""
        entry = self.orders.get(order_id)
        if entry and entry.order.display and not entry.shown:
            self.remove(order_id)
            self.add(entry.order, entry.price, entry.left)

    def prices(self, side: Side) -> Iterator[int]:
        """Every price with an order, displayed or not, best first."""
        return (abs(rank) for rank in self.sides[side].levels)

    def at(self, side: Side, price: int) -> list[Resting]:
        """Everything at a price, in priority order: displayed Customers, the other displayed, the undisplayed."""
        level = self.sides[side].levels.get(side.rank(price))
        return [self.orders[each] for each in {**level.customers, **level.dealers, **level.working}] if level else []

    def displayed(self, side: Side, price: int) -> list[Resting]:
        return [entry for entry in self.at(side, price) if entry.shown]

    def customers(self, side: Side, price: int) -> list[Resting]:
        """The displayed Customer orders at a price, earliest first."""
        half = self.sides[side]
        level = half.levels.get(half.sign * price)
        return [self.orders[each] for each in level.customers] if level else []

    def best(self, side: Side) -> int | None:
        """The best displayed price."""
        top = self.sides[side].top
        return top.price if top else None

    def copy(self, *, hidden: bool = True, mine: frozenset[str] = frozenset()) -> "Book":
        """An independent book; without `hidden`, only what is displayed, and the orders that are `mine`."""
        book = Book()
        book.orders = dict(self.orders)
        for side, half in self.sides.items():
            if half.levels:
                twin = book.sides[side]
                twin.levels.update({rank: level.copy() for rank, level in half.levels.items()})
                twin.first, twin.top = half.first, half.top and twin.levels[half.top.rank]
        levels = () if hidden else (level for half in self.sides.values() for level in half.levels.values())
        for entry in (self.orders[name] for level in levels for name in level.working if name not in mine):
            book.shrink(entry, entry.shown, entry.shown)
        book.moved = self.moved
        return book

    def _put(self, order: Order, price: int, left: int, shown: int) -> None:
        half = self.sides[order.side]
        rank = half.sign * price
        level = half.levels.get(rank)
        if level is None:
            level = half.levels[rank] = Level(price, rank)
            if rank < half.first:
                half.first = rank
        self.orders[order.id] = Resting(order, price, left, shown)
        if shown < left:
            level.working[order.id] = None
        if shown:
            (level.customers if order.account is CUSTOMER else level.dealers)[order.id] = None
            level.shown += shown
            if half.top is None or rank <= half.top.rank:
                half.top, self.moved = level, True


def shown_size(entries: list[Resting]) -> int:
    return sum(entry.shown for entry in entries)
