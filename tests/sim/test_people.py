"""The cast, what its people say, and how they are named."""

from collections import Counter
from itertools import combinations

import pytest
from msgspec import structs

import floorsim
from floorsim.engine import commands as c
from floorsim.engine.state.auction import Role
from floorsim.generators import topics
from floorsim.sim import drill_session
from floorsim.sim.debrief import Debrief
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.people import cast, manners
from floorsim.sim.people.person import Sex, Temper
from floorsim.sim.situations.situation import Cue, Member, Trigger
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views import names
from floorsim.sim.views.view import Speech
from floorsim.sim.wording import floor_words
from support.floors import BUY, SELL, bids, customer, firm, offers, played, say, situation

CROWD = (Member("S", Role.SPECIALIST), Member("M1"), Member("M2"), Member("M3"))
TWO_OFFERS = (offers("M1", 30), offers("M2", 100))
MARKET = c.Respond("M3", 100, 200, 220)


def asked(*answers, mode=Mode.PRACTICE, tickets=None, shown=()):
    cues = (Cue(Trigger.ASK, answers), Cue(Trigger.SHOW, shown))
    return played(situation(*tickets or [customer(limit=220)], crowd=CROWD, cues=cues), "market", "wait", mode=mode)


def fresh(run):
    view = run.view()
    return {who: (x.kind, x.to, x.text) for who, x in view.series[view.current].bubbles.items() if x.fresh}


def test_no_two_of_the_cast_are_alike():
    for one, other in combinations(cast.CAST, 2):
        assert one.name[:2] != other.name[:2]
        assert one.badge != other.badge
        assert structs.replace(one.look, jacket=0) != structs.replace(other.look, jacket=0)
    assert Counter(person.look.sex for person in cast.CAST) == {Sex.FEMALE: 12, Sex.MALE: 12}
    assert {person.temper for person in cast.CAST} == set(Temper)


def test_no_name_is_a_word_of_the_talk_line():
    assert not {person.name.lower() for person in cast.CAST} & talk.grammar().vocabulary


@pytest.mark.parametrize("size", [12, 24, 60])
def test_a_crowd_of_any_ids_has_no_two_alike(size):
    playing = cast.people(["M1", "MM1", "Rosa", *(f"X{number}" for number in range(size - 3))]).values()
    assert len({person.name for person in playing}) == len({person.badge for person in playing}) == size


def test_an_id_has_the_same_person_in_every_crowd():
    for member in ("M1", "S", "B1", "MM2", "LOCAL7", "Jones"):
        assert cast.people([member])[member] == cast.people([member, "M4", "M5", "B"])[member]
    assert [each.name for each in cast.people(["Jones"]).values()] == ["Jones"]


@pytest.mark.parametrize(
    "whom",
    ["M2", "Dmitri", "DMITRI", "Dmitri (M2)", "562", "badge 562", "badge five sixty two", "badge five six two"],
)
def test_a_member_answers_to_his_id_his_name_and_his_badge(whom):
    assert talk.read(f"buy 20 from {whom} at 2.10", asked(*TWO_OFFERS).view()) == [c.Trade("T1", "M2", 210, 20)]


def test_everyone_in_the_cast_can_be_traded_with_by_name_and_by_badge():
    view = played(situation(customer(), crowd=tuple(Member(f"X{number}") for number in range(23)))).view()
    for member in view.crowd:
        for whom in (member.name, member.label, member.badge, f"badge {member.badge}"):
            assert talk.read(f"buy 20 from {whom} at 2.10", view) == [c.Trade("T1", member.id, 210, 20)]


@pytest.mark.parametrize("temper", Temper)
@pytest.mark.parametrize(("bid", "offer", "size"), [(205, 215, 50), (5, 20, 5), (310, 340, 210), (100, 120, 1500)])
def test_the_talk_line_reads_back_the_quotes_of_every_temper(temper, bid, offer, size):
    person = next(each for each in cast.CAST if each.temper is temper)
    view = played(situation(customer(2000, bid), firm(2000, offer))).view()
    bidding, offering = c.Show("T1", bid, size), c.Show("T2", offer, size)
    for side, response, steps in (
        (BUY, bids("M1", size, bid), [bidding]),
        (SELL, offers("M1", size, offer), [offering]),
        (None, c.Respond("M1", size, bid, offer), [bidding, offering]),
    ):
        assert talk.read(manners.quote(person, side, floor_words.response(response)), view) == steps


@pytest.mark.parametrize(
    ("side", "line", "taker", "better", "cry"),
    [
        (BUY, "2.10 for 100", offers("M1", 30), offers("M2", 10, 205), "Sold! 30 at 2.10"),
        (SELL, "100 at 2.10", bids("M1", 30), bids("M2", 10, 215), "Take 'em! 2.10 for 30"),
    ],
)
def test_a_take_has_a_cry_and_a_new_price_has_none(side, line, taker, better, cry):
    run = say(asked(MARKET, tickets=[customer(side=side)], shown=(taker, better)), line, "wait")
    assert fresh(run) == {"M1": (Speech.TAKE, "You", cry), "M2": (Speech.QUOTE, "", floor_words.response(better))}
    assert ("M1", cry) in [(each.speaker, each.text) for each in run.view().transcript]


def test_a_trade_is_confirmed_with_a_badge():
    run = say(asked(*TWO_OFFERS), "buy 30 from Rosa")
    assert fresh(run) == {"M1": (Speech.CONFIRMATION, "You", "Sold 30 at 2.10, badge 417!")}


@pytest.mark.parametrize("mode", [Mode.LEARN, Mode.PRACTICE])
@pytest.mark.parametrize(
    ("answers", "line", "who", "protest", "ruling"),
    [
        (TWO_OFFERS, "buy 100 from M2", "M1", "Hey! I was first, and 30 are mine!", "Rosa is due 30."),
        (
            (offers("M1", 100, 215), offers("M2", 10)),
            "buy 100 from M1",
            "M2",
            "No you don't! I'm 2.10 offered!",
            "Dmitri is 2.10 offered, and trades first.",
        ),
        (
            (offers("M2", 100, together=True), offers("M1", 100, together=True)),
            "buy 100 from M2",
            "M1",
            "Hey! I'm in on that, and 50 are mine!",
            "Rosa is due 50.",
        ),
        (
            (offers("M1", 100), offers("S", 100)),
            "buy 100 from M1",
            "S",
            "I do hate to interrupt. I'm the Specialist, and 40 are mine.",
            "Walter is due 40.",
        ),
    ],
)
def test_a_member_who_is_passed_over_protests_and_the_official_rules(mode, answers, line, who, protest, ruling):
    said = fresh(say(asked(*answers, mode=mode), line))
    assert said[who] == (Speech.PROTEST, "You", protest)
    kind, _, words = said[floor_words.OFFICIAL]
    assert (kind, words[:7], words[-len(ruling) :]) == (Speech.RULING, "Breach.", ruling)


def test_a_member_protests_at_a_cross_that_is_too_large_and_at_backing_away():
    def taken():
        run = asked(MARKET, tickets=[customer(limit=220), firm()], shown=[offers("M1", 100)])
        return say(run, "facilitation order", "2.10 for 100", "wait")

    assert fresh(say(taken(), "cross 50 at 2.10 facilitation"))["M1"][2] == "Hey! I'm in on that, and 60 are mine!"
    assert fresh(say(taken(), "2.05 for 100"))["M1"][2] == "Hey! I took your price, and you owe me 60!"


def test_a_breach_that_wrongs_nobody_in_the_crowd_is_ruled_on_with_no_protest():
    assert {kind for kind, *_ in fresh(say(asked(*TWO_OFFERS), "2.11 for 100")).values()} == {Speech.RULING}


def test_in_an_exam_a_breach_sounds_like_a_lawful_trade():
    unlawful = say(asked(*TWO_OFFERS, mode=Mode.EXAM), "buy 100 from M2")
    lawful = say(asked(*TWO_OFFERS[::-1], mode=Mode.EXAM), "buy 100 from M2")
    assert (len(unlawful.grade().breaches), len(lawful.grade().breaches)) == (1, 0)
    assert fresh(unlawful) == fresh(lawful)
    assert unlawful.view().transcript[-4:] == lawful.view().transcript[-4:]


def test_a_ruling_is_gone_once_the_broker_goes_on_or_takes_it_back():
    for line in ("undo", "done"):
        view = say(asked(*TWO_OFFERS), "buy 90 from M2", line).view()
        assert floor_words.OFFICIAL not in view.series[view.current].bubbles


def test_the_api_keeps_the_bare_record():
    cues = (Cue(Trigger.ASK, (MARKET,)), Cue(Trigger.SHOW, (offers("M1", 100),)))
    drill = floorsim.Drill(situation(customer(), crowd=CROWD, cues=cues))
    heard = [
        each for line in ("market", "wait", "2.10 for 100", "wait", "buy 100 from Rosa") for each in drill.say(line)
    ]
    assert heard[-4:] == [
        "M1: 100 at 2.10",
        "The crowd is quiet: 2.00–2.10.",
        "You: buy 100 from M1 at 2.10",
        "T1 buys 100 from M1 at 2.10.",
    ]


def test_what_is_written_has_the_name_and_the_id_and_what_is_spoken_the_name():
    called = names.of(played(situation(customer(), crowd=(*CROWD, Member("A"), Member("Jones")))).view().crowd)
    text = 'A ticket: M1 gets his 30, and M2 gets his 5. M10, C/M1, Jones. Say "buy 30 from M1".'
    assert called.written(text) == (
        'A ticket: Rosa (M1) gets her 30, and Dmitri (M2) gets his 5. M10, C/M1, Jones. Say "buy 30 from Rosa".'
    )
    assert called.answer("M1: M2 was first.") == "Rosa (M1): Dmitri was first."


def test_the_debrief_names_the_members_in_a_rulings_arithmetic():
    run = say(asked(*TWO_OFFERS), "buy 100 from M2", "done")
    (ruling,) = (each for row in Debrief(run).yours.rows for each in row.breaches)
    assert ruling.finding == "Dmitri (M2) is due 70, and you traded 100. Still due: Rosa (M1) 30."
    assert "Rosa (M1) is next and gets all 30, leaving 70." in floor_words.arithmetic(ruling)


def test_a_name_tells_nothing_of_who_is_first_or_has_the_size():
    first, largest = Counter(), Counter()
    for seed in range(300):
        cues = topics.choose([topics.named("outcry-priority")], seed).situation().cues
        spoken = [step for cue in cues for step in cue.steps if isinstance(step, c.Respond) and step.who[0] == "M"]
        first.update(step.who for step in spoken[:1])
    for seed in range(100):
        largest[max(topics.Pick(topics.SHIFT, 1, seed).situation().crowd, key=lambda each: each.appetite).id] += 1
    for counts in (first, largest):
        assert len(counts) == 5
        assert max(counts.values()) < 0.35 * counts.total()


def test_what_is_said_in_a_shift_replays_from_its_journal():
    run = drill_session.model(topics.Pick(topics.SHIFT, 1, 2).situation())
    replayed = DrillSession(run.situation, run.mode, run.journal).view()
    assert (replayed.transcript, replayed.series) == (run.view().transcript, run.view().series)
    assert any("badge" in line.text for line in replayed.transcript)


@pytest.mark.parametrize("badge", ["badge 562", "badge number 562", "badge five sixty two"])
def test_a_member_is_addressed_by_badge(badge):
    view = asked(*TWO_OFFERS).view()
    assert talk.read(f"{badge}, I'll take those", view) == [c.Trade("T1", "M2", 210, 100)]
    assert talk.hear(f"{badge}, how many?", view).answers(view) == talk.hear("M2, how many?", view).answers(view)


def test_a_badge_that_nobody_wears_gets_the_crowds_badges():
    with pytest.raises(UnreadableError, match=r"Nobody here has that badge.*Dmitri is 562"):
        talk.read("badge 999, sold", asked(*TWO_OFFERS).view())


@pytest.mark.parametrize(
    ("side", "quote", "take"), [(BUY, "2.10 for 100", offers("M1", 100)), (SELL, "100 at 2.10", bids("M1", 100))]
)
@pytest.mark.parametrize(
    ("line", "size"),
    [("the rest to Rosa", 100), ("Rosa gets the rest", 100), ("Rosa, you get 54", 54), ("54 to Rosa", 54)],
)
def test_a_member_who_took_the_price_is_given_a_share(side, quote, take, line, size):
    run = say(asked(MARKET, tickets=[customer(side=side)], shown=(take,)), quote, "wait")
    assert talk.read(line, run.view()) == [c.Trade("T1", "M1", 210, size)]


@pytest.mark.parametrize("line", ["the rest to Rosa", "Rosa, you get 20"])
def test_no_share_is_given_before_a_take(line):
    with pytest.raises(UnreadableError, match="A share of what"):
        talk.read(line, asked(*TWO_OFFERS).view())


@pytest.mark.parametrize("line", ["say again", "what's your size?", "Rosa, how many?"])
def test_a_crowd_that_is_about_to_answer_does_not_say_that_it_has_no_market(line):
    run = played(situation(customer(), crowd=CROWD, cues=(Cue(Trigger.ASK, TWO_OFFERS),)), "market")
    assert run.answer(line) == ['Crowd: Give us a moment. Say "wait" to hear the answer.']


@pytest.mark.parametrize("mode", [Mode.LEARN, Mode.PRACTICE])
@pytest.mark.parametrize("price", ["2.05", "2.15"])
def test_a_trade_at_a_price_that_the_member_did_not_name_is_called_for_its_price_and_he_does_not_protest(mode, price):
    run = say(asked(offers("M1", 30), mode=mode), f"buy 5 from Rosa at {price}")
    assert Speech.PROTEST not in [kind for kind, _, _ in fresh(run).values()]
    assert "Keep to the other side's price" in fresh(run)[floor_words.OFFICIAL][2]
    first = run.view().breaches[0]
    assert (first.rule.id, first.rule.name) == ("ticket-size", "over-size")
    assert first.finding == f"M1 will sell at 2.10, not at {price}."
    assert run.view().tickets[0].filled == 0
