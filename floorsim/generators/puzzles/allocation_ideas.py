"""Ideas for "who gets what?". Shares come out whole, unless spare contracts are the point."""

from math import ceil

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.electronic import rules
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind

_DEALERS = (Account.MARKET_MAKER, Account.MARKET_MAKER, Account.FIRM, Account.BROKER_DEALER)


def _customers(s: SituationBuilder, least: int = 0, most: int = 2) -> int:
    """Rest some Customers' orders. Returns their total size."""
    return sum(s.rest(Account.CUSTOMER, s.lots(5, 30)).size for _ in range(s.dice.between(least, most)))


def _dealers(s: SituationBuilder, tick: int = 0, most: int = 3) -> int:
    """Rest two or more non-Customers of different sizes. Returns a tenth of their total, which they share exactly."""
    tens = s.dice.shuffled(range(1, 10))[: s.dice.between(2, most)]
    return sum(s.rest(s.dice.pick(_DEALERS), 10 * each, tick).size for each in tens) // 10


def _guaranteed_quote(s: SituationBuilder, account: Account, tenth: int) -> tuple[Order, int]:
    """Rest a quote whose 40% beats its pro rata share. Returns it, and a balance whose other 60% divides exactly."""
    balance = 5 * s.dice.between(1, 2) * tenth
    return s.rest(account, s.lots(ceil(2 * balance / 25) * 5, 6 * tenth // 5 * 5 + 5)), balance


def _send(s: SituationBuilder, size: int, tick: int | None = 0, directed: str | None = None) -> None:
    """Complete the market on the order's own side, shuffle the book, and send the order."""
    s.rest(Account.MARKET_MAKER, s.lots(20, 80, 10), -s.dice.between(2, 4), ours=True)
    s.shuffle_book()
    s.send(size, tick, directed=directed)


def customers_first(s: SituationBuilder) -> None:
    s.rest(s.dice.pick(_DEALERS), s.lots(30, 100, 10))
    _send(s, _customers(s, 3, 3) - s.dice.between(1, 12))


def pro_rata(s: SituationBuilder) -> None:
    _send(s, _customers(s) + _dealers(s) * s.dice.between(2, 8))


def specialist(s: SituationBuilder) -> None:
    _send(s, _customers(s, 1) + _guaranteed_quote(s, Account.SPECIALIST, _dealers(s))[1])


def five_or_fewer(s: SituationBuilder) -> None:
    _dealers(s)
    s.rest(Account.SPECIALIST, s.lots(5, 30))
    if s.dice.chance():
        s.rest(Account.CUSTOMER, s.dice.between(1, 2))
    _send(s, s.dice.between(3, 5))


def large_specialist(s: SituationBuilder) -> None:
    tenth = _dealers(s)
    own_tenth = s.rest(Account.SPECIALIST, 10 * (tenth + s.dice.between(0, 4))).size // 10
    _send(s, _customers(s) + (tenth + own_tenth) * 5)


def directed(s: SituationBuilder) -> None:
    tenth = _dealers(s, most=2) + s.rest(Account.SPECIALIST, s.lots(20, 60, 10)).size // 10
    maker, balance = _guaranteed_quote(s, Account.MARKET_MAKER, tenth)
    _send(s, _customers(s, most=1) + balance, directed=maker.id)


def spare_contracts(s: SituationBuilder) -> None:
    tenth = _dealers(s, most=4)
    _send(s, _customers(s, most=1) + tenth * s.dice.between(1, 4) + s.dice.between(1, tenth - 1))


def reserve(s: SituationBuilder) -> None:
    shown = s.lots(10, 20)
    hidden = s.rest(s.dice.pick((Account.CUSTOMER, Account.FIRM)), s.lots(60, 120, 10), display=shown).size - shown
    displayed = shown + 10 * _dealers(s, most=2) + _customers(s, most=1)
    _send(s, displayed + s.lots(5, hidden - 5))


def second_price(s: SituationBuilder) -> None:
    first = _customers(s, most=1) + s.rest(Account.MARKET_MAKER, s.lots(10, 40, 10)).size
    tenth = _dealers(s, 1, most=2) + s.rest(Account.SPECIALIST, s.lots(20, 40, 10), 1).size // 10
    _send(s, first + tenth * 5, 1)


def better_price_away(s: SituationBuilder) -> None:
    first = _customers(s, 1, 1) + s.add_away(0, s.lots(10, 40)).size(s.side.other)
    s.add_away(1, s.lots(10, 40))
    if s.dice.chance(40):
        s.add_away(0, s.lots(10, 40), firm=False)
    _send(s, first + _dealers(s, 1, most=2) * s.dice.between(2, 8), s.dice.pick((1, None)))


def specialist_pool(s: SituationBuilder) -> None:
    tenth = _dealers(s, most=2) + s.rest(Account.MARKET_MAKER, s.lots(100, 200, 50)).size // 10
    s.fields["weight"] = s.dice.between(2, 3)
    s.rest(Account.SPECIALIST, s.lots(30, 60, 10))
    for _ in range(s.dice.between(1, 2)):
        s.rest(Account.E_SPECIALIST, s.lots(20, 50, 10))
    _send(s, _customers(s, most=1) + 5 * tenth)


def rotation(s: SituationBuilder) -> None:
    pool = [s.rest(account, s.lots(10, 40)).id for account in (Account.SPECIALIST, *[Account.E_SPECIALIST] * 2)]
    s.fields["rotation"] = tuple(s.dice.shuffled(pool))
    _dealers(s, most=2)
    _send(s, s.dice.between(2, 5))


def directed_elsewhere(s: SituationBuilder) -> None:
    maker = s.rest(Account.MARKET_MAKER, s.lots(40, 100, 10), 1)
    size = _customers(s, most=1) + _guaranteed_quote(s, Account.SPECIALIST, _dealers(s, most=2))[1]
    _send(s, size, 1, directed=maker.id)


def all_or_none(s: SituationBuilder) -> None:
    large, small = s.lots(60, 90, 10), s.lots(15, 30)
    displayed = _customers(s, 1, 1) + s.rest(Account.MARKET_MAKER, s.lots(10, 40, 10)).size
    for size in (large, small):
        s.rest(Account.CUSTOMER, size, type=OrderType.AON)
    _send(s, displayed + small + s.lots(5, 25))


def tracking(s: SituationBuilder) -> None:
    here, balance = _customers(s, 1, 2), s.lots(10, 40)
    s.add_away(0, s.lots(20, 60, 10))
    s.rest(Account.FIRM, balance + s.lots(0, 30), type=OrderType.TRACKING)
    s.rest(Account.MARKET_MAKER, s.lots(30, 80, 10), 1)
    _send(s, here + balance, 1)


def changed_quote(s: SituationBuilder) -> None:
    size = s.lots(20, 60, 10)
    first = s.rest(Account.MARKET_MAKER, size + 10)
    for _ in range(2):
        s.rest(Account.MARKET_MAKER, size)
    s.then(c.Submit(structs.replace(first, size=size)))
    s.send(3 * s.dice.between(3, 15) + s.dice.between(1, 2))


def locked_quote(s: SituationBuilder) -> None:
    size = _customers(s, 1) + _dealers(s) * s.dice.between(2, 8)
    s.shuffle_book()
    s.send(size, s.dice.between(0, 1), s.next_id(Account.MARKET_MAKER), account=Account.MARKET_MAKER)


IDEAS = tuple(
    PuzzleIdea(PuzzleKind.ALLOCATION, level, write, rule)
    for level, write, rule in (
        (1, customers_first, rules.CUSTOMERS),
        (1, pro_rata, rules.PRO_RATA),
        (1, specialist, rules.SPECIALIST),
        (1, five_or_fewer, rules.SMALL_ORDER),
        (2, large_specialist, rules.SPECIALIST),
        (2, directed, rules.DIRECTED),
        (2, spare_contracts, rules.PRO_RATA),
        (2, reserve, rules.WORKING),
        (2, second_price, rules.SPECIALIST),
        (2, better_price_away, rules.ROUTING),
        (2, locked_quote, rules.PRO_RATA),
        (3, specialist_pool, rules.POOL),
        (3, rotation, rules.SMALL_ORDER),
        (3, directed_elsewhere, rules.SPECIALIST),
        (3, all_or_none, rules.WORKING),
        (3, tracking, rules.TRACKING),
        (3, changed_quote, rules.REQUOTE),
    )
)
