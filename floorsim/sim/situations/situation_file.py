"""Reads and writes situation files, and checks that their parts refer to one another."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from msgspec import Struct, structs

from floorsim.files import codec, text_files, toml_files
from floorsim.files.codec import item_place
from floorsim.files.errors import InputError
from floorsim.market.strategies import contract
from floorsim.sim.situations import limits, venues
from floorsim.sim.situations.name_checks import Names
from floorsim.sim.situations.situation import FORMAT, Situation

S = TypeVar("S", bound=Struct)


def load(path: Path) -> Situation:
    """Read a situation file; raises InputError."""
    return loads(text_files.read_text(path))


def loads(text: str) -> Situation:
    return checked(codec.read(toml_files.parse(text, FORMAT), Situation))


def dumps(situation: Situation) -> str:
    return toml_files.dump(codec.write(structs.replace(situation, expect=None)), FORMAT)


def checked(situation: Situation, place: str = "") -> Situation:
    """The situation with every name spelt as it was declared; raises InputError where one is not."""
    if not situation.series:
        raise InputError(place, '"series" is empty')
    venues.check(situation, place)
    limits.check(situation, place)
    _check_volatility(situation, place)
    names = Names(situation)

    def each(key: str, items: tuple[S, ...], within: str = place) -> Iterable[tuple[S, str]]:
        return ((item, item_place(within, key, number)) for number, item in enumerate(items, 1))

    for member, at in each("crowd", situation.crowd):
        names.declare("crowd member", member.id, at)
    for ticket, at in each("tickets", situation.tickets):
        names.declare("ticket", ticket.id, at)
    situation = structs.replace(
        situation,
        tickets=tuple(names.ticket(ticket, at) for ticket, at in each("tickets", situation.tickets)),
        book=tuple(names.resting(order, at) for order, at in each("book", situation.book)),
        away=tuple(names.away(quote, at, first=True) for quote, at in each("away", situation.away)),
    )
    wants = tuple(names.want(want, at) for want, at in each("wants", situation.wants))
    # A record of play repeats its cues' orders as steps, so each is checked against the start alone.
    cue_names, model_names = names.copy(), names.copy()
    situation = structs.replace(
        situation,
        wants=wants,
        cues=tuple(
            structs.replace(
                names.in_series(cue, at, or_strategy=True),
                steps=tuple(cue_names.step(step, here) for step, here in each("steps", cue.steps, at)),
            )
            for cue, at in each("cues", situation.cues)
        ),
        steps=tuple(
            structs.replace(step, command=names.step(step.command, at)) for step, at in each("steps", situation.steps)
        ),
        model=tuple(
            structs.replace(step, command=model_names.step(step.command, at))
            for step, at in each("model", situation.model)
        ),
    )
    _check_times(situation, place)
    return structs.replace(
        situation,
        risk={
            names.owner(owner, item_place(place, "risk", n)): situation.risk[owner]
            for n, owner in enumerate(situation.risk, 1)
        },
        rotation=tuple(
            names.owner(owner, item_place(place, "rotation", n)) for n, owner in enumerate(situation.rotation, 1)
        ),
    )


def _check_volatility(situation: Situation, place: str) -> None:
    if not situation.volatility:
        return
    needs = '"volatility" needs a "stock", and series named like "XYZ Apr 20 call"'
    if not situation.stock:
        raise InputError(place, needs)
    for name in situation.series.values():
        if not contract(name):
            raise InputError(place, f'{needs}, not "{name[:60]}"')


def _check_times(situation: Situation, place: str) -> None:
    stated = 0.0
    for number, step in enumerate(situation.steps, 1):
        if step.at is not None and step.at < stated:
            raise InputError(
                item_place(place, "steps", number), f'"at" goes back from {stated:g} to {step.at:g} seconds'
            )
        stated = step.at or stated
