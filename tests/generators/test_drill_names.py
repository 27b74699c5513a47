import pytest

from floorsim.generators import drill_names, topics
from floorsim.records.gradebook import book
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from support.floors import say
from support.homework import xapi_statements

ON_THE_FLOOR = [topic for topic in (topics.SHIFT, *topics.TOPICS) if not (topic.puzzle or topic.at_desk)]


@pytest.mark.parametrize("topic", ON_THE_FLOOR, ids=lambda topic: topic.name)
@pytest.mark.parametrize("edition", [1, 2])
def test_a_finished_drill_of_any_edition_is_named_by_its_topic_and_level(topic, edition):
    code = topics.Pick(topic, 2, 77).code_in(edition)
    assert drill_names.finished(f"Drill {code}") == f"{topic.title}, level 2 ({code})"


@pytest.mark.parametrize("topic", [topic for topic in topics.TOPICS if topic.at_desk], ids=lambda topic: topic.name)
def test_a_finished_drill_at_the_desk_is_named_by_its_topic_and_level(topic):
    code = topics.Pick(topic, 2, 77).code
    assert drill_names.finished(f"Drill {code}") == f"{topic.title}, level 2 ({code})"


@pytest.mark.parametrize("title", ["Drill 01", "Drill AAA-AAA-AAB", "My drill", ""])
def test_any_other_title_is_kept(title):
    assert (drill_names.finished(title), drill_names.listed(title, "not [toml")) == (title, title)


def test_a_drill_is_listed_by_its_ticket_until_it_is_finished(store):
    pick = topics.Pick(topics.named("facilitation"), 2, 5)
    attempt = store.begin(pick.situation(), Heading(pick.situation().title, Mode.PRACTICE))
    say(attempt.runner, "how's the market")
    assert store.interrupted().title == "Sell 185 XYZ Mar 50 put"
    say(attempt.runner, "wait", "done")
    attempt.conclude()
    assert store.recent(1)[0].title == f"Facilitation, level 2 ({pick.code})"
    (task,) = book.record(store).tasks
    assert (task.title, task.stored_title) == (store.recent(1)[0].title, f"Drill {pick.code}")
    (statement,) = xapi_statements(store, "https://firm.example")
    assert statement["object"]["id"] == f"https://firm.example/floorsim/tasks/Drill%20{pick.code}"
    assert statement["object"]["definition"]["name"] == {"en-US": f"Drill {pick.code}"}
