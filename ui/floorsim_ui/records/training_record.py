"""A trainee's training record, to print and sign."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby
from pathlib import Path

from floorsim import __version__
from floorsim.engine import rules
from floorsim.storage import saving
from floorsim.storage.gradebook import book, results
from floorsim.storage.gradebook.book import Record
from floorsim.storage.store import Store
from floorsim.training import lessons
from floorsim.training.course import rulebook
from floorsim_ui.records import printing
from floorsim_ui.records.printing import blanks, table, text

ACKNOWLEDGMENT = (
    "By signing, I state that I have gone through NYSE Amex's study materials for Floor Brokers, and that the "
    "policies and procedures which they describe are clear to me."
)
_SETTINGS = (
    '"In class" is work graded by the instructor\'s host as it was done. "Unsupervised" is work done with nobody '
    "watching: floorsim graded it from its steps, but cannot show who did it, or with what help. "
    "This is a record of practice. It is not the exchange's exam, and confers no qualification."
)
_RULES_METHOD = "Unaided first attempts only. Mastered: the last three were right, or four of the last five."
_ROWS = 24  # in one block, so that a long table can begin on a page that is partly used


def paths_in(store: Store, folder: Path) -> dict[Path, Record]:
    """Where the record of each trainee in the gradebook would be written."""
    taken: set[str] = set()
    paths = {}
    for record in book.records(store):
        name = file_name(record)
        if name.casefold() in taken:
            name += f" ({record.trainee.id})"
        taken.add(name.casefold())
        paths[folder / f"{name}.pdf"] = record
    return paths


def write_all(store: Store, paths: dict[Path, Record], *, replace: bool = False) -> Iterator[Path]:
    """Raises InputError."""
    for path, record in paths.items():
        write(store, record, path, replace=replace)
        yield path


def file_name(record: Record) -> str:
    return saving.file_name("Training record", record.trainee.name, record.trainee.crd)


def write(store: Store, record: Record, path: Path, *, replace: bool = False) -> None:
    saving.write(
        path, printing.pdf(f"Training record of {record.trainee.name}", _blocks(store, record)), replace=replace
    )


def _blocks(store: Store, record: Record) -> Iterator[str]:
    who, own = record.trainee, store.of(record.trainee.id)
    work, made = [task for task in record.graded if not task.voided], _day(store.database.clock.now())
    yield (
        text("Training record", 24, bold=True)
        + text(who.name, 16, bold=True)
        + text(", ".join(filter(None, (f"CRD {who.crd}" * bool(who.crd), who.firm))))
        + text(f"Made on {made} by floorsim {__version__}, rules version {rules.VERSION}.", 11, grey=True)
    )
    rows = []
    for setting in book.Setting:
        if some := [each for each in work if each.setting is setting]:
            counts = (len(some), sum(x.passed for x in some), sum(x.score for x in some) // len(some))
            rows.append([setting.capitalize(), *map(str, counts), _day(some[-1].finished), _day(some[0].finished)])
    course = lessons.course()
    done = sum(own.next_part(lesson) is None for lesson in course)
    yield (
        _heading("Work done")
        + (
            table(("Setting", "Tasks", "Passed", "Mean score", "First", "Last"), (30, 10, 10, 14, 18, 18), rows)
            * bool(rows)
        )
        + text("No graded work is recorded.") * (not rows)
        + text(f"Lessons completed: {done} of {len(course)}.", above=6) * who.local
        + text(_SETTINGS, 10, grey=True, above=4)
    )
    papers = [
        [
            *(x.title, _day(x.finished), x.setting.capitalize(), f"{x.done} of {x.tasks}", x.percent),
            "Second return" if x.repeat else f"{x.verdict.capitalize()} ({x.pass_mark}%){results.aid(x.hints)}",
        ]
        for x in record.papers
    ]
    titles = ("Title", "Finished", "Setting", "Done", "Score", "Result (pass mark)")
    yield from _long(_heading("Assignments and exams"), titles, (26, 14, 17, 12, 9, 22), papers)
    for paper in record.papers:
        if paper.note:
            yield text(f"{paper.title}: {paper.note}", 10, above=4)
    singles = [[x.title, _day(x.finished), x.verdict.capitalize() + results.aid(x.hints)] for x in record.single_tasks]
    yield from _long(_heading("Single tasks in class"), ("Title", "Finished", "Result"), (58, 17, 25), singles)
    yield (
        _heading("Acknowledgment")
        + text(ACKNOWLEDGMENT)
        + blanks((("Name", "" if who.unnamed else who.name), ("CRD number", who.crd), ("Firm", who.firm)))
        + blanks((("Signature", ""), ("Date", "")), above=28)
    )
    yield from _by_rule(record)


def _by_rule(record: Record) -> Iterator[str]:
    entries = rulebook.shipped().entries
    lead = _heading(f"Rules: {record.mastered} mastered of {len(record.rules)} tried") + text(
        _RULES_METHOD, 10, grey=True
    )
    for chapter, names in groupby(record.rules, lambda x: entries[x].chapter.title if x in entries else "Other rules"):
        tallies = [(book.rule_title(name), record.rules[name]) for name in names]
        rows = [[title, f"{x.right} of {x.tried}", str(x.unsupervised), x.level.capitalize()] for title, x in tallies]
        yield from _long(lead, (chapter, "Right", "Unsupervised", "Level"), (58, 12, 17, 13), rows)
        lead = ""


def _long(lead: str, titles: Sequence[str], widths: Sequence[int], rows: list[list[str]]) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS):
        yield lead * (not start) + table(titles, widths, rows[start : start + _ROWS])


def _heading(words: str) -> str:
    return text(words, 15, bold=True)


def _day(moment: datetime) -> str:
    local = moment.astimezone()
    return f"{local.day} {local:%b %Y}"
