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
    right = found.right or "none"
    return {True: "✓" * bool(found.right or not blank.after), False: f"✗ {right}", None: f"disputed: {right} here"}[
        found.correct
    ]


def verdict(grade: Grade) -> str:
    return "Passed" if grade.passed else "Not passed"


def posed(view: PuzzleView) -> Iterator[str]:
    yield from filter(None, (view.brief, *view.facts))
    if screen := view.screen:
        yield "The book, by price and then by time of arrival:" if screen.orders else "The book is empty."
        for order in screen.orders:
            whose = "" if order.account is Account.DMM else order.account.label  # his terms name him
            terms = ", ".join(filter(None, (whose, order.terms)))
            yield f"  {order.id}: {order.side} {order.size} at {price(order)} ({terms})."
        for quote in screen.away:
            remark = " The most liquid." * quote.most_liquid + " Slow to answer." * quote.slow
            yield f"Away, {quote.id}: {floor_words.away(quote)}.{remark}"
        yield screen.state
    yield from (f"{number}. {text}" for number, text in enumerate(view.happenings, 1))
    yield view.prompt


def worked(view: PuzzleView, result: PuzzleResult) -> Iterator[str]:
    told = ""
    for slide in result.slides:
        if slide.ruling:
            yield from [slide.happening] if slide.happening != told else []
            yield from floor_text.ruling(slide.ruling)
            told = slide.happening
    for blank in view.blanks:
        found = result.marks[blank.key]
        if found.right or not found.correct:
            said = view.entered.get(blank.key) or "nothing"
            yield f"{blank.label}: {found.right or 'none'}." + ("" if found.correct else f" You said {said}.")
    yield f"Score {result.grade.score}. {verdict(result.grade)}. {' '.join(result.grade.parts[0].notes)}"
