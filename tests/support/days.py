"""A generated day, worked by the solver at a human's pace."""

from floorsim.engine import commands as c
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode

SECONDS_A_STEP = 4


def worked(situation, mode=Mode.EXAM, seconds=SECONDS_A_STEP):
    """In real time, the clock runs for so many seconds before each step."""
    drill = DrillSession(situation, mode)
    for _ in range(1500):
        for _ in range(seconds if situation.real_time else 0):
            drill.tick()
        drill.send(drill.history.head.best_move.command)
        if drill.finished:
            return drill
    raise AssertionError(f"the day does not end: {drill.journal[-6:]}")


def longest_idle(drill):
    """The most seconds for which the broker had nothing to do but stand by."""
    longest, since = 0, None
    for moment in (each for each in drill.history.head.line() if each.by_trainee):
        if isinstance(moment.step, c.StandBy):
            since = moment.at if since is None else since
        elif since is not None:
            longest, since = max(longest, moment.at - since), None
    return longest
