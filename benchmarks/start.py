"""From launch to a Home that is up to date and takes a click, against a bare PySide6 window's first paint."""

import compileall
import os
import sqlite3
import subprocess
import sys
import tempfile
import uuid
from collections import defaultdict
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from statistics import median
from time import perf_counter

import floorsim
import floorsim_ui
from floorsim.course import lessons, solutions
from floorsim.course.questions import bank
from floorsim.sim.journal.modes import Mode
from floorsim.storage.disk.clock import stamp
from floorsim.study.heading import Heading
from floorsim.study.store import Store

ATTEMPTS, DAYS, ROUNDS = 50_000, 365, 11
_TABLES = {"attempts": "id", "journal": "attempt", "evidence": "attempt"}  # and the column that names the attempt

# Both programs wait for a paint in the same way, and print an empty line at each moment that is to be timed.
_WATCH = """
import os, time
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

class Watch(QObject):
    painted = False
    def eventFilter(self, widget, event):
        self.painted |= event.type() == QEvent.Type.Paint
        return False

def until_painted(widget):
    watch = Watch()
    widget.installEventFilter(watch)
    while not watch.painted:
        QApplication.processEvents()
    widget.removeEventFilter(watch)
"""
_BARE = """
from PySide6.QtWidgets import QLabel, QMainWindow
app, window = QApplication([]), QMainWindow()
window.setCentralWidget(QLabel("Hello"))
window.resize(1366, 768)
window.show()
until_painted(window.centralWidget())
print(flush=True)
os._exit(0)
"""
_FLOORSIM = """
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent
from floorsim_ui.screens.places import Place

def click(button):
    left, point, clicks = Qt.MouseButton.LeftButton, QPointF(button.rect().center()), []
    button.clicked.connect(lambda: clicks.append(True))
    for kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonRelease):
        QApplication.postEvent(button, QMouseEvent(kind, point, point, left, left, Qt.KeyboardModifier.NoModifier))
    while not clicks:
        QApplication.processEvents()

def in_place_of_the_event_loop(*_):
    (window,) = (each for each in QApplication.allWidgets() if hasattr(each, "store"))
    home = window.home
    until_painted(home.headline)
    click(window.rail.buttons[Place.TODAY])
    assert home.go.text() and (window.agenda.first_start or home.attempts.lines) and not home.error.text()
    print(flush=True)
    next_click(window)
    os._exit(0)

QApplication.exec = in_place_of_the_event_loop
from floorsim_ui.entry_point import main
main([])
"""
_DRILL_AT_ONCE = """
def next_click(window):
    click(window.home.drill)
    window.current_screen.update()
    until_painted(window.current_screen)
    print(flush=True)
"""
_PROGRESS_LATER = """
def next_click(window):
    pause = time.perf_counter() + 2  # as long as it takes to find the button
    while time.perf_counter() < pause:
        QApplication.processEvents()
        time.sleep(0.005)
    began = time.perf_counter()
    window.rail.buttons[Place.PROGRESS].click()
    plot = window.progress.screen.trends.plot
    while plot.canvas is None:
        QApplication.processEvents()
    until_painted(plot.canvas.viewport())
    print(time.perf_counter() - began, flush=True)
"""


def launch(program: str, folder: Path) -> list[float]:
    """Milliseconds to each empty line that the program prints, and then whatever it timed by itself."""
    environment = {"QT_QPA_PLATFORM": "offscreen"} | os.environ | {"FLOORSIM_HOME": str(folder)}
    call, began = [sys.executable, "-c", _WATCH + program], perf_counter()
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment) as child:
        times = [1000 * (float(line) if line.strip() else perf_counter() - began) for line in child.stdout]
    assert times, "no window was painted"
    return times


def fill(folder: Path) -> None:
    """Work half the course and every question, and then copy those attempts back over a year."""
    with closing(Store(folder)) as store:
        course = lessons.course()[: len(lessons.course()) // 2]
        begun = [store.begin_lesson(lesson, part) for lesson in course for part in range(len(lesson.parts))]
        begun += [store.begin_question(each, Heading("A question", Mode.PRACTICE)) for each in bank.shipped().values()]
        for attempt in begun:
            for step in solutions.steps(attempt.task):
                attempt.runner.send(step)
            attempt.conclude()
        with store.database.writing() as connection:
            originals = {table: _rows(connection, table, key) for table, key in _TABLES.items()}
            for number in range(ATTEMPTS - len(begun)):
                old, new = begun[number % len(begun)].id, uuid.uuid4().hex
                when = stamp(store.database.clock.now() - timedelta(days=DAYS * (1 - number / ATTEMPTS)))
                changes = {"id": new, "attempt": new, "touched": when, "at": when}
                for table, rows in originals.items():
                    for row in rows[old]:
                        values = [changes.get(name, value) for name, value in row.items()]
                        connection.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(values))})", values)


def _rows(connection: sqlite3.Connection, table: str, key: str) -> dict[str, list[dict[str, object]]]:
    found, rows = connection.execute(f"SELECT * FROM {table}"), defaultdict(list)
    for values in found:
        row = dict(zip((column[0] for column in found.description), values, strict=True))
        rows[row[key]].append(row)
    return rows


def run() -> dict[str, object]:
    for package in (floorsim, floorsim_ui):  # as pip does when it installs them, and has done for PySide6
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        new, full = Path(scratch, "new"), Path(scratch, "full")
        fill(full)
        drill, progress = _DRILL_AT_ONCE + _FLOORSIM, _PROGRESS_LATER + _FLOORSIM
        first = launch(drill, new)[0]
        launch(progress, full)
        rounds = [(launch(_BARE, new), launch(drill, new), launch(progress, full)) for _ in range(ROUNDS)]
    bare, empty, filled = ([median(x) for x in zip(*each, strict=True)] for each in zip(*rounds, strict=True))
    # Each launch is set against the bare one of its own round, because the machine's speed drifts between rounds.
    ratio = median(with_attempts[0] / alone[0] for alone, _, with_attempts in rounds)
    return {
        "ratio": round(ratio, 2),
        "bare_ms": round(bare[0]),
        "ready_ms": round(empty[0]),
        "ready_with_50000_ms": round(filled[0]),
        "first_ever_ms": round(first),
        "drill_at_once_ms": round(empty[1]),
        "progress_ms": round(filled[1]),
    }
