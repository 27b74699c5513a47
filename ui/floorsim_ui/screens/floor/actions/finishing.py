"""The question that "done" asks while work is in hand."""

from floorsim.sim.views.view import FloorView, TicketView

_MOST_NAMED = 4


def question(view: FloorView) -> str:
    """What to ask before finishing, if anything. It goes by the tickets on screen alone, so it tells no answer."""
    in_hand = [held for held in view.tickets if held.balance and held.shown is None and not _has_served(held, view)]
    named = [f"{held.balance:,} of {held.ticket.id}" for held in in_hand]
    named += [f"the call about {paper.id}" for paper in view.papers if not paper.written]
    if not named:
        return ""
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = ["others"]
    listed = " and ".join(filter(None, (", ".join(named[:-1]), named[-1])))
    return f"Finish with work in hand?\n\nYou still hold {listed}: not filled, booked, bid aloud or handed back."


def _has_served(held: TicketView, view: FloorView) -> bool:
    """Whether it is a dealer's ticket that came to meet an order, which is now filled."""
    ticket = held.ticket
    opposed = [each for each in view.tickets if each.ticket.series == ticket.series and each.ticket.side != ticket.side]
    return bool(opposed) and not ticket.is_customer and all(each.filled >= each.ticket.size for each in opposed)
