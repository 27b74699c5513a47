"""The floor and the debrief as plain sentences, in an order that suits a screen reader."""

from collections.abc import Iterator

from floorsim.engine.commands import Manner
from floorsim.engine.events import Ruling
from floorsim.market.orders import Account, Side, Ticket
from floorsim.market.prices import dollars, market_text
from floorsim.training import speech
from floorsim.training.debrief import Debrief
from floorsim.training.grade import Grade
from floorsim.training.view import FloorView, Line, SeriesView, Standing, TicketView

_ACCOUNTS = {Account.BROKER_DEALER: "B/D", Account.MARKET_MAKER: "Maker", Account.E_SPECIALIST: "e-Spec"}


def account(whose: Account) -> str:
    return _ACCOUNTS.get(whose, whose.label)


def terms(ticket: Ticket) -> str:
    limit = "the market" if ticket.limit is None else dollars(ticket.limit)
    return f"{ticket.side.capitalize()} {ticket.size} at {limit}"


def origin(ticket: Ticket) -> str:
    return ", ".join(filter(None, (ticket.account.label, ticket.holder, "solicited" if ticket.solicited else "")))


def progress(held: TicketView) -> str:
    booked = [f"{held.booked} booked {held.terms}".strip()] if held.booked else []
    return ", ".join([f"{held.filled} filled", *[f"{held.balance} left"] * bool(held.balance or not booked), *booked])


def standing(voice: Standing) -> str:
    manner = {Manner.TOGETHER: ", together", Manner.TIED: ", on a parity"}.get(voice.manner, "")
    customer = ", Customer" if voice.customer else ""
    quote = speech.quote(voice.side, voice.price, voice.size)
    return f"{voice.member} {quote} (voice {voice.number}{manner}{customer})"


def floor(view: FloorView) -> Iterator[str]:
    for held in view.tickets:
        series = f" {view.series[held.ticket.series or view.current].name}" if len(view.series) > 1 else ""
        yield f"Ticket {held.ticket.id}: {terms(held.ticket)}{series}. {origin(held.ticket)}. {progress(held)}."
    yield f"Crowd: {', '.join(f'{member.id} ({member.role.label})' for member in view.crowd) or 'nobody'}."
    for each in view.series.values():
        yield from _series(view, each)


def _series(view: FloorView, series: SeriesView) -> Iterator[str]:
    yield f"{series.name}. MPV {view.ticks.describe()}. NBBO {market_text(series.nbbo.bid, series.nbbo.offer)}."
    for side in Side:
        rows = [
            f"{r.id} ({r.account.label}) {speech.quote(side, r.price, r.size)}" for r in series.book if r.side is side
        ]
        yield f"Book {side.noun}s: {'; '.join(rows) or 'none'}."
    for quote in series.away:
        yield f"Away, {quote.id}: {speech.away(quote)}."
    if series.phase:
        yield f"{series.phase}. {series.state}"
    for side in Side:
        if voices := [standing(voice) for voice in series.standing if voice.side is side]:
            yield f"Crowd {side.noun}s: {'; '.join(voices)}."


def said(line: Line) -> str:
    return f"{line.speaker}: {line.text}" if line.speaker else line.text


def ruling(found: Ruling) -> Iterator[str]:
    yield f"{found.rule.title} ({found.rule.name})."
    yield from (f"  {line}" for line in speech.ruling_lines(found))


def verdict(grade: Grade) -> str:
    if grade.passed:
        return "Passed"
    return "Not passed: a breach fails the drill" if grade.breaches else "Not passed"


def score(grade: Grade) -> Iterator[str]:
    yield f"Score {grade.score}. {verdict(grade)}."
    for part in grade.parts:
        yield f"{part.name}, {part.points} of {part.out_of}. {' '.join(part.notes)}"


def debrief(review: Debrief) -> Iterator[str]:
    for row in review.yours.rows:
        if row.breaches:
            yield f'Step {row.number}, "{row.text}"{", taken back" if row.taken_back else ""}:'
        for breach in row.breaches:
            yield from ruling(breach)
    yield "The model line:"
    for row in review.model.rows:
        yield f"  {row.speaker}: {row.text}" if row.speaker else f"  {row.text}"
    yield from score(review.grade)
