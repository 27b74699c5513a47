"""`Floor.apply` beside PyPI's pyorderbook. Each side's orders are built before the clock starts."""

import gc
import tracemalloc
from collections.abc import Callable, Sequence
from statistics import median
from time import perf_counter

import pyorderbook

from benchmarks.flows import SECONDS_APART, empty_floor, flow
from floorsim.engine import commands as c
from floorsim.engine.events import Divided, Traded
from floorsim.market.orders import Side

OPERATIONS, MANY, SLICE, ROUNDS = 100_000, 1_000_000, 2_000, 5
Steps = Sequence[c.Submit | c.Cancel]
Player = Callable[[int, int], tuple[float, int]]  # plays from one step to another: seconds taken, contracts traded


def ours(steps: Steps) -> Player:
    apply = empty_floor().apply

    def play(start: int, stop: int) -> tuple[float, int]:
        batch = [(steps[number], (number + 1) * SECONDS_APART) for number in range(start, stop)]
        began = perf_counter()
        results = [apply(step, at) for step, at in batch]
        return perf_counter() - began, sum(x.size for events in results for x in events if isinstance(x, Traded))

    return play


def theirs(steps: Steps) -> Player:
    book, orders = pyorderbook.Book(), {}
    calls = []
    for step in steps:
        if isinstance(step, c.Cancel):
            calls.append((book.cancel, orders[step.id]))
        else:
            order = step.order
            make = pyorderbook.bid if order.side is Side.BUY else pyorderbook.ask
            orders[order.id] = make("XYZ", (order.price or 0) / 100, order.size)
            calls.append((book.match, orders[order.id]))

    def play(start: int, stop: int) -> tuple[float, int]:
        batch = calls[start:stop]
        began = perf_counter()
        results = [call(order) for call, order in batch]
        return perf_counter() - began, sum(t.fill_quantity for result in results if result for t in result.trades)

    return play


def race(count: int, *players: Player) -> list[tuple[float, int]]:
    """Each player's seconds and volume. They take turns in short slices, so that the machine's noise falls on all."""
    gc.collect()
    gc.freeze()  # the collector need not look at the prepared orders, which are not what is measured
    turns = [[play(start, min(start + SLICE, count)) for play in players] for start in range(0, count, SLICE)]
    gc.unfreeze()
    return [(sum(turn[n][0] for turn in turns), sum(turn[n][1] for turn in turns)) for n in range(len(players))]


def run() -> dict[str, object]:
    many = flow(MANY)
    steps = many[:OPERATIONS]
    rounds = [race(OPERATIONS, ours(steps), theirs(steps)) for _ in range(ROUNDS)]
    volumes = {volume for each in rounds for _, volume in each}
    assert len(volumes) == 1, f"the two books traded different volumes: {volumes}"
    our_time, their_time = (median(each[n][0] for each in rounds) for n in (0, 1))
    growth = median(_growth(many) for _ in range(3))

    mixed = flow(OPERATIONS, mixed=True)
    mixed_time = median(race(OPERATIONS, ours(mixed))[0][0] for _ in range(ROUNDS))
    tracemalloc.start()
    floor = empty_floor()
    divisions = sum(isinstance(x, Divided) for n, s in enumerate(mixed, 1) for x in floor.apply(s, n * SECONDS_APART))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {
        "ratio": round(their_time / our_time, 2),
        "growth": round(growth, 2),
        "per_second": round(OPERATIONS / our_time),
        "pyorderbook_per_second": round(OPERATIONS / their_time),
        "volume": volumes.pop(),
        "mixed_per_second": round(OPERATIONS / mixed_time),
        "mixed_peak_mb": round(peak / 1e6, 1),
        "mixed_pro_rata_divisions": divisions,
    }


def _growth(many: Steps) -> float:
    few_time = race(OPERATIONS, ours(many))[0][0]
    return (race(MANY, ours(many))[0][0] / MANY) / (few_time / OPERATIONS)
