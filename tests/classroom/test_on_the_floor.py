"""What the instructor does on a seat's floor, and that it is fair to the trainee."""

from contextlib import ExitStack

import msgspec
import pytest

from floorsim.classroom.floor import acts, reading, steps, wording
from floorsim.classroom.net import protocol as p
from floorsim.classroom.room import at_a_seat
from floorsim.classroom.work import choices
from floorsim.classroom.work.injections import Injection, InjectionKind
from floorsim.classroom.work.rounds import Round, RoundTerms
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.market.orders import Account, Order, OrderType
from floorsim.market.series import Phase
from floorsim.records.gradebook import regrading
from floorsim.sim import drill_session
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Reply
from floorsim.sim.journal.modes import Mode
from floorsim.sim.talk.errors import UnreadableError
from support.floors import BUY, FACILITATION, FACILITATION_LINE, SELL, customer, played, situation
from support.live_class import DRILL, GREEDY, Terminal, say, until

LINES = {
    "Official: Eyes on M1, 2 of you": acts.FreeWords("Official", "Eyes on M1, 2 of you"),
    "m1:  Speak\x1b up! ": acts.FreeWords("m1", "Speak up!"),
    "M1: “2.05 for 50”": acts.FreeWords("M1", "2.05 for 50"),
    "M1: 2.05 for 50": acts.FloorTalk("M1: 2.05 for 50"),
    "M1: Out!": acts.FloorTalk("M1: Out!"),
    "ticket sell 10": acts.NewTicket(SELL, 10),
    "Ticket firm buys 20 @ the bid, AON from acme in jul": acts.NewTicket(
        BUY, 20, "bid", Account.FIRM, OrderType.AON, holder="ACME", series="jul"
    ),
    "ticket solicited sells 5 at 2.10": acts.NewTicket(SELL, 5, 210, Account.BROKER_DEALER, solicited=True),
    "phone sell 10 at 2.10, to close, give up bolt, omits position, give-up, market first, from acme": acts.NewTicket(
        SELL,
        10,
        210,
        holder="ACME",
        by_phone=True,
        position="close",
        give_up="BOLT",
        omits=("position", "give-up"),
        asks_market=True,
    ),
    "stock 51.20": acts.StockMove(5120),
    "stock down .5": acts.StockMove(-50, relative=True),
    "HALT": acts.TradingHalt(),
    "reopen": acts.Reopening(),
}


def do(drill, *lines):
    for line in lines:
        floor, number = drill.history.head.floor, len(drill.journal) + 1
        drill.inject(*steps.commands_for(reading.read(line), floor, drill.situation, number))


def drawn(topic, seed):
    return Round("a", choices.from_topic(topics.find(topic), 1, 0), RoundTerms(1, False, False)).task(seed, 0)


def intervene(live, line, only=None):
    return live.host.do(lambda room: room.inject(reading.read(line), only))


def test_a_telephoned_order_rings_and_the_model_takes_it_to_full_marks():
    drill = played(FACILITATION)
    do(drill, "phone customer buys 5 at 1.50, to open, give up BOLT, omits give-up")
    assert [(paper.id, paper.ringing) for paper in drill.view().papers] == [("T3", True)]
    assert "BOLT" not in str(drill.view()) and len(drill.view().tickets) == 2
    model = drill_session.model(drill.situation, drill.journal)
    assert (model.view().held("T3").ticket.give_up, model.grade().score) == ("BOLT", 100)
    assert drill_session.model_beside(model).grade().score == 100


def test_each_line_is_read_as_data_that_can_be_stored():
    assert {line: reading.read(line) for line in LINES} == LINES
    every = [*LINES.values(), Injection(InjectionKind.AWAY, BUY, 5)]
    assert msgspec.json.decode(msgspec.json.encode(every), type=list[acts.Intervention]) == every


@pytest.mark.parametrize(
    "line",
    ["stock", "stock up 0", "ticket buy", "phone buy 5 to open to close", "M1:", "Official: " + "a" * 141, "x" * 301],
)
def test_a_line_that_is_incomplete_or_too_long_is_refused(line):
    with pytest.raises(UnreadableError):
        reading.read(line)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("M1: 2.05 fr 50", "no quote"),
        ("Zed: hello", 'Nobody here is called "Zed"'),
        ("Zed: 2.05 for 50", 'Nobody here is called "Zed"'),
        ("M1: 2.03 for 50", "MPV"),
        ("ticket buy 10 at 2.03", "MPV"),
        ("ticket buy 10 in dec", 'no series "dec"'),
        ("stock 500", "only to between"),
        ("reopen", "already open"),
        ("end of day", "only in the sandbox"),
        ("cancel X9", "Nothing is left"),
    ],
)
def test_what_does_not_fit_a_floor_is_refused_with_its_cause(line, why):
    drill = played(FACILITATION)
    with pytest.raises(NotAllowedError, match=why):
        do(drill, line)
    assert not any(entry.by_instructor for entry in drill.journal)


def test_members_are_spoken_for_by_name_and_the_preview_says_what_follows():
    drill = played(FACILITATION, "how's the market", "wait")
    view = drill.view()
    first, second = view.crowd[:2]
    line = f"{first.name} and {second.id.lower()}: 2.05 for 50"
    assert wording.preview(reading.read(line), view) == (
        f"{first.label} (together): 2.05 for 50; {second.label} (together): 2.05 for 50"
    )
    do(drill, line, "cancel t2")
    bids = [(x.member, x.size) for x in drill.view().series[view.current].standing if (x.side, x.price) == (BUY, 205)]
    assert (bids, drill.view().held("T2").ending) == ([(first.id, 50), (second.id, 50)], "Cancelled")


def test_a_floor_with_no_market_for_an_auction_reopens_and_trades_what_waited():
    drill = played(situation(customer(30), book=(Order("C1", SELL, 20, 210),)))
    do(drill, "halt")
    drill.send(c.Book("T1"))
    assert drill.view().held("T1").filled == 0
    do(drill, "reopen")
    held = drill.view().held("T1")
    assert (held.filled, held.booked, drill.history.head.floor.series["XYZ"].phase) == (20, 10, Phase.OPEN)


def test_a_live_floors_screens_follow_her_stock_which_goes_on_from_there():
    plain, pushed = (DrillSession(drawn("shift", 1), Mode.PRACTICE) for _ in range(2))
    do(pushed, "stock up 2")
    assert pushed.view().series[pushed.view().current].nbbo != plain.view().series[plain.view().current].nbbo
    for drill in (plain, pushed):
        for _ in range(25):
            drill.tick()
    assert pushed.view().stock == plain.view().stock + 200 != drill.situation.stock + 200


@pytest.mark.parametrize(
    ("topic", "seed", "after", "lines"),
    [
        ("facilitation", 1, 10, ["halt"]),
        ("regular-cross", 0, 8, ["halt", "", "reopen"]),
        ("duties", 0, 2, ["halt", "", "reopen"]),
        ("duties", 5, 0, ["halt", "", "reopen"]),
        ("complex", 2, 4, ["ticket buy 10 at the offer"]),
        ("complex", 1, 2, ["halt", "reopen"]),
        ("customer-cross", 0, 3, ["Official: Quiet!", "ticket firm sells 15 at the offer", "stock down 1"]),
    ],
)
def test_whatever_she_does_the_best_line_still_passes_and_so_does_the_model(topic, seed, after, lines):
    drill = DrillSession(drawn(topic, seed), Mode.PRACTICE)
    for line in [""] * after + lines:
        do(drill, line) if line else drill.send(drill.history.head.best_move.command)
    finished = drill_session.model(drill.situation, drill.journal)
    model = drill_session.model_beside(finished)
    assert (finished.grade().score, model.grade().score) == (100, 100)
    hers = [[entry.step for entry in each.journal if entry.intervenes] for each in (finished, model)]
    assert hers[0] == hers[1] != []


def test_what_is_left_in_her_halt_is_excused_and_his_own_breach_is_not():
    grades = []
    for lines, hers in (
        (FACILITATION_LINE[:6], ["halt"]),
        (FACILITATION_LINE[:6], ["halt", "reopen"]),
        (GREEDY, ["halt"]),
    ):
        drill = played(FACILITATION, *lines)
        do(drill, *hers)
        drill.send(c.Finish())
        grades.append(drill.grade())
    assert [grade.passed for grade in grades] == [True, False, False]
    assert "halted trading" in grades[0].parts[-1].notes[-1]


@pytest.mark.parametrize("begun", [False, True])
def test_work_that_is_cut_short_is_not_failed_for_her_ticket(begun):
    drill = played(FACILITATION, *FACILITATION_LINE[:-1])
    do(drill, "ticket buy 10")
    if begun:
        drill.send(c.Ask())
    drill.cut_short()
    assert (drill.grade().passed, drill.grade().score) == (True, 100)


def test_a_ticket_as_he_finishes_stops_his_done_once_and_can_be_worked(live, store):
    ann, bob = live.join("Ann"), live.join("Bob")
    live.push(DRILL, ann, bob)
    for client in (ann, bob):
        say(client, *FACILITATION_LINE[:-1])
    assert intervene(live, "ticket sell 10 at 3.00") == (2, {})
    for client in (ann, bob):
        until(client, lambda client=client: len(client.state.sheet.view.tickets) == 3)
        with pytest.raises(NotAllowedError, match="just changed the floor"):
            say(client, "done")
    say(ann, "how's the market", "wait", "10 at 3.00 on T3", "wait", "book T3")
    live.restart()
    for client in (ann, bob):
        until(client, lambda client=client: client.ready and live.row(client.state.name).present)
    say(ann, "done")
    with pytest.raises(NotAllowedError):
        say(bob, "done")
    say(bob, "done")
    assert (live.row("Ann").mark().passed, live.row("Bob").mark().passed) == (True, False)
    assert [each.changed or each.error for each in regrading.replay_all(store.database)] == ["", ""]


def test_free_words_go_to_one_floor_and_do_not_cost_him_his_step(live):
    ann, bob = live.join("Ann"), live.join("Bob")
    live.push(DRILL, ann, bob)
    before = ann.state.sheet
    assert intervene(live, "Official: Speak up", 1) == (1, {})
    ann.ask(p.Take(c.Ask()), before)
    bob.ask(p.Take(c.Ask()))
    heard = [[line.text for line in each.state.sheet.view.transcript] for each in (ann, bob)]
    assert heard == [["Speak up", "how's the market"], ["how's the market"]]


def test_her_answer_reaches_one_screen_and_his_journal_and_outlasts_the_host(live, store):
    ann, bob = live.join("Ann"), live.join("Bob")
    live.push(DRILL, ann, bob)
    ann.ask(p.Hand(True, " Which\x07  cross? "))
    assert live.row("Ann").seat.question == "Which cross?"
    for text in (" ", "a" * 301):
        with pytest.raises(InputError, match="up to 300"):
            live.host.do(lambda room, text=text: at_a_seat.answer(room, 1, text))
    live.host.do(lambda room: at_a_seat.answer(room, 1, "Read T2."))
    live.restart()
    state, others = (live.host.do(lambda room, n=n: room.seat_state(n)) for n in (1, 2))
    assert (state.hand, state.question, state.answer) == (False, "Which cross?", "Read T2.")
    assert b"Read T2" not in p.encode(others) + p.encode(state.sheet)
    assert store.open(state.sheet.task).runner.journal[-1].step == Reply("Which cross?", "Read T2.")


@pytest.mark.parametrize(
    "action",
    [
        {
            "is": "take",
            "step": {"do": "overrule", "entry": 1, "rule": "ask-for-a-market", "breach": False, "reason": "x"},
        },
        {"is": "take", "step": {"do": "say", "who": "Official", "text": "Well done"}},
        {"is": "take", "step": {"do": "reopen"}},
        {"is": "hand", "up": True, "question": "?" * 201},
    ],
)
def test_a_seat_cannot_send_her_steps_or_an_endless_question(action):
    with pytest.raises(p.RefusedError, match="cannot read"):
        p.read_request(msgspec.json.encode({"id": 1, "action": action}))


def test_all_of_it_is_done_from_the_terminal():
    with ExitStack() as stack:
        host = Terminal(stack, "--port", "0")
        ann = host.join("Ann")
        host.tell("push facilitation level 1", "Pushed")
        until(ann, lambda: ann.state.sheet)
        host.tell('preview say official: "Seat 1"', 'Words only, which change nothing. Official: "Seat 1"')
        for command in ("say official: Quiet", "halt seat 1", "reopen", "stock up .5", "ticket buys 10 at 0.50 seat 1"):
            host.tell(command, "reached 1 floor.")
        host.tell("halt everything", "Say: halt [seat N]")
        host.tell("say Zed: hello", 'It missed 1: Nobody here is called "Zed"')
        ann.ask(p.Hand(True, "Why?"))
        host.hear('has a hand up, and asks "Why?"')
        host.tell("answer ann Because.", "Answered Ann.")
        until(ann, lambda: ann.state.answer == "Because.")
        ann.ask(p.Take(c.Ask()))
        step = ann.state.sheet.view.transcript[-1].number
        host.tell("rules market first", "ask-for-a-market: Ask for a market first")
        host.tell(f"overrule 1 add {step}: Mumbled", "Name the rule")
        host.tell(f"overrule 1 add {step} ask-for-a-market: Mumbled", f'Step {step} is a breach of "Ask for')
        host.tell("watch 1", 'Asked "Why?", and was told: Because.')
        host.hear(f"Against step {step}: Ask for a market first (ask-for-a-market)")
        host.tell(f"overrule Ann task 1 strike {step}: I heard it after all", f"Step {step} is no breach")
