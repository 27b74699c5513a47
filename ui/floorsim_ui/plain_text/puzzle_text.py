"""A puzzle as plain sentences."""

from collections.abc import Iterator

from floorsim.market.orders import Account
from floorsim.market.prices import dollars
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.views.auction_view import OrderRow
from floorsim.sim.wording import floor_words
from floorsim.tasks.puzzle.blanks import Blank
from floorsim.tasks.puzzle.view import BlankMark, PuzzleResult, PuzzleView
from floorsim_ui.plain_text import floor_text


def price(order: OrderRow) -> str:
    return "market" if order.price is None else dollars(order.price)


def mark(blank: Blank, found: BlankMark) -> str:
    """What is written beside a blank once it is graded. An optional blank that was rightly left empty gets nothing."""
    right = found.right or "none"
    if found.correct is None:
        return f"disputed: {right} here"
    if not found.correct:
        return f"✗ {right}"
    return "✓" if found.right or not blank.after else ""


def verdict(grade: Grade) -> str:
    return f"{'Passed' if grade.passed else 'Not passed'}. {' '.join(grade.parts[0].notes)}"


def posed(view: PuzzleView) -> Iterator[str]:
    """The puzzle as it is set: its market, what happens, and last the question."""
    yield from filter(None, (view.brief, *view.facts))
    if screen := view.screen:
        yield "The book, by price and then by time of arrival:" if screen.orders else "The book is empty."
        for order in screen.orders:
            whose = "" if order.account is Account.DMM else order.account.label  # the terms name the DMM
            terms = ", ".join(filter(None, (whose, order.terms)))
            yield f"  {order.id}: {order.side} {order.size} at {price(order)} ({terms})."
        for quote in screen.away:
            remarks = floor_text.those_that_apply(
                {"The most liquid.": quote.most_liquid, "Slow to answer.": quote.slow}
            )
            yield " ".join([f"Away, {quote.id}: {floor_words.away(quote)}.", *remarks])
        yield screen.state
    yield from (f"{number}. {text}" for number, text in enumerate(view.happenings, 1))
    yield view.prompt


def worked(view: PuzzleView, result: PuzzleResult) -> Iterator[str]:
    """The rulings that solve the puzzle, the right answers, and the score."""
    told = ""
    for slide in result.slides:
        if slide.ruling:
            if slide.happening != told:
                yield slide.happening
            yield from floor_text.ruling(slide.ruling)
            told = slide.happening
    for blank in view.blanks:
        found = result.marks[blank.key]
        if found.right or not found.correct:
            said = view.entered.get(blank.key) or "nothing"
            yield f"{blank.label}: {found.right or 'none'}." + ("" if found.correct else f" You said {said}.")
    yield f"Score {result.grade.score}. {verdict(result.grade)}"
