"""How a puzzle is shown."""

from collections.abc import Iterator
from dataclasses import replace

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
from floorsim_ui.screens.large import line_scenes, order_grids
from floorsim_ui.screens.large.scenes import ProjectedScene, Words, in_pages
from floorsim_ui.screens.presentations.base import Presentation, PrintedTask, printed_lines, room_to_answer
from floorsim_ui.screens.puzzle.puzzle_screen import PuzzleScreen

_LETTERS, _LINES = 40, 12  # of a page of working, beside the book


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

    def first_scene(self, runner: Worksheet) -> ProjectedScene:
        t, view = theme.tokens(), runner.view()
        state = view.screen.state if view.screen else ""
        facts = [Words(" ".join(filter(None, (view.brief, *view.facts, state))), t.muted, 0.75)]
        steps = [Words(f"{number}. {words}", scale=0.85) for number, words in enumerate(view.happenings, 1)]
        prompt = Words(view.prompt, t.accent, bold=True)
        if view.screen and (view.screen.orders or view.screen.away):
            return ProjectedScene(facts, order_grids.book(view.screen.orders, view.screen.away), [*steps, prompt])
        return ProjectedScene(words=[*facts, *steps, prompt])

    def solution(self, runner: Worksheet) -> list[Words]:
        return [Words(f"The answer: {'; '.join(_right_answers(runner.view()))}", theme.tokens().buy, bold=True)]

    def stages(self, runner: Worksheet) -> list[ProjectedScene]:
        t, view = theme.tokens(), runner.view()
        if view.result is None:
            return []
        stages = []
        for slide in view.result.slides:
            if slide.ruling:
                market = slide.screen
                grids = (
                    order_grids.book(market.orders, market.away, slide.fills) if market.orders or market.away else []
                )
                title = Words(slide.happening, t.muted, 0.8), Words(slide.ruling.rule.title, t.accent, bold=True)
                pages = in_pages(line_scenes.reasons(slide.ruling), _LETTERS, _LINES)
                stages += [ProjectedScene(grids=grids, words=[*title, *page]) for page in pages]
        answers = [Words("The answer", t.buy, bold=True), *map(Words, _right_answers(view))]
        return [*stages, replace(stages[-1] if stages else self.first_scene(runner), words=answers)]


def _right_answers(view: PuzzleView) -> list[str]:
    marks = view.result.marks if view.result else {}
    return [
        f"{x.label.rstrip('?')}: {marks[x.key].right}" for x in view.blanks if x.key in marks and marks[x.key].right
    ]


def _key_text(key: Key, answers: Answers) -> str:
    """One set of right answers, a blank to a line."""
    lines = []
    for blank in key.blanks:
        if blank.applies(answers):
            remark = " (disputed; no points)" if blank.key in key.disputed else ""
            lines.append(f"{blank.label.rstrip('?')}: {answers[blank.key] or 'none'}{remark}")
    return "\n".join(lines)
