"""Everything that can be asked of the floor. Each command is also a step of a situation file.

`families` has the base classes, and each other module has the commands of one subject. A class that is added to one of
those modules joins `kinds` and the unions below by itself, except in `instructor`, whose commands are no steps of a
file. This package imports only `market`.
"""

from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, TypeVar

from floorsim.engine.commands import broker, clients, corrections, crowd, desk, equities, market
from floorsim.engine.commands.broker import *
from floorsim.engine.commands.clients import *
from floorsim.engine.commands.corrections import *
from floorsim.engine.commands.crowd import *
from floorsim.engine.commands.desk import *
from floorsim.engine.commands.equities import *
from floorsim.engine.commands.families import *
from floorsim.engine.commands.instructor import *
from floorsim.engine.commands.market import *

_C = TypeVar("_C", bound=Command)


def kinds(family: type[_C]) -> list[type[_C]]:
    """Every command class of a family, in the order in which they are declared."""
    return [
        kind
        for module in (market, clients, equities, crowd, broker, desk, corrections)
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, family) and kind.__module__ == module.__name__
    ]


# A field that is stored or sent takes one of these types, because msgspec decodes a union of tagged classes and not
# their base class. To the type checker, each union is just its family.
if TYPE_CHECKING:
    AnyCommand = Command
    AnyMarketCommand = MarketCommand
    AnyCrowdCommand = CrowdCommand
    AnyBrokerCommand = BrokerCommand
else:
    AnyCommand = reduce(or_, kinds(Command))
    AnyMarketCommand = reduce(or_, kinds(MarketCommand))
    AnyCrowdCommand = reduce(or_, kinds(CrowdCommand))
    AnyBrokerCommand = reduce(or_, kinds(BrokerCommand))
