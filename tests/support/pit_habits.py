"""Ways to play a pit alone. Each is given a view, and returns a step or None to wait.

`python -m support.pit_habits SEEDS [MINUTES]`, in tests/, prints how often each passes.
"""

import sys
from contextlib import suppress

from floorsim.engine import commands as c
from floorsim.generators import pits
from floorsim.generators.solo_pits import SoloPit
from floorsim.pit.places import PitRole
from floorsim.pit.solo import model_maker, model_official
from floorsim.pit.solo.model_maker import ModelMaker
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.modes import Mode
from floorsim.sim.journal.pit_steps import CallForMarkets, Decide, Offence, Protest
from floorsim.tasks import registry


def dealt(role, seed, minutes=4):
    """A part in each scenario in turn."""
    return SoloPit(role, pits.SCENARIOS[seed % len(pits.SCENARIOS)].name, minutes).deal(seed)


def played(part, player, runner=None, *, listens=None):
    """The runner of a part that a player has played to its close. He waits when he has nothing more to say."""
    runner = runner or registry.start(part, Mode.PRACTICE)
    while not runner.finished:
        said = []
        while (step := player(runner.unfaded())) and step not in said:
            said.append(step)
            with suppress(NotAllowedError):
                runner.say(step)
        for fresh in runner.waiting():
            if fresh and listens:
                listens(runner.unfaded())
    return runner


def _open_call(view):
    return next((call for call in view.calls if not call.answered), None)


def _ruling(offence):
    def player(view):
        step = model_official.next_step(view)
        return Decide(step.about, offence) if isinstance(step, Decide) else step

    return player


def never_calls(view):
    step = model_official.next_step(view)
    return step if isinstance(step, Decide) else None


def quotes_for_brokers_only(view):
    call = _open_call(view)
    return model_maker.usual_market(view, call.series) if call and not (call.by_official or call.prices) else None


def quotes_and_never_takes_or_protests(view):
    call = _open_call(view)
    if call and call.prices:
        return c.Pass(view.who, series=call.series)
    return model_maker.answer(view, call) if call else None


def quotes_wide(view):
    """He does all that is asked of him at prices that nobody will want."""
    step = model_maker.answer(view, call) if (call := _open_call(view)) else None
    if isinstance(step, c.Respond) and step.bid and step.offer:
        return c.Respond(view.who, 1, max(step.bid - 10, 5), step.offer + 10, series=step.series)
    return step


def protests_everything(view):
    if view.deeds:
        return Protest(view.who, view.deeds[-1].number)
    return model_maker.answer(view, call) if (call := _open_call(view)) else None


def passes(view):
    return c.Pass(view.who, series=call.series) if (call := _open_call(view)) else None


def _calling_everywhere():
    called = set()

    def player(view):
        heard = [dispute.deed.series for dispute in view.disputes if not dispute.judgment]
        for key in [*heard, *(call.series for call in view.calls)]:
            if key not in called and not view.floor.series[key].legs:
                called.add(key)
                return CallForMarkets(key)
        return model_official.next_step(view)

    return player


def by_habit(name, seed, minutes=4):
    role, make = HABITS[name]
    return played(dealt(role, seed, minutes), make()).grade()


def _soonest_close(view):
    return min(call.closes for call in view.calls if not call.answered)


def slow_maker(seed, minutes=4):
    """A sensible maker who speaks only after the bots have, and for ten contracts."""
    maker, runner = ModelMaker(), registry.start(dealt(PitRole.MAKER, seed, minutes), Mode.PRACTICE)
    while not runner.finished:
        view = runner.unfaded()
        step = maker.next_step(view)
        if isinstance(step, c.Respond):
            step = c.Respond(step.who, 10, step.bid, step.offer, series=step.series)
        if step and (isinstance(step, Protest) or _soonest_close(view) - view.at <= 2):
            with suppress(NotAllowedError):
                runner.say(step)
        runner.pass_time(0.5)
    return runner.grade()


HABITS = {
    "always in order": (PitRole.OFFICIAL, lambda: _ruling(None)),
    "always priority": (PitRole.OFFICIAL, lambda: _ruling(Offence.PRIORITY)),
    "never calls": (PitRole.OFFICIAL, lambda: never_calls),
    "always calls": (PitRole.OFFICIAL, _calling_everywhere),
    "quotes for brokers only": (PitRole.MAKER, lambda: quotes_for_brokers_only),
    "never takes or protests": (PitRole.MAKER, lambda: quotes_and_never_takes_or_protests),
    "never takes or protests, as Specialist": (PitRole.SPECIALIST, lambda: quotes_and_never_takes_or_protests),
    "quotes wide": (PitRole.MAKER, lambda: quotes_wide),
    "protests everything": (PitRole.MAKER, lambda: protests_everything),
    "passes": (PitRole.MAKER, lambda: passes),
    "says done at once": (PitRole.BROKER, lambda: lambda _: c.Finish()),
}

if __name__ == "__main__":
    seeds, minutes = range(int(sys.argv[1])), int(sys.argv[2]) if sys.argv[2:] else 4
    for habit in HABITS:
        passed = [seed for seed in seeds if by_habit(habit, seed, minutes).passed]
        print(f"{habit}: {len(passed)} of {len(seeds)} {passed}", flush=True)
