"""Drills generated, solved and graded on one core, and the time that a hint takes."""

import gc
from statistics import median
from time import perf_counter

from floorsim.engine.commands import Finish
from floorsim.generators import topics
from floorsim.sim import drill_session
from floorsim.sim.journal.entries import Answer, Hint
from floorsim.sim.journal.modes import Mode
from floorsim.sim.solver import solver
from floorsim.tasks import registry
from floorsim.tasks.puzzle import keys
from floorsim.tasks.puzzle.puzzle import Puzzle

EACH, HINTED, ROUNDS = 120, 12, 3  # drills a topic


def score(pick: topics.Pick) -> int:
    task = registry.posed_by(pick.situation())
    if not isinstance(task, Puzzle):
        return drill_session.model(task).grade().score
    sheet = registry.start(task, Mode.PRACTICE)
    for blank, text in keys.house_key(task).right[0].items():
        sheet.send(Answer(text, blank))
    sheet.send(Finish())
    return sheet.grade().score


def rate(among: tuple[topics.Topic, ...], first_seed: int) -> float:
    picks = [topics.choose([topic], first_seed + n) for topic in among for n in range(EACH)]
    began = perf_counter()
    scores = set(map(score, picks))
    assert scores == {100}, f"a model line did not score 100: {scores}"
    return len(picks) / (perf_counter() - began)


def hint_times(pick: topics.Pick) -> list[float]:
    """Milliseconds from asking for a hint to having its view, before every step of the model line."""
    played, times = drill_session.DrillSession(pick.situation(), Mode.PRACTICE), []
    while not played.finished:
        began = perf_counter()
        played.send(Hint())
        played.view()
        times.append(1000 * (perf_counter() - began))
        played.send(solver.next_move(played.history.head.floor).command)
    return times


def run() -> dict[str, object]:
    gc.freeze()  # as the window does once it has started
    floor = tuple(topic for topic in topics.TOPICS if topic.ideas)
    hints = [ms for topic in floor for n in range(HINTED) for ms in hint_times(topics.choose([topic], n))]
    in_shift = [ms for level in topics.LEVELS for ms in hint_times(topics.Pick(topics.SHIFT, level, 1))]
    return {
        "per_second": round(median(rate(topics.TOPICS, 1000 * n) for n in range(ROUNDS))),
        "floor_per_second": round(median(rate(floor, 1000 * n) for n in range(ROUNDS, 2 * ROUNDS))),
        "hint_ms": round(median(hints), 1),
        "slowest_hint_ms": round(max(hints), 1),
        "slowest_shift_hint_ms": round(max(in_shift), 1),
    }
