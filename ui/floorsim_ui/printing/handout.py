"""A worksheet to print, and its answer key in a second file."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from msgspec import Struct

from floorsim.course import solutions
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.records.assignments.files import Assignment
from floorsim.sim import drill_session
from floorsim.sim.debrief import Timeline
from floorsim.sim.journal.entries import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.sim.wording import floor_words
from floorsim.storage.disk import saving
from floorsim.tasks.puzzle import keys
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.question.item import AnswerForm, Item, letter
from floorsim.tasks.question.response import Response
from floorsim.tasks.runners import Task
from floorsim_ui.plain_text import floor_text, item_text, puzzle_text
from floorsim_ui.printing import pdf
from floorsim_ui.printing.pdf import blanks, text

_DECISIONS = (c.Trade, c.Cross, c.Book, c.Decline, c.Refuse, c.Finish)
_FINISH = (
    "What do you say and do from here? Give each step with its size and price. If you call out again, say what you "
    "take the crowd's answer to be."
)


class _Printed(Struct, frozen=True):
    question: str
    answer: str


def key_beside(path: Path) -> Path:
    return path.with_name(f"{path.stem} - key.pdf")


def write(assignment: Assignment, path: Path, *, replace: bool = False) -> tuple[Path, list[str]]:
    """The key's path, and a note of each task that paper cannot hold. Raises InputError."""
    work, printed, notes = assignment.playlist, list[_Printed](), []
    for part in range(len(work.exercises)):
        if found := _printed(assignment.pose("", part)):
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


def _printed(task: Task) -> _Printed | None:
    if isinstance(task, Item):
        return _item(task)
    if isinstance(task, Puzzle):
        return _puzzle(task)
    return _drill(task) if isinstance(task, Situation) and not task.minutes else None


def _item(item: Item) -> _Printed:
    *shown, prompt = item_text.asked(Response(item, Mode.EXAM).view())
    options = (text(f"{letter(n)}.  {x.text}", left=14) for n, x in enumerate(item.options, 1))
    ask = (
        "Write their letters in order, from first to last." if item.form is AnswerForm.ORDER else item.form.instruction
    )
    question = _lines(shown) + text(prompt) + "".join(options) + text(ask, 11, grey=True)
    first, *wrong = item_text.key(item)
    answer = text(first, bold=True) + text(item.explanation, 12) + _lines(wrong, 11)
    return _Printed(question + _room([cell.label or "Answer" for cell in item.cells] or ["Answer"]), answer)


def _puzzle(puzzle: Puzzle) -> _Printed:
    view, solved = Worksheet(puzzle, Mode.EXAM).view(), solutions.solved(puzzle)
    assert isinstance(solved, Worksheet)
    result, key = solved.view().result, keys.key(puzzle, keys.play(puzzle))
    assert result is not None
    *shown, prompt = puzzle_text.posed(view)
    listed = [f"{x.label.rstrip('?')}: {' / '.join(x.choices)}" for x in view.blanks if x.choices]
    labels = [x.label + ", if any" * bool(x.after) for x in view.blanks]
    question = text(view.question, bold=True) + _lines(shown) + text(prompt) + _lines(listed, 11) + _room(labels)

    def said(answers: dict[str, str]) -> str:
        given = (x for x in view.blanks if x.applies(answers))
        marked = (
            f"{x.label.rstrip('?')}: {answers[x.key] or 'none'}{' (disputed; no points)' * (x.key in key.disputed)}"
            for x in given
        )
        return "\n".join(marked)

    others = (text(f"Also right:\n{said(answers)}", 12) for answers in key.right[1:])
    sums = (line for x in result.slides if x.ruling for line in (x.ruling.finding, *floor_words.arithmetic(x.ruling)))
    return _Printed(question, text(said(key.right[0]), bold=True) + "".join(others) + _lines(sums, 11))


def _drill(situation: Situation) -> _Printed:
    """The crowd cannot answer on paper, so the sheet tells what was said up to the first decision."""
    played = drill_session.model(situation)
    timeline, moments = Timeline(played), played.history.moments
    first = next((x.number for x in timeline.rows if isinstance(moments[x.number].step, _DECISIONS)), len(moments))
    told = {x.number: f"{x.speaker}: {x.text}" if x.speaker else x.text for x in timeline.rows}
    so_far = [f"  {line}" for number, line in told.items() if number < first]
    shown = (*filter(None, [situation.brief]), *floor_text.floor(timeline.floor(0, hidden=False)))
    question = _lines((*shown, *["So far:"] * bool(so_far), *so_far)) + text(_FINISH) + blanks([("", "")], 6) * 4
    answer = text("One best line. Any other lawful way to the same result is as good.", bold=True)
    last: list[str] = []  # the trades of one allocation share its arithmetic
    for row in (row for row in timeline.rows if row.number >= first):
        sums = [f"  {line}" for line in floor_words.arithmetic(row.upheld)] if row.upheld else []
        answer += text(told[row.number], 12) + _lines([*sums * (sums != last), f"  {row.remark}".rstrip()], 11)
        last = sums
    return _Printed(question, answer)


def _lines(lines: Iterable[str], size: int = 12) -> str:
    return "".join(text(line.strip(), size, left=14 * line.startswith(" ")) for line in lines if line)


def _room(labels: list[str]) -> str:
    return "".join(blanks([(each, "") for each in labels[n : n + 3]], 8, across=3) for n in range(0, len(labels), 3))
