"""Takes a few words as the answer to the question with which the talk line refused the line before."""

from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError, UnsaidError
from floorsim.sim.views.view import FloorView

_AMOUNTS = ("NUMBER", "AT", "FOR", "LOTS")


def whole_line(refused: str, reply: str, view: FloorView) -> str:
    """The line that a reply stands for: the refused line with it added, if it gives what was missing, or else itself.

    A reply that can be read alone is a new line, unless it is only the size or the price that was asked for.
    """
    is_apart = refused and reply.strip() and not reply.startswith(refused)
    question = _refusal(refused, view) if is_apart else None
    if question is None:
        return reply
    if _refusal(reply, view) is None and not (isinstance(question, UnsaidError) and _is_only_amounts(reply, view)):
        return reply
    for joint in (" ", ", "):
        joined = f"{refused.rstrip('?.!, ')}{joint}{reply.strip()}"
        if _figures(joined, view) != _figures(refused, view) + _figures(reply, view):
            continue  # "twenty" and "five" are not twenty-five
        still = _refusal(joined, view)
        if still is None or (isinstance(still, UnsaidError) and str(still) != str(question)):
            return joined
    return reply


def _refusal(text: str, view: FloorView) -> UnreadableError | None:
    try:
        talk.hear(text, view)
    except UnreadableError as error:
        return error
    return None


def _is_only_amounts(text: str, view: FloorView) -> bool:
    try:
        return all(phrase.kind in _AMOUNTS for phrase in talk.phrases_of(text, view))
    except UnreadableError:
        return False


def _figures(text: str, view: FloorView) -> list[str]:
    try:
        return [figure.text for phrase in talk.phrases_of(text, view) for figure in phrase.figures]
    except UnreadableError:
        return []
