import pytest
from PySide6.QtCore import Qt

from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.generators.puzzles import drawing
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.study.rating import dealing
from floorsim.study.rating.ratings import Ratings
from floorsim.tasks import registry
from floorsim.tasks.puzzle import instructions, keys, puzzle
from floorsim.tasks.puzzle.equities_keys import CANCELLED, IMBALANCE, LAWFUL, MUST
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim_ui.cli import check, drill_files
from floorsim_ui.plain_text import puzzle_text
from support.stock_market import situation, text

BOOK = ["D sell 400 19.90 dmm", "F1 sell 600 20 g", "F2 sell 200 19.95 g", "C2 sell 300 20.05 loc", "C1 buy 900 moc"]
CLOSE = {LAWFUL: "yes", IMBALANCE: "700", "C1": "900 shares", "F2": "200", "D": "400", "F1": "300"}
IDEAS = [idea for idea in drawing.IDEAS if idea.kind.equities]


def posed(*args, kind=None, **rest):
    return puzzle.asked_by(situation(*args, keys=f'puzzle = {{kind = "{kind}"}}' if kind else "", **rest))


def graded(task, answers):
    sheet = Worksheet(task, Mode.PRACTICE)
    for step in (*(Answer(said, blank) for blank, said in answers.items()), c.Finish()):
        sheet.send(step)
    return sheet.grade()


def test_the_close_is_scored_and_a_misconception_is_named():
    assert graded(posed(BOOK, "close 20"), CLOSE).score == 100
    grade = graded(posed(BOOK, "close 20"), CLOSE | {"D": "100", "F1": "600"})
    assert (grade.score, [found.rule for found in grade.breaches]) == (66, ["nyse-dmm-at-the-close"])
    assert "as at an opening" in grade.parts[0].notes[1]
    with pytest.raises(NotAllowedError):
        graded(posed(BOOK, "close 20"), {"C1": "900 contracts"})


@pytest.mark.parametrize(("places", "passed"), [("1123", True), ("1134", True), ("1234", True), ("1132", False)])
def test_a_tie_in_rank_may_be_numbered_in_any_usual_way(places, passed):
    book = ["A sell 100 moo", "B sell 100 19 g", "G sell 100 20 g", "D sell 900 19 dmm", "W sell 9 21", "X buy 500"]
    task = posed(book, "open 20", phase="pre-open", kind=PuzzleKind.NYSE_RANKS)
    assert graded(task, dict(zip("ABGD", places, strict=True)) | {"W": "no part", MUST: "200"}).passed == passed


def test_either_reading_of_interest_at_the_price_is_right():
    task = posed(["X buy 100 moo", "B buy 200 20 loo", "S sell 500 20"], "open 20", phase="pre-open")
    for rest in ({"B": "200", "S": "300"}, {"S": "100", CANCELLED: "200"}):
        assert graded(task, {LAWFUL: "yes", IMBALANCE: "100", "X": "100"} | rest).passed


@pytest.mark.parametrize(("name", "passed"), [("LOO", True), ("IOC", True), ("IOC-MTS", False), ("limit", False)])
def test_an_ioc_before_the_opening_serves_as_well_as_an_loo(name, passed):
    task = posed(["S sell 300 moo"], "X buy 500 20 loo", "open 20", phase="pre-open", kind=PuzzleKind.NYSE_ORDER_TYPE)
    assert graded(task, {"type": name, "filled": "300"}).passed == passed


def test_a_clients_instruction_never_names_its_type_and_every_type_is_drawn():
    named = set()
    for task in (idea.draw(seed) for idea in IDEAS if idea.kind is PuzzleKind.NYSE_ORDER_TYPE for seed in range(12)):
        name = keys.house_key(task).right[0]["type"]
        named.add(name)
        said = next(line for line in Worksheet(task, Mode.EXAM).view().happenings if "X" in line)
        assert said.startswith("A client calls with X")
        assert name in ("market", "limit") or name not in said
    assert named == set(instructions.CHOICES)


@pytest.mark.parametrize("idea", IDEAS, ids=lambda idea: f"{idea.kind}-{idea.name}")
def test_a_drill_speaks_of_shares_and_keeps_its_ranks_until_it_is_handed_in(idea):
    sheet = Worksheet(idea.draw(1), Mode.EXAM)
    desk = sheet.view().screen.desk
    assert (desk.figures, {row.tier for row in desk.rows}) == (None, {None})
    sheet.send(c.Finish())
    words = " ".join((*puzzle_text.posed(sheet.view()), *puzzle_text.worked(sheet.view(), sheet.view().result)))
    assert "NYSE equities" in words
    assert not any(word in words for word in ("contract", "Amex", "series"))


def test_solve_moves_an_unlawful_opening_to_the_nearest_lawful_price(tmp_path, capsys):
    (tmp_path / "f").write_text(text(["X buy 500 moo", "A sell 300 20", "B sell 300 20.05"], "open", phase="pre-open"))
    drill_files.solve(tmp_path / "f", 0)
    printed = capsys.readouterr().out
    result = check.result(situation_file.loads(printed))
    assert (result["breaches"], result["opening"]["price"]) == ([], "20.05")
    assert "# Step 1: 500 shares are a round lot" in printed


@pytest.mark.parametrize(
    ("steps", "kind", "cause"),
    [
        (["close 20"], PuzzleKind.OPENING, 'needs venue = "amex-options"'),
        (["close 20"], PuzzleKind.NYSE_OPENING, 'must be an "open"'),
        (["halt"], PuzzleKind.NYSE_CLOSE, 'must be a "close"'),
        (["halt", "open"], PuzzleKind.NYSE_RANKS, 'with a "price"'),
        (["open 20"], None, "nothing to open"),
        (["halt"], None, 'needs an "order" step'),
        (["X buy 100 manual"], PuzzleKind.NYSE_ORDER_TYPE, "no client asks"),
    ],
)
def test_a_puzzle_with_no_answer_is_refused(steps, kind, cause):
    with pytest.raises(InputError, match=cause):
        posed(BOOK, *steps, kind=kind)


def test_the_elective_is_out_of_the_default_mix(store):
    assert [topic.equities for topic in topics.TOPICS].count(True) == 5
    store.choose("topics", "")
    assert not any(topics.named(skill.name).equities for skill in dealing.in_the_mix(store, Ratings(store)))


def test_the_desk_is_worked_by_keyboard_and_then_shows_ranks_figures_and_curves(user):
    user.window.work.start_drill(posed(BOOK, "close 20"), "A close", Mode.PRACTICE)
    screen, desk = user.screen, user.screen.desk

    def shown():
        return [figure.text() for figure in desk.figures.values()], [row[5] for row in user.text_of(desk.orders)]

    assert (desk.isVisible(), screen.market.isVisible()) == (True, False)
    assert shown() == (["20.00", "?", "?", "?"], [""] * 5)
    user.say("y", "700", "900", "400", "200", "300", "")
    user.press(Qt.Key.Key_Return)
    assert user.window.work.attempt.runner.grade().score == 100
    assert shown() == (["20.00", "200", "700 to buy", "900"], ["must 1", "must 7", "offset 1", "offset 5", "no part"])
    user.press(*[Qt.Key.Key_PageDown] * 3)
    assert [row[6] for row in user.text_of(desk.orders)] == ["900", "200", "400", "300", ""]
    user.qtbot.waitUntil(lambda: desk.plot.canvas is not None)
    demand, supply, _, bar, _ = desk.plot.canvas.getPlotItem().items
    assert (set(demand.yData), sorted(set(supply.yData))) == ({900}, [0, 400, 600, 1200, 1500])
    assert [list(part) for part in bar.getData()] == [[2000], [900]]
    user.window.work.start_drill(
        registry.posed_by(topics.choose([topics.named("opra")], 1).situation()), "", Mode.PRACTICE
    )
    assert (desk.isVisible(), screen.market.isVisible()) == (False, True)
