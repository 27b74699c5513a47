"""The gradebook as a spreadsheet."""

from datetime import datetime
from pathlib import Path

from floorsim.storage import saving
from floorsim.storage.gradebook import book, sheets
from floorsim.storage.gradebook.book import Graded, Record, SetWork
from floorsim.storage.gradebook.results import Unfinished
from floorsim.storage.gradebook.sheets import Value
from floorsim.storage.store import Store
from floorsim.training.documents import InputError

Table = list[list[Value]]
_WHO: list[Value] = ["Name", "CRD", "Firm"]
_NOTE = "Not verified"


def write(store: Store, path: Path, *, replace: bool = False) -> int:
    """By the path's ending. A CSV file is the workbook's first sheet. Says how many trainees; raises InputError."""
    ending, records = path.suffix.casefold(), book.records(store)
    if ending not in (".csv", ".xlsx"):
        raise InputError(str(path), "must end in .xlsx or .csv")
    grid = _grid(store, records)
    if ending == ".csv":
        saving.write(path, sheets.as_csv(grid), replace=replace)
    else:
        details = {"Rules": _rules(records), "Assignments": _papers(records), "Attempts": _attempts(records)}
        saving.write(path, sheets.as_xlsx({"Gradebook": grid} | details), replace=replace)
    return len(records)


def _grid(store: Store, records: list[Record]) -> Table:
    rules, works = book.rules_in(records), book.set_work(store, records)
    named = [f"{each.title}, set {each.when.astimezone():%Y-%m-%d} ({each.setting})" for each in works]
    titles = [f"{name}, {part}" for name in named for part in ("%", "result")]
    totals = ["Tasks", "Passed", "Unsupervised", "Mean score", "Rules mastered"]
    rights, aids = (f"{book.rule_title(rule)}, % right" for rule in rules), (f"{name}, hints" for name in named)
    table: Table = [[*_WHO, *totals, *titles, *rights, *aids, _NOTE]]
    for each in records:
        table.append(
            [
                *_who(each),
                *(each.attempts, each.passed, each.unsupervised, each.mean, each.mastered),
                *(value for work in works for value in _outcome(each, work)),
                *(each.rules[rule].percent if rule in each.rules else None for rule in rules),
                *(paper.hints if (paper := each.paper(work)) else None for work in works),
                " ".join(f"{paper.title}: {paper.note}" for paper in each.papers if paper.note),
            ]
        )
    return table


def _rules(records: list[Record]) -> Table:
    return [[*_WHO, "Rule", "Rule id", "Right", "Tried", "Unsupervised", "Level"]] + [
        [*_who(each), book.rule_title(rule), rule, x.right, x.tried, x.unsupervised, x.level.value]
        for each in records
        for rule, x in each.rules.items()
    ]


def _papers(records: list[Record]) -> Table:
    titles = ["Title", "Finished", "Setting", "Tasks done", "Tasks", "Score", "Pass mark", "Result", "Hints", _NOTE]
    return [[*_WHO, *titles]] + [
        [
            *(*_who(each), x.title, _local(x.finished), x.setting.value, x.done, x.tasks, x.score, x.pass_mark),
            *(x.verdict, x.hints, x.note),
        ]
        for each in records
        for x in each.papers
    ]


def _attempts(records: list[Record]) -> Table:
    return [[*_WHO, "Task", "Finished", "Setting", "Mode", "Score", "Result", "Attempt id", "Hints", _NOTE]] + [
        [
            *_who(each),
            x.title,
            _local(x.finished),
            x.setting.value,
            x.mode.value,
            x.score if isinstance(x, Graded) else None,
            x.verdict,
            x.id,
            x.hints,
            x.note,
        ]
        for each in records
        for x in each.tasks[::-1]
        if not isinstance(x, Unfinished)
    ]


def _who(record: Record) -> list[Value]:
    return [record.trainee.name, record.trainee.crd, record.trainee.firm]


def _outcome(record: Record, work: SetWork) -> list[Value]:
    paper = record.paper(work)
    return [paper.score if paper and paper.counts else None, work.standing(paper)]


def _local(moment: datetime) -> datetime:
    """A spreadsheet has no time zones."""
    return moment.astimezone().replace(tzinfo=None, microsecond=0)
