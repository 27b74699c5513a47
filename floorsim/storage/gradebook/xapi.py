"""Results as xAPI 1.0.3 statements: a JSON array, as an LRS's statements resource takes it. Nothing is sent."""

import json
import re
import uuid
from datetime import datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

from floorsim.storage import saving
from floorsim.storage.gradebook import book
from floorsim.storage.gradebook.book import Graded, Paper
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee
from floorsim.training import tasks
from floorsim.training.documents import InputError

HOME = "https://floorsim.invalid"  # a name reserved to lead nowhere, for a firm that gives none of its own
LEFT_OUT = "Statements hold results alone: journals, breaches and the tally by rule stay in floorsim."
_ADL = "http://adlnet.gov/expapi"
_STATEMENTS = uuid.UUID("5d0c1f0e-8f6b-4f0a-9a57-3f1f6c2b7e41")

Statement = dict[str, Any]


def write(store: Store, path: Path, home: str = HOME, *, replace: bool = False) -> int:
    """Says how many statements; raises InputError."""
    found = statements(store, home)
    saving.write(path, json.dumps(found, indent=1, ensure_ascii=False).encode() + b"\n", replace=replace)
    return len(found)


def statements(store: Store, home: str = HOME) -> list[Statement]:
    """One for each finished task, assignment and exam. Its id never changes, so an LRS counts none twice."""
    if not re.fullmatch(r"https?://[\w.-]+(:\d+)?(/[\w.~/-]*)?", home := home.strip().rstrip("/")):
        raise InputError("", f'"{home[:80]}" is not a web address such as https://training.example.com')
    found = []
    for record in book.records(store):
        actor = {"objectType": "Agent", "name": record.trainee.name}
        account = {"account": {"homePage": home, "name": _account(store, record.trainee)}}
        for each in book.graded(store.of(record.trainee.id)):
            paper = next((x for x in record.papers if x.assignment and each.id.startswith(x.id)), None)
            found.append(_of_task(each, paper, home) | {"actor": actor | account})
        whole = (paper for paper in record.papers if not paper.repeat)
        found += [_of_paper(paper, home) | {"actor": actor | account} for paper in whole]
    return sorted(found, key=lambda statement: statement["timestamp"])


def _account(store: Store, trainee: Trainee) -> str:
    """With no CRD number, one that no other copy of floorsim gives."""
    if trainee.crd:
        return trainee.crd
    if not store.setting("installation", ""):
        store.choose("installation", uuid.uuid4().hex[:12])
    return f"floorsim-{store.setting('installation', '')}-{trainee.id}"


def _of_task(task: Graded, paper: Paper | None, home: str) -> Statement:
    kind = "simulation" if task.kind == tasks.FLOOR else "question"
    path = f"questions/{quote(task.question, safe='')}" if task.question else f"tasks/{quote(task.title, safe='')}"
    made = _statement(task.id, task, _activity(f"{home}/floorsim/{path}", task.question or task.title, kind), home)
    made["context"]["extensions"][f"{home}/floorsim/mode"] = task.mode.value
    if paper:
        made["context"]["registration"] = str(uuid.uuid5(_STATEMENTS, paper.id))
        made["context"]["contextActivities"] = {"parent": [_paper_activity(paper, home)]}
    return made


def _of_paper(paper: Paper, home: str) -> Statement:
    """A result that gains tasks or grades makes a new statement, because one that was sent cannot be changed."""
    key = f"{paper.id} with {paper.done}"
    if paper.ungraded:
        key += f", {paper.ungraded} not graded"
    made = _statement(key, paper, _paper_activity(paper, home), home)
    made["result"]["completion"] = paper.done == paper.tasks
    made["context"]["registration"] = str(uuid.uuid5(_STATEMENTS, paper.id))
    return made


def _paper_activity(paper: Paper, home: str) -> Statement:
    path = f"assignments/{paper.assignment}" if paper.assignment else f"exams/{quote(paper.title, safe='')}"
    return _activity(f"{home}/floorsim/{path}", paper.title, "assessment")


def _activity(iri: str, name: str, kind: str) -> Statement:
    definition = {"name": {"en-US": name}, "type": f"{_ADL}/activities/{kind}"}
    return {"objectType": "Activity", "id": iri, "definition": definition}


def _statement(key: str, result: Graded | Paper, activity: Statement, home: str) -> Statement:
    """One that is undecided claims neither success nor failure."""
    verb, outcome = "attempted", dict[str, Any]()
    if result.score is not None:
        outcome["score"] = {"scaled": result.score / 100, "raw": result.score, "min": 0, "max": 100}
    if not (isinstance(result, Paper) and result.undecided):
        verb = "passed" if result.passed else "failed"
        outcome["success"] = result.passed
    extensions: dict[str, object] = {f"{home}/floorsim/supervised": result.setting is book.Setting.CLASS}
    if result.note:
        extensions[f"{home}/floorsim/unverified"] = result.note
    return {
        "id": str(uuid.uuid5(_STATEMENTS, key)),
        "verb": {"id": f"{_ADL}/verbs/{verb}", "display": {"en-US": verb}},
        "object": activity,
        "result": outcome | {"completion": True},
        "context": {"platform": "floorsim", "extensions": extensions},
        "timestamp": _timestamp(result.finished),
    }


def _timestamp(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
