"""What has been heard in a pit since a screen entered it."""

from msgspec import structs

from floorsim.pit.views.view import PitView
from floorsim.sim.views.view import Tone, TranscriptLine
from floorsim_ui.screens.floor.sounds.chimes import Chime


def with_the_past(view: PitView, past: tuple[TranscriptLine, ...]) -> PitView:
    """A view holds only the latest lines. This puts before them the earlier ones that the screen has shown."""
    latest = view.floor.transcript
    if not (latest and past):
        return view
    earlier = tuple(line for line in past if line.number < latest[0].number)
    return structs.replace(view, floor=structs.replace(view.floor, transcript=earlier + latest))


def chime_for(before: PitView, now: PitView) -> Chime | None:
    """The sound of the weightiest thing that has just happened."""
    if (before.floor.ends and not now.floor.ends) or now.finished > before.finished:
        return Chime.BELL
    heard = max((line.number for line in before.floor.audible), default=0)
    protested = any(line.tone is Tone.BREACH and line.number > heard for line in now.floor.audible)
    if protested or (now.breaches and now.breaches != before.breaches):
        return Chime.CALL
    return Chime.FILL if _contracts(now) != _contracts(before) else None


def _contracts(view: PitView) -> tuple[int, list[int]]:
    positions = [line.position for line in view.sheet.lines.values() if line.position] if view.sheet else []
    return sum(held.filled for held in view.floor.tickets), positions
