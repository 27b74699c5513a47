import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from floorsim.course import lessons
from floorsim.course.playlist import Exercise, Playlist
from floorsim.course.questions import bank
from floorsim.files.errors import InputError
from floorsim.sim.situations import situation_file
from floorsim.storage.content import library as shelves
from floorsim.storage.content.library import Library
from floorsim.storage.disk.faults import StorageError
from support.paths import TESTS

DRILL = situation_file.load(TESTS / "situations" / "facilitation.toml")
DRILL = structs.replace(DRILL, title="Forty per cent", expect=None)


@pytest.fixture
def library(home):
    return Library(home)


def test_each_kind_comes_back_as_it_was_saved(library):
    question, lesson = next(iter(bank.shipped().values())), lessons.course()[0]
    playlist = Playlist("Monday", (Exercise(drill=DRILL), Exercise(question=question)))
    assert library.drills.load(library.drills.save(DRILL)) == DRILL
    assert library.playlists.load(library.playlists.save(playlist)) == playlist
    for shelf, item in ((library.questions, question), (library.lessons, lesson)):
        key = shelf.save(item)
        assert key == f"own-{item.id}"
        assert shelf.listing() == ({key: structs.replace(item, id=key)}, {})


def test_only_a_key_replaces_an_item(library):
    other = structs.replace(DRILL, brief="Another.")
    first, second = library.drills.save(DRILL), library.drills.save(other)
    assert library.drills.listing().items == {first: DRILL, second: other}
    assert library.drills.save(other, first) == first
    assert library.drills.load(first) == other


def test_a_deleted_item_keeps_its_key_and_can_be_restored(library):
    key = library.drills.save(DRILL)
    library.drills.delete(key)
    assert (library.drills.keys(), library.drills.deleted().items) == ([], {key: DRILL})
    assert library.drills.save(DRILL, key) != key
    assert library.drills.load(library.drills.restore(key)) == DRILL
    assert not library.drills.deleted().items


def test_a_damaged_file_is_named_and_the_rest_are_listed(library):
    key = library.drills.save(DRILL)
    (library.drills.folder / "torn.toml").write_text("format = 1\ntickets = [{id =")
    (library.drills.folder / "later.toml").write_text("format = 2\n")
    items, damaged = library.drills.listing()
    assert items == {key: DRILL}
    assert "torn.toml" in damaged["torn"]
    assert "upgrade floorsim" in damaged["later"]


def test_a_save_that_fails_leaves_the_old_file(library, monkeypatch):
    key = library.drills.save(DRILL)
    with pytest.raises(InputError, match="unknown"):
        library.drills.save(structs.replace(DRILL, tickets=DRILL.tickets[:1], crowd=()), key)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(StorageError, match="No space"):
        library.drills.save(structs.replace(DRILL, title="New"), key)
    assert library.drills.load(key) == DRILL
    assert [path.name for path in library.drills.folder.iterdir()] == [f"{key}.toml"]


@settings(max_examples=60)
@given(st.text() | st.sampled_from(["CON", "nul.txt", "../../x", "C:\\x", "a:b", "x. ", "é" * 300]))
def test_any_name_gives_a_safe_key(name):
    key = shelves.key_for(name)
    assert key.startswith("own-")
    assert len(key) <= 48
    assert set(key) <= set("abcdefghijklmnopqrstuvwxyz0123456789-")


def test_a_key_cannot_lead_out_of_its_folder(library):
    key = library.drills.save(DRILL)
    for act in (library.playlists.load, library.playlists.delete):
        with pytest.raises(InputError, match="there is no playlist"):
            act(f"../drills/{key}")
