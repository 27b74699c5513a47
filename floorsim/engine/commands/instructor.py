"""The commands that only an instructor gives. A journal holds them, but no file and no seat's message can."""

from typing import Annotated

from msgspec import Meta

from floorsim.engine.commands.families import THE_MARKET, Command
from floorsim.market.orders import Name
from floorsim.market.tickets import Ticket

LONGEST_WORDS = 140  # characters, which is what a bubble can show


class Say(Command, frozen=True, tag="say"):
    """Free words from a member or the Official. They are no bid, offer or ruling, and change nothing."""

    who: Name
    text: Annotated[str, Meta(max_length=LONGEST_WORDS)]


class HandOut(Command, frozen=True, tag="hand-out"):
    """A ticket in one series, which was not in the situation, reaches the broker whom it names."""

    ticket: Ticket

    @property
    def who(self) -> str:
        return THE_MARKET


class Reopen(Command, frozen=True, tag="reopen"):
    """Every closed series opens: by its auction or, where no market is narrow enough for one, without."""

    @property
    def who(self) -> str:
        return THE_MARKET
