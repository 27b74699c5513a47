"""A floor drill in the making: a sketch with tickets, a crowd and its cues."""

from collections.abc import Callable
from typing import Any

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.outcry.auction import Role
from floorsim.market.orders import Account, AwayQuote, Order, Side
from floorsim.market.strategies import MONTHS, contract
from floorsim.market.tickets import Ticket
from floorsim.training.dice import Dice
from floorsim.training.situation import Cue, Member, Situation, Trigger
from floorsim.training.sketch import Sketch

HOLDERS = ("ACME", "BOLT", "CRUX", "DYNE", "ECHO", "FLUX", "GALE", "HALO", "IRIS", "ZENO")
SPECIALIST, BROKER = "S", "B"
_ROLES = {SPECIALIST: Role.SPECIALIST, BROKER: Role.BROKER}


class Scene(Sketch):
    """Tick 0 is the price at which the drill should trade. `fact` is the one in which two look-alikes differ."""

    def __init__(self, dice: Dice, level: int, fact: bool) -> None:
        super().__init__(dice)
        self.level, self.fact = level, fact
        self.tickets: list[Ticket] = []
        self.cues: list[Cue] = []
        self.makers = dice.shuffled(("M1", "M2", "M3"))
        self.holder, self.other_holder, *_ = dice.shuffled(HOLDERS)
        self.key: str | None = None  # the series being written, where there are several
        self._series: dict[str, int] = {}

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
        wide = self.dice.between(1, 2), self.dice.between(1, 2)
        near, far = wide[0] if near is None else near, wide[1] if far is None else far
        first, second = self.lots(30, 100, 10), self.lots(20, 60, 10)
        quotes = [
            self.says(self.makers[2], size or first, far, -near),
            self.says(self.makers[1], second, far + 1, -near - 1),
        ]
        self.on(Trigger.ASK, *quotes[:: self.dice.pick((1, -1))])
        self.screens(near + self.dice.between(0, 1), far + 1)

    def takes(self, *words: c.CrowdCommand | c.MarketCommand) -> None:
        """What follows once the order is shown at tick 0, or at any price better for the crowd."""
        self.on(Trigger.SHOW, *words, side=self.side, price=self.at(0))

    def moves_away(self, tick: int, size: int) -> c.QuoteAway:
        """Another exchange comes to the order's own side at this tick."""
        sides = {self.side: (self.at(tick), size), self.side.other: (self.at(tick + 5), self.lots(10, 60, 10))}
        return c.QuoteAway(AwayQuote(self._exchanges.pop(), *sides[Side.BUY], *sides[Side.SELL]))

    def next_series(self) -> None:
        """Go on to the same option in a later month, which is dearer. Call it before writing the first, too."""
        self.base += self.dice.between(2, 4) * self.mpv * bool(self._series)
        month = (max(self._series.values()) + 1) if self._series else self.dice.between(0, 9)
        self.key = MONTHS[month].upper()
        self._series[self.key] = month

    def situation(self) -> Situation:
        plain = super().situation()
        spoke = {step.who for cue in self.cues for step in cue.steps if isinstance(step, c.CrowdCommand)}
        names = (SPECIALIST, "M1", "M2", "M3", *[BROKER] * (BROKER in spoke))
        crowd = tuple(Member(name, _ROLES.get(name, Role.MARKET_MAKER)) for name in names)
        series = plain.series
        if self._series and (terms := contract(plain.series["XYZ"])):
            series = {key: structs.replace(terms, month=month).name for key, month in self._series.items()}
        return structs.replace(plain, series=series, crowd=crowd, tickets=tuple(self.tickets), cues=tuple(self.cues))


class Idea(Struct, frozen=True):
    """`fact` names what differs between its two look-alikes, if it has them."""

    level: int
    write: Callable[[Scene], None]
    fact: str = ""

    @property
    def name(self) -> str:
        return self.write.__name__.replace("_", "-")

    def draw(self, seed: int) -> Situation:
        """An even seed and the odd one after it are look-alikes."""
        scene = Scene(Dice(self.name, self.level, seed // 2 if self.fact else seed), self.level, bool(seed % 2))
        self.write(scene)
        return scene.situation()
