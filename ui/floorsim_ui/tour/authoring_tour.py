"""Authoring's part of `floorsim screens`: the sandbox on both venues, the three editors and the library."""

from collections.abc import Iterator

from floorsim.authoring.forms.fields import Record
from floorsim.class_plans import plan_file
from floorsim.files import codec
from floorsim_ui.app.window import Window
from floorsim_ui.screens.authoring.editor import Editor
from floorsim_ui.screens.places import Place

_FLOOR: Record = {
    "title": "A ticket from ACME",
    "book": [{"id": "C1", "side": "sell", "size": "18", "price": "2.10"}],
    "away": [{"id": "ISE", "bid": "2.00", "bid_size": "20", "offer": "2.20", "offer_size": "20"}],
    "tickets": [
        {"id": "T1", "holder": "ACME", "side": "buy", "size": "100", "limit": "2.10"},
        {"id": "T2", "account": "firm", "holder": "ACME", "side": "sell", "size": "100", "limit": "2.10"},
    ],
}
_QUESTION: Record = {
    "prompt": "A Customer and a Market Maker both bid 2.00 in the book. Who trades first?",
    "options": [
        {"text": "The Customer", "right": True},
        {"text": "Whoever came first", "why": "Time counts only among Customers."},
        {"text": "They share it", "why": "Only non-Customers share pro rata."},
    ],
    "explanation": "At one price, Customers in the book fill before anyone else.",
}


def screens(window: Window) -> Iterator[str]:
    flow = window.authoring
    window.visit(Place.TEACH)
    window.visit(Place.SANDBOX)
    sandbox = flow.sandbox
    yield "sandbox-new"

    def say(*lines: str) -> None:
        for line in lines:
            box = sandbox.others if line.startswith(">") else sandbox.console.line
            box.setText(line.removeprefix(">"))
            box.returnPressed.emit()

    _fill(sandbox, _FLOOR)
    say("how's the market", ">M1: 2.00 at 2.20, 100 up", "wait", "facilitation order", "2.10 for 100")
    say(">M1: 100 at 2.10", "wait")
    sandbox.form.reveal(("tickets", 1, "limit"))
    yield "sandbox"
    sandbox.why.click()
    sandbox.save.click()
    yield "sandbox-rulings"
    sandbox.trial.click()
    yield "trial"
    flow.new("drill")
    _fill(sandbox, {"title": "A close", "venue": "nyse-equities", "stock": "20.00"})
    say(">customer buys 900 MOC", ">customer sells 200 MOC", ">DMM sells 400 at 20.00")
    say(">firm sells 500 at 20.00 LOC", ">close at 20.00")
    sandbox.save.click()
    yield "sandbox-equities"
    flow.new("question")
    yield "editor-new"
    _fill(flow.editor, _QUESTION)
    flow.editor.save.click()
    yield "editor-question"
    drill, asked = codec.write(window.store.library.drills.load("own-a-ticket-from-acme")), flow.editor.key
    parts = [{"_kind": "drill", "drill": drill}, {"_kind": "ask", "ask": [{"value": asked}]}]
    flow.new("lesson")
    reading = "Clear the book's Customers first.\n\nThe firm's share is counted on what they leave."
    _fill(
        flow.editor,
        {"title": "Our desk's way", "summary": "The book, then the firm.", "reading": reading, "parts": parts},
    )
    flow.editor.form.reveal(("parts", 1, "mode"))
    flow.editor.save.click()
    yield "editor-lesson"
    flow.new("playlist")
    exercises = [{"_kind": "drill", "drill": drill}, {"_kind": "topic", "topic": "facilitation"}]
    _fill(flow.editor, {"title": "Monday", "minutes": "20", "exercises": exercises})
    flow.editor.save.click()
    yield "editor-playlist"
    _fill(flow.editor, {"exercises": [*exercises, {"_kind": "code", "code": "ABC-1234"}]})
    flow.editor.save.click()
    yield "editor-playlist-fault"
    flow.edit_plan(plan_file.shipped()["facilitation"])
    for name, position in (("card", 6), ("question", 4), ("drill", 7), ("pit", 17)):
        flow.plan_editor.form.reveal(("steps", position, "do"))
        flow.plan_editor.settle()
        yield f"editor-plan-{name}"
    flow.show_library(editing=True, at=("playlist", "own-monday"))
    yield "library"
    flow.library.play.click()
    yield "playlist"
    window.go_home()


def _fill(editor: Editor, values: Record) -> None:
    for key, value in values.items():
        editor.form.editing.set((key,), value)
    editor.form.redraw()
    editor.settle()
