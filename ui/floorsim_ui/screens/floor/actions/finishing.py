"""The question that "done" asks while work is in hand."""

from floorsim.sim.views.view import FloorView

_MOST_NAMED = 4


def question(view: FloorView) -> str:
    """What to ask before finishing, if anything. It goes by the tickets on screen alone, so it tells no answer."""
    in_hand = [held for held in view.tickets if held.balance and held.shown is None]
    if not in_hand:
        return ""
    named = [f"{held.balance:,} of {held.ticket.id}" for held in in_hand[:_MOST_NAMED]]
    if len(in_hand) > _MOST_NAMED:
        named.append("others")
    listed = " and ".join(filter(None, (", ".join(named[:-1]), named[-1])))
    return f"Finish with work in hand?\n\nYou still hold {listed}: not filled, booked, bid aloud or handed back."
