import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import appdirs
import pytest

from floorsim.course import lessons
from floorsim.engine import commands as c
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.faults import StorageError
from floorsim.storage.disk.folder import data_folder
from floorsim.study.heading import Heading
from floorsim.study.store import Store
from support.floors import FACILITATION, FACILITATION_LINE, say

LESSON = lessons.find("facilitation")


def begun(store, *lines, title="A drill"):
    attempt = store.begin(FACILITATION, Heading(title, Mode.PRACTICE))
    say(attempt.runner, *lines)
    return attempt


def test_the_data_folder_is_the_users_unless_overridden(home, monkeypatch):
    assert data_folder() == home
    monkeypatch.delenv("FLOORSIM_HOME")
    assert data_folder() == Path(appdirs.user_data_dir("floorsim", appauthor=False))


def test_each_action_can_be_read_by_another_connection_as_soon_as_it_is_taken(store):
    attempt = begun(store)
    assert store.recent(5) == []
    for line in (*FACILITATION_LINE[:6], "hint", "cross 40 at 2.10 facilitation", "undo"):
        say(attempt.runner, line)
        with closing(Store()) as other:
            resumed = other.open(other.interrupted().id).runner
            assert (resumed.history.journal, resumed.view()) == (attempt.runner.history.journal, attempt.runner.view())


def test_a_drill_and_a_question_are_graded_and_saved_by_the_same_path(store):
    walk, question = (store.begin_lesson(LESSON, part) for part in (0, 1))
    say(walk.runner, *FACILITATION_LINE)
    question.runner.send(Answer("999", "1"))
    question.runner.send(c.Finish())
    grades = [attempt.conclude() for attempt in (question, walk)]
    assert [(each.score, each.passed) for each in store.recent(5)] == [(0, False), (100, True)]
    assert [store.open(each.id).runner.grade() for each in store.recent(5)] == grades
    assert (store.passed_parts(LESSON), store.next_part(LESSON), store.interrupted()) == ({0}, 1, None)


def test_an_attempt_that_is_set_aside_is_kept_and_no_longer_offered(store):
    attempt = begun(store, "market")
    store.set_aside(attempt.id)
    assert store.interrupted() is None
    assert store.open(attempt.id).runner.view() == attempt.runner.view()


def test_a_title_stays_text(store):
    title = "'); DROP TABLE attempts; -- <b>é"
    begun(store, "market", title=title)
    assert [each.title for each in store.recent(5)] == [title]


def test_two_copies_cannot_fork_one_attempt(store):
    attempt = begun(store, "market")
    with closing(Store()) as other:
        say(other.open(attempt.id).runner, "wait")
    with pytest.raises(StorageError, match="another floorsim"):
        attempt.runner.send(c.Finish())
    assert not attempt.runner.finished


def test_after_a_kill_the_next_start_offers_to_resume_where_the_trainee_was(run):
    call = [sys.executable, "-m", "floorsim_ui", "play", "facilitation"]
    with subprocess.Popen(call, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as process:
        print(*FACILITATION_LINE[:6], sep="\n", file=process.stdin, flush=True)
        next(line for line in process.stdout if "T1 buys 20 from C1" in line)
        process.kill()
    assert "was interrupted" in run("play", lines=["quit"])[1]
    _, resumed, _ = run("play", "--resume", "--json", lines=FACILITATION_LINE[6:])
    assert resumed.splitlines()[-1] == '{"score": 100, "passed": true, "breaches": []}'


def test_a_newer_or_a_damaged_database_is_named_and_left_as_it_is(home):
    home.mkdir()
    with closing(sqlite3.connect(home / FILE_NAME)) as connection:
        connection.execute("PRAGMA user_version = 99")
    for data, cause in (((home / FILE_NAME).read_bytes(), "newer floorsim"), (b"a letter" * 200, "not a database")):
        (home / FILE_NAME).write_bytes(data)
        with pytest.raises(StorageError, match=cause) as refusal:
            Store()
        assert str(home / FILE_NAME) in str(refusal.value)
        assert (home / FILE_NAME).read_bytes() == data


def test_a_data_folder_that_cannot_be_made_is_explained(home):
    home.write_text("a file")
    with pytest.raises(StorageError, match="Set FLOORSIM_HOME"):
        Store()
