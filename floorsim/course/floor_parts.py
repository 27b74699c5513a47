"""Which panels and actions of the floor a lesson's part shows, which of them are new, and which it needs."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from floorsim.course import lessons
from floorsim.course.lessons import ActionName, LessonPart, PanelName
from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.sim import drill_session, viewing
from floorsim.sim.journal.history import Moment
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Situation

FloorPart = PanelName | ActionName

_ALWAYS_PANELS = (PanelName.TICKETS, PanelName.CROWD, PanelName.TALK)
_ALWAYS_ACTIONS = (ActionName.WAIT, ActionName.FINISH)
_FORMS = {"take-down": "show", "unbook": "book", "rebook": "book", "refuse": "decline", "stand-by": "wait"}
_FORMS |= {"tell-announced": "tell", "tell-fill": "tell"}


def panels(part: LessonPart | None) -> list[PanelName]:
    """The desk is there for a drill with paperwork, and for no other."""
    if part is None:
        return list(PanelName)
    has_desk = part.drill is not None and any(ticket.via for ticket in part.drill.tickets)
    shown = (*(part.panels or PanelName), *_ALWAYS_PANELS)
    return [each for each in PanelName if (has_desk if each is PanelName.DESK else each in shown)]


def actions(part: LessonPart | None) -> list[ActionName]:
    return [each for each in ActionName if not (part and part.actions) or each in (*part.actions, *_ALWAYS_ACTIONS)]


def new_panels(part: LessonPart, lesson: Sequence[LessonPart]) -> list[PanelName]:
    """The panels that no earlier drill showed: of the course, or else of the instructor's lesson that has the part."""
    course = [each for shipped in lessons.course() for each in shipped.parts]
    parts = course if any(each is part for each in course) else lesson
    earlier = [each for each in takewhile(lambda each: each != part, parts) if each.drill]
    seen = {name for each in earlier for name in panels(each)}
    return [name for name in panels(part) if name not in seen] if earlier else []


def missing(part: LessonPart) -> list[FloorPart]:
    """What the part hides, though its notes point at it or its model line depends on it."""
    if not (part.drill and (part.panels or part.actions)):
        return []
    line = [moment for moment in drill_session.model(part.drill).history.head.line() if moment.by_trainee]
    read = [*(note.point for note in part.notes if note.point), *_panels_read(part.drill, line)]
    used = [ActionName(_FORMS.get(verb, verb)) for verb in (c.verb(moment.command) for moment in line)]
    used = [name for name in used if name is not ActionName.PICK_UP]  # a ringing telephone is always shown
    hidden_panels = [name for name in dict.fromkeys(read) if name not in panels(part)]
    return [*hidden_panels, *(name for name in dict.fromkeys(used) if name not in actions(part))]


def _panels_read(drill: Situation, line: list[Moment]) -> Iterator[PanelName]:
    """The book and the away markets, wherever one has a price as good as a step's, which could then go first."""
    for moment in line:
        step, view = moment.command, viewing.view_of(drill, Mode.PRACTICE, moment.before, past=False)
        if isinstance(step, c.Book | c.Rebook | c.Unbook):
            yield PanelName.BOOK
        elif isinstance(step, c.Cross | c.Decline) or any(series.legs for series in view.series.values()):
            yield from (PanelName.BOOK, PanelName.AWAY)
        elif isinstance(step, c.Trade | c.Show):
            series = view.series[view.held(step.ticket).ticket.series or view.current]
            if any(_as_good(row.side, row.price, step.price) for row in series.book):
                yield PanelName.BOOK
            if any(_as_good(side, quote.price(side), step.price) for quote in series.away for side in Side):
                yield PanelName.AWAY


def _as_good(side: Side, resting: int | None, price: int) -> bool:
    return resting is not None and side.rank(resting) <= side.rank(price)
