"""A shift: ten to twenty minutes on a live floor, with tickets that arrive, change and are cancelled."""

from msgspec import structs

from floorsim.engine.state.auction import Role
from floorsim.generators.drills import jobs
from floorsim.generators.drills.drill_builder import MAKERS, RIVAL, strike_key
from floorsim.market.strategies import Contract
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Member, Situation

_MINUTES = {1: 10, 2: 15, 3: 20}
_BRIEF = (
    "Tickets come while you work, and clients change their minds. The clock stops while you compose an action. "
    'With nothing to do, say "stand by".'
)


# Each level has the jobs of the level below, and two more.
_EASY_JOBS = (jobs.market_order, jobs.changed, jobs.cancelled, jobs.facilitation, jobs.two_customers)
_JOBS = (*_EASY_JOBS, jobs.solicited, jobs.immediate, jobs.natural_person, jobs.spread)


def draw(level: int, seed: int) -> Situation:
    dice = Dice("shift", level, seed)
    chosen, minutes = dice.shuffled(_JOBS[: 3 + 2 * level]), _MINUTES[level]
    strike, month = dice.between(40, 60), dice.between(0, 10)
    chain = [Contract("XYZ", month, 100 * (strike + step), call) for call in (True, False) for step in range(-2, 3)]
    vertical, others = chain[:2], dice.shuffled(chain[2:])
    listed = [*vertical, *others[: len(chosen) - 1]] if jobs.spread in chosen else others[: len(chosen)]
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
    for number, write in enumerate(chosen):
        # Jobs come in pairs, the last well before the end. After the opening pair, the second of each comes late.
        at, lag = number // 2 * (minutes - 3) * 60 // (len(chosen) // 2), dice.between(5, 25)
        if number % 2 and number > 1:
            at += lag
        job = jobs.Job(floor, dice, keys[:2] if write is jobs.spread else [keys.pop()], at)
        write(job)
        floor = job.floor
    book, away = jobs.screens(floor, dice)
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
