"""A day, real time and the telephone, on the command line and in the records."""

import openpyxl
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.generators import topics
from floorsim.records.exports import export
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.study.heading import Heading
from floorsim_ui.cli.loops.real_time import TerminalClock
from support.desks import PHONED


def test_a_day_is_played_with_its_posts_and_its_limits_in_sight(run):
    status, out, _ = run(
        "play", "real-time-day", "--level", 1, "--seed", 3, lines=["book it", "walk to post 2", "quit"]
    )
    assert status == 0
    assert "The house limits, in seconds: answer in 45, write in 90, represent in 90, report in 120." in out
    assert "You are at post 2." in out
    assert "(M4)" in out.partition("You are at post 2.")[2]


def test_the_floor_catches_up_with_the_wall_when_a_line_is_entered():
    drill = DrillSession(structs.replace(PHONED, real_time=True), Mode.PRACTICE)
    clock = TerminalClock(drill, iter([100, 130.6, 146.2]).__next__)
    assert clock.catch_up() == []
    assert clock.catch_up()[:2] == ["Official: That is a breach.", "Do not keep a caller waiting (kept-waiting)."]
    assert drill.now == 46


def test_a_drill_in_one_series_may_begin_from_the_telephone(run):
    written = situation_file.loads(run("drill", "--topic", "facilitation", "--phone")[1])
    assert {ticket.via for ticket in written.tickets if ticket.broker == "the broker"} == {"phone"}
    assert "is ringing" in run("play", "facilitation", "--phone", lines=["quit"])[1]
    status, _, error = run("drill", "--topic", "complex", "--phone")
    assert status != 0
    assert "needs a floor drill in one series" in error


def test_history_and_the_gradebook_say_how_time_was_kept(store, tmp_path):
    for topic in (topics.DAY, topics.TIMED_DAY, topics.named("facilitation")):
        attempt = store.begin(topics.Pick(topic, 1, 0).situation(), Heading(topic.name, Mode.PRACTICE))
        attempt.runner.send(c.Finish())
        attempt.conclude()
    kept = {"day": "step mode", "real-time-day": "real time", "facilitation": ""}
    assert {each.title: each.timing for each in store.recent(5)} == kept
    export.write(store, tmp_path / "book.xlsx")
    head, *rows = openpyxl.load_workbook(tmp_path / "book.xlsx")["Attempts"].values
    assert {row[head.index("Task")]: row[head.index("Clock")] or "" for row in rows} == kept


def test_a_telephoned_drill_s_code_is_shown_with_what_plays_it_again(run):
    first = run("play", "outcry-priority", "--phone", "--seed", 2, "--level", 1, lines=["done"])[1]
    code = topics.Pick(topics.named("outcry-priority"), 1, 2).code
    before, _, name = first.partition("That was: ")
    assert code not in before
    assert name.startswith(f"Priority in the crowd, level 1, from the telephone ({code} --phone)")
    assert run("play", code, "--phone", lines=["done"])[1] == first


def test_a_lesson_is_not_drawn_like_a_topic(run):
    status, _, error = run("play", "best-price", "--phone", "--seed", 1, "--level", 1)
    assert status != 0
    assert "best-price: is a lesson, and --seed, --level and --phone need a topic" in error


def test_a_seed_writes_the_day_that_it_plays(run):
    written = situation_file.loads(run("drill", "--topic", "day", "--seed", 1, "--level", 1)[1])
    assert written.code in run("play", "day", "--seed", 1, "--level", 1, lines=["done"])[1]
