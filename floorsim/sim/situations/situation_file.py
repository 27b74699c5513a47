"""Reads and writes situation files, and checks that their parts refer to one another."""

from functools import partial
from pathlib import Path

from msgspec import structs

from floorsim.files import codec, text_files
from floorsim.files.errors import InputError, about_key, at_item, map_items
from floorsim.market.strategies import contract
from floorsim.sim.situations import limits, post_checks, venues
from floorsim.sim.situations.name_checks import DeclaredNames
from floorsim.sim.situations.situation import FORMAT, Situation


def load(path: Path) -> Situation:
    """Read and check a situation file. Raises InputError."""
    return loads(text_files.read_text(path))


def loads(text: str) -> Situation:
    """Read and check the text of a situation file. Raises InputError."""
    return checked(codec.loads(text, Situation, FORMAT))


def dumps(situation: Situation) -> str:
    """The text of a situation's file, without its `expect` table."""
    return codec.dumps(structs.replace(situation, expect=None), FORMAT)


def checked(situation: Situation) -> Situation:
    """Check a situation, and return it with every name spelt as it was declared. Raises InputError."""
    if not situation.series:
        raise InputError(about_key("series"), '"series" is empty')
    venues.check(situation)
    limits.check(situation)
    _check_volatility(situation)
    names = DeclaredNames(situation)
    map_items("crowd", situation.crowd, lambda member: names.declare("crowd member", member.id))
    map_items("tickets", situation.tickets, lambda ticket: names.declare("ticket", ticket.id))
    map_items("prospects", situation.prospects, lambda prospect: names.declare("ticket", prospect.id))
    situation = structs.replace(
        situation,
        tickets=map_items("tickets", situation.tickets, names.ticket),
        book=map_items("book", situation.book, names.resting),
        away=map_items("away", situation.away, partial(names.away, first=True)),
        wants=map_items("wants", situation.wants, names.want),
        prospects=map_items("prospects", situation.prospects, names.prospect),
    )
    situation = structs.replace(situation, posts=post_checks.checked(situation, names))
    # A record of play repeats its cues' orders as steps, so each is checked against the start alone.
    cue_names, model_names = names.copy(), names.copy()
    situation = structs.replace(
        situation,
        cues=map_items("cues", situation.cues, cue_names.cue),
        steps=map_items("steps", situation.steps, names.recorded),
        model=map_items("model", situation.model, model_names.recorded),
    )
    _check_times(situation)
    owners = map_items("risk", situation.risk, names.owner)
    return structs.replace(
        situation,
        risk=dict(zip(owners, situation.risk.values(), strict=True)),
        rotation=map_items("rotation", situation.rotation, names.owner),
    )


def _check_volatility(situation: Situation) -> None:
    if not situation.volatility:
        return
    needs = '"volatility" needs a "stock", and series named like "XYZ Apr 20 call"'
    if not all(each.stock for each in situation.posts or [situation]):
        raise InputError(about_key("volatility"), needs)
    for name in situation.series.values():
        if not contract(name):
            raise InputError(about_key("volatility"), f'{needs}, not "{name[:60]}"')


def _check_times(situation: Situation) -> None:
    latest = 0.0
    for index, step in enumerate(situation.steps):
        if step.at is not None and step.at < latest:
            cause = f'"at" goes back from {latest:g} to {step.at:g} seconds'
            raise InputError(about_key("at"), cause).add_outer(at_item("steps", index))
        latest = step.at or latest
