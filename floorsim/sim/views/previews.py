"""What a step will do, without a word on whether it is lawful."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType, Side
from floorsim.market.prices import dollars, net_text
from floorsim.sim.journal.entries import TraineeStep, Undo
from floorsim.sim.views.view import FloorView, TicketView
from floorsim.sim.wording import floor_words

_PLAIN = {c.Wait: "Let the crowd finish", c.StandBy: "Let time pass until there is news", Undo: "Take a step back"}


def preview(step: TraineeStep, view: FloorView) -> str:
    match step:
        case c.Ask():
            where = f" in {view.series[step.series].name}" if step.series else ""
            return f"Ask the crowd for a market{where}" + ", with the Trading Official aware" * step.official
        case c.Decline():
            return f"Decline to cross, and stop: {step.reason.label}"
        case c.Finish():
            left = [f"{held.balance} of {held.ticket.id}" for held in view.tickets if held.balance]
            return "Stop and see the debrief" + (f", with {' and '.join(left)} unfilled" if left else "")
    if isinstance(step, c.TicketCommand | c.Cross):
        name = step.ticket_ids[0]
        return _for_ticket(step, next(held for held in view.tickets if held.ticket.id == name))
    return _PLAIN.get(type(step), "Get a hint")


def _for_ticket(step: c.BrokerCommand, held: TicketView) -> str:
    ticket = held.ticket
    match step:
        case c.Disclose(as_=c.Disclosure.TERMS):
            return f"Tell the crowd {ticket.id}'s terms" + f": {ticket.contingency}" * bool(ticket.contingency)
        case c.Disclose():
            return f"Disclose {ticket.id} as a {step.as_} order"
        case c.Show():
            size, screen = step.size or held.balance, ", and have it put on the screen" * step.screen
            verb = "Bid" if ticket.side is Side.BUY else "Offer"
            if ticket.legs:
                return (
                    f"{verb} {size} of {ticket.id} at {net_text(step.price)} ({floor_words.leg_terms(ticket)}){screen}"
                )
            return f"{verb} {dollars(step.price)} to {ticket.side} {size} for {ticket.id}{screen}"
        case c.TakeDown():
            return f"Take down your {ticket.side.noun} for {ticket.id}"
        case c.Trade() if ticket.legs:
            terms = f"{floor_words.leg_terms(ticket, step.legs)}: {net_text(step.price)}"
            return f"For {ticket.id}, {step.size} with {floor_words.party(step.with_)}: {terms}"
        case c.Trade():
            return f"For {ticket.id}, {floor_words.trade(step, ticket.side)}"
        case c.Cross() if ticket.legs:
            terms = f"for {ticket.id}, {floor_words.leg_terms(ticket, step.legs)}: {net_text(step.price)}"
            return f"{step.kind.capitalize()} cross of {step.size} with {step.sell}: {terms}"
        case c.Cross():
            terms = f"{ticket.id} buys {step.size} from {step.sell} at {dollars(step.price)}"
            return f"{step.kind.capitalize()} cross: {terms}"
        case c.Book() if ticket.legs:
            return f"Nothing: the book takes one series at a time, and {ticket.id} is a spread"
        case c.Book():
            limit = None if step.market or step.type is OrderType.MOA else step.price or ticket.limit
            words = floor_words.order_terms(structs.replace(step, size=None, price=limit, market=limit is None))
            return f"Send to the book: {ticket.id}, {ticket.side} {step.size or held.balance} {' '.join(words)}"
        case c.Unbook():
            return f"Cancel {ticket.id}'s order in the book, and hold it again"
        case c.Rebook():
            return f"Change {ticket.id}'s order in the book to {floor_words.new_terms(step.size, step.price)}"
        case c.Refuse():
            return f"Hand {ticket.id} back to its client: {step.reason.label}"
    raise NotImplementedError(step)
