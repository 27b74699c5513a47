"""What the editors show beside the form."""

from floorsim_ui.screens.places import Place


def titles(step_cards):
    return [(card.title, card.words) for card in step_cards.cards]


def test_a_playlist_is_previewed_in_order_even_while_one_exercise_has_a_fault(user):
    user.visit(Place.LIBRARY)
    user.window.authoring.new("playlist")
    editor = user.screen
    assert [card.title for card in editor.outline.cards.cards] == ["Title", "Exercises"]
    topic = {"_kind": "topic", "topic": "facilitation"}
    editor.form.editing.set(("title",), "Monday")
    editor.form.editing.set(("exercises",), [topic, {"_kind": "code", "code": "ABC"}])
    editor.settle()
    assert titles(editor.outline.cards) == [("1. Facilitation", ""), ("2. ABC", 'Code: "ABC" is no drill\'s code.')]
    editor.form.editing.set(("exercises",), [topic])
    editor.settle()
    assert titles(editor.outline.cards) == [
        ("1. Facilitation", "A new drill on this topic each time."),
        ("The result", "70% passes. Each first attempt counts."),
    ]
