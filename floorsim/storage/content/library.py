"""An instructor's own drills, questions, lessons and playlists: one versioned file each, in the data folder."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from msgspec import Struct, structs

from floorsim.course import bank, lessons, playlist
from floorsim.course.bank import Template
from floorsim.course.lessons import Lesson
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files import codec, spelling, text_files, toml_files
from floorsim.files.errors import BadValueError, InputError, at_key, in_file
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.storage.disk import saving
from floorsim.storage.disk.faults import StorageError
from floorsim.storage.disk.folder import data_folder
from floorsim.tasks import registry

FORMAT = 1
MOST_EXERCISES = 500
OWN = "own-"  # begins every key, so that none is an id that floorsim may ship, or a name that Windows reserves
_LONGEST_KEY = 48
_OWN_KEY = re.compile(rf"{OWN}[a-z0-9-]+")


class Draft(Struct, frozen=True):
    """Work in progress, as it stands in its form. `of` is the key of the item that it would replace."""

    noun: Literal["drill", "question", "lesson", "playlist"]
    title: str = ""
    of: str = ""
    table: dict[str, Any] = {}
    format: int = FORMAT


Content = Situation | Template | Lesson | Playlist
C = TypeVar("C", bound=Content | Draft)


class ShelfContents(NamedTuple, Generic[C]):
    """What can be read, by key, and why each of the others cannot."""

    items: dict[str, C]
    damaged: dict[str, str]


class Shelf(Generic[C]):
    """The items of one kind. A key is a file's name, and for a question or a lesson it is also the `id`."""

    def __init__(self, folder: Path, noun: str, loads: Callable[[str], C]) -> None:
        self.noun, self.loads = noun, loads
        self.folder = folder / f"{noun}s"
        self._bin = self.folder / "deleted"

    def keys(self) -> list[str]:
        return list(_files(self.folder))

    def listing(self) -> ShelfContents[C]:
        return self._listing(self.folder)

    def deleted(self) -> ShelfContents[C]:
        return self._listing(self._bin)

    def load(self, key: str) -> C:
        """Raises InputError, with the file's name."""
        return self._load(self._path(self.folder, key))

    def checked(self, item: C) -> C:
        """The item as it would be read back from its file. Raises InputError if it could not be."""
        return self._read_back(dumps(item))

    def add(self, item: C, name: str = "") -> str:
        """Save it under a key that nothing has or had, made from `name` or its own, and return the key.

        Raises InputError if it is unsound, and StorageError if it cannot be written.
        """
        return self.adder()(item, name)

    def adder(self) -> "Adder[C]":
        """For adding many items, as `add` would, with one look at what the shelf holds."""
        return Adder(self, {key.casefold() for key in (*_files(self.folder), *_files(self._bin))})

    def save(self, item: C, key: str | None = None) -> str:
        """Replace the item that has this key. With no key, or if that item has gone, add it."""
        if key is None or key not in _files(self.folder):
            return self.add(item)
        self._read_back(text := dumps(keyed(item, key)))
        write(self._path(self.folder, key), text)
        return key

    def delete(self, key: str) -> None:
        """Move it to where `deleted` lists it."""
        self._move(key, self.folder, self._bin)

    def changed(self, key: str) -> int:
        """When it was last saved, for putting items in order."""
        with _explained(path := self._path(self.folder, key), "read"):
            return path.stat().st_mtime_ns

    def forget(self, key: str) -> None:
        """Remove it for good, if it is there."""
        if path := _files(self.folder).get(key):
            with _explained(path):
                path.unlink()

    def restore(self, key: str) -> str:
        return self._move(key, self._bin, self.folder)

    def _read_back(self, text: str) -> C:
        if len(text.encode(errors="replace")) > text_files.MAX_BYTES:
            raise InputError("", f"is larger than {text_files.MAX_BYTES:,} bytes")
        return self.loads(text)

    def _move(self, key: str, source: Path, target: Path) -> str:
        path, taken = self._path(source, key), {each.casefold() for each in _files(target)}
        free = next(name for n in count(1) if (name := key if n == 1 else f"{key}-{n}").casefold() not in taken)
        with _explained(path):
            target.mkdir(exist_ok=True)
            path.rename(target / f"{free}.toml")
        return free

    def _path(self, folder: Path, key: str) -> Path:
        """Any key but one of floorsim's making is looked for in a listing, so that none can lead out of the folder."""
        if _OWN_KEY.fullmatch(key) and saving.existing([folder / f"{key}.toml"]):
            return folder / f"{key}.toml"
        if path := _files(folder).get(key):
            return path
        raise InputError("", f'there is no {self.noun} "{key}"{spelling.suggest(key, _files(folder))}')

    def _load(self, path: Path) -> C:
        with in_file(path):
            return keyed(self.loads(text_files.read_text(path)), path.stem)

    def _listing(self, folder: Path) -> ShelfContents[C]:
        found = ShelfContents[C]({}, {})
        for key, path in _files(folder).items():
            try:
                found.items[key] = self._load(path)
            except InputError as error:
                found.damaged[key] = str(error)
        return found


class Adder(Generic[C]):
    """Adds items to a shelf, and remembers which keys are taken."""

    def __init__(self, shelf: Shelf[C], taken: set[str]) -> None:
        self._shelf, self._taken = shelf, taken
        self._numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(1))  # those not yet tried, for each stem

    def __call__(self, item: C, name: str = "") -> str:
        shelf = self._shelf
        stem = key_for(name or getattr(item, "id", "") or title(item) or shelf.noun)
        shelf.checked(keyed(item, stem))
        with _explained(shelf.folder):
            shelf.folder.mkdir(parents=True, exist_ok=True)
        while True:
            number = next(self._numbers[stem])
            key = stem if number == 1 else f"{stem}-{number}"
            if key not in self._taken:
                self._taken.add(key)
                with suppress(FileExistsError):  # another floorsim has just taken it
                    write(shelf.folder / f"{key}.toml", dumps(keyed(item, key)), new=True)
                    return key


class Library:
    """`home` is the data folder."""

    def __init__(self, home: Path | None = None) -> None:
        self.folder = (home or data_folder()) / "library"
        self.drills = Shelf(self.folder, "drill", _drill)
        self.questions = Shelf(self.folder, "question", _question)
        self.lessons = Shelf(self.folder, "lesson", _lesson)
        self.playlists = Shelf(self.folder, "playlist", _playlist)
        self.drafts = Shelf(self.folder, "draft", _draft)
        shelves: tuple[Shelf[Any], ...] = self.drills, self.questions, self.lessons, self.playlists
        self.shelves = {shelf.noun: shelf for shelf in shelves}

    def own_lessons(self) -> list[Lesson]:
        """By title, with numbers in their order, so that "Week 2" comes before "Week 10"."""

        def by_title(lesson: Lesson) -> str:
            return re.sub(r"\d+", lambda digits: digits[0].zfill(9), lesson.title.casefold())

        return sorted((structs.replace(x, chapter="") for x in self.lessons.listing().items.values()), key=by_title)

    def drills_as_playlists(self) -> ShelfContents[Playlist]:
        """Each by itself, to be pushed or set."""
        drills, damaged = self.drills.listing()
        return ShelfContents(
            {key: Playlist(x.title or key, (Exercise(drill=x),)) for key, x in drills.items()}, damaged
        )

    def question(self, name: str) -> Template | None:
        """One of floorsim's or of the instructor's, whose key may be in any case."""
        with suppress(InputError):
            return bank.shipped().get(name) or self.questions.load(name)
        with suppress(InputError):
            return self.questions.load(spelling.as_declared(name, self.questions.keys()))
        return None

    def asked(self, names: Sequence[str]) -> list[Template]:
        """Those of a lesson's questions that are still there. Raises InputError if none is."""
        if found := [template for name in names if (template := self.question(name))]:
            return found
        raise InputError("", f'This lesson asks the question "{names[0]}", which is not in the library.')


def title(item: Content | Draft) -> str:
    """One line to list it by."""
    words = (item.prompt or item.topic) if isinstance(item, Template) else item.title
    return " ".join(words.split())


def key_for(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    words = re.findall(r"[a-z0-9]+", plain.removeprefix(OWN))
    return (OWN + "-".join(words or ["untitled"]))[:_LONGEST_KEY].rstrip("-")


def keyed(item: C, key: str) -> C:
    return structs.replace(item, id=key) if isinstance(item, Template | Lesson) else item


def dumps(item: Content | Draft) -> str:
    """A question is written as a file of the bank that holds only it."""
    if isinstance(item, Situation):
        return situation_file.dumps(item)
    return toml_files.dump(codec.write(bank.BankFile((item,)) if isinstance(item, Template) else item), FORMAT)


def write(path: Path, text: str, *, new: bool = False) -> None:
    """Whole or not at all. With `new`, raises FileExistsError rather than replace a file."""
    try:
        saving.write(path, text.encode(errors="replace"), replace=not new)
    except saving.AlreadyThereError as error:
        raise FileExistsError(path) from error
    except InputError as error:
        raise StorageError(str(error)) from error


def _files(folder: Path) -> dict[str, Path]:
    with _explained(folder, "read"):
        return {path.stem: path for path in toml_files.files_in(folder)}


@contextmanager
def _explained(path: Path, action: str = "save to") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, FileExistsError) and path.suffix and error.filename == str(path):
            raise
        raise StorageError(f"Cannot {action} {path}: {error.strerror}.") from error


# Reading plays the item, so what has been read is remembered by its text.


@lru_cache(maxsize=512)
def _drill(text: str) -> Situation:
    situation = situation_file.loads(text)
    registry.posed_by(situation)
    return situation


@lru_cache(maxsize=4096)
def _question(text: str) -> Template:
    questions = codec.read(toml_files.parse(text, bank.FORMAT), bank.BankFile).questions
    if len(questions) != 1:
        raise BadValueError(at_key("questions"), f"needs one question, not {len(questions)}")
    bank.checked(questions[0]).pose(0)
    return questions[0]


_lesson = lru_cache(maxsize=256)(lessons.loads)


@lru_cache(maxsize=256)
def _playlist(text: str) -> Playlist:
    read = codec.read(toml_files.parse(text, playlist.FORMAT), Playlist)
    if len(read.exercises) > MOST_EXERCISES:
        raise BadValueError(at_key("exercises"), f"has more than {MOST_EXERCISES}")
    return playlist.checked(read)


def _draft(text: str) -> Draft:
    return codec.read(toml_files.parse(text, FORMAT), Draft)
