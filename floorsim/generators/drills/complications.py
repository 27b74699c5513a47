"""Things that can be added to any drill, whatever its idea. Each is written without regard to the others.

Sizes are multiples of five, so that a 40% of what they leave comes out whole.
"""

from collections.abc import Callable
from enum import Flag, auto

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.sim.situations.situation import Trigger


class Family(Flag):
    PRIORITY = auto()
    CROSSES = auto()
    COMPLEX = auto()
    DUTIES = auto()


class Slot(Flag):
    """Something on the floor that only one complication can have."""

    NONE = 0
    BETTER_PRICE = auto()
    FIRST_VOICE = auto()
    FOURTH_MAKER = auto()
    FIFTH_MAKER = auto()
    ANOTHER_TICKET = auto()
    THE_ORDERS_TERMS = auto()
    OUR_SIDE = auto()
    BOOK_CUSTOMER = auto()
    BOOK_DEALER = auto()
    NEW_ORDER = auto()
    FACING = BETTER_PRICE | BOOK_CUSTOMER | BOOK_DEALER | NEW_ORDER  # all that an order on our side would meet


class Complication(Struct, frozen=True):
    level: int  # the lowest at which it is used
    add: Callable[[DrillBuilder], None]
    families: Family
    needs: Slot = Slot.NONE

    @property
    def name(self) -> str:
        return self.add.__name__.replace("_", "-")


def _few(s: DrillBuilder) -> int:
    return s.lots(5, 15)


def book_customer(s: DrillBuilder) -> None:
    s.rest(Account.CUSTOMER, _few(s))


def better_in_book(s: DrillBuilder) -> None:
    s.rest(s.dice.pick((Account.CUSTOMER, Account.BROKER_DEALER, Account.FIRM)), _few(s), -1)


def better_away(s: DrillBuilder) -> None:
    s.away.append(s.other_exchange(-1, _few(s)))


def book_dealer(s: DrillBuilder) -> None:
    """He gets only what the crowd and the cross leave."""
    s.rest(Account.BROKER_DEALER, s.lots(10, 30))


def own_side_customer(s: DrillBuilder) -> None:
    """A book Customer on the order's own side, whom the contra ticket must satisfy first."""
    booked = _few(s)
    s.rest(Account.CUSTOMER, booked, ours=True)
    if s.contra:
        s.change(s.contra, size=s.contra.size + booked)


def small_first_voice(s: DrillBuilder) -> None:
    s.steps_in_first((s.makers[3], _few(s)))


def rival_broker(s: DrillBuilder) -> None:
    s.steps_in_first((BROKER, _few(s)))


def collective(s: DrillBuilder) -> None:
    """Two members answer as one, for more than there is. At two to one, their fractions never tie."""
    small = s.order.size // 15 * 5 + s.lots(5, 15)
    s.steps_in_first(*zip(s.makers[3:], s.dice.shuffled((small, 2 * small)), strict=True), together=True)


def specialist(s: DrillBuilder) -> None:
    """He quotes on the call, and comes to the price last.

    He stays out of a cross with a 40% of its own, because how the two are shared has a rival reading.
    """
    size = s.lots(40, 80, 10)
    if s.contra and (s.contra.solicited or s.contra.facilitates(s.order)):
        return
    if s.contra:
        s.on(Trigger.ASK, s.says(SPECIALIST, 50, 3, -3))
        s.want(SPECIALIST, size // 10 * 5)
    else:
        s.on(Trigger.ASK, s.says(SPECIALIST, size, 0, -3))


def better_voice_first(s: DrillBuilder) -> None:
    s.answers_first(s.says(s.makers[4], _few(s), -1))


def better_voice_last(s: DrillBuilder) -> None:
    s.on(Trigger.ASK, s.says(s.makers[4], _few(s), -1))


def crowd_improves(s: DrillBuilder) -> None:
    """A member answers the shown price with a better one."""
    s.on_show(s.says(s.makers[4], _few(s), -1))


def crowd_outbids(s: DrillBuilder) -> None:
    """A member betters the shown price on the order's own side. The limit stops there, so nothing prints through it."""
    if s.order.limit is None or not s.side.within(s.order.limit, s.at(1)):
        s.change(s.order, limit=s.at(1))
    s.on_show(s.says(s.makers[4], _few(s), None, 1))


def away_moves(s: DrillBuilder) -> None:
    s.on(Trigger.SHOW if s.contra else Trigger.ASK, c.QuoteAway(s.other_exchange(-1, _few(s))))


def customer_arrives(s: DrillBuilder) -> None:
    order = Order("N2", s.side.other, _few(s), s.at(0), series=s.key)
    s.on(Trigger.SHOW if s.contra else Trigger.ASK, c.Submit(order))


def short_contra(s: DrillBuilder) -> None:
    if s.contra:
        s.change(s.contra, size=max(s.contra.size - s.lots(30, 60), 50))


def long_contra(s: DrillBuilder) -> None:
    if s.contra:
        s.change(s.contra, size=s.contra.size + s.lots(10, 40))


def larger_order(s: DrillBuilder) -> None:
    """More than there is at the limit, so that the rest has to be kept working."""
    limit = s.order.limit if s.order.legs or s.order.discretion else s.at(0)
    s.change(s.order, size=s.order.size + s.lots(150, 250, 10), limit=limit)


def third_ticket_opposite(s: DrillBuilder) -> None:
    """Another Customer on the contra side, who comes before any dealer there."""
    s.hold(s.lots(10, 25), 0, contra=True, holder=s.third_holder)


def dealers_ticket_too(s: DrillBuilder) -> None:
    """A dealer's order on the same side, which waits for the Customer's."""
    order = s.order
    limit = order.limit if order.legs else s.at(0)
    name, size = f"T{len(s.tickets) + 1}", s.lots(10, 30)
    dealers = structs.replace(order, id=name, size=size, limit=limit, account=Account.BROKER_DEALER)
    s.tickets.append(structs.replace(dealers, holder=s.third_holder, type=None, discretion=0, posted=False))


def immediate_or_cancel(s: DrillBuilder) -> None:
    if not s.order.contingency and not s.order.posted:
        s.change(s.order, type=OrderType.IOC)


def on_the_stock(s: DrillBuilder) -> None:
    """A condition that is met, and that the crowd must hear."""
    if not s.order.contingency:
        stock = s.keys.setdefault("stock", s.dice.between(3000, 8000))
        s.change(s.order, stock_above=(stock - s.dice.between(0, 40)) // 5 * 5)


def client_cuts_it(s: DrillBuilder) -> None:
    s.on(Trigger.ASK, c.Amend(s.order.id, size=s.order.size - _few(s)))


_P, _X, _S, _D = Family
_ALL = _P | _X | _S | _D
# In the order in which they are added.
COMPLICATIONS = {
    each.name: each
    for each in (
        Complication(2, larger_order, _P | _S | _D, Slot.THE_ORDERS_TERMS),
        Complication(2, short_contra, _X | _S, Slot.ANOTHER_TICKET),
        Complication(1, long_contra, _X | _S, Slot.ANOTHER_TICKET),
        Complication(1, book_customer, _P | _X | _D, Slot.BOOK_CUSTOMER),
        Complication(1, better_in_book, _P | _X | _D, Slot.BETTER_PRICE),
        Complication(2, better_away, _P | _X | _D, Slot.BETTER_PRICE),
        Complication(2, book_dealer, _P | _X | _D, Slot.BOOK_DEALER),
        Complication(2, own_side_customer, _X, Slot.OUR_SIDE | Slot.ANOTHER_TICKET | Slot.FACING),
        Complication(1, small_first_voice, _ALL, Slot.FOURTH_MAKER),
        Complication(2, collective, _ALL, Slot.FOURTH_MAKER | Slot.FIFTH_MAKER | Slot.FIRST_VOICE),
        Complication(2, rival_broker, _ALL, Slot.FIRST_VOICE),
        Complication(2, specialist, _P | _X | _D),
        Complication(1, better_voice_first, _S, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(1, better_voice_last, _P | _X | _D, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(2, crowd_improves, _P | _X | _S, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(3, crowd_outbids, _X, Slot.BETTER_PRICE | Slot.FIFTH_MAKER | Slot.OUR_SIDE),
        Complication(3, away_moves, _P | _X | _D, Slot.BETTER_PRICE),
        Complication(3, customer_arrives, _P | _X | _D, Slot.NEW_ORDER),
        Complication(3, third_ticket_opposite, _X, Slot.ANOTHER_TICKET | Slot.OUR_SIDE),
        Complication(2, dealers_ticket_too, _P | _S | _D, Slot.ANOTHER_TICKET),
        Complication(2, immediate_or_cancel, _P | _S, Slot.THE_ORDERS_TERMS),
        Complication(2, on_the_stock, _X, Slot.THE_ORDERS_TERMS),
        Complication(3, client_cuts_it, _P | _S | _D, Slot.THE_ORDERS_TERMS),
    )
}
