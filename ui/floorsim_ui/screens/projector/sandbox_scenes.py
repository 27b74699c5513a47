"""The sandbox as the projector shows it."""

from dataclasses import replace
from functools import partial

from msgspec import structs

from floorsim.authoring import who_gets_what
from floorsim.authoring.sandbox import Sandbox
from floorsim.market.prices import dollars
from floorsim.sim.debrief import Timeline
from floorsim.sim.views.view import FloorView
from floorsim_ui.kit import theme
from floorsim_ui.screens.large import line_scenes, order_grids
from floorsim_ui.screens.large.scenes import ProjectedScene, Words, in_pages

_LETTERS, _LINES = 50, 6  # of a page of shares
_RECALLED = 5  # steps on a stock's desk


def of(sandbox: Sandbox, series: str | None, price: int | None, *, shares: bool) -> tuple[list[ProjectedScene], int]:
    """The scenes of the steps so far, and the index of the one to show. With `shares`, they end on who gets what.

    The last step has the floor as it now stands, in the `series` that the instructor is looking at. A stock's auction
    is paired at `price`.
    """
    if sandbox.situation.equities:
        return [_desk(sandbox, price)], 0
    scenes = line_scenes.of(Timeline(sandbox.played), sandbox.situation.brief)
    latest = next(place for place, scene in enumerate(scenes) if scene.step == scenes[-1].step)
    scenes[latest:] = [replace(x, floor=partial(_live, sandbox, series), remark="") for x in scenes[latest:]]
    if not shares:
        return scenes, latest
    heading = [Words("Who gets what", theme.tokens().gold, 1.3, True)]
    last = replace(scenes[-1], foot=heading, trade=0, landmark=False)
    return [*scenes, *(replace(last, working=x) for x in in_pages(_shares(sandbox), _LETTERS, _LINES))], len(scenes)


def _live(sandbox: Sandbox, series: str | None) -> FloorView:
    view = sandbox.view()
    return structs.replace(view, current=series) if series and series in view.series else view


def _shares(sandbox: Sandbox) -> list[Words]:
    shares = who_gets_what.outcome(sandbox.situation).shares
    lines = (
        Words(f"{x.party} {x.side}s {x.size:,} at {dollars(x.price)} {x.series}".strip(), theme.tokens().side(x.side))
        for x in shares
    )
    return list(lines) or [Words("Nothing trades.")]


def _desk(sandbox: Sandbox, price: int | None) -> ProjectedScene:
    t, (desk, fills) = theme.tokens(), sandbox.desk(price)
    steps = who_gets_what.outcome(sandbox.situation).steps[-_RECALLED:]
    words = [Words(f"{each.number}. {each.words}", t.muted, 0.85) for each in steps[:-1]]
    for last in steps[-1:]:
        words += [Words(f"{last.number}. {last.words}", bold=True), *(Words(x.ruling.finding) for x in last.rulings)]
    if desk.figures and desk.price is not None:
        totals = f"{desk.figures.paired:,} paired, and an imbalance of {abs(desk.figures.imbalance):,}"
        words.append(Words(f"{desk.auction} at {dollars(desk.price)}: {totals}.", t.gold, bold=True))
    grids = order_grids.book(desk.rows, desk.away, fills or None)
    return ProjectedScene([Words(desk.state, t.muted, 0.8)], grids, words)
