"""Turns what was played in the sandbox into a drill, and plays it through before any trainee does."""

from msgspec import Struct, structs

from floorsim.course import solutions
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.rules import RIVAL
from floorsim.files.errors import (
    InputError,
    at_item,
    at_key,
)
from floorsim.market.prices import dollars
from floorsim.sim import drill_session
from floorsim.sim.crowd import crowd, playable
from floorsim.sim.debrief import Timeline
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.entries import Mode
from floorsim.sim.journal.history import History, Moment
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry


class Rehearsal(Struct, frozen=True):
    """The drill to save, and what she should know about it."""

    drill: Situation
    remarks: tuple[str, ...]


def staged(record: Situation) -> Situation:
    """The drill at its start. What she did for the crowd and the market becomes cues; minds stay minds."""
    line = History(record, playable.recorded(record, record.cues)).head.line()
    unprompted = {n for n, moment in enumerate(line) if _comes_by_itself(record, moment)}
    cues = (*record.cues, *playable.cues_of(record, unprompted))
    return playable.staged(structs.replace(record, cues=cues, steps=(), model=(), code=""))


def rehearse(record: Situation, *, own_line: bool = False) -> Rehearsal:
    """Raises InputError if it is no fair drill, or if her line cannot be its model."""
    if not record.tickets:
        task = registry.posed_by(record := structs.replace(record, code=""))
        if (score := solutions.solved(task).grade().score) != 100:
            raise InputError("", f"the engine's own answer scores {score}, so there is nothing here to ask")
        return Rehearsal(record, (f'With no ticket it is a puzzle: "{registry.title(task, "")}"',))
    situation = situation_file.checked(staged(record))
    solved = drill_session.model(situation)
    grade = solved.grade()
    remarks = [f"The solver's line scores {grade.score}." + _lost(solved)]
    if own_line:
        mine = _own(record, situation)
        situation = structs.replace(situation, model=Timeline(mine).situation(0).steps)
        remarks.insert(0, f"Your line is lawful and scores {mine.grade().score}." + _lost(mine))
    elif not grade.passed:
        raise InputError("", f"the solver finds no line that passes: its best scores {grade.score}.{_lost(solved)}")
    remarks += filter(None, [lent_value(record)])
    if _trades(solved.history.head) != _trades(
        drill_session.model(structs.replace(situation, reading=RIVAL)).history.head
    ):
        remarks.append("A rival reading gives other trades, so consider other sizes.")
    return Rehearsal(situation, tuple(remarks))


def lent_value(record: Situation) -> str:
    """Says so, if a crowd with no values and no words has been given a value to work from."""
    if not record.tickets or (members := staged(record).crowd) == record.crowd:
        return ""
    return f"Nobody in the crowd has a value or has spoken, so each is given {dollars(members[0].value or 0)}."


def _own(record: Situation, situation: Situation) -> DrillSession:
    """Her moves, against the crowd as a trainee will meet it."""
    moves = [(n, step.command) for n, step in enumerate(record.steps, 1) if isinstance(step.command, c.BrokerCommand)]
    if not moves:
        raise InputError(at_key("_line"), "work the ticket first, or leave the line to the solver")
    played = DrillSession(situation, Mode.PRACTICE)
    for number, command in (*moves, (0, c.Finish())):
        if played.finished:
            break
        before = len(played.history.head.line())
        played.send(command)
        for breach in (each for moment in played.history.head.line()[before:] for each in moment.breaches):
            place, when = (at_item("steps", number - 1), "this") if number else (at_key("_line"), "to stop here")
            raise InputError(place, f"a model line must be lawful, and {when} is a breach. {breach.ruling.finding}")
    if not (grade := played.grade()).passed:
        raise InputError(at_key("_line"), f"a model line must pass, and yours scores {grade.score}.{_lost(played)}")
    return played


def _comes_by_itself(record: Situation, moment: Moment) -> bool:
    if moment.entry is None or moment.entry.cue:
        return True
    before = moment.before
    turns = crowd.next_answer(record, before, before.floor.current), crowd.next_unprompted(record, before, moment.at)
    return any(turn and turn.command == moment.step for turn in turns)


def _lost(played: DrillSession) -> str:
    notes = (note for part in played.grade().parts if part.points < part.out_of for note in part.notes)
    return "".join(f" {note}" for note in dict.fromkeys(notes))


def _trades(head: Moment) -> list[e.Execution]:
    return [event for moment in head.line() for event in moment.events if isinstance(event, e.Execution)]
