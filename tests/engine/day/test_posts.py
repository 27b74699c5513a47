"""A floor with several posts: who can be heard, what walking costs, and what is left behind."""

import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic.workings import listed
from floorsim.files.errors import InputError
from floorsim.market.series import Phase
from floorsim.pit import casting
from floorsim.sim import drill_session
from floorsim.sim.situations import situation_file
from floorsim.sim.talk import talk
from support.desks import rules_broken, worked

TEXT = """
format = 1
series = {A = "XYZ Apr 50 call", B = "QRS Apr 70 put"}
posts = [{series = ["A"], stock = 51.00, crowd = ["M1"]}, {series = ["B"], stock = 69.00, crowd = ["M2"]}]
crowd = [{id = "M1", value = 2.10}, {id = "M2", value = 3.00}]
away = [
  {id = "ISE", series = "A", bid = 1.90, bid_size = 50, offer = 2.30, offer_size = 50},
  {id = "ISE", series = "B", bid = 2.80, bid_size = 50, offer = 3.20, offer_size = 50},
]
tickets = [
  {id = "T1", series = "A", side = "buy", size = 20},
  {id = "T2", series = "B", side = "sell", size = 20, limit = 3.10},
]
"""
POSTS = situation_file.loads(TEXT)
FILL_T1 = (c.Ask(), c.Wait(), c.Trade("T1", "M1", 220, 20))


def test_a_broker_speaks_only_where_he_stands():
    refusal = [e.Refused("The crowd in the QRS Apr 70 puts is at post 2, out of earshot.")]
    for step in (
        c.Ask(series="B"),
        c.Show("T2", 310),
        c.Trade("T2", "M2", 310, 20),
        c.Respond("M1", 5, 290, None, series="B"),
    ):
        assert POSTS.floor().apply(step) == refusal


def test_a_walk_takes_time_and_brings_another_stock_and_crowd():
    drill = worked(FILL_T1, POSTS)
    before = drill.view()
    drill.send(c.Walk(2))
    after = drill.view()
    assert (before.stock, [member.id for member in before.crowd]) == (5100, ["M1"])
    assert (after.stock, [member.id for member in after.crowd], after.current) == (6900, ["M2"], "B")
    assert after.at - before.at == 2 + 8
    assert before.series["A"].standing
    assert not after.series["A"].standing
    assert rules_broken(drill) == []


def test_he_does_not_hear_another_post():
    drill = worked([], POSTS)
    drill.inject(c.Respond("M2", 50, 310, 320, series="B"))
    view = drill.view()
    assert (view.transcript, view.series["B"].standing, view.series["B"].bubbles) == ((), (), {})
    assert [chore.ticket for chore in worked([], structs.replace(POSTS, real_time=True)).view().chores] == ["T1"]


def test_walking_out_on_a_marketable_order_is_found_once():
    drill = worked([c.Walk(2)], structs.replace(POSTS, real_time=True))
    for _ in range(200):
        drill.tick()
    drill.send(c.Walk(1))
    drill.send(c.Walk(2))
    assert rules_broken(drill) == ["continuous-representation"]


def test_an_offer_left_on_the_screen_is_found_once():
    steps = [*FILL_T1, c.Walk(2), c.Ask(), c.Wait(), c.Show("T2", 320, screen=True), c.Walk(1), c.Finish()]
    assert rules_broken(worked(steps, POSTS)) == ["bid-left-behind"]


def test_a_request_lapses_when_he_leaves():
    drill = worked([*FILL_T1, c.Walk(2), c.Ask(), c.Wait(), c.Walk(1), c.Walk(2)], POSTS)
    assert not drill.view().series["B"].asked


def test_an_order_at_another_post_grows_no_later_while_one_holds_him_here():
    tickets = (POSTS.tickets[0], structs.replace(POSTS.tickets[1], limit=None))
    floor = structs.replace(POSTS, real_time=True, tickets=tickets).floor()
    floor.apply(c.Ask(), 10)
    floor.apply(c.Wait(), 20)
    floor.apply(c.Trade("T1", "ISE", 230, 20), 80)
    assert floor.after(c.Clock(), 170)[1] == [e.TimePassed()]
    assert floor.after(c.Clock(), 171)[1][1].ruling.rule.id == "represent-in-time"


def test_an_order_that_he_ignores_here_does_not_excuse_one_at_another_post():
    tickets = (POSTS.tickets[0], structs.replace(POSTS.tickets[1], limit=None))
    floor = structs.replace(POSTS, real_time=True, tickets=tickets).floor()
    late = {x.ticket: at for at in range(10, 300, 10) for x in floor.apply(c.Clock(), at) if isinstance(x, e.Breached)}
    assert late == {"T1": 100, "T2": 190}


def test_a_halt_and_news_touch_one_post():
    floor = POSTS.floor()
    floor.apply(c.Halt(2))
    assert floor.apply(c.Headline("QRS recalls a product.", -150, 2)) == [e.NewsBroke("QRS recalls a product.", 6750)]
    assert [series.phase for series in floor.series.values()] == [Phase.OPEN, Phase.HALTED]
    assert floor.stocks == {1: 5100, 2: 6750}


def test_the_close_excuses_no_order_that_was_never_worked():
    drill = worked([*FILL_T1, c.EndOfShift(close=True), c.Finish()], POSTS)
    assert drill.view().held("T2").closed
    assert drill.grade().missed == ("ask-for-a-market",)


def test_the_solver_finishes_here_before_it_walks():
    drill = drill_session.model(POSTS)
    steps = [moment.step for moment in drill.history.head.line() if moment.by_trainee]
    assert steps[2:4] == [FILL_T1[-1], c.Walk(2)]
    assert drill.grade().score == 100


@pytest.mark.parametrize("line", ["walk to post 2", "go to post two", "walk over to QRS", "heading to the qrs post"])
def test_a_post_goes_by_its_number_or_its_stock(line):
    assert talk.read(line, worked([], POSTS).view()) == [c.Walk(2)]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('series = ["B"]', 'series = ["A"]', "the series A is at 2 posts"),
        ('series = ["B"]', 'series = ["Z"]', "Z"),
        ('crowd = ["M2"]', "crowd = []", "the crowd member M2 is at 0 posts"),
        ("format = 1", "format = 1\nstock = 50.00", 'each post has its own "stock"'),
        ("format = 1", 'format = 1\nsteps = [{do = "halt", post = 3}]', "the file lists 2"),
    ],
)
def test_a_file_with_posts_is_checked(old, new, complaint):
    with pytest.raises(InputError, match=complaint):
        situation_file.loads(TEXT.replace(old, new))


def test_a_pit_refuses_a_floor_with_several_posts():
    with pytest.raises(InputError, match="several posts"):
        casting.cast(POSTS, [], 5)


def test_a_ruling_leaves_out_the_id_of_a_live_market_s_order():
    assert listed({"L6P3": 5, "IN2": 10, "C1": 20}) == "an order for 5, an order for 10, C1 20"
