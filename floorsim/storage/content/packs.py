"""A pack: an instructor's content as one zip file. No name in it is ever used as a path."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from msgspec import structs

from floorsim.course import bank
from floorsim.course.lessons import Lesson
from floorsim.course.playlist import Playlist
from floorsim.files import text_files, toml_files
from floorsim.files.errors import InputError, in_file
from floorsim.storage.content import library as shelves
from floorsim.storage.content.library import Content, Library, Shelf
from floorsim.storage.disk import saving
from floorsim.version import __version__

FORMAT = 1
SUFFIX = "floorpack"
MOST_ITEMS = 2_000
MOST_BYTES = 20_000_000  # of the file, and of all that it holds
_MANIFEST = "pack.toml"
_ITEM = re.compile(r"(?P<noun>drill|question|lesson|playlist)s/(?P<key>[^/]+)\.toml", re.IGNORECASE)
_LITTER = re.compile(r"(.*/)?(__MACOSX/.*|\.[^/]*|Thumbs\.db|desktop\.ini|)", re.IGNORECASE | re.DOTALL)
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)

Name = tuple[str, str]  # a shelf's noun and a key


@dataclass
class PackReport:
    """`beside` are those of `moved` that met other content under their name, and so took a new one."""

    moved: list[Name] = field(default_factory=list)
    beside: list[Name] = field(default_factory=list)
    already: int = 0
    problems: list[str] = field(default_factory=list)

    def words(self, verb: str) -> str:
        count = len(self.moved)
        sentences = [f"{verb} {count} {'item' if count == 1 else 'items'}."]
        if self.already:
            sentences.append(f"{self.already} {'was' if self.already == 1 else 'were'} here already.")
        if self.beside:
            sentences.append(f"Kept beside another of the same name: {', '.join(map('/'.join, self.beside))}.")
        return " ".join(sentences)


def names(library: Library) -> list[Name]:
    return [(noun, key) for noun, shelf in library.shelves.items() for key in shelf.keys()]  # noqa: SIM118


def export(library: Library, path: Path, wanted: Iterable[Name] | None = None, *, replace: bool = False) -> PackReport:
    """A lesson takes the instructor's questions that it asks. Raises InputError if nothing can be written."""
    report, files = PackReport(), dict[Name, str]()
    for noun, key in names(library) if wanted is None else wanted:
        try:
            item = library.shelves[noun].load(key)
            asked = {("question", name): shelves.dumps(library.questions.load(name)) for name in _own_asked(item)}
        except InputError as error:
            report.problems.append(f"{noun}/{key} is left out: {error}")
        else:
            files |= {(noun, key): shelves.dumps(item)} | asked
    if not files:
        raise InputError("", " ".join(["There is nothing to export.", *report.problems]))
    if len(files) > MOST_ITEMS or sum(len(text.encode()) for text in files.values()) > MOST_BYTES - 1000:
        raise InputError("", f"A pack holds up to {MOST_ITEMS:,} items and {MOST_BYTES:,} bytes; export fewer.")
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_MANIFEST, toml_files.dump({"floorsim": __version__}, FORMAT))
        for (noun, key), text in files.items():
            archive.writestr(f"{noun}s/{key}.toml", text)
    saving.write(path, data.getvalue(), replace=replace)
    report.moved = list(files)
    return report


def import_(library: Library, path: Path) -> PackReport:
    """Nothing is replaced. An item that cannot be read is named, and the rest come in.

    Raises InputError, having changed nothing, if the file is no pack or is too large.
    """
    report = PackReport()
    with in_file(path):
        entries = list(_entries(text_files.read_bytes(path, MOST_BYTES), report.problems))
    here: dict[str, str] = {}  # the key that each of the pack's questions has in this library
    for noun, shelf in library.shelves.items():  # questions come before what asks them
        files = [(key, data) for each, key, data in entries if each == noun]
        if not files:
            continue
        intake = _Intake(shelf, report)
        for key, data in files:
            try:
                with in_file(f"{noun}s/{key}.toml"):
                    item = _rebound(shelf.loads(text_files.decode(data)), here)
                    local = intake.take(item, key)
            except InputError as error:
                report.problems.append(saving.printable(str(error)))
            else:
                if shelf is library.questions:
                    here[key] = local
    return report


class _Intake:
    """Puts on a shelf those of a pack's items that it does not hold, and reports on each."""

    def __init__(self, shelf: Shelf[Any], report: PackReport) -> None:
        self._noun, self._add, self._report = shelf.noun, shelf.adder(), report
        items = shelf.listing().items
        self._keys = set(items)
        self._key_of = {_content(item): key for key, item in items.items()}

    def take(self, item: Content, key: str) -> str:
        """The key that it has in this library. Raises InputError if it is unsound."""
        content = _content(item)
        if content in self._key_of:
            self._report.already += 1
            return self._key_of[content]
        local = self._add(item, key)
        self._report.moved.append((self._noun, local))
        if shelves.key_for(key) in self._keys:
            self._report.beside.append((self._noun, local))
        self._keys.add(local)
        self._key_of[content] = local
        return local


def _content(item: Content) -> str:
    """What it says, whatever it is called."""
    return shelves.dumps(shelves.keyed(item, ""))


def _own_asked(item: Content) -> list[str]:
    parts = item.parts if isinstance(item, Lesson) else ()
    return [name for part in parts for name in part.ask if name not in bank.shipped()]


def _rebound(item: Content, here: dict[str, str]) -> Content:
    """Asking the pack's own questions, and never others that have their names here."""
    if missing := [name for name in _own_asked(item) if name not in here]:
        raise InputError("", f'asks the question "{missing[0]}", which is not in the pack or in this floorsim')
    if isinstance(item, Lesson):
        parts = (structs.replace(x, ask=tuple(here.get(name, name) for name in x.ask)) for x in item.parts)
        return structs.replace(item, parts=tuple(parts))
    if isinstance(item, Playlist):
        exercises = (
            structs.replace(
                x, question=x.question and shelves.keyed(x.question, here.get(x.question.id, x.question.id))
            )
            for x in item.exercises
        )
        return structs.replace(item, exercises=tuple(exercises))
    return item


def _entries(data: bytes, problems: list[str]) -> Iterator[tuple[str, str, bytes]]:
    """A pack that was unzipped and zipped again, inside a folder, reads the same."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _BROKEN as error:
        raise InputError("", "is not a floorsim pack, or was cut short") from error
    listed = [(name, x) for x in archive.infolist() if not _LITTER.fullmatch(name := x.filename.replace("\\", "/"))]
    if len(listed) > MOST_ITEMS + 1:
        raise InputError("", f"holds more than {MOST_ITEMS:,} items")
    if sum(entry.file_size for _, entry in listed) > MOST_BYTES:
        raise InputError("", f"holds more than {MOST_BYTES:,} bytes")
    manifests = [(name, entry) for name, entry in listed if name.rpartition("/")[2].casefold() == _MANIFEST]
    if not manifests:
        raise InputError("", f"is not a floorsim pack: it has no {_MANIFEST}")
    top, manifest = min(manifests, key=lambda each: len(each[0]))
    toml_files.parse(text_files.decode(_unzipped(archive, manifest)), FORMAT)
    for name, entry in listed:
        try:
            with in_file(name[:120]):
                if found := _ITEM.fullmatch(name.removeprefix(top[: -len(_MANIFEST)])):
                    yield found["noun"].lower(), found["key"], _unzipped(archive, entry)
                elif entry is not manifest:
                    raise InputError("", "is no drill, question, lesson or playlist")
        except InputError as error:
            problems.append(saving.printable(str(error)))


def _unzipped(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more is unpacked than the entry says it holds. Only deflate can be held to that."""
    if entry.file_size > text_files.MAX_BYTES:
        raise InputError("", f"is larger than {text_files.MAX_BYTES:,} bytes")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or entry.flag_bits & 1:
        raise InputError("", "is encrypted, or is not compressed in the usual way")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _BROKEN as error:
        raise InputError("", "is damaged") from error
