"""Ear training in the terminal."""

import io
import json
import sys

import pytest

from floorsim.generators import ear_tests
from floorsim.sim.journal.modes import Mode
from floorsim.tasks import registry
from floorsim.tasks.ear import questions
from floorsim.tasks.ear.scene import EarDrill
from floorsim_ui.cli.dialogue import LineReader
from floorsim_ui.cli.loops import ear_loop


def key(drill, seed):
    return list(questions.of(ear_tests.draw(drill, 2, seed).test).key.values())


@pytest.mark.parametrize("drill", EarDrill)
def test_a_drill_goes_on_for_as_long_as_there_are_answers(run, drill):
    lines = ["what?!", *key(drill, 5), *key(drill, 6)]
    status, out, _ = run("play", drill, "--seed", 5, "--level", 2, "--json", lines=lines)
    assert (status, out.count("\nRight.\n"), json.loads(out.splitlines()[-1])["passed"]) == (0, 2, True)


def test_a_test_is_resumed_where_it_was_left_and_its_scene_only_on_request(run, store):
    who, size = key(EarDrill.FIRST, 5)
    first_line = questions.of(ear_tests.draw(EarDrill.FIRST, 2, 5).test).played.beats[0].words
    assert first_line in run("play", "who-was-first", "--seed", 5, "--level", 2, lines=[who, "quit"])[1]
    assert first_line not in run("play", "--resume", lines=["quit"])[1]
    out = run("play", "--resume", lines=["again", size])[1]
    assert first_line in out.partition("\nRight.\n")[0]
    done = store.open(store.recent(1)[0].id).conclude()
    assert (done.passed, done.hints) == (True, 1)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_at_a_terminal_the_scene_has_scrolled_away_when_the_question_comes(monkeypatch):
    runner = registry.start(ear_tests.draw(EarDrill.FIRST, 2, 5).test, Mode.PRACTICE)
    beats = runner.question.played.beats
    monkeypatch.setenv("LINES", "24")
    monkeypatch.setattr(sys, "stdin", Terminal("\n" * len(beats) + "quit\n"))
    monkeypatch.setattr(sys, "stdout", Terminal())
    ear_loop.work(runner, None, LineReader())
    printed = sys.stdout.getvalue()
    in_sight = "\n".join(printed.splitlines()[-24:])
    assert [(beat.words in printed, beat.words in in_sight) for beat in beats] == [(True, False)] * len(beats)
    assert "Who is first" in in_sight


@pytest.mark.parametrize(("reply", "more"), [("", True), ("y", True), ("n", False), ("quit", False), ("Exit", False)])
def test_at_a_terminal_quit_declines_another(monkeypatch, reply, more):
    monkeypatch.setattr(sys, "stdin", Terminal(f"{reply}\n"))
    assert LineReader().more("Another?") is more
