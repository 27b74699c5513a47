"""Checks a maker's obligations: time spent quoting, volume in the appointment, and permits (manual, Market Making)."""

from collections.abc import Sequence
from enum import StrEnum

from floorsim.engine.electronic import rules
from floorsim.engine.events import Ruling

ISSUES_COVERED = (100, 250, 750)  # by one, two and three permits
_IN_APPOINTMENT = 75  # per cent


class Maker(StrEnum):
    SPECIALIST = "specialist"
    MARKET_MAKER = "market-maker"
    DIRECTED = "directed"

    @property
    def label(self) -> str:
        return {Maker.SPECIALIST: "Specialist", Maker.MARKET_MAKER: "Market Maker"}.get(self, "Directed MM")

    @property
    def percent(self) -> int:
        return 60 if self is Maker.MARKET_MAKER else 90


def quoting(maker: Maker, quoted: Sequence[int], hours: int, outage: int = 0) -> tuple[bool, Ruling]:
    """Whether a month's quoting is enough. `quoted` is the hours in each issue, of `hours` that it was open."""
    sums = []
    if outage and maker is Maker.SPECIALIST:
        sums.append(f"The Exchange's outage is left out: {hours} − {outage} = {hours - outage} hours.")
        hours -= outage
    if not quoted or hours <= 0 or max(quoted) > hours:
        raise ValueError(f"Give the hours quoted in each issue, each at most the {max(hours, 0)} that count.")
    if maker is Maker.MARKET_MAKER:
        met = all(100 * each >= maker.percent * hours for each in quoted)
        sums += [f"Issue {n}: {_percent(each, hours)}." for n, each in enumerate(quoted, 1)]
        test = "in each issue"
    else:
        met = 100 * sum(quoted) >= maker.percent * hours * len(quoted)
        sums.append(f"{' + '.join(map(str, quoted))} = {sum(quoted)} hours quoted, of {len(quoted)} × {hours} open.")
        sums.append(f"{_percent(sum(quoted), hours * len(quoted))}.")
        test = "over all issues together"
    finding = f"A {maker.label} needs {maker.percent}% {test}. {_verdict(met)}"
    return met, Ruling(rules.QUOTING, finding, sums=tuple(sums))


def appointment(inside: int, outside: int) -> tuple[bool, Ruling]:
    """Whether enough of a quarter's contracts were in the maker's appointment."""
    if not inside + outside:
        raise ValueError("Give the contracts traded inside and outside the appointment.")
    met = 100 * inside >= _IN_APPOINTMENT * (inside + outside)
    sums = (f"{inside:,} + {outside:,} = {inside + outside:,} contracts.", f"{_percent(inside, inside + outside)}.")
    return met, Ruling(rules.APPOINTMENT, f"The maker needs {_IN_APPOINTMENT}%. {_verdict(met)}", sums=sums)


def permits(issues: int) -> tuple[int, Ruling]:
    """How many trading permits a maker needs for this number of issues, and why."""
    exceeded = [most for most in ISSUES_COVERED if issues > most]
    needed = len(exceeded) + 1
    bounds = []
    if exceeded:
        bounds.append(f"more than {exceeded[-1]}")
    if needed <= len(ISSUES_COVERED):
        bounds.append(f"at most {ISSUES_COVERED[needed - 1]}")
    return needed, Ruling(rules.PERMITS, f"{issues:,} is {' and '.join(bounds)}, so the maker needs {needed}.")


def _percent(part: int, whole: int) -> str:
    """A division and its result as a percentage. It rounds down, so that 89.99% never reads as 90%."""
    tenths = 1000 * part // whole
    return f"{part:,} ÷ {whole:,} {'≈' if 1000 * part % whole else '='} {tenths / 10:g}%"


def _verdict(met: bool) -> str:
    return "That is met." if met else "That is not met."
