"""Reads the assignments that were worked on a trainee's laptop as results, to be checked like any result file."""

import json
from collections.abc import Iterator

import msgspec

from floorsim.records.assignments import files, returns
from floorsim.records.assignments.files import Result
from floorsim.records.transfer.untrusted_database import Row, UntrustedDatabase
from floorsim.sim.journal.entries import Actor, Entry
from floorsim.sim.journal.modes import Mode
from floorsim.storage.disk import faults
from floorsim.storage.disk.faults import DamagedError


def results_in(source: UntrustedDatabase) -> list[Result]:
    """The result that each submission would give if it were saved now. One with nothing finished gives none."""
    submissions = source.rows("takings", "NOT returned ORDER BY started, id")
    try:
        fields = [_result_fields(source, each, submissions) for each in submissions]
        return [msgspec.json.decode(json.dumps(each), type=Result) for each in fields if each["work"]]
    except msgspec.DecodeError as error:
        raise DamagedError(source.path, "an assignment's work cannot be read") from error


def remove(source: UntrustedDatabase) -> None:
    """Deletes the submissions from the copy. A retry of one of their tasks becomes a retry of the returned task."""
    copy = source.connection
    with faults.explained("read", source.path):
        for submission in source.rows("takings"):
            ids = {"worked": submission["id"], "returned": returns.returned_id(submission["id"])}
            copy.execute("UPDATE attempts SET retry_of = replace(retry_of, :worked || '-', :returned || '-')", ids)
            copy.execute("DELETE FROM attempts WHERE id BETWEEN :worked || '-' AND :worked || '-~'", ids)
            copy.execute("DELETE FROM sittings WHERE id = :worked", ids)
        copy.execute("DELETE FROM takings")


def _result_fields(source: UntrustedDatabase, submission: Row, submissions: list[Row]) -> Row:
    work = list(_finished_tasks(source, submission["id"]))
    finished = max((task["finished"] for task in work), default="")
    earlier_names = json.loads(submission["earlier_goes"]) + [
        other["name"]
        for other in submissions
        if other is not submission and other["assignment"] == submission["assignment"] and other["started"] < finished
    ]
    titles = [row["title"] for row in source.rows("assignments", "id = ?", submission["assignment"])]
    return {key: submission[key] for key in ("assignment", "name", "crd", "firm")} | {
        "taking": submission["id"],
        "title": "".join(titles),
        "version": "",
        "work": work,
        "earlier_goes": list(dict.fromkeys(earlier_names))[: files.MOST_EARLIER_NAMES],
    }


def _finished_tasks(source: UntrustedDatabase, submission_id: str) -> Iterator[Row]:
    """All of an exam once it is handed in. Of other work, each graded task that was not left untouched."""
    sittings = source.rows("sittings", "id = ?", submission_id)
    handed_in = any(json.loads(sitting["state"]).get("handed_in") for sitting in sittings)
    for attempt in source.rows("attempts", "id BETWEEN ?1 || '-' AND ?1 || '-~' ORDER BY part", submission_id):
        journal = [row["entry"] for row in source.rows("journal", "attempt = ? ORDER BY number", attempt["id"])]
        if attempt["mode"] == Mode.EXAM:
            finished = handed_in
        else:
            finished = attempt["score"] is not None and not _is_untouched(journal)
        if finished:
            yield {
                "part": attempt["part"],
                "task": {"kind": attempt["kind"], "content": attempt["content"]},
                "started": attempt["started"],
                "finished": attempt["touched"],
                "journal": [json.loads(entry) for entry in journal],
                "origin": {"edition": attempt["edition"], "rules": attempt["rules_at_start"]},
            }


def _is_untouched(journal: list[str]) -> bool:
    return all(msgspec.json.decode(entry, type=Entry).actor is not Actor.TRAINEE for entry in journal)
