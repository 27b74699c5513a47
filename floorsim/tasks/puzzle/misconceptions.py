"""Known misconceptions. Each is the right answer to a slightly different puzzle, so the engine works it out."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.electronic import rules
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.rules import Rule
from floorsim.market.orders import Account, AwayQuote, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.sim.situations.situation import Listing
from floorsim.tasks.puzzle import equities_misconceptions, keys
from floorsim.tasks.puzzle.blanks import Answers
from floorsim.tasks.puzzle.changes import Change, Misconception, away, floor, orders, steps
from floorsim.tasks.puzzle.puzzle import Puzzle


def _with_claim(**changes: Any) -> Change:
    return lambda puzzle: steps(puzzle, lambda x: structs.replace(x, **changes) if isinstance(x, c.Review) else x)


def _only_the_best_away(puzzle: Puzzle) -> Puzzle:
    """The puzzle as if the away market with the best price were also the most liquid."""
    claim = puzzle.commands[-1]
    assert isinstance(claim, c.Review)
    start = puzzle.floor.floor()
    best = next((top.market for top in start.series[start.first].firm_away(claim.side.other)), None)
    return away(lambda quote: structs.replace(quote, most_liquid=quote.id == best))(puzzle)


def _with_fresh_quotes(puzzle: Puzzle) -> Puzzle:
    """The last quotes as if they had only just been posted, with no history of sizes shown."""
    last = keys.play(puzzle).floors[-1]
    return floor(away=tuple(last.series[last.first].away.values()), steps=())(puzzle)


def _with_duty(**changes: Any) -> Change:
    return lambda puzzle: structs.replace(puzzle, duty=puzzle.duty and structs.replace(puzzle.duty, **changes))


def _as_plain_limit(kind: OrderType, rule: Rule) -> Misconception:
    """The misconception that an order of this type behaves as a plain limit order."""
    why = f"That is what a plain limit order would do, but this one is {kind.label}."
    return Misconception(rule, why, orders(lambda order: order.type is kind, type=None))


_MAKER = Account.MARKET_MAKER
_CUSTOMER = Account.CUSTOMER
_NO_AWAY = Misconception(rules.ROUTING, "That ignores the better price away.", away(lambda quote: AwayQuote(quote.id)))
_ALL_FIRM = Misconception(
    rules.OPRA_PRICE, "That counts a quote that is not firm.", away(lambda q: structs.replace(q, firm=True))
)
_TYPE_IGNORED = (
    _as_plain_limit(OrderType.IOC, rules.IOC),
    _as_plain_limit(OrderType.FOK, rules.FOK),
    _as_plain_limit(OrderType.AON, rules.AON),
    _as_plain_limit(OrderType.NOW, rules.NOW),
    _as_plain_limit(OrderType.PNP, rules.PNP),
    _as_plain_limit(OrderType.TRACKING, rules.TRACKING),
    _as_plain_limit(OrderType.LOA, rules.ON_AUCTION),
)
_BY_KIND = {
    PuzzleKind.ALLOCATION: (
        Misconception(
            rules.PRO_RATA,
            "That is time priority for everyone, but only Customers fill by time.",
            orders(account=_CUSTOMER),
        ),
        Misconception(
            rules.SPECIALIST,
            "That leaves out the guarantee, and shares it all pro rata.",
            orders(lambda order: order.is_quote or order.directed, quote=False, directed=None),
        ),
        Misconception(
            rules.CUSTOMERS,
            "That puts Customers in the pro rata pool, but they fill first, by time.",
            orders(lambda order: order.is_customer, account=Account.BROKER_DEALER),
        ),
        Misconception(rules.DIRECTED, "That overlooks to whom the order is directed.", orders(directed=None)),
        Misconception(
            rules.POOL,
            "That leaves the e-Specialists out of the Pool.",
            orders(lambda order: order.account is Account.E_SPECIALIST, account=_MAKER),
        ),
        Misconception(rules.POOL, "That leaves out the Specialist's weight.", floor(weight=1)),
        Misconception(rules.SMALL_ORDER, "That overlooks whose turn it is.", floor(rotation=())),
        Misconception(rules.WORKING, "That ranks hidden size as if it were displayed.", orders(display=None)),
        _NO_AWAY,
        _ALL_FIRM,
        *_TYPE_IGNORED,
    ),
    PuzzleKind.FATE: (
        *_TYPE_IGNORED,
        _NO_AWAY,
        _ALL_FIRM,
        Misconception(
            rules.FOK,
            "That is what an IOC would do, but this order fills whole or not at all.",
            orders(lambda order: order.type in (OrderType.FOK, OrderType.AON), type=OrderType.IOC),
        ),
        Misconception(
            rules.IOC,
            "That is what a NOW order would do, but an IOC never routes.",
            orders(lambda order: order.type is OrderType.IOC, type=OrderType.NOW),
        ),
        Misconception(
            rules.NOW,
            "That is what an IOC would do, but a NOW order routes.",
            orders(lambda order: order.type is OrderType.NOW, type=OrderType.IOC),
        ),
        Misconception(rules.STOP, "That trades the order before its stop is reached.", orders(stop=None)),
        Misconception(rules.DAY, "That is what a Day order would do, but this one is GTC.", orders(gtc=False)),
        Misconception(
            rules.DAY,
            "That is what a GTC order would do, but this one ends with the day.",
            orders(lambda order: order.is_customer, gtc=True),
        ),
        Misconception(rules.RISK, "That overlooks the maker's risk limit.", floor(risk={})),
    ),
    PuzzleKind.OPRA: (
        _ALL_FIRM,
        Misconception(
            rules.MITIGATION, "That has Amex sending quotes in an inactive series.", floor(listing=Listing())
        ),
        Misconception(
            rules.OPRA_SIZE,
            "That reads the quotes as they now stand, but what OPRA shows depends on what it showed.",
            _with_fresh_quotes,
        ),
    ),
    PuzzleKind.OPENING: (
        Misconception(rules.LEGAL_WIDTH, "That uses the plain width, but this series is long-dated.", floor(months=1)),
        Misconception(
            rules.LEGAL_WIDTH, "That triples the width, but this series is not long-dated.", floor(months=99)
        ),
        Misconception(rules.BAND, "That leaves out the away market.", _NO_AWAY.change),
        Misconception(rules.BAND, "That price trades most, but lies outside the band.", floor(widen=100)),
        Misconception(
            rules.PRE_OPEN,
            "That counts an order whose contingency keeps it out of the auction.",
            orders(lambda order: order.type not in (OrderType.MOA, OrderType.LOA), type=None, stop=None),
        ),
    ),
    PuzzleKind.ERROR: (
        Misconception(
            rules.THEORETICAL,
            "That measures from the best away price, not from the most liquid market's.",
            _only_the_best_away,
        ),
        Misconception(rules.NOTICE, "That would be right if the notice had come in time.", _with_claim(minutes=0)),
        Misconception(
            rules.NOTICE, "That overlooks a Customer's longer deadline on the opening.", _with_claim(opening=False)
        ),
        Misconception(rules.AGREEMENT, "That overlooks what the parties agreed in time.", _with_claim(agreed=None)),
        Misconception(
            rules.REMEDY,
            "That is the remedy between two Market Makers.",
            _with_claim(by=_MAKER, against=_MAKER, minutes=0),
        ),
        Misconception(
            rules.REMEDY,
            "That is the remedy where one party is no Market Maker; a Specialist is one.",
            _with_claim(against=_CUSTOMER),
        ),
    ),
    PuzzleKind.OBLIGATIONS: (
        Misconception(rules.QUOTING, "That is a Market Maker's test.", _with_duty(maker=Maker.MARKET_MAKER)),
        Misconception(rules.QUOTING, "That counts the Exchange's outage against the maker.", _with_duty(outage=0)),
        Misconception(rules.QUOTING, "That is a Specialist's test.", _with_duty(maker=Maker.DIRECTED)),
    ),
}


def wrong_answers(puzzle: Puzzle, right: list[Answers]) -> Iterator[tuple[Misconception, Answers]]:
    """Each misconception that changes this puzzle's answer, with the answer that it gives."""
    for misconception in equities_misconceptions.of(puzzle) if puzzle.kind.equities else _BY_KIND[puzzle.kind]:
        if (changed := misconception.change(puzzle)) != puzzle:
            found = keys.house_key(changed).right[0]
            if (answers := {blank: found.get(blank, "") for blank in right[0]}) not in right:
                yield misconception, answers
