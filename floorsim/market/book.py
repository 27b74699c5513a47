"""The Consolidated Book of one series."""

from collections.abc import Iterator

from msgspec import Struct
from sortedcontainers import SortedDict

from floorsim.market.orders import Order, OrderType, Side


class Resting(Struct, frozen=True):
    """An order in the book, with what is left of it and how much of that is displayed."""

    order: Order
    price: int
    left: int
    shown: int

    @property
    def hidden(self) -> int:
        return self.left - self.shown


class Book:
    """Each side's price levels, best first; each level holds its orders by id, earliest first."""

    def __init__(self) -> None:
        self._levels: dict[Side, SortedDict[int, dict[str, Resting]]] = {side: SortedDict() for side in Side}
        self._by_id: dict[str, Resting] = {}

    def __iter__(self) -> Iterator[Resting]:
        for side in Side:
            for level in self._levels[side].values():
                yield from level.values()

    def get(self, order_id: str) -> Resting | None:
        return self._by_id.get(order_id)

    def add(self, order: Order, price: int, left: int) -> None:
        """Rest an order behind everything at its price."""
        undisplayed = order.type in (OrderType.AON, OrderType.TRACKING)
        self._put(Resting(order, price, left, 0 if undisplayed else min(left, order.display or left)))

    def remove(self, order_id: str) -> Resting:
        entry = self._by_id.pop(order_id)
        levels, key = self._levels[entry.order.side], entry.order.side.rank(entry.price)
        del levels[key][order_id]
        if not levels[key]:
            del levels[key]
        return entry

    def fill(self, order_id: str, size: int) -> None:
        """Take contracts from an order, displayed ones first. It keeps its place."""
        entry = self._by_id[order_id]
        if size == entry.left:
            self.remove(order_id)
        else:
            self._put(Resting(entry.order, entry.price, entry.left - size, max(entry.shown - size, 0)))

    def refresh(self, order_id: str) -> None:
        """Display more of a reserve order whose displayed size is used up. It takes a new time."""
        entry = self._by_id.get(order_id)
        if entry and entry.order.display and not entry.shown:
            self.remove(order_id)
            self.add(entry.order, entry.price, entry.left)

    def prices(self, side: Side) -> Iterator[int]:
        """Every price with an order, displayed or not, best first."""
        return (abs(key) for key in self._levels[side])

    def at(self, side: Side, price: int) -> list[Resting]:
        return list(self._levels[side].get(side.rank(price), {}).values())

    def displayed(self, side: Side, price: int) -> list[Resting]:
        """What is displayed at a price, in priority order: Customers by time, then the rest."""
        shown = (entry for entry in self.at(side, price) if entry.shown)
        return sorted(shown, key=lambda entry: not entry.order.is_customer)

    def customers(self, side: Side, price: int) -> list[Resting]:
        return [entry for entry in self.at(side, price) if entry.shown and entry.order.is_customer]

    def best(self, side: Side) -> int | None:
        """The best displayed price."""
        for key, level in self._levels[side].items():
            if any(entry.shown for entry in level.values()):
                return abs(key)
        return None

    def copy(self, *, hidden: bool = True) -> "Book":
        """An independent book; without `hidden`, only what a trader can see of this one."""
        book = Book()
        for entry in self:
            if hidden or not entry.hidden:
                book._put(entry)
            elif entry.shown:
                book._put(Resting(entry.order, entry.price, entry.shown, entry.shown))
        return book

    def _put(self, entry: Resting) -> None:
        side = entry.order.side
        self._levels[side].setdefault(side.rank(entry.price), {})[entry.order.id] = entry
        self._by_id[entry.order.id] = entry


def shown_size(entries: list[Resting]) -> int:
    return sum(entry.shown for entry in entries)
