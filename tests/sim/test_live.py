from itertools import pairwise

import pytest

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.generators import topics
from floorsim.market.strategies import Contract
from floorsim.sim import drill_session
from floorsim.sim.crowd import live_market, pricing
from floorsim.sim.debrief import Timeline
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.solver import solver
from floorsim.study.heading import Heading
from floorsim_ui.cli import check
from support.sampling import sample


def shift(level=1, seed=0):
    return topics.Pick(topics.SHIFT, level, seed).situation()


def test_prices_are_black_and_scholes():
    """Stock and strike 100, a year at 20%: a call is 100 x (2 N(0.1) - 1) = 7.97, and so is the put."""
    assert [round(pricing.worth(Contract("X", 0, 10_000, call), 10_000, 12, 20)) for call in (True, False)] == [
        797,
        797,
    ]
    names = {"C": "X Dec 45 call", "P": "X Dec 45 put", "HIGH": "X Dec 55 call", "LATER": "X Feb 45 call"}
    fair = pricing.values(names, 5000, 1, 30)
    assert fair["C"] - fair["P"] == 500
    assert fair["HIGH"] < fair["C"] < fair["LATER"]


@pytest.mark.parametrize(
    ("level", "seed"), [(level, seed) for level in topics.LEVELS for seed in range(sample(1, thorough=3))]
)
def test_the_model_works_a_whole_shift_and_its_record_is_lawful(level, seed):
    run = drill_session.model(shift(level, seed))
    line, floor = run.history.head.line(), run.history.head.floor
    assert (run.grade().score, run.grade().passed, floor.broker.coming) == (100, True, {})
    assert 60 * run.situation.minutes == 300 + 300 * level <= line[-1].at
    assert {c.Reprice, c.Arrive, c.Amend, c.Withdraw, c.Pass, c.EndOfShift} <= {type(moment.step) for moment in line}
    assert max(len(moment.floor.working()) for moment in line) > 1
    assert check.result(situation_file.loads(situation_file.dumps(Timeline(run).situation(0))))["breaches"] == []


def test_the_screens_follow_the_stock_and_never_cross():
    run = DrillSession(shift(), Mode.PRACTICE)
    while run.history.head.floor.shift:
        run.send(c.StandBy())
    moved = [moment.floor for moment in run.history.head.line() if isinstance(moment.step, c.Reprice)]
    assert sum(a.stock != b.stock for a, b in pairwise(moved)) > len(moved) // 2
    for floor in moved:
        for key, fair in live_market.values(run.situation, floor.stock).items():
            quotes = {x.order.side: x.price for x in floor.series[key].book if x.order.is_quote}
            assert fair - 35 <= quotes["buy"] < fair < quotes["sell"] <= fair + 35
            assert floor.screens(key).bid < floor.screens(key).offer
    assert any(isinstance(x, e.Rested) for moment in run.history.head.line() for x in moment.events)


def test_the_stock_does_not_depend_on_what_the_broker_does():
    idle, busy = DrillSession(shift(), Mode.EXAM), drill_session.model(shift())
    while idle.history.head.floor.shift:
        idle.tick()
    idle_path, busy_path = (
        [m.step.stock for m in x.history.head.line() if isinstance(m.step, c.Reprice)] for x in (idle, busy)
    )
    assert idle_path[:58] == busy_path[:58] != []


def test_the_crowd_steps_in_answers_together_improves_passes_and_backs_out():
    seen = set()
    for seed in range(sample(4, thorough=8)):
        for moment in drill_session.model(shift(2, seed)).history.head.line():
            step, voices = moment.step, moment.floor.auctions[moment.floor.current].voices.values()
            shown = {voice.party: voice for voice in voices if voice.broker}
            if isinstance(step, c.Pass):
                seen.add("out" if step.out else "pass")
            elif isinstance(step, c.Respond) and shown and None in (step.bid, step.offer):
                level = (step.bid or step.offer) in [showing.price for showing in shown.values()]
                seen |= {"steps in" if level else "improves", "together" * step.together}
    assert seen >= {"out", "pass", "steps in", "improves", "together"}


def test_a_shift_resumes_where_it_was_and_ends_as_it_would_have(store):
    attempt = store.begin(shift(), Heading("A shift", Mode.PRACTICE))
    for _ in range(20):
        attempt.runner.send(solver.next_move(attempt.runner.history.head.floor).command)
    resumed = store.open(attempt.id).runner
    assert resumed.view() == attempt.runner.view()
    assert (
        drill_session.model(resumed.situation, resumed.history.journal).history.journal
        == drill_session.model(shift()).history.journal
    )


def test_a_breach_cannot_be_taken_back_across_later_business():
    run = DrillSession(shift(), Mode.PRACTICE)
    run.send(c.Show("T1", 101))
    assert run.view().can_undo
    run.send(c.StandBy())
    assert not run.view().can_undo
