"""A shift: ten to twenty minutes on a live floor, with tickets that arrive, change and are cancelled."""

from typing import Any

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.outcry.complex.legs import net
from floorsim.engine.state.auction import Role
from floorsim.generators.drills.drill_builder import HOLDERS, MAKERS, RIVAL, strike_key
from floorsim.generators.situation_builder import EXCHANGES
from floorsim.market.orders import Account, AwayQuote, Order, OrderType, Side
from floorsim.market.strategies import Contract
from floorsim.market.tickets import THE_BROKER, Client, Leg, Ticket
from floorsim.sim.crowd import live_market
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Cue, Member, Situation, Trigger

_MINUTES = {1: 10, 2: 15, 3: 20}
_BRIEF = (
    "Tickets come while you work, and clients change their minds. The clock stops while you compose an action. "
    'With nothing to do, say "stand by".'
)


class _Job:
    """One client's business, in series that no other job uses. It arrives `at` so many seconds into the shift."""

    def __init__(self, floor: Situation, dice: Dice, keys: list[str], at: int) -> None:
        self.floor, self.dice, self.keys, self.at = floor, dice, keys, at
        self.side, self.size = dice.pick(list(Side)), dice.between(50, 150, 10)
        self.holder, self.other_holder, self.rivals_holder, *_ = dice.shuffled(HOLDERS)

    def fair_values(self, after: int = 0) -> dict[str, int]:
        """Each series' fair value so many seconds after the job arrives."""
        return live_market.values(self.floor, live_market.stock_at(self.floor, (self.at + after) // live_market.BEAT))

    def price(self, ticks: int, after: int = 0) -> int:
        """The price that is so many ticks worse for the Customer than fair value."""
        fair = self.fair_values(after)[self.keys[0]]
        return self.floor.ticks.up(max(fair - self.side.rank(ticks * self.floor.ticks.mpv(fair)), 1))

    def hold(self, limit: int | None, side: Side | None = None, **terms: Any) -> str:
        name = f"T{self._held_by(THE_BROKER) + 1}"
        terms = {"holder": self.holder, "series": self.keys[0]} | terms
        self._hand_out(Ticket(name, side or self.side, self.size, limit, **terms))
        return name

    def give_rival(self, limit: int, side: Side) -> None:
        """Give the rival broker a Customer's small order in the same series."""
        name, size = f"R{self._held_by(RIVAL) + 1}", self.dice.between(10, 25, 5)
        self._hand_out(Ticket(name, side, size, limit, holder=self.rivals_holder, series=self.keys[0], broker=RIVAL))

    def _held_by(self, broker: str) -> int:
        return sum(ticket.broker == broker for ticket in self.floor.tickets)

    def _hand_out(self, ticket: Ticket) -> None:
        ticket = structs.replace(ticket, later=self.at > 0)
        self.floor = structs.replace(self.floor, tickets=(*self.floor.tickets, ticket))
        if self.at:
            self.then(0, c.Arrive(ticket.id))

    def then(self, after: int, step: c.MarketCommand) -> None:
        cue = Cue(Trigger.TIME, (step,), at=self.at + after)
        self.floor = structs.replace(self.floor, cues=(*self.floor.cues, cue))

    def hold_both(self, **contra: Any) -> None:
        self.hold(self.price(2))
        self.hold(self.price(0), self.side.other, **contra)


def _market_order(job: _Job) -> None:
    job.size //= 2
    job.hold(None)


def _changed(job: _Job) -> None:
    name, seconds = job.hold(job.price(-5)), job.dice.between(60, 110)
    job.then(seconds, c.Amend(name, job.price(3, seconds)))
    if job.dice.chance():
        job.give_rival(job.price(-4), job.side)


def _cancelled(job: _Job) -> None:
    job.then(job.dice.between(60, 110), c.Withdraw(job.hold(job.price(-5))))
    job.give_rival(job.price(job.dice.pick((-4, 3))), job.side)


def _facilitation(job: _Job) -> None:
    job.hold_both(account=Account.FIRM)
    if job.dice.chance():
        job.give_rival(job.price(2), job.side.other)


def _two_customers(job: _Job) -> None:
    job.hold_both(holder=job.other_holder)


def _solicited(job: _Job) -> None:
    job.hold_both(account=Account.BROKER_DEALER, holder=job.other_holder, solicited=job.dice.chance(70))


def _immediate(job: _Job) -> None:
    job.hold(job.price(job.dice.between(0, 2)), type=job.dice.pick((OrderType.IOC, OrderType.FOK)))


def _natural_person(job: _Job) -> None:
    job.hold(job.price(2), client=Client.PERSON, assets=job.dice.between(2, 40) * 10**6, holder=None)


def _spread(job: _Job) -> None:
    legs = (Leg(job.keys[0], job.side), Leg(job.keys[1], job.side.other))
    job.size //= 2
    job.hold(net(legs, job.fair_values()) + 12, Side.BUY, legs=legs, series=None)


# Each level has the jobs of the level below, and two more.
_EASY_JOBS = (_market_order, _changed, _cancelled, _facilitation, _two_customers)
_JOBS = (*_EASY_JOBS, _solicited, _immediate, _natural_person, _spread)


def draw(level: int, seed: int) -> Situation:
    dice = Dice("shift", level, seed)
    jobs, minutes = dice.shuffled(_JOBS[: 3 + 2 * level]), _MINUTES[level]
    strike, month = dice.between(40, 60), dice.between(0, 10)
    chain = [Contract("XYZ", month, 100 * (strike + step), call) for call in (True, False) for step in range(-2, 3)]
    vertical, others = chain[:2], dice.shuffled(chain[2:])
    listed = [*vertical, *others[: len(jobs) - 1]] if _spread in jobs else others[: len(jobs)]
    ticketless = Contract("XYZ", month, 100 * (strike + 3), call=False)  # where the makers trade among themselves
    names = {strike_key(option): option.name for option in (*listed, ticketless)}
    floor = Situation(
        brief=_BRIEF,
        series=names,
        stock=100 * strike + dice.between(-50, 50),
        seed=seed,
        volatility=dice.between(36, 48),
        minutes=minutes,
        crowd=_crowd(dice),
    )
    keys = list(map(strike_key, listed))
    for number, write in enumerate(jobs):
        # Jobs come in pairs, the last well before the end. After the opening pair, the second of each comes late.
        at, lag = number // 2 * (minutes - 3) * 60 // (len(jobs) // 2), dice.between(5, 25)
        if number % 2 and number > 1:
            at += lag
        job = _Job(floor, dice, keys[:2] if write is _spread else [keys.pop()], at)
        write(job)
        floor = job.floor
    book, away = _screens(floor, dice)
    return structs.replace(floor, cues=tuple(sorted(floor.cues, key=lambda cue: cue.at)), book=book, away=away)


def _crowd(dice: Dice) -> tuple[Member, ...]:
    """Five makers and a rival broker. The makers' parts are dealt anew, so that a name tells nothing of a size."""
    makers = (_maker(dice, name, number) for number, name in enumerate(dice.shuffled(MAKERS), 1))
    return (*sorted(makers, key=lambda member: member.id), Member(RIVAL, Role.BROKER))


def _maker(dice: Dice, name: str, number: int) -> Member:
    """One of the five makers. The last two answer together, so they have the same view of the market."""
    lean, width = dice.between(-3, 3), dice.between(12, 20)
    if number > 3:
        return Member(name, width=16, appetite=40 * (number - 3), together=True)
    return Member(name, width=width, appetite=dice.between(40, 100, 20), lean=lean, keen=number == 1)


def _screens(floor: Situation, dice: Dice) -> tuple[tuple[Order, ...], tuple[AwayQuote, ...]]:
    """The book and the away quotes. The Specialist streams every series, and one other exchange quotes each."""
    book: list[Order] = []
    away = []
    for key, fair in live_market.values(floor, floor.stock or 0).items():
        for side, price in ((Side.BUY, floor.ticks.down(fair - 14)), (Side.SELL, floor.ticks.up(fair + 14))):
            size = dice.between(50, 100, 10)
            book.append(Order(f"Q{len(book) + 1}", side, size, price, Account.SPECIALIST, key, owner="S"))
        bid, offer, size = floor.ticks.down(fair - 16), floor.ticks.up(fair + 16), dice.between(20, 60, 10)
        away.append(AwayQuote(dice.pick(EXCHANGES), bid, size, offer, size, series=key))
    return tuple(book), tuple(away)
