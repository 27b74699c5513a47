"""Drills with one ticket, on who trades first in open outcry."""

from floorsim.engine import commands as c
from floorsim.generators.drills.complications import Family
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.market.orders import Account, Order
from floorsim.sim.situations.situation import Trigger

CUSTOMER_OR_DEALER = "a Customer against a broker-dealer in the book"


def _answers(s: DrillBuilder, *voices: tuple[str, int, int]) -> list[c.Respond]:
    """A two-sided market for each voice, which is a member, a size and the tick at which it faces the order."""
    return [s.says(who, size, tick, tick - s.dice.between(3, 4)) for who, size, tick in voices]


def _set_up(s: DrillBuilder, size: int, *answers: c.Respond, far: int = 1, limit: int | None = None) -> None:
    """Hold the order, stream a market, and cue the answers to the request. With no `limit`, one is drawn."""
    slack = s.dice.pick((0, 1, 2, None))
    s.hold(size, slack if limit is None else limit)
    s.quote_screens(4, far)
    s.on(Trigger.ASK, *answers)


def first_voice(s: DrillBuilder) -> None:
    sizes = [s.lots(20, 50) for _ in range(3)]
    voices = [(who, size, 0) for who, size in zip(s.makers, sizes, strict=False)]
    _set_up(s, sizes[0] + s.lots(25, sizes[1] + sizes[2] - 5), *_answers(s, *voices))


def best_price_spoke_last(s: DrillBuilder) -> None:
    best, size = s.lots(10, 40), s.lots(50, 90)
    voices = (s.makers[0], size, 1), (s.makers[1], s.lots(20, 60), 1), (s.makers[2], best, 0)
    _set_up(s, size, *_answers(s, *voices), far=2, limit=s.dice.between(1, 2))


def book_at_the_price(s: DrillBuilder) -> None:
    booked, first = s.lots(10, 30), s.lots(20, 50)
    s.rest(Account.CUSTOMER if s.fact else Account.BROKER_DEALER, booked)
    size = booked + first + s.lots(25, 45)
    _set_up(s, size, *_answers(s, (s.makers[0], first, 0), (s.makers[1], s.lots(80, 120), 0)))


def balance_to_the_book(s: DrillBuilder) -> None:
    at_once, when_shown = s.lots(10, 40), s.lots(5, 20)
    size = at_once + when_shown + s.lots(10, 40)
    _set_up(s, size, *_answers(s, (s.makers[0], at_once, 0), (s.makers[1], 50, 1)), limit=0)
    s.want(s.makers[1], when_shown)


def specialist_aloud(s: DrillBuilder) -> None:
    booked, balance, streamed = s.lots(0, 30), s.lots(60, 120), s.lots(60, 100, 10)
    if booked:
        s.rest(Account.CUSTOMER, booked)
    first, aloud = _answers(s, (s.makers[0], balance + s.lots(0, 20), 0), (SPECIALIST, streamed, 0))
    answers = [first, aloud] if s.fact else [first]
    _set_up(s, booked + balance, *answers)
    s.rest(Account.SPECIALIST, streamed)


def as_one(s: DrillBuilder) -> None:
    tens = s.dice.shuffled(range(2, 10))[: s.dice.between(2, 3)]
    voices = [(who, 10 * each, 0) for who, each in zip(s.makers, tens, strict=False)]
    _set_up(s, sum(tens) * s.dice.between(3, 7), *(s.says(*voice, -3, together=s.fact) for voice in voices))


def better_away(s: DrillBuilder) -> None:
    away, size = s.lots(10, 30), s.lots(70, 120)
    _set_up(s, size, *_answers(s, (s.makers[0], s.lots(20, 30), 0), (s.makers[1], size, 0)))
    s.add_away(-1, away, width=4, firm=s.fact)


def dealers_last(s: DrillBuilder) -> None:
    crowd, booked = s.lots(15, 50), s.lots(10, 30)
    s.rest(Account.FIRM, s.lots(60, 90, 10))
    s.rest(Account.CUSTOMER, booked)
    _set_up(s, crowd + booked + s.lots(10, 50), *_answers(s, (s.makers[0], 40, 1), (s.makers[1], crowd, 0)))


def every_rank(s: DrillBuilder) -> None:
    tens, times = s.dice.shuffled(range(4, 10))[:2], s.dice.between(1, 2)
    booked, balance = s.lots(10, 30), 5 * times * sum(tens)
    s.rest(Account.BROKER_DEALER, s.lots(30, 80, 10))
    s.rest(Account.CUSTOMER, booked)
    together = [s.says(who, 10 * each, 0, -3, together=True) for who, each in zip(s.makers, tens, strict=False)]
    _set_up(s, booked + balance, *together, *_answers(s, (SPECIALIST, s.lots(70, 120, 10), 0)))


def on_a_parity(s: DrillBuilder) -> None:
    small, each = s.lots(5, 15), s.lots(20, 40)
    sizes = s.dice.shuffled((small, each + s.lots(5, 30), each + s.lots(35, 60)))
    tied = [s.says(who, size, 0, -3, tied=True) for who, size in zip(s.makers, sizes, strict=False)]
    _set_up(s, small + 2 * each, *tied)


def hidden_reserve(s: DrillBuilder) -> None:
    shown, first = s.lots(10, 20), s.lots(20, 40)
    s.rest(Account.BROKER_DEALER, shown + s.lots(40, 80), display=shown)
    s.rest(Account.CUSTOMER, s.lots(10, 20), -1)
    answers = s.says(BROKER, first, account=Account.CUSTOMER), *_answers(s, (s.makers[0], 100, 0))
    _set_up(s, first + s.lots(40, 80), *s.dice.pick((answers, answers[::-1])))


def customer_arrives(s: DrillBuilder) -> None:
    first, booked = s.lots(20, 40), s.lots(10, 25)
    _set_up(s, first + booked + s.lots(15, 40), *_answers(s, (s.makers[0], first, 0), (s.makers[1], 100, 0)))
    account = Account.CUSTOMER if s.fact else Account.FIRM
    s.on(Trigger.TRADE, c.Submit(Order("N1", s.side.other, booked, s.at(0), account)))


def silent_specialist(s: DrillBuilder) -> None:
    """A maker and the Specialist join after the first trade. The Specialist has the 40% only by quoting on the call."""
    size = s.lots(90, 150)
    _set_up(s, size, *_answers(s, (s.makers[2], s.lots(5, 15), 0)), far=3)
    if s.fact:
        s.on(Trigger.ASK, s.says(SPECIALIST, 50, 2, -3))
    s.on(Trigger.TRADE, s.says(s.makers[0], size), s.says(SPECIALIST, size))


def behind_a_rival(s: DrillBuilder) -> None:
    """Another broker's Customer is on the order's side first: at its price, and so ahead of it, or else behind it."""
    size, rivals = s.lots(60, 120), s.lots(15, 40)
    _set_up(s, size, s.says(s.makers[2], 50, 2, -3), far=3, limit=0)
    s.on(Trigger.ASK, s.says(BROKER, rivals, None, 0 if s.fact else -2, account=Account.CUSTOMER))
    s.want(s.makers[0], size - s.lots(0, 10))


def customer_and_dealer(s: DrillBuilder) -> None:
    """There is not enough for both a Customer's ticket and a firm's, whichever the broker was given first."""
    dealers, size = s.lots(30, 60), s.lots(50, 90)
    s.hold(dealers, 0, account=Account.FIRM if s.fact else Account.CUSTOMER, holder=s.other_holder)
    s.hold(size, 0, account=Account.CUSTOMER if s.fact else Account.FIRM)
    s.quote_screens(4, 1)
    s.on(Trigger.ASK, *_answers(s, (s.makers[0], s.lots(20, 25), 0), (s.makers[1], s.lots(20, 25), 0)))


IDEAS = (
    DrillIdea(Family.PRIORITY, 1, first_voice),
    DrillIdea(Family.PRIORITY, 1, best_price_spoke_last),
    DrillIdea(Family.PRIORITY, 1, book_at_the_price, CUSTOMER_OR_DEALER),
    DrillIdea(Family.PRIORITY, 1, balance_to_the_book),
    DrillIdea(Family.PRIORITY, 2, specialist_aloud, "the Specialist aloud against streaming"),
    DrillIdea(Family.PRIORITY, 2, as_one, "a collective response against voices in turn"),
    DrillIdea(Family.PRIORITY, 2, better_away, "an away quote that is firm against one that is not"),
    DrillIdea(Family.PRIORITY, 2, dealers_last),
    DrillIdea(Family.PRIORITY, 2, customer_and_dealer, "a Customer's ticket second in hand against first"),
    DrillIdea(Family.PRIORITY, 3, silent_specialist, "a Specialist who quoted on the call against one who did not"),
    DrillIdea(Family.PRIORITY, 3, behind_a_rival, "another broker at your price against one behind it"),
    DrillIdea(Family.PRIORITY, 3, every_rank),
    DrillIdea(Family.PRIORITY, 3, on_a_parity),
    DrillIdea(Family.PRIORITY, 3, hidden_reserve),
    DrillIdea(Family.PRIORITY, 3, customer_arrives, CUSTOMER_OR_DEALER),
)
