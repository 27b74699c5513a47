"""Users' text never commands the terminal, and never passes for a line of floorsim's."""

import io
import json
import os
import subprocess
import sys
import unicodedata
from contextlib import suppress

import pytest
from msgspec import structs

from floorsim.sim.situations import situation_file
from floorsim.storage.content.library import Library
from floorsim_ui import entry_point
from floorsim_ui.cli import streams
from support.data_folders import drilled
from support.floors import FACILITATION_LINE, SITUATIONS

CONTROLS = "A\x1b[2J\x1b]0;title\x07\r\x08\x7f\x9b31m\x85\u202e\u2066\u2028Z"
FORGED = "A\nForged"
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such names for files")


def obeyed(text):
    """The characters that a terminal would act on."""
    return {x for x in text if unicodedata.category(x) in ("Cc", "Cf", "Zl", "Zp") and x not in "\n\t"}


@pytest.fixture
def floorsim(capsys, monkeypatch, tmp_path):
    def run(*arguments, lines=()):
        monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(lines)))
        with suppress(SystemExit):
            entry_point.main([*map(str, arguments)])
        return "".join(capsys.readouterr())

    monkeypatch.chdir(tmp_path)
    return run


def lay_out(folder, text):
    """Files that have the text in their names and wherever else it can go."""
    source = (SITUATIONS / "facilitation.toml").read_text().replace('"M1"', json.dumps(text[:12]))
    situation = structs.replace(situation_file.loads(source), title=text)
    (folder / f"{text}.toml").write_bytes(situation_file.dumps(situation).encode())
    (folder / f"bad {text}.toml").write_text(f"format = 1\n{json.dumps(text)} = 1")
    (folder / f"{text}.csv").write_bytes(f'Name,CRD,Firm\n"Ann {text}",12,"{text}"\nBen Ray,"{text}",X\n'.encode())
    (folder / f"{text}.gift").write_bytes(f"::{text}::Which? {{#{text}}}\n".encode())
    (folder / "results").mkdir()
    (folder / "results" / f"{text}.floorsim-result").write_text("Dear")
    Library().drills.add(situation)
    (Library().drills.folder / f"{text}.toml").write_text("spoilt")
    return situation


HOST = ("host", "--address", "127.0.0.1", "--port", "0")
COMMANDS = [
    (["check", "bad {}.toml", "missing {}"], []),
    (["roster", "missing {}"], []),
    (["play", "missing {}"], []),
    (["pack", "list"], []),
    (["pack", "export", "x", "{}"], []),
    (["data", "export", "{}"], []),
    (["licences", "{}"], []),
    (["check", "{}.toml"], []),
    (["roster", "{}.csv"], []),
    (["import", "roster", "{}.csv"], []),
    (["import", "results", "results"], []),
    (["import", "gift", "{}.gift"], []),
    (["export", "gradebook", "{}.xlsx"], []),
    (["assignment", "{}", "--topic", "facilitation", "--count", "1"], []),
    (["drill", "--topic", "facilitation", "--out", "{}"], []),
    (["play", "{}.toml"], ["market", "wait", "done"]),
    (HOST, ["list", "push own-a-2j-0-title-31mz", "push own-a-forged", "seats", "quit"]),
]


@pytest.mark.parametrize(("arguments", "lines"), COMMANDS)
def test_no_control_character_is_printed(floorsim, tmp_path, arguments, lines):
    lay_out(tmp_path, CONTROLS)
    printed = floorsim(*(each.format(CONTROLS) for each in arguments), lines=lines)
    assert ("[2J" in printed, obeyed(printed)) == (True, set()), printed


@pytest.mark.parametrize(("arguments", "lines"), COMMANDS)
def test_a_line_break_forges_no_line(floorsim, tmp_path, arguments, lines):
    lay_out(tmp_path, FORGED)
    printed = floorsim(*(each.format(FORGED) for each in arguments), lines=lines)
    assert ("Forged" in printed, "\nForged" in printed) == (True, False), printed


def test_json_keeps_its_values_and_a_printed_situation_reads_back(floorsim, tmp_path):
    situation = lay_out(tmp_path, CONTROLS)
    checked, solved = floorsim("check", "--json", f"{CONTROLS}.toml"), floorsim("solve", f"{CONTROLS}.toml")
    assert obeyed(checked + solved) == set()
    assert (json.loads(checked)["file"], json.loads(checked)["trades"][2]["seller"]) == (
        f"{CONTROLS}.toml",
        CONTROLS[:12],
    )
    assert (situation_file.loads(solved).title, situation_file.loads(solved).crowd) == (CONTROLS, situation.crowd)


def test_every_control_character_is_escaped_and_ordinary_text_is_not():
    bidirectional = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
    characters = [chr(code) for code in range(0x3000) if chr(code) not in "\n\t"]
    controls = "".join(
        x for x in characters if unicodedata.category(x) == "Cc" or unicodedata.bidirectional(x) in bidirectional
    )
    assert (obeyed(streams.escaped(controls)), json.loads(f'"{streams.escaped(controls)}"')) == (set(), controls)
    assert streams.escaped("Zoë\t李 דוד\n") == "Zoë\t李 דוד\n"


def played_at_a_real_terminal(typed):
    ours, theirs = os.openpty()
    os.write(ours, typed)
    call = [sys.executable, "-m", "floorsim_ui", "play"]
    with subprocess.Popen(call, stdin=theirs, stdout=theirs, stderr=theirs), os.fdopen(ours, "rb", 0) as screen:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux's way of saying that the other end has closed
            while more := screen.read(4096):
                shown += more
    return shown.decode().replace("\r\n", "\n")


def test_a_question_at_a_real_terminal_is_escaped_too(store):
    drilled(store, FACILITATION_LINE[:1], CONTROLS)
    shown = played_at_a_real_terminal(b"y\nquit\n")
    assert ('Resume "A\\u001b[2J' in shown, obeyed(shown)) == (True, set())


@pytest.mark.parametrize(
    ("reply", "opened"), [("y", ["A drill"]), ("n", ["What is a ticket? Part 1 of 6"]), ("quit", [])]
)
def test_the_reply_to_resume_goes_on_or_opens_the_next_lesson_or_leaves(store, reply, opened):
    drilled(store, FACILITATION_LINE[:1], "A drill")
    shown = played_at_a_real_terminal(f"{reply}\nquit\n".encode())
    titles = [line.strip("= ") for line in shown.splitlines() if line.startswith("== ")]
    assert ('Resume "A drill"' in shown, titles, store.interrupted().title) == (True, opened, "A drill")
