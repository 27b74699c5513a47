"""The records' part of `floorsim screens`: an assignment is set, worked by sample trainees and collected."""

import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from PySide6.QtWidgets import QApplication

from floorsim.engine.commands import Finish
from floorsim.storage.assignments import files, shelf, takings
from floorsim.storage.assignments.files import Assignment
from floorsim.storage.people.person import Person
from floorsim.storage.store import Store
from floorsim.training import solutions
from floorsim.training.course import paper, playlist
from floorsim.training.course.playlist import Playlist
from floorsim.training.dice import draw
from floorsim_ui.window import Window

_SAMPLES = [Person(f"Sample Trainee {n}", f"000000{n}", "Sample Firm") for n in range(1, 5)]


def screens(window: Window) -> Iterator[str]:
    asked = Playlist("Week 1 homework", playlist.exam(paper.Plan(10), 1).exercises)
    made = shelf.made(asked, window.store.database.clock.now(), own_numbers=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "returned")
        shelf.hand_out(window.store, made, path := folder / f"{asked.title}{files.ASSIGNMENT}")
        window.setting.show_work()
        yield "set-work"
        window.assignments.open_file(path)
        yield "assignment-start"
        window.assignments.show(_worked(window.store, made, _SAMPLES[0], 4).id)
        yield "assignment"
        for person in _SAMPLES:
            with closing(Store(Path(scratch, person.crd))) as laptop:
                _worked(laptop, made, person, 10).save_result(folder / f"{person.name}{files.RESULT}")
        (folder / f"Cut short{files.RESULT}").write_bytes(b"floorsim result 1\n")
        window.records.collect(folder)
        while window.records.results.busy:
            QApplication.processEvents()
        yield "results"
    window.records.show(window.store.trainees.all(local=False)[0].id)
    yield "gradebook"
    window.records.gradebook.views[1].click()
    yield "gradebook-by-rule"
    window.records.gradebook.views[2].click()
    yield "gradebook-by-assignment"
    window.setting.show_exchange()
    yield "exchange"


def _worked(store: Store, assignment: Assignment, person: Person, tasks: int) -> takings.Taking:
    taking = takings.begin(store, assignment, person)
    for attempt in map(taking.sitting().attempt, range(tasks)):
        for step in solutions.steps(attempt.task) if draw(person.name, attempt.heading.part) < 0.75 else [Finish()]:
            attempt.runner.send(step)
        attempt.conclude()
    return taking
