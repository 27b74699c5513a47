"""Known misconceptions at the equities desk."""

from collections.abc import Callable

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.equities import rules
from floorsim.engine.rules import Rule
from floorsim.market.orders import Account, AwayQuote, Order, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.tasks.puzzle import changes
from floorsim.tasks.puzzle.changes import Change, Misconception
from floorsim.tasks.puzzle.puzzle import Puzzle


def _of_type(*kinds: OrderType | None) -> Callable[[Order], bool]:
    """A test for the orders of these types, other than the DMM's."""
    return lambda order: order.type in kinds and order.account is not Account.DMM


def _is_dmm(order: Order) -> bool:
    return order.account is Account.DMM


def _at_the_price(chosen: Callable[[Order], bool], **terms: object) -> Change:
    """A change that moves the chosen orders from a better price to the auction's price."""

    def change(puzzle: Puzzle) -> Puzzle:
        price = getattr(puzzle.commands[-1], "price", None)
        if price is None:
            return puzzle
        return changes.orders(lambda x: chosen(x) and x.side.within(price, x.price), price=price, **terms)(puzzle)

    return change


def _displayed_only(puzzle: Puzzle) -> Puzzle:
    """The puzzle without its hidden shares."""
    book = (structs.replace(x, size=min(x.size, x.display or x.size)) for x in puzzle.floor.book if x.display != 0)
    return changes.floor(book=tuple(book))(puzzle)


def _counting_away(puzzle: Puzzle) -> Puzzle:
    """The puzzle as if shares at other markets counted toward the order's minimum."""
    order = puzzle.arrival
    if not (order and order.minimum):
        return puzzle
    tops = puzzle.floor.post().stock.firm_away(order.side.other)
    away = sum(top.size for top in tops if order.side.within(top.price, order.price))
    return changes.orders(lambda x: x.id == order.id, minimum=max(order.minimum - away, 1))(puzzle)


def _as_if_trading(puzzle: Puzzle) -> Puzzle:
    """The puzzle as if the stock were open and never halted."""
    steps = tuple(step for step in puzzle.floor.steps if not isinstance(step.command, c.Halt | c.Pause | c.Suspend))
    return changes.floor(phase="open", steps=steps)(puzzle) if puzzle.arrival and puzzle.arrival.minimum else puzzle


def _wrong_type(rule: Rule, why: str, chosen: Callable[[Order], object], **terms: object) -> Misconception:
    """The misconception of entering the client's order as another type."""
    return Misconception(
        rule, why, lambda puzzle: changes.orders(lambda x: x.id == puzzle.subject and chosen(x), **terms)(puzzle)
    )


def _as_plain(rule: Rule, why: str, *kinds: OrderType) -> Misconception:
    """The misconception that orders of these types behave as plain ones."""
    return Misconception(rule, why, changes.orders(_of_type(*kinds), type=None))


_AUCTION = (
    Misconception(
        rules.G_ORDER,
        "That makes a better-priced G order yield, but it yields only at the auction's price.",
        _at_the_price(_of_type(OrderType.G)),
    ),
    _as_plain(rules.G_ORDER, "That ranks a G order as a plain limit order.", OrderType.G),
    Misconception(rules.TICK, "That overlooks the tick restriction.", changes.orders(tick_sensitive=False)),
)
_OPENING = (
    *_AUCTION,
    Misconception(
        rules.OPENING_OFFSET,
        "That ranks the DMM with everyone else, but at an opening the DMM comes last.",
        changes.orders(_is_dmm, account=Account.CUSTOMER),
    ),
    _as_plain(
        rules.MARKET_INTEREST,
        "That ranks manual Floor broker interest by its price, but it must fill.",
        OrderType.MANUAL,
    ),
    _as_plain(rules.ON_THE_OPEN, "That lets MOO and LOO orders outlive the opening.", OrderType.MOO, OrderType.LOO),
    _as_plain(rules.ON_THE_CLOSE, "That brings an order for the close into the opening.", OrderType.MOC, OrderType.LOC),
    _as_plain(rules.IOC, "That leaves an IOC working after the opening trade.", OrderType.IOC),
    Misconception(
        rules.ODD_LOTS,
        "That cancels the odd-lot market order too, but only a MOO order is cancelled.",
        changes.orders(lambda order: _of_type(None)(order) and order.price is None, type=OrderType.MOO),
    ),
)
_CLOSE = (
    *_AUCTION,
    Misconception(
        rules.DMM_AT_CLOSE,
        "That goes by the DMM's own price, but the DMM always ranks as if at the closing price.",
        changes.orders(_is_dmm, account=Account.CUSTOMER),
    ),
    Misconception(
        rules.DMM_AT_CLOSE,
        "That puts the DMM last, as at an opening. At the close the DMM offsets first.",
        changes.orders(_is_dmm, type=OrderType.CO),
    ),
    Misconception(
        rules.OFFSET_ONLY,
        "That ranks a Closing Offset order as an LOC, but it always comes last.",
        changes.orders(_of_type(OrderType.CO), type=OrderType.LOC),
    ),
    _as_plain(
        rules.CLOSING_OFFSET, "That ranks LOC orders with the limit orders, but they come after them.", OrderType.LOC
    ),
    _as_plain(
        rules.MUST_EXECUTE,
        "That ranks manual Floor broker interest by its price, but it must execute.",
        OrderType.MANUAL,
    ),
)
_IMMEDIATE = (
    Misconception(
        rules.MINIMUM, "That counts only displayed shares, but hidden ones meet the minimum too.", _displayed_only
    ),
    Misconception(rules.MINIMUM, "That counts shares at other markets toward the minimum.", _counting_away),
    Misconception(rules.NOT_TRADING, "That overlooks that the stock is not trading.", _as_if_trading),
    Misconception(rules.MINIMUM, "That is what an IOC with no minimum would do.", changes.orders(minimum=None)),
    Misconception(
        rules.ROUTING,
        "That ignores the better price away. Unlike an Amex options IOC, this one routes.",
        changes.away(lambda quote: AwayQuote(quote.id)),
    ),
    Misconception(
        rules.ROUTING,
        "That routes to a quote that is not firm, and so not protected.",
        changes.away(lambda quote: structs.replace(quote, firm=True)),
    ),
    Misconception(rules.NO_ROUTING, "That routes an order that may not route.", changes.orders(iso=False, route=True)),
    Misconception(
        rules.IOC,
        "That rejects it as if it had a minimum, but a plain IOC may wait for the stock to trade.",
        changes.orders(_of_type(OrderType.IOC), minimum=1),
    ),
)
_ORDER_TYPE = (
    _wrong_type(
        rules.ON_THE_OPEN,
        "That order would go on after the opening.",
        _of_type(OrderType.MOO, OrderType.LOO),
        type=None,
    ),
    _wrong_type(
        rules.ON_THE_CLOSE,
        "That order would not wait for the close.",
        _of_type(OrderType.MOC, OrderType.LOC),
        type=None,
    ),
    _wrong_type(
        rules.ON_THE_OPEN,
        "A MOO order is cancelled if the stock opens on a quote.",
        lambda order: order.type is None and order.price is None,
        type=OrderType.MOO,
    ),
    _wrong_type(
        rules.ON_THE_OPEN,
        "What the opening leaves of an LOO order is cancelled.",
        lambda order: order.type is None and order.price,
        type=OrderType.LOO,
    ),
    _wrong_type(
        rules.OFFSET_ONLY,
        "An LOC would go ahead of others, and could add to an imbalance.",
        _of_type(OrderType.CO),
        type=OrderType.LOC,
    ),
    _wrong_type(
        rules.OFFSET_ONLY,
        "A Closing Offset order would wait behind everyone.",
        _of_type(OrderType.LOC),
        type=OrderType.CO,
    ),
    _wrong_type(
        rules.G_ORDER,
        "A member's own order, through its own broker, must yield as a G order.",
        _of_type(OrderType.G),
        type=None,
    ),
    _wrong_type(
        rules.MINIMUM, "A plain IOC would take any amount, however small.", _of_type(OrderType.IOC), minimum=None
    ),
    _wrong_type(
        rules.NO_ROUTING,
        "A plain IOC would be routed to the quotes that the client is taking himself.",
        _of_type(OrderType.IOC),
        iso=False,
    ),
    _wrong_type(
        rules.IOC,
        "A limit order would leave the rest in the book.",
        _of_type(OrderType.IOC),
        type=None,
        minimum=None,
        iso=False,
        route=True,
    ),
)


def of(puzzle: Puzzle) -> tuple[Misconception, ...]:
    """The misconceptions that might explain a wrong answer to an equities puzzle."""
    if puzzle.kind is PuzzleKind.NYSE_IOC:
        return _IMMEDIATE
    if puzzle.kind is PuzzleKind.NYSE_ORDER_TYPE:
        return _ORDER_TYPE
    return _CLOSE if isinstance(puzzle.commands[-1], c.Close) else _OPENING
