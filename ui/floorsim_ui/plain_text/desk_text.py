"""The telephone and the paperwork as plain sentences. They say how things stand, and never what is due."""

from collections.abc import Iterator

from floorsim.engine.commands import Chasing
from floorsim.market.tickets import Ticket
from floorsim.sim.views.view import FillView, FloorView, PaperView
from floorsim.sim.wording import floor_words
from floorsim_ui.plain_text import corrections_text

_WAITING = {
    Chasing.PROGRESS: "The client is waiting to hear how it stands",
    Chasing.ANNOUNCED: "The client is waiting to hear whether it is announced",
    Chasing.CANCEL: "The client is waiting to hear whether the cancel was in time",
}


def papers(view: FloorView) -> Iterator[str]:
    """A line for each order that has paperwork, one for each of its fills, and then whatever is being put right."""
    for paper in view.papers:
        caller = paper.caller or "a client"
        if paper.ringing:
            yield f"Telephone, {paper.id}: {caller} is ringing."
        elif paper.wants_market:
            yield f"Telephone, {paper.id}: {caller} is on the line, and wants a market."
        else:
            yield f"Paperwork, {paper.id}: {'. '.join(filter(None, _stages(paper, caller)))}."
        yield from (f"  Fill, {paper.id}: {_fill(fill, paper, view)}." for fill in paper.fills)
    yield from corrections_text.corrections(view)


def marks(ticket: Ticket) -> list[str]:
    """What only a ticket with paperwork shows: opening or closing, the firm given up, and discretion on size."""
    lines = (
        f"To {ticket.position}" if ticket.position else "",
        f"Give up {ticket.give_up}" if ticket.give_up else "",
        f"Discretion on the last {ticket.size_discretion}" if ticket.via and ticket.size_discretion else "",
    )
    return list(filter(None, lines))


def _stages(paper: PaperView, caller: str) -> Iterator[str]:
    if paper.trades_out:
        yield "your own order, which closes a position in the error account"
        return
    if paper.solicited_for:
        yield f"it came when you rang round for {paper.solicited_for}"
    elif not paper.written:
        yield f"{caller} has given the order, and no ticket is written"
    elif paper.by_phone:
        yield f"written, {'' if paper.read_back else 'not '}read back, {'' if paper.recorded else 'not '}recorded"
    else:
        yield "written and recorded by your booth"
    yield "Its stock is done" if paper.hedged else ""
    if filled := sum(fill.size for fill in paper.fills):
        yield f"The client has been told of {paper.fill_told} of the {filled} done"
    yield "The fill has changed since the client was given it" if paper.fill_changed else ""
    yield "The client has said that it is wrong" if paper.error_found else ""
    yield _WAITING[paper.chased] if paper.chased else ""


def _fill(fill: FillView, paper: PaperView, view: FloorView) -> str:
    members = {member.id: f"with {member.label}, badge {member.badge}" for member in view.everyone}
    own = {held.ticket.id: f"crossed with {held.ticket.id}" for held in view.tickets}
    whom = own.get(fill.party) or members.get(fill.party) or f"with {floor_words.party(fill.party)}"
    done = f"{fill.size} at {view.held(paper.id).ticket.priced(fill.price)} {whom}"
    return f"{done}, not reported" if fill.needs_report else done
