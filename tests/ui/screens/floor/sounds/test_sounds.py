"""When the floor makes a sound, and what it is. Nothing here is played aloud."""

import io
import sys
import wave
from array import array

import pytest
from PySide6.QtCore import Qt

from floorsim.generators import topics
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.sim.solver import solver
from floorsim.tasks import registry
from floorsim_ui.screens.floor.sounds import player
from floorsim_ui.screens.floor.sounds.chimes import RATE, Chime, recording
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.settings import preferences
from support.floors import FACILITATION, FACILITATION_LINE

ASK = "how's the market in the April 50 calls"
TOO_SOON = "cross 100 at 2.10 facilitation"
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="Windows plays a sound with no other program")


@pytest.fixture
def heard(monkeypatch):
    chimes = []
    monkeypatch.setattr(player, "play", chimes.append)
    return chimes


def start(user, mode=Mode.PRACTICE, realism=Realism.COACHED):
    user.window.work.start_drill(registry.with_realism(FACILITATION, realism), "A drill", mode)


def install(folder, name, script):
    program = folder / name
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)


def test_each_fill_sounds_once_and_nothing_else_in_a_clean_drill_does(user, heard):
    start(user)
    user.say(*FACILITATION_LINE[:5])
    assert heard == []
    user.say(*FACILITATION_LINE[5:])
    assert heard == [Chime.FILL] * 3


@pytest.mark.parametrize("realism", [Realism.COACHED, Realism.FLOOR])
@pytest.mark.parametrize("mode", [Mode.LEARN, Mode.PRACTICE])
def test_a_breach_is_called_once(user, heard, mode, realism):
    start(user, mode, realism)
    user.say(ASK, "wait", TOO_SOON)
    user.press(Qt.Key.Key_F1)
    user.click(user.screen.undo)
    assert heard == [Chime.CALL]


def test_in_an_exam_an_unlawful_trade_sounds_like_a_lawful_one(user, heard):
    start(user, Mode.EXAM)
    user.say(ASK, "wait", TOO_SOON)
    assert user.window.work.attempt.runner.history.head.breaches
    assert heard == [Chime.FILL]


def test_the_bell_ends_a_shift(user, heard):
    user.window.work.start_pick(topics.Pick(topics.SHIFT, 1, 1))
    drill = user.window.work.attempt.runner
    while drill.view().ends is not None:
        assert Chime.BELL not in heard
        user.window.work.floor.send([solver.next_move(drill.history.head.floor).command])
    assert heard[-1] is Chime.BELL


def test_the_key_mutes_and_settings_bring_the_sounds_back(user, heard, home):
    start(user)
    user.press(Qt.Key.Key_M, modifier=Qt.KeyboardModifier.ControlModifier)
    user.say(*FACILITATION_LINE[:6])
    assert (heard, preferences.load(home).sounds) == ([], False)
    user.visit(Place.SETTINGS)
    assert user.screen.comfort.mute.isChecked()
    user.screen.comfort.mute.click()
    start(user)
    user.say(*FACILITATION_LINE[:6])
    assert heard == [Chime.FILL]


@pytest.mark.parametrize("chime", Chime)
def test_a_sound_is_short_and_soft_and_has_no_click_at_either_end(chime):
    with wave.open(io.BytesIO(recording(chime))) as file:
        samples = array("h", file.readframes(file.getnframes()))
    assert 0.3 < len(samples) / RATE < 2
    assert 8000 < max(map(abs, samples)) < 16000
    assert (samples[0], max(map(abs, samples[-10:])) < 20) == (0, True)


@on_unix
def test_the_first_program_that_works_plays_the_sound(tmp_path, monkeypatch):
    install(tmp_path, "pw-play", "exit 1")
    install(tmp_path, "paplay", f'/bin/cp "$1" "{tmp_path}/played"')
    install(tmp_path, "aplay", f'/bin/cp "$1" "{tmp_path}/played again"')
    monkeypatch.setenv("PATH", str(tmp_path))
    player.play_to_the_end(Chime.FILL)
    assert [each.read_bytes() for each in tmp_path.glob("played*")] == [recording(Chime.FILL)]


@on_unix
def test_a_system_with_no_player_is_silent(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PATH", str(tmp_path))
    player.play_to_the_end(Chime.FILL)
    install(tmp_path, "aplay", "echo no soundcards found >&2; exit 1")
    player.play_to_the_end(Chime.FILL)
    assert capfd.readouterr() == ("", "")


def test_a_window_that_is_drawn_into_memory_starts_no_player(qapp, monkeypatch):
    started = []
    monkeypatch.setattr(player, "Thread", lambda **how: started.append(how))
    player.play(Chime.BELL)
    assert started == []
