"""Ideas for OPRA, the opening, obvious errors and a maker's obligations."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.electronic import rules
from floorsim.engine.electronic.obligations import Maker
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, AwayQuote, Order, OrderType, Side
from floorsim.market.prices import Ticks
from floorsim.sim.situations.puzzle_kinds import MakerFigures, PuzzleKind
from floorsim.sim.situations.situation import Listing, Situation

_MAKER = Account.MARKET_MAKER


def _requote(s: SituationBuilder, quote: AwayQuote, size: int, tick: int = 0, **terms: bool) -> None:
    noun = s.side.other.noun
    s.then(c.QuoteAway(structs.replace(quote, **{noun: s.at(tick), f"{noun}_size": size}, **terms)))


def _two_markets(s: SituationBuilder) -> tuple[AwayQuote, AwayQuote, int]:
    size = s.lots(20, 60)
    return s.add_away(0, size, width=4), s.add_away(1, s.lots(20, 60), width=s.dice.pick((4, 6))), size


def better_price(s: SituationBuilder) -> None:
    first, second, size = _two_markets(s)
    _requote(s, second, s.dice.between(1, 9), -1, firm=s.dice.chance(60))
    _requote(s, first, size + s.lots(10, 30))


def ten_more(s: SituationBuilder) -> None:
    _, second, size = _two_markets(s)
    _requote(s, second, size + s.dice.pick((5, 9, 10, 15)))


def small_changes(s: SituationBuilder) -> None:
    first, _, size = _two_markets(s)
    sign = s.dice.pick((1, -1))
    for _ in range(s.dice.between(2, 3)):
        size += sign * s.dice.between(3, 6)
        _requote(s, first, size)


def actual_size(s: SituationBuilder) -> None:
    first, second, size = _two_markets(s)
    change = s.dice.pick((-8, -5, 5, 8))
    _requote(s, first, size + change)
    _requote(s, second, size + 10 + change // 2)


def incumbent_leaves(s: SituationBuilder) -> None:
    first, second, size = _two_markets(s)
    third = s.add_away(2, s.lots(20, 60), width=8)
    _requote(s, third, size - s.dice.between(5, 9))
    _requote(s, second, size - s.dice.between(0, 4))
    _requote(s, first, size, 1)


def inactive_series(s: SituationBuilder) -> None:
    s.fields["listing"] = Listing(s.dice.pick((14, 15, 30)), s.dice.pick((60, 200)))
    s.rest(_MAKER, s.lots(10, 50, 10), -1)
    first, _, size = _two_markets(s)
    _requote(s, first, size + s.lots(5, 15))


def _quote(s: SituationBuilder, owner: str, account: Account, bid: int, offer: int) -> None:
    for side, price in ((Side.BUY, bid), (Side.SELL, offer)):
        s.book.append(Order(f"{owner}-{side.noun}", side, s.lots(10, 40, 10), price, account, owner=owner))


def _pre_open(s: SituationBuilder, excess: int = 0, multiple: int = 1) -> tuple[int, int]:
    """Have the Specialist quote `multiple` legal widths and `excess` ticks wide. Returns the bid and the offer."""
    s.ticks = Ticks.STANDARD
    s.fields["phase"] = "pre-open"
    s.mpv, bid = s.dice.pick(((5, s.lots(60, 195)), (5, s.lots(180, 205)), (10, s.lots(320, 900, 10))))
    offer = s.ticks.up(bid + multiple * opening_auction.table_width(bid) + excess * s.mpv)
    _quote(s, "S", Account.SPECIALIST, bid, offer)
    return bid, offer


def _rest_customers(s: SituationBuilder, bid: int, offer: int, count: int) -> None:
    """Rest `count` Customers' orders inside a market: two that meet at one price, and the others near it."""
    prices = s.ticks.between(bid + 1, offer - 1)
    pivot = s.dice.between(0, len(prices) - 1)
    near = prices[max(pivot - 2, 0) : pivot + 3]
    orders = [
        (s.side if n % 2 else s.side.other, prices[pivot] if n < 2 else s.dice.pick((None, *near, *near)))
        for n in range(count)
    ]
    for side, price in s.dice.shuffled(orders):
        s.book.append(Order(s.next_id(Account.CUSTOMER), side, s.lots(10, 60), price))


def legal_width(s: SituationBuilder) -> None:
    _rest_customers(s, *_pre_open(s, s.dice.pick((0, 0, 1))), 2)
    s.then(c.Open())


def single_price(s: SituationBuilder) -> None:
    _rest_customers(s, *_pre_open(s), s.dice.between(4, 5))
    s.then(c.Open())


def long_dated(s: SituationBuilder) -> None:
    s.fields |= {"months": s.dice.pick((9, 10, 12, 13)), "class_": s.dice.pick(("equity", "index"))}
    _rest_customers(s, *_pre_open(s, 0, 2), 3)
    s.then(c.Open())


def away_band(s: SituationBuilder) -> None:
    bid, offer = _pre_open(s, 2)
    s.away.append(AwayQuote("ISE", bid + 2 * s.mpv, 20, s.ticks.down(offer - 2 * s.mpv), 20))
    _rest_customers(s, bid, offer, 4)
    s.then(c.Open())


def crossed_makers(s: SituationBuilder) -> None:
    """The Specialist is too wide. A second maker crosses that quote and is too wide too, or is legal and inside it."""
    bid, offer = _pre_open(s, 3)
    if s.dice.chance(60):
        maker_bid = s.ticks.up(offer + s.mpv * s.dice.between(1, 2))
        maker_offer = s.ticks.up(maker_bid + opening_auction.table_width(maker_bid) + s.mpv * s.dice.between(1, 3))
    else:
        maker_bid = s.ticks.up(bid + s.mpv)
        maker_offer = s.ticks.down(min(maker_bid + opening_auction.table_width(maker_bid), offer - s.mpv))
        bid, offer = maker_bid, maker_offer
    _quote(s, "M1", _MAKER, maker_bid, maker_offer)
    _rest_customers(s, bid, offer, 3)
    s.then(c.Open())


def contingencies(s: SituationBuilder) -> None:
    bid, offer = _pre_open(s)
    _rest_customers(s, bid, offer, 3)
    price = offer if s.side is Side.BUY else bid
    s.book.append(Order("A", s.side, s.lots(20, 60), price, type=OrderType.AON))
    s.book.append(Order("R", s.side.other, s.lots(50, 90, 10), s.ticks.down((bid + offer) // 2), display=10))
    s.then(c.Open())


def desk_override(s: SituationBuilder) -> None:
    bid, offer = _pre_open(s, 3)
    _rest_customers(s, bid, offer, 3)
    s.then(c.Open())
    s.then(c.Override(offer - bid + s.mpv * s.dice.pick((-1, 0, 2))))


def late_open(s: SituationBuilder) -> None:
    _rest_customers(s, *_pre_open(s), 3)
    s.then(c.LateOpen(s.dice.pick((3, 6, 10)), s.dice.between(1, 3)))


def reopening(s: SituationBuilder) -> None:
    bid, offer = _pre_open(s)
    s.fields["phase"] = "open"
    quotes = len(s.book)
    _rest_customers(s, bid, offer, 3)
    s.then(c.Halt())
    for order in s.book[quotes:]:
        s.then(c.Submit(order))
    del s.book[quotes:]
    s.then(c.Open())


def _claim(s: SituationBuilder, beyond: tuple[int, ...] = (0, 1, 4), **terms: object) -> None:
    """Claim an error of some ticks `beyond` the minimum. The most liquid market is a tick or two behind the best."""
    s.ticks, s.mpv = Ticks.STANDARD, 10
    s.base = s.dice.pick((s.lots(120, 280, 10), s.lots(180, 320, 10), s.lots(320, 1200, 10), s.lots(1800, 2600, 100)))
    s.add_away(-s.dice.between(1, 2), s.lots(10, 40), width=2)
    s.add_away(0, s.lots(50, 200, 50), width=4, most_liquid=True)
    s.away = s.dice.shuffled(s.away)
    gap = opening_auction.table_width(s.base) + 10 * s.dice.pick(beyond)
    price = s.ticks.up(s.base + gap) if s.side is Side.BUY else s.ticks.down(s.base - gap)
    by, against = (s.dice.pick((_MAKER, _MAKER, Account.SPECIALIST, Account.CUSTOMER, Account.FIRM)) for _ in range(2))
    if by is against is Account.SPECIALIST:
        against = _MAKER
    s.then(structs.replace(c.Review(s.side, price, by, against, s.dice.between(1, 4)), **terms))


def threshold(s: SituationBuilder) -> None:
    _claim(s, (-1, 0, 0, 2))


def most_liquid(s: SituationBuilder) -> None:
    _claim(s, (-1,))


def deadline(s: SituationBuilder) -> None:
    _claim(s, minutes=s.dice.pick((5, 6, 12, 20, 21, 25)))


def adjustment(s: SituationBuilder) -> None:
    _claim(s, by=_MAKER, against=s.dice.pick((_MAKER, Account.SPECIALIST)))


def opening_error(s: SituationBuilder) -> None:
    _claim(s, by=s.dice.pick((Account.CUSTOMER, Account.FIRM)), minutes=s.dice.pick((45, 180, 400, 430)), opening=True)


def agreement(s: SituationBuilder) -> None:
    _claim(s)
    claim = s.steps.pop().command
    s.then(structs.replace(claim, agreed=c.Agreement(s.dice.pick((8, 15, 25, 35)), s.at(1))))


def appeal(s: SituationBuilder) -> None:
    _claim(s, (-1, 0, 2), appeal=s.dice.pick(list(c.Appeal)))


def _maker_figures(s: SituationBuilder, maker: Maker, outage: int = 0) -> dict[str, object]:
    dice, hours = s.dice, s.dice.pick((120, 130, 140))
    due = hours * maker.percent // 100
    quoted = tuple(min(due + dice.pick((-12, -6, 0, 0, 4, 8, 12)), hours) for _ in range(3))
    total = dice.between(20, 90) * 1000
    inside = total * dice.pick((70, 74, 75, 75, 80)) // 100
    issues = dice.pick((100, 250, 750)) + dice.pick((-20, 0, 1, 60))
    figures = MakerFigures(maker, hours + outage, quoted, inside, total - inside, issues, outage)
    return {"floor": Situation(), "duty": figures}


def market_maker(s: SituationBuilder) -> dict[str, object]:
    return _maker_figures(s, Maker.MARKET_MAKER)


def all_issues_together(s: SituationBuilder) -> dict[str, object]:
    return _maker_figures(s, s.dice.pick((Maker.SPECIALIST, Maker.DIRECTED)))


def exchange_outage(s: SituationBuilder) -> dict[str, object]:
    return _maker_figures(s, Maker.SPECIALIST, s.dice.pick((5, 10)))


IDEAS = (
    PuzzleIdea(PuzzleKind.OPRA, 1, better_price, trap=False),
    PuzzleIdea(PuzzleKind.OPRA, 1, ten_more, trap=False),
    PuzzleIdea(PuzzleKind.OPRA, 2, small_changes),
    PuzzleIdea(PuzzleKind.OPRA, 2, incumbent_leaves, trap=False),
    PuzzleIdea(PuzzleKind.OPRA, 3, actual_size, trap=False),
    PuzzleIdea(PuzzleKind.OPRA, 3, inactive_series, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 1, legal_width, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 1, single_price, rules.AUCTION_SHARES, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 2, long_dated),
    PuzzleIdea(PuzzleKind.OPENING, 2, away_band, rules.AUCTION_SHARES),
    PuzzleIdea(PuzzleKind.OPENING, 2, reopening, rules.AUCTION_SHARES, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 3, contingencies, rules.AUCTION_SHARES),
    PuzzleIdea(PuzzleKind.OPENING, 3, crossed_makers, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 3, desk_override, trap=False),
    PuzzleIdea(PuzzleKind.OPENING, 3, late_open, trap=False),
    PuzzleIdea(PuzzleKind.ERROR, 1, threshold),
    PuzzleIdea(PuzzleKind.ERROR, 1, adjustment),
    PuzzleIdea(PuzzleKind.ERROR, 2, most_liquid),
    PuzzleIdea(PuzzleKind.ERROR, 2, deadline),
    PuzzleIdea(PuzzleKind.ERROR, 3, opening_error),
    PuzzleIdea(PuzzleKind.ERROR, 3, agreement),
    PuzzleIdea(PuzzleKind.ERROR, 3, appeal, trap=False),
    PuzzleIdea(PuzzleKind.OBLIGATIONS, 1, market_maker, trap=False),
    PuzzleIdea(PuzzleKind.OBLIGATIONS, 2, all_issues_together, trap=False),
    PuzzleIdea(PuzzleKind.OBLIGATIONS, 3, exchange_outage),
)
