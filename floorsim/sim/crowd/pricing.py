"""What an option is worth, by Black and Scholes with no interest, so that every series moves with one stock."""

from collections.abc import Iterable, Mapping
from math import erf, log, sqrt

from floorsim.market.strategies import Contract, contract
from floorsim.market.tickets import Leg


def worth(terms: Contract, stock: float, months: float, volatility: int) -> float:
    """One option's value in cents. `volatility` is in percent a year."""
    spread = volatility / 100 * sqrt(months / 12)
    if spread <= 0 or stock <= 0 or terms.strike <= 0:
        call = max(stock - terms.strike, 0)
    else:
        upper = log(stock / terms.strike) / spread + spread / 2
        call = stock * _normal(upper) - terms.strike * _normal(upper - spread)
    return call if terms.call else call - stock + terms.strike


def months_beyond(terms: Iterable[Contract]) -> list[int]:
    """How long after the nearest expiry each contract ends. They are taken to lie as close together as they can."""
    months = [each.month for each in terms]
    return min(([(month - first) % 12 for month in months] for first in months), key=max)


def values(names: Mapping[str, str], stock: int, months: int, volatility: int) -> dict[str, int]:
    """Each series whose name gives its terms. The nearest has so many months to run, and at least half of one."""
    terms = {key: found for key, name in names.items() if (found := contract(name))}
    beyond = months_beyond(terms.values()) if terms else []
    return {
        key: round(worth(each, stock, max(months, 0.5) + later, volatility))
        for (key, each), later in zip(terms.items(), beyond, strict=True)
    }


def at_expiry(legs: Iterable[tuple[Leg, Contract]], stock: float, volatility: int) -> float:
    """What the legs are worth when the nearest of them expires."""
    held = list(legs)
    beyond = months_beyond(terms for _, terms in held)
    return sum(
        leg.weight * worth(terms, stock, later, volatility) for (leg, terms), later in zip(held, beyond, strict=True)
    )


def _normal(x: float) -> float:
    return (1 + erf(x / sqrt(2))) / 2
