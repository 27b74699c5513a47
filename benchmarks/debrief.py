"""How long the window is held by the debrief of a day in a rush, worked in real time with some delays."""

import os
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from time import process_time

from floorsim.generators.days import day
from floorsim.sim.debrief import Debrief
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.study.store import Store
from floorsim_ui.app.frame import application
from floorsim_ui.app.window import Window
from floorsim_ui.kit.collector import Collector

RUSH, SEED = 3, 1
SECONDS_A_STEP, LONG_PAUSE, STEPS_BETWEEN_PAUSES = 3, 100, 80


def worked_day() -> DrillSession:
    drill, steps = DrillSession(day.draw(RUSH, SEED, real_time=True), Mode.EXAM), 0
    while not drill.finished:
        steps += 1
        for _ in range(SECONDS_A_STEP if steps % STEPS_BETWEEN_PAUSES else LONG_PAUSE):
            drill.tick()
        drill.send(drill.history.head.best_move.command)
    return drill


def cpu_ms(action: Callable[[], object]) -> int:
    started = process_time()
    action()
    return round(1000 * (process_time() - started))


def run() -> dict[str, object]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app, drill = application(), worked_day()
    with tempfile.TemporaryDirectory() as folder, closing(Store(Path(folder))) as store, Collector():
        window = Window(store)
        window.resize(1366, 768)
        window.show()
        screen = window.turn_to(window.work.debrief)
        app.processEvents()

        def painted(action: Callable[[], object]) -> int:
            return cpu_ms(action) + cpu_ms(screen.repaint)

        grading = cpu_ms(drill.grade)
        opening = painted(lambda: screen.review("A day", Debrief(drill), "Continue"))
        slices = []
        while screen.preparing.isActive():
            slices.append(cpu_ms(app.processEvents))
        table = screen.blotter.table
        rows = [painted(partial(table.picked.emit, place)) for place in range(len(screen.blotter.shown))]
        window.close()
    return {
        "entries": len(drill.journal),
        "rows": len(rows),
        "grade_cpu_ms": grading,
        "open_cpu_ms": opening,
        "model_cpu_ms": sum(slices),
        "longest_slice_cpu_ms": max(slices),
        "slowest_row_cpu_ms": max(rows),
    }
