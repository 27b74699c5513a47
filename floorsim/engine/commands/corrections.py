"""A broker's steps in putting a trade right: the error account, a claim of obvious error, and an adjustment."""

from floorsim.engine.commands.families import CorrectionCommand
from floorsim.market.prices import Price, Size


class MoveToErrorAccount(CorrectionCommand, frozen=True, tag="move-to-error"):
    """Take so many of a ticket's contracts from its client, and put them in the error account. Bad fills go first."""

    size: Size


class ClaimObviousError(CorrectionCommand, frozen=True, tag="claim"):
    """Notify the Exchange that what a ticket did at this price was an obvious error."""

    price: Price


class AskConsent(CorrectionCommand, frozen=True, tag="ask-consent"):
    """Ask a client whether he agrees to the price for which the other side has asked."""


class Adjust(CorrectionCommand, frozen=True, tag="adjust"):
    """Change a trade's price to the one for which the other side has asked."""


class RefuseAdjustment(CorrectionCommand, frozen=True, tag="refuse-adjustment"):
    """Tell the other side that the trade stands."""
