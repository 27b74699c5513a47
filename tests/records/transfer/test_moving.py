"""Export and import of everything."""

import random
import shutil
import sqlite3
import sys
import zipfile
from contextlib import closing

import pytest
from msgspec import structs

from floorsim.classroom.room import saved
from floorsim.classroom.room.saved import Meeting
from floorsim.course import lessons
from floorsim.course.questions import bank
from floorsim.files.errors import InputError
from floorsim.records.transfer import export_file, export_import, untrusted_database
from floorsim.records.transfer.export_import import ImportSummary
from floorsim.storage.content.library import Library
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.clock import WallClock
from floorsim.study.runs import sitting_list
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from support.clocks import Machine
from support.data_folders import FIXTURES, answer, contents, drilled, files, sat
from support.floors import FACILITATION, FACILITATION_LINE, say

MANIFEST = {"floorsim-export.json": '{"format": 1}'}


@pytest.fixture
def other(tmp_path):
    with closing(Store(tmp_path / "other")) as opened:
        yield opened


@pytest.fixture
def move(tmp_path):
    def from_to(source, target):
        export_import.export(source.database.path.parent, tmp_path / "all", WallClock(), replace=True)
        folder, clock = target.database.path.parent, target.database.clock
        return export_import.import_file(folder, tmp_path / "all", clock, from_instructor=True)

    return from_to


@pytest.fixture
def refusal(home, store, tmp_path):
    """Why an archive of these entries is refused. Nothing may have changed, here or beside the data folder."""
    drilled(store)

    def of(entries):
        (tmp_path / "bad").write_bytes(entries) if isinstance(entries, bytes) else zipped(tmp_path / "bad", entries)
        before = contents(home), set(tmp_path.iterdir())
        with pytest.raises(InputError, match=str(tmp_path / "bad")) as refused:
            export_import.import_file(home, tmp_path / "bad", WallClock())
        assert (contents(home), set(tmp_path.iterdir())) == before
        assert not (home / "library").exists()
        return str(refused.value)

    return of


def zipped(path, entries):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
    return path


def old_database():
    return MANIFEST | {FILE_NAME: (FIXTURES / "format-1.db").read_bytes()}


def rename(store, name):
    store.trainees.save(structs.replace(store.trainee, name=name))


def work(store):
    return {each.name: [x.title for x in store.of(each.id).recent(99)] for each in store.trainees.all()}


def test_a_new_machine_gets_everything_but_the_key_to_this_ones_seats(home, store, other, move, tmp_path):
    rename(store, "Ann")
    drilled(store)
    store.switch(store.trainees.add("Bob", "123", "Acme").id)
    sat(store, 2).hand_in()
    drilled(store, FACILITATION_LINE[:3])
    library = Library(home)
    library.drills.delete(library.drills.add(FACILITATION))
    library.lessons.add(lessons.course()[0])
    expected = contents(home)
    store.choose("class key", "a-secret-key")
    assert move(store, other) == ImportSummary(2, 6, 2, 0)
    found = contents(tmp_path / "other")
    assert found | {"sittings": None} == expected | {"sittings": None}
    moved, original = (sitting_list.of_trainee(each) for each in (other.of(2), store))
    assert [(x.id, x.started, x.plan, x.score) for x in moved] == [(x.id, x.started, x.plan, x.score) for x in original]
    assert files(tmp_path / "other" / "library") == files(home / "library")
    assert b"a-secret-key" not in zipfile.ZipFile(tmp_path / "all").read(FILE_NAME)
    assert (move(store, other), contents(tmp_path / "other")) == (ImportSummary(0, 0, 0, 0), found)


def test_work_goes_to_the_right_people_and_none_that_was_here_is_lost(store, other, move, tmp_path):
    for where, side in ((store, "there"), (other, "here")):
        drilled(where, title=side)
        for name in sorted(("Ann", side), reverse=where is store):
            drilled(where.of(where.trainees.add(name).id), title=side)
    before = contents(tmp_path / "other")
    assert move(store, other) == ImportSummary(2, 3, 0, 0)
    assert work(other) == {
        "Ann": ["here", "there"],
        "here": ["here"],
        "there": ["there"],
        "Trainee": ["here"],
        "Trainee (2)": ["there"],
    }
    after = contents(tmp_path / "other")
    assert [table for table in before if not before[table] <= after[table]] == []
    rename(store, "Cy")
    drilled(store, title="later")
    assert move(store, other) == ImportSummary(0, 1, 0, 0)
    assert work(other)["Trainee (2)"] == ["later", "there"]


def test_namesakes_in_a_class_stay_two_people(store, other, move):
    for crd in ("1", "2"):
        drilled(store.of(store.trainees.add("Lee", crd, local=False).id), title=crd)
    other.trainees.add("Lee", "2", local=False)
    move(store, other)
    assert {x.crd: other.of(x.id).recent(9)[0].title for x in other.trainees.all(local=False)} == {"1": "1", "2": "2"}


def test_an_attempt_that_went_on_is_brought_up_to_date_and_one_that_forked_is_kept_both_ways(store, other, move):
    ahead, behind, forked = (drilled(store, FACILITATION_LINE[:6], title) for title in ("ahead", "behind", "forked"))
    move(store, other)
    for attempt in (ahead, other.open(behind.id), other.open(forked.id)):
        say(attempt.runner, *FACILITATION_LINE[6:])
        attempt.conclude()
    say(forked.runner, "cross 40 at 2.10 facilitation")
    assert move(store, other) == ImportSummary(0, 2, 0, 1)
    found = {(x.title, x.score): other.open(x.id).runner.view() for x in other.recent(9)}
    assert set(found) == {("ahead", 100), ("behind", 100), ("forked", 100), ("forked", None)}
    assert found["forked", None] == forked.runner.view()
    assert move(store, other) == ImportSummary(0, 0, 0, 0)


def test_an_exam_moves_whole_with_its_time_and_is_kept_both_ways_if_it_forks(tmp_path, move):
    old, new = Machine(), Machine()
    new.up += 86_400
    with closing(Store(tmp_path / "a", old)) as store, closing(Store(tmp_path / "b", new)) as other:
        sitting = sat(store, 1)
        new.wait(minutes=10)
        move(store, other)
        moved = Sitting(other, sitting.id)
        assert (moved.answered(), round(moved.remaining / 60)) == ({0}, 20)
        answer(sitting.attempt(1))
        answer(sitting.attempt(2))
        sitting.hand_in()
        moved.hand_in()
        assert move(store, other).conflicts == 4
        assert sorted(Sitting(other, each.id).hand_in().score for each in sitting_list.of_trainee(other)) == [25, 75]


def test_the_class_that_was_open_here_is_still_the_one_taken_up(store, other, move):
    saved.save_meeting(other.database, Meeting("ours", 1))
    saved.save_meeting(store.database, Meeting("theirs", 2))
    move(store, other)
    assert (saved.unfinished(other.database).id, len(other.database.rows("SELECT * FROM classes"))) == ("ours", 2)


def test_a_library_file_never_replaces_another_and_a_lesson_still_asks_its_own_question(home, store, other, move):
    there, here = Library(home), Library(other.database.path.parent)
    first, second = list(bank.shipped().values())[:2]
    key = here.questions.add(first, "mine")
    assert there.questions.add(second, "mine") == key
    (there.lessons.folder / "deleted").mkdir(parents=True)
    odd = "what_ con.toml" if sys.platform == "win32" else "what? con.toml"
    (there.lessons.folder / odd).write_text(f'ask = ["{key}"]')
    assert move(store, other) == ImportSummary(0, 0, 2, 1)
    assert {k: x.prompt for k, x in here.questions.listing().items.items()} == {
        key: first.prompt,
        f"{key}-2": second.prompt,
    }
    assert (here.lessons.folder / "what_ con.toml").read_text() == f'ask = ["{key}-2"]'
    assert move(store, other) == ImportSummary(0, 0, 0, 0)


def test_an_export_of_an_older_database_is_upgraded(home, store, tmp_path):
    export_import.import_file(home, zipped(tmp_path / "old", old_database()), WallClock())
    assert [each.score for each in store.recent(9)] == [None, 100, 30, 0, 100]


def test_only_trainees_are_numbered_by_the_database(store):
    """Another such table would need its numbers mapped in a merge, and one with no key would be doubled."""
    query = "SELECT type FROM pragma_table_info(?) WHERE pk"
    keys = {table: store.database.rows(query, [table]) for table in untrusted_database.tables()}
    numbered = [table for table, key in keys.items() if key in ([], [("INTEGER",)])]
    assert numbered == ["trainees", "uncompared"]  # whose key is a trainee's number


def test_an_export_is_not_written_over_the_data(home, store):
    with pytest.raises(InputError, match="inside the data folder"):
        export_import.export(home, home / FILE_NAME, WallClock())


@pytest.mark.parametrize(
    "name", ["../x", "library/../../x", "/x", "library/a\\..\\x", "library/C:x", "library/nul.toml", "errors.log"]
)
def test_an_import_writes_nowhere_but_in_the_library(refusal, name):
    assert "has no place in the library" in refusal(old_database() | {"library/drills/a.toml": "", name: "text"})


def test_an_import_has_limits(refusal, monkeypatch):
    assert "larger than 5,000,000" in refusal(old_database() | {"library/a.toml": bytes(5_000_001)})
    monkeypatch.setattr(export_file, "MOST_FILES", 3)
    assert "more than 3 files" in refusal(old_database() | {f"library/{n}": "" for n in range(3)})
    monkeypatch.setattr(export_file, "MOST_BYTES", 1_000_000)
    assert "more than 1,000,000 bytes" in refusal(MANIFEST | {FILE_NAME: bytes(1_000_001)})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("PRAGMA user_version = 99", "newer floorsim"),
        ("CREATE TRIGGER t AFTER INSERT ON settings BEGIN DELETE FROM journal; END", "tables are not floorsim's"),
        ("UPDATE attempts SET touched = 'soon' WHERE score = 30", '"touched" in "attempts"'),
        ("UPDATE attempts SET score = 'top' WHERE score = 30", '"score" in "attempts"'),
        ("DELETE FROM journal WHERE number = 2", "lacks some of its steps"),
    ],
)
def test_a_database_that_is_not_as_floorsim_left_it_is_refused_whole(refusal, tmp_path, change, cause):
    with closing(sqlite3.connect(shutil.copy(FIXTURES / "format-1.db", tmp_path / "changed"))) as connection:
        connection.executescript(change)
    assert cause in refusal(MANIFEST | {FILE_NAME: (tmp_path / "changed").read_bytes()})


def test_a_file_that_is_newer_foreign_or_cut_short_is_refused(refusal, tmp_path):
    assert "newer floorsim" in refusal(old_database() | {"floorsim-export.json": '{"format": 2}'})
    assert "is not a floorsim export" in refusal({"letter.txt": "Dear"})
    assert "cut short" in refusal(zipped(tmp_path / "whole", old_database()).read_bytes()[:-40])


def test_a_file_with_any_byte_changed_is_refused_or_read_right(home, store, tmp_path):
    whole, dice = zipped(tmp_path / "whole", old_database()).read_bytes(), random.Random(8)
    refused, places = 0, (*range(0, 110, 8), *range(len(whole) - 150, len(whole), 4), len(whole) - 5)
    for place in (*places, *dice.sample(range(len(whole)), 10)):
        (tmp_path / "bad").write_bytes(
            whole[:place] + bytes([whole[place] ^ dice.randrange(1, 256)]) + whole[place + 1 :]
        )
        try:
            export_import.import_file(home, tmp_path / "bad", WallClock())
        except InputError:
            refused += 1
    assert refused > 20
    assert [each.score for each in store.recent(9)] == [None, 100, 30, 0, 100]
