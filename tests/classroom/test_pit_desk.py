"""The instructor in a pit: what she sees, what she does there, and her question to a frozen class."""

from contextlib import ExitStack

import pytest
from msgspec import structs

from floorsim.classroom.desk import floors, standing, steps
from floorsim.classroom.desk.watching import PitWatch
from floorsim.classroom.floor import reading
from floorsim.classroom.net import protocol as p
from floorsim.classroom.poll import dividing
from floorsim.classroom.room import freezing, saved
from floorsim.classroom.room.class_room import Room
from floorsim.classroom.room.pits import intervening
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.generators import pits
from floorsim.pit import disputes
from floorsim.pit.grading import grades
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.setup import PitSetup
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal import pit_steps
from floorsim.sim.journal.entries import Actor, Entry
from floorsim.sim.journal.history import History
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.views.names import Names
from support import live_class
from support.live_class import DRILL, GREEDY, Terminal, until
from support.pits import PLAIN, in_pit, met_order, offer, plain_pit, room_of, say, seats_by_place


def watched(room):
    watch = PitWatch()
    watch.refresh(lambda action: action(room))
    return watch.pits


def divide(room, seat, shares, poll=None):
    request = p.SeatRequest(room.seats[seat].done + 1, p.Divide(poll or room.meeting.poll.id, shares))
    room.request(seat, request)
    return room.seats[seat].complaint


def act(session, line, place=""):
    intervening.carry_out(session, reading.read(line), place)


def scenario(role):
    pit, (place,) = pits.deal(PitSetup(scenario="first-voice", minutes=2), 3, [(role, "Ann")])
    return PitSession(pit), place


@pytest.fixture
def room(store):
    """A pit in which B1 bids 2.10 for 60, M1 has offered 40, and then M2 and M3 30 each, on a parity."""
    room = room_of(store, 5)
    room.open_pit(PitSetup(drill=PLAIN))
    met_order(room)
    return room


def test_she_sees_who_stands_where_and_each_breach_and_protest_as_it_happens(room):
    seats = seats_by_place(room)
    room.pass_pit_time(9)
    assert in_pit(room, seats["B1"], c.Trade("T1", "M2", 210, 30)) == ""
    trade = len(room.pits.pits[0].session.journal)
    assert in_pit(room, seats["M1"], pit_steps.Protest("M1", trade)) == ""
    room.set_presence(seats["M3"], present=False)
    room.pass_pit_time(0.25)
    (pit,) = watched(room)
    lines = {line.place: line for line in standing.places(pit)}
    assert {place: line.seat for place, line in lines.items()} == seats
    assert [place for place, line in lines.items() if line.breaches] == ["B1"]
    assert (lines["M3"].away, lines["M1"].away) == ("away, a bot stands in", "")
    assert standing.protests(pit, pit.names(named=False)) == [
        "M1 protests: B1 buys 30 from M2 at 2.10. The Official has yet to rule."
    ]
    assert standing.summary(pit, frozen=False) == "Pit 1: 9:40 left, 1 protest, 1 breach."


def test_the_room_is_told_every_breach_of_a_trade_but_not_a_limit_or_a_ticket():
    session = plain_pit()
    say(session, 1, "B1", c.Ask())
    say(session, 2, "M1", offer(220, 60))
    say(session, 3, "M2", offer(220, 60))
    say(session, 12, "B1", c.Trade("T1", "M2", 220, 60))
    (row,) = steps.public_trades(session.record, Names())
    assert len(row.breaches) == 2
    assert "2.15" not in repr(row) and "T1" not in repr(row) and "ACME" not in repr(row)


def test_an_onlooker_sees_that_a_broker_has_told_the_official(store):
    room = room_of(store, 1)
    room.open_pit(PitSetup(drill=PLAIN))
    told = []
    for step in (c.Ask(), c.Ask(official=True)):
        assert in_pit(room, 1, step) == ""
        floor = watched(room)[0].view().floor
        told.append(floor.series[floor.current].official)
    assert told == [False, True]


def test_an_intervention_reaches_one_pit_or_all_and_a_ticket_only_its_broker(store):
    room = room_of(store, 4)
    room.open_pit(PitSetup(drill=PLAIN, people=2))
    assert room.inject(reading.read("Official: Quiet, please")) == (2, {})
    assert room.inject_in_pit(reading.read("ticket sells 7 at 2.05 from ZED"), 2) == (1, {})
    told = [seat for seat in room.seated if b"ZED" in p.encode(room.seat_state(seat))]
    assert told == [seats_by_place(room, 2)["B1"]]
    assert all(b"Quiet, please" in p.encode(room.seat_state(seat)) for seat in room.seated)
    maker = next(seat for place, seat in seats_by_place(room).items() if place != "B1")
    assert room.inject(reading.read("ticket sells 7"), maker) == (0, {"M1 is not a floor broker": 1})
    with pytest.raises(InputError, match="from 1 to 2"):
        room.inject_in_pit(reading.read("halt"), 3)


def test_she_gives_a_price_to_a_bot_but_only_free_words_to_a_trainee():
    session = plain_pit((PitRole.BROKER, PitRole.MAKER))
    act(session, "M2: 2.05 for 50")
    act(session, "M1: I was first")
    with pytest.raises(NotAllowedError, match="M1 is a trainee"):
        act(session, "M2 and M1: 50 at 2.15")
    assert [entry.who for entry in session.journal] == ["M2", "M1"]


def test_her_move_of_the_stock_outlasts_the_next_beats():
    (moved, _), (still, _) = scenario(PitRole.MAKER), scenario(PitRole.MAKER)
    act(moved, "stock up 2.00")
    for session in (moved, still):
        session.run_until(40)
    assert sum(isinstance(entry.step, c.Reprice) for entry in still.journal) > 1
    assert moved.record.floor.stock - still.record.floor.stock == 200


def test_a_maker_is_not_held_to_a_value_that_she_has_just_moved():
    def faults(seconds_later):
        session, place = scenario(PitRole.MAKER)
        key = session.record.floor.first
        was = session.record.floor.screens(key)
        act(session, "stock up 3.00")
        say(session, seconds_later, place, c.Respond(place, 10, was.bid, was.offer, series=key))
        return len(grades.grade(session.record, place).checklist[-1].faults)

    assert (faults(1), faults(4)) == (0, 1)


def test_a_broker_passes_with_her_ticket_unworked_and_is_stopped_once_as_it_arrives():
    session = plain_pit()
    say(session, 1, "B1", c.Ask())
    say(session, 2, "M1", c.Respond("", 60, 200, 210))
    say(session, 12, "B1", c.Trade("T1", "M1", 210, 60))
    act(session, "ticket sells 10")
    with pytest.raises(NotAllowedError, match="just changed the floor"):
        say(session, 13, "B1", c.Finish())
    session.close()
    assert grades.grade(session.record, "B1").passed


def test_her_step_does_not_excuse_a_broker_who_then_does_nothing():
    session, place = scenario(PitRole.BROKER)
    act(session, "stock up 0.05")
    session.run_until(200)
    grade = grades.grade(session.record, place)
    assert session.finished and not grade.passed and "no turn" not in repr(grade)
    assert all(fault.step > 1 for check in grade.checklist for fault in check.faults)


def test_a_maker_is_not_held_to_a_request_that_her_halt_cut_across():
    def markets(*lines):
        session = plain_pit()
        say(session, 1, "M1", offer(250, 10))
        say(session, 2, "B1", c.Ask())
        for line in lines:
            act(session, line)
        session.run_until(20)
        return grades.grade(session.record, "M1").parts[2].points

    assert (markets(), markets("halt")) == (0, 20)


def test_bot_brokers_wait_out_her_halt():
    session, _ = scenario(PitRole.MAKER)
    act(session, "halt")
    session.run_until(40)
    assert not any(isinstance(entry.step, c.BrokerCommand) for entry in session.journal)
    act(session, "reopen")
    session.run_until(60)
    assert any(isinstance(entry.step, c.Ask) for entry in session.journal)


def test_the_question_stops_the_clock_keeps_its_answer_back_and_outlasts_the_host(room, store):
    freezing.ask_of_pit(room, 1)
    frozen_at = room.pits.pits[0].session.now
    room.pass_pit_time(30)
    assert room.pits.pits[0].session.now == frozen_at
    question = room.seat_state(1).poll.question
    assert [party.split("(")[-1] for party in question.parties] == ["M1)", "M2)", "M3)", "The book", "Left over"]
    assert divide(room, 1, (40, 10, 10, 0, 0)) == divide(room, 2, (40, 20, 0, 0, 0)) == ""
    assert "add up to 60" in divide(room, 3, (40, 10, 10, 0)) and "add up to 60" in divide(room, 3, (9, 0, 0, 0, 0))
    assert divide(room, 3, (40, 10, 10, 0, 0), "another") == "That question is over."

    room = Room(store, saved.unfinished(store.database), lambda _seats: None)
    sheet = room.seat_state(1).poll
    assert (sheet.given, sheet.answers, sheet.right) == ((40, 10, 10, 0, 0), (), False)
    assert not any(secret in p.encode(sheet) for secret in (b"2.15", b"ACME", b"T1", b"equally"))
    assert [(x.names, x.right) for x in freezing.spread(room.overview())] == [(("Trainee 1",), 1), (("Trainee 2",), 0)]
    freezing.show_answer(room)
    assert [room.seat_state(seat).poll.right for seat in (1, 2, 3)] == [True, False, False]
    assert "share 20 equally" in room.seat_state(3).poll.answers[0].working[-1]
    assert "too late" in divide(room, 2, (40, 10, 10, 0, 0))
    freezing.unfreeze(room)
    assert (room.seat_state(1).poll, room.seat_state(1).paused) == (None, False)


def test_with_nothing_to_divide_she_is_told_so_or_offered_the_last_trade(room):
    room.pass_pit_time(9)
    for maker, size in (("M1", 40), ("M2", 10), ("M3", 10)):
        assert in_pit(room, seats_by_place(room)["B1"], c.Trade("T1", maker, 210, size)) == ""
    with pytest.raises(freezing.OnlyATradeError):
        freezing.ask_of_pit(room, 1)
    assert not room.meeting.paused
    freezing.ask_of_pit(room, 1, last_trade=True)
    assert [each.shares for each in room.meeting.poll.division.answers] == [(40, 10, 10, 0, 0)]
    room.open_pit(room.round.terms.pit)
    assert room.meeting.poll is None
    with pytest.raises(InputError, match="nothing to divide"):
        freezing.ask_of_pit(room, 1)


def after(text, *commands):
    head = History(situation_file.loads(f"format = 1\n{text}")).head
    for command in commands:
        head = head.then(Entry(head.number + 1, 0, Actor.TRAINEE, command))
    return head


SOLICITED = """
crowd = [{id = "S", role = "specialist"}, {id = "M1"}]
book = [{id = "D1", side = "sell", size = 15, price = 2.10, account = "broker-dealer"}]
tickets = [
  {id = "T1", side = "buy", size = 100, limit = 2.15, holder = "ACME"},
  {id = "T2", side = "sell", size = 100, limit = 2.05, holder = "ZED", account = "broker-dealer", solicited = true},
]
"""
ANNOUNCED = (c.Ask(official=True), c.Respond("S", 50, 200, 220), c.Wait(), c.Disclose("T1", c.Disclosure.SOLICITED))


def test_each_accepted_reading_is_right_and_nothing_else():
    head = after(
        SOLICITED, *ANNOUNCED, c.Show("T1", 210), c.Respond("M1", 80, offer=210), c.Respond("S", 80, offer=210)
    )
    division = dividing.on_the_floor(head)
    assert division.question.parties == ("M1", "S", "The book", "The solicited party", "Left over")
    tried = [(60, 0, 0, 40, 0), (36, 24, 0, 40, 0), (20, 40, 0, 40, 0), (80, 20, 0, 0, 0), (45, 0, 15, 40, 0)]
    assert [division.accepts(shares) for shares in tried] == [True, True, False, False, False]


def test_a_trade_that_stands_leaves_the_contra_side_only_what_is_left():
    taken = c.Show("T1", 210), c.Respond("M1", 90, offer=210), c.Wait(), c.Trade("T1", "M1", 210, 80)
    division = dividing.on_the_floor(after(SOLICITED, *ANNOUNCED, *taken))
    assert division.answer_lines() == ["20 to the solicited party."]


def test_what_the_crowd_leaves_may_go_to_the_contra_side_or_the_books_dealers():
    division = dividing.on_the_floor(after(SOLICITED, *ANNOUNCED, c.Show("T1", 210), c.Respond("M1", 10, offer=210)))
    assert division.question.parties == ("S", "M1", "The book", "The solicited party", "Left over")
    assert [division.accepts((0, 10, book, 90 - book, 0)) for book in (0, 7, 15, 16)] == [True, True, True, False]


def test_an_order_shown_in_part_or_unannounced_is_asked_about_as_the_crowd_heard_it():
    division = dividing.on_the_floor(
        after(SOLICITED, *ANNOUNCED[:3], c.Show("T1", 210, 30), c.Respond("M1", 80, offer=210))
    )
    assert (division.question.total, division.answers[0].shares) == (30, (0, 30, 0, 0))
    assert "100" not in repr(division) and "olicited" not in repr(division)


@pytest.mark.parametrize("name", ["spreads", "rivals"])
def test_the_answer_is_what_a_lawful_broker_goes_on_to_trade(name):
    pit, _ = pits.deal(PitSetup(scenario=name, minutes=3), 7, [])
    session = PitSession(pit)
    session.run_until(240)
    checked = 0
    for deed in session.record.deeds.values():
        step = deed.step
        if isinstance(step, c.Trade) and step.with_ in deed.floor.crowd and not disputes.offences(deed):
            question = (division := dividing.last_trade(deed)).question
            assert step.size in [each.shares[question.parties.index(step.with_)] for each in division.answers]
            checked += 1
    assert checked >= 3


def test_a_floor_is_found_by_scenario_topic_code_or_file(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(situation_file.dumps(PLAIN))
    assert floors.named("Rivals", tmp_path).setup == PitSetup(scenario="rivals")
    assert floors.named("facilitation", tmp_path).setup == PitSetup(topic="facilitation")
    assert floors.named(str(path), tmp_path).setup.drill.tickets == PLAIN.tickets
    with pytest.raises(InputError, match="rivals"):
        floors.named("rivels", tmp_path)


def test_a_drills_floor_can_be_asked_about_but_not_in_an_exam(live):
    ann = live.join("Ann")
    for mode in (Mode.EXAM, Mode.PRACTICE):
        live.push(structs.replace(DRILL, mode=mode), ann)
        live_class.say(ann, *GREEDY[:5])
        if mode is Mode.EXAM:
            with pytest.raises(InputError, match="Exam mode"):
                live.host.do(lambda room: freezing.ask_of_seat(room, 1))
    live.host.do(lambda room: freezing.ask_of_seat(room, 1))
    until(ann, lambda: ann.state.poll)
    division = live.host.overview.meeting.poll.division
    assert division.answer_lines() == ["48 to M1, 20 to the book, 32 to the firm."]


def test_a_pit_is_run_from_the_terminal(store):
    with ExitStack() as stack:
        host = Terminal(stack, "--port", "0")
        ann, _ = host.join("Ann"), host.join("Bo")
        host.tell("pits", "No pit has been opened")
        host.tell("pit rivals minutes 1", "from 2 to 20")
        assert "1 pit" in host.tell("pit rivals minutes 3 seconds 5", "Opened")
        host.hear("Floor broker | Ann (seat 1)")
        host.tell("freeze", "Frozen")
        host.tell("say Official: Quiet pit 1", "reached 1 pit")
        host.tell("steps", "Quiet (by you)")
        host.tell("ask", "nothing to divide")
        host.tell("rotate", "Floor broker | Bo (seat 2)")
        until(ann, lambda: not ann.state.paused)
