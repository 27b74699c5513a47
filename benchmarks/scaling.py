"""How the cost of checking, solving and playing grows with a file or a drill, and what a bad question can cost."""

import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks import large_files, long_drills
from floorsim.course import content_check, rulebook, solutions
from floorsim.course.questions import bank
from floorsim.files import codec, toml_files
from floorsim.files.errors import InputError
from floorsim.records.moodle import gift_reader
from floorsim.sim import checking, solved_file
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.storage.content import library, packs
from floorsim.storage.content.library import Library
from floorsim.tasks import registry

SCALES = (1, 10, 100)
TALK_LINES = (30, 300, 3000)
ROUNDS, ENOUGH = 3, 1.0  # no round begins after so many seconds


def play(text: str) -> None:
    """A drill is looked at after every step, and a puzzle before it is filled in and after."""
    task = registry.posed_by(situation_file.loads(text))
    runner = registry.start(task, Mode.PRACTICE)
    runner.view()
    for step in solutions.steps(task):
        runner.send(step)
        if isinstance(runner, DrillSession):
            runner.view()
    runner.view()
    runner.grade()


COMMANDS: dict[str, Callable[[str], object]] = {
    "check": lambda text: checking.in_words("file", situation_file.loads(text)),
    "solve": lambda text: solved_file.dumps(situation_file.loads(text)),
    "play": play,
}


def audited(text: str) -> None:
    """What `floorsim lessons check` does with a file of questions."""
    with suppress(InputError):
        for template in codec.read(toml_files.parse(text, bank.FORMAT), bank.BankFile).questions:
            list(content_check.question_problems(bank.checked(template), rulebook.shipped()))


def milliseconds(work: Callable[[], object]) -> float:
    """The least of a few rounds, in processor time."""
    times: list[float] = []
    while len(times) < ROUNDS and sum(times) < ENOUGH:
        gc.collect()
        began = process_time()
        work()
        times.append(process_time() - began)
    return round(1000 * min(times), 1)


def imports(count: int) -> dict[str, float]:
    """So many questions, from GIFT and from a pack, into an empty library and then again. Each can be timed once."""
    text, ms = large_files.gift(count), {}
    with TemporaryDirectory() as folder:
        first, second, pack = Library(Path(folder, "first")), Library(Path(folder, "second")), Path(folder, "pack")

        def gift() -> None:
            gift_reader.add_to_library(gift_reader.loads(text), first, "Questions")

        def export() -> None:
            packs.export(first, pack, [name for name in packs.item_names(first) if name[0] == "question"])

        unpack = partial(packs.import_, second, pack)
        works = {"gift": gift, "gift_again": gift, "export": export, "pack": unpack, "pack_again": unpack}
        for name, work in works.items():
            library._read_question.cache_clear()  # as in a new process
            began = process_time()
            work()
            ms[name] = round(1000 * (process_time() - began), 1)
    return ms


def run() -> dict[str, object]:
    rulebook.shipped()
    gc.freeze()
    ms: dict[str, dict[str, list[float]]] = {}
    for shape, (usual, _) in large_files.SHAPES.items():
        texts = [large_files.text(shape, usual * scale) for scale in SCALES]
        ms[shape] = {name: [milliseconds(partial(work, text)) for text in texts] for name, work in COMMANDS.items()}
        print(shape, ms[shape], file=sys.stderr)
    ms["questions"] = {"check": [milliseconds(partial(audited, large_files.bank(10 * scale))) for scale in SCALES]}
    imported = [imports(20 * scale) for scale in SCALES]
    ms["imports"] = {name: [each[name] for each in imported] for name in imported[0]}
    for name, script in long_drills.SCRIPTS.items():
        ms[name] = {"play": [milliseconds(partial(long_drills.play, script, lines)) for lines in TALK_LINES]}
        print(name, ms[name], file=sys.stderr)
    times = [each for commands in ms.values() for each in commands.values()]
    return {
        "ms": ms,
        "growth_to_10x": round(max(ten / one for one, ten, _ in times), 1),
        "growth_to_100x": round(max(hundred / ten for _, ten, hundred in times), 1),
        "mischief_ms": {name: milliseconds(partial(audited, text)) for name, text in large_files.mischief().items()},
    }
