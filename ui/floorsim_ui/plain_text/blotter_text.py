"""A shift's blotter as plain sentences, a few lines for each ticket."""

from collections.abc import Iterator

from floorsim.sim.blotter import words
from floorsim.sim.blotter.blotter import Blotter
from floorsim.sim.wording import floor_words


def lines(blotter: Blotter) -> Iterator[str]:
    if blotter.first_lapse:
        row, lapse = blotter.first_lapse
        yield f"Put right first: {row.name}, at step {lapse.step}. {lapse.ruling.finding} {words.remedy(lapse)}"
    yield f"The blotter: {words.totals(blotter)}"
    for row in blotter.rows:
        yield f"{'[fault] ' if row.lapses else ''}{row.name}: {'. '.join(filter(None, (row.what, row.ending)))}."
        yield from (f"  {sentence}" for sentence in words.particulars(row))
        for lapse in row.lapses:
            yield f"  Step {lapse.step}. {words.title(lapse)} ({lapse.ruling.rule.name})."
            told = [lapse.ruling.finding] if lapse.miss else floor_words.ruling_lines(lapse.ruling)
            yield from (f"    {line}" for line in told)
        steps = blotter.model_steps(row) if row.lapses else []
        if model := ["wait" if step.waits else step.text for step in steps if step.own]:
            yield f"  The model line: {'; '.join(model)}."
