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


ASKING, TRADES = TRADING[:2], TRADING[2:]


@pytest.mark.parametrize(
    "taking",
    [
        [*ASKING, *TAKING],
        [PICK_UP, *ASKING, *TAKING[1:]],
        [PICK_UP, c.Ask(), QUERY, WRITE, c.Wait(), READ_BACK, RECORD],
        [PICK_UP, *ASKING, QUERY, structs.replace(WRITE, series="A55"), READ_BACK, *TAKING[2:]],
    ],
)
def test_a_request_since_the_call_rang_and_its_quotes_outlive_the_writing(taking):
    assert worked([*taking, *TRADES, *REPORTING, c.Finish()]).grade().score == 100


def test_a_request_for_a_caller_outlives_his_own_wish_for_a_market():
    steps = [*ASKING, PICK_UP, c.GiveMarket("T1", 200, 210), *TAKING[1:], *TRADES, *REPORTING, c.Finish()]
    assert worked(steps, with_order(asks_market=True)).grade().score == 100


def test_a_request_from_before_the_call_rang_is_forgotten():
    drill = worked([*ASKING, c.Arrive("T1"), *TAKING], with_order(later=True))
    assert not drill.view().series["A50"].asked


@pytest.mark.parametrize(
    ("drafts", "broken"),
    [
        ([{"size": 1, "limit": 100}], []),
        ([{"size": 1, "limit": 100, "position": None}], []),  # he had left that one out
        ([{"size": 1, "limit": 100, "side": Side.SELL}], ["write-the-order-given"]),
        ([{"size": 1, "limit": 100}, {"side": Side.SELL}, {"give_up": None}], ["write-the-order-given"]),
    ],
)
def test_a_client_corrects_two_slips_but_does_not_dictate_his_order(drafts, broken):
    tries = [step for draft in drafts for step in (structs.replace(WRITE, **draft), READ_BACK)]
    drill = worked([PICK_UP, *tries, *PHONED_LINE[2:]])
    assert (rules_broken(drill), drill.grade().passed) == (broken, not broken)


def test_a_ticket_to_which_the_client_said_no_is_not_shown_as_read_back():
    refused = [PICK_UP, structs.replace(WRITE, size=6), READ_BACK]
    assert not worked(refused).view().papers[0].read_back
    assert worked([*refused, WRITE, READ_BACK]).view().papers[0].read_back
