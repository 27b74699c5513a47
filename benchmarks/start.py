"""From launch to the painted home screen, against a bare PySide6 window, with and without 50,000 stored attempts."""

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

from floorsim.storage.attempts import Heading
from floorsim.storage.clock import stamp
from floorsim.storage.store import Store
from floorsim.training import lessons, solutions
from floorsim.training.course import bank
from floorsim.training.journal import Mode

ATTEMPTS, DAYS, ROUNDS = 50_000, 365, 11
_TABLES = {"attempts": "id", "journal": "attempt", "evidence": "attempt"}  # and the column that names the attempt

# Both programs end the same way: in place of the event loop, wait for the first paint and say so.
_WATCH = """
import os, time
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QMainWindow

class Watch(QObject):
    painted = False
    def eventFilter(self, widget, event):
        self.painted |= event.type() == QEvent.Type.Paint
        return False

def painted(widget):
    watch = Watch()
    widget.installEventFilter(watch)
    while not watch.painted:
        QApplication.processEvents()

def watch(*_):
    (window,) = (each for each in QApplication.topLevelWidgets() if isinstance(each, QMainWindow))
    painted(window.centralWidget())
    print(flush=True)
    then(window)
    os._exit(0)

def then(window): pass
QApplication.exec = watch
"""
_BARE = """
from PySide6.QtWidgets import QLabel
app, window = QApplication([]), QMainWindow()
window.setCentralWidget(QLabel("Hello"))
window.resize(1366, 768)
window.show()
app.exec()
"""
_OURS = """
def then(window):
    assert window.home.headline.text()
    pause = time.perf_counter() + 2  # as long as it takes to find the button
    while time.perf_counter() < pause:
        QApplication.processEvents()
        time.sleep(0.005)
    began = time.perf_counter()
    window.home.progress.click()
    painted(window.screens.currentWidget())
    opened = time.perf_counter()
    while window.study.progress.mastery.canvas is None:
        QApplication.processEvents()
    QApplication.processEvents()
    print(opened - began, time.perf_counter() - began, flush=True)

from floorsim_ui.cli import main
main([])
"""


def launch(program: str, folder: Path) -> tuple[float, ...]:
    """Milliseconds to the first paint, and then whatever else the program timed."""
    environment = {"QT_QPA_PLATFORM": "offscreen"} | os.environ | {"FLOORSIM_HOME": str(folder)}
    began = perf_counter()
    with subprocess.Popen([sys.executable, "-c", _WATCH + program], stdout=subprocess.PIPE, env=environment) as child:
        assert child.stdout.readline(), "no window was painted"
        return 1000 * (perf_counter() - began), *(1000 * float(each) for each in child.stdout.read().split())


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
    with tempfile.TemporaryDirectory() as scratch:
        new, full = Path(scratch, "new"), Path(scratch, "full")
        fill(full)
        first = launch(_OURS, new)[0]
        launch(_OURS, full)
        rounds = [(launch(_BARE, new), launch(_OURS, new), launch(_OURS, full)) for _ in range(ROUNDS)]
    bare, empty, (filled, progress, plots) = (
        [median(x) for x in zip(*each, strict=True)] for each in zip(*rounds, strict=True)
    )
    return {
        "ratio": round(max(empty[0], filled) / bare[0], 2),
        "bare_ms": round(bare[0]),
        "empty_ms": round(empty[0]),
        "with_50000_ms": round(filled),
        "first_ever_ms": round(first),
        "progress_ms": round(progress),
        "progress_plots_ms": round(plots),
    }
