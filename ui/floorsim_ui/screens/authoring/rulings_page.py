"""The sandbox's page "Who gets what, and why"."""

from collections.abc import Iterator, Sequence

from floorsim.authoring import rehearsal, who_gets_what
from floorsim.authoring.who_gets_what import RuledOutcome, RuledStep
from floorsim.market.prices import dollars
from floorsim.sim.situations.situation import Situation
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose


def page(situation: Situation) -> Iterator[str]:
    """A situation's trades, the rulings on each step, and the same under each rival reading, as HTML."""
    t, own = theme.tokens(), who_gets_what.outcome(situation)
    yield from _shares(own)
    if any(each.foreseen for each in own.steps):
        yield prose.paragraph(
            f"The solver has finished the broker's work. {rehearsal.given_value_remark(situation)}", t.muted, pixels=12
        )
    if steps := ", ".join(dict.fromkeys(str(number) for number, _ in own.breaches)):
        yield prose.paragraph(f"In breach: step {steps}.", t.bad, bold=True)
    rivals = list(who_gets_what.rivals(situation, own))
    differ = [each for each in rivals if (each.outcome.shares, each.outcome.breaches) != (own.shares, own.breaches)]
    if not differ:
        yield prose.paragraph("The rival readings come to the same.", t.muted, pixels=12)
    for rival in differ:
        yield prose.paragraph(f"{rival.reading}? {_difference(own, rival.outcome)} See below.", t.gold, pixels=12)
    if own.steps:
        yield prose.heading("Why")
    yield from _steps(own.steps)
    for rival in rivals:
        yield prose.rule_off() + prose.heading("Under another reading")
        yield prose.paragraph(rival.reading, t.gold, bold=True, after=3)
        if rival in differ:
            yield from _shares(rival.outcome)
            yield from _steps(rival.changed)
        else:
            yield prose.paragraph("The same trades, and the same verdicts.", t.muted)


def _difference(own: RuledOutcome, other: RuledOutcome) -> str:
    """A sentence on what changes under another reading."""
    parties = dict.fromkeys(share.party for share in {*own.shares} ^ {*other.shares})
    totals = (f"{name} gets {sum(x.size for x in other.shares if x.party == name):,}" for name in sorted(parties))
    return f"Then {', '.join(totals)}." if parties else "Then the verdicts differ."


def _shares(outcome: RuledOutcome) -> Iterator[str]:
    t = theme.tokens()
    rows = [
        (t.side(x.side), (x.party, f"{x.side}s", f"{x.size:,}", f"at {dollars(x.price)}", x.series))
        for x in outcome.shares
    ]
    yield prose.table(rows) if rows else prose.paragraph("Nothing trades.", bold=True)


def _steps(steps: Sequence[RuledStep]) -> Iterator[str]:
    t = theme.tokens()
    for each in steps:
        words = f"{each.number}. (solver) {each.words}" if each.foreseen else f"{each.number}. {each.words}"
        yield prose.paragraph(words, t.text if each.rulings else t.muted, bold=bool(each.rulings), pixels=12, after=3)
        yield prose.paragraph(each.refused, t.bad, pixels=12)
        for judged in each.rulings:
            in_full = each.trades or judged.lawful is not None or each is steps[-1]
            yield prose.ruling(judged.ruling, lawful=judged.lawful) if in_full else prose.sums(judged.ruling)
