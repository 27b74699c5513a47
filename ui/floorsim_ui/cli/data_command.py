"""`floorsim data`: backups, and the move to another machine."""

import argparse
from pathlib import Path

from floorsim.files.errors import InputError
from floorsim.records.transfer import export_import, restoring
from floorsim.storage.backup import backups, library_copy
from floorsim.storage.backup.backups import Backup
from floorsim.storage.content.library import Library
from floorsim.storage.database import FILE_NAME, Database
from floorsim.storage.disk.clock import WallClock
from floorsim.storage.disk.faults import DamagedError, StorageError
from floorsim.storage.disk.folder import data_folder
from floorsim_ui.cli import replacing, streams


def run(options: argparse.Namespace) -> int:
    folder, clock = data_folder(), WallClock()
    match options.action:
        case "export":
            replace = replacing.agreed([options.file], force=options.force)
            print(streams.one_line(export_import.export(folder, options.file, clock, replace=replace)))
        case "import":
            _import(folder, options.file, clock, from_instructor=options.from_instructor)
        case "backup":
            with Database(folder, clock) as database:
                print(f"The database is sound. Its backup is {backups.take(database.path, clock).path}")
            files, left_out = library_copy.files_in(Library(folder))
            print(f"Library files in the backup: {len(files):,}.")
            streams.complain(*(f"Left out of the backup: {why}." for why in left_out))
        case "restore" if options.library:
            if options.new or not (listed := backups.listed(folder)):
                raise InputError("--library", "needs a backup, and cannot go with --new")
            backup = _backup_numbered(listed, options.number)
            print(restoring.restore_library(folder, backup, clock, salvage=not options.exactly))
        case "restore":
            chosen = None if options.new else _backup_numbered(backups.listed(folder), options.number)
            print(restoring.restore(folder, chosen, clock, salvage=not options.exactly))
        case _:
            print(f"Saved work is in {folder}")
            print("\n".join(f"Backup {each.number}: {each}" for each in backups.listed(folder)) or "No backup yet.")
    return 0


def _import(folder: Path, path: Path, clock: WallClock, *, from_instructor: bool) -> None:
    if not from_instructor and streams.can_ask():
        question = export_import.question_before_import(folder, path, clock)
        from_instructor = streams.says_yes(question) if question else False
    imported = export_import.import_file(folder, path, clock, from_instructor=from_instructor)
    print(imported)
    if imported.left_out:
        print("If it is an instructor's own export, import it again with --from-instructor to bring the rest.")


def back_up_if_due() -> None:
    """Take a backup if one is due, for users who never open the window. Raises DamagedError."""
    folder = data_folder()
    try:
        if Library(folder).folder.exists() and not (folder / FILE_NAME).exists():  # a pack was imported first of all
            Database(folder, WallClock()).close()
        backups.take_if_due(folder / FILE_NAME, WallClock())
    except DamagedError:
        raise
    except StorageError as error:
        streams.complain(f"No backup was made. {error}")


def remedy(damage: DamagedError) -> str:
    """Tell the user how to recover from a damaged database."""
    rest = "bring over what can still be read, and keep the damaged file: floorsim data restore"
    if listed := backups.listed(damage.path.parent):
        return f"To go back to the backup of {listed[0]}, {rest}"
    return f"There is no backup. To begin anew, {rest} --new"


def _backup_numbered(listed: list[Backup], number: int | None) -> Backup:
    for each in listed:
        if number in (None, each.number):
            return each
    if not listed:
        raise InputError("", "There is no backup. To begin anew with what can still be read, add --new.")
    raise InputError(f"Backup {number}", f"there is none; choose from {', '.join(str(x.number) for x in listed)}")
