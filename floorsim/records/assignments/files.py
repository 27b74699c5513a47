"""Reads and writes assignment files and result files.

Each has a line that says which it is, and then compressed JSON, whose checksum shows any damage.
"""

import re
import zlib
from datetime import date, datetime
from functools import cached_property
from hashlib import blake2b
from pathlib import Path
from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct, structs

from floorsim.course import playlist
from floorsim.course.playlist import Playlist
from floorsim.files import text_files
from floorsim.files.errors import InputError, within
from floorsim.generators import drill_codes
from floorsim.sim.dice import draw
from floorsim.sim.journal.entries import Entry
from floorsim.storage.disk import saving
from floorsim.study import origins
from floorsim.study.heading import Heading, Purpose
from floorsim.study.origins import Edition, Origin
from floorsim.tasks.registry import PackedTask
from floorsim.tasks.runners import Task

FORMAT = 2
ASSIGNMENT, RESULT = ".floorsim-assignment", ".floorsim-result"
MOST_BYTES, MOST_UNPACKED = 5_000_000, 20_000_000
MOST_TASKS, MOST_STEPS, LONGEST_TITLE = 500, 5_000, 100
MOST_EARLIER_NAMES = 20
_FIRST_LINE = re.compile(rb"floorsim (assignment|result) (\d{1,6})\r?\n")

Moment = Annotated[datetime, Meta(tz=True)]
Words = Annotated[str, Meta(max_length=200)]
Id = Annotated[str, Meta(pattern=r"^[0-9a-f]{32}\Z")]
_EarlierNames = Annotated[tuple[Words, ...], Meta(max_length=MOST_EARLIER_NAMES)]


class Assignment(Struct, frozen=True, dict=True):
    """An assignment file's content. `source` is a playlist with every question's template, so that it needs no bank."""

    source: str
    seed: int
    own_numbers: bool  # each trainee's tasks are drawn with different numbers
    made: Moment
    edition: Edition = drill_codes.FIRST_EDITION  # of the floorsim that set it; not in format 1
    lock: Words = ""  # a digest of the code that releases an exam's keys
    due: date | None = None  # of a class's homework

    @cached_property
    def id(self) -> str:
        """A digest, so that an assignment that anyone has altered is another assignment."""
        facts = f"{self.seed} {self.own_numbers} {self.source}"
        if self.edition > drill_codes.FIRST_EDITION:
            facts = f"edition {self.edition} {facts}"
        if self.lock:
            facts = f"lock {self.lock} {facts}"
        if self.due:
            facts = f"due {self.due} {facts}"
        return blake2b(facts.encode(), digest_size=16).hexdigest()

    @cached_property
    def playlist(self) -> Playlist:
        read = playlist.read(self.source)
        if not 1 <= len(read.exercises) <= MOST_TASKS:
            raise InputError("", f"an assignment has from 1 to {MOST_TASKS} tasks, not {len(read.exercises):,}")
        return structs.replace(read, title=saving.printable(" ".join(read.title.split()))[:LONGEST_TITLE])

    def pose(self, name: str, part: int) -> Task:
        """The task at position `part` for the trainee called `name`. Raises InputError."""
        seed = int(draw(self.seed, name.casefold() if self.own_numbers else "", part) * 2**48)
        with within(f"task {part + 1}"):
            return self.playlist.pose(part, seed)

    def heading(self, part: int, sitting: str | None) -> Heading:
        work, template = self.playlist, self.playlist.exercises[part].question
        title = f"{work.title}, task {part + 1} of {len(work.exercises)}"
        heading = Heading(title, work.mode, part=part, purpose=Purpose.ASSIGNMENT, sitting=sitting)
        return structs.replace(heading, question=template.id, rule=template.rule) if template else heading


class ReturnedTask(Struct, frozen=True):
    """One finished task. It holds no score. In format 1 its `task` is a digest, and it states no `origin`."""

    part: Annotated[int, Meta(ge=0)]
    task: PackedTask | Words
    started: Moment
    finished: Moment
    journal: Annotated[tuple[Entry, ...], Meta(max_length=MOST_STEPS)]
    origin: Origin = origins.FIRST


class Result(Struct, frozen=True):
    """A result file's content. `earlier_names` are those of other submissions begun on the same laptop."""

    assignment: Id
    title: Words
    submission: Id = msgspec.field(name="taking")  # the same in every file saved of one submission
    name: Words
    crd: Words
    firm: Words
    version: Words  # of the trainee's floorsim
    work: Annotated[tuple[ReturnedTask, ...], Meta(max_length=MOST_TASKS)]
    earlier_names: _EarlierNames = msgspec.field(default=(), name="earlier_goes")


T = TypeVar("T", Assignment, Result)


def save(path: Path, content: Assignment | Result, *, replace: bool = False) -> None:
    first = f"floorsim {type(content).__name__.lower()} {FORMAT}\n"
    text = msgspec.json.encode(content)
    data = first.encode() + zlib.compress(text, 9)
    if len(text) > MOST_UNPACKED or len(data) > MOST_BYTES:
        raise InputError(str(path), f"would unpack to more than {MOST_UNPACKED:,} bytes, and could not be opened")
    saving.write(path, data, replace=replace)


def kind(path: Path) -> str:
    """Whether a file's first line calls it an "assignment" or a "result"; empty if neither. Raises InputError."""
    try:
        with path.open("rb") as file:
            first = _FIRST_LINE.match(file.read(40))
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    return first[1].decode() if first else ""


def load_assignment(path: Path) -> Assignment:
    """Read an assignment file, and check that every task can be posed. Raises InputError."""
    assignment = load(path, Assignment)
    playlist.checked(assignment.playlist)
    return assignment


def load(path: Path, wanted: type[T]) -> T:
    """Read a file of the `wanted` kind. Raises InputError, whose message does not name the file."""
    data, noun = text_files.read_bytes(path, MOST_BYTES), wanted.__name__.lower()
    if not (first := _FIRST_LINE.match(data)):
        zipped = "; if it is a zip archive, unpack it first" if data.startswith(b"PK") else ""
        raise InputError("", f"is not a floorsim {noun}{zipped}" if data else "is empty")
    if first[1].decode() != noun:
        other = "a trainee's result, not an assignment" if wanted is Assignment else "the assignment, not a result"
        raise InputError("", f"is {other}")
    if int(first[2]) > FORMAT:
        raise InputError("", f"is in format {int(first[2])}, and this floorsim reads {FORMAT}; upgrade floorsim")
    try:
        stream = zlib.decompressobj()
        text = stream.decompress(data[first.end() :], MOST_UNPACKED + 1)
        if len(text) > MOST_UNPACKED:
            raise InputError("", f"unpacks to more than {MOST_UNPACKED:,} bytes")
        if not stream.eof:
            raise InputError("", "is cut short; ask for it again")
        return msgspec.json.decode(text, type=wanted)
    except zlib.error as error:
        raise InputError("", "is damaged; ask for it again") from error
    except (ValueError, RecursionError) as error:
        raise InputError("", f"is damaged or has been altered ({saving.printable(str(error))[:150]})") from error
