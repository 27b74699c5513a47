"""The complications that can be added to a drill, whatever its idea. Each is written without regard to the others.

Sizes are multiples of five, so that 40% of what they leave is a whole number. A function's name is its id, and
keys its random draws, so it must not change.
"""

from collections.abc import Callable
from enum import Flag, auto

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.generators.drills.drill_builder import BROKER, RIVAL, SPECIALIST, DrillBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.market.tickets import Ticket
from floorsim.sim.situations.situation import Trigger


class Family(Flag):
    PRIORITY = auto()
    CROSSES = auto()
    COMPLEX = auto()
    DUTIES = auto()
    DESK = auto()  # no complication suits these, which are meant to be short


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
    GUARANTEE = auto()  # the sources leave open what a cross of two Customers does to the Specialist's 40%


class Complication(Struct, frozen=True):
    level: int  # the lowest at which it is used
    add: Callable[[DrillBuilder], None]
    families: Family
    needs: Slot = Slot.NONE

    @property
    def name(self) -> str:
        return self.add.__name__.replace("_", "-")


def _small_size(s: DrillBuilder) -> int:
    return s.lots(5, 15)


def book_customer(s: DrillBuilder) -> None:
    s.rest(Account.CUSTOMER, _small_size(s))


def better_in_book(s: DrillBuilder) -> None:
    s.rest(s.dice.pick((Account.CUSTOMER, Account.BROKER_DEALER, Account.FIRM)), _small_size(s), -1)


def better_away(s: DrillBuilder) -> None:
    s.add_away(-1, _small_size(s))


def book_dealer(s: DrillBuilder) -> None:
    """A broker-dealer rests in the book, and gets only what the crowd and the cross leave."""
    s.rest(Account.BROKER_DEALER, s.lots(10, 30))


def own_side_customer(s: DrillBuilder) -> None:
    """A Customer rests on the order's own side, and the contra ticket must fill that Customer first."""
    booked = _small_size(s)
    s.rest(Account.CUSTOMER, booked, ours=True)
    if s.contra:
        s.change(s.contra, size=s.contra.size + booked)


def small_first_voice(s: DrillBuilder) -> None:
    s.steps_in_first((s.makers[3], _small_size(s)))


def rival_broker(s: DrillBuilder) -> None:
    s.steps_in_first((BROKER, _small_size(s)))


def collective(s: DrillBuilder) -> None:
    """Two members answer as one, for more than there is. At two to one, their fractions never tie."""
    small = s.order.size // 15 * 5 + s.lots(5, 15)
    s.steps_in_first(*zip(s.makers[3:], s.dice.shuffled((small, 2 * small)), strict=True), together=True)


def specialist(s: DrillBuilder) -> None:
    """The Specialist quotes on the call, and comes to the price last.

    The Specialist stays out of a cross with a 40% of its own, because how the two are shared has a rival reading.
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
    s.answers_first(s.says(s.makers[4], _small_size(s), -1))


def better_voice_last(s: DrillBuilder) -> None:
    s.on(Trigger.ASK, s.says(s.makers[4], _small_size(s), -1))


def crowd_improves(s: DrillBuilder) -> None:
    """A member answers the shown price with a better one."""
    s.on_show(s.says(s.makers[4], _small_size(s), -1))


def crowd_outbids(s: DrillBuilder) -> None:
    """A member betters the shown price on the order's own side. The limit stops there, so nothing prints through it."""
    if s.order.limit is None or not s.side.within(s.order.limit, s.at(1)):
        s.change(s.order, limit=s.at(1))
    s.on_show(s.says(s.makers[4], _small_size(s), None, 1))


def away_moves(s: DrillBuilder) -> None:
    s.on(Trigger.SHOW if s.contra else Trigger.ASK, c.QuoteAway(s.away_quote(-1, _small_size(s))))


def customer_arrives(s: DrillBuilder) -> None:
    order = Order("N2", s.side.other, _small_size(s), s.at(0), series=s.series_key)
    s.on(Trigger.SHOW if s.contra else Trigger.ASK, c.Submit(order))


def short_contra(s: DrillBuilder) -> None:
    if s.contra:
        s.change(s.contra, size=max(s.contra.size - s.lots(30, 60), 50))


def long_contra(s: DrillBuilder) -> None:
    if s.contra:
        s.change(s.contra, size=s.contra.size + s.lots(10, 40))


def larger_order(s: DrillBuilder) -> None:
    """The order is for more than there is at its limit, so that the rest has to be kept working."""
    limit = s.order.limit if s.order.legs or s.order.discretion else s.at(0)
    s.change(s.order, size=s.order.size + s.lots(150, 250, 10), limit=limit)


def third_ticket_opposite(s: DrillBuilder) -> None:
    """The broker holds another Customer's order on the contra side, which comes before any dealer's there."""
    s.hold(s.lots(10, 25), 0, contra=True, holder=s.third_holder)


def dealers_ticket_too(s: DrillBuilder) -> None:
    """The broker holds a dealer's order on the same side, which waits for the Customer's."""
    order = s.order
    limit = order.limit if order.legs else s.at(0)
    name, size = f"T{len(s.tickets) + 1}", s.lots(10, 30)
    dealer = structs.replace(order, id=name, size=size, limit=limit, account=Account.BROKER_DEALER)
    s.tickets.append(structs.replace(dealer, holder=s.third_holder, type=None, discretion=0, posted=False))


def immediate_or_cancel(s: DrillBuilder) -> None:
    if not s.order.contingency and not s.order.posted:
        s.change(s.order, type=OrderType.IOC)


def on_the_stock(s: DrillBuilder) -> None:
    """The order has a condition on the stock, which is met and which the crowd must hear."""
    if not s.order.contingency:
        s.change(s.order, stock_above=s.level_below_stock())


def client_cuts_it(s: DrillBuilder) -> None:
    s.on(Trigger.ASK, c.Amend(s.order.id, size=s.order.size - _small_size(s)))


def rival_at_work(s: DrillBuilder) -> None:
    """Another broker works a Customer's order on the contra side, and takes a turn whenever the trainee waits."""
    size, holder = _small_size(s), s.third_holder
    s.tickets.append(Ticket("R1", s.side.other, size, s.at(0), holder=holder, series=s.series_key, broker=RIVAL))


_PRIORITY, _CROSSES, _COMPLEX, _DUTIES = Family.PRIORITY, Family.CROSSES, Family.COMPLEX, Family.DUTIES
_ONE_SERIES = _PRIORITY | _CROSSES | _DUTIES
_ALL = _ONE_SERIES | _COMPLEX
# They are added to a drill in this order.
COMPLICATIONS = {
    each.name: each
    for each in (
        Complication(2, larger_order, _PRIORITY | _COMPLEX | _DUTIES, Slot.THE_ORDERS_TERMS),
        Complication(2, short_contra, _CROSSES | _COMPLEX, Slot.ANOTHER_TICKET),
        Complication(1, long_contra, _CROSSES | _COMPLEX, Slot.ANOTHER_TICKET),
        Complication(1, book_customer, _ONE_SERIES, Slot.BOOK_CUSTOMER),
        Complication(1, better_in_book, _ONE_SERIES, Slot.BETTER_PRICE),
        Complication(2, better_away, _ONE_SERIES, Slot.BETTER_PRICE),
        Complication(2, book_dealer, _ONE_SERIES, Slot.BOOK_DEALER),
        Complication(2, own_side_customer, _CROSSES, Slot.OUR_SIDE | Slot.ANOTHER_TICKET | Slot.FACING),
        Complication(1, small_first_voice, _ALL, Slot.FOURTH_MAKER),
        Complication(2, collective, _ALL, Slot.FOURTH_MAKER | Slot.FIFTH_MAKER | Slot.FIRST_VOICE),
        Complication(2, rival_broker, _ALL, Slot.FIRST_VOICE),
        Complication(2, specialist, _ONE_SERIES, Slot.GUARANTEE),
        Complication(1, better_voice_first, _COMPLEX, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(1, better_voice_last, _ONE_SERIES, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(2, crowd_improves, _PRIORITY | _CROSSES | _COMPLEX, Slot.BETTER_PRICE | Slot.FIFTH_MAKER),
        Complication(3, crowd_outbids, _CROSSES, Slot.BETTER_PRICE | Slot.FIFTH_MAKER | Slot.OUR_SIDE),
        Complication(3, away_moves, _ONE_SERIES, Slot.BETTER_PRICE),
        Complication(3, customer_arrives, _ONE_SERIES, Slot.NEW_ORDER),
        Complication(3, third_ticket_opposite, _CROSSES, Slot.ANOTHER_TICKET | Slot.OUR_SIDE | Slot.GUARANTEE),
        Complication(2, dealers_ticket_too, _PRIORITY | _COMPLEX | _DUTIES, Slot.ANOTHER_TICKET),
        Complication(2, immediate_or_cancel, _PRIORITY | _COMPLEX, Slot.THE_ORDERS_TERMS),
        Complication(2, on_the_stock, _CROSSES, Slot.THE_ORDERS_TERMS),
        Complication(3, client_cuts_it, _PRIORITY | _COMPLEX | _DUTIES, Slot.THE_ORDERS_TERMS),
        Complication(3, rival_at_work, _PRIORITY | _CROSSES, Slot.FIRST_VOICE | Slot.OUR_SIDE | Slot.ANOTHER_TICKET),
    )
}
# These turn on a broker's duties, which the course teaches after priority and the crosses.
ON_DUTIES = (third_ticket_opposite, dealers_ticket_too, immediate_or_cancel, on_the_stock, client_cuts_it)
