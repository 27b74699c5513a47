"""A floor drill in the making: a sketch with tickets, a crowd and its cues."""

from typing import Any

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.state.auction import Role
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, AwayQuote, Order, Side
from floorsim.market.strategies import MONTHS, contract
from floorsim.market.tickets import Ticket
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Cue, Member, Situation, Trigger, Want

HOLDERS = ("ACME", "BOLT", "CRUX", "DYNE", "ECHO", "FLUX", "GALE", "HALO", "IRIS", "ZENO")
SPECIALIST, BROKER = "S", "B"
_ROLES = {SPECIALIST: Role.SPECIALIST, BROKER: Role.BROKER}


class DrillBuilder(SituationBuilder):
    """Tick 0 is the price at which the drill should trade. `fact` is the one in which two look-alikes differ."""

    def __init__(self, dice: Dice, level: int, fact: bool) -> None:
        super().__init__(dice)
        self.level, self.fact = level, fact
        self.tickets: list[Ticket] = []
        self.cues: list[Cue] = []
        self.wants: list[Want] = []
        self.makers = dice.shuffled(("M1", "M2", "M3", "M4", "M5"))  # an idea uses the first three
        self.holder, self.other_holder, self.third_holder, *_ = dice.shuffled(HOLDERS)
        self.key: str | None = None  # the series being written, where there are several
        self._series: dict[str, int] = {}

    @property
    def order(self) -> Ticket:
        """The ticket that the drill is about: the first in the series being written."""
        return next(ticket for ticket in self.tickets if ticket.series == self.key)

    @property
    def contra(self) -> Ticket | None:
        """The ticket with which the order may be crossed, if the broker holds one."""
        return next((ticket for ticket in self.tickets if ticket.id == "T2" and self._opposes(ticket)), None)

    def _opposes(self, ticket: Ticket) -> bool:
        order = self.order
        return ticket.legs == tuple(leg.opposite for leg in order.legs) if order.legs else ticket.opposes(order)

    def change(self, ticket: Ticket, **terms: Any) -> None:
        self.tickets[self.tickets.index(ticket)] = structs.replace(ticket, **terms)

    def slack(self) -> int:
        """How many ticks a Customer's limit is beyond the price that he should get."""
        return self.dice.between(0, min(self.level, 2))

    def hold(self, size: int, tick: int | None, *, contra: bool = False, **terms: Any) -> Ticket:
        side, terms = self.side.other if contra else self.side, {"holder": self.holder, "series": self.key} | terms
        self.tickets.append(
            Ticket(f"T{len(self.tickets) + 1}", side, size, None if tick is None else self.at(tick), **terms)
        )
        return self.tickets[-1]

    def rest(self, account: Account, size: int, tick: int = 0, *, ours: bool = False, **terms: Any) -> Order:
        if account.is_maker:  # an id of its own, so that it is not taken for the member's spoken price
            self.book.append(
                Order(
                    f"Q{len(self.book) + 1}",
                    self.side if ours else self.side.other,
                    size,
                    self.at(tick),
                    account,
                    self.key,
                )
            )
            return self.book[-1]
        return super().rest(account, size, tick, ours=ours, series=self.key, **terms)

    def screens(self, near: int, far: int) -> None:
        """A streamed market so many ticks either side, and at the higher levels another exchange no better."""
        self.rest(Account.MARKET_MAKER, self.lots(20, 80, 10), -near, ours=True)
        self.rest(Account.MARKET_MAKER, self.lots(20, 80, 10), far)
        if self.level > 1:
            beyond = self.dice.between(0, 1)
            self.quote_away(far + beyond, self.lots(10, 60, 10), width=far + near + beyond + 1, series=self.key)

    def says(self, who: str, size: int, far: int | None = 0, near: int | None = None, **terms: Any) -> c.Respond:
        """A member's words: facing the order at the tick `far`, and on its side at `near`."""
        ticks = {self.side.other.noun: far, self.side.noun: near}
        terms |= {noun: self.at(tick) for noun, tick in ticks.items() if tick is not None}
        return c.Respond(who, size, **terms)

    def on(self, trigger: Trigger, *steps: c.MarketCommand | c.CrowdCommand, **terms: Any) -> None:
        self.cues.append(Cue(trigger, steps, series=None if trigger is Trigger.START else self.key, **terms))

    def market(self, near: int | None = None, far: int | None = None, size: int | None = None) -> None:
        """The crowd quotes around tick 0, with the screens at or outside its prices."""
        wide = self.dice.between(2, 3), self.dice.between(2, 3)
        near, far = wide[0] if near is None else near, wide[1] if far is None else far
        first, second = self.lots(30, 100, 10), self.lots(20, 60, 10)
        quotes = [
            self.says(self.makers[2], size or first, far, -near),
            self.says(self.makers[1], second, far + 1, -near - 1),
        ]
        self.on(Trigger.ASK, *quotes[:: self.dice.pick((1, -1))])
        self.screens(near + self.dice.between(0, 1), far + 1)

    def want(self, who: str, size: int, *, ours: bool = False) -> None:
        """A member would trade with the order at tick 0, or with `ours` on its side, and says so once it is shown."""
        self.wants.append(Want(who, self.side if ours else self.side.other, self.at(0), size))

    def on_show(self, *words: c.CrowdCommand | c.MarketCommand) -> None:
        """What follows once the order is shown at tick 0, or at any price better for the crowd."""
        self.on(Trigger.SHOW, *words, side=self.side, price=self.at(0))

    def answers_first(self, *words: c.Respond) -> None:
        """Members who answer the request before anyone else does."""
        self.cues.insert(0, Cue(Trigger.ASK, words, series=self.key))

    def steps_in_first(self, *sizes: tuple[str, int], together: bool = False) -> None:
        """Members who are at tick 0 before anyone else: on the request or, in a cross, once the order is shown."""
        if self.contra:
            self.wants[:0] = (Want(who, self.side.other, self.at(0), size, together) for who, size in sizes)
        else:
            self.answers_first(*(self.says(who, size, together=together) for who, size in sizes))

    def other_exchange(self, tick: int, size: int, *, ours: bool = False) -> AwayQuote:
        """An exchange that has not quoted yet, facing the order at a tick or, with `ours`, on its side there."""
        side, behind = (self.side, tick + 6) if ours else (self.side.other, tick - 6)
        sides = {side: (self.at(tick), size), side.other: (self.at(behind), self.lots(10, 60, 10))}
        return AwayQuote(self._exchanges.pop(), *sides[Side.BUY], *sides[Side.SELL], series=self.key)

    def next_series(self) -> None:
        """Go on to the same option in a later month, which is dearer. Call it before writing the first, too."""
        self.base += self.dice.between(2, 4) * self.mpv * bool(self._series)
        month = (max(self._series.values()) + 1) if self._series else self.dice.between(0, 9)
        self.key = MONTHS[month].upper()
        self._series[self.key] = month

    def situation(self) -> Situation:
        plain = super().situation()
        spoke = {step.who for cue in self.cues for step in cue.steps if isinstance(step, c.CrowdCommand)}
        present = spoke | {want.who for want in self.wants} | {SPECIALIST, *self.makers[:3]}
        names = [name for name in (SPECIALIST, *sorted(self.makers), BROKER) if name in present]
        crowd = tuple(Member(name, _ROLES.get(name, Role.MARKET_MAKER)) for name in names)
        series = plain.series
        if self._series and (terms := contract(plain.series["XYZ"])):
            series = {key: structs.replace(terms, month=month).name for key, month in self._series.items()}
        return structs.replace(
            plain,
            series=series,
            crowd=crowd,
            tickets=tuple(self.tickets),
            wants=tuple(self.wants),
            cues=tuple(self.cues),
        )
