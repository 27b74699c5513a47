"""A worksheet to print, and its answer key in a second file."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from floorsim.files.errors import InputError
from floorsim.records.assignments.files import Assignment
from floorsim.storage.disk import saving
from floorsim_ui.printing import pdf
from floorsim_ui.printing.pdf import blanks, text
from floorsim_ui.screens.presentations import table as presentations


def key_beside(path: Path) -> Path:
    return path.with_name(f"{path.stem} - key.pdf")


def write(assignment: Assignment, path: Path, *, replace: bool = False) -> tuple[Path, list[str]]:
    """Write both files. Returns the key's path, and a note of each task that was left out. Raises InputError."""
    work = assignment.playlist
    printed, notes = [], []
    for part in range(len(work.exercises)):
        task = assignment.pose("", part)
        if found := presentations.of(task).printed(task):
            printed.append(found)
        else:
            notes.append(f"Task {part + 1} is left out: a shift's moving market cannot be put on paper.")
    if not printed:
        raise InputError("", notes[0])
    title, key = f"{work.title} (sheet {assignment.id[:4].upper()})", key_beside(path)
    top = text(work.title, 22, bold=True) + blanks((("Name", ""), ("Date", "")))
    sheet = pdf.pdf(title, [top, *_numbered(each.question for each in printed)])
    top = text(f"Answer key: {work.title}", 22, bold=True)
    answers = pdf.pdf(f"Answer key to {title}", [top, *_numbered(each.answer for each in printed)])
    if not replace and (there := saving.existing([path, key])):  # or a new sheet would stand beside an old key
        raise saving.AlreadyThereError(there[0])
    saving.write(key, answers, replace=replace)
    saving.write(path, sheet, replace=replace)
    return key, notes


def _numbered(parts: Iterable[str]) -> Iterator[str]:
    for number, part in enumerate(parts, 1):
        cells = f'<td width="5%">{text(f"{number}.", bold=True)}</td><td width="95%">{part}</td>'
        yield f'<table width="100%" style="margin-top:4px"><tr>{cells}</tr></table>'
