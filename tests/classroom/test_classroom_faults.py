"""Kills, lost lines and bad messages. Every socket here is the test's own, on loopback."""

import json
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, suppress

import pytest
from msgspec import structs
from websockets.exceptions import ConnectionClosed, InvalidStatus

from floorsim.classroom import client as line
from floorsim.classroom.host import Host
from floorsim.classroom.net import dialling, rate_limits
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.net.codes import ClassCode
from floorsim.classroom.net.handshake import OURS, HandshakeFailure, Versions
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Hint
from floorsim.sim.situations import situation_file
from support.floors import FACILITATION, FACILITATION_LINE
from support.live_class import DRILL, PATIENCE, Seats, Terminal, read, say, token_for, trainee_steps, until

TRAINEE = """
import sys
sys.path.insert(0, "tests")
from support.live_class import say, until
from floorsim.classroom import client
from floorsim.classroom.net import codes
from floorsim.study.store import Store
code = codes.read(sys.argv[1])
seat = client.SeatClient(code, "Ann", client.token(Store(), code, "Ann"))
until(seat, lambda: seat.state)
say(seat, *sys.argv[2:])
print("said", flush=True)
sys.stdin.read()
"""


def test_a_trainee_who_is_killed_rejoins_his_own_seat_where_he_was(live, store, request):
    live.push()
    call = [sys.executable, "-c", TRAINEE, str(live.code), *FACILITATION_LINE[:6]]
    with subprocess.Popen(call, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=request.config.rootpath) as process:
        assert process.stdout.readline().strip() == b"said"
        process.kill()
    live.until(lambda: not live.row("Ann").present)
    ann = live.join("ANN", line.token(store, live.code, "ANN "))
    say(ann, *FACILITATION_LINE[6:])
    assert (ann.state.sheet.verdict, len(trainee_steps(store, ann))) == ("Passed, with 100 of 100.", 9)
    assert len(live.host.overview.rows) == 1


def test_after_the_host_is_killed_in_mid_flow_the_class_comes_back_with_each_step_counted_once(stack, store, tmp_path):
    (path := tmp_path / "my drill.toml").write_text(situation_file.dumps(FACILITATION), encoding="utf-8")
    host = Terminal(stack, "--port", "0")
    host.tell(f"push {path} learn", "Pushed")
    ann, *busy = map(host.join, ("Ann", "Bo", "Cy", "Di"))
    say(ann, *FACILITATION_LINE[:6])
    ann.ask(p.Hand(True))

    def ask_for_hints(client):
        for _ in range(60):
            until(client, lambda: client.ready)
            before = client.state.done
            while client.state.done == before:
                with suppress(NotAllowedError):
                    client.ask(p.Take(Hint()))
                until(client, lambda: client.ready)

    threads = [threading.Thread(target=ask_for_hints, args=(client,)) for client in busy]
    for thread in threads:
        thread.start()
    until(busy[0], lambda: busy[0].state.done >= 10)
    host.process.kill()
    until(ann, lambda: not ann.connected)
    with pytest.raises(NotAllowedError, match="out of reach"):
        say(ann, "done")
    again = Terminal(stack)
    assert again.code == host.code
    for thread in threads:
        thread.join()
    until(ann, lambda: ann.connected)
    say(ann, *FACILITATION_LINE[6:])
    assert [trainee_steps(store, client) for client in busy] == [[Hint()] * 60] * 3
    assert again.tell("seats", "Ann |") == "  1  Ann | hand up | 14. done | 100 pass"
    print("end", file=again.process.stdin, flush=True)
    until(ann, lambda: ann.ended)
    assert (ann.ended.why, again.process.wait(PATIENCE)) == (p.Why.ENDED, 0)


def test_a_request_sent_twice_counts_once(live):
    live.push()
    ann = live.raw("Ann")
    task = live.host.do(lambda room: room.seat_state(1)).sheet.task
    for _ in range(2):
        ann.send(p.encode(p.SeatRequest(1, p.Take(Hint()), task)))
        assert read(ann)["sheet"]["seen"] == 1


def test_a_step_that_cannot_be_saved_is_undone_whole_and_can_be_taken_again(live, store):
    ann = live.join("Ann")
    live.push(DRILL, ann)
    say(ann, "how's the market")
    with closing(sqlite3.connect(store.database.path, isolation_level=None)) as other:
        other.execute("CREATE TRIGGER full BEFORE UPDATE ON papers BEGIN SELECT RAISE(ABORT, 'full'); END")
        with pytest.raises(NotAllowedError, match="could not do that"):
            say(ann, "wait")
        assert (ann.state.sheet.seen, bool(live.host.trouble)) == (1, True)
        other.execute("DROP TRIGGER full")
    say(ann, *FACILITATION_LINE[1:])
    assert (ann.state.sheet.verdict, len(trainee_steps(store, ann))) == ("Passed, with 100 of 100.", 9)


def test_one_request_that_fails_does_not_cost_those_that_came_with_it(live, store):
    live.push()
    ann, bo = live.raw("Ann"), live.raw("Bo")
    hints = [
        p.encode(p.SeatRequest(1, p.Take(Hint()), live.host.do(lambda x, n=n: x.seat_state(n)).sheet.task))
        for n in (1, 2)
    ]
    with store.database.writing() as other:
        other.execute(
            "CREATE TRIGGER full BEFORE UPDATE ON papers WHEN old.seat = 2 BEGIN SELECT RAISE(ABORT, ''); END"
        )
    live.host.do(lambda _room: (ann.send(hints[0]), bo.send(hints[1])))  # so that the host finds both at once
    states = [read(ann), read(bo)]
    assert [(x["done"], x["sheet"]["seen"], "complaint" in x) for x in states] == [(1, 1, False), (1, 0, True)]


@pytest.mark.parametrize(
    "message",
    [
        "not json",
        b"\xff\xfe",
        "[" * 4000,
        '{"id": 1}',
        '{"id": -1, "action": {"is": "advance"}}',
        '{"id": 1, "action": {"is": "take", "step": {"do": "finish"}}, "score": 100}',
        '{"id": 1, "action": {"is": "take", "step": {"do": "respond", "who": "M1", "size": 5, "bid": 100}}}',
        '{"id": 1, "action": {"is": "take", "step": {"do": "show", "ticket": "T1", "price": 210, "size": -5}}}',
    ],
    ids=range(8),
)
def test_a_malformed_message_is_refused_and_the_class_goes_on(live, message):
    ann = live.join("Ann")
    live.push(DRILL, ann)
    bo, stranger = live.raw("Bo"), live.raw()
    for other in (bo, stranger):
        other.send(message)
    refusal = read(bo)
    assert (refusal["why"], refusal["text"][:33]) == ("malformed", "The host cannot read that message")
    assert read(stranger)["why"] == "malformed"
    say(ann, "how's the market")
    assert (live.host.trouble, live.row("Bo").progress.marks) == ("", {})


def test_a_step_that_names_nothing_on_the_floor_costs_nothing(live):
    ann = live.join("Ann")
    live.push(DRILL, ann)
    steps = (c.Show("T9", 210), c.Trade("T1", "M9", 210, 5), c.Ask(series="Q"), c.Trade("T1", "M1", 210, 5, {"Q": 5}))
    for step in steps:
        with pytest.raises(NotAllowedError, match="does not fit"):
            ann.ask(p.Take(step))
    with pytest.raises(NotAllowedError, match="only 1"):
        ann.ask(p.Turn(1))
    assert (ann.state.sheet.seen, live.host.trouble) == (0, "")


def test_an_oversized_message_a_flood_and_a_web_page_are_refused_and_the_class_goes_on(live):
    ann, big, fast = live.join("Ann"), live.raw("Big"), live.raw("Fast")
    big.send("x" * (p.LONGEST_REQUEST + 1))
    with pytest.raises(ConnectionClosed, match=r"message too big.*4096 bytes"):
        read(big)
    with suppress(ConnectionClosed):
        for _ in range(5 * rate_limits.BURST):
            fast.send(p.encode(p.SeatRequest(0, p.Hand(True))))
    while (said := read(fast))["is"] == "seatstate":
        pass
    assert said["why"] == "flood"
    with pytest.raises(InvalidStatus, match="403"):
        live.raw(origin="http://localhost")
    assert ann.ask(p.Hand(True)).hand


@pytest.mark.parametrize("theirs", [{"protocol": 99, "app": OURS.app}, {"protocol": p.VERSION, "app": "0.0.1"}])
def test_another_version_is_told_both_versions(live, monkeypatch, theirs):
    other = live.raw()
    other.send(json.dumps({**theirs, "is": "greeting", "shape": "unknown"}))
    assert read(other) == {"is": "denial", "why": "version", "versions": {"protocol": p.VERSION, "app": OURS.app}}
    monkeypatch.setattr(dialling, "OURS", Versions(**theirs))
    text = live.dial("Ann").ended.text
    assert f"floorsim {OURS.app} (protocol {p.VERSION}), and you have {theirs['app']} (protocol" in text


def test_wrong_codes_are_refused_then_held_off_but_not_a_seat_that_is_coming_back(live):
    live.join("Ann").leave()
    wrong = structs.replace(live.code, secret=live.code.secret ^ 1)
    whys = [live.dial("Guess", code=wrong).ended.why for _ in range(rate_limits.GUESSES + 1)]
    assert whys == [HandshakeFailure.CODE] * rate_limits.GUESSES + [HandshakeFailure.GUESSING]
    assert live.dial("Guess").ended.why == HandshakeFailure.GUESSING
    assert (live.join("Ann").state.name, len(live.host.overview.rows)) == ("Ann", 1)


def test_seats_that_still_dial_the_last_class_are_told_and_hold_nobody_off(live, stack):
    old = [live.join(f"Old {n}") for n in range(rate_limits.GUESSES + 1)]
    live.host.stop()
    live.host = Host(None, LOOPBACK, live.code.port, fresh=True)
    for client in old:
        until(client, lambda client=client: client.ended)
    assert {client.ended.why for client in old} == {p.Why.EARLIER}
    assert Seats(stack, live.host.code).join("Old 0").state.name == "Old 0"


def test_guesses_are_limited_for_each_address_and_for_all_and_are_forgotten():
    guesses = rate_limits.Guesses()
    for n in range(rate_limits.GUESSES_IN_ALL):
        assert guesses.wait(f"laptop {n // rate_limits.GUESSES}", n) == 0
        guesses.note_wrong(f"laptop {n // rate_limits.GUESSES}", n)
    assert [guesses.wait("another", 40), guesses.wait("another", 60), guesses.wait("laptop 5", 60)] == [20, 0, 25]


def test_one_address_cannot_use_up_everyone_s_guesses():
    guesses = rate_limits.Guesses()
    for _ in range(2 * rate_limits.GUESSES_IN_ALL):
        guesses.note_wrong("one", 0)
    assert (guesses.wait("one", 1), guesses.wait("another", 1)) == (59, 0)


def test_a_failure_to_connect_names_the_likely_cause_and_the_offline_route(stack, monkeypatch):
    monkeypatch.setattr(dialling, "OPEN_SECONDS", 0.2)
    shut, silent = stack.enter_context(socket.socket()), stack.enter_context(socket.create_server((LOOPBACK, 0)))
    shut.bind((LOOPBACK, 0))
    for end, cause in ((shut, "No class is running"), (silent, "firewall")):
        text = Seats(stack, ClassCode(LOOPBACK, end.getsockname()[1], 1)).dial("Ann", token_for("Ann")).ended.text
        assert cause in text
        assert "assignment file" in text


def test_a_port_in_use_and_a_bad_address_are_named(live, tmp_path):
    with pytest.raises(InputError, match=f"{live.code.port}: is in use"):
        Host(tmp_path / "other", LOOPBACK, live.code.port)
    with pytest.raises(InputError, match=r"168\.1: is not an IPv4 address"):
        Host(tmp_path / "other", "192.168.1")


def test_the_terminal_runs_a_class_and_survives_bad_commands(stack):
    host = Terminal(stack, "--port", "0")
    ann = host.join("Ann")
    host.hear("Seat 1, Ann, is here.")
    for command, answer in {
        "pus": 'did you mean "push"',
        "push facilitaton": 'did you mean "facilitation"',
        "push facilitation count 0": "count: must be from 1",
        "push nowhere.toml": "nowhere.toml: cannot be opened",
        "inject customer": "Say: inject",
        "watch 7": 'no seat "7"',
        "spread": "Nothing has been pushed",
        "PUSH regular cross count 2 different minutes 5": "2 tasks, Practice mode, 5 min, different numbers.",
        "inject customer sell 10 at 999": "A book Customer's offer of 10 reached 1 floor.",
        "list regular": "Topic: The regular cross (regular-cross)",
        "pause": "Paused.",
        "resume": "Resumed.",
    }.items():
        host.tell(command, answer)
    until(ann, lambda: ann.state.sheet and ann.state.sheet.seen and not ann.state.paused)
    with pytest.raises(NotAllowedError, match="just changed the floor"):
        say(ann, "done")
    say(ann, "done")
    host.tell("watch ann", "Customer, 10 at 999.00")
    host.tell("spread 1", "  1  ")
    host.process.stdin.close()
    host.hear("goes on until Ctrl+C")
    assert ann.ask(p.Hand(True)).hand
    host.hear("has a hand up")
