"""How a question is shown."""

from collections.abc import Iterator

from floorsim.sim.journal.modes import Mode
from floorsim.sim.views.auction_view import OrderRow
from floorsim.tasks.question.item import AnswerForm, Item, ItemView, letter
from floorsim.tasks.question.response import Response
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Type
from floorsim_ui.plain_text import item_text
from floorsim_ui.printing.pdf import text
from floorsim_ui.screens.large import order_grids
from floorsim_ui.screens.large.scenes import ProjectedScene, Words
from floorsim_ui.screens.presentations.base import Presentation, PrintedTask, printed_lines, room_to_answer
from floorsim_ui.screens.question import item_screen


class QuestionPresentation(Presentation[Item, Response]):
    """Shows a question with its options, and its answer with the reason against each wrong one."""

    view = ItemView
    screen = item_screen.ItemScreen

    def printed(self, task: Item) -> PrintedTask:
        *shown, prompt = item_text.asked(Response(task, Mode.EXAM).view())
        options = (text(f"{letter(n)}.  {x.text}", left=14) for n, x in enumerate(task.options, 1))
        instruction = task.form.instruction
        if task.form is AnswerForm.ORDER:
            instruction = "Write their letters in order, from first to last."
        question = printed_lines(shown) + text(prompt) + "".join(options) + text(instruction, 11, grey=True)
        question += room_to_answer([cell.label or "Answer" for cell in task.cells] or ["Answer"])
        right, *wrong = item_text.key(task)
        return PrintedTask(question, text(right, bold=True) + text(task.explanation, 12) + printed_lines(wrong, 11))

    def explanation(self, runner: Response, rule: str) -> Iterator[str]:
        t, view = theme.tokens(), runner.view()
        if view.exhibit:
            yield from item_screen.exhibit(view.exhibit)
        yield prose.paragraph(view.prompt, bold=True, pixels=Type.LEAD)
        if view.verdict is None:
            return
        outcome, *reasons = item_screen.explanation(view.verdict, every_reason=True)
        if view.verdict.grade.passed or not any(view.entered.values()):
            yield outcome
        else:
            yield prose.paragraph(f"You said: {_in_full(runner.task, view.entered)}", t.bad, pixels=Type.LEAD)
        yield prose.paragraph(f"The answer: {_in_full(runner.task, runner.task.key)}", t.buy, pixels=Type.LEAD)
        yield from reasons

    def posed(self, runner: Response) -> list[str]:
        return list(item_text.posed(runner.view()))

    def worked(self, runner: Response) -> list[str]:
        answer, *wrong = item_text.key(runner.task)
        return [answer, runner.task.explanation, *wrong]

    def choices(self, task: Item) -> dict[str, bool]:
        options = task.options if task.form is AnswerForm.CHOICE else ()
        return {f"{letter(number)}. {option.text}": option.right for number, option in enumerate(options, 1)}

    def first_scene(self, runner: Response) -> ProjectedScene:
        view = runner.view()
        options = (Words(f"{letter(number)}.  {words}", scale=0.9) for number, words in enumerate(view.options, 1))
        blanks = Words("   ".join(f"{label}:\u00a0____" for label in view.labels if label), scale=0.9)
        return _posed(view, *options, blanks, Words(view.form.instruction, theme.tokens().muted, 0.65))

    def question(self, runner: Response) -> ProjectedScene:
        """The bars of a plain choice spell out its options. Those of any other form have only their letters."""
        view = runner.view()
        listed = () if view.form is AnswerForm.CHOICE else view.options
        return _posed(
            view, *(Words(f"{letter(number)}.  {words}", scale=0.9) for number, words in enumerate(listed, 1))
        )

    def solution(self, runner: Response) -> list[Words]:
        return [*super().solution(runner), Words(runner.task.explanation, scale=0.92)]


def _posed(view: ItemView, *below: Words) -> ProjectedScene:
    """A question's market beside its prompt, and whatever goes `below` that."""
    t, prompt, shown = theme.tokens(), Words(view.prompt, bold=True), view.exhibit
    if shown is None:
        return ProjectedScene(words=[prompt, *below])
    facts = [Words(shown.facts, t.muted, 0.8)]
    facts += [Words(f"Ticket {x.id}: {item_text.ticket(x)}", t.side(x.side), 0.9) for x in shown.tickets]
    steps = [Words(f"{number}. {words}", scale=0.85) for number, words in enumerate(shown.happenings, 1)]
    if not (shown.book or shown.away):
        return ProjectedScene([*facts, *steps], words=[prompt, *below])
    orders = [OrderRow(x.id, x.side, x.size, x.price, x.account, item_text.marks(x)) for x in shown.book]
    return ProjectedScene([*facts, *steps], order_grids.book(orders, shown.away, by_side=False), [prompt, *below])


def _in_full(item: Item, entered: dict[str, str]) -> str:
    """An answer with the words of its options, and not their letters."""
    chosen = [item.options[int(number) - 1].text for number in entered.get("", "").split()]
    return (" → " if item.form is AnswerForm.ORDER else " • ").join(chosen) or item_text.answer(item, entered)
