"""Drills with one ticket, on who trades first in open outcry."""

from floorsim.engine import commands as c
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.generators.drills.ideas import DrillIdea, Family
from floorsim.market.orders import Account, Order
from floorsim.sim.situations.situation import Trigger

CUSTOMER_OR_DEALER = "a Customer against a broker-dealer in the book"


def _answers(s: DrillBuilder, *voices: tuple[str, int, int], **manner: bool) -> list[c.Respond]:
    """Each member's two-sided market: his name, his size and the tick at which he faces the order."""
    return [s.says(who, size, tick, tick - s.dice.between(3, 4), **manner) for who, size, tick in voices]


def _work(s: DrillBuilder, size: int, *answers: c.Respond, far: int = 1, limit: int | None = None) -> None:
    slack = s.dice.pick((0, 1, 2, None))
    s.hold(size, slack if limit is None else limit)
    s.screens(4, far)
    s.on(Trigger.ASK, *answers)


def first_voice(s: DrillBuilder) -> None:
    sizes = [s.lots(20, 50) for _ in range(3)]
    voices = [(who, size, 0) for who, size in zip(s.makers, sizes, strict=False)]
    _work(s, sizes[0] + s.lots(25, sizes[1] + sizes[2] - 5), *_answers(s, *voices))


def best_price_spoke_last(s: DrillBuilder) -> None:
    best, size = s.lots(10, 40), s.lots(50, 90)
    voices = (s.makers[0], size, 1), (s.makers[1], s.lots(20, 60), 1), (s.makers[2], best, 0)
    _work(s, size, *_answers(s, *voices), far=2, limit=s.dice.between(1, 2))


def book_at_the_price(s: DrillBuilder) -> None:
    booked, first = s.lots(10, 30), s.lots(20, 50)
    s.rest(Account.CUSTOMER if s.fact else Account.BROKER_DEALER, booked)
    size = booked + first + s.lots(25, 45)
    _work(s, size, *_answers(s, (s.makers[0], first, 0), (s.makers[1], s.lots(80, 120), 0)))


def balance_to_the_book(s: DrillBuilder) -> None:
    there, comes = s.lots(10, 40), s.lots(5, 20)
    _work(s, there + comes + s.lots(10, 40), *_answers(s, (s.makers[0], there, 0), (s.makers[1], 50, 1)), limit=0)
    s.want(s.makers[1], comes)


def specialist_aloud(s: DrillBuilder) -> None:
    booked, balance, his = s.lots(0, 30), s.lots(60, 120), s.lots(60, 100, 10)
    if booked:
        s.rest(Account.CUSTOMER, booked)
    first, aloud = _answers(s, (s.makers[0], balance + s.lots(0, 20), 0), (SPECIALIST, his, 0))
    _work(s, booked + balance, first, *[aloud] * s.fact)
    s.rest(Account.SPECIALIST, his)


def as_one(s: DrillBuilder) -> None:
    tens = s.dice.shuffled(range(2, 10))[: s.dice.between(2, 3)]
    voices = [(who, 10 * each, 0) for who, each in zip(s.makers, tens, strict=False)]
    _work(s, sum(tens) * s.dice.between(3, 7), *(s.says(*voice, -3, together=s.fact) for voice in voices))


def better_away(s: DrillBuilder) -> None:
    away, size = s.lots(10, 30), s.lots(70, 120)
    _work(s, size, *_answers(s, (s.makers[0], s.lots(20, 30), 0), (s.makers[1], size, 0)))
    s.quote_away(-1, away, width=4, firm=s.fact)


def dealers_last(s: DrillBuilder) -> None:
    crowd, booked = s.lots(15, 50), s.lots(10, 30)
    s.rest(Account.FIRM, s.lots(60, 90, 10))
    s.rest(Account.CUSTOMER, booked)
    _work(s, crowd + booked + s.lots(10, 50), *_answers(s, (s.makers[0], 40, 1), (s.makers[1], crowd, 0)))


def every_rank(s: DrillBuilder) -> None:
    tens, times = s.dice.shuffled(range(4, 10))[:2], s.dice.between(1, 2)
    booked, balance = s.lots(10, 30), 5 * times * sum(tens)
    s.rest(Account.BROKER_DEALER, s.lots(30, 80, 10))
    s.rest(Account.CUSTOMER, booked)
    together = [s.says(who, 10 * each, 0, -3, together=True) for who, each in zip(s.makers, tens, strict=False)]
    _work(s, booked + balance, *together, *_answers(s, (SPECIALIST, s.lots(70, 120, 10), 0)))


def on_a_parity(s: DrillBuilder) -> None:
    small, each = s.lots(5, 15), s.lots(20, 40)
    sizes = s.dice.shuffled((small, each + s.lots(5, 30), each + s.lots(35, 60)))
    _work(
        s, small + 2 * each, *(s.says(who, size, 0, -3, tied=True) for who, size in zip(s.makers, sizes, strict=False))
    )


def hidden_reserve(s: DrillBuilder) -> None:
    shown, first = s.lots(10, 20), s.lots(20, 40)
    s.rest(Account.BROKER_DEALER, shown + s.lots(40, 80), display=shown)
    s.rest(Account.CUSTOMER, s.lots(10, 20), -1)
    answers = s.says(BROKER, first, account=Account.CUSTOMER), *_answers(s, (s.makers[0], 100, 0))
    _work(s, first + s.lots(40, 80), *answers[:: s.dice.pick((1, -1))])


def customer_arrives(s: DrillBuilder) -> None:
    first, booked = s.lots(20, 40), s.lots(10, 25)
    _work(s, first + booked + s.lots(15, 40), *_answers(s, (s.makers[0], first, 0), (s.makers[1], 100, 0)))
    account = Account.CUSTOMER if s.fact else Account.FIRM
    s.on(Trigger.TRADE, c.Submit(Order("N1", s.side.other, booked, s.at(0), account)))


def silent_specialist(s: DrillBuilder) -> None:
    """Both come to the price after the first trade. The Specialist has his 40% only if he quoted on the call."""
    size = s.lots(90, 150)
    _work(s, size, *_answers(s, (s.makers[2], s.lots(5, 15), 0)), far=3)
    if s.fact:
        s.on(Trigger.ASK, s.says(SPECIALIST, 50, 2, -3))
    s.on(Trigger.TRADE, s.says(s.makers[0], size), s.says(SPECIALIST, size))


def behind_a_rival(s: DrillBuilder) -> None:
    """A seller owes another broker's earlier bid before the trainee's, and a lower one nothing."""
    size, his = s.lots(60, 120), s.lots(15, 40)
    _work(s, size, s.says(s.makers[2], 50, 2, -3), far=3, limit=0)
    s.on(Trigger.ASK, s.says(BROKER, his, None, 0 if s.fact else -2, account=Account.CUSTOMER))
    s.want(s.makers[0], size - s.lots(0, 10))


def customer_and_dealer(s: DrillBuilder) -> None:
    """There is not enough for both tickets, and the dealer's is the first in his hand."""
    dealers, size = s.lots(30, 60), s.lots(50, 90)
    s.hold(dealers, 0, account=Account.FIRM if s.fact else Account.CUSTOMER, holder=s.other_holder)
    s.hold(size, 0, account=Account.CUSTOMER if s.fact else Account.FIRM)
    s.screens(4, 1)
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
