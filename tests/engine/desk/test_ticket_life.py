import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.sim import drill_session
from support.desks import PHONED, PHONED_LINE, REPORTING, TAKING, TRADING, WRITE, rules_broken, with_order, worked

PICK_UP, QUERY, _, READ_BACK, RECORD = TAKING
FIRST_REPORT, SECOND_REPORT, TELL = REPORTING
ANNOUNCED = c.TellAnnounced("T1")


def instead(step, *others):
    return [each for old in PHONED_LINE for each in (others if old == step else [old])]


def test_the_solver_takes_the_order_works_it_and_reports_it():
    model = drill_session.model(PHONED)
    assert [moment.step for moment in model.history.head.line() if moment.by_trainee] == list(PHONED_LINE)
    assert model.grade().score == 100


def test_the_solver_gives_a_market_first_and_does_not_ask_the_crowd_twice():
    model = drill_session.model(with_order(asks_market=True))
    steps = [moment.step for moment in model.history.head.line() if moment.by_trainee]
    assert steps[:5] == [PICK_UP, c.Ask(), c.Wait(), c.GiveMarket("T1", 200, 210), QUERY]
    assert (steps.count(c.Ask()), model.grade().score) == (1, 100)


@pytest.mark.parametrize(
    "steps",
    [
        instead(QUERY),
        [PICK_UP, QUERY, WRITE, RECORD, READ_BACK, *PHONED_LINE[5:]],
        instead(WRITE, structs.replace(WRITE, side=Side.SELL), READ_BACK, WRITE),
        instead(WRITE, structs.replace(WRITE, give_up="bolt")),
        instead(TELL, c.TellFill("T1", 60, 2.12)),
        instead(TELL, TELL, ANNOUNCED),
        [*TAKING, *TRADING, *reversed(REPORTING), c.Finish()],
    ],
)
def test_every_lawful_way_earns_full_marks(steps):
    assert worked(steps).grade().score == 100


@pytest.mark.parametrize(
    ("steps", "rule"),
    [
        (instead(READ_BACK), "read-it-back"),
        (instead(RECORD), "record-before-representing"),
        (instead(RECORD, c.RecordOrder("T1", 30)), "record-it-truly"),
        (instead(WRITE, structs.replace(WRITE, limit=None)), "record-it-truly"),
        (instead(WRITE, structs.replace(WRITE, position=None)), "write-the-order-given"),
        (instead(RECORD, ANNOUNCED, RECORD), "announced-only-once-recorded"),
        (instead(RECORD, RECORD, ANNOUNCED), "announced-only-once-heard"),
        (instead(FIRST_REPORT), "report-each-trade"),
        (instead(FIRST_REPORT, c.ReportTrade("T1", 40, 215, ("M1",))), "report-the-price-traded"),
        (instead(FIRST_REPORT, c.ReportTrade("T1", 30, 210, ("M1",))), "report-each-trade"),
        (instead(SECOND_REPORT, c.ReportTrade("T1", 20, 215, ("M1",))), "report-each-trade"),
        (instead(TELL), "tell-the-client"),
        (instead(TELL, c.TellFill("T1", 60, 2.125)), "tell-the-client"),
        (instead(TELL, TELL, c.Withdraw("T1")), "tell-the-client"),
    ],
)
def test_each_mistake_is_found_once_under_its_own_name(steps, rule):
    drill = worked(steps)
    assert (rules_broken(drill), drill.grade().missed, drill.grade().passed) == ([rule], (rule,), False)


def test_what_he_wrote_is_what_he_works():
    wrong_side = structs.replace(WRITE, side=Side.SELL, limit=200)
    drill = worked([PICK_UP, wrong_side, RECORD, c.Ask(), c.Wait(), c.Trade("T1", "M1", 200, 40)])
    (trade,) = drill.history.head.executions()
    assert (trade.buyer, trade.seller, rules_broken(drill)) == ("M1", "T1", ["write-the-order-given"])


def test_a_call_that_is_never_answered_fails_the_drill():
    grade = worked([c.Finish()]).grade()
    assert (grade.score, grade.missed) == (0, ("write-the-order-given",))
