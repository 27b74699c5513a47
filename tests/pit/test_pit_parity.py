"""Voices that the clock cannot tell apart, and prices that would leave a broker no lawful trade."""

import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.pit.bots import brokers
from floorsim.pit.grading import grades
from floorsim.pit.places import PitRole
from floorsim.pit.views.viewer import PitViewer
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.modes import Mode
from floorsim.sim.journal.pit_steps import Decide, Protest
from floorsim.sim.situations import situation_file
from support.pits import PLAIN, offer, plain_pit, say

RIVALS = situation_file.loads("""
format = 1
away = [{id = "ISE", bid = 1.95, bid_size = 20, offer = 2.25, offer_size = 20}]
crowd = [{id = "M1"}, {id = "M2"}, {id = "S", role = "specialist"}, {id = "B2", role = "broker"}]
tickets = [
    {id = "T1", side = "buy", size = 60, limit = 2.10, holder = "ACME"},
    {id = "T2", side = "buy", size = 60, limit = 2.10, holder = "BOLT", broker = "B2"},
]
""")
IN_RIVALS = (PitRole.BROKER, PitRole.BROKER, PitRole.MAKER, PitRole.MAKER, PitRole.SPECIALIST)


def bid(price, size):
    return c.Respond("", size, bid=price)


def played(session, *steps):
    for at, who, step in steps:
        say(session, at, who, step)
    return session


def rivals(*steps):
    asked = ((1, "B1", c.Ask()), (1, "B2", c.Ask()), (2, "M1", c.Respond("", 10, 200, 220)))
    return played(plain_pit(IN_RIVALS, RIVALS), *asked, *steps)


def findings(session):
    return [x.ruling.finding for x in session.record.head.all_events() if isinstance(x, e.Breached)]


def trades(session):
    return [(x.buyer, x.seller, x.size) for x in session.record.head.all_events() if isinstance(x, e.Traded)]


def sized(size):
    return structs.replace(PLAIN, tickets=(structs.replace(PLAIN.tickets[0], size=size),))


@pytest.mark.parametrize(
    ("given", "lawful"),
    [
        ({"M1": 17, "M2": 17, "M3": 16}, True),
        ({"M3": 17, "M2": 17, "M1": 16}, True),
        ({"M1": 16, "M2": 17, "M3": 17}, True),
        ({"M3": 18}, False),
    ],
)
def test_an_odd_contract_may_go_to_any_of_those_on_a_parity(given, lawful):
    tied = [(2 + number / 10, f"M{number}", offer(210, 40)) for number in (1, 2, 3)]
    session = played(plain_pit(situation=sized(50)), (1, "B1", c.Ask()), *tied)
    played(session, *((12, "B1", c.Trade("T1", who, 210, size)) for who, size in given.items()))
    assert (not findings(session)) == lawful


def test_an_odd_contract_is_given_only_once():
    tied = [(2 + number / 10, f"M{number}", offer(210, 40)) for number in (1, 2, 3)]
    session = played(plain_pit(situation=sized(49)), (1, "B1", c.Ask()), *tied)
    played(session, (12, "B1", c.Trade("T1", "M3", 210, 17)), (13, "B1", c.Trade("T1", "M2", 210, 17)))
    assert findings(session) == ["M2 is due 16, and you traded 17. Still due: M1 16."]


BOTH_BID = ((10, "B1", c.Show("T1", 210)), (10.2, "B2", c.Show("T2", 210)), (12, "M1", offer(210, 40)))


def test_two_brokers_on_a_parity_share_an_offer_however_quick_one_of_them_is():
    session = rivals(*BOTH_BID)
    session.run_until(20)
    for who in ("B2", "B1"):
        session.say(who, brokers.lawful_step(session.record, who))
    assert (trades(session), findings(session)) == ([("T2", "M1", 20), ("T1", "M1", 20)], [])
    greedy = rivals(*BOTH_BID, (20, "B2", c.Trade("T2", "M1", 210, 40)))
    assert findings(greedy) == [
        "Your bid is on a parity, so 40 are shared: B2 20, B1 20. You are due 20, and you traded 40."
    ]


def test_a_broker_wins_no_second_share_by_repeating_his_bid():
    trade = c.Trade("T2", "M1", 210, 10)
    session = rivals(*BOTH_BID, (20, "B2", trade), (21, "B2", trade), (22, "B2", c.Show("T2", 210)))
    assert findings(session) == []
    say(session, 32, "B2", trade)
    assert findings(session) == [
        "Your bid is on a parity, so 40 are shared: B2 20, B1 20. You are due 0, and you traded 10."
    ]


@pytest.mark.parametrize("first", [0, 1], ids=["the broker first", "the maker first"])
def test_a_maker_on_a_parity_with_a_broker_takes_his_share_and_leaves_the_rest(first):
    voices = [("B1", c.Show("T1", 210)), ("M2", bid(210, 60))]
    session = rivals((10, *voices[first]), (10.2, *voices[1 - first]), (12, "M1", offer(210, 40)))
    session.run_until(20)
    session.say("B1", brokers.lawful_step(session.record, "B1"))
    assert (trades(session), findings(session)) == ([("M2", "M1", 20), ("T1", "M1", 20)], [])


@pytest.mark.parametrize(("given", "lawful"), [((24, 18, 18), True), ((20, 20, 20), False)])
def test_the_specialist_on_a_parity_keeps_his_forty_percent(given, lawful):
    session = rivals(*((3 + number / 10, who, offer(210, 60)) for number, who in enumerate(("M1", "M2", "S"))))
    sizes = dict(zip(("S", "M1", "M2"), given, strict=True))
    played(session, *((12, "B1", c.Trade("T1", who, 210, size)) for who, size in sizes.items()))
    assert (not findings(session)) == lawful


@pytest.mark.parametrize(("size", "lawful"), [(40, True), (50, False)], ids=["as before", "for more"])
def test_a_repeat_keeps_its_parity_unless_it_is_for_more(size, lawful):
    voices = ((2, "M1", offer(210, 40)), (2.1, "M2", offer(210, 40)), (5, "M1", offer(210, size)))
    session = played(plain_pit(), (1, "B1", c.Ask()), *voices, (12, "B1", c.Trade("T1", "M1", 210, 30)))
    assert (not findings(session)) == lawful


def test_a_maker_may_better_one_bid_but_not_go_through_a_queue_that_a_broker_leads():
    session = rivals((10, "B1", c.Show("T1", 210)), (11, "M2", offer(205, 5)), (20, "B1", c.Trade("T1", "M2", 205, 5)))
    say(session, 21, "B2", c.Show("T2", 210))
    with pytest.raises(NotAllowedError, match=r"go through B1's 2\.10 bid"):
        say(session, 22, "M2", offer(205, 5))
    assert findings(session) == []


@pytest.mark.parametrize(("at", "turned_away"), [(31, True), (32, False)])
def test_a_broker_who_leaves_just_as_an_offer_comes_is_told_to_look_again(at, turned_away):
    session = played(plain_pit(), (1, "B1", c.Ask()), (2, "M1", c.Respond("", 10, 200, 220)))
    played(session, (10, "B1", c.Show("T1", 215)), (20, "B1", c.Book("T1")), (30, "M1", offer(210, 60)))
    if turned_away:
        with pytest.raises(NotAllowedError, match="changed as you spoke"):
            say(session, at, "B1", c.Finish())
    else:
        say(session, at, "B1", c.Finish())
        assert not grades.grade(session.record, "B1").passed


def test_a_broker_sees_the_officials_latest_words_after_his_own_next_step():
    session = played(plain_pit(), (0, "B1", c.Ask()), (1, "M1", offer(210, 60)), (2, "M2", offer(210, 60)))
    deed = say(session, 10, "B1", c.Trade("T1", "M2", 210, 30))
    played(session, (11, "M1", Protest(who="", about=deed)), (12, "Official", Decide(who="", about=deed, offence=None)))
    session.intervene(c.Say("Official", "One voice at a time"))
    say(session, 13, "B1", c.Trade("T1", "M1", 210, 30))
    floors = (PitViewer(session.record, Mode.PRACTICE).view(who, 13).floor for who in ("B1", "M1"))
    assert [each.series[each.current].bubbles["Official"].text for each in floors] == ["One voice at a time"] * 2
