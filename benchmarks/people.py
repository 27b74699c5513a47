"""How the cost of importing a roster, an export and result files grows with the class."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import process_time

from floorsim.course import playlist
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.playlist import Playlist
from floorsim.engine.commands import Finish
from floorsim.records.assignments import catalogue, collecting, submissions
from floorsim.records.identity import enrolment, names
from floorsim.records.identity.person import Person
from floorsim.records.transfer import export_import
from floorsim.storage.disk.clock import WallClock
from floorsim.study.store import Store

SIZES = (1_000, 10_000)
TRAINEES_PER_RESULT = 50


def made_up(count: int) -> list[Person]:
    """Many share a first name or a surname, and half have a CRD number."""
    random = Random(1)
    words = ["".join(random.choices("abcdefghilmnoprstu", k=7)).title() for _ in range(2_200)]
    return [
        Person(f"{random.choice(words[:200])} {random.choice(words[200:])}", str(n) if n % 2 else "", f"Firm {n % 40}")
        for n in range(count)
    ]


def results(store: Store, people: list[Person], folder: Path) -> list[Path]:
    """Of an assignment of one question."""
    work = Playlist("Homework", playlist.exam(ExamPlan(1), 1).exercises)
    made = catalogue.new_assignment(work, store.database.clock.now(), own_numbers=True)
    catalogue.hand_out(store, made, folder / "assignment")
    paths = [folder / f"result {number}" for number in range(len(people))]
    for person, path in zip(people, paths, strict=True):
        with closing(Store(folder / f"laptop of {path.name}")) as laptop:
            submission = submissions.begin(laptop, made, person)
            attempt = submission.sitting().attempt(0)
            attempt.runner.send(Finish())
            attempt.conclude()
            submission.save_result(path)
    return paths


def seconds(work: Callable[[], object]) -> float:
    """In processor time."""
    names.spelling.cache_clear()  # as in a new process
    began = process_time()
    work()
    return round(process_time() - began, 2)


def imports(count: int) -> dict[str, float]:
    people, times = made_up(count), {}
    with TemporaryDirectory() as scratch, closing(Store(Path(scratch, "here"))) as store:
        folder = Path(scratch)
        for name in ("roster", "roster_again"):
            times[name] = seconds(lambda: enrolment.enrol(store, people))
        paths = results(store, people[::TRAINEES_PER_RESULT], folder)
        times["results"] = seconds(lambda: list(collecting.collect_all(store, paths)))
        export_import.export(folder / "here", folder / "export", WallClock())
        for name in ("export", "export_again"):
            times[name] = seconds(
                lambda: export_import.import_file(
                    folder / "there", folder / "export", WallClock(), from_instructor=True
                )
            )
    return times


def run() -> dict[str, object]:
    return {"seconds": {size: imports(size) for size in SIZES}}
