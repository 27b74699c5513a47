import pytest
from msgspec import structs

from floorsim.authoring import others_talk, rehearsal, who_gets_what
from floorsim.authoring.sandbox import Sandbox
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.generators import variants
from floorsim.market.orders import Account, AwayQuote, Order, OrderType, Side
from floorsim.sim import drill_session
from floorsim.sim.debrief import Debrief
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError

FLOOR = situation_file.loads("""format = 1
book = [{id = "C1", side = "sell", size = 18, price = 2.10}]
away = [{id = "ISE", bid = 2.00, bid_size = 20, offer = 2.20, offer_size = 20}]
crowd = [{id = "M1"}, {id = "M2"}]
tickets = [
  {id = "T1", holder = "ACME", side = "buy", size = 100, limit = 2.10},
  {id = "T2", account = "firm", holder = "ACME", side = "sell", size = 100, limit = 2.10},
]""")
EXPOSED = ("how's the market", ">M1: 2.00 at 2.20, 100 up", "wait", "facilitation order", "2.10 for 100")
EXPOSED += (">M1: 100 at 2.10", "wait")
STOCK = Situation(venue="nyse-equities", stock=2000)


def played(situation, *lines):
    """A line that begins with > is the crowd's or the market's."""
    for line in lines:
        box = Sandbox(situation)
        commands = others_talk.read(line[1:], situation) if line[0] == ">" else talk.read(line, box.view())
        situation = structs.replace(situation, steps=(*situation.steps, *box.play(commands)))
    return situation


def shares(outcome):
    return {share.party: share.size for share in outcome.shares}


@pytest.mark.parametrize(
    ("phrase", "steps"),
    [
        ("m1: 2.00 at 2.20, 100 up", [c.Respond("M1", 100, 200, 220)]),
        ("M2 2.05 for 50", [c.Respond("M2", 50, 205)]),
        ("M1 and M2: 30 @ 2.15", [c.Respond(name, 30, None, 215, together=True) for name in ("M1", "M2")]),
        ("M1: 1.00 credit for 5", [c.Respond("M1", 5, net=-100)]),
        ("M1: out", [c.Pass("M1", out=True)]),
        ("ISE: 5 at 2.15", [c.QuoteAway(AwayQuote("ISE", 200, 20, 215, 5))]),
        ("Customer sells 20 at 2.10", [c.Submit(Order("C2", Side.SELL, 20, 210))]),
        (
            "broker dealer buys 1,000 at the market IOC",
            [c.Submit(Order("B1", Side.BUY, 1000, None, Account.BROKER_DEALER, type=OrderType.IOC))],
        ),
        ("sell 50 at 2.3, showing 10 gtc", [c.Submit(Order("C2", Side.SELL, 50, 230, display=10, gtc=True))]),
        ("cancel c1", [c.Cancel("C1")]),
        ("print 10 at 2.05", [c.Print(205, 10)]),
    ],
)
def test_phrases_for_the_crowd_and_the_market(phrase, steps):
    assert others_talk.read(phrase, FLOOR) == steps


def test_every_phrase_in_the_help_can_be_read():
    floor = structs.replace(FLOOR, series={"APR": "XYZ Apr 50 call", "JUL": "XYZ Jul 50 call"})
    stock = structs.replace(STOCK, away=(AwayQuote("ARCA"),))
    for situation, phrases in ((floor, others_talk.PHRASES), (stock, others_talk.STOCK_PHRASES)):
        assert all(others_talk.read(phrase, situation) for phrase, _ in phrases)


@pytest.mark.parametrize(
    ("situation", "line", "error", "words"),
    [
        (FLOOR, ">M9: 2.05 for 5", UnreadableError, "There is M1, M2, ISE"),
        (FLOOR, ">buy 5 at 2 quickly", UnreadableError, '"quickly"'),
        (FLOOR, ">cancel C7", NotAllowedError, 'unknown party "c7"'),
        (FLOOR, ">close at 2.00", NotAllowedError, "belongs to NYSE equities"),
        (STOCK, ">resume", NotAllowedError, "The stock is open"),
    ],
)
def test_what_cannot_happen_is_refused(situation, line, error, words):
    with pytest.raises(error, match=words):
        played(situation, line)


def test_the_solver_finishes_and_a_rival_reading_moves_one_contract():
    situation = played(FLOOR, *EXPOSED)
    own = who_gets_what.outcome(situation)
    assert shares(own) == {"T1": 100, "C1": 18, "T2": 32, "M1": 50}
    assert [each.foreseen for each in own.steps] == [False] * 7 + [True] * 4
    rivals = {each.reading: shares(each.outcome) for each in who_gets_what.rivals(situation, own)}
    assert rivals["40% is rounded to the nearest contract"] == {"T1": 100, "C1": 18, "T2": 33, "M1": 49}
    assert rivals["An order is small by its balance"] == shares(own)


def test_a_breach_stands_and_a_rival_reading_may_excuse_it():
    situation = played(FLOOR, *EXPOSED, "take the book", "cross 33 at 2.10 facilitation")
    own = who_gets_what.outcome(situation)
    assert [step for step, _ in own.breaches] == [9]
    assert next(who_gets_what.rivals(situation, own)).outcome.breaches == []


def test_a_member_with_a_value_answers_by_himself_and_what_she_said_becomes_a_cue():
    minded = structs.replace(FLOOR, crowd=(FLOOR.crowd[0], structs.replace(FLOOR.crowd[1], value=205)))
    situation = played(minded, "how's the market", ">M1: 1.95 for 7", "wait")
    assert [step.command.who for step in situation.steps[1:3]] == ["M1", "M2"]
    saved = rehearsal.rehearse(situation).drill
    assert (saved.steps, [cue.steps for cue in saved.cues]) == ((), [(c.Respond("M1", 7, 195),)])
    answers = [moment.step for moment in drill_session.model(saved).history.head.line()[1:3]]
    assert answers == [step.command for step in situation.steps[1:3]]


def test_her_own_line_is_the_debriefs_model_line():
    hers = played(FLOOR, *EXPOSED, "take the book", "buy 20 from M1", "buy 30 from M1", "cross 32 at 2.10 facilitation")
    saved = situation_file.loads(situation_file.dumps(rehearsal.rehearse(hers, own_line=True).drill))

    def model_trades(situation):
        return [row.text for row in Debrief(drill_session.model(situation)).model.rows if "from Rosa" in row.text]

    assert model_trades(saved) == ["buy 20 from Rosa at 2.10", "buy 30 from Rosa at 2.10"]
    assert model_trades(rehearsal.rehearse(hers).drill) == ["buy 50 from Rosa at 2.10"]
    assert model_trades(structs.replace(saved, model=saved.model[2:])) == ["buy 50 from Rosa at 2.10"]  # now unlawful
    assert variants.vary(saved, 3).model == ()


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ((), "work the ticket first"),
        ((*EXPOSED, "take the book", "cross 40 at 2.10 facilitation"), "step 9: a model line must be lawful"),
        (EXPOSED[:3], "must pass"),
    ],
)
def test_a_line_that_is_no_model_is_refused(lines, words):
    with pytest.raises(InputError, match=words):
        rehearsal.rehearse(played(FLOOR, *lines), own_line=True)


def test_a_stocks_close_shows_on_the_desk_and_saves_as_a_puzzle():
    orders = ">buy 900 MOC", ">sell 200 MOC", ">DMM sells 400 at 20", ">firm sells 500 at 20 LOC"
    assert Sandbox(played(STOCK, *orders)).desk(1999)[0].figures.shortfall == 700
    closed = played(STOCK, *orders, ">close at 20.00")
    desk, fills = Sandbox(closed).desk(None)
    assert (desk.figures.imbalance, fills) == (700, {"C1": 900, "C2": 200, "D1": 400, "F1": 300})
    assert shares(who_gets_what.outcome(closed)) == fills
    assert "who fills at the close" in rehearsal.rehearse(closed).remarks[0]


def test_an_exchange_that_is_not_yet_listed_may_quote():
    floor = Sandbox(played(FLOOR, ">cboe: 2.05 for 10", ">CBOE: 5 at 2.15")).head.floor
    assert floor.series[floor.current].away["CBOE"] == AwayQuote("CBOE", 205, 10, 215, 5)


def test_only_the_steps_after_a_change_are_played_again():
    whole = played(FLOOR, *EXPOSED, "take the book")
    before = Sandbox(whole)
    cases = {
        len(whole.steps): played(whole, "cross 32 at 2.10 facilitation"),
        3: structs.replace(whole, steps=(*whole.steps[:3], *whole.steps[4:])),
        0: structs.replace(whole, book=(structs.replace(whole.book[0], size=30),)),
    }
    for shared, changed in cases.items():
        box = Sandbox(changed, before)
        assert (len({*box.head.line()} & {*before.head.line()}), box.view()) == (shared, Sandbox(changed).view())
