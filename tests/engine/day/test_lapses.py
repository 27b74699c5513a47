import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.quote_life import QuoteLife
from floorsim.generators import topics
from floorsim.generators.drills import large_orders
from floorsim.market.orders import Account, Side
from floorsim.market.tickets import Ticket
from floorsim.sim import drill_session
from floorsim.sim.crowd import live_market
from floorsim.sim.dice import Dice
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from support.desks import rules_broken, worked
from support.large_orders import finished, heard, steps_of, to_ring, until

FLOOR = situation_file.loads("""
format = 1
stock = 51.00
quote_life = {seconds = 30, move = 0.25}
crowd = [{id = "M1"}, {id = "M2"}]
tickets = [{id = "T1", side = "buy", size = 40, limit = 2.10}]
cues = [{on = "ask", steps = [{do = "respond", who = "M1", bid = 2.00, offer = 2.10, size = 40}]}]
""")
RESTING = structs.replace(FLOOR, tickets=(structs.replace(FLOOR.tickets[0], limit=205),))
SOLICITED = Ticket("T2", Side.SELL, 50, 205, Account.BROKER_DEALER, solicited=True)
ASKED, BUY = (c.Ask(), c.Wait()), c.Trade("T1", "M1", 210, 20)


def lapses(drill):
    return [text for text in heard(drill) if "lapsed" in text]


def in_real_time(situation, steps, seconds):
    drill = worked(steps, structs.replace(situation, real_time=True))
    return drill, [drill.tick() for _ in range(seconds)]


def test_a_move_in_the_stock_lapses_a_quote_and_trading_on_it_is_found_once():
    assert lapses(worked([*ASKED, c.Stock(5124), c.Stock(5200, primary=False)], FLOOR)) == []
    drill = worked([*ASKED, c.Stock(5075), BUY, BUY], FLOOR)
    assert lapses(drill) == ["The crowd's quote has lapsed: the stock has moved from 51.00 to 50.75."]
    assert rules_broken(drill) == ["quote-has-lapsed"]


def test_time_lapses_a_quote_aloud_and_asking_again_renews_it():
    drill, news = in_real_time(FLOOR, ASKED, 31)
    assert news == [False] * 30 + [True]
    assert drill.view().series["XYZ"].quote_age.lapsed == "more than 30 seconds have passed"
    assert finished(drill).grade().score == 100
    assert steps_of(drill).count(c.Ask()) == 2


def test_asking_again_is_not_enough_until_the_crowd_has_finished():
    assert rules_broken(worked([*ASKED, c.Stock(5200), c.Ask(), BUY], FLOOR)) == ["quote-has-lapsed"]


def test_an_improved_quote_lapses_but_the_improvement_itself_may_be_taken():
    drill = worked(ASKED, FLOOR)
    drill.inject(c.Respond("M2", 20, offer=205))
    assert drill.view().series["XYZ"].quote_age.lapsed.startswith("it has been improved")
    drill.send(c.Trade("T1", "M2", 205, 20))
    assert rules_broken(drill) == []
    drill.send(BUY)
    assert rules_broken(drill) == ["quote-has-lapsed"]


@pytest.mark.parametrize("rests", [(c.Show("T1", 205), c.Wait()), (c.Book("T1"),)])
def test_a_broker_whose_order_rests_is_not_nagged(rests):
    drill, news = in_real_time(RESTING, [*ASKED, *rests], 70)
    assert (any(news), lapses(drill), drill.view().series["XYZ"].quote_age.is_resting) == (False, [], True)
    assert steps_of(finished(drill)).count(c.Ask()) == 1
    assert drill.grade().score == 100


@pytest.mark.parametrize(
    ("step", "broken"),
    [(c.Trade("T1", "M2", 205, 40), []), (c.TakeDown("T1"), ["backing-away"]), (c.Pass("M2", True), ["backing-away"])],
)
def test_a_price_that_was_taken_binds_both_sides_after_a_lapse(step, broken):
    drill, _ = in_real_time(RESTING, [*ASKED, c.Show("T1", 205), c.Wait()], 40)
    drill.inject(c.Respond("M2", 40, offer=205))
    _, events = drill.history.head.floor.after(step)
    assert [event.ruling.rule.name for event in events if type(event).__name__ == "Breached"] == broken


def test_a_lapse_that_passed_in_silence_is_told_once_it_matters():
    drill, _ = in_real_time(RESTING, [*ASKED, c.Show("T1", 205), c.Wait()], 40)
    drill.inject(c.Amend("T1", limit=210), c.Stock(5101))
    assert lapses(drill) == ["The crowd's quote has lapsed: more than 30 seconds have passed."]


def test_a_price_shown_on_a_lapsed_quote_has_no_precedence_over_a_better_one_in_the_next():
    situation = structs.replace(FLOOR, tickets=(structs.replace(RESTING.tickets[0], size=50), SOLICITED))
    shown = (*ASKED, c.Disclose("T1", c.Disclosure.SOLICITED), c.Show("T1", 205), c.Wait())
    drill = worked([*shown, c.Stock(5200), c.Ask()], situation)
    drill.inject(c.Respond("M1", 40, 215, 225))
    finished(drill, c.Wait(), c.Cross(c.CrossKind.SOLICITED, "T1", "T2", 205, 50))
    assert [each.rule for each in drill.grade().breaches] == ["crowd-priority"]


def test_a_maker_on_a_live_floor_stays_with_a_price_that_he_took_though_the_stock_moves():
    def withdrawals(situation):
        floor = situation.floor()
        for step in (c.Ask(), c.Wait(), c.Show("T1", 205), c.Respond("M2", 40, offer=205), c.Stock(6000)):
            floor.apply(step)
        return [step.who for step in live_market.stale(situation, floor)]

    live = structs.replace(RESTING, volatility=30)
    assert (withdrawals(live), withdrawals(structs.replace(live, quote_life=None))) == ([], ["M2"])


def test_a_lapse_does_not_end_the_chance_to_take_a_breach_back():
    drill = drill_session.DrillSession(structs.replace(FLOOR, real_time=True), Mode.PRACTICE)
    for step in (*ASKED, c.Trade("T1", "M1", 210, 99)):
        drill.send(step)
    assert any([drill.tick() for _ in range(35)])  # noqa: C419 (every second must pass)
    assert drill.view().can_undo


@pytest.mark.parametrize("seed", range(4))
def test_crossing_on_a_lapsed_quote_is_found_once(seed):
    situation = large_orders.with_lapsing_quote(to_ring(seed), Dice(seed))
    assert drill_session.model(situation).grade().score == 100
    drill, cross = until(structs.replace(situation, quote_life=None), c.Cross)
    assert rules_broken(finished(worked([*steps_of(drill), cross], situation))) == ["quote-has-lapsed"]


@pytest.mark.parametrize(
    "topic", [each for each in topics.TOPICS if each.name in ("at-risk", "facilitation", "duties")]
)
def test_the_solver_asks_again_in_any_drill(topic):
    for seed in range(3):
        drawn = topics.choose([topic], seed).situation()
        situation = structs.replace(large_orders.with_lapsing_quote(drawn, Dice(seed)), quote_life=QuoteLife(20, 20))
        assert drill_session.model(situation).grade().score == 100
