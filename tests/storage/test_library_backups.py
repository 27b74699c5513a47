"""The library in backups and restores."""

import shutil
import sqlite3
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from msgspec import structs

from floorsim.class_plans import plan_file
from floorsim.files import text_files
from floorsim.records.transfer import restoring
from floorsim.storage.backup import backups, library_copy
from floorsim.storage.content import packs
from floorsim.storage.content.library import Draft, Library
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.clock import WallClock
from floorsim.storage.disk.folder import data_folder
from floorsim.study.store import Store
from floorsim_ui import entry_point
from floorsim_ui.screens.places import Place
from support.clocks import Machine
from support.data_folders import FIXTURES, contents, drilled, files
from support.floors import FACILITATION


def titled(title):
    return structs.replace(FACILITATION, title=title)


@pytest.fixture
def floorsim(capsys):
    return lambda *arguments: (entry_point.main([*map(str, arguments)]), *capsys.readouterr())


@pytest.fixture
def library(home):
    """Three drills, and a backup of them."""
    Store().close()
    made = Library()
    for title in ("One", "Two", "Three"):
        made.drills.add(titled(title))
    backups.take(home / FILE_NAME, WallClock())
    return made


def test_a_library_that_is_gone_comes_back_whole(home, library, floorsim):
    library.drills.delete("own-two")
    library.drafts.add(Draft("drill", "Half done"))
    library.plans.add(plan_file.shipped()["spreads"])
    (library.folder / "notes for Zoë.txt").write_text("Week 1")
    assert "Library files in the backup: 6." in floorsim("data", "backup")[1]
    before = files(library.folder)
    shutil.rmtree(library.folder)
    assert "Library files brought back: 6." in floorsim("data", "restore")[1]
    assert files(library.folder) == before


def test_a_change_to_the_library_alone_counts_as_a_change(home, library):
    assert backups.take(home / FILE_NAME, WallClock()).number == 1
    library.drills.save(titled("Eno"), "own-one")
    assert [backups.take(home / FILE_NAME, WallClock()).number for _ in range(2)] == [2, 2]


@pytest.mark.parametrize("alone", [[], ["--library"]])
@pytest.mark.parametrize("damage", [b"", b"title = ", bytes(4096), b"format = 1\nseries = 3"])
def test_a_restore_brings_back_the_deleted_and_the_damaged_and_keeps_the_newer(home, library, floorsim, damage, alone):
    saved = files(library.folder)
    library.drills.delete("own-one")
    library.drills.save(titled("Two, mended"), "own-two")
    library.drills.add(titled("Four"))
    newer = files(library.folder)
    (library.drills.folder / "own-three.toml").write_bytes(damage)
    told = floorsim("data", "restore", *alone)[1]
    assert "brought back: 2. Library files changed since the backup, and left as they are: 1." in told
    assert files(library.folder) == saved | newer
    assert [path.read_bytes() for path in home.glob("replaced/*/library/*/*")] == [damage]


@pytest.mark.parametrize("alone", [[], ["--library"]])
def test_an_exact_restore_sets_aside_all_that_differs(home, library, floorsim, alone):
    saved = files(library.folder)
    library.drills.save(titled("Two, mended"), "own-two")
    library.drills.add(titled("Four"))
    newer = dict(files(library.folder).items() - saved.items())
    assert floorsim("data", "restore", "--exactly", *alone)[0] == 0
    (aside,) = home.glob("replaced/*")
    assert (files(library.folder), files(aside / "library")) == (saved, newer)
    assert (aside / FILE_NAME).exists() != bool(alone)


def test_backups_taken_after_a_loss_do_not_drive_out_the_last_that_has_the_files(home, library, floorsim):
    before, machine = files(library.folder), Machine()
    (library.drills.folder / "own-one.toml").unlink()
    (library.drills.folder / "own-two.toml").write_text("spoilt")
    for day in range(9):
        with closing(Store()) as store:
            store.choose("note", str(day))
        machine.wait(days=1)
        backups.take(home / FILE_NAME, machine)
    assert [each.number for each in backups.listed(home)] == [10, 9, 8, 7, 6, 1]
    floorsim("data", "restore")
    assert files(library.folder) == before
    backups.take(home / FILE_NAME, machine)
    assert 1 not in [each.number for each in backups.listed(home)]
    assert len(files(home / "backups")) == 2 * len(backups.listed(home))


def test_what_was_deleted_before_the_backup_stays_deleted(home, library, floorsim):
    library.drills.delete("own-one")
    floorsim("data", "backup")
    assert "no library file that is missing" in floorsim("data", "restore", "--library")[1]
    assert library.drills.keys() == ["own-three", "own-two"]


def test_an_old_draft_does_not_come_back_to_hide_the_item_that_was_saved_from_it(home, library, floorsim):
    keys = [library.drafts.add(Draft("drill", of, of)) for of in ("own-one", "own-two")]
    floorsim("data", "backup")
    library.drills.save(titled("One, finished"), "own-one")
    shutil.rmtree(library.drafts.folder)
    floorsim("data", "restore")
    assert library.drafts.keys() == keys[1:]


@pytest.mark.parametrize("place", ["", "drills", "drills/own-one.toml"])
@pytest.mark.parametrize("exactly", [[], ["--exactly"]])
def test_whatever_is_in_the_way_is_set_aside(home, library, floorsim, place, exactly):
    before, path = files(library.folder), library.folder / place
    path.rename(home / "elsewhere")
    obstacle = path / "letter" if path.suffix else path
    obstacle.parent.mkdir(exist_ok=True)
    obstacle.write_bytes(b"Dear")
    assert floorsim("data", "restore", *exactly)[0] == 0
    assert files(library.folder) == before
    assert b"Dear" in files(home / "replaced").values()


@pytest.mark.parametrize("exactly", [[], ["--exactly"]])
def test_a_backup_of_the_first_release_lists_and_restores_and_leaves_the_library_alone(home, floorsim, exactly):
    (home / "backups").mkdir(parents=True)
    shutil.copy(FIXTURES / "format-4.db", home / "backups" / "0007-2026-03-02-101500Z-routine.db")
    Library().drills.add(FACILITATION)
    before = files(home / "library")
    assert "Backup 7: " in floorsim("data")[1]
    assert floorsim("data", "restore", *exactly)[0] == 0
    assert len(contents(home)["attempts"]) == len(contents(FIXTURES, "format-4.db")["attempts"]) > 0
    assert files(home / "library") == before


@pytest.mark.parametrize(
    ("entries", "complaint"),
    [
        (None, "is damaged"),
        ({"floorsim-backup.json": '{"format": 2}'}, "newer floorsim"),
        ({"floorsim-backup.json": '{"format": 1}', "library/../escaped": "x"}, "no place in the library"),
    ],
)
def test_a_copy_that_cannot_be_read_is_named_and_does_not_stop_the_rest(home, library, floorsim, entries, complaint):
    before = files(library.folder)
    library.drills.add(titled("Four"))
    path = backups.take(home / FILE_NAME, WallClock()).library_path
    path.write_bytes(path.read_bytes()[:200])
    if entries:
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in entries.items():
                archive.writestr(name, text)
    shutil.rmtree(library.folder)
    status, _, told = floorsim("data", "restore", "--exactly")
    assert (status, complaint in told, (home / "replaced").exists()) == (2, True, False)
    assert complaint in floorsim("data", "restore")[1]
    assert (files(library.folder), (home / "escaped").exists()) == (before, False)


def test_a_file_too_large_for_the_library_is_named_and_the_rest_are_backed_up(home, library, floorsim):
    (library.folder / "film.mp4").write_bytes(bytes(text_files.MAX_BYTES + 1))
    status, told, complaint = floorsim("data", "backup")
    assert (status, "in the backup: 3." in told, "film.mp4 is larger than" in complaint) == (0, True, True)


def test_a_pack_that_is_imported_first_of_all_is_backed_up(home, tmp_path, floorsim):
    theirs = Library(tmp_path / "other")
    theirs.drills.add(titled("One"))
    packs.export(theirs, tmp_path / "week.floorpack")
    floorsim("pack", "import", tmp_path / "week.floorpack")
    assert list(library_copy.load(backups.listed(home)[0].library_path)) == ["drills/own-one.toml"]


def test_the_library_is_restored_from_the_window(home, library, user):
    before = files(library.folder)
    shutil.rmtree(library.folder)
    backups.take(home / FILE_NAME, WallClock())  # as the window does soon after it opens
    user.visit(Place.BACKUPS)
    user.click(user.screen.restore)
    user.qtbot.waitUntil(user.screen.export.isEnabled, timeout=30_000)
    assert (user.screen.news.text(), files(library.folder)) == ("Library files brought back: 3.", before)


@pytest.mark.parametrize("ours", ["", "  "])
@pytest.mark.parametrize("xdg", ["", " ", ".", "data"])
def test_an_empty_or_relative_setting_never_puts_work_in_the_current_folder(monkeypatch, ours, xdg):
    monkeypatch.delenv("FLOORSIM_HOME")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    usual = data_folder()
    monkeypatch.setenv("FLOORSIM_HOME", ours)
    monkeypatch.setenv("XDG_DATA_HOME", xdg)
    assert (data_folder(), usual.is_absolute()) == (usual, True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has XDG_DATA_HOME")
def test_an_absolute_xdg_data_home_is_used(monkeypatch, tmp_path):
    monkeypatch.delenv("FLOORSIM_HOME")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert data_folder() == tmp_path / "floorsim"


def test_every_connection_that_writes_asks_for_a_full_sync(home, monkeypatch):
    seen, connect = {}, sqlite3.connect

    def watched(path, *arguments, **options):
        class Watched(sqlite3.Connection):
            def close(self):
                if isinstance(path, Path) and path.suffix != ".lock":
                    flags = [self.execute(f"PRAGMA {x}").fetchone()[0] for x in ("fullfsync", "checkpoint_fullfsync")]
                    seen[path] = flags
                super().close()

        return connect(path, *arguments, factory=Watched, **options)

    monkeypatch.setattr(sqlite3, "connect", watched)
    with closing(Store()) as store:
        drilled(store)
    restoring.restore(home, backups.take(home / FILE_NAME, WallClock()), WallClock())
    assert {home / FILE_NAME, home / "backups" / "draft.part"} < set(seen)
    assert all(flags == [1, 1] for flags in seen.values())
