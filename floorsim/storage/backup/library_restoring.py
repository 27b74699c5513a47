"""Brings the library's files back from the backups. Nothing is deleted: a file that must make way is set aside."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from floorsim.files import text_files
from floorsim.files.errors import InputError
from floorsim.storage.backup import backups, library_copy
from floorsim.storage.backup.backups import Backup
from floorsim.storage.backup.library_copy import Files
from floorsim.storage.content.library import Library
from floorsim.storage.disk import saving
from floorsim.storage.disk.faults import StorageError


class LibraryRestored(NamedTuple):
    returned: int = 0  # files
    changed: int = 0  # files that differ from the backup's, and stay as they are
    set_aside: int = 0
    kept: Path | None = None  # where those were put
    troubles: tuple[str, ...] = ()

    def __str__(self) -> str:
        sentences = list(self.troubles)
        if self.returned:
            sentences.append(f"Library files brought back: {self.returned:,}.")
        if self.changed:
            sentences.append(f"Library files changed since the backup, and left as they are: {self.changed:,}.")
        if self.set_aside:
            sentences.append(f"Library files moved to {self.kept}: {self.set_aside:,}.")
        return " ".join(sentences)


class LibraryRepair(NamedTuple):
    """What a restore will do to the library. If that is cut short, planning and doing it again completes it."""

    library: Library
    returning: Files
    leaving: set[str]
    changed: int = 0
    troubles: tuple[str, ...] = ()

    def carry_out(self, aside: Callable[[], Path]) -> LibraryRestored:
        """`aside` gives the folder for whatever makes way. Raises OSError or StorageError."""
        home, paths = self.library.folder.parent, library_copy.paths_in(self.library)
        leaving = {paths[name] for name in self.leaving if name in paths}
        for name in self.returning:
            leaving.update(_in_the_way(self.library.folder / name, home))
        for path in sorted(leaving, reverse=True):  # a folder's files before the folder
            target = aside() / path.relative_to(home)
            target.parent.mkdir(parents=True, exist_ok=True)
            while os.path.lexists(target):
                target = target.with_name(f"{target.name}-rest")
            path.rename(target)
        for name, data in self.returning.items():
            try:
                saving.write(self.library.folder / name, data)
            except InputError as error:
                raise StorageError(f"The library is not yet all back. {error}.") from error
        kept = aside() / self.library.folder.name if leaving else None
        return LibraryRestored(len(self.returning), self.changed, len(leaving), kept, self.troubles)


def exactly(library: Library, backup: Backup) -> LibraryRepair:
    """Make the library what it was. Raises StorageError if the backup's copy of it cannot be read."""
    if not backup.library_path.exists():
        return LibraryRepair(library, {}, set(), troubles=("That backup holds no library, so it is left as it is.",))
    try:
        copy = library_copy.load(backup.library_path)
    except StorageError as error:
        raise StorageError(f"{error} Nothing has been changed. Choose another backup.") from error
    present, _ = library_copy.files_in(library)
    same = {name for name, data in copy.items() if present.get(name) == data}
    returning = {name: data for name, data in copy.items() if name not in same}
    return LibraryRepair(library, returning, set(library_copy.paths_in(library)) - same)


def sparing(library: Library, backup: Backup) -> LibraryRepair:
    """Bring back what is missing or damaged, and leave the rest.

    The backup may have been taken after a loss, so a lost file that it lacks comes from the latest that has it.
    """
    present, _ = library_copy.files_in(library)
    returning: Files = {}
    changed, troubles = 0, []
    others = [each for each in backups.listed(library.folder.parent) if each != backup]
    for each in (backup, *others):
        if not each.library_path.exists():
            continue
        try:
            copy = library_copy.load(each.library_path)
        except StorageError as error:
            troubles.append(str(error))
            continue
        wanted = library_copy.lost(library, copy, present | returning)
        if each == backup:
            wanted |= {name for name in copy if name not in present and not _outdated(library, name, copy, present)}
            changed = sum(name not in wanted and present.get(name, data) != data for name, data in copy.items())
        returning |= {name: copy[name] for name in wanted}
    return LibraryRepair(library, returning, set(returning), changed, tuple(troubles))


def _outdated(library: Library, name: str, copy: Files, present: Files) -> bool:
    """Whether it is a draft of an item that has been saved since. The editor would open it in the item's place."""
    if library_copy.is_draft(name):
        with suppress(InputError):
            draft = library.drafts.loads(text_files.decode(copy[name]))
            item = f"{library.shelves[draft.noun].folder.name}/{draft.of}.toml"
            return item in present and present[item] != copy.get(item)
    return False


def _in_the_way(path: Path, home: Path) -> list[Path]:
    """Whatever has a file's name, and any file that has the name of one of its folders."""
    folders = [each for each in path.parents if each.is_relative_to(home)]
    blocked = [each for each in folders if os.path.lexists(each) and not each.is_dir()]
    return [path, *blocked] if os.path.lexists(path) else blocked
