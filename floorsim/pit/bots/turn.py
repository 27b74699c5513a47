"""One step that is taken for the market, for a bot or for the referee."""

from msgspec import Struct

from floorsim.sim.journal.entries import Actor, EntryStep

PULSE = 0.5  # seconds; longer than a parity, so that two bots who speak in turn are never on one


class BotTurn(Struct, frozen=True):
    step: EntryStep
    actor: Actor = Actor.CROWD
    cue: tuple[int, int] | None = None
