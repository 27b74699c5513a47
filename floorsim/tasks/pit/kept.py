"""What a trainee's laptop keeps of a class's pit: his own debrief, since the pit itself holds everyone's secrets."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable
from typing import Literal

import msgspec
from msgspec import Struct

from floorsim.engine.rules import Rule
from floorsim.files import codec
from floorsim.files.errors import InputError, at_key
from floorsim.pit.grading.debrief import PitDebrief
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal.entries import Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations.realism import Realism
from floorsim.tasks.kind import TaskKind

LONGEST_DEBRIEF = 20_000_000  # bytes, unpacked


class KeptDebrief(Struct, frozen=True):
    debrief: PitDebrief
    realism: Realism = Realism.COACHED


class _StoredDebrief(Struct, frozen=True):
    debrief: str  # its JSON, compressed and in base64, since its many views of the floor are much alike
    realism: Realism = Realism.COACHED
    format: Literal[1] = 1


class DebriefReader:
    """The runner of a kept debrief. It is finished from the start, and has no journal."""

    finished = True

    def __init__(self, task: KeptDebrief, mode: Mode) -> None:
        self.task, self.mode = task, mode
        self.journal: list[Entry] = []

    def send(self, step: TraineeStep) -> None:
        raise NotAllowedError("This pit has closed.")

    def view(self) -> PitDebrief:
        return self.task.debrief

    def grade(self) -> Grade:
        return self.task.debrief.grade

    def cut_short(self) -> None:
        """There is nothing left to end."""


class KeptDebriefKind(TaskKind[KeptDebrief, DebriefReader]):
    name = "pit-debrief"
    content = KeptDebrief
    view = PitDebrief
    refereed = True
    is_extract = True

    def start(self, task: KeptDebrief, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> DebriefReader:
        return DebriefReader(task, mode)

    def solution(self, task: KeptDebrief) -> list[TraineeStep]:
        return []

    def dump(self, task: KeptDebrief) -> str:
        packed = b64encode(zlib.compress(msgspec.json.encode(task.debrief))).decode()
        return codec.dumps(_StoredDebrief(packed, task.realism), self.format)

    def load(self, text: str) -> KeptDebrief:
        stored = codec.loads(text, _StoredDebrief, self.format)
        try:
            unpacked = zlib.decompressobj().decompress(b64decode(stored.debrief), LONGEST_DEBRIEF)
            return KeptDebrief(msgspec.json.decode(unpacked, type=PitDebrief), stored.realism)
        except (zlib.error, ValueError, msgspec.DecodeError, RecursionError) as error:
            raise InputError(at_key("debrief"), f"it is damaged or too long ({str(error)[:200]})") from error

    def realism(self, task: KeptDebrief) -> Realism:
        return task.realism

    def evidence(self, runner: DebriefReader, grade: Grade, about: str) -> dict[str, bool]:
        return runner.view().evidence

    def breaches(self, runner: DebriefReader) -> list[tuple[int, Rule]]:
        return [(step.number, ruling.rule) for step in runner.view().steps for ruling in step.breaches]
