"""Works out which order a sentence at the desk is about, and whether words with no address are for a client."""

from collections.abc import Callable

from floorsim.engine import commands as c
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon.sentence import Sentence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.views.view import FloorView, PaperView

Test = Callable[[PaperView], object]


def named(said: Sentence, view: FloorView) -> list[PaperView]:
    """The orders that a sentence could be about, by the ticket and the caller that it names."""
    papers = list(view.papers)
    for word in (word for part in said.parts for word in part.words):
        if word.text == "@ticket" and all(paper.id != word.name for paper in view.papers):
            raise UnreadableError(f"Your booth sees to the paperwork of {word.name}.")
        if word.text in ("@ticket", "@caller"):
            papers = [each for each in papers if word.name == (each.id if word.text == "@ticket" else each.caller)]
    if not papers:
        raise UnreadableError("Which ticket first? Name one.")
    return papers


def meant(said: Sentence, context: PhraseContext, *tests: Test) -> PaperView:
    """The order that was named, or that the line was already about, or else the only one to pass a test.

    The tests are tried in turn until some order passes. It never guesses between two.
    """
    papers = named(said, context.view)
    last = [step.ticket for step in context.earlier if isinstance(step, c.DeskCommand)][-1:]
    for test in (lambda paper: paper.id in last, *tests):
        if passing := list(filter(test, papers)):
            papers = passing
            break
    if len(papers) > 1:
        raise UnreadableError(f"Say which ticket: {' or '.join(paper.id for paper in papers)}.")
    return papers[0]


def is_addressed(said: Sentence) -> bool:
    return said.has("TELL_CLIENT", "HAILING", "TO_THE_CLIENT", "ASK_CLIENT", "CALLER")


def is_being_taken(paper: PaperView, view: FloorView) -> bool:
    """Whether an order's call has been answered, and its ticket has yet to be recorded or to trade."""
    has_ended = paper.written and view.held(paper.id).closed
    return paper.by_phone and not (paper.ringing or paper.recorded or paper.fills or has_ended)


def client_has_the_floor(view: FloorView) -> bool:
    """Whether a question such as "how many?" is for a client, whose order is being taken, and not for the crowd."""
    return any(paper.on_the_line and is_being_taken(paper, view) for paper in view.papers)


def can_trade(view: FloorView) -> bool:
    """Whether the broker holds anything that words to the crowd could bid, offer or trade."""
    return any(held.balance for held in view.tickets)
