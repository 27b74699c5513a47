"""Writes questions as Moodle XML or GIFT, worded as the terminal words them."""

from collections.abc import Iterable
from pathlib import Path

from floorsim.course.questions import bank
from floorsim.files.errors import InputError
from floorsim.records.moodle import export_questions, gift_writer, moodle_xml
from floorsim.sim.journal.modes import Mode
from floorsim.storage.content.library import Library
from floorsim.storage.disk import saving
from floorsim.tasks.question.item import Item
from floorsim.tasks.question.response import Response
from floorsim_ui.plain_text import item_text

WRITERS = {"moodle": moodle_xml.dumps, "gift": gift_writer.dumps}
_EXAMPLES = 3  # of floorsim's questions for each note; there are hundreds


def write(
    kind: str, own: Library | None, path: Path, seed: int, draws: int, *, replace: bool = False
) -> tuple[int, list[str]]:
    """Write the instructor's `own` questions, or else floorsim's. Raises InputError.

    Returns how many were written, and notes on what the format could not hold.
    """
    notes = export_questions.ExportNotes()
    templates, damaged = own.questions.listing() if own else (bank.shipped(), {})
    for name in damaged:
        notes.add("Left out, because its file is damaged", name)
    questions = export_questions.draw_questions(templates.values(), seed, draws, _worded, notes)
    if not questions:
        raise InputError("", " ".join(["There is no question to write.", *notes.lines()]))
    saving.write(path, WRITERS[kind](questions, notes), replace=replace)
    return len(questions), notes.lines(None if own else _EXAMPLES)


def _worded(item: Item) -> Iterable[str]:
    return item_text.asked(Response(item, Mode.EXAM).view())
