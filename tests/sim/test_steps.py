"""Every step has every part. A step's form is checked in `authoring/test_authoring_forms.py`."""

import importlib
import re
from contextlib import suppress

import msgspec
import pytest
from msgspec import inspect, structs

from floorsim.engine import commands as c
from floorsim.engine.equities.floor import STEPS
from floorsim.market.orders import OrderType
from floorsim.sim.journal.entries import Actor, Answer, Entry, Hint, Undo
from floorsim.sim.situations import situation_file
from floorsim.sim.talk import step_words, talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.grammar import kinds_of
from floorsim.sim.talk.steps.declarations import BrokerWords
from support.desks import TAKING, worked
from support.floors import FACILITATION, customer, played, situation

COMMANDS = c.kinds(c.Command)
SAID = [*c.kinds(c.BrokerCommand), Hint, Undo]
AT_THE_DESK = [kind for kind in SAID if any(each.at_desk for each in kinds_of(step_words.BROKER_WORDS[kind]))]
DRILL = played(FACILITATION, "how's the market", "wait", "book 5 at 2.00")
FLOOR = DRILL.history.head.floor
DESK = worked(TAKING)
NAMES = {"ticket": "T1", "buy": "T1", "sell": "T2", "who": "M1", "with_": "M2"}


def sample(kind, name=""):
    """A value of a type, with only the fields that it needs."""
    match kind:
        case type():
            step = sample(inspect.type_info(kind))
            return structs.replace(step, price=205) if kind in (c.Rebook, c.Replace) else step
        case inspect.Metadata():
            return sample(kind.type, name)
        case inspect.StructType():
            return kind.cls(**{each.name: sample(each.type, each.name) for each in kind.fields if each.required})
        case inspect.EnumType():
            return next(iter(kind.cls))
        case inspect.StrType():
            return NAMES.get(name, "X1")
    return 2 if name == "post" else 10


@pytest.mark.parametrize("kind", COMMANDS)
def test_every_command_is_carried_out_announced_and_stored(kind):
    step = sample(kind)
    assert isinstance(FLOOR.after(step)[1], list)
    assert step_words.announce(step, FLOOR)
    entry = Entry(1, 0, Actor.MARKET, step)
    assert msgspec.json.decode(msgspec.json.encode(entry), type=Entry) == entry


@pytest.mark.parametrize("kind", [kind for kind in COMMANDS if issubclass(kind, STEPS)])
def test_the_equities_desk_carries_out_each_of_its_commands(kind):
    stock = situation_file.loads('format = 1\nvenue = "nyse-equities"')
    assert "options floor" not in str(stock.floor().apply(sample(kind)))


@pytest.mark.parametrize("kind", SAID)
def test_a_step_s_standard_phrase_is_read_as_that_step(kind):
    step = sample(kind)
    drill = worked([]) if kind is c.PickUp else DESK if kind in AT_THE_DESK else DRILL
    step = structs.replace(step, series="A50") if kind is c.Write else step
    assert talk.read(step_words.phrase(step, drill.history.head.floor), drill.view()) == [step]


def test_no_two_steps_have_the_same_preview():
    previews = {step_words.preview(sample(kind), DRILL.view()) for kind in SAID}
    assert len(previews - {""}) == len(SAID)


def test_the_help_shows_how_to_say_every_step():
    views = DRILL.view(), played(situation(structs.replace(customer(), type=OrderType.AON))).view()
    views += DESK.view(), worked([]).view()
    examples = step_words.PHRASES + step_words.DESK_PHRASES
    lines = [line for phrase, meaning in examples for line in (phrase, *re.findall('"(.+?)"', meaning))]
    shown = set()
    for view in views:
        for line in lines:
            with suppress(UnreadableError):
                shown |= set(map(type, talk.read(line, view)))
    assert shown == set(SAID)


def test_a_step_never_borrows_the_preview_of_another():
    with pytest.raises(KeyError):
        step_words.preview(Answer("7"), DRILL.view())


def test_a_declaration_that_lacks_a_part_cannot_be_made():
    class Wordless(BrokerWords[c.Wait]):
        def phrase(self, step, hand):
            return "wait"

    with pytest.raises(TypeError, match="preview"):
        Wordless()


@pytest.mark.parametrize("family", [c.SystemCommand, c.ClientCommand, c.CrowdCommand, c.BrokerCommand])
def test_a_command_that_is_declared_nowhere_else_fails_on_import(family, monkeypatch):
    toy = msgspec.defstruct("Toy", [], bases=(family,), tag="toy", frozen=True, module=c.market.__name__)
    monkeypatch.setattr(c.market, "Toy", toy, raising=False)
    spec = importlib.util.find_spec(step_words.__name__)
    with pytest.raises(NotImplementedError, match='"toy" has no declaration'):
        spec.loader.exec_module(importlib.util.module_from_spec(spec))
