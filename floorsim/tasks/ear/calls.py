"""Reads a bid or an offer that the trainee calls out, by the talk line's own grammar."""

from contextlib import suppress
from typing import NamedTuple

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.tickets import Ticket, opposite_legs
from floorsim.sim import viewing
from floorsim.sim.journal.history import History
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import step_words, talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import FloorView

# The talk line's own advice gives the pattern of a bid and of an offer, which here is the answer.
_NO_CALL = "The crowd would not take that as one bid or offer. Call it out as on the floor."
_NO_SIZE = "For how many? Say the size too."


class CalledOut(NamedTuple):
    """A bid or an offer as the crowd takes it. A spread's price is the net that its ticket pays."""

    side: Side
    price: int
    size: int
    terms: bool  # a contingency was stated


class Caller:
    """A broker who holds one ticket, of which nothing is filled, on an empty floor."""

    def __init__(self, floor: Situation, ticket: Ticket) -> None:
        self._floor, self._ticket = floor, ticket

    def right(self) -> CalledOut:
        """The ticket's whole size at its limit, with any contingency."""
        held = _holding(self._floor, self._ticket).tickets[0].ticket
        assert held.stated is not None
        return CalledOut(held.side, held.pays(held.stated), held.size, bool(held.contingency))

    def words(self) -> str:
        """The right call in the standard wording."""
        view, right, name = _holding(self._floor, self._ticket), self.right(), self._ticket.id
        terms = [c.Disclose(name, c.Disclosure.TERMS)] if right.terms else []
        return ", ".join(step_words.phrase(step, view) for step in (c.Show(name, right.price), *terms))

    def read(self, text: str) -> CalledOut:
        """What a line calls out. Raises UnreadableError, in words that give nothing away, if it is no whole call.

        The talk line refuses an offer from a broker who is buying. Here that is the mistake to be caught, so such a
        line is read again as if the ticket were on the other side.
        """
        for ticket in (self._ticket, _reversed(self._ticket)):
            if called := self._read_for(ticket, text):
                # A size that was left unsaid is taken from the ticket, and so changes with it.
                larger = self._read_for(structs.replace(ticket, size=ticket.size + 1), text)
                if larger and larger.size != called.size:
                    raise UnreadableError(_NO_SIZE)
                return called
        raise UnreadableError(_NO_CALL)

    def _read_for(self, ticket: Ticket, text: str) -> CalledOut | None:
        view = _holding(self._floor, ticket)
        with suppress(UnreadableError):
            steps = talk.read(text, view)
            shows = [step for step in steps if isinstance(step, c.Show)]
            told = [step.as_ for step in steps if isinstance(step, c.Disclose)]
            if len(shows) == 1 and all(isinstance(step, c.Show | c.Disclose | c.Ask) for step in steps):
                side = view.tickets[0].ticket.side
                return CalledOut(side, shows[0].price, shows[0].size or ticket.size, c.Disclosure.TERMS in told)
        return None


def _holding(floor: Situation, ticket: Ticket) -> FloorView:
    situation = structs.replace(floor, tickets=(ticket,), steps=())
    return viewing.view_of(situation, Mode.EXAM, History(situation).head, past=False)


def _reversed(ticket: Ticket) -> Ticket:
    if ticket.legs:
        return structs.replace(ticket, legs=opposite_legs(ticket.legs), limit=-(ticket.limit or 0))
    return structs.replace(ticket, side=ticket.side.other)
