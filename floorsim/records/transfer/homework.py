"""Reads the assignments that were worked on a trainee's laptop as results, to be checked like any result file."""

import json
from datetime import datetime
from typing import NamedTuple

import msgspec

from floorsim.records.assignments import returns, start_log
from floorsim.records.assignments.files import Result
from floorsim.records.assignments.start_log import LoggedStart
from floorsim.records.identity.person import tidy
from floorsim.records.transfer.untrusted_database import Row, UntrustedDatabase
from floorsim.storage.disk import faults
from floorsim.storage.disk.faults import DamagedError


class Homework(NamedTuple):
    results: list[Result]  # of the submissions that are complete
    unfinished: list[str]  # the others, each in words


def read(source: UntrustedDatabase) -> Homework:
    """Only a complete submission gives a result. The trainee has not handed in the rest, and may yet finish them."""
    submissions = source.rows("takings", "NOT returned ORDER BY started, id")
    titles = {row["id"]: row["title"] for row in source.all_rows("assignments")}
    found = Homework([], [])
    for submission in submissions:
        title = titles.get(submission["assignment"], "")
        tasks = source.rows("attempts", "id GLOB ? || '-*' ORDER BY part", submission["id"])
        if _is_complete(source, submission["id"], tasks):
            fields = submission | {"taking": submission["id"], "title": title, "version": ""}
            fields["work"] = [_task_fields(source, task) for task in tasks]
            starts = [_start(each) for each in submissions if each["assignment"] == submission["assignment"]]
            finished = max(datetime.fromisoformat(task["touched"]) for task in tasks)
            known = json.loads(submission["earlier_goes"])
            fields["earlier_goes"] = start_log.earlier_names(submission["id"], known, starts, finished)
            try:
                found.results.append(msgspec.json.decode(json.dumps(fields), type=Result))
            except msgspec.DecodeError as error:
                raise DamagedError(source.path, "an assignment's work cannot be read") from error
        else:
            found.unfinished.append(f'"{tidy(title)}", which {tidy(submission["name"])} has not finished')
    return found


def remove(source: UntrustedDatabase) -> None:
    """Deletes the submissions from the copy. A retry of one of their tasks becomes a retry of the returned task."""
    copy = source.connection
    with faults.explained("read", source.path):
        for submission in source.rows("takings"):
            ids = {"worked": submission["id"], "returned": returns.returned_id(submission["id"])}
            copy.execute("UPDATE attempts SET retry_of = replace(retry_of, :worked || '-', :returned || '-')", ids)
            copy.execute("DELETE FROM attempts WHERE id GLOB :worked || '-*'", ids)
            copy.execute("DELETE FROM sittings WHERE id = :worked", ids)
        copy.execute("DELETE FROM takings")


def _is_complete(source: UntrustedDatabase, submission_id: str, tasks: list[Row]) -> bool:
    """Whether the submission was handed in, or has every task graded."""
    sittings = source.rows("sittings", "id = ?", submission_id)
    if not (sittings and tasks):
        return False
    handed_in = json.loads(sittings[0]["state"]).get("handed_in")
    return bool(handed_in) or all(task["score"] is not None for task in tasks)


def _start(submission: Row) -> LoggedStart:
    started = datetime.fromisoformat(submission["started"])
    return LoggedStart(submission["id"], submission["assignment"], submission["name"], started)


def _task_fields(source: UntrustedDatabase, attempt: Row) -> Row:
    journal = source.rows("journal", "attempt = ? ORDER BY number", attempt["id"])
    return {
        "part": attempt["part"],
        "task": {"kind": attempt["kind"], "content": attempt["content"]},
        "started": attempt["started"],
        "finished": attempt["touched"],
        "journal": [json.loads(row["entry"]) for row in journal],
        "origin": {"edition": attempt["edition"], "rules": attempt["rules_at_start"]},
    }
