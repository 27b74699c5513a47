"""The commands that say who is who: `people` and `import roster`."""

from argparse import Namespace

from msgspec import structs

from floorsim.files.errors import InputError
from floorsim.records.identity import doubts, enrolment, merges, moves
from floorsim.records.identity.person import describe
from floorsim.records.rosters.roster import Roster
from floorsim.storage.trainees import Trainee
from floorsim.study.store import Store
from floorsim_ui.cli import streams
from floorsim_ui.cli.common_options import print_result

_HOW_TO_SETTLE = 'Settle each with "floorsim people merge A B --reason TEXT" or "floorsim people apart A B".'


def run(store: Store, options: Namespace) -> int:
    reports = {None: _list, "list": _list, "doubts": _doubts, "work": _work}
    if options.action in reports:
        reports[options.action](store, options)
    else:
        done = _change(store, options)
        print_result(options, {"done": done}, done)
    return 0


def import_roster(store: Store, options: Namespace, roster: Roster) -> int:
    enrolled = enrolment.enrol(store, roster.trainees, roster.addresses)
    print_result(options, structs.asdict(enrolled) | {"notes": roster.notes}, *roster.notes, str(enrolled))
    return 0


def _list(store: Store, options: Namespace) -> None:
    everyone, merged = store.trainees.all(), merges.in_force(store.database)
    lines = [f"{trainee.id:>5}  {_line(trainee)}" for trainee in everyone]
    lines += [f"{each.number:>5}  {describe(each.person)}, merged into {each.into.id}" for each in merged]
    if waiting := doubts.waiting(store.database):
        lines.append(f'Doubts waiting: {len(waiting):,}. Run "floorsim people doubts".')
    print_result(options, {"trainees": everyone, "merges": merged}, *lines)


def _line(trainee: Trainee) -> str:
    facts = [describe(trainee)]
    if trainee.cohort:
        facts.append(f"cohort {trainee.cohort}")
    if trainee.local:
        facts.append("works on this machine")
    return ", ".join(facts)


def _doubts(store: Store, options: Namespace) -> None:
    waiting = doubts.waiting(store.database)
    lines = [f"{doubt.trainee.id} {doubt.other.id}  {doubt}" for doubt in waiting]
    print_result(options, {"doubts": waiting}, *lines, _HOW_TO_SETTLE if waiting else "No doubt is waiting.")


def _work(store: Store, options: Namespace) -> None:
    trainee = store.trainees.named(options.trainee)
    work = moves.work_of(store.database, trainee.id)
    lines = [f"{each.id}  {each}" for each in work] or [f"{trainee.name} has no work."]
    print_result(options, {"work": work}, *lines)


def _change(store: Store, options: Namespace) -> str:
    database = store.database
    if options.action == "apart":
        return doubts.keep_apart(database, options.trainee, options.other, options.reason)
    if options.action == "merge":
        _confirm(options, merges.preview(database, options.trainee, options.into))
        return merges.merge(database, options.trainee, options.into, options.reason)
    if options.action == "undo":
        _confirm(options, merges.get(database, options.trainee).question_to_undo())
        return merges.undo(database, options.trainee, options.reason)
    _confirm(options, moves.preview(database, options.work, options.to))
    return moves.move(database, options.work, options.to, options.reason)


def _confirm(options: Namespace, question: str) -> None:
    """Raise InputError unless --yes was given, or the instructor says yes at a terminal."""
    if options.yes:
        return
    if not streams.can_ask():
        raise InputError("", f"{question} Nothing was changed; add --yes to do it.")
    if not streams.says_yes(question):
        raise InputError("", "Nothing was changed.")
