"""Turns what was played in the sandbox into a drill, and plays it through before any trainee does."""

from msgspec import Struct, structs

from floorsim.course import solutions
from floorsim.engine import commands as c
from floorsim.engine.rules import RIVAL
from floorsim.files.errors import InputError, at_item, at_key
from floorsim.market.prices import dollars
from floorsim.sim import drill_session
from floorsim.sim.crowd import crowd, playable
from floorsim.sim.debrief import Timeline
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.history import History, Moment
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry

LINE, MINE = "_line", "mine"  # the key in a sandbox's draft that says whose the model line is, and one of its values


class Rehearsal(Struct, frozen=True):
    """The drill to save, and remarks on it for the instructor."""

    drill: Situation
    remarks: tuple[str, ...]


def drill_of(record: Situation) -> Situation:
    """Turn a sandbox's record into the drill at its start.

    The steps that the instructor took for the crowd and the market become cues. A member with a value needs none.
    """
    line = History(record, playable.recorded(record.steps, record.cues)).head.line()
    unprompted = {n for n, moment in enumerate(line) if _needs_no_cue(record, moment)}
    cues = (*record.cues, *playable.cues_of(record, unprompted))
    return playable.as_drill(structs.replace(record, cues=cues, steps=(), model=(), code=""))


def rehearse(record: Situation, *, own_line: bool = False) -> Rehearsal:
    """Make a drill of a sandbox's record, and play it through.

    With `own_line`, the instructor's steps as the broker become its model line. Raises InputError if the drill is not
    fair, or if those steps cannot be its model.
    """
    if not record.tickets:
        record = structs.replace(record, code="")
        task = registry.posed_by(record)
        if (score := solutions.solved(task).grade().score) != 100:
            raise InputError("", f"the engine's own answer scores {score}, so there is nothing here to ask")
        return Rehearsal(record, (f'With no ticket it is a puzzle: "{registry.title(task, "")}"',))
    situation = situation_file.checked(drill_of(record))
    solved = drill_session.model(situation)
    grade = solved.grade()
    remarks = [f"The solver's line scores {grade.score}." + _points_lost(solved)]
    if own_line:
        mine = _play_own_line(record, situation)
        situation = structs.replace(situation, model=Timeline(mine).situation(0).steps)
        remarks.insert(0, f"Your line is lawful and scores {mine.grade().score}." + _points_lost(mine))
    elif not grade.passed:
        cause = f"the solver finds no line that passes: its best scores {grade.score}.{_points_lost(solved)}"
        raise InputError("", cause)
    if remark := given_value_remark(record):
        remarks.append(remark)
    under_rival = drill_session.model(structs.replace(situation, reading=RIVAL))
    if solved.history.head.executions() != under_rival.history.head.executions():
        remarks.append("A rival reading gives other trades, so consider other sizes.")
    return Rehearsal(situation, tuple(remarks))


def given_value_remark(record: Situation) -> str:
    """A remark that the crowd, having no values and no steps, has been given a value. Empty if it has not."""
    if not record.tickets or (members := drill_of(record).crowd) == record.crowd:
        return ""
    return f"Nobody in the crowd has a value or has spoken, so each is given {dollars(members[0].value or 0)}."


def _play_own_line(record: Situation, situation: Situation) -> DrillSession:
    """Play the instructor's steps as the broker against the crowd that a trainee will meet. Raises InputError."""
    moves = [(n, step.command) for n, step in enumerate(record.steps, 1) if isinstance(step.command, c.BrokerCommand)]
    if not moves:
        raise InputError(at_key(LINE), "work the ticket first, or leave the line to the solver")
    played = DrillSession(situation, Mode.PRACTICE)
    for number, command in (*moves, (0, c.Finish())):  # no step has the number 0
        if played.finished:
            break
        before = len(played.history.head.line())
        played.send(command)
        for breach in (each for moment in played.history.head.line()[before:] for each in moment.breaches):
            place, when = (at_item("steps", number - 1), "this") if number else (at_key(LINE), "to stop here")
            raise InputError(place, f"a model line must be lawful, and {when} is a breach. {breach.ruling.finding}")
    if not (grade := played.grade()).passed:
        raise InputError(at_key(LINE), f"a model line must pass, and yours scores {grade.score}.{_points_lost(played)}")
    return played


def _needs_no_cue(record: Situation, moment: Moment) -> bool:
    """Whether a step would happen anyway, by an existing cue or because a member chooses it."""
    if moment.cued:
        return True
    before = moment.before
    turns = crowd.next_answer(record, before, before.floor.current), crowd.next_unprompted(record, before, moment.at)
    return any(turn and turn.command == moment.step for turn in turns)


def _points_lost(played: DrillSession) -> str:
    """The grade's notes on the points that were lost, each after a space."""
    notes = (note for part in played.grade().parts if part.points < part.out_of for note in part.notes)
    return "".join(f" {note}" for note in dict.fromkeys(notes))
