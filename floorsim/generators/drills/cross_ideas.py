"""The ideas behind drills on the five crosses. Most are written once, and take the kind of contra order as given."""

from collections.abc import Callable
from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.commands import CrossKind
from floorsim.generators.drills.complications import Family, Slot
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.generators.drills.priority_ideas import CUSTOMER_OR_DEALER
from floorsim.market.orders import Account, OrderType
from floorsim.sim.situations.situation import Trigger

CrossWriter = Callable[[DrillBuilder, CrossKind], None]
# The crosses in which the contra side keeps what the crowd would like to have.
_WITH_A_CLAIM = (CrossKind.CUSTOMER, CrossKind.FACILITATION, CrossKind.SOLICITED)


def _hold_contra(s: DrillBuilder, kind: CrossKind, size: int, tick: int = 0) -> None:
    dealer = s.dice.pick((Account.BROKER_DEALER, Account.FIRM))
    terms: dict[CrossKind, dict[str, Any]] = {
        CrossKind.CUSTOMER: {"holder": s.dice.pick((s.holder, s.other_holder))},
        CrossKind.REGULAR: {"account": dealer, "holder": s.other_holder},
        CrossKind.FACILITATION: {"account": Account.FIRM},
        CrossKind.SOLICITED: {"account": dealer, "holder": s.other_holder, "solicited": True},
        CrossKind.AT_RISK: {"account": Account.FIRM, "at_risk": True},
    }
    s.hold(size, tick, contra=True, **terms[kind])


def _hold_both(
    s: DrillBuilder, kind: CrossKind, size: int, *, contra: int = 0, one_price: bool = False, **terms: Any
) -> None:
    """Hold the order and its contra ticket. With `one_price`, their limits are the same."""
    slack = s.slack()
    least = 1 if kind is CrossKind.AT_RISK else 0  # an at-risk cross needs room to improve on the Customer's price
    s.hold(size, least if one_price else max(slack, least), **terms)
    _hold_contra(s, kind, contra or size)


def _crowd_wants(s: DrillBuilder, kind: CrossKind, balance: int) -> None:
    """Have a member want so much that the 40% decides the cross or, with no 40%, that the contra side gets little."""
    most = balance - s.lots(5, balance // 3 // 5 * 5)
    s.want(s.makers[0], balance if kind.has_forty and s.dice.chance() else most)


def _crowd_competes(s: DrillBuilder, kind: CrossKind, balance: int) -> None:
    """As `_crowd_wants`, but a contra side with no 40% is always left at least 30 contracts more."""
    _crowd_wants(s, kind, balance if kind.has_forty else balance - 30)


def silent_crowd(s: DrillBuilder, kind: CrossKind) -> None:
    _hold_both(s, kind, s.lots(70, 250))
    s.quote_market()


def crowd_steps_in(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(80, 250)
    _hold_both(s, kind, size)
    s.quote_market()
    _crowd_competes(s, kind, size)


def crowd_wants_little(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(100, 250)
    _hold_both(s, kind, size)
    s.quote_market()
    for who in s.makers[:2]:
        s.want(who, s.lots(5, size // 5 // 5 * 5))


def one_price(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(50, 200)
    s.hold(size, s.dice.between(1, 3))
    _hold_contra(s, kind, size, -s.dice.between(1, 3))
    s.quote_market(1, 1, size + s.lots(10, 50, 10))


def limit_through_the_nbbo(s: DrillBuilder, kind: CrossKind) -> None:
    """The contra side's limit is through the NBBO, so an away price is the best at which the cross may trade."""
    size = s.lots(80, 200)
    s.hold(size, s.dice.between(1, 2))
    _hold_contra(s, kind, size, -s.dice.between(1, 2))
    s.quote_market(near=3)
    s.add_away(0, s.lots(10, 30), ours=True)
    _crowd_competes(s, kind, size)


def book_at_the_price(s: DrillBuilder, kind: CrossKind) -> None:
    balance, booked = s.lots(80, 200), s.lots(10, 40)
    _hold_both(s, kind, balance + booked, one_price=kind is CrossKind.CUSTOMER)
    s.quote_market()
    s.rest(Account.CUSTOMER if s.fact else Account.BROKER_DEALER, booked)
    _crowd_wants(s, kind, balance + booked if kind.has_forty else balance - 30)


def book_is_better(s: DrillBuilder, kind: CrossKind) -> None:
    balance, booked = s.lots(80, 200), s.lots(10, 40)
    _hold_both(s, kind, balance + booked, one_price=True)
    s.quote_market()
    s.rest(s.dice.pick((Account.CUSTOMER, Account.BROKER_DEALER)), booked, -1)
    _crowd_competes(s, kind, balance)


def book_on_our_side(s: DrillBuilder, kind: CrossKind) -> None:
    size, booked = s.lots(70, 200), s.lots(10, 30)
    _hold_both(s, kind, size, contra=size + booked, one_price=True)
    s.quote_market()
    s.rest(Account.CUSTOMER if s.fact else Account.FIRM, booked, ours=True)
    if kind in _WITH_A_CLAIM:
        _crowd_wants(s, kind, size)


def unequal_sizes(s: DrillBuilder, kind: CrossKind) -> None:
    size, short = s.lots(60, 200), s.lots(35, 60)
    s.hold(size + short, s.dice.between(0, 1))
    _hold_contra(s, kind, size)
    s.quote_market(far=1)
    if kind in _WITH_A_CLAIM:
        s.want(s.makers[0], size)


def on_the_quote(s: DrillBuilder, kind: CrossKind) -> None:
    """The crowd's own standing price competes, and a solicited order that only matches it has no 40%."""
    size = s.lots(130, 250, 10)
    _hold_both(s, kind, size, one_price=True)
    wants = size - s.lots(30, 40, 10)
    inside = s.fact and kind is CrossKind.SOLICITED
    s.quote_market(far=1 if inside else 0, size=wants)
    if inside:
        s.want(s.makers[2], wants)


def on_our_quote(s: DrillBuilder, kind: CrossKind) -> None:
    """The contra side gives the Customer the crowd's own price, at which no regular cross is lawful."""
    size = s.lots(60, 200)
    s.hold(size, s.dice.between(1, 2))
    _hold_contra(s, kind, size, -s.dice.between(0, 2))
    s.quote_market(near=0)


def fifty(s: DrillBuilder, kind: CrossKind) -> None:
    size, large = 50 if s.fact else 49, s.lots(80, 120)
    _hold_both(s, kind, large if kind is CrossKind.SOLICITED else size, contra=size)
    s.quote_market()
    s.want(s.makers[0], (large if kind is CrossKind.SOLICITED else 50) - s.lots(5, 15))


def specialist_too(s: DrillBuilder, kind: CrossKind) -> None:
    """The Specialist responds too, and gets more by time priority than by any reading of the guarantee."""
    size = s.lots(130, 250)
    _hold_both(s, kind, size)
    s.quote_market()
    s.on(Trigger.ASK, s.says(SPECIALIST, 50, 3, -3))
    s.want(s.makers[0], size // 25 * 5)
    s.want(SPECIALIST, s.lots(20, 40) if kind is CrossKind.REGULAR else size)


def another_brokers_order(s: DrillBuilder, kind: CrossKind) -> None:
    balance, rivals = s.lots(70, 200), s.lots(15, 40)
    _hold_both(s, kind, balance + rivals)
    s.quote_market()
    s.on_show(s.says(BROKER, rivals, account=Account.CUSTOMER if s.fact else Account.FIRM))
    _crowd_wants(s, kind, balance + rivals)


def rival_spoke_first(s: DrillBuilder, kind: CrossKind) -> None:
    """Another broker's Customer is at the price on the order's side, or just behind it, before the order is shown."""
    size, rivals = s.lots(70, 200), s.lots(15, 40)
    _hold_both(s, kind, size, contra=size + rivals, one_price=True)
    s.quote_market(near=3)
    s.on(Trigger.ASK, s.says(BROKER, rivals, None, 0 if s.fact else -2, account=Account.CUSTOMER))
    if kind in _WITH_A_CLAIM:
        _crowd_wants(s, kind, size)


def outbid(s: DrillBuilder, kind: CrossKind) -> None:
    """A member betters the shown price. Only a facilitated or a solicited Customer goes ahead of that member."""
    size = s.lots(70, 200)
    _hold_both(s, kind, size, one_price=True)
    s.quote_market(far=3)
    s.on_show(s.says(s.makers[0], s.lots(10, 40), None, 1))


def nbbo_moves(s: DrillBuilder, kind: CrossKind) -> None:
    """Another exchange comes to the cross's price, or goes through it, while the broker is talking."""
    size = s.lots(70, 200)
    _hold_both(s, kind, size, one_price=True)
    s.quote_market(far=3)
    through = 2 if kind is CrossKind.AT_RISK else 1
    move = c.QuoteAway(s.away_quote(through if s.fact else 0, size + s.lots(10, 50), ours=True))
    s.on(Trigger.ASK if kind is CrossKind.CUSTOMER else Trigger.SHOW, move)
    if kind in _WITH_A_CLAIM and not s.fact:
        _crowd_wants(s, kind, size)


def one_sided(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(80, 200)
    _hold_both(s, kind, size)
    s.quote_screens(3, 3)
    s.on(Trigger.ASK, s.says(s.makers[1], s.lots(20, 60, 10), None, -2))
    s.on(Trigger.OFFICIAL, s.says(s.makers[2], s.lots(20, 60, 10), 2))
    _crowd_competes(s, kind, size)


def contingent(s: DrillBuilder, kind: CrossKind) -> None:
    """The order is all-or-none, or has a condition on the stock.

    A member wants all of an all-or-none order or nothing, since taking a part would raise an open question.
    """
    size, stock, all_or_none = s.lots(80, 200), s.stock_price(), s.dice.chance()
    above: dict[str, Any] = {"stock_above": (stock - s.dice.between(0, 40)) // 5 * 5}
    _hold_both(s, kind, size, **({"type": OrderType.AON} if all_or_none else above))
    s.quote_market()
    if not all_or_none:
        _crowd_competes(s, kind, size)
    elif kind in _WITH_A_CLAIM:
        s.want(s.makers[0], size)


def limits_meet(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(80, 200)
    s.hold(size, 0 if s.fact else -1)
    _hold_contra(s, kind, size)
    s.quote_market(near=3)
    if kind in _WITH_A_CLAIM:
        _crowd_wants(s, kind, size)


def not_a_customers(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(110, 200)
    _hold_both(s, kind, size, one_price=True, account=Account.CUSTOMER if s.fact else Account.BROKER_DEALER)
    s.quote_market()
    s.want(s.makers[0], size - s.lots(25, 30))


def index_option(s: DrillBuilder, kind: CrossKind) -> None:
    size = s.lots(120, 250)
    _hold_both(s, kind, size)
    s.quote_market()
    s.want(s.makers[0], size - s.lots(25, 35))
    s.fields["class_"] = "index" if s.fact else "equity"


def holder_is_taken(s: DrillBuilder, kind: CrossKind) -> None:
    """The crowd trades with the ATP Holder's order, which is what it risked."""
    _hold_both(s, kind, s.lots(80, 200), one_price=True)
    s.quote_market()
    s.want(s.makers[0], s.lots(10, 40), ours=True)


_C, _R, _F, _S, _A = CrossKind  # customer, regular, facilitation, solicited and at-risk
_OUR_SIDE = "another broker's Customer at your price against one behind it"
# Each row is an idea's level, weight and function, the kinds of cross that it suits, and its look-alikes' difference.
_ROWS: tuple[tuple[int, int, CrossWriter, tuple[CrossKind, ...], str], ...] = (
    (1, 1, silent_crowd, (_C, _R, _F, _S, _A), ""),
    (1, 2, crowd_steps_in, (_R, _A), ""),
    (1, 5, crowd_steps_in, (_C,), ""),
    (1, 7, crowd_steps_in, (_F, _S), ""),
    (1, 1, crowd_wants_little, (_R, _F, _S, _A), ""),
    (1, 1, one_price, (_C, _R), ""),
    (1, 1, limits_meet, (_C, _R, _F), "limits that meet against limits a tick apart"),
    (2, 3, book_at_the_price, (_C, _R, _F, _S, _A), CUSTOMER_OR_DEALER),
    (2, 2, book_is_better, (_C, _R, _F, _S, _A), ""),
    (2, 2, limit_through_the_nbbo, (_R, _F, _S, _A), ""),
    (2, 2, unequal_sizes, (_C, _R), ""),
    (2, 2, on_the_quote, (_F,), ""),
    (2, 1, on_the_quote, (_S,), "a price inside the crowd's market against one on it"),
    (2, 2, on_our_quote, (_F, _S), ""),
    (2, 1, fifty, (_F, _S, _A), "49 contracts against 50"),
    (2, 1, not_a_customers, (_R, _S), "a Customer's order against a broker-dealer's"),
    (3, 1, book_on_our_side, (_C, _R, _F), CUSTOMER_OR_DEALER),
    (3, 1, specialist_too, (_R, _F), ""),
    (3, 1, another_brokers_order, (_F, _S), "another broker's Customer against his firm"),
    (3, 1, rival_spoke_first, (_C, _R, _F, _S), _OUR_SIDE),
    (3, 1, outbid, (_R, _F, _S, _A), ""),
    (3, 1, nbbo_moves, (_C, _R, _F, _S, _A), "an away price that reaches the cross against one that passes it"),
    (3, 1, one_sided, (_F, _S, _A), ""),
    (3, 1, contingent, (_C, _R, _F, _S, _A), ""),
    (3, 1, index_option, (_A,), "an index option against an equity option"),
    (3, 1, holder_is_taken, (_A,), ""),
)
# Nobody may speak ahead of the Specialist's place, and nothing may fill part of an all-or-none order before its show.
_NEEDS: dict[CrossWriter, Slot] = {specialist_too: Slot.FIRST_VOICE, contingent: Slot.BETTER_PRICE}


def _idea(level: int, weight: int, write: CrossWriter, fact: str, *kinds: CrossKind) -> DrillIdea:
    """The idea that plays `write` with one kind of cross. Given two kinds, its look-alikes have one each."""

    def write_with_kind(s: DrillBuilder) -> None:
        write(s, kinds[-1] if s.fact else kinds[0])

    write_with_kind.__name__ = "_".join([*kinds, write.__name__.strip("_")])
    return DrillIdea(Family.CROSSES, level, write_with_kind, fact, weight, _NEEDS.get(write, Slot.NONE))


def _either(s: DrillBuilder, kind: CrossKind) -> None:
    """Write the same floor for any kind of cross, so that only the tickets tell the kinds apart."""
    size = s.lots(130, 250)
    _hold_both(s, kind, size, one_price=True)
    s.quote_market()
    s.want(s.makers[0], size - s.lots(30, 40))


IDEAS = {
    kind: tuple(_idea(level, weight, write, fact, kind) for level, weight, write, kinds, fact in _ROWS if kind in kinds)
    for kind in CrossKind
}
_PAIRS = {
    (_F, _R): "the Customer's own firm against another",
    (_S, _R): "a ticket marked solicited against one that is not",
    (_C, _F): "a second Customer against the firm",
}
CHOICES = (
    *(idea for ideas in IDEAS.values() for idea in ideas),
    *(_idea(level, 2, _either, fact, *kinds) for level in (1, 2, 3) for kinds, fact in _PAIRS.items()),
)
