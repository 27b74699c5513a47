"""The instructor's commands: `roster`, `regrade`, `assignment`, `worksheet`, `import` and `export`."""

import math
import secrets
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from msgspec import structs

from floorsim.course import playlist
from floorsim.course.exams.exam_plan import OTHER_SOURCES, ExamPlan
from floorsim.course.playlist import Playlist
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.generators import topics
from floorsim.records.assignments import catalogue, collecting, files
from floorsim.records.assignments.collecting import Receipt, ReturnOutcome
from floorsim.records.exports import export, xapi
from floorsim.records.gradebook import regrading
from floorsim.records.identity import doubts
from floorsim.records.identity.person import Person
from floorsim.records.moodle import gift_reader
from floorsim.records.rosters import roster
from floorsim.storage.content.library import Library, key_for
from floorsim.study.store import Store
from floorsim_ui.cli import replacing
from floorsim_ui.cli.common_options import print_result
from floorsim_ui.cli.instructor import gradebook_command, people_commands
from floorsim_ui.cli.streams import one_line
from floorsim_ui.plain_text import question_files


def run(options: Namespace) -> int:
    if options.command == "roster":
        return _roster(options)
    commands = {
        "people": people_commands.run,
        "records": gradebook_command.run,
        "regrade": _regrade,
        "assignment": _set_work,
        "worksheet": _set_work,
        "import": _import,
        "export": _export,
    }
    with closing(Store()) as store:
        return commands[options.command](store, options)


def _roster(options: Namespace) -> int:
    with in_file(options.path):
        found = roster.read(options.path)
    cohort = "Cohort" if any(each.cohort for each in found.trainees) else ""
    rows = [("Name", "CRD", "Firm", cohort), *((x.name, x.crd, x.firm, x.cohort) for x in found.trainees)]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    listed = [_as_json(each) for each in found.trainees]
    print_result(
        options, {"trainees": listed, "notes": found.notes}, *lines, *found.notes, f"Trainees: {len(listed):,}."
    )
    return 0


def _as_json(person: Person) -> dict[str, str]:
    fields = structs.asdict(person)
    if not person.cohort:
        del fields["cohort"]
    return fields


def _regrade(store: Store, options: Namespace) -> int:
    replayed = list(regrading.replay_all(store.database))
    changed, unreadable = [x for x in replayed if x.changed], [x for x in replayed if x.error]
    summary = regrading.summary(len(replayed), len(changed), len(unreadable))
    result = {"attempts": len(replayed), "changed": changed, "unreadable": unreadable}
    print_result(options, result, *map(str, changed + unreadable), summary)
    return 1 if changed or unreadable else 0


def _set_work(store: Store, options: Namespace) -> int:
    seed = secrets.randbits(48) if options.seed is None else options.seed
    given = {name: getattr(options, name, None) for name in ("title", "mode", "realism", "minutes", "pass_mark")}
    work = structs.replace(_playlist(options, seed), **{k: v for k, v in given.items() if v is not None})
    own = options.command == "assignment" and not options.same_numbers
    made = structs.replace(catalogue.new_assignment(work, store.database.clock.now(), own_numbers=own), seed=seed)
    if given["minutes"] and not made.playlist.minutes:
        raise InputError("--minutes", "needs --mode exam, the only mode with a clock")
    if made.playlist.note:
        print(one_line(made.playlist.note))
    if options.command == "worksheet":
        from floorsim_ui.screens.assignments import handout  # it needs Qt

        replace = replacing.agreed([options.path, handout.key_beside(options.path)], force=options.force)
        key, notes = handout.write(made, options.path, replace=replace)
        print(*map(one_line, (*notes, options.path, key)), sep="\n")
    else:
        catalogue.hand_out(store, made, options.path, replace=replacing.agreed([options.path], force=options.force))
        print(one_line(options.path))
    return 0


def _playlist(options: Namespace, seed: int) -> Playlist:
    if options.include and not options.exam:
        raise InputError("--include", "needs --exam, whose documents it chooses")
    if options.topic:
        return catalogue.playlist_on_topics(
            [topics.named(x) for x in options.topic], options.count, options.level or 0, seed
        )
    if options.exam:
        others = tuple(each for each in OTHER_SOURCES if {each, "all"} & set(options.include or ()))
        return playlist.exam(ExamPlan(options.exam, math.ceil(1.5 * options.exam), other_sources=others), seed)
    if Path(options.playlist).is_file():
        with in_file(Path(options.playlist)):
            return playlist.load(Path(options.playlist))
    own = {each.title.casefold(): each for each in Library().playlists.listing().items.values()}
    if found := own.get(options.playlist.casefold()):
        return found
    raise InputError(options.playlist, f"is no file and none of your playlists{suggest(options.playlist, own)}")


def _import(store: Store, options: Namespace) -> int:
    if options.what == "results":
        receipts = list(collecting.collect_all(store, collecting.files_in(options.path)))
        print_result(options, {"files": receipts}, *map(_receipt_line, receipts), collecting.summary(receipts))
        return int(any(each.outcome is ReturnOutcome.REFUSED for each in receipts))
    if options.what == "roster":
        with in_file(options.path):
            found = roster.read(options.path)
        return people_commands.import_roster(store, options, found)
    if options.what == "assignment":
        with in_file(options.path):
            assignment = files.load_assignment(options.path)
        title = catalogue.adopt(store, assignment)
        print_result(options, {"title": title}, f'Results of "{title}" can now be imported here.')
    else:
        with in_file(options.path):
            read = gift_reader.load(options.path)
        result = {"questions": [key_for(each.id) for each in read.questions], "notes": read.notes}
        print_result(options, result, *read.notes, gift_reader.add_to_library(read, Library(), options.path.stem))
    return 0


def _receipt_line(receipt: Receipt) -> str:
    whose = ""
    if receipt.score is not None:
        whose = f"{receipt.trainee}, {receipt.score}%. "
    elif receipt.ungraded:
        whose = f"{receipt.trainee}, no score. "
    return f"{receipt.file}: {receipt.verdict}. {whose}{receipt.detail}"


def _export(store: Store, options: Namespace) -> int:
    notes = doubts.export_warnings(store.database)
    replace = replacing.agreed([options.path], force=options.force)
    if options.what == "gradebook":
        noun, count = "Trainees", export.write(store, options.path, replace=replace)
    elif options.what == "records":
        from floorsim_ui.printing import training_record  # it needs Qt

        paths = training_record.paths_in(store, options.path)
        replace = replacing.agreed(paths, force=options.force)
        noun, count = "Records", len(list(training_record.write_all(store, paths, replace=replace)))
    elif options.what == "xapi":
        count = xapi.write(store, options.path, options.home or xapi.HOME, replace=replace)
        noun, notes = "Statements", [xapi.LEFT_OUT, *notes]
    else:
        own = Library() if options.own else None
        noun = "Questions"
        count, notes = question_files.write(
            options.what, own, options.path, options.seed, options.draws, replace=replace
        )
    print_result(options, {"count": count, "notes": notes}, *notes, f"{noun} written to {options.path}: {count:,}.")
    return 0
