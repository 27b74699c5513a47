import pytest

from floorsim.files.errors import InputError, in_file
from floorsim.sim.situations import situation_file


@pytest.mark.parametrize(
    ("text", "path", "message"),
    [
        (
            'tickets = [{id = "T1", side = "buy", size = 0}]',
            ("tickets", 0, "size"),
            'ticket 1, "size": must be at least 1, not 0',
        ),
        (
            'cues = [{on = "ask", steps = [{do = "replace", id = "C1"}]}]',
            ("cues", 0, "steps", 0, "price"),
            'cue 1, step 1: a replacement needs a "price" or a "size"',
        ),
    ],
)
def test_an_error_has_its_place_as_keys_and_in_words(text, path, message):
    with pytest.raises(InputError) as raised, in_file("drill.toml"):
        situation_file.loads(f"format = 1\n{text}")
    assert tuple(key for level in raised.value.place for key in level.path or ()) == path
    assert str(raised.value) == f"drill.toml: {message}"
    assert raised.value.cause == message.partition(": ")[2]
