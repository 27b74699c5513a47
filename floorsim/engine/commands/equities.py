"""The commands that only the equities desk takes."""

from floorsim.engine.commands.families import EquitiesCommand
from floorsim.market.prices import Price


class Close(EquitiesCommand, frozen=True, tag="close"):
    """A stock's closing transaction."""

    price: Price


class Pause(EquitiesCommand, frozen=True, tag="pause"):
    """A stock's trading pause, which ends with a reopening as a halt does."""


class Suspend(EquitiesCommand, frozen=True, tag="suspend"):
    """A stock stays open, but its automatic execution stops."""


class Resume(EquitiesCommand, frozen=True, tag="resume"):
    """A stock's automatic execution starts again."""
