"""How a puzzle is shown."""

from collections.abc import Iterator

from floorsim.course import solutions
from floorsim.sim.journal.modes import Mode
from floorsim.sim.wording import floor_words
from floorsim.tasks.puzzle import keys
from floorsim.tasks.puzzle.blanks import Answers, Key
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.puzzle.view import PuzzleResult, PuzzleView
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Type
from floorsim_ui.plain_text import puzzle_text
from floorsim_ui.printing.pdf import text
from floorsim_ui.screens.course import rule_pages
from floorsim_ui.screens.presentations.base import Presentation, PrintedTask, Words, printed_lines, room_to_answer
from floorsim_ui.screens.puzzle.puzzle_screen import PuzzleScreen


class PuzzlePresentation(Presentation[Puzzle, Worksheet]):
    """Shows a puzzle as its market and its blanks, and its answer as a series of rulings."""

    view = PuzzleView
    screen = PuzzleScreen

    def printed(self, task: Puzzle) -> PrintedTask:
        view = Worksheet(task, Mode.EXAM).view()
        *shown, prompt = puzzle_text.posed(view)
        choices = [f"{x.label.rstrip('?')}: {' / '.join(x.choices)}" for x in view.blanks if x.choices]
        question = text(view.question, bold=True) + printed_lines(shown) + text(prompt) + printed_lines(choices, 11)
        question += room_to_answer([f"{x.label}, if any" if x.after else x.label for x in view.blanks])
        key = keys.key(task, keys.play(task))
        house, *others = (_key_text(key, answers) for answers in key.right)
        answer = text(house, bold=True) + "".join(text(f"Also right:\n{each}", 12) for each in others)
        result: PuzzleResult = solutions.solved(task).view().result
        sums = (
            line for x in result.slides if x.ruling for line in (x.ruling.finding, *floor_words.arithmetic(x.ruling))
        )
        return PrintedTask(question, answer + printed_lines(sums, 11))

    def explanation(self, runner: Worksheet, rule: str) -> Iterator[str]:
        t, view = theme.tokens(), runner.view()
        yield prose.paragraph(view.question, bold=True, pixels=Type.LEAD)
        if view.result:
            grade = view.result.grade
            *told, prompt = filter(None, puzzle_text.posed(view))
            yield from (prose.paragraph(text, t.muted, after=2) for text in told)
            yield prose.paragraph(prompt, pixels=Type.LEAD)
            yield prose.paragraph(" ".join(grade.parts[0].notes), t.buy if grade.passed else t.bad, pixels=Type.LEAD)
            yield from (prose.sums(slide.ruling) for slide in view.result.slides if slide.ruling)
        yield from rule_pages.in_brief(rule)

    def posed(self, runner: Worksheet) -> list[str]:
        return [line for line in puzzle_text.posed(runner.view()) if line]

    def worked(self, runner: Worksheet) -> list[str]:
        view = runner.view()
        return list(puzzle_text.worked(view, view.result)) if view.result else []

    def stages(self, runner: Worksheet) -> list[list[Words]]:
        t, view = theme.tokens(), runner.view()
        if view.result is None:
            return []
        stages = [
            [
                Words(slide.happening, t.muted, 0.8),
                Words(slide.ruling.rule.title, t.accent, bold=True),
                Words(slide.ruling.finding),
                *(Words(line, scale=0.9) for line in floor_words.arithmetic(slide.ruling)),
            ]
            for slide in view.result.slides
            if slide.ruling
        ]
        right = ((blank.label, view.result.marks[blank.key].right) for blank in view.blanks)
        answers = [Words(f"{label}: {answer}") for label, answer in right if answer]
        return [*stages, [Words("The answer", t.buy, bold=True), *answers]]


def _key_text(key: Key, answers: Answers) -> str:
    """One set of right answers, a blank to a line."""
    lines = []
    for blank in key.blanks:
        if blank.applies(answers):
            remark = " (disputed; no points)" if blank.key in key.disputed else ""
            lines.append(f"{blank.label.rstrip('?')}: {answers[blank.key] or 'none'}{remark}")
    return "\n".join(lines)
