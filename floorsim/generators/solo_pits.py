"""Deals a pit for a trainee who plays alone. Its floor has more to catch than a class's has."""

from typing import Annotated

from msgspec import Meta, Struct, structs

from floorsim.engine import commands as c
from floorsim.generators import pits, topics
from floorsim.generators.drills import pit_floors
from floorsim.market.orders import Order, Side
from floorsim.pit import casting
from floorsim.pit.places import PitRole
from floorsim.pit.setup import ANSWER_SECONDS, LONGEST_SOLO, SHORTEST_SOLO, SOLO_MINUTES
from floorsim.sim.crowd import live_market
from floorsim.sim.dice import Dice
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Cue, Situation, Trigger
from floorsim.tasks.pit.part import PitPart

NAME = "Trainee"
_BROKERS, _MAKERS = 2, 4
_SECONDS_A_JOB = 70  # between two of one broker's
_QUIET_SERIES = 2  # in which the Official calls on a maker
_WIDTH = 12  # of his usual market, which is as tight as any bot's


class SoloPit(Struct, frozen=True):
    """What a trainee, a lesson or a playlist chooses."""

    role: PitRole
    scenario: str = pit_floors.SCENARIOS[0].name
    minutes: Annotated[int, Meta(ge=SHORTEST_SOLO, le=LONGEST_SOLO)] = SOLO_MINUTES

    @property
    def title(self) -> str:
        return f"Pit: {self._scenario.title}, as {self.role.label}"

    @property
    def _scenario(self) -> pit_floors.Scenario:
        """A clerk has a place in only one."""
        chosen = pits.scenario(self.scenario)
        return pit_floors.WITH_CLERKS if self.role is PitRole.CLERK else chosen

    def deal(self, seed: int) -> PitPart:
        """Raises InputError if there is no such scenario."""
        scenario = self._scenario
        if self.role is not PitRole.BROKER:
            scenario = pit_floors.with_plain_orders(scenario)
        quiet = _QUIET_SERIES if self.role.makes_markets else 0
        floor = pit_floors.draw(scenario, seed % topics.SEEDS, _BROKERS, _MAKERS, self.minutes, _SECONDS_A_JOB, quiet)
        pit, (who,) = casting.cast(
            _with_rival_prices(floor), [(self.role, NAME)], ANSWER_SECONDS, clerks=scenario.clerks
        )
        crowd = tuple(structs.replace(x, width=_WIDTH) if x.id == who else x for x in pit.situation.crowd)
        situation = situation_file.checked(structs.replace(pit.situation, crowd=crowd))
        return PitPart(structs.replace(pit, situation=situation, solo=True), who, scenario=scenario.name)


def another(part: PitPart, seed: int) -> PitPart | None:
    """A new pit for the same role in the same scenario. A part in a class's pit has none."""
    if not part.scenario:
        return None
    situation = part.pit.situation
    new = SoloPit(part.role, part.scenario, min(max(situation.minutes, SHORTEST_SOLO), LONGEST_SOLO)).deal(seed)
    at_its_level = structs.replace(new.pit.situation, realism=situation.realism)
    return structs.replace(new, pit=structs.replace(new.pit, situation=at_its_level))


def _with_rival_prices(floor: Situation) -> Situation:
    """The floor with a book Customer, or a keen away market, in the way of some of its plain orders."""
    dice, fair = Dice("rival prices", floor.seed), live_market.values(floor, floor.stock or 0)
    arrivals = {step.ticket: cue.at for cue in floor.cues for step in cue.steps if isinstance(step, c.Arrive)}
    cues, away = list(floor.cues), {quote.series: quote for quote in floor.away}
    for key in floor.series:
        tickets = [ticket for ticket in floor.tickets if ticket.series == key]
        if len({ticket.side for ticket in tickets}) != 1:
            continue
        side, at, rival = tickets[0].side.other, arrivals[tickets[0].id], dice.pick(("book", "away", ""))
        if rival == "away":
            price, size = _inside(floor, side, fair[key], 1), dice.between(10, 20, 5)
            away[key] = structs.replace(away[key], **{side.noun: price, f"{side.noun}_size": size})
        elif rival == "book":
            then = live_market.values(floor, live_market.stock_at(floor, int(at) // live_market.BEAT))
            price, size = _inside(floor, side, then[key], 4), dice.between(10, 20, 5)
            order = Order(f"C{len(cues)}", side, size, price, series=key)
            cues.append(Cue(Trigger.TIME, (c.Submit(order),), at=at))
    return structs.replace(floor, cues=tuple(sorted(cues, key=lambda cue: cue.at)), away=tuple(away.values()))


def _inside(floor: Situation, side: Side, fair: int, cents: int) -> int:
    return max(floor.ticks.down(fair - cents), floor.ticks.up(1)) if side is Side.BUY else floor.ticks.up(fair + cents)
