"""A shift: ten to twenty minutes on a live floor, with tickets that arrive, change and are cancelled."""

from collections.abc import Callable
from typing import Any

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.outcry.complex.legs import net
from floorsim.generators.drills.drill_builder import HOLDERS
from floorsim.generators.situation_builder import EXCHANGES
from floorsim.market.orders import Account, AwayQuote, Order, OrderType, Side
from floorsim.market.strategies import Contract
from floorsim.market.tickets import Client, Leg, Ticket
from floorsim.sim.crowd import live_market
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Cue, Member, Situation, Trigger

_MINUTES = {1: 10, 2: 15, 3: 20}
_BRIEF = (
    "Tickets come while you work, and clients change their minds. The clock stops while you compose an action. "
    'With nothing to do, say "stand by".'
)


class _Job:
    """One client's business, in series that no other job uses. Its limits are set from fair value as it arrives."""

    def __init__(
        self, floor: Situation, dice: Dice, keys: list[str], at: int, tickets: list[Ticket], cues: list[Cue]
    ) -> None:
        self.floor, self.dice, self.keys, self.at = floor, dice, keys, at
        self._tickets, self._cues = tickets, cues
        self.side, self.size = dice.pick(list(Side)), dice.between(50, 150, 10)
        self.holder, self.other_holder, *_ = dice.shuffled(HOLDERS)

    def fair(self, key: str, at: int | None = None) -> int:
        return live_market.values(self.floor, live_market.stock_at(self.floor, (at or self.at) // live_market.BEAT))[
            key
        ]

    def price(self, ticks: int, at: int | None = None) -> int:
        """So many ticks worse for the Customer than fair value."""
        fair = self.fair(self.keys[0], at)
        return self.floor.ticks.up(max(fair - self.side.rank(ticks * self.floor.ticks.mpv(fair)), 1))

    def hold(self, limit: int | None, side: Side | None = None, **terms: Any) -> str:
        name, terms = f"T{len(self._tickets) + 1}", {"holder": self.holder, "series": self.keys[0]} | terms
        self._tickets.append(Ticket(name, side or self.side, self.size, limit, later=self.at > 0, **terms))
        if self.at:
            self.then(0, c.Arrive(name))
        return name

    def then(self, seconds: int, step: c.MarketCommand) -> None:
        self._cues.append(Cue(Trigger.TIME, (step,), at=self.at + seconds))

    def contra(self, **terms: Any) -> None:
        self.hold(self.price(2))
        self.hold(self.price(0), self.side.other, **terms)


def _market_order(job: _Job) -> None:
    job.size //= 2
    job.hold(None)


def _changed(job: _Job) -> None:
    name, seconds = job.hold(job.price(-5)), job.dice.between(60, 110)
    job.then(seconds, c.Amend(name, job.price(3, job.at + seconds)))


def _cancelled(job: _Job) -> None:
    job.then(job.dice.between(60, 110), c.Withdraw(job.hold(job.price(-5))))


def _facilitation(job: _Job) -> None:
    job.contra(account=Account.FIRM)


def _two_customers(job: _Job) -> None:
    job.contra(holder=job.other_holder)


def _solicited(job: _Job) -> None:
    job.contra(account=Account.BROKER_DEALER, holder=job.other_holder, solicited=job.dice.chance(70))


def _immediate(job: _Job) -> None:
    job.hold(job.price(job.dice.between(0, 2)), type=job.dice.pick((OrderType.IOC, OrderType.FOK)))


def _stranger(job: _Job) -> None:
    job.hold(job.price(2), client=Client.PERSON, assets=job.dice.between(2, 40) * 10**6, holder=None)


def _spread(job: _Job) -> None:
    legs = (Leg(job.keys[0], job.side), Leg(job.keys[1], job.side.other))
    job.size //= 2
    job.hold(net(legs, {key: job.fair(key) for key in job.keys}) + 12, Side.BUY, legs=legs, series=None)


_JOBS: tuple[Callable[[_Job], None], ...] = (
    *(_market_order, _changed, _cancelled, _facilitation, _two_customers),
    *(_solicited, _immediate),
    *(_stranger, _spread),
)


def draw(level: int, seed: int) -> Situation:
    dice = Dice("shift", level, seed)
    jobs, minutes = dice.shuffled(_JOBS[: 3 + 2 * level]), _MINUTES[level]
    strike, month = dice.between(40, 60), dice.between(0, 10)
    chain = [Contract("XYZ", month, 100 * (strike + step), call) for call in (True, False) for step in range(-2, 3)]
    # A spread takes the first two, which make a vertical.
    listed = chain[: 2 * (_spread in jobs)] + dice.shuffled(chain[2:])[: len(jobs) - (_spread in jobs)]
    names = {f"{each.right[0].upper()}{each.strike // 100}": each.name for each in listed}
    floor = Situation(
        brief=_BRIEF,
        series=names,
        stock=100 * strike + dice.between(-50, 50),
        seed=seed,
        volatility=dice.between(36, 48),
        minutes=minutes,
        crowd=tuple(_member(dice, number) for number in range(1, 6)),
    )
    tickets: list[Ticket] = []
    cues: list[Cue] = []
    keys = list(names)
    for number, job in enumerate(jobs):
        # They come two at a time, the last well before the end.
        at = number // 2 * (minutes - 3) * 60 // (len(jobs) // 2) + number % 2 * dice.between(5, 25) * (number > 1)
        job(_Job(floor, dice, keys[:2] if job is _spread else [keys.pop()], at, tickets, cues))
    book, away = _screens(floor, dice)
    cues.sort(key=lambda cue: cue.at)
    return structs.replace(floor, tickets=tuple(tickets), cues=tuple(cues), book=book, away=away)


def _member(dice: Dice, number: int) -> Member:
    """The last two answer as one, and so they see the market alike."""
    lean, width = dice.between(-3, 3), dice.between(12, 20)
    pair = number > 3
    return Member(
        f"M{number}",
        width=16 if pair else width,
        appetite=40 * (number - 3) if pair else dice.between(40, 100, 20),
        together=pair,
        lean=0 if pair else lean,
        keen=number == 1,
    )


def _screens(floor: Situation, dice: Dice) -> tuple[tuple[Order, ...], tuple[AwayQuote, ...]]:
    """The Specialist streams every series, and one other exchange quotes it."""
    book: list[Order] = []
    away = []
    for key, fair in live_market.values(floor, floor.stock or 0).items():
        for side, price in ((Side.BUY, floor.ticks.down(fair - 14)), (Side.SELL, floor.ticks.up(fair + 14))):
            book.append(
                Order(f"Q{len(book) + 1}", side, dice.between(50, 100, 10), price, Account.SPECIALIST, key, owner="S")
            )
        bid, offer, size = floor.ticks.down(fair - 16), floor.ticks.up(fair + 16), dice.between(20, 60, 10)
        away.append(AwayQuote(dice.pick(EXCHANGES), bid, size, offer, size, series=key))
    return tuple(book), tuple(away)
