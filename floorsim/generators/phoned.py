"""Has a generated drill begin with the telephone ringing, and not with its tickets written."""

from msgspec import structs

from floorsim.files.errors import InputError
from floorsim.generators.drill_names import BY_PHONE
from floorsim.market.tickets import THE_BROKER, OrderTerm, Position, Ticket, Via
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Situation

_LEFT_OUT = (OrderTerm.ACCOUNT, OrderTerm.POSITION, OrderTerm.SIZE, OrderTerm.PRICE)


def can_be_phoned(situation: Situation) -> bool:
    """Whether it is a floor drill in one series, with no paperwork yet and an order that a client could ring in."""
    is_plain = len(situation.series) == 1 and not any(ticket.via for ticket in situation.tickets)
    return is_plain and any(map(_is_sayable, situation.tickets))


def from_the_telephone(situation: Situation) -> Situation:
    """The drill with its paperwork to do, or unchanged if it cannot be phoned. Its numbers and its crowd are kept."""
    if not can_be_phoned(situation):
        return situation
    dice = Dice("phoned", situation.code, situation.seed)
    tickets = tuple(_phoned(ticket, dice) for ticket in situation.tickets)
    shows_code = situation.code and situation.title.endswith(situation.code)
    return structs.replace(situation, tickets=tickets, title=situation.title + (BY_PHONE if shows_code else ""))


def asked_for(situation: Situation) -> Situation:
    """As `from_the_telephone`, for a user who asked for it by name. Raises InputError if it cannot be phoned."""
    if not can_be_phoned(situation) and not any(ticket.via for ticket in situation.tickets):
        raise InputError("--phone", "needs a floor drill in one series, with an order that a client could ring in")
    return from_the_telephone(situation)


def is_phoned(situation: Situation) -> bool:
    return any(ticket.via is Via.PHONE for ticket in situation.tickets)


def _is_sayable(ticket: Ticket) -> bool:
    """The ticket pad has no place for a pair that cancel each other, a choice left to the broker, or a posted bid."""
    return ticket.broker == THE_BROKER and not (ticket.legs or ticket.posted or ticket.choose or ticket.cancels)


def _phoned(ticket: Ticket, dice: Dice) -> Ticket:
    if ticket.broker != THE_BROKER:
        return ticket
    if not _is_sayable(ticket):
        return structs.replace(ticket, via=Via.BOOTH)
    omits = (dice.pick(_LEFT_OUT),) if dice.chance(40) else ()
    return structs.replace(ticket, via=Via.PHONE, position=dice.pick(list(Position)), omits=omits)
