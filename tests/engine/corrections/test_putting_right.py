"""Errors, claims of obvious error and adjustments. Each mistake is found once, under its own rule."""

import msgspec
import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.files.errors import InputError
from floorsim.generators.drills import mishaps
from floorsim.market.orders import Account, Side
from floorsim.market.tickets import AdjustmentWish, BoothFill, Meant, OrderTerm, Ticket
from floorsim.sim.dice import Dice
from floorsim.sim.drill_session import DrillSession, model
from floorsim.sim.journal.entries import Actor, Entry
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Recorded
from floorsim.sim.solver import solver
from floorsim.sim.talk import step_words, talk
from support.desks import rules_broken, worked
from support.mishaps import BOOTH, BOUGHT, TOLD, booth_ticket

SEEDS = range(3)
TERMS = (OrderTerm.SIDE, OrderTerm.SIZE, OrderTerm.PRICE, OrderTerm.SERIES)
TOO_MANY = booth_ticket(meant=Meant(size=40))
DOUBTFUL = booth_ticket(limit=None, done=BoothFill(20, 40))
DISPUTED = booth_ticket(dispute=AdjustmentWish(5))


def finished(steps, situation):
    """The drill after some steps, with the solver working the rest."""
    return model(situation, worked(steps, situation).journal)


def steps_of(drill):
    return [moment.step for moment in drill.history.head.line() if moment.by_trainee]


def until(kind, situation):
    """The model line, up to its first step of a kind."""
    steps = steps_of(model(situation))
    return steps[: next(place for place, step in enumerate(steps) if isinstance(step, kind))]


def faults(drill):
    return [fault.rule for check in drill.grade().checklist for fault in check.faults]


def fills(drill, name="T1"):
    return [(fill.size, fill.price) for fill in drill.history.head.floor.broker.fills[name]]


def refusal(drill):
    (event,) = drill.history.head.events
    assert isinstance(event, e.Refused)
    return event.why


def mishap(seed, term):
    ticket = booth_ticket(side=Side.SELL, limit=195) if seed % 2 else BOOTH
    return mishaps.with_wrong_ticket(ticket, "T1", Dice(seed), term)


@pytest.mark.parametrize("term", TERMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_booth_s_error_is_mended_for_100_and_each_slip_in_mending_is_found_once(seed, term):
    situation = mishap(seed, term)
    drill = model(situation)
    floor, view = drill.history.head.floor, drill.view()
    assert (drill.grade().score, drill.grade().passed) == (100, True)
    assert [held.position for held in view.corrections.holdings] == [0]
    assert floor.broker.tickets["T1"] == floor.broker.papers["T1"].order.in_hand != situation.floor().ticket("T1")
    for moment in drill.history.head.line():
        if moment.by_trainee and isinstance(moment.step, c.CorrectionCommand):
            seen = DrillSession(situation, Mode.EXAM, drill.journal[: moment.number - 1]).view()
            assert talk.read(step_words.phrase(moment.step, seen), seen) == [moment.step]

    found = until(c.MoveToErrorAccount, situation)
    assert faults(worked([*found, c.Finish()], situation)) == ["take-the-error"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_position_left_open_is_found_once(seed):
    situation = mishap(seed, OrderTerm.SIZE)
    steps = steps_of(model(situation))
    moved = steps[: len(until(c.MoveToErrorAccount, situation)) + 1]
    assert faults(worked([*moved, c.Finish()], situation)) == ["trade-out-of-the-error"]


@pytest.mark.parametrize(("seconds", "broken"), [(60, []), (600, ["trade-out-of-the-error"])])
def test_a_position_is_not_held_over_the_close_unless_it_came_too_late(seconds, broken):
    floor = worked([*TOLD, c.MoveToErrorAccount("T1", 20)], TOO_MANY).history.head.floor.fork()
    floor.apply(c.EndOfShift(close=True), seconds)
    assert floor.broker.trading_out == ("ERR1",)
    assert [x.ruling.rule.id for x in floor.apply(c.Finish()) if isinstance(x, e.Breached)] == broken


def test_two_errors_that_offset_leave_nothing_to_trade_out():
    seller = structs.replace(TOO_MANY.tickets[0], id="T2", side=Side.SELL, limit=200, later=True)
    selling = [c.Arrive("T2"), c.Ask(), c.Wait(), c.Trade("T2", "M1", 200, 60), c.ReportTrade("T2", 60, 200, ("M1",))]
    moves = [c.TellFill("T2", 60, 2), c.MoveToErrorAccount("T1", 20), c.MoveToErrorAccount("T2", 20), c.Finish()]
    drill = worked([*TOLD, *selling, *moves], structs.replace(TOO_MANY, tickets=(*TOO_MANY.tickets, seller)))
    assert (drill.view().held("ERR1").ending, drill.view().corrections.cost) == ("Cancelled", 200)
    assert "trade-out-of-the-error" not in faults(drill)


def test_only_the_excess_goes_to_the_account_and_its_cost_is_shown():
    drill = worked([*TOLD, c.MoveToErrorAccount("T1", 20)], TOO_MANY)
    view = drill.view()
    assert fills(drill) == [(40, 210)]
    assert [(x.ticket.id, x.ticket.side, x.balance) for x in view.tickets] == [("T1", "buy", 0), ("ERR1", "sell", 20)]
    assert [(x.position, x.mark, x.cost) for x in view.corrections.holdings] == [(20, 195, 20 * (210 - 195))]

    drill = model(TOO_MANY, drill.journal)
    assert fills(drill, "ERR1") == [(20, 200)]
    assert drill.view().corrections.cost == 20 * (210 - 200)
    assert "The error account is flat in the Apr 50 calls, at a cost of $200." in drill.grade().parts[2].notes


def test_nothing_shows_an_error_before_the_client_does():
    right, wrong = (worked(BOUGHT, each).view() for each in (BOOTH, TOO_MANY))
    assert msgspec.json.encode(right) == msgspec.json.encode(wrong)
    assert steps_of(model(TOO_MANY))[: len(TOLD)] == list(TOLD)


def test_the_solver_s_forecast_knows_nothing_of_it_either():
    assert [move.command for move, _ in solver.line(worked(BOUGHT[:2], TOO_MANY).history.head.floor)] == [
        *TOLD[2:],
        c.Finish(),
    ]


def test_the_broker_s_own_booked_order_is_called_back_to_let_the_account_trade():
    dealer = Ticket("T2", Side.BUY, 10, 205, Account.BROKER_DEALER)
    drill = model(structs.replace(TOO_MANY, tickets=(*TOO_MANY.tickets, dealer)))
    assert (drill.grade().score, fills(drill, "ERR1")) == (100, [(20, 200)])
    assert c.Unbook("T2") in steps_of(drill)


@pytest.mark.parametrize("word", [c.Chase("T1"), c.ReadBack("T1"), c.Query("T1", OrderTerm.SIZE)])
def test_an_error_comes_to_light_on_any_call(word):
    drill = worked([*BOUGHT, word], TOO_MANY)
    assert drill.view().transcript[-1].text == "That's not my order on T1. I said 40 contracts."
    assert model(TOO_MANY, drill.journal).grade().score == 100


def test_a_ticket_that_is_found_wrong_leaves_the_book_and_to_stop_there_is_one_mistake():
    situation = booth_ticket(meant=Meant(side=Side.SELL), size=300, limit=210)
    steps = [*until(c.TellFill, situation), c.Chase("T1")]
    before, after = (worked(each, situation).view().held("T1").booked for each in (steps[:-1], steps))
    assert (before, after) == (100, 0)
    assert faults(worked([*steps, c.Finish()], situation)) == ["take-the-error"]
    assert faults(finished([*steps, c.Book("T1")], situation)) == ["write-the-order-given"]


def test_a_ticket_that_is_caught_before_it_trades_is_only_corrected():
    drill = finished([c.ReadBack("T1")], TOO_MANY)
    assert (drill.grade().score, fills(drill), drill.view().corrections.lots) == (100, [(40, 210)], ())


def test_an_error_may_be_moved_in_parts():
    drill = finished([*TOLD, c.MoveToErrorAccount("T1", 5), c.MoveToErrorAccount("T1", 15)], TOO_MANY)
    assert (drill.grade().score, fills(drill, "ERR1")) == (100, [(20, 200)])


@pytest.mark.parametrize(("situation", "size"), [(BOOTH, 10), (TOO_MANY, 21)])
def test_the_account_is_not_for_good_fills(situation, size):
    assert faults(finished([*TOLD, c.MoveToErrorAccount("T1", size)], situation)) == ["error-account"]


def test_a_fill_stays_good_when_its_client_then_lowers_his_limit():
    steps = [c.Ask(), c.Wait(), c.Trade("T1", "M1", 210, 30), c.Amend("T1", limit=200)]
    drill = finished(steps, BOOTH)
    assert (faults(drill), drill.view().corrections.lots) == ([], ())


@pytest.mark.parametrize("slip", [{"side": Side.SELL, "limit": 200}, {"size": 80}, {"series": "A55"}])
def test_his_own_wrong_ticket_is_charged_once_though_he_must_mend_it(slip):
    situation = mishaps.with_hurried_client(BOOTH, "T1")
    write = structs.replace(c.Write("T1", Side.BUY, 60, 215, "A50"), **slip)
    trade = c.Trade("T1", "M1", 200 if write.side is Side.SELL else 210, write.size)
    steps = [c.PickUp("T1"), write, c.ReadBack("T1"), c.RecordOrder("T1"), c.Ask(), c.Wait(), trade]
    drill = finished(steps, situation)
    assert (faults(drill), drill.grade().parts[0].points) == (["write-the-order-given"], 20)
    assert [part.points for part in drill.grade().parts[1:]] == [30, 30]
    assert fills(drill) == [(60, 210)]
    assert [held.position for held in drill.view().corrections.holdings] == [0]


def test_a_print_through_is_paid_from_the_same_account():
    situation = booth_ticket(limit=205, size=10)
    drill = finished([c.Ask(), c.Wait(), c.Print(200, 10, where=c.Where.HERE)], situation)
    lots = [(lot.side, lot.size, lot.price, lot.why) for lot in drill.view().corrections.lots]
    assert lots == [("sell", 10, 205, "paid to T1"), ("buy", 10, 210, "traded out on ERR1")]
    assert (drill.view().corrections.cost, drill.grade().score) == (50, 100)


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        ([c.MoveToErrorAccount("T1", 1)], "T1 has done nothing."),
        ([*BOUGHT[:-1], c.MoveToErrorAccount("T1", 20)], "Report the trades of T1 first."),
        ([*TOLD, c.MoveToErrorAccount("T1", 20), c.Refuse("ERR1", c.Ground.TERMS)], "nobody to hand it back to"),
        ([*TOLD, c.MoveToErrorAccount("T1", 20), c.TellFill("ERR1", 0)], "has no client"),
        ([*BOUGHT, c.ClaimObviousError("T1", 215)], "T1 has done nothing at 2.15."),
        ([*BOUGHT, c.Adjust("T1")], "Nobody is asking"),
    ],
)
def test_what_cannot_be_done_is_refused(steps, why):
    assert why in refusal(worked(steps, TOO_MANY))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_good_claim_is_made_and_a_lapse_or_a_groundless_one_is_found_once(seed):
    ticket = booth_ticket(side=Side.SELL) if seed % 2 else BOOTH
    obvious, near = (mishaps.with_doubtful_fill(ticket, "T1", Dice(seed), obvious=each) for each in (True, False))
    for situation, claims in ((obvious, 1), (near, 0)):
        drill = model(situation)
        assert drill.grade().score == 100
        assert sum(isinstance(step, c.ClaimObviousError) for step in steps_of(drill)) == claims
    price = fills(worked([], near))[0][1]
    assert faults(finished([c.ClaimObviousError("T1", price)], near)) == ["claim-only-an-obvious-error"]
    late = model(obvious, [Entry(1, 1201, Actor.MARKET, c.Clock())])
    assert (faults(late), rules_broken(late)) == (["error-deadline"], [])


@pytest.mark.parametrize(("seconds", "left"), [(1200, []), (1201, [(20, 265)])])
def test_a_claim_goes_by_the_clock_and_the_market_of_the_trade(seconds, left):
    (shown,) = worked([], DOUBTFUL).view().corrections.claims
    assert (shown.price, shown.away, shown.deadline) == (265, 225, 1200)
    floor = DOUBTFUL.floor()
    floor.apply(c.QuoteAway(structs.replace(DOUBTFUL.away[0], offer=265)), 1)
    floor.apply(c.ClaimObviousError("T1", 265), seconds)
    assert [(fill.size, fill.price) for fill in floor.broker.fills["T1"]] == left


def test_a_bust_restores_the_balance_and_the_client_must_be_told():
    busted = [c.TellFill("T1", 20, 2.65), c.ClaimObviousError("T1", 265)]
    view = worked(busted, DOUBTFUL).view()
    assert (view.held("T1").balance, view.papers[0].fill_changed) == (60, True)
    assert faults(worked([*busted, *BOUGHT, c.Finish()], DOUBTFUL)) == ["tell-the-client"]
    assert worked([*busted, *TOLD, c.Finish()], DOUBTFUL).grade().score == 100


def test_a_maker_s_order_has_five_minutes_and_is_adjusted():
    situation = booth_ticket(limit=None, account=Account.MARKET_MAKER, done=BoothFill(20, 40))
    assert worked([], situation).view().corrections.claims[0].deadline == 300
    assert fills(worked([c.ClaimObviousError("T1", 265)], situation)) == [(20, 225 + 15)]


def test_a_trade_in_the_crowd_can_be_claimed_and_one_away_cannot():
    away = structs.replace(BOOTH.away[0], bid=150, offer=170, firm=False)
    drill = worked([*BOUGHT, c.ClaimObviousError("T1", 210)], structs.replace(BOOTH, away=(away,)))
    assert (fills(drill), rules_broken(drill)) == ([], [])
    steps = [c.Ask(), c.Wait(), c.Trade("T1", "ISE", 225, 10), c.ClaimObviousError("T1", 225)]
    assert "only the trades that were made on it" in refusal(worked(steps, BOOTH))


@pytest.mark.parametrize("agrees", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_adjustment_follows_the_client_s_answer(seed, agrees):
    situation = mishaps.with_adjustment(BOOTH, "T1", Dice(seed), agrees=agrees)
    drill, asked = model(situation), until(c.AskConsent, situation)
    assert drill.grade().score == 100
    assert (fills(drill)[0][1] > 210) == agrees
    assert finished([*asked, c.RefuseAdjustment("T1")], situation).grade().score == 100
    assert faults(finished([*asked, c.Adjust("T1")], situation)) == ["adjust-only-with-consent"]
    overruled = finished([*asked, c.AskConsent("T1"), c.Adjust("T1")], situation)
    assert faults(overruled) == ([] if agrees else ["adjust-only-with-consent"])


def test_a_better_price_needs_no_consent():
    drill = finished([*BOUGHT, c.Adjust("T1")], booth_ticket(dispute=AdjustmentWish(-5)))
    assert (fills(drill), drill.grade().score) == ([(60, 205)], 100)


@pytest.mark.parametrize("situation", [mishap(0, OrderTerm.PRICE), DOUBTFUL, DISPUTED])
def test_a_worked_situation_goes_to_a_file_and_back(situation):
    steps = tuple(Recorded(entry.step) for entry in model(situation).journal)
    saved = structs.replace(situation, steps=steps)
    assert situation_file.loads(situation_file.dumps(saved)) == saved


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ("meant = {size = 5}", '"meant" needs via = "booth"'),
        ('via = "booth", hurried = true', '"hurried" needs via = "phone"'),
        ('via = "booth", meant = {}', '"meant" needs a "side"'),
        ('via = "booth", meant = {series = "B"}', "series"),
        ('via = "booth", done = {size = 11, beyond = 0.5}', "no further"),
        ('via = "booth", dispute = {worse_by = 0}', "cannot be 0"),
    ],
)
def test_a_bad_key_is_explained(keys, why):
    with pytest.raises(InputError, match=why):
        situation_file.loads(f'format = 1\ntickets = [{{id = "T1", side = "buy", size = 10, {keys}}}]')
