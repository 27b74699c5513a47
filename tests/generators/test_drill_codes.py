"""A code gives its own drill, or says why it cannot."""

from contextlib import closing
from itertools import product

import pytest

import floorsim
from floorsim.authoring import subjects
from floorsim.authoring.forms.course_forms import Offers
from floorsim.classroom.work import choices
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files.errors import InputError
from floorsim.generators import drill_codes, topics
from floorsim.generators.drill_codes import EDITION, MOST_TOPICS, SEEDS, DrillCode
from floorsim.generators.topics import Pick
from floorsim.storage.content import packs
from floorsim.study.runs import starting
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim_ui import entry_point
from floorsim_ui.cli.instructor import host_command
from floorsim_ui.screens.authoring import outlines
from floorsim_ui.screens.classroom.push_form import PushForm
from support import first_edition
from support.driving import opened
from support.first_edition import FLOOR_CODE, PUZZLE_CODE
from support.live_class import opened_class, say

CHARACTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
ADVICE = '"The regular cross" (regular-cross) at level 2'
PLACES = (
    "shift outcry-priority customer-cross regular-cross facilitation solicited-cross at-risk-cross choose-the-cross "
    "complex duties who-gets-what what-happens opra opening obvious-error obligations nyse-order-type nyse-ranks "
    "nyse-opening nyse-close nyse-ioc"
)


def test_a_code_has_room_for_every_topic_and_reads_back_however_it_is_typed():
    for topic, level, seed in product(range(MOST_TOPICS), topics.LEVELS, (0, 77, SEEDS - 1)):
        code = DrillCode(EDITION, topic, level, seed)
        text = drill_codes.write(code)
        typed = f" {text.lower().replace('-', ' ').replace('0', 'o').replace('1', 'l')}"
        assert (len(text), drill_codes.read(text), drill_codes.read(typed)) == (11, code, code)


def test_codes_and_the_places_of_topics_stay_as_they_were_printed():
    assert drill_codes.read(FLOOR_CODE) == DrillCode(1, 3, 2, 1234)
    assert drill_codes.write(DrillCode(1, 13, 2, 5)) == PUZZLE_CODE
    assert drill_codes.write(DrillCode(2, 3, 2, 1234)) == "24A-08D-36M"
    for place, name in enumerate(PLACES.split()):
        assert topics.stand_in(drill_codes.write(DrillCode(1, place, 1, 0))).topic.name == name


def test_any_one_wrong_character_is_caught():
    for seed in range(20):
        code = Pick(topics.TOPICS[seed], 1, seed).code.replace("-", "")
        slips = {code[:n] + other + code[n + 1 :] for n in range(len(code)) for other in CHARACTERS} - {code}
        assert {drill_codes.read(slip) for slip in slips} == {None}
    assert {topics.asked_for(text) for text in ("", "facilitation", "UUU-UUU-UUU")} == {None}


def test_the_first_character_is_the_edition_and_no_other_shows_the_topic():
    codes = [Pick(topics.TOPICS[0], 1, seed).code.replace("-", "") for seed in range(300)]
    first, *others = (set(characters) for characters in zip(*codes, strict=True))
    assert first == {CHARACTERS[EDITION]}
    assert min(map(len, others)) > 28


def test_a_newer_code_asks_for_an_upgrade_even_on_a_topic_unknown_here():
    for topic in (3, MOST_TOPICS - 1):
        code = drill_codes.write(DrillCode(EDITION + 1, topic, 2, 9))
        assert topics.decode(code) is None
        with pytest.raises(InputError, match="Upgrade floorsim"):
            topics.asked_for(code)


@pytest.mark.parametrize("take", [floorsim.draw, choices.from_code, host_command._playlist])
def test_an_old_code_is_refused_with_its_topic_and_level(take):
    with pytest.raises(InputError, match="edition 1") as refusal:
        take(FLOOR_CODE.lower())
    assert ADVICE in str(refusal.value)


@pytest.mark.parametrize("command", [("play",), ("drill", "--topic")])
def test_the_commands_refuse_an_old_code(capsys, command):
    assert entry_point.main([*command, FLOOR_CODE]) != 0
    said = capsys.readouterr()
    assert (said.out, ADVICE in said.err) == ("", True)


def test_the_practice_screen_and_the_push_form_refuse_an_old_code(user, qtbot, home):
    user.window.practice.show_custom()
    user.click(user.screen.code)
    user.say(FLOOR_CODE)
    assert ADVICE in user.screen.error.text()
    form = PushForm(home)
    qtbot.addWidget(form)
    form.search.setText(FLOOR_CODE)
    assert (ADVICE in form.sample.text(), form.push.isEnabled()) == (True, False)


def test_the_editor_refuses_an_old_code():
    subject = subjects.subjects(Offers({}, {}, {}))["playlist"]
    item, (fault,) = subject.check({"title": "T", "exercises": [{"_kind": "code", "code": FLOOR_CODE}]})
    assert (item, fault.place, ADVICE in fault.text) == (None, ("exercises", 0, "code"), True)


def test_a_stored_playlist_gives_work_on_an_old_codes_topic_and_says_so(qapp, store, other_drills):
    assert packs.import_(store.library, first_edition.FOLDER / "by-code.floorpack").problems == []
    (playlist,) = store.library.playlists.listing().items.values()
    attempt = starting.from_library(store, playlist).attempt()
    pick = topics.decode(registry.code(attempt.task))
    assert (pick.topic.name, pick.level) == ("regular-cross", 2)
    assert f"in place of {FLOOR_CODE}" in attempt.heading.title
    titles = "".join(card.title for card in outlines.cards(playlist, store.library))
    assert f"The regular cross, level 2, in place of {FLOOR_CODE}" in titles
    assert (FLOOR_CODE in playlist.note, "regular" in playlist.note) == (True, False)


def test_a_class_records_that_a_drill_stood_in_for_an_old_code(store):
    with opened_class() as live:
        ann = live.join("Ann Lee")
        live.push(Playlist("Monday", (Exercise(code=FLOOR_CODE),)), ann)
        say(ann, "done")
    (trainee,) = store.trainees.all(local=False)
    (kept,) = store.of(trainee.id).recent(9)
    assert f"in place of {FLOOR_CODE}" in kept.title


def test_an_assignment_says_that_it_names_an_old_code(user, store, capsys, tmp_path):
    user.window.assignments.open_file(first_edition.FOLDER / "week.floorsim-assignment")
    assert f"{FLOOR_CODE}, {PUZZLE_CODE}, from another edition" in user.screen.terms.text()
    packs.import_(store.library, first_edition.FOLDER / "by-code.floorpack")
    assert entry_point.main(["assignment", str(tmp_path / "set"), "--playlist", "By code"]) == 0
    assert "from another edition" in capsys.readouterr().out


def test_the_debrief_of_an_old_drill_offers_new_numbers_and_no_look_alike(qtbot, home):
    with closing(Store(first_edition.with_its_database(home))) as store:
        user = opened(qtbot, store)
        old = store.open(next(each.id for each in store.recent(20) if "N3Z-82VP" in each.title))
        user.window.work.open_attempt(old)
        assert not user.screen.look_alike.isVisible()
        user.screen.vary.click()
        varied = user.window.work.attempt.task
        assert (varied.code, len(varied.tickets)) == ("", len(old.task.tickets))
        assert "N3Z" not in varied.title
        user.window.go_home()
