"""Who gets what, and why, as a page."""

from collections.abc import Iterable, Iterator

from floorsim.market.prices import dollars
from floorsim.training.authoring import who_gets_what
from floorsim.training.authoring.who_gets_what import Happening, Outcome
from floorsim.training.situation import Situation
from floorsim_ui import prose, theme


def page(situation: Situation) -> Iterator[str]:
    t, own = theme.tokens(), who_gets_what.outcome(situation)
    yield from _shares(own)
    if any(each.foreseen for each in own.happenings):
        yield prose.paragraph("The solver has finished the broker's work.", t.muted, pixels=12)
    if steps := ", ".join(dict.fromkeys(str(number) for number, _ in own.breaches)):
        yield prose.paragraph(f"In breach: step {steps}.", t.bad, bold=True)
    rivals = list(who_gets_what.rivals(situation, own))
    differ = [each for each in rivals if (each.outcome.shares, each.outcome.breaches) != (own.shares, own.breaches)]
    verdict = "A rival reading changes this: see below." if differ else "The rival readings come to the same."
    yield prose.paragraph(verdict, t.gold if differ else t.muted, pixels=12)
    yield prose.heading("Why") * bool(own.happenings)
    yield from _happenings(own.happenings)
    for rival in rivals:
        yield prose.rule_off() + prose.heading("Under another reading")
        yield prose.paragraph(rival.reading, t.gold, bold=True, after=3)
        if rival in differ:
            yield from _shares(rival.outcome)
        else:
            yield prose.paragraph("The same trades, and the same verdicts.", t.muted)
        yield from _happenings(rival.changed if rival in differ else ())


def _shares(outcome: Outcome) -> Iterator[str]:
    t = theme.tokens()
    rows = [
        (t.side(x.side), (x.party, f"{x.side}s", f"{x.size:,}", f"at {dollars(x.price)}", x.series))
        for x in outcome.shares
    ]
    yield prose.table(rows) if rows else prose.paragraph("Nothing trades.", bold=True)


def _happenings(happenings: Iterable[Happening]) -> Iterator[str]:
    t = theme.tokens()
    for each in happenings:
        words = f"{each.number}. {'(solver) ' * each.foreseen}{each.words}"
        yield prose.paragraph(words, t.text if each.rulings else t.muted, bold=bool(each.rulings), pixels=12, after=3)
        yield prose.paragraph(each.refused, t.bad, pixels=12)
        yield from (prose.ruling(judged.ruling, lawful=judged.lawful) for judged in each.rulings)
