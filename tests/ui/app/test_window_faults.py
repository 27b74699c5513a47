"""What the window does when saving, or floorsim itself, goes wrong."""

import signal
import sqlite3
import threading
from contextlib import closing

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QWidget

from floorsim.records.transfer import export_import, restoring
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.storage.backup import backups
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk import locks
from floorsim.storage.disk.clock import WallClock
from floorsim.study.store import Store
from floorsim_ui.app import launch
from floorsim_ui.app.upkeep import watchdog
from floorsim_ui.app.upkeep.error_dialog import ErrorDialog
from floorsim_ui.app.upkeep.recovery_dialog import RecoveryDialog
from floorsim_ui.app.upkeep.restoring_dialog import RestoringDialog
from floorsim_ui.app.upkeep.watchdog import Watchdog
from floorsim_ui.app.window import Window
from floorsim_ui.cli import check
from floorsim_ui.screens.places import Place
from support.data_folders import contents, drilled, files_limited_to, read_only_copy, sat, spoil
from support.floors import FACILITATION, FACILITATION_LINE

pytestmark = pytest.mark.qt_no_exception_capture


def shown(kind):
    found = (x for top in QApplication.topLevelWidgets() if top.isVisible() for x in (top, top.findChild(kind)))
    return next((x for x in found if isinstance(x, kind) and x.isVisible()), None)


@pytest.fixture
def launched(qapp, monkeypatch):
    """Runs the real start-up, beside a script that yields the kind of window that it waits for next."""
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(script):
        waiting, failures, ticks = [next(script)], [], iter(range(4000))

        def tick():
            try:
                assert next(ticks, None) is not None, f"no {waiting[0]} came"
                if found := shown(waiting[0]):
                    waiting[0] = script.send(found)
            except BaseException as error:
                timer.stop()
                failures.extend([] if isinstance(error, StopIteration) else [error])
                QApplication.closeAllWindows()

        timer = QTimer(interval=5)
        timer.timeout.connect(tick)
        timer.start()
        status = launch.run()
        if failures:
            raise failures[0]
        assert not timer.isActive(), "the script was not finished"
        return status

    return run


@pytest.fixture
def refused(launched):
    def message():
        told = []

        def script():
            told.append((yield QMessageBox).text())

        assert launched(script()) == 2
        return told[0]

    return message


@pytest.fixture
def kept(user):
    with closing(Watchdog(user.window)) as watching, watching.catcher:
        yield watching


@pytest.fixture
def worked(home):
    with closing(Store()) as store:
        for number in range(60):
            drilled(store, FACILITATION_LINE[:1], f"Drill {number:02}")
            store.database.rows("UPDATE attempts SET touched = '2020' || substr(touched, 5)")  # Home reads all today's
            if number == 50:
                backups.take(store.database.path, WallClock())
    return contents(home)


def pick_file(user, path):
    user.qtbot.waitUntil(lambda: shown(QFileDialog) is not None)
    dialog = shown(QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def test_a_second_window_a_read_only_folder_and_a_newer_database_are_told(home, refused, monkeypatch):
    Store().close()
    with closing(locks.for_window(home)):
        assert "already open" in refused()
    with monkeypatch.context() as patch, read_only_copy(home, patch):
        assert "read-only" in refused()
    with closing(sqlite3.connect(home / FILE_NAME)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = (home / FILE_NAME).read_bytes()
    assert "newer floorsim" in refused()
    assert (home / FILE_NAME).read_bytes() == before


def test_a_disk_that_is_full_at_the_start_is_told(home, worked, refused, capsys):
    with files_limited_to(100):
        assert "Free some space" in refused()
    assert contents(home) == worked


def test_damage_that_spoils_the_home_screen_is_told_without_it(home, worked, launched):
    spoil(home / FILE_NAME, "Drill 59")

    def script():
        dialog = yield RecoveryDialog
        assert shown(Window) is None
        dialog.restore.click()
        assert 51 < len((yield Window).store.recent(99)) < 60

    assert launched(script()) == 0


def test_on_a_full_disk_the_line_stays_to_be_sent_again(user, store):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    user.say(*FACILITATION_LINE[:5])
    with files_limited_to(100):
        user.say(FACILITATION_LINE[5])
    assert any("Free some space" in x.text() for x in user.console.findChildren(type(user.window.home.error)))
    user.press(Qt.Key.Key_Return)
    user.say(*FACILITATION_LINE[6:])
    assert store.recent(1)[0].score == 100


def test_a_database_damaged_at_the_start_is_restored_from_the_message(home, worked, launched, monkeypatch):
    (home / FILE_NAME).write_bytes(b"a letter" * 200)
    seen, real = threading.Event(), restoring.restore
    monkeypatch.setattr(restoring, "restore", lambda *given: seen.wait(20) and real(*given))

    def quit_():
        (yield RecoveryDialog).leave.click()

    def restore():
        with closing(locks.for_use(home)):
            (yield RecoveryDialog).restore.click()
            assert not (yield RestoringDialog).close()
            seen.set()
            dialog = yield RecoveryDialog
        assert "Another floorsim is using" in dialog.failure.text()
        dialog.restore.click()
        window = yield Window
        assert "Restored the backup" in window.home.notice.text()
        assert "could not be read, so later work is lost" in window.home.notice.text()
        assert len(window.store.recent(99)) == 51

    assert (launched(quit_()), (home / FILE_NAME).read_bytes()) == (2, b"a letter" * 200)
    assert launched(restore()) == 0
    assert [path.read_bytes() for path in home.glob(f"replaced/*/{FILE_NAME}")] == [b"a letter" * 200]


@pytest.mark.parametrize("found_by", ["the trainee", "the backup"])
def test_damage_deep_in_the_file_is_repaired_in_mid_use(home, worked, launched, monkeypatch, found_by):
    spoiled = spoil(home / FILE_NAME, "Drill 01")
    monkeypatch.setattr(watchdog, "FIRST_BACKUP", 0 if found_by == "the backup" else 10**6)
    monkeypatch.setattr(backups, "INTERVAL", backups.INTERVAL * 0)

    def script():
        window = yield Window
        if found_by == "the trainee":
            window.home.attempts.attempt_wanted.emit(next(x[0] for x in worked["attempts"] if x[3] == "Drill 01"))
        (yield RecoveryDialog).leave.click()
        yield Window
        assert (shown(RecoveryDialog), "is damaged" in window.home.error.text()) == (None, True)
        window.settings_screen.themes["light"].click()
        (yield RecoveryDialog).restore.click()
        assert "old database: 9." in (yield Window).home.notice.text()

    assert (launched(script()), contents(home)) == (0, worked)
    assert [path.read_bytes() for path in home.glob(f"replaced/*/{FILE_NAME}")] == [spoiled]


def test_the_backup_waits_until_the_window_is_up(home, launched, monkeypatch):
    def script():
        yield Window
        assert backups.listed(home) == []
        while not backups.listed(home):
            yield Window

    monkeypatch.setattr(watchdog, "FIRST_BACKUP", 500)
    assert launched(script()) == 0


def test_errors_in_a_slot_a_timer_a_repaint_and_a_thread_are_shown_once_and_the_window_goes_on(home, launched):
    class Broken(QWidget):
        def paintEvent(self, event):
            raise NotImplementedError("<b>paint")

    def script():
        window = yield Window
        window.settings_screen.themes["light"].clicked.connect(lambda: [][0])
        timer, broken = QTimer(window), Broken(window)
        broken.resize(window.size())  # the frame may have scrolled
        timer.timeout.connect(lambda: 1 / 0)
        causes = {
            "IndexError": window.settings_screen.themes["light"].click,
            "ZeroDivisionError": lambda: timer.start(1),
            "<b>paint": broken.show,
            "KeyError": threading.Thread(target=lambda: {}[0]).start,
        }
        for name, cause in causes.items():
            cause()
            dialog = yield ErrorDialog
            assert (name in dialog.cause.text(), dialog.cause.text().count("\n")) == (True, 0)
            assert name in (home / "errors.log").read_text()
            dialog.carry_on.click()
        window.settings_screen.themes["light"].click()
        for _ in range(5):
            yield Window
        assert shown(ErrorDialog) is None
        timer.stop()
        broken.hide()

    assert launched(script()) == 0


def test_the_situation_in_hand_is_saved_as_a_file_that_can_be_checked(user, kept, tmp_path):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    user.say(*FACILITATION_LINE[:6])
    QTimer.singleShot(0, lambda: int("two\rlines\x00"))
    user.qtbot.waitUntil(lambda: kept.error_dialog is not None)
    user.click(kept.error_dialog.save)
    pick_file(user, tmp_path / "fault.toml")
    assert [x["size"] for x in check.result(situation_file.load(tmp_path / "fault.toml"))["trades"]] == [20]
    assert "# ValueError" in (tmp_path / "fault.toml").read_text()
    user.click(kept.error_dialog.carry_on)
    with user.qtbot.waitActive(user.window):
        user.window.activateWindow()
    user.say(*FACILITATION_LINE[6:])
    assert user.window.store.recent(1)[0].score == 100


def test_a_report_in_an_exam_tells_nothing_of_the_question(user, kept, store, tmp_path):
    user.window.exam.open(sat(store, 0).id)
    QTimer.singleShot(0, lambda: 1 / 0)
    user.qtbot.waitUntil(lambda: kept.error_dialog is not None)
    user.click(kept.error_dialog.save)
    pick_file(user, tmp_path / "fault.toml")
    assert {line[0] for line in (tmp_path / "fault.toml").read_text().splitlines()} == {"#"}
    user.click(kept.error_dialog.carry_on)
    user.window.go_home()  # or the exam's timer outlives the database


def test_everything_is_exported_and_imported_from_the_window(user, store, tmp_path):
    def done(button, path=None):
        user.click(button)
        if path:
            pick_file(user, path)
        user.qtbot.waitUntil(screen.export.isEnabled, timeout=30_000)
        return screen.news.text()

    with closing(Store(tmp_path / "other")) as other:
        drilled(other, title="From afar")
    export_import.export(tmp_path / "other", tmp_path / "theirs", WallClock())
    (tmp_path / "letter").write_text("Dear")
    user.visit(Place.BACKUPS)
    screen = user.screen
    assert "is not a floorsim export" in done(screen.take_in, tmp_path / "letter")
    assert done(screen.take_in, tmp_path / "theirs") == "Added 0 trainees, 1 attempt and 0 library files."
    assert "1 attempt" in done(screen.export, tmp_path / "ours")
    assert (tmp_path / "ours.floorsim-export").exists()
    assert "holds all your work" in done(screen.back_up)
    assert ["before an import" in row[0] for row in user.text_of(screen.backups)] == [False, True]
    user.visit(Place.TODAY)
    assert store.recent(1)[0].title == "From afar"


def test_a_file_in_the_data_folders_place_is_named_with_a_way_on(refused, tmp_path, monkeypatch):
    (tmp_path / "letter").touch()
    monkeypatch.setenv("FLOORSIM_HOME", str(tmp_path / "letter"))
    assert refused().endswith("Set FLOORSIM_HOME to another folder.")
