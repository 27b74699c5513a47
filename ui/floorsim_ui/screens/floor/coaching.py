"""What the coach says beside the floor."""

from collections.abc import Iterator

from floorsim.course.lessons import Note
from floorsim.sim.views.view import FloorView, Tone
from floorsim_ui.kit import prose, theme

_ANOTHER_WAY = 'You filled it by another way than the walkthrough\'s. Undo (Ctrl+Z) to see that way, or say "done".'


def on_drill(view: FloorView, note: Note | None, *, stepping: bool) -> Iterator[str]:
    """The coach's paragraphs: hints, rulings and news first, and then the lesson's note or the drill's brief."""
    t = theme.tokens()
    yield from prose.hints(view.hints)
    if note and view.hints:
        yield prose.paragraph("A hint gives one lawful way. If the note below gives another, follow the note.", t.muted)
    if view.breaches:
        stop = f'The Official stops "{view.stopped}". Nothing has happened.'
        yield prose.paragraph(stop if view.stopped else "The Official calls it.", bold=True)
        yield from map(prose.ruling, view.breaches)
    elif view.upheld:
        yield prose.paragraph(f"Right. {view.upheld}", t.buy)
    yield from (prose.ruling(each, lawful=None) for each in view.workings)
    latest = max((line.number for line in view.transcript if line.tone is Tone.YOU), default=0)
    news = [line.text for line in view.transcript if line.tone is Tone.NEWS and line.number >= latest]
    yield from (prose.paragraph(text, t.tone(Tone.NEWS), bold=True) for text in news)
    if view.hints or view.breaches or view.upheld or view.workings or news:
        yield prose.rule_off()
    text = note.text if note else view.brief or 'Work your tickets, then say "done".'
    filled = view.tickets and all(held.filled == held.ticket.size for held in view.tickets)
    if note and note.until and filled and not view.answering:
        text = _ANOTHER_WAY
    yield prose.paragraph(text, pixels=14)
    if view.answering and stepping:
        yield prose.paragraph('Step mode: say "wait" (F9) to hear the crowd.', t.gold)
    if not note:
        yield prose.paragraph(f"{view.mode.capitalize()} mode. {view.mode.summary}", t.muted, pixels=12)
