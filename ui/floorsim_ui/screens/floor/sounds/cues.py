"""Tells which sound a change on the floor calls for."""

from floorsim.sim.journal.modes import Mode
from floorsim.sim.views.view import FloorView, Tone
from floorsim_ui.screens.floor.sounds.chimes import Chime

_RING_SECONDS = 6


def chime_for(before: FloorView, now: FloorView) -> Chime | None:
    """The sound of the weightiest thing that has just happened. In Exam mode a breach sounds like any other step."""
    if len(now.done) < len(before.done):  # a step was taken back
        return None
    if now.mode is not Mode.EXAM and _called(before, now):
        return Chime.CALL
    if _shift_ended(before, now) or _series_opened(before, now):
        return Chime.BELL
    if _calls(now) - _calls(before):
        return Chime.RING
    if _lapsed(now) - _lapsed(before):
        return Chime.LAPSE
    return Chime.FILL if _filled(now) > _filled(before) else None


def opening_chime(view: FloorView) -> Chime | None:
    """The sound with which a drill opens."""
    return Chime.RING if any(paper.ringing for paper in view.papers) else None


def _calls(view: FloorView) -> set[tuple[str, object]]:
    """Each client who is waiting for word, and each ring of the telephone. In real time it rings until answered."""
    rings = {(x.id, int(view.at - x.received) // _RING_SECONDS * view.real_time) for x in view.papers if x.ringing}
    return {*rings, *((paper.id, paper.chased) for paper in view.papers if paper.chased)}


def _called(before: FloorView, now: FloorView) -> bool:
    if now.stopped:
        return now.stopped != before.stopped
    heard = before.audible[-1].number if before.audible else 0
    return any(line.tone is Tone.BREACH and line.number > heard for line in now.audible)


def _shift_ended(before: FloorView, now: FloorView) -> bool:
    return before.ends is not None and now.ends is None and now.at >= before.ends


def _series_opened(before: FloorView, now: FloorView) -> bool:
    return any(each.phase and key in now.series and not now.series[key].phase for key, each in before.series.items())


def _lapsed(view: FloorView) -> set[str]:
    """The series whose quotes have lapsed, but for those in which the broker's orders only rest."""
    return {key for key, each in view.series.items() if (age := each.quote_age) and age.lapsed and not age.is_resting}


def _filled(view: FloorView) -> int:
    return sum(held.filled for held in view.tickets)
