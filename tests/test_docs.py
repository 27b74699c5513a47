import re

from docs import write_rulings
from floorsim.course import lessons
from floorsim.engine import rules
from floorsim.sim import drill_session
from floorsim.sim.situations import situation_file
from floorsim_ui.cli import check
from support.paths import ROOT

PAGES = {path: path.read_text(encoding="utf-8") for path in (*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md"))}


def example(heading):
    section = PAGES[ROOT / "docs" / "file-formats.md"].split(f"# {heading}\n")[1]
    return re.search(r"```toml\n(.*?)```", section, re.DOTALL)[1]


def test_the_example_situation_is_lawful():
    result = check.result(situation_file.loads(example("Situations")))
    assert ([trade["size"] for trade in result["trades"]], result["breaches"]) == ([20, 32, 48], [])


def test_the_example_close_fills_as_its_page_says():
    trades = check.result(situation_file.loads(example("A stock")))["trades"]
    assert [(trade["seller"], trade["size"]) for trade in trades] == [("F2", 200), ("DMM", 400), ("F1", 300)]


def test_the_example_lesson_can_be_played(tmp_path):
    (tmp_path / "lesson.toml").write_text(example("Lessons"), encoding="utf-8")
    assert drill_session.model(lessons.load(tmp_path / "lesson.toml").parts[0].task).grade().score == 100


def test_every_breach_name_is_documented():
    names = {rule.name for rule in vars(rules).values() if isinstance(rule, rules.Rule)}
    assert {name for name in names if f"`{name}`" not in "".join(PAGES.values())} == set()


def test_every_link_leads_to_a_file():
    links = [page.parent / link for page, text in PAGES.items() for link in re.findall(r"]\(([^)#]+)", text)]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_every_link_to_a_section_leads_to_a_heading():
    links = [
        ((page.parent / file).resolve() if file else page, anchor)
        for page, text in PAGES.items()
        for file, anchor in re.findall(r"]\(([^)#]*)#([^)]+)\)", text)
    ]
    headings = {
        (page, write_rulings.anchor(heading))
        for page, text in PAGES.items()
        for heading in re.findall(r"^#+ (.*)", text, re.MULTILINE)
    }
    assert links
    assert [link for link in links if link not in headings] == []


def test_the_page_of_rulings_is_what_the_rulebook_gives():
    written = write_rulings.PAGE.read_text(encoding="utf-8")
    assert written.splitlines() == write_rulings.page().splitlines(), "run python docs/write_rulings.py"
