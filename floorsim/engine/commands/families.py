"""The base classes of the commands. A command's family decides which module of the referee carries it out."""

from typing import TYPE_CHECKING

from msgspec import Meta, Struct

from floorsim.market.orders import Name
from floorsim.market.tickets import THE_BROKER

THE_MARKET = "the market"
INLINE = Meta(extra={"inline": True})  # in a file, this field's keys stand beside `do`


class Step(Struct, frozen=True, tag_field="do", omit_defaults=True):
    """Anything that a journal records. A step's tag and its fields' names are stored, so they cannot be changed."""

    if TYPE_CHECKING:  # every step has `who`, some as a field and some as a property

        @property
        def who(self) -> str: ...


class BrokerStep(Step, frozen=True, kw_only=True):
    """Anything that a floor broker does: a command, or a step that never reaches the floor, such as a hint."""

    who: Name = THE_BROKER

    @property
    def ticket_ids(self) -> tuple[str, ...]:
        """The broker's own tickets that the step names."""
        return ()


class Command(Step, frozen=True):
    """A step that `Floor.apply` carries out."""


class MarketCommand(Command, frozen=True):
    """Something that happens on the screens or at a broker's booth."""

    @property
    def who(self) -> str:
        return THE_MARKET


class OrderCommand(MarketCommand, frozen=True):
    """The entry of an electronic order, or a change to one. `floor` carries it out."""


class SystemCommand(MarketCommand, frozen=True):
    """A step of the exchange itself, or of another exchange. `electronic.system` carries it out."""


class ClientCommand(MarketCommand, frozen=True):
    """News for a broker. `broker.clients` carries it out."""


class EquitiesCommand(MarketCommand, frozen=True):
    """A step that only a stock has. `equities.floor` carries it out."""


class CrowdCommand(Command, frozen=True):
    """Something that a member of the crowd says or does. `outcry.members` carries it out."""

    who: Name

    if TYPE_CHECKING:  # each command declares this field for itself, because the order of its fields is stored

        @property
        def series(self) -> str | None: ...


class BrokerCommand(BrokerStep, Command, frozen=True):
    """Something that a floor broker says or does on the floor. `broker.steps` carries it out."""


class TicketCommand(BrokerCommand, frozen=True):
    """A broker's command about one of his tickets."""

    ticket: Name

    @property
    def ticket_ids(self) -> tuple[str, ...]:
        return (self.ticket,)


class DeskCommand(BrokerCommand, frozen=True):
    """Something that a broker does about an order's paperwork. `desk.steps` carries it out.

    The order may have no ticket yet, so the step has no `ticket_ids`.
    """

    ticket: Name


class CorrectionCommand(DeskCommand, frozen=True):
    """Something that a broker does to put a trade right. `corrections.steps` carries it out."""


def verb(step: Step | type[Step]) -> str:
    """The word that names a step, or a kind of step, in a file: the value of its `do` key."""
    return str(step.__struct_config__.tag)


def unhandled(step: Step) -> NotImplementedError:
    """The error to raise for a command that its family's module has no code for."""
    return NotImplementedError(f'The referee has no handler for the step "{verb(step)}".')
