"""Drills on the five crosses. Most twists are written once, and take the kind of contra order as given."""

from collections.abc import Callable
from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.commands import CrossKind
from floorsim.market.orders import Account, OrderType
from floorsim.training.drills.priority_ideas import CUSTOMER_OR_DEALER
from floorsim.training.drills.scene import BROKER, SPECIALIST, Idea, Scene
from floorsim.training.situation import Trigger

Twist = Callable[[Scene, CrossKind], None]
_FIFTY = "49 contracts against 50"


def _contra(s: Scene, kind: CrossKind, size: int, tick: int = 0) -> None:
    dealer = s.dice.pick((Account.BROKER_DEALER, Account.FIRM))
    terms: dict[CrossKind, dict[str, Any]] = {
        CrossKind.CUSTOMER: {"holder": s.dice.pick((s.holder, s.other_holder))},
        CrossKind.REGULAR: {"account": dealer, "holder": s.other_holder},
        CrossKind.FACILITATION: {"account": Account.FIRM},
        CrossKind.SOLICITED: {"account": dealer, "holder": s.other_holder, "solicited": True},
        CrossKind.AT_RISK: {"account": Account.FIRM, "at_risk": True},
    }
    s.hold(size, tick, contra=True, **terms[kind])


def _pair(s: Scene, kind: CrossKind, size: int, *, contra: int = 0, one_price: bool = False, **terms: Any) -> None:
    """The at-risk cross may go either way from the Customer's price, so his limit leaves room for both."""
    slack = s.slack()
    s.hold(size, max(0 if one_price else slack, kind is CrossKind.AT_RISK), **terms)
    _contra(s, kind, contra or size)


def _crowd_wants(s: Scene, kind: CrossKind, *words: c.Respond) -> None:
    """Members step in at the cross's price, whichever ticket names it. Between two Customers they have no share."""
    if kind is not CrossKind.CUSTOMER:
        s.takes(*words)
    if kind is CrossKind.AT_RISK:
        s.on(Trigger.SHOW, *words, side=s.side.other, price=s.at(0))


def _most(s: Scene, kind: CrossKind, size: int) -> int:
    """Enough that a 40% matters, and little enough that a cross without one is left something."""
    part = size - s.lots(5, size // 3 // 5 * 5)
    return size if kind in (CrossKind.FACILITATION, CrossKind.SOLICITED) and s.dice.chance() else part


def silent_crowd(s: Scene, kind: CrossKind) -> None:
    _pair(s, kind, s.lots(50, 250))
    s.market()
    s.takes(c.Pass(s.makers[2]))


def crowd_steps_in(s: Scene, kind: CrossKind) -> None:
    size = s.lots(50, 250)
    _pair(s, kind, size)
    s.market()
    _crowd_wants(s, kind, s.says(s.makers[0], _most(s, kind, size)))


def crowd_wants_little(s: Scene, kind: CrossKind) -> None:
    size = s.lots(80, 250)
    _pair(s, kind, size)
    s.market()
    _crowd_wants(s, kind, *(s.says(who, s.lots(5, size // 4 // 5 * 5)) for who in s.makers[:2]))


def one_price(s: Scene, kind: CrossKind) -> None:
    size = s.lots(20, 200)
    s.hold(size, s.dice.between(1, 3))
    _contra(s, kind, size, -s.dice.between(1, 3))
    s.market(1, 1, size + s.lots(10, 50, 10))


def book_at_the_price(s: Scene, kind: CrossKind) -> None:
    balance, booked = s.lots(50, 200), s.lots(10, 40)
    _pair(s, kind, balance + booked, one_price=kind is CrossKind.CUSTOMER)
    s.market()
    s.rest(Account.CUSTOMER if s.fact else Account.BROKER_DEALER, booked)
    _crowd_wants(s, kind, s.says(s.makers[0], _most(s, kind, balance)))


def book_is_better(s: Scene, kind: CrossKind) -> None:
    balance, booked = s.lots(50, 200), s.lots(10, 40)
    _pair(s, kind, balance + booked, one_price=True)
    s.market(near=s.dice.between(2, 3))
    s.rest(s.dice.pick((Account.CUSTOMER, Account.BROKER_DEALER)), booked, -1)
    _crowd_wants(s, kind, s.says(s.makers[0], _most(s, kind, balance)))


def book_on_our_side(s: Scene, kind: CrossKind) -> None:
    size, booked = s.lots(50, 200), s.lots(10, 30)
    _pair(s, kind, size, contra=size + booked, one_price=True)
    s.market()
    s.rest(Account.CUSTOMER if s.fact else Account.FIRM, booked, ours=True)


def unequal_sizes(s: Scene, kind: CrossKind) -> None:
    size, short = s.lots(60, 200), s.lots(10, 30)
    s.hold(size + short, s.dice.between(0, 1))
    _contra(s, kind, size)
    s.market(far=1)


def on_the_quote(s: Scene, kind: CrossKind) -> None:
    """The crowd's own standing price competes, and a solicited order that only matches it has no 40%."""
    size = s.lots(100, 250, 10)
    _pair(s, kind, size, one_price=True)
    wants = size - s.lots(10, 30, 10)
    inside = s.fact and kind is CrossKind.SOLICITED
    s.market(far=int(inside), size=wants)
    if inside:
        s.takes(s.says(s.makers[2], wants))


def fifty(s: Scene, kind: CrossKind) -> None:
    size, large = 50 if s.fact else 49, s.lots(80, 120)
    _pair(s, kind, large if kind is CrossKind.SOLICITED else size, contra=size)
    s.market()
    _crowd_wants(s, kind, s.says(s.makers[0], (large if kind is CrossKind.SOLICITED else 50) - s.lots(5, 15)))


def specialist_too(s: Scene, kind: CrossKind) -> None:
    size = s.lots(100, 250)
    _pair(s, kind, size)
    s.market()
    his = s.lots(20, 40) if kind is CrossKind.REGULAR else size
    _crowd_wants(s, kind, s.says(s.makers[0], size // 10 * 5), s.says(SPECIALIST, his))


def another_brokers_order(s: Scene, kind: CrossKind) -> None:
    balance, his = s.lots(60, 200), s.lots(15, 40)
    _pair(s, kind, balance + his)
    s.market()
    first = s.says(BROKER, his, account=Account.CUSTOMER if s.fact else Account.FIRM)
    _crowd_wants(s, kind, first, s.says(s.makers[0], _most(s, kind, balance)))


def nbbo_moves(s: Scene, kind: CrossKind) -> None:
    """Another exchange comes to the cross's price, or goes through it, while the broker is talking."""
    size = s.lots(50, 200)
    _pair(s, kind, size, one_price=True)
    s.market(far=3)
    move = s.moves_away(s.fact * (1 + (kind is CrossKind.AT_RISK)), size + s.lots(10, 50))
    s.on(Trigger.ASK if kind is CrossKind.CUSTOMER else Trigger.SHOW, move)


def one_sided(s: Scene, kind: CrossKind) -> None:
    size = s.lots(50, 200)
    _pair(s, kind, size)
    s.screens(2, 3)
    s.on(Trigger.ASK, s.says(s.makers[1], s.lots(20, 60, 10), None, -1))
    s.on(Trigger.OFFICIAL, s.says(s.makers[2], s.lots(20, 60, 10), 2))
    _crowd_wants(s, kind, s.says(s.makers[0], _most(s, kind, size)))


def contingent(s: Scene, kind: CrossKind) -> None:
    size, stock = s.lots(50, 200), s.dice.between(3000, 8000)
    s.keys["stock"] = stock
    above: dict[str, Any] = {"stock_above": (stock - s.dice.between(0, 40)) // 5 * 5}
    _pair(s, kind, size, **({"type": OrderType.AON} if s.dice.chance() else above))
    s.market()
    _crowd_wants(s, kind, s.says(s.makers[0], _most(s, kind, size)))


def limits_meet(s: Scene, kind: CrossKind) -> None:
    size = s.lots(50, 200)
    s.hold(size, 0 if s.fact else -1)
    _contra(s, kind, size)
    s.market(near=2)


def not_a_customers(s: Scene, kind: CrossKind) -> None:
    size = s.lots(60, 200)
    _pair(s, kind, size, one_price=True, account=Account.CUSTOMER if s.fact else Account.BROKER_DEALER)
    s.market()
    s.takes(s.says(s.makers[0], size - s.lots(5, 20)))


def index_option(s: Scene, kind: CrossKind) -> None:
    crowd_steps_in(s, kind)
    s.keys["class_"] = "index" if s.fact else "equity"


def holder_is_taken(s: Scene, kind: CrossKind) -> None:
    """The crowd trades with the ATP Holder's order, which is what it risked."""
    size = s.lots(60, 200)
    _pair(s, kind, size, one_price=True)
    s.market(near=2)
    s.on(Trigger.SHOW, s.says(s.makers[0], s.lots(10, 40), None, 0), side=s.side.other, price=s.at(0))


_C, _R, _F, _S, _A = CrossKind
_TWISTS: tuple[tuple[int, Twist, tuple[CrossKind, ...], str], ...] = (
    (1, silent_crowd, (_C, _R, _F, _S, _A), ""),
    (1, crowd_steps_in, (_R, _F, _S, _A), ""),
    (1, crowd_wants_little, (_R, _F, _S, _A), ""),
    (1, one_price, (_C, _R), ""),
    (1, limits_meet, (_C, _R, _F), "limits that meet against limits a tick apart"),
    (2, book_at_the_price, (_C, _R, _F, _S, _A), CUSTOMER_OR_DEALER),
    (2, book_is_better, (_C, _R, _F, _S, _A), ""),
    (2, unequal_sizes, (_C, _R), ""),
    (2, on_the_quote, (_F,), ""),
    (2, on_the_quote, (_S,), "a price inside the crowd's market against one on it"),
    (2, fifty, (_F, _S, _A), _FIFTY),
    (2, not_a_customers, (_R, _S), "a Customer's order against a broker-dealer's"),
    (3, book_on_our_side, (_C, _R, _F), CUSTOMER_OR_DEALER),
    (3, specialist_too, (_R, _F), ""),
    (3, another_brokers_order, (_F, _S), "another broker's Customer against his firm"),
    (3, nbbo_moves, (_C, _R, _F, _S, _A), "an away price that reaches the cross against one that passes it"),
    (3, one_sided, (_F, _S, _A), ""),
    (3, contingent, (_C, _R, _F, _S, _A), ""),
    (3, index_option, (_A,), "an index option against an equity option"),
    (3, holder_is_taken, (_A,), ""),
)


def _idea(level: int, twist: Twist, fact: str, *kinds: CrossKind) -> Idea:
    """With two kinds, the look-alikes differ only in whose the contra order is."""

    def write(s: Scene) -> None:
        twist(s, kinds[s.fact % len(kinds)])

    write.__name__ = "_".join([*kinds, twist.__name__.strip("_")])
    return Idea(level, write, fact)


def _either(s: Scene, kind: CrossKind) -> None:
    """The same floor for any kind, so that only the tickets tell them apart."""
    balance, booked = s.lots(60, 200), s.lots(10, 40) * (s.level > 1)
    _pair(s, kind, balance + booked, one_price=True)
    s.market()
    if booked:
        s.rest(Account.CUSTOMER, booked)
    _crowd_wants(s, CrossKind.REGULAR, s.says(s.makers[0], balance - s.lots(5, 20)))


IDEAS = {
    kind: tuple(_idea(level, twist, fact, kind) for level, twist, kinds, fact in _TWISTS if kind in kinds)
    for kind in CrossKind
}
CHOICES = (
    *(idea for ideas in IDEAS.values() for idea in ideas),
    *(
        _idea(level, _either, fact, *kinds)
        for level in (1, 2, 3)
        for kinds, fact in (
            ((_F, _R), "the Customer's own firm against another"),
            ((_S, _R), "a ticket marked solicited against one that is not"),
            ((_C, _F), "a second Customer against the firm"),
        )
    ),
)
