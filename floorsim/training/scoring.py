"""A floor drill's score: procedure, price and completion."""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import rules
from floorsim.engine.floor import Floor
from floorsim.market.prices import market_text
from floorsim.training import completion, price_marks, solver
from floorsim.training.grade import PASS_MARK, Finding, Grade, Part
from floorsim.training.history import History, Moment
from floorsim.training.journal import Hint, Mode

PROCEDURE = 40
MISTAKE = 20

# One thing left undone can spoil several trades, and is still one mistake.
_OMISSIONS = price_marks.UNASKED | {
    rule.name
    for rule in (
        *(rules.OFFICIAL, rules.DISCLOSE, rules.EXPOSE, rules.BOOK_CUSTOMER, rules.AWAY, rules.BOOK_PRICE),
        *(rules.SOURCE, rules.PROMPT, rules.STOCK, rules.PRINT_THROUGH),
    )
}


def grade(history: History, mode: Mode) -> Grade:
    """Score the attempt as it stands. Outside Learn mode a breach counts even if it was taken back."""
    line = history.head.line()
    faulty = [m for m in (line if mode is Mode.LEARN else history.moments.values()) if m.breaches]
    breaches = tuple(dict.fromkeys(Finding(m.number, b.ruling.rule.name) for m in faulty for b in m.breaches))
    hints = sum(isinstance(entry.step, Hint) for entry in history.journal)
    last = history.head
    declined = last.step.reason if isinstance(last.step, c.Decline) else None
    rightly = declined is not None and solver.rightly_declined(last.before.floor, declined)
    verdict = [] if declined is None else [decline_note(last.before.floor, declined)]

    procedure, tickets = _procedure(faulty), solver.principals(last.floor)
    if mode is Mode.LEARN and (stopped := sum(bool(m.breaches) for m in history.moments.values()) - len(faulty)):
        free = f"The Official stopped {stopped} step{'s' * (stopped > 1)}, which costs nothing in Learn mode."
        procedure = structs.replace(procedure, notes=(*procedure.notes * bool(faulty), free))
    coming = [ticket for ticket in last.floor.coming.values() if ticket.is_customer]
    outcomes = {} if rightly else {ticket: completion.outcome(last, line, ticket) for ticket in (*tickets, *coming)}
    rightly |= any(each.settled for each in outcomes.values()) and not any(each.undone for each in outcomes.values())
    if not rightly and not any(last.floor.fills.values()) and not last.floor.booked:
        verdict += [each.note for ticket, each in outcomes.items() if ticket.id in last.floor.closed or ticket.on_stock]
        idle = "Nothing was traded, booked or rightly declined."
        parts = (
            Part("Procedure", 0, PROCEDURE, (*procedure.notes, idle) if faulty else (idle,)),
            Part("Price", 0, price_marks.POINTS, ("Nothing traded.",)),
            Part("Completion", 0, completion.POINTS, (*verdict, idle)),
        )
        return Grade(0, False, parts, breaches, hints)

    total = sum(each.size for each in outcomes.values()) or sum(ticket.size for ticket in tickets)
    done = total - sum(each.undone for each in outcomes.values())
    parts = (
        procedure,
        price_marks.part(line, tickets, done, total),
        completion.part(last, line, outcomes, total, verdict),
    )
    score = sum(part.points for part in parts)
    return Grade(score, score >= PASS_MARK and not breaches and last.floor.finished, parts, breaches, hints)


def _procedure(faulty: list[Moment]) -> Part:
    omitted: set[tuple[str, str]] = set()
    notes = []
    for moment in faulty:
        new = [b for b in moment.breaches if (b.series, b.ruling.rule.name) not in omitted]
        omitted |= {(b.series, b.ruling.rule.name) for b in new if b.ruling.rule.name in _OMISSIONS}
        if new:
            titles = "; ".join(dict.fromkeys(breach.ruling.rule.title for breach in new))
            notes.append(f"Step {moment.number}, −{MISTAKE}: {titles}.")
    return Part("Procedure", max(PROCEDURE - MISTAKE * len(notes), 0), PROCEDURE, tuple(notes) or ("No breach.",))


def decline_note(floor: Floor, reason: c.Reason) -> str:
    """Whether declining on this floor was right, with the prices that decide it."""
    true = [each for each in c.Reason if solver.rightly_declined(floor, each)]
    if reason in true:
        verdict = f"Rightly declined: {reason.label}."
    elif true:
        verdict = f"No cross was lawful, but not for the reason that you gave: {true[0].label}."
    elif floor.shift or floor.arrived:
        verdict = "To decline is to stop altogether, and this was not your only ticket."
    elif reason in solver.obstacles(floor):
        verdict = f"As things stood {reason.label}, but trading with the better price here would have cleared the way."
    else:
        verdict = f"You declined because {reason.label}, but nothing in view showed that."
    limits = (
        f"{t.id} ({t.account.label}) {t.side}s at {'the market' if t.limit is None else t.priced(t.limit)}"
        for t in floor.working()
    )
    nbbo, crowd = floor.screens(floor.current), floor.pits[floor.current].market()
    markets = f"NBBO {market_text(nbbo.bid, nbbo.offer)}; crowd {market_text(crowd.bid, crowd.offer)}"
    return f"{verdict} {'; '.join([*limits, markets])}; MPV {floor.ticks.describe()}."
