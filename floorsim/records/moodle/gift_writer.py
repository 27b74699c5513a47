"""Writes GIFT."""

import re
from collections.abc import Iterator
from itertools import groupby

from floorsim.records.moodle import outgoing
from floorsim.records.moodle.outgoing import Notes, Posed
from floorsim.storage.disk.saving import printable
from floorsim.tasks.question.item import AnswerForm, Item, NumberBlank


def dumps(questions: list[Posed], notes: Notes) -> bytes:
    blocks = []
    for category, some in groupby(questions, lambda each: each.category):
        blocks += [f"$CATEGORY: $course$/{category}", *(block for each in some for block in _blocks(each, notes))]
    return printable("\n\n".join(blocks) + "\n").encode()


def _blocks(posed: Posed, notes: Notes) -> Iterator[str]:
    item = posed.item
    if item.form is AnswerForm.TABLE:
        notes.add("A table becomes one question for each row", posed.id)
        for n, cell in enumerate(item.cells, 1):
            ask = f"Give the number for this one alone, and 0 for none: {cell.label}"
            yield _block(f"{posed.name}, row {n}", [*posed.lines, ask], "#", _numbers(cell), item)
    elif item.form is AnswerForm.NUMBER:
        unit = [f"Answer with a number ({cell.label})." for cell in item.cells if cell.label]
        yield _block(posed.name, [*posed.lines, *unit], "#", _numbers(item.cells[0]), item)
    elif item.form is AnswerForm.ORDER:  # the first arrow divides a pair, and has no escape
        pairs = [f"={_text(x.text.replace('->', '→'))} -> {outgoing.place(x.rank)}" for x in item.options]
        yield _block(posed.name, list(posed.lines), "", pairs, item)
    else:
        answers = []
        for option in item.options:
            mark = (
                f"~%{outgoing.weight(item, right=option.right)}%"
                if item.form is AnswerForm.SEVERAL
                else "~="[option.right]
            )
            answers.append(mark + _text(option.text) + f"#{_text(option.why)}" * bool(option.why and not option.right))
        yield _block(posed.name, list(posed.lines), "", answers, item)


def _numbers(cell: NumberBlank) -> list[str]:
    traps = (f"=%0%{outgoing.plain(trap.answer)}:0#{_text(trap.why)}" for trap in cell.traps)
    return [f"=%100%{outgoing.plain(cell.answer)}:0", *traps]


def _block(name: str, lines: list[str], opening: str, answers: list[str], item: Item) -> str:
    tag = [f"// [tag:{item.rule}]"] * bool(re.fullmatch(r"[\w.-]+", item.rule))
    question = f"::{_escaped(name)}::[plain]{_escaped(chr(10).join(lines))} {{{opening}"
    return "\n".join([*tag, question, *(f"\t{x}" for x in (*answers, f"####{_text(item.explanation)}")), "}"])


def _text(text: str) -> str:
    """One that began with a bracket or a percent sign would be read as a format or a weight."""
    return "[plain]" * text.lstrip().startswith(("[", "%")) + _escaped(text)


def _escaped(text: str) -> str:
    return re.sub(r"\r\n?|\n", r"\\n", re.sub(r"[\\~=#{}:]", r"\\\g<0>", text.strip()))
