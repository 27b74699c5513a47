"""An exam question as plain sentences."""

from collections.abc import Iterator

from floorsim.market.orders import AwayQuote, Order
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket
from floorsim.sim.wording import floor_words, market_words
from floorsim.tasks.question.item import AnswerForm, Item, ItemView, letter
from floorsim_ui.plain_text import floor_text


def asked(view: ItemView) -> Iterator[str]:
    """The market that a question shows, and then its prompt."""
    if shown := view.exhibit:
        yield shown.facts
        yield from (f"Ticket {each.id}: {ticket(each)}" for each in shown.tickets)
        if shown.book:
            yield "The book, earliest first:"
        yield from (f"  {x.id}: {x.side} {x.size} at {price(x)} ({terms(x)})." for x in shown.book)
        yield from (f"Away, {quote.id}: {away(quote)}" for quote in shown.away)
        yield from (f"{number}. {text}" for number, text in enumerate(shown.happenings, 1))
    yield view.prompt


def posed(view: ItemView) -> Iterator[str]:
    """The whole question, with its options or blanks and how to answer."""
    yield from asked(view)
    yield from (f"  {letter(number)}. {text}" for number, text in enumerate(view.options, 1))
    yield from (f"  {label}: ____" for label in view.labels if label)
    yield view.form.instruction


def key(item: Item) -> Iterator[str]:
    """The right answer, and what is wrong with each other one."""
    yield f"The answer: {answer(item, item.key)}."
    yield from (f"  Not {letter(n)}: {x.why}" for n, x in enumerate(item.options, 1) if x.why and not x.right)
    yield from (f"  Not {trap.answer}: {trap.why}" for cell in item.cells for trap in cell.traps)


def answer(item: Item, entered: dict[str, str]) -> str:
    """An answer in brief: the letters of its options, or its numbers."""
    if item.form is AnswerForm.NUMBER:
        return entered.get("1", "")
    if item.cells:
        return "; ".join(f"{cell.label} {entered.get(str(n)) or 0}" for n, cell in enumerate(item.cells, 1))
    return ", ".join(letter(int(number)) for number in entered.get("", "").split())


def ticket(held: Ticket) -> str:
    series = f" in {held.series}" if held.series and not held.legs else ""
    parts = floor_text.terms(held) + series, floor_text.origin(held), *floor_text.small_print(held, {})
    return f"{'. '.join(parts)}."


def price(order: Order) -> str:
    return "the market" if order.price is None else dollars(order.price)


def terms(order: Order) -> str:
    return ", ".join(filter(None, (order.series, order.account.label, *_marks(order))))


def marks(order: Order) -> str:
    """An order's terms, without its account."""
    return ", ".join(filter(None, (order.series, *_marks(order))))


def _marks(order: Order) -> list[str]:
    kind = "quote" if order.is_quote else "order"
    return [kind if order.account.is_maker else "", *market_words.marks(order)]


def away(quote: AwayQuote) -> str:
    series = f" in {quote.series}" if quote.series else ""
    liquidity = " The most liquid." if quote.most_liquid else ""
    return f"{floor_words.away(quote)}{series}.{liquidity}"
