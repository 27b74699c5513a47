"""Has the solver try every complication with every idea, and writes those that it keeps to `combinations.py`.

The choice is made once, and not as each drill is drawn, so that a code names the same drill however the solver is
improved. Run `python -m floorsim.generators.vetting` after changing an idea or a complication, and raise the
edition in `drill_codes.py` if a release has had the old ones.
"""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from textwrap import wrap

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.rules import RIVAL, Standing
from floorsim.generators import topics
from floorsim.generators.drills.complications import COMPLICATIONS, Complication
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.sim import drill_session
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode

SEEDS = range(8)
_HEAD = '"""The complications that the solver keeps for each idea and level. `vetting.py` writes this file."""\n\n'


def broker_steps(played: DrillSession) -> list[c.BrokerCommand]:
    """The broker's steps in a line of play, which are what a trainee has to find."""
    own = (moment.step for moment in played.history.head.line() if moment.by_trainee)
    return [step for step in own if isinstance(step, c.BrokerCommand)]


def is_sound(played: DrillSession) -> bool:
    """Whether a model line earns full marks, on no open ruling, and is the same under every rival reading.

    The screens must never be locked or crossed, for such orders would already have traded.
    """
    for moment in played.history.moments.values():
        markets = (series.electronic() for series in moment.floor.series.values())
        if any(each.bid is not None and each.offer is not None and each.bid >= each.offer for each in markets):
            return False
    events = played.history.head.all_events()
    if played.grade().score < 100 or any(isinstance(event, e.Refused) for event in events):
        return False
    if any(isinstance(event, e.Upheld) and event.ruling.standing is Standing.OPEN for event in events):
        return False
    return broker_steps(drill_session.model(structs.replace(played.situation, reading=RIVAL))) == broker_steps(played)


def keeps(idea: DrillIdea, complication: Complication, plain: Sequence[DrillSession]) -> bool:
    """Whether a complication changes the answer on every trial seed, and leaves the idea's own point standing.

    `plain` is the model line for each of those seeds without it. Where that is to decline or hand back the order,
    nothing added to the market can change it.
    """
    lines = []
    for seed, before in zip(SEEDS, plain, strict=True):
        played = drill_session.model(idea.compose(seed, [complication]))
        lines.append(played)
        traded = any(before.history.head.floor.broker.fills.values())
        if traded and broker_steps(played) == broker_steps(before):
            return False
        if not _crosses(played) >= _crosses(before) or not is_sound(played) or (_owes(played) and not _owes(before)):
            return False
    changed = list(map(broker_steps, lines)) != list(map(broker_steps, plain))
    look_alikes = zip(lines[::2], lines[1::2], strict=True) if idea.fact else ()
    return changed and not any(_line_solves(one, other) and _line_solves(other, one) for one, other in look_alikes)


def kept_for(idea: DrillIdea) -> list[str]:
    plain = [drill_session.model(idea.compose(seed, [])) for seed in SEEDS]
    suited = (x for x in COMPLICATIONS.values() if x.level <= idea.level and idea.family in x.families)
    return [x.name for x in suited if not x.needs & idea.needs and keeps(idea, x, plain)]


def every_idea() -> list[DrillIdea]:
    return list(dict.fromkeys(idea for topic in topics.TOPICS if not topic.at_desk for idea in topic.ideas))


def _kept_for_nth(number: int) -> list[str]:
    # A worker process is given an idea's number, since the cross ideas are closures and cannot be pickled.
    return kept_for(every_idea()[number])


def _line_solves(played: DrillSession, other: DrillSession) -> bool:
    """Whether one drill's model line earns full marks in another."""
    borrowed = DrillSession(other.situation, Mode.EXAM)
    for step in broker_steps(played):
        borrowed.send(step)
    return borrowed.grade().score == 100


def _crosses(played: DrillSession) -> set[c.CrossKind]:
    return {step.kind for step in broker_steps(played) if isinstance(step, c.Cross)}


def _owes(played: DrillSession) -> bool:
    return any(any(moment.floor.broker.owed.values()) for moment in played.history.head.line())


def main() -> None:
    lines = ["KEPT = {"]
    with ProcessPoolExecutor() as workers:
        kept = list(workers.map(_kept_for_nth, range(len(every_idea()))))
    for idea, names in zip(every_idea(), kept, strict=True):
        parts = wrap(" ".join(names), 108, break_on_hyphens=False) or [""]
        lines += [f'    "{idea.key}":', *(f'        "{part} "' for part in parts[:-1]), f'        "{parts[-1]}",']
    text = _HEAD + "\n".join([*lines, "}  # fmt: skip", ""])
    (Path(__file__).parent / "drills" / "combinations.py").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
